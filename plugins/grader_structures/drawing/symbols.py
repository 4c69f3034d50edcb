"""The usual symbols for arrows and supports. `way` points from a node towards its ground."""

from collections.abc import Sequence
from itertools import pairwise

from grader_structures.drawing.canvas import ACCENT, INK, THIN, Canvas, Pen
from grader_structures.drawing.geometry import arc, unit

ARROW_GAP = 22.0
_HATCH = 6.0
_SPREAD = Pen(1.0, accent=True)


def arrowhead(canvas: Canvas, tip: complex, way: complex, pen: Pen, length: float) -> None:
    back, side = tip - way * length, way * 0.33j * length
    canvas.polygon([tip, back + side, back - side], Pen(0, pen.accent), "ink")


def arrow(canvas: Canvas, tail: complex, tip: complex, pen: Pen = ACCENT) -> None:
    way = unit(tip - tail)
    head = min(4.5 + 3.5 * pen.width, abs(tip - tail))
    canvas.line([tail, tip - way * head * 0.8], pen)
    arrowhead(canvas, tip, way, pen, head)


def turning_arrow(
    canvas: Canvas, centre: complex, radius: float, middle: float, sense: float, pen: Pen = ACCENT
) -> None:
    """A couple whose arc is centred on the angle `middle`; positive `sense` is anticlockwise."""
    # Short of a half turn, so that the head, which alone shows the sense, is clear of a member.
    sweep = (160 if radius < 25 else 140) * (1 if sense > 0 else -1)
    points = arc(centre, radius, middle - sweep / 2, sweep)
    canvas.line(points[:-1], pen)
    arrowhead(canvas, points[-1], unit(points[-1] - points[-4]), pen, 10)


def ground(canvas: Canvas, at: complex, way: complex, half: float = 18, pen: Pen = INK) -> None:
    along = way * 1j
    canvas.line([at - along * half, at + along * half], pen)
    # One line draws all the hatching, by going back along each stroke.
    hatching: list[complex] = []
    for step in range(1, int(2 * half / _HATCH) + 1):
        start = at + along * (step * _HATCH - half)
        hatching += (start, start + (way - along) * _HATCH, start)
    canvas.line(hatching[:-1], THIN)


def wall(canvas: Canvas, at: complex, way: complex) -> None:
    ground(canvas, at, way, 21, Pen(2.2))


def pin(canvas: Canvas, at: complex, way: complex) -> None:
    _triangle(canvas, at, way, 21)
    ground(canvas, at + 21 * way, way)


def roller(canvas: Canvas, at: complex, way: complex) -> None:
    _triangle(canvas, at, way, 14)
    _wheels(canvas, at + 14 * way, way, (-6, 6))
    ground(canvas, at + 21 * way, way)


def guide(canvas: Canvas, at: complex, way: complex) -> None:
    """A plate on rollers: it slides along the ground, but cannot turn or leave it."""
    canvas.polygon([at + way * corner for corner in (-2 + 5j, 7 + 5j, 7 - 5j, -2 - 5j)], INK, "ink")
    canvas.line([at + way * (7 - 15j), at + way * (7 + 15j)], Pen(2.6))
    _wheels(canvas, at + 8 * way, way, (-9, 0, 9))
    ground(canvas, at + 15 * way, way, 21)


def clamp(canvas: Canvas, at: complex) -> None:
    """A node that cannot turn, whatever else holds it."""
    canvas.polygon([at + (6 + 6j) * 1j**quarter for quarter in range(4)], INK, "ink")


def spring(canvas: Canvas, at: complex, way: complex) -> complex:
    """Returns the middle of the coil, for its label."""
    coils = [complex(10 + 4 * turn, 7 * (-1) ** turn) for turn in range(6)]
    canvas.line([at + way * point for point in (0, 8, *coils, 32, 38)])
    ground(canvas, at + 38 * way, way, 15)
    return at + 20 * way


def spiral_spring(canvas: Canvas, at: complex, way: complex) -> complex:
    """Returns the grounded end, for its label."""
    turns = arc(0j, 1, 0, 720)
    points = [at + way * turn * 16 * step / (len(turns) - 1) for step, turn in enumerate(turns)]
    canvas.line([*points, at + 24 * way])
    ground(canvas, at + 24 * way, way, 9)
    return at + 30 * way


def link(canvas: Canvas, at: complex, way: complex) -> None:
    """A short bar to the ground, which holds one direction of a space truss's node."""
    canvas.line([at, at + 22 * way])
    canvas.circle(at + 19 * way, 2.6)
    ground(canvas, at + 22 * way, way, 9)


def _triangle(canvas: Canvas, at: complex, way: complex, height: float) -> None:
    corners = (0, complex(height, 11), complex(height, -11))
    canvas.polygon([at + way * corner for corner in corners], INK, "tint")


def _wheels(canvas: Canvas, at: complex, way: complex, places: tuple[float, ...]) -> None:
    for place in places:
        canvas.circle(at + way * complex(3.5, place), 3.2, Pen(1.1))


def load_band(canvas: Canvas, feet: Sequence[complex], heights: Sequence[complex]) -> None:
    """A spread load that is straight between its feet: arrows from `foot + height` to each foot."""
    tips, tails = [feet[0]], [feet[0] + heights[0]]
    for (foot, next_foot), (high, next_high) in zip(pairwise(feet), pairwise(heights), strict=True):
        arrows = max(1, round(abs(next_foot - foot) / ARROW_GAP))
        for step in range(1, arrows + 1):
            tips.append(foot + step / arrows * (next_foot - foot))
            tails.append(tips[-1] + high + step / arrows * (next_high - high))
    tops = [foot + height for foot, height in zip(feet, heights, strict=True)]
    _tint(canvas, feet, tops)
    _comb(canvas, tips, tails, 1)


def curved_band(
    canvas: Canvas, feet: Sequence[complex], tops: Sequence[complex], every: int
) -> None:
    """A spread load through many points, with an arrow at `every` so many of them."""
    _tint(canvas, feet, tops)
    _comb(canvas, feet, tops, every)


def _tint(canvas: Canvas, feet: Sequence[complex], tops: Sequence[complex]) -> None:
    canvas.polygon([*feet, *reversed(tops)], Pen(0, accent=True), "tint")
    # No label may stand among the arrows.
    canvas.obstacles.add_line([(foot + top) / 2 for foot, top in zip(feet, tops, strict=True)])


def _comb(canvas: Canvas, tips: Sequence[complex], tails: Sequence[complex], every: int) -> None:
    """One line draws the top and the shafts, by going back along each shaft."""
    line: list[complex] = []
    for index, (tip, tail) in enumerate(zip(tips, tails, strict=True)):
        line.append(tail)
        if index % every == 0 and abs(tip - tail) >= 7:
            way, head = unit(tip - tail), min(8.0, abs(tip - tail))
            line += (tip - 0.8 * head * way, tail)
            arrowhead(canvas, tip, way, _SPREAD, head)
    canvas.line(line, _SPREAD)
