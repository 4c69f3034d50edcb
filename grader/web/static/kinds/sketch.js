// Draws a sketch from its table, and lets its ordinates be dragged. The table is the answer.

const HEIGHT = 240;
const MARGIN = { left: 48, right: 20, top: 14, bottom: 32 };
const BULGE = { straight: 0, bulges_up: -36, bulges_down: 36 };
const RANGES = [1, 2, 5];
const STEPS_IN_RANGE = 100;
const FINGER = 24; // How far above or below a point a touch still takes hold of it.

function add(parent, tag, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

// Enough to draw a number or a fraction. The server alone reads answers for marking.
function plotted(text) {
  const plain = text.replace(/[−–]/g, "-").replaceAll(",", ".").replace(/\s/g, "");
  const [top, bottom = 1] = plain.split("/").map(parseFloat);
  return Number.isFinite(top / bottom) ? top / bottom : null;
}

// The axis reaches 1, 2, 5, 10, ... as its level rises. It never depends on the key.
const rangeAt = (level) => RANGES[((level % 3) + 3) % 3] * 10 ** Math.floor(level / 3);
const [LOWEST, HIGHEST] = [-30, 45];
function levelFor(value) {
  let level = LOWEST;
  while (rangeAt(level) < value && level < HIGHEST) level += 1;
  return level;
}
// Checking a sketch replaces it; its axis stays as the student left it.
const levels = new Map();
const short = (value) => String(Number(value.toPrecision(4)));

class Sketch {
  constructor(root) {
    this.live = "live" in root.dataset;
    this.mark = root.dataset.mark;
    this.stations = [...root.querySelectorAll("tr[data-x]")].map((row) => {
      const [before, after] = row.querySelectorAll("input");
      return { ...row.dataset, x: Number(row.dataset.x), before, after, shape: row.querySelector("select") };
    });
    this.name = this.stations[0].before.name;
    this.level = levels.get(this.name) ?? levelFor(this.live ? Number(root.dataset.range) : this.largest() || 1);
    this.svg = add(root, "svg", { "aria-hidden": true });
    this.picture = add(this.svg, "g", {});
    root.prepend(this.svg);
    if (this.live) this.listen(root);
    this.fit();
    new ResizeObserver(() => this.draw()).observe(root);
  }

  listen(root) {
    // Grips outlive each redrawing, since a touch ends when its element goes.
    for (const station of this.stations) {
      station.grip = add(this.svg, "rect", { class: "grip" });
      station.grip.addEventListener("pointerdown", (event) => this.grab(event, station));
      // A finger that holds no point scrolls the page.
      station.grip.addEventListener("touchstart", (event) => this.dragging && event.preventDefault(), { passive: false });
    }
    root.addEventListener("input", () => (this.dragging ? this.draw() : this.fit()));
    const tools = Object.assign(document.createElement("div"), { className: "tools row" });
    const tool = (textContent, onclick) =>
      tools.appendChild(Object.assign(document.createElement("button"), { type: "button", className: "link", textContent, onclick }));
    tool("Zoom in", () => this.zoom(-1));
    tool("Zoom out", () => this.zoom(1));
    this.jump = tool("Add a jump", () => this.armJump(!this.jumping));
    this.armJump(false);
    const help = "Drag each point, or type its ordinate below.";
    tools.append(Object.assign(document.createElement("small"), { textContent: help }));
    this.svg.after(tools);
  }

  armJump(on) {
    this.jumping = on;
    this.jump.setAttribute("aria-pressed", on);
  }

  zoom(by) {
    this.level = Math.max(LOWEST, Math.min(HIGHEST, this.level + by));
    this.draw();
  }

  largest() {
    const boxes = this.stations.flatMap(({ before, after }) => [before, after]);
    return Math.max(...boxes.map((box) => Math.abs(plotted(box.value))));
  }

  // Widen the axis to hold every ordinate.
  fit() {
    this.level = Math.max(this.level, levelFor(this.largest()));
    this.draw();
  }

  y(value) {
    const half = (HEIGHT - MARGIN.top - MARGIN.bottom) / 2;
    return MARGIN.top + half * (1 - Math.max(-1, Math.min(1, value / rangeAt(this.level))));
  }

  heightOf(event) {
    return event.clientY - this.svg.getBoundingClientRect().top;
  }

  valueAt(y) {
    const range = rangeAt(this.level);
    const share = Math.max(-1, Math.min(1, (this.y(0) - y) / (this.y(0) - this.y(range))));
    return (Math.round(share * STEPS_IN_RANGE) * range) / STEPS_IN_RANGE;
  }

  // A mouse puts the point where it is pressed. A finger may only be scrolling past, so it must
  // start on the point, and changes what is typed only once it moves.
  grab(event, station) {
    const start = this.heightOf(event);
    const gap = (box) => this.y(plotted(box.value) ?? 0) - start;
    const nearer = station.after.value && Math.abs(gap(station.after)) < Math.abs(gap(station.before));
    const box = this.jumping || nearer ? station.after : station.before;
    const carried = event.pointerType === "touch" && !this.jumping;
    const offset = carried ? gap(box) : 0;
    if (Math.abs(offset) > FINGER) return;
    event.preventDefault();
    this.armJump(false);
    let resting = carried && box.value !== "";
    const move = (moved) => {
      resting &&= Math.abs(this.heightOf(moved) - start) < 3;
      if (resting) return;
      // A jump that is dragged shut is no jump.
      const text = short(this.valueAt(this.heightOf(moved) + offset)).replace(".", this.mark);
      box.value = box === station.after && text === station.before.value ? "" : text;
      box.dispatchEvent(new Event("input", { bubbles: true }));
    };
    this.dragging = true;
    station.grip.setPointerCapture(event.pointerId);
    station.grip.onpointermove = move;
    station.grip.onlostpointercapture = () => {
      station.grip.onpointermove = null;
      this.dragging = false;
    };
    move(event);
  }

  draw() {
    if (this.live) levels.set(this.name, this.level);
    const width = this.svg.clientWidth;
    if (!width) return; // Inside a closed <details>.
    this.svg.setAttribute("height", HEIGHT);
    this.picture.replaceChildren();
    const [first, last] = [this.stations[0].x, this.stations.at(-1).x];
    const points = this.stations.map((station) => {
      const before = plotted(station.before.value);
      const after = plotted(station.after.value);
      const x = MARGIN.left + ((station.x - first) / (last - first)) * (width - MARGIN.left - MARGIN.right);
      return { station, x, before, after, from: this.y(after ?? before ?? 0), to: this.y(before ?? 0) };
    });
    this.drawAxes(points);
    points.slice(1).forEach((end, index) => this.drawStretch(points[index], end));
    points.forEach((point, index) => this.drawStation(point, points[index - 1], points[index + 1]));
  }

  drawAxes(points) {
    const ends = { x1: points[0].x, x2: points.at(-1).x };
    for (const share of [1, 0.5, -0.5, -1, 0]) {
      const value = share * rangeAt(this.level);
      const y = this.y(value);
      add(this.picture, "line", { ...ends, y1: y, y2: y, class: share ? "rule-line" : "axis" });
      const label = short(value).replace("-", "−").replace(".", this.mark);
      add(this.picture, "text", { x: MARGIN.left - 12, y: y + 4, "text-anchor": "end" }, label);
    }
  }

  drawStretch(start, end) {
    const middle = (start.from + end.to) / 2 + BULGE[start.station.shape.value];
    const curve = `${start.x} ${start.from} Q ${(start.x + end.x) / 2} ${middle} ${end.x} ${end.to}`;
    const off = start.station.status === "incorrect";
    add(this.picture, "path", { class: "area", d: `M ${start.x} ${this.y(0)} L ${curve} V ${this.y(0)} Z` });
    add(this.picture, "path", { class: off ? "curve off" : "curve", d: `M ${curve}` });
  }

  drawStation({ station, x, before, after, from, to }, previous, next) {
    const [top, bottom] = [MARGIN.top, HEIGHT - MARGIN.bottom];
    this.picture.prepend(add(this.picture, "line", { x1: x, x2: x, y1: top, y2: bottom, class: "rule-line" }));
    add(this.picture, "text", { x, y: HEIGHT - 8, "text-anchor": "middle" }, station.label);
    add(this.picture, "line", { x1: x, x2: x, y1: to, y2: from, class: "curve" });
    const r = this.live ? 6 : 3;
    add(this.picture, "circle", { cx: x, cy: to, r, class: before === null ? "dot unset" : "dot" });
    if (after !== null) add(this.picture, "circle", { cx: x, cy: from, r, class: "dot" });
    const reach = Math.min(20, ...[previous, next].filter(Boolean).map((other) => Math.abs(other.x - x) / 2));
    for (const [name, value] of Object.entries({ x: x - reach, y: 0, width: 2 * reach, height: bottom + top })) {
      station.grip?.setAttribute(name, value);
    }
  }
}

export default (root) => new Sketch(root);
