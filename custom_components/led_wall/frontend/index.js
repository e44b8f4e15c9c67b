// Registers the card. Home Assistant loads this file on every page.

// The frontend replaces the element registry and HTMLElement as it starts, so wait for that.
customElements.whenDefined("home-assistant").then(async () => {
  const [{ LedWallCard }, { text }] = await Promise.all([import("./card.js"), import("./texts.js")]);
  if (customElements.get("led-wall-card")) return;
  customElements.define("led-wall-card", LedWallCard);
  (window.customCards ??= []).push({
    type: "led-wall-card",
    name: "LED Wall",
    description: text("description"),
    preview: true,
  });
});
