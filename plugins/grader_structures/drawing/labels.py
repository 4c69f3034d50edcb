"""Finds each label a place that touches no line and no other label."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from grader_structures.drawing.canvas import Canvas, Pen
from grader_structures.drawing.geometry import UP, Box, turned, unit
from grader_structures.drawing.lettering import SIZE, Text, runs_of, text_box

Spot = tuple[complex, complex]
"""A point, and the direction from it in which a label would best lie."""

_CLEAR_X, _CLEAR_Y = 2.0, 0.6
_TURNS = (45, -45, 25, -25, 65, -65, 90, -90, 135, -135, 115, -115, 155, -155, 180)
_ROTATIONS = tuple(map(turned, (0, *_TURNS)))
_STEPS_OUT = (0, 4, 9, 15)
_LEADER_START, _LEADER_STEP, _LEADER_LONGEST = 24, 12, 132


@dataclass(frozen=True)
class Label:
    """Text that is waiting for a place. `spots` are tried in order.

    If it fits at none, it moves round the first, and then away from it on a leader line. An
    `optional` label is left out instead of moving away.
    """

    text: Text
    spots: Sequence[Spot]
    gap: float = 4.0
    accent: bool = False
    size: float = SIZE
    optional: bool = False
    turn: float = 180.0
    """How far, in degrees, it may move round its point before it needs a leader."""


def place(canvas: Canvas, label: Label) -> None:
    """Write the label in the first free place, if it has one."""
    runs = runs_of(label.text)
    shape = text_box(runs, label.size)
    wide, high, centre = shape.width / 2, shape.height / 2, shape.centre
    room_x, room_y = wide + _CLEAR_X, high + _CLEAR_Y
    for point, way, gap, leader in _candidates(label):
        middle = point + _offset(wide, high, way, gap)
        x, y = middle.real, middle.imag
        if not canvas.obstacles.is_free((x - room_x, y - room_y, x + room_x, y + room_y)):
            continue
        if leader:
            line = [point + 3 * way, Box(x, y, x, y).grown(wide + 2, high + 2).nearest(point)]
            if canvas.obstacles.crosses_text(*line):
                continue
            canvas.line(line, Pen(0.6, accent=label.accent))
        canvas.text(runs, middle - centre, label.size, label.accent)
        return


def _candidates(label: Label) -> Iterator[tuple[complex, complex, float, bool]]:
    for spot, way in label.spots:
        yield spot, unit(way) if way else 0j, label.gap, False
    point, best = label.spots[0]
    ahead = unit(best) if best else UP
    ways = [ahead * rotation for rotation in _ROTATIONS]
    near = [way for way, turn in zip(ways[1:], _TURNS, strict=True) if abs(turn) <= label.turn]
    for step in _STEPS_OUT[: 2 if label.optional else None]:
        for spot, way in label.spots if step else ():
            yield spot, unit(way) if way else 0j, label.gap + step, False
        for way in near:
            yield point, way, label.gap + step, False
    if not label.optional:
        for gap in range(_LEADER_START, _LEADER_LONGEST, _LEADER_STEP):
            yield from ((point, way, gap, True) for way in ways)
        # A point walled in by text can have no leader, but there is always room further out.
        for gap in count(_LEADER_START, _LEADER_STEP):
            yield from ((point, way, gap, False) for way in ways)


def _offset(wide: float, high: float, way: complex, gap: float) -> complex:
    """From a point to the centre of a box that lies wholly `gap` beyond it along `way`.

    `wide` and `high` are half the box's sides.
    """
    x, y = way.real, way.imag
    lean_x = wide * (1.6 * x if -0.625 < x < 0.625 else math.copysign(1, x))
    lean_y = high * (1.6 * y if -0.625 < y < 0.625 else math.copysign(1, y))
    reach = abs(x) * wide + abs(y) * high
    return complex(lean_x, lean_y) + way * (gap + reach - lean_x * x - lean_y * y)
