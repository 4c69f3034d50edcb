"""A beam's diagrams as sketches to draw, with their mistakes and follow-through."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal

from grader import SketchPart, Station
from grader_structures.mechanics import Side
from grader_structures.methods.equilibrium.diagrams import (
    JUMP_MISSED,
    Action,
    ordinate_name,
    wrong_side,
)
from grader_structures.methods.expressions import Result
from grader_structures.methods.notation import UNITS
from grader_structures.problems.beams.loaded_beams import Beam
from grader_structures.questions.parts import Parts
from grader_structures.questions.question import Question
from grader_structures.questions.sketches import Drawn, sides_of, with_mistakes

Shape = Literal["straight", "bulges_up", "bulges_down"]

_POINTS = 3
_PIECES = 24
_SIDES: tuple[Side, ...] = ("before", "after")
_TURNED = {"straight": "straight", "bulges_up": "bulges_down", "bulges_down": "bulges_up"}


def ask_sketch(question: Question, beam: Beam, action: Action, *, positive_down: bool) -> None:
    """The stations are the lettered points: one at zero shear would give the peak's place away."""
    units, points = UNITS[beam.units], beam.points
    sides = [[question[ordinate_name(action, n, s)] for s in _SIDES] for n in range(len(points))]
    curves = [_between(question, beam, action, *ends) for ends in pairwise(points)]

    def make(parts: Parts) -> SketchPart:
        stations = (
            _station(parts, *pair, x=x, label=letter, between=curve)
            for (x, letter), pair, (_, curve) in zip(
                points.items(), sides, [*curves, ("", ())], strict=True
            )
        )
        part = SketchPart(
            name=f"{action}_diagram",
            label="Shear diagram" if action == "shear" else "Bending moment diagram",
            stations=tuple(stations),
            shapes=tuple(shape for shape, _ in curves),
            unit=units.force if action == "shear" else units.moment,
            x_unit=units.length,
            sign=None if action == "shear" else "sagging",
            positive_down=positive_down,
            points=_POINTS,
        )
        return with_mistakes(part, _wrong_diagrams(part, action))

    question.add(make, [each for pair in sides for each in pair])


def _station(parts: Parts, before: Result, after: Result, **fields: Any) -> Station:
    """It follows from a walk that starts at either end."""
    for result, name, follows in (
        (before, "ordinate", "follows"),
        (after, "after", "after_follows"),
    ):
        if result is before or not math.isclose(before.value, after.value):
            fields[name] = parts.keys.of(result) if result.value else 0.0
            fields[follows] = parts.routes.through(result.how, *result.routes)
    return Station(**fields)


def _between(
    question: Question, beam: Beam, action: Action, start: float, end: float
) -> tuple[Shape, tuple[float, ...]]:
    """A stretch's shape, and the ordinates that draw it if it is curved."""
    (member, at), length = beam.locate(end), end - start
    diagram = question.analysis.diagram(member, action)
    first, middle, last = (
        diagram.at(at - length),
        diagram.at(at - length / 2),
        diagram.at(at, "before"),
    )
    if math.isclose(2 * middle, first + last, abs_tol=1e-9 * (abs(first) + abs(last) + 1)):
        return "straight", ()
    curve = (round(diagram.at(at - length * n / _PIECES), 6) for n in range(_PIECES - 1, 0, -1))
    return "bulges_up" if 2 * middle > first + last else "bulges_down", tuple(curve)


def _wrong_diagrams(part: SketchPart, action: Action) -> Iterator[Drawn]:
    sides = sides_of(part)
    if action == "moment":
        turned = [_TURNED[shape] for shape in part.shapes]
        mistake = wrong_side(sagging_below=part.positive_down)
        yield Drawn(mistake, [(-a, -b) for a, b in sides], turned)
    # For each inner jump: the diagram carried on without it, and drawn through either side.
    for index, (before, after) in enumerate(sides[1:-1], 1):
        if jump := after - before:
            later = sides[index + 1 :]
            shifted = [(a - jump, b - jump) for a, b in later]
            for ordinate, rest in ((before, shifted), (before, later), (after, later)):
                yield Drawn(JUMP_MISSED, [*sides[:index], (ordinate, ordinate), *rest])
