"""The forces along a straight member, as a polynomial for each stretch between its loads."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import comb
from typing import Literal, NamedTuple

from grader_structures.mechanics import Member, MemberEffect, Quantity, polynomials
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.expressions import Amount, Expression, Number, total
from grader_structures.methods.naming import escaped, member_name
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet
from grader_structures.numerals import numeral

Polynomial = Sequence[Expression]
# The side of each cut to work from: toward the member's first end, its second, or the simpler.
From = Literal["before", "after", "simpler"]
SIDES: tuple[From, ...] = ("before", "after")


class Stretch(NamedTuple):
    """Each polynomial is in the distance from `start`, with its constant first."""

    member: Member
    start: float
    end: float
    axial: Polynomial
    shear: Polynomial
    moment: Polynomial

    @property
    def length(self) -> float:
        return self.end - self.start

    def of(self, quantity: Quantity) -> Polynomial:
        return {"axial": self.axial, "shear": self.shear, "moment": self.moment}[quantity]

    def turning_points(self, quantity: Quantity) -> list[float]:
        near, values = 1e-7 * self.length, [each.value for each in self.of(quantity)]
        return polynomials.turning_points(values, near, self.length - near)

    def name(self, sheet: Worksheet) -> str:
        """Such as "A to C", or "AB, 0 to 2"."""
        start, end = (sheet.letter(self.member.name, at) for at in (self.start, self.end))
        reach = f"{member_name(self.member)}, {numeral(self.start)} to {numeral(self.end)}"
        return escaped(f"{start} to {end}" if start and end else reach)


def stretches(
    statics: Statics, member: Member, side: From = "simpler", breaks: Sequence[float] = ()
) -> list[Stretch]:
    """From the first end. They are written in the reactions and end forces, which are not shown.

    `breaks` are further places at which to start a new stretch. A bar has one stretch. An axial
    force that equilibrium does not give has no coefficients.
    """
    if member.curve:
        raise UnsuitedError(f"{member_name(member)} is curved")
    loads = [at for name, at in statics.structure.load_positions() if name == member.name]
    near, places = 1e-9 * member.length, [0.0]
    for at in sorted({*loads, *breaks}):
        places += [at] if places[-1] + near < at < member.length - near else []
    return [_stretch(statics, member, *ends, side) for ends in pairwise([*places, member.length])]


def at_a_section(statics: Statics, effect: MemberEffect, side: From = "simpler") -> Expression:
    """A force as a sum over one side of the cut, which needs no step of its own."""
    section = statics.bodies.unknown(effect)
    assert isinstance(section, MemberEffect)
    rows = statics.sides(section) if statics.structure.members[section.member].bends else []
    if side != "simpler":
        rows = [r for r in rows if statics.is_after(r, section) == (side == "after")] or rows
    is_an_end = statics.by_members and section in statics.planner.unknowns
    if not rows or (side == "simpler" and (is_an_end or section in statics.shown)):
        return statics.value(section)
    return statics.from_side(rows[0], section)


def value_at(polynomial: Polynomial, run: Amount) -> Expression:
    return total(each * run**n if n else each for n, each in enumerate(polynomial))


def shifted(polynomial: Polynomial, origin: float) -> list[Expression]:
    """The same curve, in the distance from a new origin."""
    return [
        total(comb(n, k) * origin ** (n - k) * c for n, c in enumerate(polynomial) if n >= k)
        for k in range(len(polynomial))
    ]


def slope_of(polynomial: Polynomial) -> list[Expression]:
    return [float(n) * each for n, each in enumerate(polynomial) if n]


def _stretch(statics: Statics, member: Member, start: float, end: float, side: From) -> Stretch:
    along, across = intensities(statics, member, start, end)

    def first(quantity: Quantity) -> Expression:
        return at_a_section(statics, MemberEffect(quantity, member.name, start), side)

    def rest(intensity: Sequence[float], sign: float, times: int) -> Iterator[Number]:
        for _ in range(times):
            intensity = polynomials.integral(intensity)
        return (Number(sign * each) for each in intensity[times:])

    shear, has_axial = first("shear"), statics.can_find(MemberEffect("axial", member.name, start))
    return Stretch(
        member,
        start,
        end,
        (first("axial"), *rest(along, -1, 1)) if has_axial else (),
        (shear, *rest(across, 1, 1)),
        (first("moment"), shear, *rest(across, 1, 2)),
    )


def intensities(statics: Statics, member: Member, start: float, end: float) -> list[list[float]]:
    """The load along the member and that across it, per length of it, as polynomials."""
    (cos, sin), length, samples = member.axis, end - start, [0j, 0j, 0j]
    for load in statics.bodies.loading.spread.get(member.name, ()):
        if load.start < (start + end) / 2 < load.end:
            for n in range(3):
                w = load.intensity(start + n * length / 2)
                w = complex(w.real * abs(sin), w.imag * abs(cos)) if load.projected else w
                samples[n] += w / complex(cos, sin)
    least, found = 1e-11 * max(map(abs, samples)), []
    for a, b, c in ([w.real for w in samples], [w.imag for w in samples]):
        terms = [t if abs(t) > least else 0.0 for t in (a, 4 * b - 3 * a - c, 2 * (a - 2 * b + c))]
        while terms and not terms[-1]:
            terms.pop()
        found.append([term / length**n for n, term in enumerate(terms)])
    return found
