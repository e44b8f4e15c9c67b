// Writes a time as the user's profile in Home Assistant asks for it.

// The settings "language" and "system" are resolved as the frontend resolves them.
function usesAmPm({ time_format: format, language }) {
  if (format === "12") return true;
  if (format === "24") return false;
  const evening = new Date(2023, 0, 1, 22);
  if (format === "system") return evening.toLocaleString().includes("10");
  return evening.toLocaleString(language).includes("10");
}

export function formatTime(hass, epochSeconds) {
  const options = { hour: "numeric", minute: "2-digit", hourCycle: "h23" };
  if (usesAmPm(hass.locale)) options.hourCycle = "h12";
  if (hass.locale.time_zone === "server") options.timeZone = hass.config.time_zone;
  return new Date(epochSeconds * 1000).toLocaleTimeString(hass.locale.language, options);
}
