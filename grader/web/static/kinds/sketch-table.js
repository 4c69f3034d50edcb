// A sketch's table: its stations, what their boxes hold, and the rows that a student adds.

import { ask } from "../requests.js";

const keyOf = (box, text) => `${box.dataset.box.startsWith("x")} ${text}`;

// The values of an answer's boxes, as the server reads them. Only a plain decimal is read here.
// A point before exactly three digits may be grouping, so that is not plain.
class Readings {
  constructor(root, stations) {
    const boxes = stations.flatMap(({ place, before, after }) => (place ? [place, before, after] : [before, after]));
    Object.assign(this, { root, stations, boxes, known: new Map() });
    this.learn(boxes.map((box) => box.defaultValue), JSON.parse(root.dataset.values));
  }

  learn(texts, values) {
    this.boxes.forEach((box, index) => this.known.set(keyOf(box, texts[index]), values[box.dataset.box] ?? null));
  }

  // It is 0 if the box is blank, null if it cannot be read, and undefined until the server has said.
  of(box) {
    if (!box.value.trim()) return 0;
    return /^-?\d{1,15}(\.(\d{1,2}|\d{4,15}))?$/.test(box.value) ? Number(box.value) : this.known.get(keyOf(box, box.value));
  }

  async ask() {
    if (!this.root.isConnected) return; // Check has replaced the part since the typing.
    const texts = this.boxes.map((box) => box.value);
    const text = (box) => box.value.replace(/[\\;|>:]/g, "\\$&");
    const answer = this.stations.map(({ place, before, after }) => `${place ? `${text(place)}:` : ""}${text(before)}>${text(after)}`).join(";");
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

export function button(parent, textContent, onclick) {
  return parent.appendChild(Object.assign(document.createElement("button"), { type: "button", className: "link", textContent, onclick }));
}

export class Table {
  constructor(root) {
    this.mark = root.dataset.mark;
    this.axes = [...root.querySelectorAll("tbody")].map((body) => ({
      body,
      ends: JSON.parse(body.dataset.ends ?? "null"),
      stations: [...body.querySelectorAll("tr[data-label]")].map((row) => {
        const [place, before, after] = ["x", "ordinate", "after"].map((name) => row.querySelector(`[data-box^="${name}."]`));
        return { ...row.dataset, row, place, before, after, shape: row.querySelector("select") };
      }),
    }));
    this.stations = this.axes.flatMap((axis) => axis.stations);
    this.readings = new Readings(root, this.stations);
    this.takesStations = "live" in root.dataset && this.stations.some((station) => station.place);
    if (this.takesStations) for (const axis of this.axes) this.offerRows(axis);
  }

  offerRows(axis) {
    const cell = Object.assign(axis.body.insertRow().insertCell(), { colSpan: 4, className: "adding" });
    axis.adder = button(cell, "Add a station", () => this.add(axis)?.place.focus());
    for (const station of axis.stations.filter(({ place }) => place)) {
      button(station.row.cells[0], "Remove", () => this.remove(axis, station)).ariaLabel = "Remove this station";
      station.place.addEventListener("change", () => this.tidy(station));
    }
    this.tidy();
  }

  // The stations that can be drawn, in order, each with its `x`.
  placed({ stations }) {
    const [first, last] = [stations[0].x, stations.at(-1).x].map(Number);
    const all = stations.map((station) => ({ station, x: station.place ? station.place.value.trim() && this.readings.of(station.place) : Number(station.x) }));
    const isOn = ({ station, x }) => !station.place || (Number.isFinite(x) && first < x && x < last);
    return all.filter(isOn).sort((a, b) => a.x - b.x);
  }

  // A row that is added stays in sight until it is removed.
  showUsed() {
    for (const axis of this.takesStations ? this.axes : []) {
      const spare = axis.stations.filter(({ place }) => place);
      for (const station of spare) {
        station.isShown ||= [station.place, station.before, station.after].some((box) => box.value.trim());
        station.row.hidden = !station.isShown;
        for (const box of [station.place, station.before]) box.toggleAttribute("data-optional", !station.isShown);
      }
      if (axis.adder) axis.adder.disabled = spare.every((station) => station.isShown);
    }
  }

  // Puts the rows in order. The one that `stays` is not moved, since it would lose the focus.
  tidy(stays) {
    this.showUsed();
    for (const axis of this.axes) {
      const placed = this.placed(axis).map(({ station }) => station.row);
      const others = axis.stations.map(({ row }) => row).filter((row) => !placed.includes(row));
      const rows = [...placed.slice(0, -1), ...others, placed.at(-1)];
      const fixed = rows.find((row) => row === stays?.row || row.contains(document.activeElement)) ?? rows[0];
      fixed.before(...rows.slice(0, rows.indexOf(fixed)));
      fixed.after(...rows.slice(rows.indexOf(fixed) + 1));
    }
  }

  add(axis, x) {
    const station = axis.stations.find(({ place, isShown }) => place && !isShown);
    if (!station) return null;
    station.isShown = true;
    if (x !== undefined) {
      station.shape.value = this.placed(axis).findLast((each) => each.x < x).station.shape.value;
      this.write(station.place, x);
    }
    this.tidy();
    return station;
  }

  remove(axis, station) {
    for (const box of [station.place, station.before, station.after]) box.value = "";
    Object.assign(station, { isShown: false }).shape.selectedIndex = 0;
    station.place.dispatchEvent(new Event("input", { bubbles: true }));
    axis.adder.focus();
  }

  // With null, the box is emptied.
  write(box, value) {
    box.value = value === null ? "" : String(value).replace(".", this.mark);
    this.readings.known.set(keyOf(box, box.value), value);
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }
}
