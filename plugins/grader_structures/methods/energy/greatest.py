"""Where along a member its deflection or its slope is greatest."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader_structures.mechanics import (
    Effect,
    Find,
    Member,
    MemberEffect,
    PositionOf,
    free_strain,
    polynomials,
)
from grader_structures.methods import labels
from grader_structures.methods.energy.cases import Case
from grader_structures.methods.equilibrium.stretches import (
    Polynomial,
    Stretch,
    shifted,
    stretches,
    value_at,
)
from grader_structures.methods.expressions import ZERO, Expression, Number, Result, call, total
from grader_structures.methods.naming import escaped
from grader_structures.methods.working import Block, Equation, Table
from grader_structures.methods.worksheet import Worksheet
from grader_structures.numerals import numeral, with_unit


class _Place(NamedTuple):
    """`change` is that in the quantity since the first end. `rate` is zero at `run`, if given."""

    change: float
    stretch: Stretch
    run: float
    rate: Polynomial = ()


def distance(sheet: Worksheet, member: Member, at: float) -> str:
    return f"{with_unit(at, sheet.units.length)} from {member.ends[0]}"


def locate(
    sheet: Worksheet, real: Case | None, find: Find, movement: Callable[[Effect], Result]
) -> tuple[float, Result | None]:
    """The section, and its distance as a result unless that has to be found by trial."""
    effect, structure = find.effect, sheet.structure
    assert isinstance(effect, MemberEffect)
    member, sign = structure.members[effect.member], 1 if find.extreme == "max" else -1
    title = f"Find the place of the {escaped(labels.question(structure, find))}"
    title = title.replace(" anywhere in ", " in ")
    if member.curve:
        at = sheet.analysis.result(find).section or 0.0
        words = f"On a curve it is found by trial. The solver puts it {distance(sheet, member, at)}"
        sheet.step(title, escaped(f"{words} horizontally."))
        return at, None
    first: Expression = ZERO
    if effect.quantity == "deflection":
        first = movement(MemberEffect("slope", member.name, 0.0))
    places = list(_places(sheet, real, member, first, effect.quantity == "deflection"))
    best, near = max(sign * p.change for p in places), 1e-11 * max(abs(p.change) for p in places)
    top = next(each for each in places if sign * each.change >= best - near)
    start = escaped(member.ends[0])
    blocks: list[Block] = [
        f"The slope changes by the area of the $M/EI$ diagram, and the deflection by the area of "
        f"the slope's. The {effect.quantity} can peak only where it stops changing, or at the end "
        f"of a stretch. Compare these places, by how much it has changed since {start}:",
        Table(
            [f"From {start} ({sheet.units.length})", "Change"],
            list({numeral(p.stretch.start + p.run): p.change for p in places}.items()),
        ),
    ]
    how: Expression = Number(top.stretch.start + top.run)
    if top.rate:
        run, equation = _root(sheet, top)
        origin = sheet.letter(member.name, top.stretch.start)
        origin = origin or f"a point {distance(sheet, member, top.stretch.start)}"
        rate = "slope" if effect.quantity == "deflection" else "curvature"
        blocks += [escaped(f"Measure from {origin}. The {rate} is zero where"), equation, run]
        how = top.stretch.start + run
    position = sheet.result(
        "x_m",
        "x_m",
        how,
        sheet.units.length,
        label=labels.label(structure, PositionOf(find)),
        find=PositionOf(find) if top.rate or PositionOf(find) in structure.finds.values() else None,
        marked=bool(top.rate),
    )
    sheet.step(title, *blocks, f"Its distance from {start} is:", position)
    is_at_the_end = top.run == top.stretch.length
    return top.stretch.end if is_at_the_end else position.value, position


def restated(sheet: Worksheet, find: Find, there: Result) -> Result:
    letter = r"\theta" if there.unit == "rad" else r"\Delta"
    symbol = rf"{letter}_{{\text{{{find.extreme}}}}}"
    label = labels.label(sheet.structure, find)
    result = sheet.result(
        f"{there.name}_{find.extreme}",
        symbol,
        there,
        there.unit,
        label=label,
        sign=there.sign,
        find=find,
        routes=there.routes,
        brief=True,
    )
    last = sheet.steps[-1]
    words = f"So the {escaped(labels.question(sheet.structure, find))} is:"
    sheet.steps[-1] = replace(last, blocks=(*last.blocks, words, result))
    return result


def _places(
    sheet: Worksheet, real: Case | None, member: Member, slope: Expression, is_deflection: bool
) -> Iterator[_Place]:
    along = [Stretch(member, 0.0, member.length, (), (), ())]
    if real and member.bends:
        along = stretches(real.statics, member)
        real.statics.show(*(each for stretch in along for each in stretch.moment))
    free, change = free_strain(member, sheet.structure.loads).curvature, 0.0
    for stretch in along:
        rate = _sum([each / member.EI for each in stretch.moment], [Number(free)])
        turned = [slope, *(each / float(n) for n, each in enumerate(rate, 1))]
        if is_deflection:
            rate = _sum(turned, [-each / member.GA for each in stretch.shear] if member.GA else [])
        values, near = [each.value for each in rate], 1e-7 * stretch.length
        curve = polynomials.integral(values, change)
        yield _Place(change, stretch, 0.0)
        for run in polynomials.crossings(values, near, stretch.length - near):
            yield _Place(polynomials.evaluate(curve, run), stretch, run, rate)
        change = total(c * stretch.length**n for n, c in enumerate(curve)).value
        slope = value_at(turned, stretch.length)
        yield _Place(change, stretch, stretch.length)


def _root(sheet: Worksheet, place: _Place) -> tuple[Result, Equation]:
    """It is looked for between its neighbours, so that a student's own root is followed."""
    values, length = [each.value for each in place.rate], place.stretch.length
    roots = polynomials.crossings(values, 0.0, length)
    low = max(((r + place.run) / 2 for r in roots if r < place.run - 1e-7 * length), default=0.0)
    high = min(
        ((r + place.run) / 2 for r in roots if r > place.run + 1e-7 * length), default=length
    )
    how = low + call("root", high - low, *shifted(place.rate, low))
    run = sheet.result("t", "t", how, sheet.units.length, brief=True)
    return run, Equation(value_at([Number(each) for each in values], run), ZERO, (run,))


def _sum(first: Sequence[Expression], second: Sequence[Expression]) -> list[Expression]:
    count = max(len(first), len(second))
    return [total([*first[n : n + 1], *second[n : n + 1]]) for n in range(count)]
