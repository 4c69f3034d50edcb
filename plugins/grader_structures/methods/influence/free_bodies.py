"""The figures of the working with a unit load: each free body, and the released mechanism."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from grader_structures.drawing import Figure, Symbol
from grader_structures.drawing.details import Detail
from grader_structures.mechanics import MemberEffect
from grader_structures.methods.equilibrium.bodies import Balance, Body
from grader_structures.methods.equilibrium.body_figures import draw_body
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.truss.figures import of_a_body
from grader_structures.methods.equilibrium.truss.rows import cut_bars
from grader_structures.methods.influence import figures
from grader_structures.methods.influence.line import Line
from grader_structures.methods.influence.ordinates import Spot
from grader_structures.methods.influence.plan import HAIR, Load, Plan, load_at
from grader_structures.methods.naming import place, position
from grader_structures.methods.worksheet import Worksheet


def centre_letter(sheet: Worksheet) -> str:
    """For a moment centre that is off the joints."""
    letters = ("O" + "'" * n for n in range(len(sheet.structure.nodes) + 1))
    return next(each for each in letters if each not in sheet.structure.nodes)


def draw(
    sheet: Worksheet, plan: Plan, body: Body, rows: Sequence[Balance]
) -> Figure | Detail | None:
    structure, deck = replace(sheet.structure, loads=()), sheet.structure.deck
    assert deck
    if not structure.is_truss:
        figure = draw_body(Statics(sheet, structure), body)
        if body is plan.statics.bodies.whole:
            a, b = max(pairwise(deck.positions), key=lambda panel: round(panel[1] - panel[0], 9))
            is_on_a_beam = deck.beams[deck.positions.index(a)]
            at = load_at(structure, Spot(a + 0.85 * (b - a) if is_on_a_beam else b)).place
            figure.force((at.real, at.imag), (0, -1), "1")
        return figure
    drawn = of_a_body(Statics(sheet, structure), body, ())
    places = [position(structure, node) for node in body.nodes]
    for row in rows:
        if isinstance(drawn, Figure) and not row.axis and row.pivot not in places:
            pivot = row.pivot.real, row.pivot.imag
            drawn.mark(pivot, Symbol(sheet.letter_at(row.pivot) or centre_letter(sheet)))
            for bar in (each for each in cut_bars(body) if each.unknown not in row.factors):
                drawn.line([(bar.place.real, bar.place.imag), pivot])
    return drawn


def mechanism(sheet: Worksheet, plan: Plan, line: Line) -> Figure:
    """By the principle, a place moves by the effect of a unit force against that direction."""
    structure, effect, runs = sheet.structure, plan.effect, []

    def move(load: Load) -> figures.Move:
        right, up = (plan.values(load._replace(way=way))[effect] for way in (-1, -1j))
        return load.place, complex(right, up)

    for name, member in structure.members.items():
        length, count = member.length, 12 if member.curve else 1
        if not member.bends:
            runs.append([move(Load(position(structure, end), end)) for end in member.ends])
            continue
        cut = effect.at if isinstance(effect, MemberEffect) and effect.member == name else None
        for start, end in pairwise(sorted({0.0, cut or 0.0, length})):
            low, high = start + HAIR * length, end - HAIR * length
            places = (low + (high - low) * n / count for n in range(count + 1))
            runs.append([move(Load(place(structure, name, at), name, at)) for at in places])
    return figures.displaced(sheet, line, runs)
