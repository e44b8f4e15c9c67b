// The map of a controlled wall's cabinets, with its legend.

import { Details, nameOf } from "./details.js";
import { element, setAttributes, setText } from "./dom.js";
import { layOut, neighbour } from "./layout.js";
import { METRICS, Scale, formatter } from "./scale.js";
import { text } from "./texts.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const MARKS = { offline: "✕", overheating: "▲" };
const ROOM_FOR_READING = 34;
const UNKNOWN = { status: "unknown", temperature: null, voltage: null, bit_errors: null };

export class CabinetMap {
  constructor(config, experimentalErrors) {
    const labelOf = (key) => {
      if (key === "bit_errors" && experimentalErrors) return text("experimental_bit_errors");
      return text(key);
    };
    this.config = config;
    this.metric = config.metric ?? "temperature";
    this.rear = Boolean(config.rear);
    this.cells = [];
    this.focused = 0;
    this.selected = null;

    this.wall = element("div", {
      class: "wall",
      role: "group",
      "aria-label": text("cabinets"),
      onclick: ({ target }) => this.select(this.cells.indexOf(target)),
      onkeydown: (event) => this.move(event),
    });
    this.chips = [...METRICS, "rear"].map((key) =>
      element("button", { class: "chip", "data-key": key, onclick: () => this.choose(key) }, labelOf(key)),
    );
    this.errorsChip = this.chips[METRICS.indexOf("bit_errors")];
    this.hint = element("p", { class: "hint" }, text("bit_errors_hint"));
    this.ends = [element("span"), element("span")];
    this.ramp = element("span", { class: "ramp" });
    this.range = element("div", { class: "range" }, this.ends[0], this.ramp, this.ends[1]);
    this.counts = Object.keys(MARKS).map((status) => {
      const count = element("span");
      const swatch = element("span", { class: "cell", "data-status": status }, MARKS[status]);
      return { status, count, node: element("div", { class: "key" }, swatch, count) };
    });
    const keys = this.counts.map(({ node }) => node);
    this.legend = element("div", { class: "legend row" }, this.range, this.hint, ...keys);
    this.details = new Details(labelOf, () => this.close());
    this.node = element(
      "div",
      { class: "map", onkeydown: ({ key }) => key === "Escape" && this.close() },
      this.wall,
      this.legend,
      element("div", { class: "row" }, ...this.chips),
      this.details.node,
    );
    new ResizeObserver(() => this.fitText()).observe(this.wall);
  }

  update(hass, cabinets) {
    this.hass = hass;
    // An entry that isn't loaded sends nothing, so the last readings would stay on the map.
    const unloaded = Boolean(hass.states[this.config.entity]?.attributes.restored);
    if (cabinets === this.received && unloaded === this.unloaded) return;
    this.received = cabinets;
    this.unloaded = unloaded;
    this.cabinets = cabinets;
    if (unloaded) this.cabinets = cabinets.map((cabinet) => ({ ...cabinet, ...UNKNOWN }));
    this.draw();
  }

  choose(key) {
    if (key === "rear") this.rear = !this.rear;
    else this.metric = key;
    this.draw();
  }

  draw() {
    const { cabinets, cells } = this;
    const hasCounts = cabinets.some((cabinet) => cabinet.bit_errors !== null);
    let { metric } = this;
    if (metric === "bit_errors" && !hasCounts) metric = "temperature";
    this.errorsChip.hidden = !hasCounts;
    while (cells.length > cabinets.length) cells.pop().remove();
    while (cells.length < cabinets.length) {
      cells.push(this.wall.appendChild(element("button", { class: "cell" })));
    }
    this.focused = Math.min(this.focused, cells.length - 1);
    const { aspect, boxes } = layOut(cabinets, this.config, this.rear);
    this.boxes = boxes;
    this.wall.style.setProperty("--aspect", aspect);

    const scale = new Scale(metric, cabinets);
    const format = formatter(this.hass, metric);
    cabinets.forEach((cabinet, index) => {
      const { status, label, [metric]: value } = cabinet;
      const [left, top, width, height] = boxes[index].map((share) => `${(share * 100).toFixed(3)}%`);
      const [fill, ink] = value === null ? [] : scale.colors(value);
      const place = `left:${left};top:${top};width:${width};height:${height}`;
      const summary = `${nameOf(cabinet)}: ${format(value)}, ${text(status)}`;
      setAttributes(cells[index], {
        style: fill ? `${place};--fill:${fill};--ink:${ink}` : place,
        title: summary,
        "aria-label": summary,
        "aria-expanded": label === this.selected,
        "data-status": status,
        "data-reading": status === "offline" ? "" : format(value, false),
        tabindex: index === this.focused ? 0 : -1,
      });
      setText(cells[index], MARKS[status] ?? "");
    });
    this.drawLegend(metric, scale, format);
    this.details.show(this.hass, cabinets.find(({ label }) => label === this.selected));
    this.fitText();
  }

  drawLegend(metric, scale, format) {
    this.hint.hidden = metric !== "bit_errors";
    this.range.hidden = scale.empty;
    this.ramp.style.background = scale.gradient;
    [scale.low, scale.high].forEach((end, index) => setText(this.ends[index], format(end)));
    const numberOf = (status) => this.cabinets.filter((cabinet) => cabinet.status === status).length;
    const unknown = numberOf("unknown");
    this.legend.hidden = unknown === this.cabinets.length;
    for (const { status, count, node } of this.counts) {
      const number = numberOf(status);
      setText(count, `${text(status)}: ${number}`);
      // "Offline: 0" would vouch for cabinets that haven't been read.
      node.hidden = number === 0 && unknown > 0;
    }
    for (const chip of this.chips) {
      const { key } = chip.dataset;
      setAttributes(chip, { "aria-pressed": key === "rear" ? this.rear : key === metric });
    }
  }

  fitText() {
    if (!this.boxes) return;
    const { clientWidth, clientHeight } = this.wall;
    const side = Math.min(...this.boxes.map(([, , w, h]) => Math.min(w * clientWidth, h * clientHeight)));
    this.wall.classList.toggle("roomy", side >= ROOM_FOR_READING);
    this.wall.style.setProperty("--side", `${Math.round(side)}px`);
  }

  select(index) {
    if (index < 0) return;
    this.focused = index;
    this.selected = this.cabinets[index].label;
    this.draw();
  }

  close() {
    if (this.selected === null) return;
    this.selected = null;
    this.draw();
    this.cells[this.focused].focus();
  }

  // Arrow keys move between cabinets. The map is one Tab stop, since it may have a thousand of them.
  move(event) {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    const next = neighbour(this.boxes, this.focused, direction);
    this.cells[this.focused].tabIndex = -1;
    this.cells[next].tabIndex = 0;
    this.cells[next].focus();
    this.focused = next;
    if (this.selected !== null) this.select(next);
  }
}
