"""Drawing a sketch for print, where there are no scripts."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import Any, NamedTuple

from grader.answers.kinds.sketch.curves import key_curves
from grader.answers.kinds.sketch.part import Place, SketchPart, Station

_LEFT, _LENGTH, _MIDDLE, _REACH = 30, 540, 90, 60
# A figure with several axes: the room for them, that around them, and the longest ordinate.
_WIDTH, _HEIGHT, _MARGIN, _ORDINATE = 440, 260, 80, 45


class _Line(NamedTuple):
    """An axis on the page: its stations, the way to its positive side, and the key along it."""

    feet: Sequence[complex]
    side: complex
    drawn: Sequence[complex]


def on_paper(part: SketchPart) -> dict[str, Any]:
    """Where a sketch's stations lie on paper, and the path of its key."""
    if part.axes:
        return _in_a_plane(part)
    first, last = part.stations[0].x, part.stations[-1].x
    xs = [round(_LEFT + _LENGTH * (each.x - first) / (last - first), 1) for each in part.stations]
    curves = key_curves(part)
    scale = _REACH / (max(abs(value) for curve in curves for value in curve) or 1)
    if part.positive_down:
        scale = -scale
    points = (
        f"L{start + (end - start) * step / (len(curve) - 1):.1f} {_MIDDLE - scale * value:.1f}"
        for start, end, curve in zip(xs, xs[1:], curves, strict=False)
        for step, value in enumerate(curve)
    )
    line = "".join(points)
    return {
        "xs": xs,
        "key": f"M{line[1:]}" if part.by_sense else f"M{xs[0]} {_MIDDLE}{line}V{_MIDDLE}",
    }


def _in_a_plane(part: SketchPart) -> dict[str, Any]:
    """`lines`, `behind` and `key` are paths. `signs` and `names` are texts with their places."""
    ends = [(each.start, each.end) for each in part.axes]
    xs, ys = zip(*(place for line in (*ends, *part.backdrop) for place in line), strict=True)
    scale = 1 / max((max(xs) - min(xs)) / _WIDTH, (max(ys) - min(ys)) / _HEIGHT)

    def on_page(place: Place) -> complex:
        x = _MARGIN + _WIDTH / 2 + scale * (place[0] - (max(xs) + min(xs)) / 2)
        return complex(x, _MARGIN + scale * (max(ys) - place[1]))

    curves = key_curves(part)
    gain = _ORDINATE / (max(abs(value) for curve in curves for value in curve) or 1)
    each_curve, lines = iter(curves), []
    for (start, end), own in zip(ends, part.on_axes(), strict=True):
        first, run = on_page(start), on_page(end) - on_page(start)
        feet = [first + run * (each.x - own[0].x) / (own[-1].x - own[0].x) for each in own]
        side = run / abs(run) * (1j if part.positive_down else -1j)
        drawn = [
            a + (b - a) * step / (len(curve) - 1) + side * gain * value
            for (a, b), curve in zip(pairwise(feet), each_curve, strict=False)
            for step, value in enumerate(curve)
        ]
        lines.append(_Line(feet, side, drawn))
    signs, key = [], ""
    names: dict[tuple[int, int], tuple[complex, complex, Station]] = {}
    for line, own in zip(lines, part.on_axes(), strict=True):
        feet, side = list(line.feet), line.side
        signs.append(feet[0] + 0.3 * (feet[-1] - feet[0]) + 12 * side)
        for foot, station in zip(feet, own, strict=True):
            is_end = foot in (feet[0], feet[-1])
            name = (foot + (-12 - 12j if is_end else -22 * side), foot, station)
            names.setdefault((round(foot.real), round(foot.imag)), name)
        if part.by_sense:
            key += _path(point + _slide(line, lines) for point in line.drawn)
        else:
            key += _path([feet[0], *line.drawn, feet[-1]])
    return {
        "height": round(2 * _MARGIN + scale * (max(ys) - min(ys))),
        "lines": "".join(_path(line.feet) for line in lines),
        "behind": "".join(_path(map(on_page, line)) for line in part.backdrop),
        "key": key,
        "signs": signs,
        "names": list(names.values()),
    }


def _slide(line: _Line, lines: Sequence[_Line]) -> complex:
    """How far a shape moves along its own axis, to stay joined to one that meets it at an angle.

    `sketch-layouts.js` moves a student's shape by the same rule.
    """
    along = line.side * 1j
    for other in lines:
        if abs(lean := (along / other.side).real) > 0.1:
            for own, its in product((0, -1), repeat=2):
                if abs(line.feet[own] - other.feet[its]) < 0.01:
                    return along * ((other.drawn[its] - line.drawn[own]) / other.side).real / lean
    return 0j


def _path(points: Iterable[complex]) -> str:
    return "M" + "L".join(f"{each.real:.1f} {each.imag:.1f}" for each in points)
