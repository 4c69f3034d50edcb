"""An influence line as a deflected shape: that of a redundant force, or of any movement.

The usual methods find the movements of the deck's nodes under the unit action. Between two nodes,
a beam bends under its end moments.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from grader_structures.drawing import Figure
from grader_structures.mechanics import (
    Analysis,
    Effect,
    Find,
    Member,
    MemberEffect,
    NodeEffect,
    Structure,
    StructureError,
)
from grader_structures.mechanics.model import is_movement, is_turning
from grader_structures.methods import catalogue
from grader_structures.methods.expressions import ZERO, Expression, Mistake, Number, Result, total
from grader_structures.methods.influence import curves, figures
from grader_structures.methods.influence.line import Line
from grader_structures.methods.influence.ordinates import Ordinates, Spot
from grader_structures.methods.influence.releases import released
from grader_structures.methods.naming import escaped, is_upright, member_name
from grader_structures.methods.working import Asked, Block, Table, UnsuitedError
from grader_structures.methods.worksheet import Worksheet

NOT_SCALED = Mistake(
    "deflection-not-divided",
    "Deflection given as the ordinate",
    "This is the deflection of the released structure. Divide it by the movement at the release.",
)
DRAWN_STRAIGHT = Mistake(
    "line-drawn-straight",
    "A curved line drawn straight",
    "You seem to have joined the ordinates by straight lines. This line is the shape of a beam "
    "that bends, so it curves between them.",
)
MISTAKES = (NOT_SCALED, DRAWN_STRAIGHT)
MOST_NODES = 12


class _Case(Worksheet):
    """A sheet for another structure, on which nothing is marked."""

    def result(self, *args: Any, **fields: Any) -> Result:
        own = {"marked": False, "on": fields.get("on") or self.structure}
        return super().result(*args, **fields | own)


def write(ordinates: Ordinates) -> Line:
    sheet = ordinates.sheet
    structure, words, movements, own = released(ordinates)
    deck = structure.deck
    assert deck
    rises = {n: NodeEffect("displacement", n, "y") for n in deck.nodes if not _stays(structure, n)}
    if len(rises) > MOST_NODES:
        raise UnsuitedError(f"nobody finds the deflections of over {MOST_NODES} nodes by hand")
    beams = [structure.members[name] if name else None for name in deck.beams]
    moments = [_moments(structure, beam) if beam else [] for beam in beams]
    sought = [*movements, *rises.values(), *(each for own in moments for each in own)]
    sought = [each for each in sought if not _is_held(structure, each)]
    principle = (
        "By Müller-Breslau's principle, the line is the deflected shape over the movement there."
    )
    if not movements:
        principle = "By the reciprocal theorem, each ordinate is the deck's downward deflection."
    sheet.step(
        f"{'Release' if movements else 'Load the structure for'} the {escaped(ordinates.words)}",
        f"{words} {principle} The next steps are all for this structure and this load.",
        figure=Figure(structure),
    )
    analysis, found = _worked(sheet, structure, sought)
    blocks: list[Block] = []
    divisor: Expression = Number(-1.0)
    if movements:
        how = total([*(s * found[each] for each, s in movements.items() if each in found), own])
        if (
            how.value <= 1e-9 * max(abs(found[e].value) for e in found if is_movement(e))
            or not how.value
        ):
            raise UnsuitedError("nothing moves at the release unless the members are given EA")
        divisor = _flexibility(ordinates, how)
        blocks += ["The movement at the release, in the sense of the unit action, is:", divisor]
    cells = []
    for node, x in zip(deck.nodes, deck.positions, strict=True):
        how = found[rises[node]] / divisor if node in rises else ZERO
        cells.append((Spot(x), ordinates.put(Spot(x), how)))
    over = "over $f$" if movements else "with its sign turned"
    blocks += [f"Each ordinate is the upward deflection, {over}:", ordinates.table(cells)]
    bends = [
        _bend(beam, [found[each] for each in own], divisor) if beam else []
        for beam, own in zip(beams, moments, strict=True)
    ]
    line = curves.through(ordinates, deck.positions, bends)
    if line.curves:
        blocks.append(
            "Between two nodes, a beam's curvature is $M/EI$. Integrate that twice. Below, $M_1$ "
            "and $M_2$ are the moments at its left and right ends"
            + (", and $M_0$ is that halfway." if any(each[2:] for each in moments) else ".")
        )
    if None in deck.beams:
        blocks.append("Where floor beams carry the load, the line is straight between the nodes.")
    figure = Figure(structure, dimensions=False, loads=False).deflected(analysis)
    sheet.step(
        f"Draw the line for the {escaped(ordinates.words)}",
        *blocks,
        *curves.explain(line),
        figure=figures.with_line(figure, line),
    )
    return line


def _worked(
    sheet: Worksheet, structure: Structure, sought: list[Effect]
) -> tuple[Analysis, Mapping[Effect, Result]]:
    """Finds these by the usual methods, and copies the steps to the sheet."""
    try:
        analysis = Analysis(structure)
    except StructureError:
        raise UnsuitedError("the released structure is a mechanism") from None
    finds = {f"found_{n}": Find(each) for n, each in enumerate(dict.fromkeys(sought))}
    working = catalogue.work_on(_Case(structure, Asked(finds, sheet.asked.conventions), analysis))
    for reason in working.missing.values():
        raise UnsuitedError(f"the structure cannot be worked under the unit action: {reason}")
    for step in working.steps:
        blocks = (b._replace(name="") if isinstance(b, Table) else b for b in step.blocks)
        sheet.steps.append(replace(step, blocks=tuple(blocks)))
    return analysis, {find.effect: working.answers[name] for name, find in finds.items()}


def _flexibility(ordinates: Ordinates, how: Expression) -> Result:
    units, words = ordinates.sheet.units, escaped(ordinates.words)
    turns = is_turning(ordinates.effect)
    return ordinates.sheet.result(
        f"f_{'_'.join(ordinates.called).replace(', ', '_')}",
        "f",
        how,
        f"rad/({units.moment})" if turns else f"{units.length}/{units.force}",
        label=f"Movement at the release, when the {words} is released and a unit action takes its "
        "place (positive in the sense of that action)",
        mistakes={NOT_SCALED: 1.0},
        marked=True,
        scale=how.value,
    )


def _is_held(structure: Structure, effect: Effect) -> bool:
    if not isinstance(effect, NodeEffect) or effect.node not in structure.supports:
        return False
    return effect.dof in structure.supports[effect.node].holds


def _stays(structure: Structure, node: str) -> bool:
    """Whether a support holds it level, perhaps through columns that keep their length."""
    columns = [m.ends for m in structure.members.values() if is_upright(m) and not m.EA]
    reached = [node]
    for near in reached:
        reached += [end for ends in columns if near in ends for end in ends if end not in reached]
    return any(_is_held(structure, NodeEffect("displacement", each, "y")) for each in reached)


def _moments(structure: Structure, beam: Member) -> list[Effect]:
    """At its left and right ends; and halfway, if it is curved."""
    curve = beam.curve
    if curve and (curve.shape != "parabola" or not curve.secant or beam.EA or beam.GA):
        raise UnsuitedError(
            f"the line along the curved member {member_name(beam)} has no simple equation; it "
            "needs floor beams, or a parabola with 'secant' and without EA or GA"
        )
    places = [*(0.0, beam.length)[:: 1 if beam.axis[0] > 0 else -1], beam.length / 2]
    return [MemberEffect("moment", beam.name, at) for at in places[: 3 if curve else 2]]


def _bend(beam: Member, moments: list[Result], divisor: Expression) -> list[Expression]:
    """The terms in t² and above. Only the vertical part of the beam's bending counts."""
    first, last, *middle = (
        replace(each, symbol=f"M_{n}") for each, n in zip(moments, "120", strict=False)
    )
    share = beam.curve.heading if beam.curve else beam.axis[0]
    length = Number(beam.length, "L", {DRAWN_STRAIGHT: 0.0})
    curvatures = [first, last - first]
    for each in middle:
        curvatures[1:] = [4 * each - 3 * first - last, 2 * first + 2 * last - 4 * each]
    return [
        share * each * length**2 / (count * Number(beam.EI, "EI") * divisor)
        for each, count in zip(curvatures, (2, 6, 12), strict=False)
    ]
