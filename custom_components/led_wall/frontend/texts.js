// The card's texts, in English and German.

const TEXTS = {
  description: [
    "A map of a wall's cabinets, or its live picture, with power and brightness.",
    "Die Cabinets einer Wand oder ihr Livebild, mit Schalter und Helligkeit.",
  ],
  power: ["Power", "Ein/Aus"],
  brightness: ["Brightness", "Helligkeit"],
  off: ["Off", "Aus"],
  unavailable: ["Unavailable", "Nicht verfügbar"],
  picture: ["What the wall is showing", "Was die Wand zeigt"],
  no_preview: ["The wall's preview camera is disabled.", "Die Vorschaukamera ist deaktiviert."],
  choose_light: ["Choose the light of an LED wall.", "Wähle das Licht einer LED-Wand."],
  cabinet: ["Cabinet", "Cabinet"],
  cabinets: ["Cabinets; arrow keys move between them", "Cabinets; Pfeiltasten wechseln"],
  temperature: ["Temperature", "Temperatur"],
  voltage: ["Voltage", "Spannung"],
  rear: ["Rear view", "Rückansicht"],
  status: ["Status", "Status"],
  ok: ["OK", "OK"],
  offline: ["Offline", "Offline"],
  overheating: ["Overheating", "Überhitzt"],
  unknown: ["Unknown", "Unbekannt"],
  place: ["Card, port, place", "Karte, Port, Platz"],
  model: ["Model", "Modell"],
  firmware: ["Firmware", "Firmware"],
  open_device: ["Open device", "Gerät öffnen"],
  close: ["Close", "Schließen"],
  entity: ["Wall", "Wand"],
  name: ["Name", "Name"],
  cabinet_map: ["Cabinet map (NovaStar)", "Cabinet-Plan (NovaStar)"],
  metric: ["Colour by", "Einfärben nach"],
  columns: ["Columns", "Spalten"],
  columns_help: [
    "Leave empty to use the controller's positions, or else one row for each port.",
    "Leer lassen für die Positionen des Controllers, sonst eine Reihe je Port.",
  ],
  wiring: ["The cable runs", "Das Kabel läuft"],
  rows: ["Along each row", "Jede Reihe entlang"],
  rows_serpentine: ["To and fro along the rows", "Die Reihen hin und zurück"],
  columns_straight: ["Along each column", "Jede Spalte entlang"],
  columns_serpentine: ["Up and down the columns", "Die Spalten auf und ab"],
  start: ["First cabinet, from the front", "Erstes Cabinet, von vorn"],
  top_left: ["Top left", "Oben links"],
  top_right: ["Top right", "Oben rechts"],
  bottom_left: ["Bottom left", "Unten links"],
  bottom_right: ["Bottom right", "Unten rechts"],
};

export function text(key) {
  return TEXTS[key]?.[document.documentElement.lang.startsWith("de") ? 1 : 0];
}
