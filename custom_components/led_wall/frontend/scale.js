// Colours and units for a reading.

import { text } from "./texts.js";

export const METRICS = ["temperature", "voltage", "bit_errors"];
// A counter of bit errors stops here.
const FULL_COUNTER = 65535;

// All colour ramps go from dark to light, so that colour-blind users can read them.
const RAMPS = {
  temperature: [[38, 70, 140], [42, 157, 160], [250, 200, 90]],
  voltage: [[84, 48, 128], [58, 130, 190], [150, 222, 170]],
  bit_errors: [[52, 68, 96], [214, 104, 92], [255, 214, 120]],
};
// A healthy wall should look even, so small differences aren't stretched over the whole ramp.
const STEPS = { temperature: 5, voltage: 0.2 };
const LEAST_STEPS = 4;
const LEAST_ERRORS = 100;

function measuredRange(values, step) {
  const low = Math.floor(Math.min(...values) / step);
  const high = Math.ceil(Math.max(...values) / step);
  const spare = Math.max(0, LEAST_STEPS - (high - low)) / 2;
  return [(low - Math.floor(spare)) * step, (high + Math.ceil(spare)) * step];
}

function countedRange(values) {
  const powerOfTen = 10 ** Math.ceil(Math.log10(Math.max(LEAST_ERRORS, ...values)));
  return [0, Math.min(powerOfTen, FULL_COUNTER)];
}

export class Scale {
  constructor(metric, cabinets) {
    const values = cabinets.map((cabinet) => cabinet[metric]).filter((value) => value !== null);
    this.empty = !values.length;
    this.counted = metric === "bit_errors";
    [this.low, this.high] = this.counted ? countedRange(values) : measuredRange(values, STEPS[metric]);
    this.ramp = RAMPS[metric];
  }

  get gradient() {
    return `linear-gradient(to right, ${this.ramp.map((stop) => `rgb(${stop})`)})`;
  }

  // Returns 0 to 1. Counts are logarithmic, so that one full counter doesn't hide all smaller ones.
  fraction(value) {
    if (this.counted) return Math.min(1, Math.log1p(value) / Math.log1p(this.high));
    return (value - this.low) / (this.high - this.low);
  }

  // Returns a background, and a text colour that is legible on it.
  colors(value) {
    const position = 2 * this.fraction(value);
    const [from, to] = this.ramp.slice(position > 1 ? 1 : 0);
    const share = position > 1 ? position - 1 : position;
    const mixed = from.map((part, index) => Math.round(part + (to[index] - part) * share));
    return [`rgb(${mixed})`, position > 0.75 ? "#000" : "#fff"];
  }
}

// A count has no separators, because five digits only just fit a cabinet on the map.
function formatCount(value) {
  if (value === null) return "–";
  if (value >= FULL_COUNTER) return text("full");
  return String(value);
}

// Returns a function that writes a reading in the user's language and unit.
export function formatter(hass, metric) {
  if (metric === "bit_errors") return formatCount;
  const unit = metric === "voltage" ? "V" : hass.config.unit_system.temperature;
  const digits = { minimumFractionDigits: metric === "voltage" ? 1 : 0, maximumFractionDigits: 1 };
  const { format } = new Intl.NumberFormat(hass.locale.language, digits);
  return (value, withUnit = true) => {
    if (value === null) return "–";
    const number = format(unit === "°F" ? value * 1.8 + 32 : value);
    return withUnit ? `${number} ${unit}` : number;
  };
}
