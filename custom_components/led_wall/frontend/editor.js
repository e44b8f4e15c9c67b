// The form of the visual editor, which the frontend renders.

import { METRICS } from "./scale.js";
import { STARTS, WIRINGS } from "./layout.js";
import { text } from "./texts.js";

function choice(name, values) {
  const options = values.map((value) => ({ value, label: text(value) }));
  return { name, selector: { select: { mode: "dropdown", options } } };
}

export function configForm() {
  const filter = { integration: "led_wall", domain: "light" };
  return {
    schema: [
      { name: "entity", required: true, selector: { entity: { filter } } },
      { name: "name", selector: { text: {} } },
      { name: "hide_send", selector: { boolean: {} } },
      {
        name: "cabinet_map",
        type: "expandable",
        flatten: true,
        schema: [
          choice("metric", METRICS),
          { name: "rear", selector: { boolean: {} } },
          { name: "columns", selector: { number: { min: 1, max: 1000, mode: "box" } } },
          choice("wiring", WIRINGS),
          choice("start", STARTS),
        ],
      },
    ],
    computeLabel: (field) => text(field.name),
    computeHelper: (field) => text(`${field.name}_help`),
  };
}
