"""The table of moment distribution, as it is set out by hand. All joints are balanced together."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grader_structures.methods.working import Table
from grader_structures.numerals import MINUS

# The table stops when what is out of balance is this share of the largest fixed-end moment.
_NEAR_ENOUGH = 0.001


class Column(NamedTuple):
    """Half of each balancing moment is carried to the column named `far`, if there is one."""

    name: str
    joint: str
    factor: float
    start: float
    far: str | None = None


def table(columns: Sequence[Column]) -> Table:
    lines = [("Fixed-end", {each.name: each.start for each in columns}), *_cycles(columns)]
    sums = {each.name: sum(line.get(each.name, 0.0) for _, line in lines) for each in columns}
    size = max(abs(each.start) for each in columns) or 1.0
    decimals = max(2, 2 - math.floor(math.log10(size)))

    def cells(moments: Mapping[str, float]) -> list[str]:
        return [_signed(moments[c.name], decimals) if c.name in moments else "" for c in columns]

    rows = [
        ["Factor", *(f"{each.factor:.4f}".rstrip("0").rstrip(".") for each in columns)],
        *([label, *cells(line)] for label, line in lines),
        ["**Sum**", *(f"**{each}**" for each in cells(sums))],
    ]
    return Table(["End", *(each.name for each in columns)], rows)


def _cycles(columns: Sequence[Column]) -> Iterator[tuple[str, dict[str, float]]]:
    """It stops in balance: only clamped ends get the last carry-over."""
    turning = {each.joint for each in columns if each.factor}
    joints, arrived = (
        {each.name: each.joint for each in columns},
        {c.name: c.start for c in columns},
    )
    least, cycle = _NEAR_ENOUGH * max(map(abs, arrived.values())), 0
    while any(joints[name] in turning for name in arrived):
        cycle += 1
        excess = {j: sum(m for name, m in arrived.items() if joints[name] == j) for j in turning}
        balance = {each.name: -each.factor * excess[each.joint] for each in columns if each.factor}
        arrived = {c.far: balance[c.name] / 2 for c in columns if c.far and c.factor}
        if all(abs(m) <= least for name, m in arrived.items() if joints[name] in turning):
            arrived = {name: m for name, m in arrived.items() if joints[name] not in turning}
        yield f"Balance {cycle}", balance
        if arrived:
            yield f"Carry-over {cycle}", arrived


def _signed(moment: float, decimals: int) -> str:
    # The nudge rounds halves away from zero, as by hand.
    text = f"{moment * (1 + 1e-12):+.{decimals}f}"
    return text.replace("-", MINUS) if float(text) else "0"
