// Puts text and pictures on a pixel wall, and turns its pages.

import { element, fire, setText } from "./dom.js";
import { text } from "./texts.js";
import { dataUri, needsShrinking } from "./upload.js";

const icon = (name) => element("ha-icon", { icon: `mdi:${name}`, "aria-hidden": "true" });

function button(key, iconName, onclick) {
  return element("button", { class: "chip", onclick }, icon(iconName), text(key));
}

function iconButton(key, iconName, attributes) {
  const label = { "aria-label": text(key), title: text(key) };
  return element("button", { class: "round", ...label, ...attributes }, icon(iconName));
}

async function describe(hass, error) {
  if (error.code === "unauthorized" || error.message === "Unauthorized") return text("not_allowed");
  const { translation_domain: domain, translation_key: key } = error;
  const localize = key && (await hass.loadBackendTranslation("exceptions", domain).catch(() => {}));
  const path = `component.${domain}.exceptions.${key}.message`;
  return (localize && localize(path, error.translation_placeholders)) || error.message || text("not_sent");
}

export class Sender {
  constructor(config) {
    this.config = config;
    const turn = (action) => ({ onclick: () => this.call("media_player", action) });
    this.previous = iconButton("previous_page", "chevron-left", turn("media_previous_track"));
    this.next = iconButton("next_page", "chevron-right", turn("media_next_track"));
    this.page = element("span", { class: "page" });
    const pages = { class: "line", role: "group", "aria-label": text("pages") };
    this.pages = element("div", pages, this.previous, this.page, this.next);

    this.message = element("input", {
      type: "text",
      required: "",
      enterkeyhint: "send",
      placeholder: text("message"),
      "aria-label": text("message"),
    });
    const label = { "aria-label": text("color"), title: text("color") };
    this.color = element("input", { type: "color", value: "#ffffff", ...label });
    const form = element(
      "form",
      { class: "line", onsubmit: (event) => this.sendText(event) },
      this.message,
      this.color,
      iconButton("send", "send"),
    );

    this.file = element("input", { type: "file", accept: "image/*", hidden: "", onchange: () => this.upload() });
    const buttons = element(
      "div",
      { class: "row" },
      button("upload", "upload", () => this.file.click()),
      button("browse", "folder-play-outline", () => this.browse()),
      button("clear", "eraser", () => this.call("led_wall", "clear")),
      this.file,
    );
    this.problem = element("p", { class: "problem", role: "alert" });
    this.node = element("fieldset", { class: "sender" }, this.pages, form, buttons, this.problem);
  }

  update(hass) {
    if (hass.entities !== this.hass?.entities) {
      const device = hass.entities[this.config.entity]?.device_id;
      const isPlayer = ({ device_id, platform, entity_id: id }) =>
        device_id === device && platform === "led_wall" && id.startsWith("media_player.");
      this.player = Object.values(hass.entities).find(isPlayer)?.entity_id;
    }
    this.hass = hass;
    const state = hass.states[this.player];
    this.node.hidden = !state;
    this.node.disabled = state?.state === "unavailable";
    // The attribute is missing on a wall without pages, and null while none of them shows.
    const page = state?.attributes.page;
    this.pages.hidden = page === undefined;
    this.previous.disabled = this.next.disabled = page === null;
    setText(this.page, page ?? text("no_page"));
  }

  sendText(event) {
    event.preventDefault();
    const color = this.color.value.match(/\w\w/g).map((pair) => parseInt(pair, 16));
    this.call("led_wall", "show_text", { message: this.message.value, color });
  }

  upload() {
    const [file] = this.file.files;
    // Or choosing the same file again would be no change.
    this.file.value = "";
    if (!file) return;
    this.attempt(async () => {
      const media = await dataUri(file).catch(() => Promise.reject(new Error(text("unreadable"))));
      await this.hass.callWS({ type: "led_wall/upload", entity_id: this.player, media, name: file.name });
      if (file.type === "image/gif" && needsShrinking(file)) setText(this.problem, text("first_frame"));
    });
  }

  browse() {
    history.pushState(null, "", `/media-browser/${this.player}`);
    fire(window, "location-changed", { replace: false });
  }

  call(domain, action, data = {}) {
    const notifyOnError = false;
    this.attempt(() => this.hass.callService(domain, action, data, { entity_id: this.player }, notifyOnError));
  }

  async attempt(action) {
    setText(this.problem, "");
    try {
      await action();
    } catch (error) {
      setText(this.problem, await describe(this.hass, error));
    }
  }
}
