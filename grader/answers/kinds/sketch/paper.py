"""Drawing a sketch for print, where there are no scripts."""

from typing import Any

from grader.answers.kinds.sketch.curves import key_curves
from grader.answers.kinds.sketch.part import SketchPart

_LEFT, _LENGTH, _MIDDLE, _REACH = 30, 540, 90, 60


def on_paper(part: SketchPart) -> dict[str, Any]:
    """Where a sketch's stations lie on paper, and the path of its key."""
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
    return {"xs": xs, "key": f"M{xs[0]} {_MIDDLE}{''.join(points)}V{_MIDDLE}"}
