"""A student who works moment distribution as textbooks do, from the beam's data alone."""

from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from itertools import product
from typing import NamedTuple


class Habit(NamedTuple):
    """The decimals kept in a factor, the rounding of halves, and whether the second member of a
    joint simply takes what the first has left."""

    decimals: int
    halves: str
    remainder: bool

    def round(self, value, decimals=1):
        step = Decimal(10) ** -decimals
        return float(Decimal(f"{value:.9f}").quantize(step, self.halves)) + 0.0


HABITS = [Habit(*each) for each in product((2, 3), (ROUND_HALF_UP, ROUND_HALF_EVEN), (False, True))]


def _ends(beam, slip):
    """The stiffness, carry-over factor and fixed-end moment of each supported end."""
    held, ends = beam.supports, {}
    for index, (name, span) in enumerate(beam.members.items()):
        length, sink = span.length, beam.sinking(name[1]) - beam.sinking(name[0])
        for end, sign, a in ((name, -1, span.at), (name[::-1], 1, length - span.at)):
            if end[0] not in held or (beam.symmetric and 2 * index + (sign > 0) >= len(beam.spans)):
                continue
            if end[1] not in held:
                ends[end] = 0, 0, sign * (span.udl * length**2 / 2 + span.point * a)
                continue
            near = length - a if slip == "a-and-b-swapped" else a
            moment = span.udl * length**2 / 12 + span.point * near * (1 - near / length) ** 2
            settled = -6 * beam.rigidity(span) * sink / length**2
            settled *= {"settlement-left-out": 0, "settlement-sign": -1}.get(slip, 1)
            k = 3 if end[1] in beam.pins else 4
            if beam.symmetric and 2 * index + 1 == len(beam.spans):
                k = 2
            carry = 0.5 if k == 4 and slip != "no-carry-over" else 0
            k = 4 if slip == "stiffness-not-modified" else k
            rigidity = 1 if slip == "rigidity-ignored" else span.rigidity
            ends[end] = k * rigidity / length, carry, sign * moment + settled
    return ends


def distribute(beam, habit, slip=None):
    """The lines of the table, in order, and each column's total. Every entry is rounded."""
    ends = _ends(beam, slip)
    at = {joint: [end for end in ends if end[0] == joint] for joint in beam.supports}
    pins = [joint for joint in beam.pins if at[joint]]
    joints = [joint for joint in at if len(at[joint]) == 2 and joint not in pins]
    factors = {}
    for joint in joints + pins:
        first, last = at[joint][0], at[joint][-1]
        for end in at[joint]:
            share = ends[end][0] / sum(ends[each][0] for each in at[joint])
            factors[end] = habit.round(share, habit.decimals)
        if habit.remainder and first != last:
            factors[last] = habit.round(1 - factors[first], habit.decimals)
    lines = [{end: habit.round(moment) for end, (_, _, moment) in ends.items()}]
    waiting = dict(lines[0])
    for turn in ([pins] if pins else []) + [joints] * 8:
        balance = {}
        for joint in turn:
            excess = sum(waiting.pop(end, 0) for end in at[joint])
            balance |= {end: habit.round(-excess * factors[end]) for end in at[joint]}
            if habit.remainder and at[joint][1:]:
                balance[at[joint][1]] = habit.round(-excess - balance[at[joint][0]])
        carried = {end[::-1]: habit.round(ends[end][1] * m) for end, m in balance.items()}
        for end, moment in carried.items():
            waiting[end] = waiting.get(end, 0) + moment
        lines += [balance, carried]
        # Books stop on a balance, once it is down to the last decimal.
        if turn is joints and all(abs(moment) < 0.15 for moment in balance.values()):
            lines.append({end: -m for end, m in carried.items() if end[0] in joints})
            break
    totals = {end: habit.round(sum(line.get(end, 0) for line in lines)) for end in ends}
    return [factors, *lines], totals


def answers(beam, parts, habit, slip=None):
    """What the student types for each part."""
    lines, totals = distribute(beam, habit, slip)
    named = {"DF": lines[0], "FEM": lines[1], "M": totals}
    typed = {}
    for part in parts:
        if part.name == "table":
            worked = iter(lines)
            cells = []
            for row in part.rows:
                line = next(worked, {})
                asked = (end for end, cell in zip(part.columns, row.cells, strict=True) if cell)
                cells += [str(line.get(end, 0)) for end in asked]
            typed[part.name] = "; ".join(cells)
        else:
            symbol, end = part.name.split("_")
            typed[part.name] = str(named[symbol][end])
    return typed
