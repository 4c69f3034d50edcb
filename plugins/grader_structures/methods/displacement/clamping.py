"""What every displacement method starts from, and how it hands its end moments on."""

from collections.abc import Mapping

from grader_structures.mechanics import Effect, Find, Member, Structure
from grader_structures.methods.displacement import fixed_ends
from grader_structures.methods.displacement.skeleton import End, Skeleton
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.expressions import (
    ZERO,
    Amount,
    Expression,
    Number,
    Result,
    opposite,
    total,
)
from grader_structures.methods.naming import end_moment, subscripted
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet


class Clamping:
    """End moments are in the course's sense, whose word is `sense`. `sign` is 1 for clockwise."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.skeleton = sheet, Skeleton(sheet.structure)
        if not sheet.analysis.indeterminacy:
            raise UnsuitedError("the structure is statically determinate")
        self.sense = sheet.asked.conventions.end_moments
        self.sign = 1.0 if self.sense == "clockwise" else -1.0
        self.arms: dict[Effect, Result] = {}
        sheet.setting.append(
            f"$M_{{BA}}$ is the moment at end B of member AB, positive {self.sense} on the member."
        )

    def effect(self, member: Member, joint: str) -> Effect:
        return end_moment(member, joint, self.sheet.asked.conventions)

    def moment(
        self,
        end: End,
        how: Amount,
        *,
        name: str = "M",
        words: str = "End moment",
        symbol: str = "M",
        on: Structure | None = None,
        marked: bool = True,
        brief: bool = False,
    ) -> Result:
        """A moment at an end. If it is named M, or is `on` a structure, the solver checks it."""
        full = subscripted(symbol, end.name)
        is_held = (name == "M" or on) and not end.is_released
        return self.sheet.result(
            f"{name}_{end.name}",
            full,
            how,
            self.sheet.units.moment,
            label=f"{words} ${full}$",
            sign=self.sense,
            find=Find(self.effect(end.member, end.joint)) if is_held else None,
            on=on,
            marked=marked and bool(getattr(how, "value", how)),
            brief=brief,
        )

    def outside(self) -> dict[str, Expression]:
        """At each joint, what its cantilevers and its couple leave for the spans to balance."""
        skeleton, statics, found = self.skeleton, Statics(self.sheet), {}
        for joint in skeleton.joints:
            effects = [self.effect(arm, joint) for arm in skeleton.arms[joint]]
            self.arms |= {effect: statics.result(effect) for effect in effects}
            couples = (self.sign * load.mz for load in skeleton.loading.on_nodes.get(joint, ()))
            found[joint] = total([*map(self.arms.__getitem__, effects), *map(Number, couples)])
        return found

    def at_pins(self, outside: Mapping[str, Expression]) -> dict[End, Expression]:
        pins = self.skeleton.pins
        return {end: ZERO if end.is_released else opposite(outside[end.joint]) for end in pins}

    def fixed_end_moments(self) -> tuple[dict[End, Expression], str]:
        """Those of every span that is not free to turn at both ends, and their formulas."""
        skeleton, rules = self.skeleton, dict[str, None]()
        found: dict[End, Expression] = {}
        for end in skeleton.ends:
            if end in skeleton.pins and end.far in skeleton.pins:
                continue
            causes = fixed_ends.causes(skeleton, end)
            rules |= dict.fromkeys(each.rule for each in causes)
            how = total(each.moment for each in causes)
            how = how if self.sign > 0 else opposite(how)
            found[end] = ZERO
            if causes:
                words, symbol = "Fixed-end moment", r"\text{FEM}"
                found[end] = self.moment(end, how, name="FEM", words=words, symbol=symbol)
        return found, " ".join(rules)

    def statics(self, moments: Mapping[End, Result]) -> Statics:
        """All other forces follow from the end moments, member by member."""
        known = {self.effect(e.member, e.joint): m for e, m in moments.items() if not e.is_released}
        return Statics(self.sheet, known=known | self.arms)
