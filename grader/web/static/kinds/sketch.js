// Draws a sketch from its table, and lets its ordinates be dragged. The table is the answer.

import { ask } from "../requests.js";

const HEIGHT = 240;
const MARGIN = { left: 48, right: 20, top: 14, bottom: 32 };
const SIDES = { straight: 0, bulges_up: 1, bulges_down: -1 };
const BEND = 0.7;
const PIECES = 16;
const RANGES = [1, 2, 5];
const STEPS_IN_RANGE = 100;
// A finger takes a point at once if it lands on it. From further off it must rest first, in ms.
const [ON_POINT, NEAR_POINT, REST] = [11, 28, 350];
const TREMBLE = 4;

function add(parent, tag, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

// A curve that stays between its ends. Equal ends need a hump, which never crosses the axis.
function curveThrough(start, end, side, size) {
  let bend = BEND * Math.abs(end - start);
  if (Math.abs(end - start) <= 1e-9 * size) bend = side * start < 0 ? Math.min(size, 2 * Math.abs(start)) : size;
  const steps = Array.from({ length: PIECES + 1 }, (_, step) => step / PIECES);
  return steps.map((t) => start + (end - start) * t + side * bend * t * (1 - t));
}

// The values of an answer's boxes, as the server reads them. Only a plain decimal is read here.
// A point before exactly three digits may be grouping, so that is not plain.
class Readings {
  constructor(root, boxes) {
    Object.assign(this, { root, boxes, known: new Map() });
    this.learn(boxes.map((box) => box.defaultValue), JSON.parse(root.dataset.values));
  }

  learn(texts, values) {
    this.boxes.forEach((box, index) => this.known.set(texts[index], values[box.dataset.box] ?? null));
  }

  // It is 0 if the box is blank, null if it cannot be read, and undefined until the server has said.
  of(box) {
    if (!box.value.trim()) return 0;
    return /^-?\d{1,15}(\.(\d{1,2}|\d{4,15}))?$/.test(box.value) ? Number(box.value) : this.known.get(box.value);
  }

  async ask() {
    const texts = this.boxes.map((box) => box.value);
    const escaped = texts.map((text) => text.replace(/[\\;|>]/g, "\\$&"));
    const answer = escaped.map((text, index) => text + (index % 2 ? ";" : ">")).join("").slice(0, -1);
    const { live, echo } = this.root.dataset;
    const body = new URLSearchParams({ csrf_token: this.boxes[0].form.csrf_token.value, [live]: answer });
    const reply = await ask(echo, { method: "POST", body });
    const said = new DOMParser().parseFromString(reply?.text ?? "", "text/html").querySelector("[data-values]");
    if (!said) return;
    this.learn(texts, JSON.parse(said.dataset.values));
    if (this.boxes.some((box, index) => box.value !== texts[index])) return;
    if (said.matches(".is-unreadable")) this.root.querySelector(".echo").replaceChildren(said);
  }
}

// The axis reaches 1, 2, 5, 10, ... as its level rises.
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
    this.upward = "positiveDown" in root.dataset ? -1 : 1;
    this.stations = [...root.querySelectorAll("tr[data-x]")].map((row) => {
      const [before, after] = row.querySelectorAll("input");
      return { ...row.dataset, x: Number(row.dataset.x), before, after, shape: row.querySelector("select") };
    });
    this.boxes = this.stations.flatMap(({ before, after }) => [before, after]);
    this.readings = new Readings(root, this.boxes);
    this.curves = JSON.parse(root.dataset.curves ?? "[]"); // Only a key has them.
    this.name = root.dataset.live;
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
      for (const name of ["touchstart", "touchmove"]) {
        station.grip.addEventListener(name, (event) => this.held && event.preventDefault(), { passive: false });
      }
    }
    root.addEventListener("input", () => {
      root.querySelector(".echo").replaceChildren();
      if (this.held) this.draw();
      else this.fit();
      this.askSoon();
    });
    this.askSoon(); // A draft may have been put back.
    const tools = Object.assign(document.createElement("div"), { className: "tools row" });
    const tool = (textContent, onclick) =>
      tools.appendChild(Object.assign(document.createElement("button"), { type: "button", className: "link", textContent, onclick }));
    tool("Zoom in", () => this.zoom(-1));
    tool("Zoom out", () => this.zoom(1));
    this.jump = tool("Add a jump", () => this.armJump(!this.jumping));
    this.armJump(false);
    const help = "Drag each point, or type its ordinate below. A point left on the axis is zero.";
    tools.append(Object.assign(document.createElement("small"), { textContent: help }));
    this.svg.after(tools);
  }

  askSoon() {
    clearTimeout(this.asking);
    if (this.boxes.every((box) => Number.isFinite(this.readings.of(box)))) return;
    this.asking = setTimeout(() => this.readings.ask().then(() => this.held || this.fit()), 250);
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
    const ordinates = this.boxes.map((box) => this.readings.of(box) ?? 0);
    return Math.max(...[...ordinates, ...this.curves.flat()].map(Math.abs));
  }

  // Widen the axis to hold every ordinate.
  fit() {
    this.level = Math.max(this.level, levelFor(this.largest()));
    this.draw();
  }

  y(value) {
    const half = (HEIGHT - MARGIN.top - MARGIN.bottom) / 2;
    return MARGIN.top + half * (1 - this.upward * Math.max(-1, Math.min(1, value / rangeAt(this.level))));
  }

  heightOf(event) {
    return event.clientY - this.svg.getBoundingClientRect().top;
  }

  valueAt(y) {
    const range = rangeAt(this.level);
    const share = Math.max(-1, Math.min(1, (this.y(0) - y) / (this.y(0) - this.y(range))));
    return (Math.round(share * STEPS_IN_RANGE) * range) / STEPS_IN_RANGE;
  }

  // A mouse puts the point where it is pressed. A finger may only be scrolling past.
  grab(event, station) {
    if (this.held || event.button) return;
    const gap = (box) => this.y(this.readings.of(box) ?? 0) - this.heightOf(event);
    const nearer = station.after.value && Math.abs(gap(station.after)) < Math.abs(gap(station.before));
    const box = this.jumping || nearer ? station.after : station.before;
    if (event.pointerType !== "touch" || this.jumping) {
      event.preventDefault();
      this.hold(event, station, box, 0);
      this.put(station, box, this.heightOf(event));
      return;
    }
    const { left, width } = station.grip.getBoundingClientRect();
    const distance = Math.hypot(gap(box), left + width / 2 - event.clientX);
    if (distance <= ON_POINT) this.hold(event, station, box, gap(box));
    else if (distance <= NEAR_POINT) {
      const resting = setTimeout(() => this.hold(event, station, box, gap(box)), REST);
      station.grip.onpointermove = (moved) => Math.abs(moved.clientY - event.clientY) > TREMBLE && clearTimeout(resting);
      station.grip.onpointerup = station.grip.onpointercancel = () => clearTimeout(resting);
    }
  }

  // A point that is held changes only once it is moved.
  hold(event, station, box, offset) {
    let moving = event.pointerType !== "touch";
    this.held = box;
    this.armJump(false);
    station.grip.setPointerCapture(event.pointerId);
    station.grip.onpointermove = (moved) => {
      moving ||= Math.abs(moved.clientY - event.clientY) > TREMBLE;
      if (moving) this.put(station, box, this.heightOf(moved) + offset);
    };
    station.grip.onpointerup = station.grip.onpointercancel = () => {
      station.grip.onpointermove = this.held = null;
      this.draw();
    };
    this.draw();
  }

  put(station, box, y) {
    const value = Number(short(this.valueAt(y)));
    const text = String(value).replace(".", this.mark);
    this.readings.known.set(text, value);
    // A jump that is dragged shut is no jump.
    box.value = box === station.after && value === this.readings.of(station.before) ? "" : text;
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  draw() {
    if (this.live) levels.set(this.name, this.level);
    const width = this.svg.clientWidth;
    if (!width) return; // Inside a closed <details>.
    this.svg.setAttribute("height", HEIGHT);
    this.picture.replaceChildren();
    const [first, last] = [this.stations[0].x, this.stations.at(-1).x];
    const points = this.stations.map((station) => {
      const before = this.readings.of(station.before) ?? null;
      const after = station.after.value.trim() ? this.readings.of(station.after) ?? null : before;
      const x = MARGIN.left + ((station.x - first) / (last - first)) * (width - MARGIN.left - MARGIN.right);
      return { station, x, before, after };
    });
    this.drawAxes(points);
    points.slice(1).forEach((end, index) => this.drawStretch(points[index], end, this.curves[index]));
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

  // Nothing is drawn to an ordinate that cannot be read.
  drawStretch(start, end, key) {
    if (start.after === null || end.before === null) return;
    const size = this.largest() || rangeAt(this.level);
    const values = key ?? curveThrough(start.after, end.before, SIDES[start.station.shape.value], size);
    const run = (end.x - start.x) / (values.length - 1);
    const curve = values.map((value, step) => `${start.x + run * step} ${this.y(value)}`).join(" L ");
    const off = start.station.status === "incorrect";
    add(this.picture, "path", { class: "area", d: `M ${start.x} ${this.y(0)} L ${curve} V ${this.y(0)} Z` });
    add(this.picture, "path", { class: off ? "curve off" : "curve", d: `M ${curve}` });
  }

  drawStation({ station, x, before, after }, previous, next) {
    const [top, bottom] = [MARGIN.top, HEIGHT - MARGIN.bottom];
    this.picture.prepend(add(this.picture, "line", { x1: x, x2: x, y1: top, y2: bottom, class: "rule-line" }));
    add(this.picture, "text", { x, y: HEIGHT - 8, "text-anchor": "middle" }, station.label);
    if (before !== null && after !== null) add(this.picture, "line", { x1: x, x2: x, y1: this.y(before), y2: this.y(after), class: "curve" });
    for (const [box, value] of [[station.before, before], [station.after, after]]) {
      const blank = !box.value.trim();
      if (value === null || (blank && box === station.after)) continue;
      const look = `dot ${blank ? "unset" : ""} ${box === this.held ? "held" : ""}`;
      add(this.picture, "circle", { cx: x, cy: this.y(value), r: this.live ? 7 : 3, class: look });
    }
    const reach = Math.min(NEAR_POINT, ...[previous, next].filter(Boolean).map((other) => Math.abs(other.x - x) / 2));
    for (const [name, value] of Object.entries({ x: x - reach, y: 0, width: 2 * reach, height: bottom + top })) {
      station.grip?.setAttribute(name, value);
    }
  }
}

export default (root) => new Sketch(root);
