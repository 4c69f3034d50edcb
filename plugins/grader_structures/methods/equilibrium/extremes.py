"""The greatest value along some members, where it lies, and where a diagram changes sign."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from grader_structures.mechanics import (
    Extreme,
    Find,
    Member,
    MemberEffect,
    PositionOf,
    Quantity,
    Zero,
    polynomials,
)
from grader_structures.methods import labels
from grader_structures.methods.equilibrium import curve_extremes
from grader_structures.methods.equilibrium.sections import WRONG_PEAK
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.stretches import (
    SIDES,
    Polynomial,
    Stretch,
    shifted,
    slope_of,
    stretches,
    value_at,
)
from grader_structures.methods.expressions import (
    ZERO,
    Expression,
    Number,
    Outcome,
    Result,
    call,
    total,
)
from grader_structures.methods.figures import beam_diagrams
from grader_structures.methods.naming import escaped, is_level_beam, member_name
from grader_structures.methods.working import Block, Equation, Peak, Table, UnsuitedError
from grader_structures.methods.worksheet import Worksheet
from grader_structures.numerals import numeral, with_unit

_LETTERS = {"axial": "N", "shear": "V", "moment": "M"}


class Ordinate(NamedTuple):
    """A value, `run` along the stretch with that index."""

    value: float
    stretch: int
    run: float
    is_inside: bool


def ordinates(along: Sequence[Stretch], quantity: Quantity) -> Iterator[Ordinate]:
    """Wherever it can peak: at each end of a stretch, and at each turning point."""
    for index, stretch in enumerate(along):
        values = [each.value for each in stretch.of(quantity)]
        for run in (0.0, *stretch.turning_points(quantity), stretch.length):
            terms = [each * run**n for n, each in enumerate(values)]
            yield Ordinate(total(terms).value, index, run, 0 < run < stretch.length)


def write_extreme(statics: Statics, sought: Find | Peak) -> None:
    sheet, structure = statics.sheet, statics.structure
    quantity, members = _scope(statics, sought)
    if any(member.curve for member in members):
        _write_on_curves(statics, sought, members)
        return
    along = [each for member in members for each in stretches(statics, member)]
    if not all(each.of(quantity) for each in along):
        raise UnsuitedError("equilibrium does not give the axial force")
    statics.show(*(c for each in along for q in _columns(quantity) for c in each.of(q)))
    every = list(ordinates(along, quantity))
    top = max(every, key=lambda each: abs(each.value))
    which: Extreme = "max" if top.value > 0 else "min"
    if isinstance(sought, Find):
        which = sought.extreme or "max"
        sign, least = 1 if which == "max" else -1, 1e-12 * abs(top.value)
        best = max(sign * each.value for each in every)
        top = next(each for each in every if sign * each.value >= best - least)
    blocks: list[Block] = [
        "Cut just inside each end of every stretch, and work from one side of the cut:",
        _table(sheet, along, quantity),
    ]
    if is_drawn := "diagrams" in sheet.kept and quantity == "moment":
        blocks = [
            "It can peak only at the end of a stretch, or where the shear passes through zero."
        ]
    run: Expression = Number(top.run)
    routes = list(_routes(statics, members, quantity, top, which, isinstance(sought, Peak)))
    for each in every:
        if each.is_inside:
            place, value, written = _turning_point(
                statics, along[each.stretch], quantity, each, top
            )
            blocks += written
            if each is top:
                run, routes = place, [*routes, value]
    stretch = along[top.stretch]
    find = Find(MemberEffect(quantity, stretch.member.name, None), extreme=which)
    suffix = "peak" if isinstance(sought, Peak) else which
    symbol = rf"{_LETTERS[quantity]}_{{\text{{{suffix}}}}}"
    result = sheet.result(
        f"{_LETTERS[quantity]}_{suffix}",
        symbol,
        _extreme([stretch], quantity, which),
        sheet.units.moment if quantity == "moment" else sheet.units.force,
        label=f"Peak moment ${symbol}$" if suffix == "peak" else labels.label(structure, find),
        sign=labels.convention(structure, find.effect).sign,
        find=find,
        routes=routes,
        confusions=_lesser_peaks(every) if quantity == "moment" else (),
        marked=bool(top.value),
        brief=True,
    )
    sheet.answer(sought, result)
    size = {"peak": "largest in size", "max": "greatest", "min": "least"}[suffix]
    blocks += [f"The {size} is {_where(sheet, stretch, top.run)}:", result]
    if PositionOf(find) in sheet.asked.finds.values():
        blocks += _position(sheet, PositionOf(find), stretch, run)
    if isinstance(sought, Find):
        sheet.step(f"Find the {escaped(labels.question(structure, find))}", *blocks)
    elif is_level_beam(structure):
        drawn = None if is_drawn else beam_diagrams(sheet, sheet.analysis, "shear", "moment")
        sheet.step("Find the peak moment", *blocks, figure=drawn)
    else:
        side = f"The diagram is drawn {sheet.side_words}."
        sheet.step("Find the peak moment", *blocks, side, figure=sheet.diagram(sheet.analysis))


def write_zero(statics: Statics, zero: Zero) -> None:
    sheet, quantity = statics.sheet, zero.quantity
    member = statics.structure.members[zero.member]
    if member.curve:
        curve_extremes.write_zero(statics, zero)
        return
    along = stretches(statics, member)
    statics.show(*(c for each in along for q in _columns(quantity) for c in each.of(q)))
    changes = list(_changes_of_sign(along, quantity))
    if len(changes) < zero.nth:
        raise UnsuitedError("the diagram does not change sign there")
    stretch, low, high = changes[zero.nth - 1]
    blocks: list[Block] = [
        "Cut just inside each end of every stretch:",
        _table(sheet, along, quantity),
    ]
    run: Expression = Number(low)
    if high > low:
        found, blocks[2:] = _root(statics, stretch, lambda s: s.of(quantity), quantity, low, high)
        run = found
        blocks.append(found)
    else:
        blocks.append(f"The {quantity} changes sign {_where(sheet, stretch, low)}.")
    blocks += _position(sheet, zero, stretch, run)
    sheet.step(f"Find where the {quantity} in {escaped(member_name(member))} is zero", *blocks)


def _write_on_curves(statics: Statics, sought: Find | Peak, members: Sequence[Member]) -> None:
    """For the peak, the diagram shows which member to work."""
    sheet = statics.sheet
    if isinstance(sought, Find):
        curve_extremes.write_extreme(statics, sought)
        return
    diagrams = {each.name: sheet.analysis.diagram(each.name, "moment") for each in members}
    peaks = ((y, name) for name, each in diagrams.items() for _, y in each.key_points())
    moment, name = max(peaks, key=lambda each: abs(each[0]))
    find = Find(MemberEffect("moment", name, None), extreme="max" if moment > 0 else "min")
    if find not in sheet.answers:
        write_extreme(statics, find)
    sheet.answer(sought, sheet.answers[find])
    words = f"It is drawn {sheet.side_words}. No moment is larger in size than this one."
    sheet.step("Draw the bending moment diagram", words, figure=sheet.diagram(sheet.analysis))


def _scope(statics: Statics, sought: Find | Peak) -> tuple[Quantity, list[Member]]:
    if isinstance(sought, Peak):
        return "moment", statics.structure.beams
    assert isinstance(sought.effect, MemberEffect)
    return sought.effect.quantity, [statics.structure.members[sought.effect.member]]


def _columns(quantity: Quantity) -> tuple[Quantity, ...]:
    return ("shear", "moment") if quantity == "moment" else (quantity,)


def _table(sheet: Worksheet, along: Sequence[Stretch], quantity: Quantity) -> Table:
    def ends(stretch: Stretch, column: Quantity) -> str:
        values = (value_at(stretch.of(column), run).value for run in (0.0, stretch.length))
        return " to ".join(dict.fromkeys(map(numeral, values)))

    units, columns = sheet.units, _columns(quantity)
    header = [
        f"${_LETTERS[q]}$ ({units.moment if q == 'moment' else units.force})" for q in columns
    ]
    rows = [[each.name(sheet), *(ends(each, column) for column in columns)] for each in along]
    return Table(["Stretch", *header], rows)


def _extreme(along: Sequence[Stretch], quantity: Quantity, which: Extreme) -> Expression:
    function = "highest" if which == "max" else "lowest"
    options = [call(function, each.length, *each.of(quantity)) for each in along]
    return call(which, *options) if len(options) > 1 else options[0]


def _routes(
    statics: Statics,
    members: Sequence[Member],
    quantity: Quantity,
    top: Ordinate,
    which: Extreme,
    in_size: bool,
) -> Iterator[Expression]:
    """A student's own diagram may be worked from either end, and may peak in another stretch."""
    for side in ("simpler", *SIDES):
        along = [each for member in members for each in stretches(statics, member, side)]
        yield _extreme(along, quantity, which)
        if side != "simpler":
            yield _extreme([along[top.stretch]], quantity, which)
        elif in_size:
            other: Extreme = "min" if which == "max" else "max"
            yield call(
                "largest", _extreme(along, quantity, which), _extreme(along, quantity, other)
            )


def _lesser_peaks(every: Sequence[Ordinate]) -> list[Outcome]:
    """The peak of the other sign, and the largest moment at a point or at zero shear alone."""
    found = [min(each.value for each in every), max(each.value for each in every)]
    for inside in (True, False):
        found.append(max((o.value for o in every if o.is_inside == inside), key=abs, default=0))
    return [(WRONG_PEAK, moment) for moment in found if moment]


def _turning_point(
    statics: Statics, stretch: Stretch, quantity: Quantity, point: Ordinate, top: Ordinate
) -> tuple[Result, Expression, list[Block]]:
    turns = [0.0, *stretch.turning_points(quantity), stretch.length]
    at = turns.index(point.run)
    low = (turns[at - 1] + point.run) / 2 if at > 1 else 0.0
    high = (turns[at + 1] + point.run) / 2 if at < len(turns) - 2 else stretch.length
    sheet, is_moment = statics.sheet, quantity == "moment"
    noun = "shear" if is_moment else "load"
    run, blocks = _root(
        statics, stretch, lambda s: slope_of(s.of(quantity)), noun, low, high, marked=point is top
    )
    value = value_at([Number(each.value) for each in stretch.of(quantity)], run)
    unit = sheet.units.moment if is_moment else sheet.units.force
    there = sheet.result(f"{_LETTERS[quantity]}_turning", _LETTERS[quantity], value, unit)
    blocks += [run, f"Add the area of the {noun} diagram that far:", there]
    return run, value_at(stretch.of(quantity), run), blocks


def _root(
    statics: Statics,
    stretch: Stretch,
    curve: Callable[[Stretch], Polynomial],
    noun: str,
    low: float,
    high: float,
    *,
    marked: bool = False,
) -> tuple[Result, list[Block]]:
    """Where it changes sign between two runs, and the equation for that."""
    sheet, polynomial = statics.sheet, curve(stretch)
    sides = (s for side in SIDES for s in stretches(statics, stretch.member, side))
    how, *routes = (
        low + call("root", high - low, *shifted(curve(each), low))
        for each in (stretch, *sides)
        if each.start == stretch.start
    )
    origin = _where(sheet, stretch, 0.0).removeprefix("at ")
    name = escaped(member_name(stretch.member))
    run = sheet.result(
        "t",
        "t",
        how,
        sheet.units.length,
        label=f"Distance along {name} from {origin} to where the {noun} is zero",
        routes=routes,
        marked=marked,
        brief=True,
    )
    left = value_at([Number(each.value) for each in polynomial], run)
    words = f"Measure $t$ along {name} from {origin}. The {noun} is zero where"
    return run, [words, Equation(left, ZERO, (run,))]


def _changes_of_sign(
    along: Sequence[Stretch], quantity: Quantity
) -> Iterator[tuple[Stretch, float, float]]:
    """Each with two runs between which it lies. They are the same if it is at a stretch's end."""
    size = max(abs(each.value) for each in ordinates(along, quantity))
    sign, last = 0.0, (along[0], 0.0)
    for stretch in along:
        values, near = [each.value for each in stretch.of(quantity)], 1e-7 * stretch.length
        edges = [0.0, *polynomials.crossings(values, near, stretch.length - near), stretch.length]
        for n, edge in enumerate(edges[:-1]):
            middle = (edge + edges[n + 1]) / 2
            if abs(value := polynomials.evaluate(values, middle)) > 1e-9 * size:
                if sign * value < 0:
                    low, high = 0.0 if n == 1 else last[1], middle
                    high = stretch.length if n == len(edges) - 2 else high
                    yield (stretch, low, high) if n else (last[0], last[0].length, last[0].length)
                sign, last = value, (stretch, middle)


def _position(
    sheet: Worksheet, sought: PositionOf | Zero, stretch: Stretch, run: Expression
) -> list[Block]:
    result = sheet.result("x", "x", stretch.start + run, sheet.units.length, find=sought)
    sheet.answer(sought, result)
    return [f"Its distance from {escaped(stretch.member.ends[0])} is:", result]


def _where(sheet: Worksheet, stretch: Stretch, run: float) -> str:
    member, length = stretch.member, sheet.units.length
    if letter := sheet.letter(member.name, stretch.start + run):
        return escaped(f"at {letter}")
    origin = sheet.letter(member.name, stretch.start)
    distance = with_unit(run if origin else stretch.start + run, length)
    return escaped(f"at {distance} from {origin or member.ends[0]}")
