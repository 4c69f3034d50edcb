"""The steps that go with equations of equilibrium: each free body, its loads and its sums."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from grader_structures.mechanics import Effect, MemberEffect, NodeEffect, Structure
from grader_structures.methods import labels
from grader_structures.methods.equilibrium import symbols
from grader_structures.methods.equilibrium.bodies import Balance, Body
from grader_structures.methods.equilibrium.body_figures import draw_body
from grader_structures.methods.equilibrium.loading import Loading, Resultant, Spread
from grader_structures.methods.equilibrium.planning import Move
from grader_structures.methods.expressions import ZERO, Number, Result, total
from grader_structures.methods.naming import escaped, member_name, place
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block, Equation
from grader_structures.methods.worksheet import Worksheet
from grader_structures.methods.writing import figure
from grader_structures.numerals import numeral, with_unit

if TYPE_CHECKING:
    from grader_structures.methods.equilibrium.statics import Statics

_SUMS = {"axial": "axial force", "shear": "shear", "moment": "bending moment"}
_SHARES = {"uniform": "", "triangular": r"\frac{1}{2} \times ", "parabolic": r"\frac{2}{3} \times "}
_OPPOSITES = {"x": "to the left", "y": "downward", "rz": "clockwise"}


def write(statics: "Statics", moves: Sequence[Move[Balance]]) -> None:
    """A step for each body in turn. One that is the same as the last step's goes on from it."""
    order = {id(move): n for n, move in enumerate(statics.planner.moves.values())}
    rows = [(m, row) for m in sorted(moves, key=lambda m: order[id(m)]) for row in m.rows]
    for body, own in groupby(rows, key=lambda each: each[1].body):
        title, words = introduced(statics, body)
        is_new, blocks = body not in statics.shown, list[Block]()
        if is_new:
            loading = statics.bodies.loading
            blocks += [words, resultants(statics.sheet, loading, loading.spreads(body.pieces))]
        statics.shown.add(body)
        for move, row in own:
            blocks += _equation(statics, move, row)
        drawn = draw_body(statics, body) if is_new else None
        statics.sheet.step(title, *blocks, figure=drawn, figure_first=True)


def restate(statics: "Statics", effect: Effect, result: Result) -> None:
    """A step for a force that follows at once from others, or that must be zero."""
    words, _ = symbols.label(statics.sheet, statics.structure, effect, "")
    sense = labels.convention(statics.structure, effect).positive
    why = f"With the positive sense {sense}:"
    if not result.how.results:
        why = "Nothing there can carry it:" if not result.value else "It is the couple at the pin:"
    if getattr(effect, "member", None) in statics.bodies.slack:
        why = "It is slack:"
    statics.sheet.step(words, why, result)


def _equation(statics: "Statics", move: Move[Balance], row: Balance) -> Iterator[Block]:
    found = {unknown: statics.found[unknown] for unknown in move.shares}
    results = [each for each in found.values() if isinstance(each, Result)]
    first = next(iter(found))
    if isinstance(first, MemberEffect) and not results[0].brief:
        if statics.curved.suits(first):
            yield from statics.curved.explain(first, results[0])
        yield _summed(statics, row, first)
    else:
        is_open = [each for each in row.factors if each not in found and each not in statics.shown]
        stand_ins = {each: _stand_in(statics, each) for each in is_open}
        unknowns = {**stand_ins, **{each: found[each] for each in found if each in row.factors}}
        sought = (row.factors[each] * value for each, value in unknowns.items())
        yield f"{instruction(statics.sheet, row)}:"
        left = total([*sought, statics.sum_of(row, unknowns)])
        yield Equation(left, ZERO, tuple(r for each in unknowns.values() for r in each.results))
    if row is move.rows[-1]:
        statics.shown.update(found)
        if len(move.rows) > 1:
            yield f"Together, these {len(move.rows)} equations give:"
        yield from results
        for unknown, result in zip(found, results, strict=True):
            if isinstance(unknown, NodeEffect) and result.value < 0 and unknown.dof in _OPPOSITES:
                yield f"The minus sign says that ${result.symbol}$ acts {_OPPOSITES[unknown.dof]}."


def _stand_in(statics: "Statics", unknown: Effect) -> Result:
    """For an unknown that cancels when the equations are added."""
    symbol = symbols.called(statics.sheet, statics.structure, unknown).symbol
    return Result(1.0, "", symbol, "", Number(1.0))


def instruction(sheet: Worksheet, row: Balance) -> str:
    if not row.axis:
        return (
            f"Take anticlockwise moments about {escaped(sheet.letter_at(row.pivot) or 'the cut')}"
        )
    if row.axis in (1, 1j):
        return f"Add the forces {'to the right' if row.axis == 1 else 'upward'}"
    angle = numeral(math.degrees(math.atan2(row.axis.imag, row.axis.real)))
    return f"Add the forces along a line at {angle}° to the horizontal"


def _summed(statics: "Statics", row: Balance, section: MemberEffect) -> str:
    noun, sign = _SUMS[section.quantity], -row.factors[section]
    sense = labels.convention(statics.structure, section).positive
    if not row.axis:
        about = escaped(statics.sheet.letter_at(row.pivot) or "the cut")
        terms = f"the {'anti' if sign > 0 else ''}clockwise moments about {about}"
    else:
        ways = {1: "to the right", -1: "to the left", 1j: "upward", -1j: "downward"}
        against = f"against ${symbols.called(statics.sheet, statics.structure, section).symbol}$"
        way = next((w for axis, w in ways.items() if abs(sign * row.axis - axis) < 1e-9), against)
        terms = f"the forces {way}"
        if statics.curved.suits(section):
            way = "along" if section.quantity == "axial" else "square to"
            terms = f"the components, {way} the curve at the cut, of the forces"
    return f"The {noun}, positive {sense}, is the sum of {terms} on this part:"


def introduced(statics: "Statics", body: Body) -> tuple[str, str]:
    """A step's title, and the sentence that introduces its body."""
    structure, is_first = statics.structure, not any(isinstance(b, Body) for b in statics.shown)
    drawn = " Each force is drawn in its positive sense." if is_first else ""
    if body is statics.bodies.whole:
        return "Find the reactions", f"Replace the supports by their reactions.{drawn}"
    if not body.pieces and len(body.nodes) == 1:
        (node,) = map(escaped, body.nodes)
        return f"Joint {node}", f"Cut joint {node} free.{drawn}"
    inner = [each.unknown for each in body.exposed if isinstance(each.unknown, MemberEffect)]
    nodes = sorted(body.nodes, key=lambda node: (node not in structure.supports, node))
    if not inner:
        return "Find the reactions", f"Take the part that has {escaped(nodes[0])} alone.{drawn}"
    beams = [each for each in inner if structure.members[each.member].bends]
    places = (place(structure, each.member, each.at or 0.0) for each in beams)
    cuts = listed(
        dict.fromkeys(
            [
                *(f"at {statics.sheet.letter_at(each) or 'the section'}" for each in places),
                *(
                    f"through {member_name(structure.members[u.member])}"
                    for u in inner
                    if u not in beams
                ),
            ]
        )
    )
    is_whole = [p for p in body.pieces if p.high - p.low == p.member.length]
    if body.pieces and len(is_whole) == len(body.pieces) <= 3:
        kept = listed(member_name(piece.member) for piece in body.pieces)
        title = f"Member{'s' if len(body.pieces) > 1 else ''} {kept}"
    else:
        ends = [p.member.ends[p.low > 0] for p in body.pieces if p not in is_whole]
        title, kept = f"Cut {cuts}", f"the part that has {[*nodes, *ends][0]}"
    words = f"Cut {cuts}, and keep {kept}.{''.join(_beyond_joints(structure, body, beams))}"
    return escaped(title), f"{escaped(words)}{drawn}"


def _beyond_joints(structure: Structure, body: Body, cuts: Sequence[MemberEffect]) -> Iterator[str]:
    """Why a force on a body is named after a member that is not part of it."""
    held = {piece.member.name for piece in body.pieces}
    others = {each.member: bool(each.at) for each in cuts if each.member not in held}
    for name, end in others.items():
        member = structure.members[name]
        yield (
            f" Joint {member.ends[end]} is kept too, so the cut there is in {member_name(member)}."
        )


def resultants(sheet: Worksheet, loading: Loading, spreads: Iterable[Spread]) -> str:
    """How much each of these parts of the loading amounts to, and where that acts."""
    units, wholes, sentences = sheet.units, loading.wholes, []
    for spread in spreads:
        start, end = (sheet.letter_at(at) for at in (spread.start, spread.end))
        reach = escaped(f" from {start} to {end}") if start and end else ""
        sentences += [each for whole in wholes for each in _heights(sheet, spread, whole)]
        if len(shapes := list(spread.resultants())) > 1:
            split = listed(f"a {each.shape} load" for each in shapes)
            sentences.append(f"Split the load{reach} into {split}.")
        for each in shapes:
            if spread.is_integrated:
                sentences.append(_integrated(sheet, spread, each, reach))
                continue
            product = (
                rf"{_SHARES[each.shape]}{figure(abs(each.height))} \times {figure(spread.length)}"
            )
            where = "its middle"
            if each.shape == "triangular":
                heavy = escaped(sheet.letter_at(each.heavy_end) or "")
                where = f"a third of the way from its heavy end {heavy}".rstrip()
            origin = spread.start if start or not end else spread.end
            distance = with_unit(abs(each.place - origin), units.length)
            if spread.arc:
                run = with_unit(abs((each.place - origin).real), units.length)
                distance = f"{run} horizontally"
            sentences.append(
                f"The {each.shape} load{reach if len(shapes) == 1 else ''} amounts to ${product} = "
                f"{figure(abs(each.size), units.force)}$. It acts at {where}, {distance} from "
                f"{escaped(start or end or 'its start')}."
            )
    return " ".join(sentences)


def _integrated(sheet: Worksheet, spread: Spread, load: Resultant, reach: str) -> str:
    """A load on a curve that is not vertical and per horizontal length."""
    assert spread.arc
    units, size, is_arc = sheet.units, load.size / load.height, spread.arc.measure == "arc"
    element, share = "ds" if is_arc else "|dy|", ""
    covered = f"covers {'an arc' if is_arc else 'a height'} of"
    if load.shape != "uniform":
        element, share = rf"k\,{element}", "has $k$ times its greatest intensity, where"
    origin = escaped(sheet.letter_at(spread.start) or "its left end")
    offset = load.place - spread.start
    letter, arm = ("y", offset.imag) if spread.way == 1 else ("x", offset.real)
    return (
        rf"The {load.shape} load{reach} {share or covered} $\int {element} = "
        rf"{figure(size, units.length)}$. So it amounts to ${figure(abs(load.height))} \times "
        rf"{figure(size)} = {figure(abs(load.size), units.force)}$. It acts $\int {letter}\,"
        rf"{element} / {figure(size)} = {{{figure(arm, units.length)}}}$ "
        f"{'above' if letter == 'y' else 'to the right of'} {origin}."
    )


def _heights(sheet: Worksheet, part: Spread, whole: Spread) -> Iterator[str]:
    """The intensity of a varying load where it is cut."""
    for at, height in ((part.start, part.first), (part.end, part.last)):
        if (
            whole.way == part.way
            and whole.covers(at)
            and (whole.first != whole.last or whole.bulge)
        ):
            ends = ((whole.first, whole.start), (whole.last, whole.end))
            (light, origin), (heavy, _) = sorted(ends, key=lambda each: abs(each[0]))
            sign, offsets = (
                math.copysign(1, heavy or whole.bulge),
                (at - origin, whole.end - whole.start),
            )
            run, extent = (figure(abs(each.real if whole.arc else each)) for each in offsets)
            share = rf"\frac{{{run}}}{{{extent}}}"
            terms = [figure(sign * light)] if light else []
            terms += [rf"{figure(sign * (heavy - light))} \times {share}"] if heavy != light else []
            if whole.bulge:
                terms.append(rf"4 \times {figure(sign * whole.bulge)} \times {share}(1 - {share})")
            working = " + ".join(terms).replace("+ -", "- ")
            yield (
                f"At {escaped(sheet.letter_at(at) or 'the cut')} the load's intensity is "
                f"${working} = {figure(sign * height, sheet.units.intensity)}$."
            )
