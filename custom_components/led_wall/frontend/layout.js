// Where each cabinet goes, as [left, top, width, height] seen from the front.

export const WIRINGS = ["rows", "rows_serpentine", "columns_straight", "columns_serpentine"];
export const STARTS = ["top_left", "top_right", "bottom_left", "bottom_right"];

// Returns each cabinet's line, and its place along that line.
function lines(cabinets, columns, upright) {
  if (columns) {
    const length = upright ? Math.ceil(cabinets.length / columns) : columns;
    return cabinets.map((_, index) => [Math.floor(index / length), index % length]);
  }
  const ports = new Map();
  return cabinets.map(({ label }) => {
    const [sender, port, place] = label.split("-");
    const key = `${sender}-${port}`;
    if (!ports.has(key)) ports.set(key, ports.size);
    return [ports.get(key), place - 1];
  });
}

function grid(cabinets, { columns, wiring = "rows", start = "top_left" }) {
  const upright = wiring.startsWith("columns");
  const places = lines(cabinets, columns, upright);
  const last = Math.max(...places.map(([, along]) => along));
  return places.map(([line, along]) => {
    if (wiring.endsWith("serpentine") && line % 2) along = last - along;
    const [x, y] = upright ? [line, along] : [along, line];
    return [start.endsWith("right") ? -x : x, start.startsWith("bottom") ? -y : y, 1, 1];
  });
}

// Returns the wall's shape, and the boxes as fractions of it.
export function layOut(cabinets, config, rear) {
  const told = !config.columns && cabinets.every(({ box }) => box);
  const boxes = told ? cabinets.map(({ box }) => box) : grid(cabinets, config);
  const left = Math.min(...boxes.map(([x]) => x));
  const top = Math.min(...boxes.map(([, y]) => y));
  const width = Math.max(...boxes.map(([x, , w]) => x + w)) - left;
  const height = Math.max(...boxes.map(([, y, , h]) => y + h)) - top;
  return {
    aspect: width / height,
    boxes: boxes.map(([x, y, w, h]) => {
      const front = (x - left) / width;
      return [rear ? 1 - front - w / width : front, (y - top) / height, w / width, h / height];
    }),
  };
}

// Returns the index of the nearest box in a direction, or `from` at the edge.
export function neighbour(boxes, from, [dx, dy]) {
  const middle = ([x, y, w, h]) => [x + w / 2, y + h / 2];
  const [fromX, fromY] = middle(boxes[from]);
  let [best, least] = [from, Infinity];
  boxes.forEach((box, index) => {
    const [x, y] = middle(box);
    const ahead = (x - fromX) * dx + (y - fromY) * dy;
    const aside = Math.abs((x - fromX) * dy + (y - fromY) * dx);
    const cost = ahead + 100 * aside;
    if (ahead > 1e-6 && cost < least) [best, least] = [index, cost];
  });
  return best;
}
