"""Moment distribution without sway, all joints balanced together, cycle by cycle.

Moments are positive clockwise on a member's end. An end is named by its joint and then its
member's other joint, so "BA" is the end at B of member AB.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

from grader_structures.methods.notation import table
from grader_structures.numerals import MINUS

Moments = Mapping[str, float]

# On a beam each cycle at least halves what is out of balance, so this many leave only round-off.
_CYCLES_TO_CONVERGE = 50
_ROUND_OFF = 1e-12


@dataclass(frozen=True)
class End:
    """One column of the table. `carry_over` is the share of its balancing moments sent on."""

    name: str
    fixed_end_moment: float
    stiffness: float = 0.0
    carry_over: float = 0.0

    @property
    def joint(self) -> str:
        return self.name[0]

    @property
    def far(self) -> str:
        return self.name[::-1]


@dataclass(frozen=True)
class Line:
    """One line of the table. Cycle 0 is the release of the pinned ends."""

    kind: Literal["balance", "carry-over"]
    cycle: int
    moments: Moments

    @property
    def label(self) -> str:
        if self.cycle == 0:
            return "Release" if self.kind == "balance" else "Carry-over"
        return f"{self.kind.capitalize()} {self.cycle}"


@dataclass(frozen=True)
class Distribution:
    """`pins` are balanced once, at the start, and `joints` in every cycle. Others stay clamped."""

    ends: tuple[End, ...]
    joints: tuple[str, ...]
    pins: tuple[str, ...] = ()

    def at(self, joint: str) -> list[End]:
        return [end for end in self.ends if end.joint == joint]

    def factor(self, end: End) -> float:
        """The share of its joint's balancing moment that `end` takes."""
        if end.joint not in self.joints + self.pins:
            return 0.0
        return end.stiffness / sum(other.stiffness for other in self.at(end.joint))

    def lines(self, cycles: int) -> Iterator[Line]:
        """The lines under the fixed-end moments, for so many cycles or until all is in balance."""
        unbalanced = {end.name: end.fixed_end_moment for end in self.ends}
        negligible = _ROUND_OFF * max(map(abs, unbalanced.values()))
        for cycle in range(0 if self.pins else 1, cycles + 1):
            balance: dict[str, float] = {}
            for joint in self.joints if cycle else self.pins:
                excess = sum(unbalanced.pop(end.name, 0.0) for end in self.at(joint))
                stiff = (end for end in self.at(joint) if end.stiffness)
                balance |= {end.name: -excess * self.factor(end) for end in stiff}
            senders = (end for end in self.ends if end.name in balance and end.carry_over)
            carried = {end.far: end.carry_over * balance[end.name] for end in senders}
            for name, moment in carried.items():
                unbalanced[name] = unbalanced.get(name, 0.0) + moment
            yield Line("balance", cycle, balance)
            if carried:
                yield Line("carry-over", cycle, carried)
            left = (moment for name, moment in unbalanced.items() if name[0] in self.joints)
            if all(abs(moment) <= negligible for moment in left):
                return

    def closed(self, cycles: int) -> list[Line]:
        """The lines of a table that stops in balance: only clamped ends get the last carry-over."""
        *lines, last = self.lines(cycles)
        if last.kind == "balance":
            return [*lines, last]
        kept = {name: m for name, m in last.moments.items() if name[0] not in self.joints}
        return [*lines, replace(last, moments=kept)] if kept else lines

    def totals(self, cycles: int = _CYCLES_TO_CONVERGE) -> dict[str, float]:
        """Each column's sum: by default, the final moments."""
        totals = {end.name: end.fixed_end_moment for end in self.ends}
        for line in self.closed(cycles):
            for name, moment in line.moments.items():
                totals[name] += moment
        return totals

    def cycles_within(self, error: float) -> int:
        """The fewest cycles after which no column's sum is further than `error` from its limit."""
        final = self.totals()
        return next(
            cycles
            for cycles in count(1)
            if all(abs(m - final[name]) <= error for name, m in self.totals(cycles).items())
        )


def write_table(distribution: Distribution, cycles: int) -> str:
    """The table as it is set out by hand, down to the columns' sums."""
    ends = distribution.ends

    def cells(moments: Moments) -> Sequence[str]:
        return [_signed(moments[end.name]) if end.name in moments else "" for end in ends]

    rows = [
        ["Factor", *(f"{distribution.factor(end):.4f}".rstrip("0").rstrip(".") for end in ends)],
        ["Fixed-end", *cells({end.name: end.fixed_end_moment for end in ends})],
        *([line.label, *cells(line.moments)] for line in distribution.closed(cycles)),
        ["**Sum**", *(f"**{total}**" for total in cells(distribution.totals(cycles)))],
    ]
    return table(["End", *(end.name for end in ends)], rows)


def _signed(moment: float) -> str:
    # The nudge rounds halves away from zero, as by hand.
    text = f"{moment * (1 + 1e-12):+.2f}"
    return text.replace("-", MINUS) if float(text) else "0"
