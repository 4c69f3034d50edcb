"""Deriving the lengths, angles and moment centres that a truss's equations use."""

import math
from collections.abc import Iterator
from itertools import combinations

from grader_structures.mechanics import Member, MemberEffect, Structure
from grader_structures.methods.equilibrium.bodies import Balance, Exposed
from grader_structures.methods.equilibrium.truss import rows, terms
from grader_structures.methods.expressions import Number, opposite
from grader_structures.methods.naming import escaped, member_name, position
from grader_structures.methods.notation import display, listed, paragraphs
from grader_structures.methods.working import Block, Cell, Table
from grader_structures.methods.writing import figure, numbers
from grader_structures.numerals import numeral, with_unit


def bar_of(structure: Structure, exposed: Exposed) -> Member:
    assert isinstance(exposed.unknown, MemberEffect)
    return structure.members[exposed.unknown.member]


def named(structure: Structure, bars: list[Exposed]) -> str:
    return escaped(listed(member_name(bar_of(structure, each)) for each in bars))


def lengths(structure: Structure, row: Balance) -> Iterator[str]:
    """For each sloping bar in the equation, the length of all the bars that are like it."""

    def shape(bar: Member) -> list[float]:
        return [float(f"{abs(side):.9g}") for side in terms.projections(structure, bar)]

    unit = structure.units.length
    for bar in (bar_of(structure, e) for e in rows.cut_bars(row.body) if e.unknown in row.factors):
        if terms.is_sloping(bar):
            sides, (run, rise) = shape(bar), map(abs, terms.projections(structure, bar))
            like = [member_name(m) for m in structure.members.values() if shape(m) == sides]
            who = f"{listed(like)} each have" if len(like) > 1 else f"{like[0]} has"
            root = rf"\sqrt{{{figure(run)}^2 + {figure(rise)}^2}}"
            yield paragraphs(
                f"{escaped(who)} a run of {with_unit(run, unit)} and a rise of "
                f"{with_unit(rise, unit)}. Each of these over the length gives a component:",
                display("L", root, figure(math.hypot(run, rise), unit)),
            )


def projections(structure: Structure) -> list[Block]:
    cells: list[list[Cell]] = []
    for bar in structure.members.values():
        way = -1 if member_name(bar) == bar.ends[1] + bar.ends[0] else 1
        sides = (way * side + 0.0 for side in terms.projections(structure, bar))
        cells.append([escaped(member_name(bar)), *sides, bar.length])
    return [
        f"Measure each bar from its first joint to its second, in {structure.units.length}. Its "
        r"length is $L = \sqrt{x^2 + y^2 + z^2}$.",
        Table(["Bar", "$x$", "$y$", "$z$", "$L$"], cells),
        "A projection over the length is the share of the bar's force that acts along that axis. "
        "At the bar's second joint, its sign is turned.",
    ]


def angles(structure: Structure, row: Balance) -> str:
    """Those between which an oblique equation resolves."""
    each = [
        rf"{named(structure, [bar])} is at $\text{{atan}}({{{figure(rise / run)}}}) = "
        rf"{{{figure(round(math.degrees(math.atan(rise / run)), 2))}}}^\circ$"
        for bar in rows.cut_bars(row.body)
        for run, rise in [terms.projections(structure, bar_of(structure, bar))]
        if run and rise
    ]
    angle = numeral(math.degrees(math.atan2(row.axis.imag, row.axis.real)))
    return f"Measured from the horizontal, {listed(each)}. Resolve along a line at {angle}°."


def centre(structure: Structure, row: Balance, letter: str) -> str:
    """Where the lines of two cut bars meet, from a joint on one of them."""
    unit = structure.units.length
    pairs = combinations((e for e in rows.cut_bars(row.body) if e.unknown not in row.factors), 2)
    pair = next((list(p) for p in pairs if not rows.is_parallel(p[0].way, p[1].way)), None)
    if pair is None:
        return f"{letter} is at ({numeral(row.pivot.real)}, {numeral(row.pivot.imag)})."
    steep, flat = (bar_of(structure, e) for e in sorted(pair, key=lambda e: abs(e.way.real)))
    node = min(flat.ends, key=lambda end: abs(position(structure, end) - row.pivot))
    offset, name = row.pivot - position(structure, node), escaped(node)
    where = [
        f"{with_unit(abs(side), unit)} {words[side < 0]}"
        for side, words in (
            (offset.real, ("right of", "left of")),
            (offset.imag, ("above", "below")),
        )
        if abs(side) > 1e-9 * flat.length
    ]
    meet = f"The lines of {named(structure, pair)} meet at {letter}."
    place = f"{letter} is {listed(where)} {name}."
    (run, rise), (other_run, other_rise) = (terms.projections(structure, b) for b in (flat, steep))
    slope = Number(rise) / run
    if not other_run:
        return f"{meet} {escaped(member_name(flat))} has a slope of ${numbers(slope)}$, so {place}"
    closing = Number(other_rise) / other_run - slope
    gap = abs(offset.real * closing.value)
    closing = closing if closing.value > 0 else opposite(closing)
    under = f"({numbers(closing)})" if other_rise and rise else numbers(closing)
    return paragraphs(
        f"{meet} At {name} one line is {with_unit(gap, unit)} above the other. Divide that by the "
        "difference in their slopes:",
        display(f"{figure(gap)} \\div {under}", figure(abs(offset.real), unit)),
        f"So {place}",
    )
