"""The table of moment distribution, as it is set out by hand. All joints are balanced together."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from typing import Literal, NamedTuple

from grader_structures.methods.expressions import ZERO, Expression, Mistake, Number, solved, total
from grader_structures.methods.naming import escaped
from grader_structures.methods.working import Table
from grader_structures.numerals import MINUS

NO_CARRY_OVER = Mistake(
    "no-carry-over",
    "No carry-over",
    "You seem to have balanced without carrying over. A balancing moment sends half of itself, "
    "with the same sign, to a clamped far end.",
)
CARRIED_TO_PIN = Mistake(
    "carry-over-to-pin",
    "Carry-over to a pin",
    "You seem to have carried moment back to a released end. The modified stiffness already lets "
    "that end turn, so nothing is carried to it.",
)
MISTAKES = (NO_CARRY_OVER, CARRIED_TO_PIN)

_HALF = Number(0.5, mistakes={NO_CARRY_OVER: 0.0})
# Whoever carries half to a pin balances it there, and carries half of that back.
_BACK = Number(0.0, mistakes={CARRIED_TO_PIN: -0.25})
# The table stops when what is out of balance is this share of the largest fixed-end moment.
_NEAR_ENOUGH = 0.0005

Moments = Mapping[str, Expression]


class Column(NamedTuple):
    """`far` names the column at the member's other end, if the table has one."""

    name: str
    joint: str
    factor: Expression
    start: Expression
    far: str | None = None


class Line(NamedTuple):
    """Cycle 0 is the release of the pins."""

    kind: Literal["balance", "carry-over"]
    cycle: int
    moments: Moments

    @property
    def label(self) -> str:
        if not self.cycle:
            return "Release" if self.kind == "balance" else "Carry-over"
        return f"{self.kind.capitalize()} {self.cycle}"


class Distribution:
    """`pins` are balanced once, at the start, and `joints` in every cycle. Others stay clamped."""

    def __init__(self, columns: Sequence[Column], pins: Sequence[str] = ()) -> None:
        self.columns, self.pins = {each.name: each for each in columns}, pins
        self.starts = {each.name: each.start for each in columns}
        turning = {each.joint: None for each in columns if each.factor.value}
        self.joints = [joint for joint in turning if joint not in pins]

    def at(self, joint: str) -> list[Column]:
        return [each for each in self.columns.values() if each.joint == joint]

    def lines(
        self, cycles: float = math.inf, record: Callable[[Line], Line] = lambda line: line
    ) -> Iterator[Line]:
        """Those under the fixed-end moments. The table goes on from what `record` makes of each."""
        waiting = dict(self.starts)
        for cycle in count(0 if self.pins else 1):
            left = (waiting.get(c.name, ZERO).value for j in self.joints for c in self.at(j))
            if cycle > cycles or (cycle and not any(left)):
                return
            balance: dict[str, Expression] = {}
            for joint in self.joints if cycle else self.pins:
                excess = total(waiting.pop(each.name, ZERO) for each in self.at(joint))
                balance |= {c.name: -excess * c.factor for c in self.at(joint) if c.factor.value}
            yield (line := record(Line("balance", cycle, balance)))
            ends = ((self.columns[name].far, moment) for name, moment in line.moments.items())
            if carried := {far: _HALF * m for far, m in ends if far and not self.is_pin(far)}:
                yield (line := record(Line("carry-over", cycle, carried)))
                waiting |= {n: waiting.get(n, ZERO) + m for n, m in line.moments.items()}

    def is_pin(self, name: str) -> bool:
        return self.columns[name].joint in self.pins

    def sums(self, lines: Sequence[Line]) -> dict[str, Expression]:
        rows = [self.starts, *(line.moments for line in lines)]
        return {name: total(row.get(name, ZERO) for row in rows) for name in self.columns}

    def shares(self, waiting: Moments) -> dict[str, Expression]:
        """All the balancing moments that each column gets, in endless cycles from these moments."""
        joints = self.joints
        matrix = {to: {source: [float(to == source) + ZERO] for source in joints} for to in joints}
        sharing = [each for joint in joints for each in self.at(joint) if each.factor.value]
        for each in sharing:
            if each.far and self.is_pin(each.far):
                matrix[each.joint][each.joint].append(_BACK * each.factor)
            elif each.far and (to := self.columns[each.far].joint) in joints:
                matrix[to][each.joint].append(_HALF * each.factor)
        excess = [total(waiting.get(each.name, ZERO) for each in self.at(j)) for j in joints]
        rows = [[*map(total, row.values())] for row in matrix.values()]
        balanced = dict(zip(joints, solved(rows, excess) if joints else (), strict=True))
        return {each.name: each.factor * balanced[each.joint] for each in sharing}

    def converged(self, lines: Sequence[Line] = ()) -> dict[str, Expression]:
        """Each column's sum after endless cycles, which go on from these lines if any are given."""
        lines = lines or list(self.lines(0))
        sums = self.sums(lines)
        if lines and lines[-1].cycle:
            shares = self.shares(lines[-1].moments if lines[-1].kind == "carry-over" else {})
        else:
            shares = self.shares(sums)
        for name, share in shares.items():
            sums[name] += share
            if (far := self.columns[name].far) and self.is_pin(far):
                sums[name] += _BACK * share
            elif far:
                sums[far] += _HALF * share
        return sums

    def table(self) -> Table:
        """It stops in balance: only clamped ends get the last carry-over."""
        size = max(abs(each.value) for each in self.starts.values()) or 1.0
        lines, decimals = [], max(2, 2 - math.floor(math.log10(size)))
        turning = {each.name for joint in self.joints for each in self.at(joint)}
        for line in self.lines():
            upsets = (abs(m.value) for name, m in line.moments.items() if name in turning)
            if line.cycle and line.kind != "balance" and sum(upsets) <= _NEAR_ENOUGH * size:
                if kept := {name: m for name, m in line.moments.items() if name not in turning}:
                    lines.append(line._replace(moments=kept))
                break
            lines.append(line)

        def cells(row: Moments) -> list[str]:
            return [_signed(row[n].value, decimals) if n in row else "" for n in self.columns]

        factors = (each.factor.value for each in self.columns.values())
        rows = [
            ["Factor", *(f"{each:.4f}".rstrip("0").rstrip(".") for each in factors)],
            ["Fixed-end", *cells(self.starts)],
            *([line.label, *cells(line.moments)] for line in lines),
            ["**Sum**", *(f"**{each}**" for each in cells(self.sums(lines)))],
        ]
        return Table(["End", *map(escaped, self.columns)], rows)


def _signed(moment: float, decimals: int) -> str:
    # The nudge rounds halves away from zero, as by hand.
    text = f"{moment * (1 + 1e-12):+.{decimals}f}"
    return text.replace("-", MINUS) if float(text) else "0"
