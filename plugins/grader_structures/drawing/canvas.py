"""A sheet that remembers what is drawn on it, and grows to hold it.

The SVG uses only shapes and presentation attributes, so it passes a sanitiser and a strict
content security policy, and any number of figures can share a page.
"""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from grader_structures.drawing.geometry import Box, Obstacles, arc
from grader_structures.drawing.lettering import FONT, SIZE, Run, text_box, text_markup

Fill = Literal["none", "ink", "paper", "tint"]

_MARGIN = 6.0
# A page's style sheet overrides `color` on .accent and `fill` on .paper in dark mode.
_ACCENT = ' class="accent" color="#1d5fa8"'
_FILLS = {
    "none": "",
    "ink": ' fill="currentColor"',
    "paper": ' class="paper" fill="#fff"',
    "tint": ' fill="currentColor" fill-opacity="0.14"',
}


class Pen(NamedTuple):
    width: float = 1.3
    accent: bool = False
    dashed: bool = False
    faint: bool = False


INK = Pen()
THIN = Pen(0.8)
ACCENT = Pen(1.8, accent=True)


class Canvas:
    def __init__(self) -> None:
        self.obstacles = Obstacles()
        self._shapes: list[tuple[int, str]] = []
        self._texts: list[str] = []
        self._corners: list[complex] = []

    @property
    def bounds(self) -> Box:
        box = Box.around(self._corners or [0j])
        self._corners = list(box.corners) if self._corners else []
        return box

    def line(self, points: Sequence[complex], pen: Pen = INK) -> None:
        self._add(f'polyline points="{_listed(points)}"', points, pen, "none")

    def polygon(self, points: Sequence[complex], pen: Pen = INK, fill: Fill = "none") -> None:
        self._add(f'polygon points="{_listed(points)}"', [*points, points[0]], pen, fill)

    def circle(self, centre: complex, radius: float, pen: Pen = INK, fill: Fill = "paper") -> None:
        shape = f'circle cx="{_short(centre.real)}" cy="{_short(-centre.imag)}" r="{radius:g}"'
        self._add(shape, arc(centre, radius), pen, fill, layer=1)

    def text(self, runs: list[Run], origin: complex, size: float, accent: bool) -> None:
        """Write text with the middle of its baseline at `origin`. `labels.place` chooses that."""
        box = text_box(runs, size, origin)
        self.obstacles.add_box(box)
        self._corners += box.corners
        attributes = _ACCENT if accent else ""
        if size != SIZE:
            attributes += f' font-size="{size:g}"'
        self._texts.append(
            f'<text x="{_short(origin.real)}" y="{_short(-origin.imag)}"{attributes}'
            f' fill="currentColor">{text_markup(runs, size)}</text>'
        )

    def svg(self, least_width: float) -> str:
        """Narrow drawings are padded, so that text is about the same size in every figure."""
        box = self.bounds.grown(_MARGIN, _MARGIN)
        box = box.grown(max(0.0, least_width - box.width) / 2, 0)
        width, height = math.ceil(box.width - 1e-6), math.ceil(box.height)
        shapes = "".join(shape for _, shape in sorted(self._shapes, key=lambda item: item[0]))
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
            f' viewBox="{_short(box.left)} {_short(-box.top)} {width} {height}">'
            f'<g fill="none" stroke-linejoin="round" stroke-linecap="round">{shapes}</g>'
            f'<g font-family="{FONT}" font-size="{SIZE:g}" text-anchor="middle">'
            f"{''.join(self._texts)}</g></svg>"
        )

    def _add(
        self, shape: str, outline: Sequence[complex], pen: Pen, fill: Fill, layer: int = 0
    ) -> None:
        self._corners += Box.around(outline).grown(pen.width / 2, pen.width / 2).corners
        paint = _FILLS[fill]
        if pen.width:
            paint += f' stroke="currentColor" stroke-width="{pen.width:.3g}"'
            paint += ' stroke-dasharray="5 5"' if pen.dashed else ""
            paint += ' stroke-opacity="0.45"' if pen.faint else ""
        if pen.width or fill != "tint":
            self.obstacles.add_line(outline, pen.width)
        if pen.accent and fill == "paper":
            self._shapes.append((layer, f"<g{_ACCENT}><{shape}{paint}/></g>"))
        else:
            self._shapes.append((layer, f"<{shape}{_ACCENT if pen.accent else ''}{paint}/>"))


def _short(value: float) -> str:
    return f"{value:z.1f}".removesuffix(".0")


def _listed(points: Sequence[complex]) -> str:
    return " ".join(f"{_short(point.real)},{_short(-point.imag)}" for point in points)
