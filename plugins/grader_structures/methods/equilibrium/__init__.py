"""Forces from equilibrium alone, on free bodies. Every other family builds on `Statics`."""

from dataclasses import replace

from grader_structures.methods.equilibrium import curved_cuts, loading, sections
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.truss import terms
from grader_structures.methods.equilibrium.truss.crossings import crossing
from grader_structures.methods.method import Forces, Method
from grader_structures.methods.naming import member_name
from grader_structures.methods.notation import listed
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet


def start(statics: Statics) -> Statics:
    """Writes the reactions, unless only bars are asked and they need none."""
    sheet = statics.sheet
    if not statics.is_determinate:
        degree = sheet.analysis.indeterminacy
        cause = f"the structure is statically indeterminate, to degree {degree}"
        raise UnsuitedError(cause + _taut_counters(sheet))
    finds = sheet.pending(lambda find: find.is_standing and find.effect.quantity == "axial")
    if not (sheet.structure.is_truss and finds):
        statics.show_reactions()
        return statics
    bars, planner = [statics.bodies.unknown(find.effect) for find in finds], statics.planner
    reactions = statics.bodies.reactions
    outer = [each for each in reactions if planner.needs[each] <= reactions.keys()]
    is_needed = any(each in planner.needs.get(bar, ()) for each in reactions for bar in bars)
    statics.show(*map(statics.value, [*(outer if is_needed else ()), *bars]))
    return statics


def _taut_counters(sheet: Worksheet) -> str:
    """An author expects one of two crossed ties to go slack, but both may be stretched."""
    structure, slack = sheet.structure, sheet.analysis.slack
    if not structure.is_truss or structure.in_space:
        return ""
    ties = {n: m for n, m in structure.members.items() if m.only == "tension" and n not in slack}
    for pair in crossing(replace(structure, members=ties)):
        return (
            f": the crossed diagonals {listed(map(member_name, pair))} both stay taut under these "
            'loads. To assume that one carries nothing, use method = "tension-diagonals"'
        )
    return ""


def _write(sheet: Worksheet, _: Forces) -> Statics:
    return start(Statics(sheet))


MISTAKES = (*loading.MISTAKES, *sections.MISTAKES)
METHODS = (
    Method(
        "equilibrium",
        "the equations of equilibrium",
        "forces",
        _write,
        (*MISTAKES, *curved_cuts.MISTAKES, *terms.MISTAKES),
    ),
)
