"""Forces from equilibrium alone, on free bodies. Every other family builds on `Statics`."""

from grader_structures.methods.equilibrium import curved_cuts, loading, sections
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.truss import terms
from grader_structures.methods.method import Forces, Method
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet


def start(statics: Statics) -> Statics:
    """Writes the reactions, unless only bars are asked and they need none."""
    sheet = statics.sheet
    if not statics.is_determinate:
        degree = sheet.analysis.indeterminacy
        raise UnsuitedError(f"the structure is statically indeterminate, to degree {degree}")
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
