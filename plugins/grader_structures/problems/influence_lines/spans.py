"""Beams on two supports, drawn at random, and the signs that questions about them state."""

from collections.abc import Collection
from typing import Annotated, Literal

from pydantic import Field

from grader import Draw
from grader_structures.methods.notation import UnitSystem
from grader_structures.problems.influence_lines.lettered_beams import (
    Beam,
    Effect,
    Quantity,
    on_two_supports,
)
from grader_structures.problems.influence_lines.straight_lines import InfluenceLine

Arrangement = Literal["simple span", "one overhang", "two overhangs"]
Effects = Annotated[
    tuple[Quantity, ...],
    Field(
        title="Effects",
        description="The influence lines. Each student is asked about all that are ticked.",
    ),
]

# From, to and step.
_SPANS = {"SI": (8, 24, 1), "US": (24, 72, 2)}
GRID = {"SI": 0.5, "US": 1.0}
INTENSITIES = {"SI": (10, 80, 2), "US": (0.8, 5, 0.1)}
WHEEL_LOADS = {"SI": (40, 200, 10), "US": (10, 50, 2)}

_SIGNS = {
    "reaction": "A reaction is positive upward.",
    "shear": "Shear is positive when the net force to the left of the section is upward.",
    "moment": "A sagging moment is positive.",
}


def signs(quantities: Collection[Quantity]) -> str:
    return " ".join(words for quantity, words in _SIGNS.items() if quantity in quantities)


def share_of(draw: Draw, length: float, least: float, most: float, step: float) -> float:
    """A whole number of steps, between about those shares of the length."""
    return step * draw.integer(*(max(1, round(share * length / step)) for share in (least, most)))


def overhangs(draw: Draw, arrangement: Arrangement) -> tuple[bool, bool]:
    """Whether there is one on the left, and on the right."""
    if arrangement == "one overhang":
        return draw.choice(((True, False), (False, True)))
    return (arrangement == "two overhangs",) * 2


def draw_beam(
    draw: Draw,
    units: UnitSystem,
    sides: tuple[bool, bool] = (False, False),
    *,
    span: float | None = None,
    grid: float | None = None,
) -> Beam:
    """The section is clear of midspan, where mistaking one side for the other would not show."""
    span, grid = span or draw.number(*_SPANS[units]), grid or GRID[units]
    near = min(share_of(draw, span, 0.22, 0.44, grid), grid * ((span / grid - 1) // 2))
    left, right = (share_of(draw, span, 0.15, 0.32, grid) * side for side in sides)
    return on_two_supports(units, span, draw.choice((near, span - near)), left, right)


def ordinate(beam: Beam, effect: Effect, x: float, side: str | None = None) -> float:
    """For the fairness rules. At the section, the load is to its right unless `side` says."""
    span, section = beam.x("B"), beam.x("C")
    at_a, at_b = 1 - x / span, x / span
    if effect.quantity == "reaction":
        return at_a if effect.point == "A" else at_b
    if x < section or side == "left":
        return -at_b if effect.quantity == "shear" else at_b * (span - section)
    return at_a if effect.quantity == "shear" else at_a * section


def influence_line(beam: Beam, effect: Effect) -> InfluenceLine:
    corners = []
    for point in beam.points:
        if point.kind == "section" and effect.quantity == "shear":
            corners.append((point.x, ordinate(beam, effect, point.x, "left")))
        corners.append((point.x, ordinate(beam, effect, point.x)))
    return InfluenceLine(tuple(corners))
