"""Drawing a sketch for print, where there are no scripts."""

from itertools import pairwise
from typing import Any

from grader.answers.kinds.sketch.part import SketchPart

_LEFT, _LENGTH, _MIDDLE, _REACH = 30, 540, 90, 60
_BULGE = {"straight": 0, "bulges_up": -1, "bulges_down": 1}


def on_paper(part: SketchPart) -> dict[str, Any]:
    """Where a sketch's stations lie on paper, and the path of its key."""
    first, last = part.stations[0].x, part.stations[-1].x
    xs = [round(_LEFT + _LENGTH * (each.x - first) / (last - first), 1) for each in part.stations]
    sides = [(s.ordinate, s.ordinate if s.after is None else s.after) for s in part.stations]
    scale = _REACH / (max(abs(value) for pair in sides for value in pair) or 1)
    points = [
        (x, _MIDDLE - scale * before, _MIDDLE - scale * after)
        for x, (before, after) in zip(xs, sides, strict=True)
    ]
    path = f"M{xs[0]} {_MIDDLE}V{points[0][2]:.1f}"
    shapes = part.shapes or ["straight"] * len(points)
    for ((x0, _, y0), (x1, y1, after)), shape in zip(pairwise(points), shapes, strict=False):
        # A key gives only the way that a stretch bulges, so avoid drawing a false peak.
        bend = (y0 + y1) / 2 + _BULGE[shape] * (
            abs(y1 - y0) / 2 if abs(y1 - y0) > 1 else _REACH / 2
        )
        path += f"Q{(x0 + x1) / 2:.1f} {bend:.1f} {x1} {y1:.1f}V{after:.1f}"
    return {"xs": xs, "key": f"{path}V{_MIDDLE}"}
