// A wall's name, power switch and brightness slider, with its status below them.

import { element, fire, setAttributes, setText } from "./dom.js";
import { DimmingLine, OutageNotice, isReleased } from "./status.js";
import { text } from "./texts.js";

// The wall's own level is ignored for this long after a touch, or the slider would jump back.
const SETTLE_MS = 1500;

export class Controls {
  constructor(config) {
    this.config = config;
    const moreInfo = () => fire(this.node, "hass-more-info", { entityId: config.entity });
    this.name = element("button", { class: "name", onclick: moreInfo });
    this.level = element("span", { class: "level" });
    this.power = element("button", {
      class: "power",
      role: "switch",
      "aria-label": text("power"),
      onclick: () => this.call("toggle"),
    });
    this.slider = element("input", {
      type: "range",
      min: 1,
      max: 100,
      "aria-label": text("brightness"),
      oninput: () => this.touch(),
      onchange: () => this.call("turn_on", { brightness_pct: Number(this.slider.value) }),
    });
    this.dimming = new DimmingLine();
    this.outage = new OutageNotice();
    this.node = element(
      "div",
      { class: "controls" },
      element("div", { class: "heading" }, this.name, this.level, this.power),
      this.slider,
      this.dimming.node,
      this.outage.node,
    );
  }

  update(hass, status) {
    this.hass = hass;
    this.status = status;
    this.dimming.update(hass, status);
    this.outage.update(hass, status);
    const light = hass.states[this.config.entity];
    const on = light?.state === "on";
    const unavailable = !light || light.state === "unavailable";
    setText(this.name, String(this.config.name ?? light?.attributes.friendly_name ?? ""));
    setAttributes(this.power, { "aria-checked": on });
    this.power.disabled = this.slider.disabled = unavailable;
    this.slider.classList.toggle("off", !on);
    this.slider.hidden = Boolean(status?.outage);
    if (this.timer) return;
    // While the wall is off the slider is at 1 %, so that a nudge can't light it brightly.
    this.slider.value = on ? Math.round(light.attributes.brightness / 2.55) : 1;
    if (isReleased(status)) setText(this.level, text("released"));
    else if (unavailable) setText(this.level, text("unavailable"));
    else if (on) setText(this.level, `${this.slider.value} %`);
    else setText(this.level, text("off"));
  }

  touch() {
    setText(this.level, `${this.slider.value} %`);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = null;
      if (this.slider.matches(":active")) this.touch();
      else this.update(this.hass, this.status);
    }, SETTLE_MS);
  }

  call(action, data = {}) {
    // The frontend shows the error itself.
    this.hass.callService("light", action, data, { entity_id: this.config.entity }).catch(() => {});
  }
}
