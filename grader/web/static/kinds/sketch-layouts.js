// Where a sketch's axes lie on the screen. A layout gives each axis its `from` and `to` ends and its
// positive `side`, in pixels. `reach` is how far from the axis the largest ordinate is drawn.

export const plus = ([x, y], [u, v], times = 1) => [x + u * times, y + v * times];
export const dot = ([x, y], [u, v]) => x * u + y * v;
export const apart = (a, b) => Math.hypot(...plus(a, b, -1));

const MARGIN = { left: 48, right: 20, top: 14, bottom: 32 };
const HEIGHT = 240;
const TALLEST = 300;

// One level axis.
export function level(width, upward) {
  const reach = (HEIGHT - MARGIN.top - MARGIN.bottom) / 2;
  const y = MARGIN.top + reach;
  const line = { from: [MARGIN.left, y], to: [width - MARGIN.right, y], along: [1, 0], side: [0, -upward] };
  return { width, height: HEIGHT, reach, lines: [line], behind: [] };
}

// Several axes in a plane, and the lines behind them. Each is given by its two ends, with y up.
export function plane(width, upward, axes, backdrop) {
  const reach = Math.min(60, Math.round(width / 6.5));
  const margin = reach + 12;
  const [xs, ys] = [0, 1].map((n) => [...axes, ...backdrop].flat().map((place) => place[n]));
  const [left, right, low, high] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const scale = 1 / Math.max((right - left) / (width - 2 * margin), (high - low) / TALLEST);
  const onScreen = ([x, y]) => [width / 2 + scale * (x - (left + right) / 2), margin + scale * (high - y)];
  const lines = axes.map((ends) => {
    const [from, to] = ends.map(onScreen);
    const along = plus([0, 0], plus(to, from, -1), 1 / apart(from, to));
    return { from, to, along, side: [upward * along[1], -upward * along[0]] };
  });
  return { width, height: 2 * margin + scale * (high - low), reach, lines, behind: backdrop.map((ends) => ends.map(onScreen)) };
}

// How far a shape moves along its own axis, to stay joined to one that meets it at an angle.
// `tips` has the drawn ends of each line. `paper.py` moves a key by the same rule.
export function slide(index, lines, tips) {
  const line = lines[index];
  for (const [n, other] of lines.entries()) {
    const lean = dot(line.along, other.side);
    if (Math.abs(lean) <= 0.1) continue;
    for (const [own, its] of [[0, 0], [0, 1], [1, 0], [1, 1]]) {
      if (apart([line.from, line.to][own], [other.from, other.to][its]) < 0.01) {
        return plus([0, 0], line.along, dot(plus(tips[n][its], tips[index][own], -1), other.side) / lean);
      }
    }
  }
  return [0, 0];
}

// The way from a joint that keeps furthest from the lines that meet there.
export function clearOf(joint, lines) {
  const taken = lines.flatMap(({ from, to, along }) => (apart(joint, from) < 0.01 ? [along] : apart(joint, to) < 0.01 ? [plus([0, 0], along, -1)] : []));
  const ways = [5, 7, 3, 1, 6, 2, 4, 0].map((eighths) => [Math.cos, Math.sin].map((part) => part((eighths * Math.PI) / 4)));
  const crowding = (way) => Math.round(100 * Math.max(...taken.map((along) => dot(way, along))));
  return ways.sort((a, b) => crowding(a) - crowding(b))[0];
}
