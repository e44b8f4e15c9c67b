// The live picture of a pixel wall.

import { element } from "./dom.js";
import { text } from "./texts.js";

const RETRY_MS = 5000;
// Only a new source makes every browser hang up on a stream.
const BLANK = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='2' height='1'/>";

export class LivePicture {
  constructor() {
    this.image = element("img", { alt: text("picture"), src: BLANK, onerror: () => this.retry() });
    this.note = element("p", { class: "note", hidden: "" }, text("no_preview"));
    this.node = element("div", { class: "picture" }, this.image, this.note);
    this.streaming = false;
    this.attempt = 0;
  }

  update(hass, camera) {
    Object.assign(this, { hass, camera });
    const state = hass.states[camera];
    this.note.hidden = Boolean(state);
    this.image.hidden = !state;
    if (!state || state.state === "unavailable") return this.stop();
    // The token changes every few minutes, but a stream that is running keeps going.
    if (this.streaming) return;
    this.streaming = true;
    const query = `token=${state.attributes.access_token}&attempt=${this.attempt++}`;
    this.image.src = hass.hassUrl(`/api/camera_proxy_stream/${camera}?${query}`);
  }

  retry() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.stop();
      this.update(this.hass, this.camera);
    }, RETRY_MS);
  }

  stop() {
    clearTimeout(this.timer);
    if (this.streaming) this.image.src = BLANK;
    this.streaming = false;
  }
}
