"""The slope-deflection equations of a continuous beam.

Moments and rotations are positive clockwise. The unknowns are EI times the rotation of each inner
support: a span whose far end is free to turn takes the modified equation.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from grader_structures.problems.indeterminate.continuous_beams import (
    ContinuousBeam,
    MemberEnd,
    member_ends,
)


@dataclass(frozen=True)
class Equation:
    """A moment, as so much of each joint's EIθ, plus what the settlement and the loads add."""

    stiffnesses: Mapping[str, float]
    settlement: float
    loads: float

    @property
    def constant(self) -> float:
        return self.settlement + self.loads

    def terms(self, rotations: Mapping[str, float]) -> list[float]:
        return [*(k * rotations[joint] for joint, k in self.stiffnesses.items()), self.constant]


def inner_supports(beam: ContinuousBeam) -> list[str]:
    return list(beam.supports)[1:-1]


def chord_rotation(end: MemberEnd) -> float:
    return end.drop / end.span.length


def load_moments(beam: ContinuousBeam) -> dict[str, float]:
    """The fixed-end moments of the loads alone."""
    level = beam.model_copy(update={"settlement": None})
    return {end.name: sum(end.terms.values()) for end in member_ends(level)}


def equations(beam: ContinuousBeam, clamped: Mapping[str, float]) -> dict[str, Equation]:
    """An equation for each end whose moment statics does not give, from its fixed-end moments."""
    inner, found = inner_supports(beam), {}
    for end in member_ends(beam):
        near, far, span = end.name[0], end.name[1], end.span
        if near in beam.pins:
            continue
        loads = clamped[end.name]
        if far in beam.pins:
            shares, chord_share = {near: 3}, 3
            loads -= sum(moment for name, moment in clamped.items() if name[0] == far) / 2
        else:
            shares, chord_share = {near: 4, far: 2}, 6
        found[end.name] = Equation(
            {j: shares[j] * span.rigidity / span.length for j in inner if j in shares},
            -chord_share * beam.rigidity(span) / span.length * chord_rotation(end),
            loads,
        )
    return found


def joint_equation(ends: Mapping[str, Equation], joint: str) -> Equation:
    """The sum of the two end moments at an inner support, which must be zero."""
    left, right = (equation for name, equation in ends.items() if name[0] == joint)
    stiffnesses = {
        other: left.stiffnesses.get(other, 0.0) + right.stiffnesses.get(other, 0.0)
        for other in sorted({*left.stiffnesses, *right.stiffnesses})
    }
    return Equation(stiffnesses, left.settlement + right.settlement, left.loads + right.loads)


def rotations(beam: ContinuousBeam, clamped: Mapping[str, float]) -> dict[str, float]:
    """EIθ at each inner support."""
    joints, ends = inner_supports(beam), equations(beam, clamped)
    sums = [joint_equation(ends, joint) for joint in joints]
    matrix = [[row.stiffnesses.get(joint, 0.0) for joint in joints] for row in sums]
    solved = np.linalg.solve(matrix, [-row.constant for row in sums])
    return dict(zip(joints, map(float, solved), strict=True))


def end_moments(beam: ContinuousBeam) -> dict[str, float]:
    """The moment at each end that has an equation."""
    clamped = load_moments(beam)
    turns = rotations(beam, clamped)
    return {name: sum(end.terms(turns)) for name, end in equations(beam, clamped).items()}
