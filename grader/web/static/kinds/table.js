// Warns of columns that are out of sight. A blank cell counts as zero, so they could cost an attempt.
export default function (root) {
  new ResizeObserver(() => root.classList.toggle("clipped", root.scrollWidth > root.clientWidth + 8)).observe(root);
}
