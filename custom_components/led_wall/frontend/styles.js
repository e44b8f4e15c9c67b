// The card's look. Apart from the readings, every colour comes from the theme.

export const STYLES = `
  [hidden] { display: none !important; }
  ha-card { box-sizing: border-box; height: 100%; padding: 12px 16px 16px; }
  button { font: inherit; color: inherit; background: none; border: 0; padding: 0; cursor: pointer; }
  :focus-visible { outline: 2px solid var(--primary-color); outline-offset: 2px; }
  .row { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; margin-top: 12px; }
  .note, .level, .legend, dt { color: var(--secondary-text-color); }

  .heading { display: flex; align-items: center; gap: 12px; }
  .name {
    flex: 1; min-width: 0; min-height: 40px; overflow: hidden; text-overflow: ellipsis;
    white-space: nowrap; text-align: start; font-size: 1.15em; font-weight: 500;
  }
  .power {
    flex: none; box-sizing: content-box; width: 44px; height: 24px; padding: 8px 0;
    border-radius: 12px / 20px; background: var(--disabled-color) content-box;
  }
  .power::before {
    content: ""; display: block; width: 18px; height: 18px; margin: 3px; border-radius: 50%;
    background: var(--card-background-color); transition: translate 0.15s;
  }
  .power[aria-checked="true"] { background-color: var(--primary-color); }
  .power[aria-checked="true"]::before { translate: 20px; }
  .power:disabled { opacity: 0.5; cursor: default; }
  input[type="range"] { width: 100%; height: 36px; margin: 0 0 4px; accent-color: var(--primary-color); }
  input.off { accent-color: var(--disabled-color); }

  .dimming {
    display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 4px 8px;
    margin: -4px 0 10px; font-size: 0.9em; --mdc-icon-size: 18px;
  }
  .mode, .by-hand { display: flex; align-items: center; gap: 6px; min-height: 26px; }
  .mode { color: var(--secondary-text-color); }
  .by-hand {
    gap: 4px; padding: 0 10px 0 8px; border-radius: 13px; --mdc-icon-size: 16px;
    background: color-mix(in srgb, var(--primary-color) 18%, transparent);
  }
  .by-hand button { margin: -5px -10px -5px -4px; padding: 10px; border-radius: 50%; }
  .dimming ha-icon, .outage ha-icon { flex: none; display: flex; }
  .outage {
    display: flex; align-items: flex-start; gap: 12px; margin: 4px 0 12px; padding: 12px;
    border-radius: 8px; overflow-wrap: anywhere; --tone: var(--error-color);
    background: color-mix(in srgb, var(--tone) 12%, transparent);
  }
  .outage.released { --tone: var(--info-color); }
  .outage ha-icon { color: var(--tone); }
  .outage p { margin: 0; line-height: 1.45; }
  .outage .address { margin-top: 4px; font-size: 0.9em; color: var(--secondary-text-color); }

  img {
    display: block; width: 100%; max-height: 60vh; min-height: 24px; object-fit: contain;
    image-rendering: pixelated; background: #000; border-radius: 4px;
  }

  .sender { min-width: 0; margin: 0; padding: 0; border: 0; }
  .sender :disabled { opacity: 0.5; cursor: default; }
  .line { display: flex; align-items: center; gap: 8px; margin-top: 12px; }
  .page { flex: 1; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; text-align: center; }
  .round { flex: none; width: 44px; height: 44px; border-radius: 50%; }
  form .round { color: var(--text-primary-color); background: var(--primary-color); }
  .sender input {
    box-sizing: border-box; height: 44px; color: inherit; background: none;
    border: 1px solid var(--secondary-text-color); border-radius: 8px;
  }
  /* Under 16px, an iPhone zooms in on a field that has the focus. */
  input[type="text"] { flex: 1; width: 0; padding: 0 12px; font: inherit; font-size: max(1em, 16px); }
  input[type="color"] { flex: none; width: 44px; padding: 6px; cursor: pointer; }
  ::placeholder { color: var(--secondary-text-color); }
  .sender .chip {
    flex: 1; display: flex; align-items: center; justify-content: center; gap: 6px;
    min-height: 44px; padding: 0 10px; border-radius: 22px; --mdc-icon-size: 20px;
  }
  .problem { margin: 12px 0 0; color: var(--error-color); overflow-wrap: anywhere; }
  .problem:empty { margin: 0; }

  .wall {
    position: relative; aspect-ratio: var(--aspect); width: min(100%, 60vh * var(--aspect));
    min-height: 16px; margin: auto; direction: ltr; contain: layout;
  }
  .cell {
    box-sizing: border-box; display: flex; flex-direction: column; align-items: center;
    justify-content: center; overflow: hidden; line-height: 1.1; color: var(--ink, inherit);
    background: var(--fill, var(--secondary-background-color));
  }
  .wall .cell {
    position: absolute; font-size: min(var(--side) * 0.7, 16px);
    border: min(var(--side) * 0.05, 1px) solid var(--card-background-color);
  }
  .wall.roomy .cell { font-size: min(var(--side) * 0.33, 15px); border-radius: 4px; }
  .roomy .cell::after { content: attr(data-reading); }
  .cell[data-status="offline"] {
    color: var(--primary-text-color); font-weight: 700;
    background: repeating-linear-gradient(
      45deg, var(--card-background-color) 0 3px, var(--disabled-color) 3px 5px
    );
  }
  .cell[data-status="overheating"] { color: #fff; background: #c62828; font-weight: 700; }
  .wall .cell:is([data-status="offline"], [data-status="overheating"]) {
    z-index: 1; border: min(var(--side) * 0.1, 2px) solid var(--primary-text-color);
  }
  .wall .cell:is([aria-expanded="true"], :focus-visible) {
    z-index: 2; outline: 3px solid var(--accent-color); outline-offset: 0;
  }

  .legend { gap: 6px 16px; font-size: 0.9em; }
  .range { flex: 1 0 100%; display: flex; align-items: center; gap: 8px; }
  .hint { flex: 1 0 100%; margin: 0; }
  .ramp { flex: 1; height: 10px; border-radius: 5px; }
  .key { display: flex; align-items: center; gap: 6px; }
  .key .cell { width: 18px; height: 18px; border-radius: 3px; font-size: 11px; }
  .chip { min-height: 36px; padding: 0 12px; border: 1px solid var(--divider-color); border-radius: 18px; }
  .chip[aria-pressed="true"] {
    border-color: var(--primary-color); font-weight: 500;
    background: color-mix(in srgb, var(--primary-color) 18%, transparent);
  }
  .chip[data-key="rear"] { margin-inline-start: auto; }

  .details { margin-top: 12px; padding-top: 12px; border-top: 1px solid var(--divider-color); }
  h3 { margin: 0 0 8px; font-size: 1em; font-weight: 500; overflow-wrap: anywhere; }
  dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(110px, 1fr)); gap: 8px; margin: 0; }
  dt { font-size: 0.85em; }
  dd { margin: 0; }
`;
