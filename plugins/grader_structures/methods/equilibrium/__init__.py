"""Forces from equilibrium alone, on free bodies. Every other family builds on `Statics`."""

from grader_structures.methods.equilibrium import loading, sections
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.method import Forces, Method
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet


def _write(sheet: Worksheet, _: Forces) -> Statics:
    statics = Statics(sheet)
    if not statics.is_determinate:
        degree = sheet.analysis.indeterminacy
        raise UnsuitedError(f"the structure is statically indeterminate, to degree {degree}")
    statics.show_reactions()
    return statics


MISTAKES = (*loading.MISTAKES, *sections.MISTAKES)
METHODS = (Method("equilibrium", "the equations of equilibrium", "forces", _write, MISTAKES),)
