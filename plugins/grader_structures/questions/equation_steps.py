"""Choosing a full set of equations for a free body, and the step of a solution that shows them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grader_structures.mechanics.model import SAME_PLACE
from grader_structures.methods.equilibrium import explaining
from grader_structures.methods.equilibrium.bodies import Balance, Body
from grader_structures.methods.equilibrium.loading import Loading
from grader_structures.methods.expressions import ZERO, Expression, Number, Result, total
from grader_structures.methods.naming import escaped, subscripted
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block, Equation, Step
from grader_structures.methods.worksheet import Worksheet
from grader_structures.methods.writing import figure
from grader_structures.questions.body_forces import BodyForce, BodyForces
from grader_structures.questions.equation_figures import draw
from grader_structures.questions.free_bodies import FreeBody


class Sum(NamedTuple):
    """The forces along `axis`; or, with no axis, their moments about `pivot`."""

    label: str
    axis: complex = 0j
    pivot: complex = 0j

    def factor(self, force: BodyForce) -> float:
        alone = Body(frozenset(), (), (force.exposed,))
        return sum(Balance(alone, self.axis, self.pivot).factors.values())


def choose(forces: BodyForces, sought: Sequence[BodyForce]) -> list[Sum]:
    """As many as are independent. Moments are taken where they have the fewest that are sought."""

    def crowd(each: Sum) -> int:
        return sum(bool(each.factor(force)) for force in sought) or len(sought) + 1

    turns = [Sum(f"M_{name}", pivot=at) for name, at in forces.points.items()]
    chosen, rows = [], list[list[float]]()
    for each in (Sum("Fx", 1), Sum("Fy", 1j), *sorted(turns, key=crowd)):
        row = [each.factor(force) for force in forces.unknowns]
        size = max(map(abs, row))
        for other in rows:
            share = sum(a * b for a, b in zip(row, other, strict=True)) / sum(b * b for b in other)
            row = [a - share * b for a, b in zip(row, other, strict=True)]
        if max(map(abs, row)) > 1000 * SAME_PLACE * size:
            rows.append(row)
            chosen.append(each)
    return chosen


def step(
    sheet: Worksheet,
    free: FreeBody,
    forces: BodyForces,
    sums: Sequence[Sum],
    values: Mapping[str, Expression],
    known: Sequence[BodyForce],
) -> Step:
    def stated(unknowns: Sequence[BodyForce]) -> str:
        scale = max(abs(each.value) for each in values.values())
        texts = []
        for each in unknowns:
            value = values[each.id].value
            unit = (sheet.units.force if each.way else sheet.units.moment).replace("*", "·")
            shown = figure(value if abs(value) > SAME_PLACE * scale else 0.0, unit)
            texts.append(f"${_symbol(each)} = {{{shown}}}$")
        return listed(texts)

    loading = Loading(sheet.structure)
    blocks: list[Block] = [
        f"Take {escaped(free.words)}. Each unknown is drawn in its positive sense.",
        explaining.resultants(sheet, loading, loading.spreads(free.body.pieces)),
        *(block for each in sums for block in _equation(sheet, free, forces, each)),
    ]
    if not (sought := [each for each in forces.unknowns if each not in known]):
        blocks.append(
            f"These are too few to fix {len(known)} unknowns. The rest of the structure is "
            f"needed too, and the values are {stated(known)}."
        )
    else:
        given = f"With {stated(known)} from above, they" if known else "They"
        blocks.append(f"{given} give {stated(sought)}.")
    drawn = draw(sheet, free, forces, spots=False)
    return Step("Write the equations of equilibrium", tuple(filter(None, blocks)), drawn, True)


def _symbol(force: BodyForce) -> str:
    letter, subscript = force.letters
    letter = letter if len(letter) == 1 else rf"\text{{{letter}}}"
    return subscripted(letter, subscript) if subscript else letter


def _equation(sheet: Worksheet, free: FreeBody, forces: BodyForces, own: Sum) -> Iterator[Block]:
    symbols = {each: Result(1.0, "", _symbol(each), "", Number(1.0)) for each in forces.unknowns}
    terms = [own.factor(each) * symbol for each, symbol in symbols.items()]
    reach = max(member.length for member in sheet.structure.members.values())
    for action in filter(None, (load.action for load in forces.loads)):
        terms.append(action.along(own.axis) if own.axis else action.about(own.pivot, 1, reach))
    yield f"{explaining.instruction(sheet, Balance(free.body, own.axis, own.pivot))}:"
    yield Equation(total(terms), ZERO, tuple(symbols.values()))
