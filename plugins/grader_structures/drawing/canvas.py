"""A sheet that remembers what is drawn on it, and grows to hold it.

The SVG uses only shapes and presentation attributes, so it passes a sanitiser and a strict
content security policy, and any number of figures can share a page.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from grader_structures.drawing.geometry import Box, arc, extent
from grader_structures.drawing.lettering import FONT, SIZE, Runs, text_box, text_markup
from grader_structures.drawing.obstacles import Edges, Filed, Obstacles, strokes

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

# Its SVG, the room that it takes, and its outline as an obstacle.
_Shape = tuple[str, Edges, Filed]


class Canvas:
    def __init__(self) -> None:
        self.obstacles = Obstacles()
        # The tail and the head of each force's arrow.
        self.arrows: list[tuple[complex, complex]] = []
        self._shapes: list[str] = []
        self._discs: list[str] = []
        self._texts: list[str] = []
        self._edges = [math.inf, math.inf, -math.inf, -math.inf]

    @property
    def bounds(self) -> Box:
        return Box(*self._edges) if self._edges[0] < math.inf else Box(0, 0, 0, 0)

    def line(self, points: Sequence[complex], pen: Pen = INK) -> None:
        self._shapes.append(self._add(_joined("polyline", tuple(points), pen, "none")))

    def polygon(self, points: Sequence[complex], pen: Pen = INK, fill: Fill = "none") -> None:
        self._shapes.append(self._add(_joined("polygon", tuple(points), pen, fill)))

    def circle(self, centre: complex, radius: float, pen: Pen = INK, fill: Fill = "paper") -> None:
        """Circles lie over the other shapes."""
        self._discs.append(self._add(_circle(centre, radius, pen, fill)))

    def glow(self, name: str, points: Sequence[complex], width: float) -> None:
        """A broad line under all else. It takes no room, and is unseen until a page lights it."""
        line, _, _ = _joined("polyline", tuple(points), Pen(width), "none")
        self._shapes.insert(0, f'<g class="{name}" opacity="0">{line}</g>')

    def text(self, runs: Runs, origin: complex, size: float, accent: bool) -> None:
        """Write text with the middle of its baseline at `origin`. `labels.place` chooses that."""
        box = text_box(runs, size, origin)
        self.obstacles.add_box(box)
        self._hold(box)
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
        shapes = "".join(self._shapes + self._discs)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
            f' viewBox="{_short(box.left)} {_short(-box.top)} {width} {height}">'
            f'<g fill="none" stroke-linejoin="round" stroke-linecap="round">{shapes}</g>'
            f'<g font-family="{FONT}" font-size="{SIZE:g}" text-anchor="middle">'
            f"{''.join(self._texts)}</g></svg>"
        )

    def _add(self, shape: _Shape) -> str:
        markup, edges, filed = shape
        self._hold(edges)
        self.obstacles.add_strokes(filed)
        return markup

    def _hold(self, edges: Edges) -> None:
        left, bottom, right, top = edges
        held = self._edges
        if left < held[0]:
            held[0] = left
        if bottom < held[1]:
            held[1] = bottom
        if right > held[2]:
            held[2] = right
        if top > held[3]:
            held[3] = top


# The figures of one solution repeat most of their shapes.
@lru_cache(maxsize=2048)
def _joined(tag: str, points: tuple[complex, ...], pen: Pen, fill: Fill) -> _Shape:
    listed = " ".join([f"{point.real:z.1f},{-point.imag:z.1f}" for point in points])
    outline = (*points, points[0]) if tag == "polygon" else points
    return _shape(f'{tag} points="{listed.replace(".0", "")}"', outline, pen, fill)


@lru_cache(maxsize=512)
def _circle(centre: complex, radius: float, pen: Pen, fill: Fill) -> _Shape:
    element = f'circle cx="{_short(centre.real)}" cy="{_short(-centre.imag)}" r="{radius:g}"'
    return _shape(element, arc(centre, radius), pen, fill)


def _shape(element: str, outline: Sequence[complex], pen: Pen, fill: Fill) -> _Shape:
    left, bottom, right, top = extent(outline)
    half = pen.width / 2
    edges = (left - half, bottom - half, right + half, top + half)
    filed = strokes(outline, pen.width) if pen.width or fill != "tint" else ()
    return _painted(pen, fill) % element, edges, filed


@lru_cache(maxsize=256)
def _painted(pen: Pen, fill: Fill) -> str:
    """An element, with %s for its shape."""
    paint = _FILLS[fill]
    if pen.width:
        paint += f' stroke="currentColor" stroke-width="{pen.width:.3g}"'
        paint += ' stroke-dasharray="5 5"' if pen.dashed else ""
        paint += ' stroke-opacity="0.45"' if pen.faint else ""
    if pen.accent and fill == "paper":
        return f"<g{_ACCENT}><%s{paint}/></g>"
    return f"<%s{_ACCENT if pen.accent else ''}{paint}/>"


def _short(value: float) -> str:
    return f"{value:z.1f}".removesuffix(".0")
