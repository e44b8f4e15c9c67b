// The live picture of a pixel wall.
//
// It comes over the dashboard's WebSocket, not from the camera's stream. Requesting that stream
// while Home Assistant restarts counts as a failed login, and each stream takes one of the six
// connections that a browser allows to a host.

import { element } from "./dom.js";
import { text } from "./texts.js";

const FRAME_MS = 1000 / 12;
const RETRY_MS = 2000;
const BLANK = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='2' height='1'/>";

const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

export class LivePicture {
  constructor() {
    this.image = element("img", { alt: text("picture"), src: BLANK });
    this.note = element("p", { class: "note", hidden: "" }, text("no_preview"));
    this.node = element("div", { class: "picture" }, this.image, this.note);
  }

  update(hass, camera) {
    Object.assign(this, { hass, camera });
    const state = hass.states[camera];
    this.note.hidden = Boolean(state);
    this.image.hidden = !state;
    if (!state || state.state === "unavailable") this.stop();
    else if (!this.watching) this.watch((this.watching = new AbortController()).signal);
  }

  // One picture is asked for at a time, so a slow connection skips some instead of lagging.
  async watch(signal) {
    let shown = "";
    while (!signal.aborted) {
      const next = pause(FRAME_MS);
      try {
        const news = await this.hass.callWS({ type: "led_wall/picture", entity_id: this.camera, shown });
        if (news && !signal.aborted) {
          shown = news.tag;
          this.image.src = `data:image/png;base64,${news.png}`;
        }
      } catch {
        await pause(RETRY_MS);
      }
      await next;
      // A hidden tab waits here.
      await new Promise(requestAnimationFrame);
    }
  }

  stop() {
    if (!this.watching) return;
    this.watching.abort();
    this.watching = undefined;
    this.image.src = BLANK;
  }
}
