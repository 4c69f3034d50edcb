"""Where to draw, and where to measure, a member that may be curved."""

import cmath
import math

from grader_structures.mechanics import Curve, Member, Structure

_STEPS = 48
_LEVEL = 1e-9


def places(member: Member, start: float, end: float, steps: int = _STEPS) -> list[float]:
    """Positions from `start` to `end` to draw through. On a circle they are at equal angles."""
    shares = [step / steps for step in range(1, steps)]
    curve = member.curve
    if curve is None or curve.shape == "parabola":
        return [start, *(start + share * (end - start) for share in shares), end]
    centre, radius = curve.centre, abs(curve.centre)
    first, last = (
        math.acos(max(-1.0, min(1.0, (curve.heading * at - centre.real) / radius)))
        for at in (start, end)
    )
    points = (centre + cmath.rect(radius, first + share * (last - first)) for share in shares)
    return [start, *(min(max(curve.heading * p.real, start), end) for p in points), end]


def point_on(structure: Structure, member: Member, at: float) -> complex:
    """A section's place in a plane structure."""
    return complex(*structure.nodes[member.ends[0]]) + member.offset(at)


def level_end(member: Member) -> str | None:
    """The end at which a curved member is level, if it has one. That fixes its shape."""
    ends = zip(member.ends, (0.0, member.length), strict=True)
    return next((end for end, at in ends if abs(member.tangent(at).imag) < _LEVEL), None)


def defining_place(member: Member) -> float | None:
    """The position of the point that must be dimensioned, beside its ends, to fix its shape."""
    if member.curve is None or level_end(member):
        return None
    return abs(member.curve.through.real)


def round_radius(curve: Curve) -> float | None:
    """A circle's radius, if that can be written exactly."""
    if curve.shape != "circle":
        return None
    rounded = float(f"{abs(curve.centre):.5g}")
    return rounded if math.isclose(rounded, abs(curve.centre), rel_tol=1e-9) else None
