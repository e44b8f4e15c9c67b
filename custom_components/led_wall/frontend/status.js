// How a wall is dimmed, or else why it is unavailable.

import { element, setAttributes, setText } from "./dom.js";
import { text } from "./texts.js";
import { formatTime } from "./time.js";

const MODE_ICONS = {
  manual: "mdi:tune-variant",
  sun: "mdi:weather-sunset",
  sensor: "mdi:sun-wireless-outline",
  controller: "mdi:brightness-auto",
};

export function isReleased(status) {
  return status?.outage?.reason === "link_released";
}

export class DimmingLine {
  constructor() {
    this.icon = element("ha-icon", { "aria-hidden": "true" });
    this.mode = element("span");
    this.until = element("span");
    const hand = element("ha-icon", { icon: "mdi:hand-back-right-outline", "aria-hidden": "true" });
    this.end = element(
      "button",
      { "aria-label": text("end_by_hand"), title: text("end_by_hand"), onclick: () => this.endByHand() },
      element("ha-icon", { icon: "mdi:close", "aria-hidden": "true" }),
    );
    this.byHand = element("span", { class: "by-hand" }, hand, this.until, this.end);
    const mode = element("span", { class: "mode" }, this.icon, this.mode);
    this.node = element("div", { class: "dimming", hidden: "" }, mode, this.byHand);
  }

  endByHand() {
    const { dimming, select } = this.status;
    // The frontend shows the error itself.
    this.hass.callService("select", "select_option", { option: dimming }, { entity_id: select }).catch(() => {});
  }

  update(hass, status) {
    this.hass = hass;
    this.status = status;
    this.node.hidden = !status?.dimming || Boolean(status.outage);
    if (this.node.hidden) return;
    setAttributes(this.icon, { icon: MODE_ICONS[status.dimming] });
    setText(this.mode, text(`dimming_${status.dimming}`));
    this.byHand.hidden = status.by_hand_until === null;
    if (this.byHand.hidden) return;
    this.end.hidden = !status.select;
    setText(this.until, `${text("by_hand_until")} ${formatTime(hass, status.by_hand_until)}`);
  }
}

export class OutageNotice {
  constructor() {
    this.icon = element("ha-icon", { "aria-hidden": "true" });
    this.reason = element("p", { class: "reason" });
    this.address = element("p", { class: "address" });
    const lines = element("div", {}, this.reason, this.address);
    this.node = element("div", { class: "outage", role: "status", hidden: "" }, this.icon, lines);
  }

  update(hass, status) {
    const outage = status?.outage;
    this.node.hidden = !outage;
    if (!outage) return;
    const released = isReleased(status);
    this.node.classList.toggle("released", released);
    if (released) {
      setAttributes(this.icon, { icon: "mdi:pause-circle-outline" });
      setText(this.reason, text("released_help"));
    } else {
      setAttributes(this.icon, { icon: "mdi:alert-circle-outline" });
      setText(this.reason, this.describe(hass, outage));
    }
    this.address.hidden = !outage.address;
    setText(this.address, `${text("connection")}: ${outage.address}`);
  }

  // The texts arrive with a later `hass`. What the request returns is no use: while another card's
  // request is under way, it returns at once without them.
  describe(hass, { reason, details }) {
    if (!this.textsRequested) {
      this.textsRequested = true;
      hass.loadBackendTranslation("exceptions", "led_wall").catch(() => {});
    }
    return hass.localize(`component.led_wall.exceptions.${reason}.message`, details) || text("unreachable");
  }
}
