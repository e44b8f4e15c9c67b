// The card: its configuration, its subscriptions, and which view it shows.

import { Controls } from "./controls.js";
import { element, setText } from "./dom.js";
import { configForm } from "./editor.js";
import { STARTS, WIRINGS } from "./layout.js";
import { CabinetMap } from "./map.js";
import { LivePicture } from "./picture.js";
import { METRICS } from "./scale.js";
import { Sender } from "./sender.js";
import { STYLES } from "./styles.js";
import { text } from "./texts.js";

const RETRY_MS = 5000;

function check(config) {
  if (!String(config.entity).startsWith("light.")) throw new Error(text("choose_light"));
  for (const [key, values] of Object.entries({ metric: METRICS, wiring: WIRINGS, start: STARTS })) {
    if (config[key] !== undefined && !values.includes(config[key])) {
      throw new Error(`${key}: ${values.join(" | ")}`);
    }
  }
  if (config.columns != null && !(Number.isInteger(config.columns) && config.columns > 0)) {
    throw new Error("columns: 1, 2, 3 …");
  }
}

export class LedWallCard extends HTMLElement {
  static getConfigForm = configForm;

  static getStubConfig(hass) {
    const isWall = ({ platform, entity_id: id }) => platform === "led_wall" && id.startsWith("light.");
    return { entity: Object.values(hass.entities).find(isWall)?.entity_id ?? "" };
  }

  #hass;
  #config;
  #controls;
  #note;
  #body;
  #view;
  #sender;
  #news;
  #status;
  #session;

  constructor() {
    super();
    this.attachShadow({ mode: "open" });
  }

  setConfig(config) {
    check(config);
    this.#unsubscribe();
    this.#config = config;
    this.#view = this.#sender = this.#news = undefined;
    this.#status = undefined;
    this.#controls = new Controls(config);
    this.#note = element("p", { class: "note", role: "alert", hidden: "" });
    this.#body = element("div");
    const card = element("ha-card", {}, this.#controls.node, this.#note, this.#body);
    this.shadowRoot.replaceChildren(element("style", {}, STYLES), card);
    this.#update();
  }

  set hass(hass) {
    this.#hass = hass;
    this.#update();
  }

  connectedCallback() {
    this.#update();
  }

  disconnectedCallback() {
    this.#unsubscribe();
  }

  getCardSize() {
    return 6;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6 };
  }

  #update() {
    if (!this.#hass || !this.#config || !this.isConnected) return;
    if (!this.#session) this.#subscribe();
    this.#controls.update(this.#hass, this.#status);
    if (!this.#news) return;
    const { cabinets, camera, experimental_bit_errors: experimental } = this.#news;
    if (!this.#view) {
      this.#view = cabinets ? new CabinetMap(this.#config, experimental) : new LivePicture();
      this.#body.replaceChildren(this.#view.node);
      if (!cabinets && !this.#config.hide_send) {
        this.#sender = new Sender(this.#config);
        this.#body.append(this.#sender.node);
      }
    }
    this.#view.update(this.#hass, cabinets ?? camera);
    this.#sender?.update(this.#hass);
  }

  // After a restart the connection is back before the integration has loaded, so this retries.
  #subscribe() {
    const { connection } = this.#hass;
    const { signal } = (this.#session = new AbortController());
    const restart = () => {
      if (signal.aborted) return;
      this.#unsubscribe();
      this.#update();
    };
    const listen = (request, store) => {
      const onMessage = (message) => {
        if (signal.aborted) return;
        store(message);
        this.#note.hidden = true;
        this.#update();
      };
      const message = { ...request, entity_id: this.#config.entity };
      return connection.subscribeMessage(onMessage, message, { resubscribe: false });
    };
    const subscriptions = [
      listen({ type: "led_wall/card", merges: true }, (news) => this.#merge(news)),
      listen({ type: "led_wall/status" }, (status) => (this.#status = status)),
    ];
    Promise.all(subscriptions).catch((error) => {
      if (signal.aborted) return;
      setText(this.#note, text(error.translation_key === "not_a_wall" ? "choose_light" : "unavailable"));
      this.#note.hidden = false;
      this.#status = undefined;
      this.#update();
      setTimeout(restart, RETRY_MS);
    });
    let current = true;
    const onReconnect = () => {
      // The old subscriptions ended with their connection, and their ids may have been reused.
      current = false;
      restart();
    };
    connection.addEventListener("ready", onReconnect);
    signal.addEventListener("abort", () => {
      // Remove it later: while the connection calls its listeners, it would skip the next one.
      queueMicrotask(() => connection.removeEventListener("ready", onReconnect));
      if (!current) return;
      for (const subscribed of subscriptions) {
        subscribed.then((unsubscribe) => unsubscribe()).catch(() => {});
      }
    });
  }

  #merge(news) {
    if (!news.changed) {
      this.#news = news;
      return;
    }
    const merged = (cabinet, index) => ({ ...cabinet, ...news.changed[index] });
    this.#news = { ...this.#news, cabinets: this.#news.cabinets.map(merged) };
  }

  #unsubscribe() {
    this.#session?.abort();
    this.#session = undefined;
    this.#view?.stop?.();
  }
}
