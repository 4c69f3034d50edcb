"""The bars of a truss that go slack. They are left out, and the working confirms the choice."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from grader_structures.drawing import Figure
from grader_structures.mechanics import Analysis, Effect, MemberEffect, Structure, StructureError
from grader_structures.methods.naming import escaped, member_name
from grader_structures.methods.notation import listed
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet

if TYPE_CHECKING:
    from grader_structures.methods.equilibrium.statics import Statics


def bars(sheet: Worksheet, structure: Structure, known: Collection[Effect]) -> frozenset[str]:
    """But for any whose force is known."""
    if not (structure.is_truss and any(bar.only for bar in structure.members.values())):
        return frozenset()
    try:
        slack = (sheet.analysis if structure is sheet.structure else Analysis(structure)).slack
    except StructureError as error:
        raise UnsuitedError("slack bars leave a mechanism") from error
    return frozenset(slack) - {each.member for each in known if isinstance(each, MemberEffect)}


def write(statics: "Statics") -> list[Effect]:
    """Writes which bars are taken as slack, and returns the forces that will confirm it."""
    structure, slack = statics.structure, statics.bodies.slack
    every = structure.members.values()
    taut = [bar for bar in every if bar.only and bar.name not in slack]
    forces = {bar: MemberEffect("axial", bar.name, 0.0) for bar in taut}
    forces = {bar: force for bar, force in forces.items() if statics.can_find(force)}
    idle = listed(member_name(bar) for bar in every if bar.name in slack)
    senses = listed(f"{member_name(b)} in {b.only}" for b in forces) if forces else ""
    statics.shown.add(slack)
    statics.sheet.step(
        "Leave out the slack bars",
        escaped(f"Try the truss without {idle}. A slack bar carries nothing, and is drawn dashed."),
        escaped(f"The choice is right if the working finds {senses}, as it does.")
        if senses
        else "",
        figure=Figure(structure, dimensions=False).slack(slack),
    )
    for force in forces.values():
        statics.value(force)
    return list(forces.values())
