"""How a frame's joints share what is out of balance, and where endless cycles would end."""

from collections.abc import Mapping

from grader_structures.methods.displacement import balancing
from grader_structures.methods.displacement.clamping import Clamping
from grader_structures.methods.displacement.skeleton import End
from grader_structures.methods.expressions import (
    ZERO,
    Expression,
    Mistake,
    Number,
    Result,
    solved,
    total,
)
from grader_structures.methods.naming import escaped, subscripted
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block, Table
from grader_structures.methods.writing import figure

NO_CARRY_OVER = Mistake(
    "no-carry-over",
    "No carry-over",
    "You seem to have balanced without carrying over. A balancing moment sends half of itself, "
    "with the same sign, to a clamped far end.",
)
NOT_MODIFIED = Mistake(
    "stiffness-not-modified",
    "4EI/L used for a pinned or symmetric span",
    "You seem to have used 4EI/L for every span. That holds only where the far end stays clamped.",
)
RIGIDITY_IGNORED = Mistake(
    "rigidity-ignored",
    "Differing EI ignored",
    "You seem to have given every member the same EI. A member's stiffness depends on its own "
    "rigidity as well as its length.",
)
MISTAKES = (NO_CARRY_OVER, NOT_MODIFIED, RIGIDITY_IGNORED)
# Larger rigidities are in the file's units, and not multiples of some EI.
_LARGEST_MULTIPLE = 20
_HALF = Number(0.5, mistakes={NO_CARRY_OVER: 0.0})


class Factors:
    """`ends` are the table's columns. An end that is free to turn has none."""

    def __init__(self, clamping: Clamping) -> None:
        self._clamping, skeleton, sheet = clamping, clamping.skeleton, clamping.sheet
        self.ends = [end for end in skeleton.ends if end not in skeleton.pins]
        rigidities = [span.rigidity for span in skeleton.spans]
        is_relative = len(set(rigidities)) > 1 and max(rigidities) <= _LARGEST_MULTIPLE
        self._unit = 1.0 if is_relative else min(rigidities)
        self.stiffness: dict[End, Result] = {}
        self.factors: dict[End, Result] = {}
        for joint in skeleton.turning:
            for end in skeleton.rigid_ends(joint):
                is_pinned = end.far in skeleton.pins
                times = Number(3.0, mistakes={NOT_MODIFIED: 4.0}) if is_pinned else Number(4.0)
                how = times * self.rigidity(end) / end.span.length
                self.stiffness[end] = sheet.result(f"K_{end.name}", subscripted("K", end.name), how)
            whole = total(map(self.stiffness.__getitem__, skeleton.rigid_ends(joint)))
            for end in skeleton.rigid_ends(joint):
                symbol, how = subscripted(r"\text{DF}", end.name), self.stiffness[end] / whole
                self.factors[end] = sheet.result(
                    f"DF_{end.name}",
                    symbol,
                    how,
                    label=f"Distribution factor ${symbol}$",
                    marked=True,
                )
            sheet.relations.append(
                total(map(self.factors.__getitem__, skeleton.rigid_ends(joint))) - 1
            )

    def rigidity(self, end: End) -> Expression:
        """As a multiple of the EI in which stiffnesses are given."""
        times = end.span.rigidity / self._unit
        return Number(times, mistakes={} if times == 1 else {RIGIDITY_IGNORED: 1.0})

    def blocks(self) -> list[Block]:
        pins, rules = self._clamping.skeleton.pins, dict[str, None]()
        for end in self.factors:
            is_pinned = end.far in pins
            rules[
                "$3EI/L$ where it is free to turn" if is_pinned else "$4EI/L$ where it is clamped"
            ] = None
        unit = "" if self._unit == 1 else f" Here $EI = {figure(self._unit)}$."
        rows = [(escaped(end.name), self.stiffness[end], self.factors[end]) for end in self.factors]
        return [
            f"The stiffness $K$ of an end depends on the far end. It is {listed(rules)}. An end's "
            f"factor is its share of the stiffness at its joint.{unit}",
            Table(["End", "$K/EI$", "Factor"], rows),
        ]

    def converged(
        self, starts: Mapping[End, Expression], outside: Mapping[str, Expression]
    ) -> dict[End, Expression]:
        """Each column's sum after endless cycles."""
        skeleton, factors = self._clamping.skeleton, self.factors
        joints = skeleton.turning

        def carried(to: str, source: str) -> Expression:
            ends = (end for end in skeleton.rigid_ends(to) if end.far.joint == source)
            return total(_HALF * factors[end.far] for end in ends if end.far in factors)

        matrix = [[carried(to, source) + float(to == source) for source in joints] for to in joints]
        excess = [
            total([*(starts[end] for end in skeleton.rigid_ends(joint)), outside.get(joint, ZERO)])
            for joint in joints
        ]
        balanced = dict(zip(joints, solved(matrix, excess) if joints else (), strict=True))
        shares = {end: factor * balanced[end.joint] for end, factor in factors.items()}
        return {
            end: starts[end] + shares.get(end, ZERO) + _HALF * shares.get(end.far, ZERO)
            for end in self.ends
        }

    def table(self, starts: Mapping[End, Expression], outside: Mapping[str, Expression]) -> Table:
        columns = [
            balancing.Column(
                escaped(end.name),
                end.joint,
                self.factors.get(end, ZERO).value,
                starts[end].value,
                escaped(end.far.name) if end.far in self.ends else None,
            )
            for end in self.ends
        ]
        for joint in self._clamping.skeleton.turning:
            if moment := outside.get(joint, ZERO).value:
                columns.append(balancing.Column(escaped(f"On {joint}"), joint, 0.0, moment))
        joints = self._clamping.skeleton.joints
        return balancing.table(sorted(columns, key=lambda each: joints.index(each.joint)))
