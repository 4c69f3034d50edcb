"""The forces at a section of a curved member, from its height and its slope there."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from grader_structures.mechanics import MemberEffect
from grader_structures.methods.equilibrium.bodies import Balance, Body
from grader_structures.methods.equilibrium.loading import Action
from grader_structures.methods.equilibrium.profiles import Profile, profile
from grader_structures.methods.expressions import (
    Expression,
    Mistake,
    Number,
    Outcome,
    Result,
    terms_of,
    total,
)
from grader_structures.methods.working import Block

if TYPE_CHECKING:
    from grader_structures.methods.equilibrium.statics import Statics

HY_LEFT_OUT = Mistake(
    "hy-left-out",
    "Hy left out of the moment",
    "That is the moment of the vertical forces alone, as in a simple beam. The horizontal thrust "
    "also has a moment about the section.",
)
RISE_AS_HEIGHT = Mistake(
    "rise-as-height",
    "The rise used as the section's height",
    "The thrust's lever arm is the height of the section, and that is lower than the crown.",
)
SINE_AND_COSINE = Mistake(
    "sine-and-cosine",
    "Sine and cosine swapped",
    "Check your resolving. On a level rib, the normal thrust would be horizontal and the radial "
    "shear vertical.",
)
COMPONENT_LEFT_OUT = Mistake(
    "component-left-out",
    "One force left unresolved",
    "The horizontal thrust and the vertical shear each have a component along the rib and one "
    "across it.",
)
MISTAKES = (HY_LEFT_OUT, RISE_AS_HEIGHT, SINE_AND_COSINE, COMPONENT_LEFT_OUT)


class CurvedCuts:
    def __init__(self, statics: "Statics") -> None:
        self._statics = statics
        self._sums: dict[tuple[Body, complex], Expression] = {}
        self._words: dict[Result, str] = {}

    def suits(self, section: MemberEffect) -> bool:
        """Not where the height is given, or where the curve is level or upright."""
        member, at = self._statics.structure.members[section.member], section.at or 0.0
        if not member.curve:
            return False
        if section.quantity == "moment":
            return 0 < at < member.length
        return abs((member.tangent(at) ** 2).imag) > 1e-2

    def force(self, row: Balance, section: MemberEffect) -> tuple[Expression, list[Outcome]]:
        """By one of its `sides`, with the values of the usual mistakes."""
        statics, shape = self._statics, self._profile(section)
        if section.quantity == "moment":
            return self._moment(row, section, shape)
        tangent = statics.structure.members[section.member].tangent(section.at or 0.0)
        way = tangent * (1j if section.quantity == "shear" else -1)
        way = -way if statics.is_after(row, section) else way
        x, y = (
            math.copysign(1, (way / axis).real) * self._sum(row.body, section, axis)
            for axis in (1, 1j)
        )
        level, other = (y, x) if section.quantity == "shear" else (x, y)
        cos, sin = shape.cos.value, shape.sin.value
        wrong = [
            (SINE_AND_COSINE, level.value * sin + other.value * cos),
            (COMPONENT_LEFT_OUT, level.value * cos),
        ]
        return level * shape.cos + other * shape.sin, [each for each in wrong if each[1]]

    def explain(self, section: MemberEffect, result: Result) -> Iterator[Block]:
        """What comes before the result. The height and slope get a step of their own."""
        statics, used = self._statics, result.how.results
        self._profile(section).show(statics.sheet, used)
        for each in used:
            if each in self._words and each not in statics.shown:
                statics.shown.add(each)
                yield from (self._words[each], each)

    def _profile(self, section: MemberEffect) -> Profile:
        statics = self._statics
        member = statics.structure.members[section.member]
        return profile(
            statics.sheet, statics.structure, member, section.at or 0.0, marked=statics.marked
        )

    def _forces(self, body: Body, section: MemberEffect) -> list[Action]:
        """All that acts on the body, but at the cut."""
        statics, cut = self._statics, (section.member, section.at)
        found = [
            Action(at, way, statics.value(unknown) * (1 if way else turn))
            for unknown, at, way, turn in body.exposed
            if not (isinstance(unknown, MemberEffect) and (unknown.member, unknown.at) == cut)
            and statics.can_find(unknown)
        ]
        return found + statics.actions(body)

    def _sum(self, body: Body, section: MemberEffect, axis: complex) -> Expression:
        if (body, axis) not in self._sums:
            sheet, letter = self._statics.sheet, "x" if axis == 1 else "y"
            how = total(each.along(axis) for each in self._forces(body, section))
            if len(terms_of(how)) > 1:
                how = sheet.result(f"sum_{letter}", f"F_{letter}", how, sheet.units.force)
                way = "to the right" if axis == 1 else "upward"
                self._words[how] = f"Add the forces {way} on this part:"
            self._sums[body, axis] = how
        return self._sums[body, axis]

    def _moment(
        self, row: Balance, section: MemberEffect, shape: Profile
    ) -> tuple[Expression, list[Outcome]]:
        statics, sign = self._statics, -1 / round(row.factors[section])
        upright, level, thrust = [], [], 0.0
        for each in self._forces(row.body, section):
            if not each.way or abs(each.way.imag) > 1e-9:
                size = each.size * each.way.imag if each.way else each.size
                upright.append(
                    statics.term(row, each._replace(way=each.way and 1j, size=size), sign)
                )
            if abs(each.way.real) > 1e-9:
                moved = {m: at.imag - shape.datum for m, at in each.moved.items()}
                height = each.place.imag - shape.datum
                below = Number(height if abs(height) > 1e-9 * abs(shape.rise) else 0.0, "", moved)
                level.append((force := each.along(sign)) * (shape.height - below))
                thrust += force.value
        how, simple = total([*upright, *level]), total(upright).value
        wrong = [(HY_LEFT_OUT, simple)]
        if shape.rise > shape.height.value:
            wrong.append((RISE_AS_HEIGHT, how.value + thrust * (shape.rise - shape.height.value)))
        return how, [each for each in wrong if thrust and abs(each[1]) > 1e-9 * abs(simple)]
