"""A quantity plotted along the structure, in a strip beneath it and to the same scale."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader_structures.drawing.canvas import ACCENT, INK, THIN, Pen
from grader_structures.drawing.geometry import DOWN, UP
from grader_structures.drawing.labels import Label
from grader_structures.drawing.lettering import Text, runs_of, text_box
from grader_structures.drawing.sheet import Sheet
from grader_structures.numerals import numeral

Curve = Sequence[tuple[float, float]]
"""Points (x, value) from left to right, joined by straight lines. A jump repeats its x."""

_HEIGHT = 96.0
_ROUND_OFF = 1e-9
_TINT = Pen(0, accent=True)


@dataclass(frozen=True)
class Graph:
    curve: Curve
    title: Text
    ordinates: Sequence[float]
    peaks: bool
    shade: Sequence[tuple[float, float]] | None
    notes: Sequence[tuple[float, Text]]
    zeros: Sequence[tuple[float, Text]]
    positive_down: bool


def draw_graph(sheet: Sheet, graph: Graph) -> None:
    curve = graph.curve
    sign = -1 if graph.positive_down else 1
    heights = [0.0, *(sign * value for _, value in curve)]
    size = max(heights) - min(heights)
    rise = _HEIGHT / size if size > _ROUND_OFF**2 else 0.0
    title_level = sheet.canvas.bounds.bottom - 26
    axis = title_level - 32 - max(heights) * rise

    def at(x: float, value: float = 0.0) -> complex:
        return complex(sheet.x(x), axis + sign * value * rise)

    start, end = curve[0][0], curve[-1][0]
    title = runs_of(graph.title)
    middle = at(start).real + text_box(title, 15).right
    sheet.canvas.text(title, complex(middle, title_level), 15, accent=False)
    for low, high in [(start, end)] if graph.shade is None else graph.shade:
        inside = _between(curve, max(low, start), min(high, end))
        if inside:
            outline = [at(inside[0][0]), *(at(*point) for point in inside), at(inside[-1][0])]
            sheet.canvas.polygon(outline, _TINT, "tint")
    sheet.canvas.line([at(start), *(at(*point) for point in curve), at(end)], ACCENT)
    sheet.canvas.line([at(start), at(end)], INK)

    asked = [(x, value) for x in graph.ordinates for value in _values_at(curve, x)]
    found = list(_peaks(curve, size)) if graph.peaks else []
    found.sort(key=lambda point: -abs(point[1]))
    written: list[complex] = []
    for index, (x, value) in enumerate([*found[:1], *asked, *found[1:]]):
        tip = at(x, value)
        if any(abs(tip - other) < 1 for other in written) or abs(value) <= _ROUND_OFF * size:
            continue
        written.append(tip)
        sheet.canvas.line([at(x), tip], Pen(0.7, accent=True))
        way = UP if sign * value > 0 else DOWN
        needed = (index == 0 and bool(found)) or ((x, value) in asked and len(asked) <= 6)
        sheet.label(Label(numeral(value), [(tip, way)], 2, size=15, optional=not needed, turn=65))
    for x, text in graph.zeros:
        sheet.canvas.circle(at(x), 2.6, THIN, "ink")
        sheet.label(
            Label(text, [(at(x), way) for way in (1 + 1j, -1 - 1j, 1 - 1j, -1 + 1j)], size=15)
        )
    for x, text in graph.notes:
        value = max(_values_at(curve, x), key=abs, default=0.0)
        spots = [(at(x, value / 2), 0j), (at(x), DOWN if sign * value > 0 else UP)]
        sheet.label(Label(text, spots, accent=True, size=15, turn=0), rank=1)
    sheet.place_labels()


def _peaks(curve: Curve, size: float) -> Iterator[tuple[float, float]]:
    """The points that stand further from the axis than their neighbours; a plateau gives one."""
    runs: list[list[tuple[float, float]]] = []
    for point in curve:
        if runs and abs(point[1] - runs[-1][-1][1]) <= _ROUND_OFF * size:
            runs[-1].append(point)
        else:
            runs.append([point])
    values = [0.0, *(run[0][1] for run in runs), 0.0]
    for run, before, value, after in zip(runs, values, values[1:], values[2:], strict=False):
        if (value - before) * value > 0 and (value - after) * value > 0:
            yield (run[0][0] + run[-1][0]) / 2, value


def _values_at(curve: Curve, x: float) -> list[float]:
    """From left to right: two at a jump, and none off the curve."""
    near = _ROUND_OFF * (curve[-1][0] - curve[0][0])
    exact = [value for place, value in curve if abs(place - x) <= near]
    return exact or [
        a + (b - a) * (x - left) / (right - left)
        for (left, a), (right, b) in pairwise(curve)
        if left < x < right
    ]


def _between(curve: Curve, low: float, high: float) -> Curve:
    if low >= high:
        return []
    inside = [point for point in curve if low < point[0] < high]
    return [(low, _values_at(curve, low)[-1]), *inside, (high, _values_at(curve, high)[0])]
