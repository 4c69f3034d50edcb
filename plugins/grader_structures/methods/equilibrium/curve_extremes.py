"""The greatest value along a curved member, where it lies, and where a diagram changes sign.

The moment in a parabola under vertical loads per horizontal length is a polynomial, and its
equation is solved. Any other place is found by trial, from the forces at the member's first end.
"""

from collections.abc import Sequence
from itertools import pairwise

from grader_structures.mechanics import (
    Find,
    FreeStrain,
    Member,
    MemberEffect,
    Piecewise,
    PositionOf,
    Quantity,
    Side,
    Zero,
    polynomials,
)
from grader_structures.mechanics.curved_spans import CurvedSpan
from grader_structures.methods import labels
from grader_structures.methods.equilibrium.sections import WRONG_PEAK
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.stretches import shifted, slope_of, value_at
from grader_structures.methods.expressions import ZERO, Expression, Number, Result, call
from grader_structures.methods.naming import escaped, member_name
from grader_structures.methods.working import Block, Equation, Table, UnsuitedError
from grader_structures.methods.writing import figure
from grader_structures.numerals import numeral

_LETTERS: dict[Quantity, str] = {"axial": "N", "shear": "V", "moment": "M"}


def write_extreme(statics: Statics, find: Find) -> Result:
    sheet, structure, effect = statics.sheet, statics.structure, find.effect
    assert isinstance(effect, MemberEffect)
    member, quantity, which = structure.members[effect.member], effect.quantity, find.extreme
    diagram = _diagram(statics, member, quantity)
    at, value = diagram.extreme(which or "max")
    near = 1e-9 * _size(statics, member, quantity)
    if len(tied := [x for x, y in diagram.key_points() if abs(y - value) <= near]) > 1:
        chosen = sheet.analysis.result(find).section or 0.0  # Of equals, take the key's.
        at = min(tied, key=lambda x: abs(x - chosen))
    blocks = _outline(statics, member, quantity, diagram)
    place: Expression = Number(at)
    routes, word = [], "greatest" if which == "max" else "least"
    if not _is_corner(diagram, at):
        start, end, moment = _polynomial(statics, member, diagram, at, quantity)
        if moment:
            place, written = _solved(statics, member, start, end, moment, at, is_peak=True)
            routes = [call("highest" if which == "max" else "lowest", end - start, *moment)]
        else:
            why = "The moment peaks where the shear is zero. " if quantity == "moment" else ""
            written = [f"{why}No simple formula gives the place, so find it by trial."]
        blocks += written
    asked = PositionOf(find) if PositionOf(find) in sheet.asked.finds.values() else None
    position = sheet.result("x", "x", place, sheet.units.length, find=asked)
    sheet.answer(PositionOf(find), position)
    blocks += [f"The {word} is this far from {escaped(member.ends[0])}, horizontally:", position]
    title = escaped(labels.question(structure, find))
    sheet.step(f"Find the place of the {title}", *blocks)
    sides: tuple[Side, Side] = ("after", "before")
    side = min(sides, key=lambda each: abs(diagram.at(at, each) - value))
    marked, statics.marked = statics.marked, False  # A label would give the place away.
    there = statics.result(MemberEffect(quantity, member.name, at, side))
    statics.marked = marked
    others = [y for _, y in diagram.key_points()] if quantity == "moment" else [0.0]
    result = sheet.result(
        f"{_LETTERS[quantity]}_{which}",
        rf"{_LETTERS[quantity]}_{{\text{{{which}}}}}",
        there,
        there.unit,
        label=labels.label(structure, find),
        sign=there.sign,
        find=find,
        routes=routes,
        confusions=[(WRONG_PEAK, y) for y in (min(others), max(others)) if abs(y) > near],
        marked=bool(there.value),
        brief=True,
    )
    sheet.step(f"State the {title}", result)
    sheet.answer(find, result)
    return result


def write_zero(statics: Statics, zero: Zero) -> None:
    sheet, quantity = statics.sheet, zero.quantity
    member = statics.structure.members[zero.member]
    diagram = _diagram(statics, member, quantity)
    if len(changes := diagram.sign_changes()) < zero.nth:
        raise UnsuitedError("the diagram does not change sign there")
    at, blocks = changes[zero.nth - 1], _outline(statics, member, quantity, diagram)
    place: Expression = Number(at)
    if not _is_corner(diagram, at):
        start, end, moment = _polynomial(statics, member, diagram, at, quantity)
        written: list[Block] = ["No simple formula gives the place, so find it by trial."]
        if moment:
            place, written = _solved(statics, member, start, end, moment, at, is_peak=False)
        blocks += written
    result = sheet.result("x", "x", place, sheet.units.length, find=zero)
    sheet.answer(zero, result)
    blocks += [f"It changes sign this far from {escaped(member.ends[0])}, horizontally:", result]
    sheet.step(f"Find where the {quantity} in {escaped(member_name(member))} is zero", *blocks)


def _at_the_start(statics: Statics, member: Member, at: float) -> list[Expression]:
    """The forces to the right and upward on the part before a section, and the moment there."""
    found = []
    for quantity in _LETTERS:
        section = statics.bodies.unknown(MemberEffect(quantity, member.name, at))
        assert isinstance(section, MemberEffect)
        rows = [] if section in statics.shown else statics.sides(section)
        is_direct = rows and not (statics.by_members and section in statics.planner.unknowns)
        found.append(statics.from_side(rows[0], section) if is_direct else statics.value(section))
    (axial, shear, moment), tangent = found, member.tangent(at)
    x, y = (-(tangent / a).real * axial + (1j * tangent / a).real * shear for a in (1, 1j))
    return [x, y, moment]


def _size(statics: Statics, member: Member, quantity: Quantity) -> float:
    force = _diagram(statics, member, "axial").largest_magnitude()
    return force * member.length if quantity == "moment" else force


def _diagram(statics: Statics, member: Member, quantity: Quantity) -> Piecewise:
    loading, start = statics.bodies.loading, _at_the_start(statics, member, 0.0)
    statics.show(*start)
    points = [each for each in loading.points.get(member.name, ()) if 0 < each.at < member.length]
    span = CurvedSpan(member, [*points, *loading.spread.get(member.name, ())], FreeStrain())
    x, y, moment = (each.value for each in start)
    return span.diagram(quantity, (complex(x, y) + span.first, moment), (0j, 0j))


def _is_corner(diagram: Piecewise, at: float) -> bool:
    return any(abs(at - each) <= 1e-9 * diagram.breaks[-1] for each in diagram.corners)


def _outline(
    statics: Statics, member: Member, quantity: Quantity, diagram: Piecewise
) -> list[Block]:
    units, rows = statics.sheet.units, []
    for start, end in pairwise(diagram.corners):
        places = (start, (start + end) / 2, end)
        values = (diagram.at(x, "before" if x == end else "after") for x in places)
        scale = diagram.largest_magnitude()
        rows.append(
            [f"{numeral(start)} to {numeral(end)}", *(numeral(y, scale=scale) for y in values)]
        )
    unit = units.moment if quantity == "moment" else units.force
    return [
        f"Cut {escaped(member_name(member))} in each stretch between its loads, and work from one "
        f"side of the cut. This gives ${_LETTERS[quantity]}$, in {unit}:",
        Table([f"From {escaped(member.ends[0])} ({units.length})", "Start", "Middle", "End"], rows),
    ]


def _polynomial(
    statics: Statics, member: Member, diagram: Piecewise, at: float, quantity: Quantity
) -> tuple[float, float, list[Expression]]:
    """The stretch round a place, and the moment in the distance from its start, if it is exact."""
    start, end = next(each for each in pairwise(diagram.corners) if each[0] < at < each[1])
    spread = statics.bodies.loading.spread.get(member.name, ())
    loads, curve = [each for each in spread if each.start < at < each.end], member.curve
    is_plain = all(each.projected and not (any(each.wx) or each.bulge[0]) for each in loads)
    if not (curve and curve.shape == "parabola" and is_plain and quantity == "moment"):
        return start, end, []
    x, y, moment = _at_the_start(statics, member, start)
    statics.show(x, y, moment)
    tangent, length = member.tangent(start), end - start
    a, b, c = (sum(w.intensity(start + n * length / 2).imag for w in loads) for n in range(3))
    load = [a, (4 * b - 3 * a - c) / length, 2 * (a - 2 * b + c) / length**2]
    own = [curve.heading * each for each in polynomials.integral(polynomials.integral(load))[2:]]
    higher = [
        Number(each if abs(each) * length**n > 1e-11 * (abs(a) + abs(b) + abs(c)) else 0)
        for n, each in enumerate(own)
    ]
    linear = curve.heading * y - tangent.imag / abs(tangent.real) * x
    return start, end, [moment, linear, higher[0] - curve.bend * x, *higher[1:]]


def _solved(
    statics: Statics,
    member: Member,
    start: float,
    end: float,
    moment: Sequence[Expression],
    at: float,
    *,
    is_peak: bool,
) -> tuple[Expression, list[Block]]:
    """The position `at`, as a root of the moment or of its slope."""
    assert member.curve
    sheet, units, curve = statics.sheet, statics.sheet.units, member.curve
    polynomial = slope_of(moment) if is_peak else moment
    roots = polynomials.crossings([each.value for each in polynomial], 0.0, end - start)
    earlier = [each for each in roots if each < at - start - 1e-6 * (end - start)]
    low = (earlier[-1] + at - start) / 2 if earlier else 0.0
    origin = escaped(
        sheet.letter(member.name, start) or f"{numeral(start)} {units.length} from {member.ends[0]}"
    )
    name, what = escaped(member_name(member)), "the shear" if is_peak else "the moment"
    run = sheet.result(
        "t",
        "t",
        low + call("root", end - start - low, *shifted(polynomial, low)),
        units.length,
        label=f"Horizontal distance along {name} from {origin} to where {what} is zero",
        marked=is_peak and not any(isinstance(f, PositionOf) for f in sheet.asked.finds.values()),
        brief=True,
    )
    x, y, first = (Number(each.value) for each in _at_the_start(statics, member, start))
    tangent, values = member.tangent(start), [Number(each.value) for each in moment]
    rise = value_at([ZERO, Number(tangent.imag / abs(tangent.real)), Number(curve.bend)], run)
    loads = [ZERO, ZERO, Number((moment[2] + curve.bend * x).value), *values[3:]]
    height, whole = (Result(1.0, "", each, "", Number(1.0)) for each in (r"\Delta y", "M"))
    terms = first + curve.heading * y * run + value_at(loads, run) - x * height
    right, up = (figure(each.value, units.force) for each in (x, y))
    blocks: list[Block] = [
        f"Measure $t$ horizontally along {name} from {origin}. The forces before that place add up "
        f"to ${{{right}}}$ to the right and ${{{up}}}$ upward. "
        "With the rise of the curve, and any load along the way:",
        Equation(height, rise, (height, run)),
        Equation(whole, terms, (whole, height, run)),
        "It peaks where $dM/dt$ is zero, and so the shear too:" if is_peak else "It is zero where",
        Equation(value_at([Number(each.value) for each in polynomial], run), ZERO, (run,)),
        run,
    ]
    return start + run, blocks
