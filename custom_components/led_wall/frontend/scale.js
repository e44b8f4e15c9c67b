// Colours and units for a reading.

export const METRICS = ["temperature", "voltage"];

// Both colour ramps go from dark to light, so that colour-blind users can read them.
const RAMPS = {
  temperature: [[38, 70, 140], [42, 157, 160], [250, 200, 90]],
  voltage: [[84, 48, 128], [58, 130, 190], [150, 222, 170]],
};
// A healthy wall should look even, so small differences aren't stretched over the whole ramp.
const STEPS = { temperature: 5, voltage: 0.2 };
const LEAST_STEPS = 4;

export class Scale {
  constructor(metric, cabinets) {
    const values = cabinets.map((cabinet) => cabinet[metric]).filter((value) => value !== null);
    const step = STEPS[metric];
    const [low, high] = [Math.min(...values) / step, Math.max(...values) / step];
    const spare = Math.max(0, LEAST_STEPS - (Math.ceil(high) - Math.floor(low))) / 2;
    this.empty = !values.length;
    this.low = (Math.floor(low) - Math.floor(spare)) * step;
    this.high = (Math.ceil(high) + Math.ceil(spare)) * step;
    this.ramp = RAMPS[metric];
  }

  get gradient() {
    return `linear-gradient(to right, ${this.ramp.map((stop) => `rgb(${stop})`)})`;
  }

  // Returns a background, and a text colour that is legible on it.
  colors(value) {
    const position = (2 * (value - this.low)) / (this.high - this.low);
    const [from, to] = this.ramp.slice(position > 1 ? 1 : 0);
    const share = position > 1 ? position - 1 : position;
    const mixed = from.map((part, index) => Math.round(part + (to[index] - part) * share));
    return [`rgb(${mixed})`, position > 0.75 ? "#000" : "#fff"];
  }
}

// Returns a function that writes a reading in the user's language and unit.
export function formatter(hass, metric) {
  const unit = metric === "voltage" ? "V" : hass.config.unit_system.temperature;
  const digits = { minimumFractionDigits: metric === "voltage" ? 1 : 0, maximumFractionDigits: 1 };
  const { format } = new Intl.NumberFormat(hass.locale.language, digits);
  return (value, withUnit = true) => {
    if (value === null) return "–";
    const number = format(unit === "°F" ? value * 1.8 + 32 : value);
    return withUnit ? `${number} ${unit}` : number;
  };
}
