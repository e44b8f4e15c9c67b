// The panel that describes one cabinet.

import { element, fire, setText } from "./dom.js";
import { formatter } from "./scale.js";
import { text } from "./texts.js";

const ROWS = ["status", "temperature", "voltage", "bit_errors", "place", "model", "firmware"];

export function nameOf(cabinet) {
  return cabinet.name ?? `${text("cabinet")} ${cabinet.label}`;
}

export class Details {
  constructor(labelOf, onClose) {
    this.title = element("h3");
    this.values = ROWS.map(() => element("dd"));
    this.open = element("button", { class: "chip", onclick: () => this.openDevice() });
    this.open.append(text("open_device"));
    const close = element("button", { class: "chip", onclick: onClose }, text("close"));
    const rows = ROWS.map((key, index) =>
      element("div", {}, element("dt", {}, labelOf(key)), this.values[index]),
    );
    this.errorsRow = rows[ROWS.indexOf("bit_errors")];
    this.node = element(
      "section",
      { class: "details", "aria-live": "polite", hidden: "" },
      this.title,
      element("dl", {}, ...rows),
      element("div", { class: "row" }, this.open, close),
    );
  }

  show(hass, cabinet) {
    this.node.hidden = !cabinet;
    if (!cabinet) return;
    this.deviceId = cabinet.device_id;
    this.open.hidden = !(cabinet.device_id && hass.user?.is_admin);
    this.errorsRow.hidden = cabinet.bit_errors === null;
    setText(this.title, nameOf(cabinet));
    const values = {
      ...cabinet,
      status: text(cabinet.status),
      temperature: formatter(hass, "temperature")(cabinet.temperature),
      voltage: formatter(hass, "voltage")(cabinet.voltage),
      bit_errors: formatter(hass, "bit_errors")(cabinet.bit_errors),
      place: cabinet.label,
    };
    ROWS.forEach((key, index) => setText(this.values[index], values[key]));
  }

  openDevice() {
    history.pushState(null, "", `/config/devices/device/${this.deviceId}`);
    fire(window, "location-changed", { replace: false });
  }
}
