"""What is drawn of a sketch: the curves of its key, and the axis that a student starts with."""

import math

from grader.answers.kinds.sketch.diagram import key_diagram, key_shapes
from grader.answers.kinds.sketch.part import Shape, SketchPart

_PIECES = 16
_SIDES = {"straight": 0, "bulges_up": 1, "bulges_down": -1, "up_then_down": 1, "down_then_up": -1}
# At 1, a curve would be level at one end. Beyond 1, it would pass that end's ordinate.
_BEND = 0.7
_HEADROOM = 1.2


def key_curves(part: SketchPart) -> list[list[float]]:
    """For each stretch, the key's ordinates at even steps from its start to its end."""
    key = key_diagram(part)
    curves = []
    for index, shape in zip(key.starts, key_shapes(part), strict=True):
        start, end = key.after[index], key.before[index + 1]
        between = part.stations[index].between or _guessed(start, end, shape, key.largest or 1.0)
        curves.append([start, *between, end])
    return curves


def has_guessed_curves(part: SketchPart) -> bool:
    """Whether the key says of some curve only which way it bulges."""
    stretches = zip(part.starts, part.shapes, strict=False)
    return any(shape != "straight" and not part.stations[n].between for n, shape in stretches)


def first_axis(part: SketchPart) -> float:
    """How far the axis reaches at first. It is a guess from the unit: a ratio, a lever arm, or a
    force or moment. If that is too short, it tells only the key's rough size."""
    length = max(own[-1].x - own[0].x for own in part.on_axes())
    guess = 100.0 if part.unit else 1.0
    if part.unit and part.unit == part.x_unit:
        guess = _round_up(length / 4)
    largest = key_diagram(part).largest
    return guess if largest <= guess else _round_up(_HEADROOM * largest)


def _round_up(size: float) -> float:
    power = 10.0 ** math.floor(math.log10(size))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= size)


def _guessed(start: float, end: float, shape: Shape, largest: float) -> list[float]:
    """A curve that stays between its ends. Equal ends need a hump, which never crosses the axis.

    `sketch.js` draws a student's curve by the same rule.
    """
    if not (side := _SIDES[shape]):
        return []
    steps = [step / _PIECES for step in range(1, _PIECES)]
    if "then" in shape:
        bend = max(abs(end - start), largest / 2)
        return [start + (end - start) * t + side * bend * t * (1 - t) * (1 - 2 * t) for t in steps]
    bend = _BEND * abs(end - start)
    if abs(end - start) <= 1e-9 * largest:
        bend = min(largest, 2 * abs(start)) if side * start < 0 else largest
    return [start + (end - start) * t + side * bend * t * (1 - t) for t in steps]
