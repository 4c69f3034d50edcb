"""Clapeyron's three-moment equation. Moments over the supports are positive sagging.

A fixed end is an inner support with a span of no length beyond it. Each equation is multiplied
through by EI, so that a span enters by its length over its multiple of EI.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from grader_structures.problems.indeterminate import continuous_beams
from grader_structures.problems.indeterminate.continuous_beams import (
    ContinuousBeam,
    MemberEnd,
    member_ends,
)


@dataclass(frozen=True)
class Equation:
    """The multiples of the support moments on the left add up to the terms on the right."""

    multiples: Mapping[str, float]
    loads: tuple[float, ...]
    settlement: float

    @property
    def right(self) -> float:
        return sum(self.loads) + self.settlement


def unknown_supports(beam: ContinuousBeam) -> list[str]:
    return [joint for joint in beam.supports if joint not in beam.pins]


def spans_at(beam: ContinuousBeam, joint: str) -> list[MemberEnd]:
    ends = (end for end in member_ends(beam) if end.name[0] == joint)
    return [end for end in ends if not beam.is_overhang(end.name)]


def overhangs(beam: ContinuousBeam) -> dict[str, MemberEnd]:
    return {end.name[0]: end for end in member_ends(beam) if beam.is_overhang(end.name)}


def known_moments(beam: ContinuousBeam) -> dict[str, float]:
    """The moments over the outer supports that are free to turn."""
    hogging = {j: end.sense * sum(end.terms.values()) for j, end in overhangs(beam).items()}
    return {joint: -hogging[joint] if joint in hogging else 0.0 for joint in beam.pins}


def load_term(end: MemberEnd) -> float:
    """6Ax/L of the span's free moment diagram, with x from the far end to the centroid."""
    span = end.span
    far = span.length - end.near
    return (
        span.udl * span.length**3 / 4 + span.point * far * (span.length**2 - far**2) / span.length
    )


def sag(end: MemberEnd) -> float:
    """How much further this end sinks than the far one."""
    return end.sense * end.drop


def equation(beam: ContinuousBeam, joint: str) -> Equation:
    ends = spans_at(beam, joint)
    multiples = {end.name[1]: end.span.length / end.span.rigidity for end in ends}
    multiples[joint] = 2 * sum(multiples.values())
    ei = beam.settlement.ei if beam.settlement else 0.0
    return Equation(
        dict(sorted(multiples.items())),
        tuple(-load_term(end) / end.span.rigidity for end in ends),
        6 * ei * sum(sag(end) / end.span.length for end in ends),
    )


def support_moments(
    beam: ContinuousBeam, taken: Mapping[str, float] | None = None
) -> dict[str, float]:
    """The moment over every support. Those `taken` stand, and their equations are dropped."""
    known = known_moments(beam) | dict(taken or {})
    joints = [joint for joint in beam.supports if joint not in known]
    rows = [equation(beam, joint) for joint in joints]
    solved = np.linalg.solve(
        [[row.multiples.get(joint, 0.0) for joint in joints] for row in rows],
        [row.right - sum(row.multiples.get(j, 0.0) * m for j, m in known.items()) for row in rows],
    )
    moments = known | dict(zip(joints, map(float, solved), strict=True))
    return {joint: moments[joint] for joint in beam.supports}


def reactions(beam: ContinuousBeam, moments: Mapping[str, float]) -> dict[str, float]:
    """The upward reactions that go with these moments over the supports."""
    clockwise = {end.name: -end.sense * moments[end.name[0]] for end in member_ends(beam)}
    return continuous_beams.reactions(beam, clockwise)


def reaction_terms(beam: ContinuousBeam, joint: str, moments: Mapping[str, float]) -> list[float]:
    """A reaction as that of simple spans, then what each span's end moments add."""
    simple = reactions(beam, dict.fromkeys(moments, 0.0))[joint]
    ends = spans_at(beam, joint)
    return [simple, *((moments[end.name[1]] - moments[joint]) / end.span.length for end in ends)]
