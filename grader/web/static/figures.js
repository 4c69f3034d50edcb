// A figure shrinks to fit a phone. This enlarges its labels again, as far as they stay apart.

const LEAST_PIXELS = 12.5;
const MOST_GROWTH = 1.4;
const STEP = 0.05;
const GAP = 6;

// A box grown about its centre. The font's line is taller than its letters.
function grown({ x, y, width, height }, growth) {
  const [across, up] = [(width * growth) / 2, height * growth * 0.4];
  return { left: x + width / 2 - across, right: x + width / 2 + across, top: y + height / 2 - up, bottom: y + height / 2 + up };
}
const overlap = (a, b) => a.left < b.right + GAP && b.left < a.right + GAP && a.top < b.bottom && b.top < a.bottom;

function enlarge(svg) {
  const labels = [...svg.querySelectorAll("text:not([transform])")];
  const boxes = labels.map((label) => label.getBBox());
  const frame = svg.viewBox.baseVal;
  const scale = svg.clientWidth / frame.width;
  const inside = (box) => box.left >= frame.x && box.right <= frame.x + frame.width && box.top >= frame.y && box.bottom <= frame.y + frame.height;
  const wanted = labels.map((label) => Math.min(MOST_GROWTH, LEAST_PIXELS / (scale * parseFloat(getComputedStyle(label).fontSize))));
  const growths = labels.map(() => 1);
  // All grow a step at a time, so that neighbours share the room between them.
  for (let growth = 1 + STEP; growth < MOST_GROWTH + STEP; growth += STEP) {
    boxes.forEach((box, index) => {
      const tried = Math.min(growth, wanted[index]);
      const clear = (other, place) => place === index || !overlap(grown(box, tried), grown(other, growths[place]));
      if (tried > growths[index] && inside(grown(box, tried)) && boxes.every(clear)) growths[index] = tried;
    });
  }
  labels.forEach((label, index) => {
    // A rim of the paper's colour keeps a label legible where it now touches a line.
    const rim = { paintOrder: "stroke", stroke: growths[index] > 1 ? "var(--paper)" : "none", strokeWidth: 2 };
    Object.assign(label.style, rim, { transformBox: "fill-box", transformOrigin: "center", scale: growths[index] });
  });
}

export default function (root) {
  const svg = root.querySelector("svg");
  if (svg?.viewBox.baseVal?.width) new ResizeObserver(() => svg.clientWidth && enlarge(svg)).observe(root);
}
