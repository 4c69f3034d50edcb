"""The movement at a release, under the unit action that takes the released effect's place."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from grader_structures.mechanics import Effect, MemberEffect, NodeEffect, Structure
from grader_structures.mechanics.model import is_turning
from grader_structures.methods.expressions import Expression, Mistake, Result, total
from grader_structures.methods.influence.ordinates import Ordinates
from grader_structures.methods.influence.releases import Released
from grader_structures.methods.naming import escaped, member_name
from grader_structures.methods.working import Block, Cell, Table, UnsuitedError
from grader_structures.numerals import numeral

NOT_SCALED = Mistake(
    "deflection-not-divided",
    "Deflection given as the ordinate",
    "This is the deflection of the released structure. Divide it by the movement at the release.",
)
_RULES = {
    "moment": r"$L(M_1^2 + M_1 M_2 + M_2^2)/3EI$ for a beam with end moments $M_1$ and $M_2$",
    "axial": "$N^2 L/EA$ for an axial force",
    "shear": "$V^2 L/GA$ for a shear",
    "reaction": "$R^2/k$ for a spring",
}


class _Strain(NamedTuple):
    """What the forces of one kind, in a member or a spring, add to the movement."""

    kind: str
    name: str
    forces: list[Expression]
    work: Expression


def forces(structure: Structure) -> Iterator[Effect]:
    """Those that strain a structure whose members are straight, and loaded only at their ends."""
    for member in structure.members.values():
        ends = (0.0, member.length) if member.bends else ()
        yield from (MemberEffect("moment", member.name, at) for at in ends)
        yield from [MemberEffect("axial", member.name, 0.0)] if member.EA else []
        yield from [MemberEffect("shear", member.name, 0.0)] if member.GA and ends else []
    for node, support in structure.supports.items():
        yield from (NodeEffect("reaction", node, dof) for dof in support.springs)


def write(
    ordinates: Ordinates, release: Released, found: Mapping[Effect, Expression], *, is_by_work: bool
) -> tuple[list[Block], Result]:
    """By the work of the `forces`, or else from the movements beside the release."""
    sheet, structure = ordinates.sheet, release.structure
    blocks: list[Block] = ["The movement $f$ at the release, in the sense of the unit action, is:"]
    terms = [share * found[each] for each, share in release.movements.items() if not is_by_work]
    if is_by_work:
        strained = [each for each in _strains(structure, found) if each.work.value]
        rules = "; ".join(dict.fromkeys(_RULES[each.kind] for each in strained))
        rows: list[list[Cell]] = [
            [escaped(name), ", ".join(numeral(each.value) for each in own), work.value]
            for _, name, own, work in strained
        ]
        terms = [Result(each.work.value, "", "", "", each.work) for each in strained]
        blocks = [
            f"By virtual work, the movement $f$ at the release is a sum. It has {rules}.",
            Table(["Part", "Forces", "Adds"], rows),
        ]
    how = total([*terms, release.own])
    softest = max(m.length / (m.EA or m.EI / m.length**2) for m in structure.members.values())
    if how.value <= 1e-12 * softest:
        raise UnsuitedError("nothing moves at the release unless the members are given EA")
    if release.own.value:
        blocks.append("What was released stretches too, which gives the last term.")
    if all(member.EI == 1 for member in structure.beams) and structure.beams:
        sheet.setting.append("For a movement at a release, take $EI = 1$.")
    units, words = sheet.units, escaped(ordinates.words)
    result = sheet.result(
        f"f_{'_'.join(ordinates.called).replace(', ', '_')}",
        "f",
        how,
        f"rad/({units.moment})"
        if is_turning(ordinates.effect)
        else f"{units.length}/{units.force}",
        label=f"Movement at the release, when the {words} is released and a unit action takes its "
        "place (positive in the sense of that action)",
        mistakes={NOT_SCALED: 1.0},
        marked=True,
        brief=len(terms) > 6,
        scale=how.value,
    )
    return [*blocks, result], result


def _strains(structure: Structure, found: Mapping[Effect, Expression]) -> Iterator[_Strain]:
    for effect in forces(structure):
        force = found[effect]
        if isinstance(effect, NodeEffect):
            spring = structure.supports[effect.node].springs[effect.dof]
            yield _Strain("reaction", f"Spring at {effect.node}", [force], force**2 / spring)
            continue
        member = structure.members[effect.member]
        name, length = member_name(member), member.length
        if effect.quantity != "moment":
            stiffness = member.EA if effect.quantity == "axial" else member.GA
            name += f", {effect.quantity}" if member.bends else ""
            yield _Strain(effect.quantity, name, [force], force**2 * length / (stiffness or 0.0))
        elif effect.at:
            first = found[MemberEffect("moment", member.name, 0.0)]
            work = length * (first**2 + first * force + force**2) / (3 * member.EI)
            yield _Strain("moment", name, [first, force], work)
