"""The methods of joints and of sections. `Statics` does the work, in `equilibrium/truss`."""

from functools import partial

from grader_structures.methods import equilibrium
from grader_structures.methods.equilibrium.sections import SWAPPED
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.truss import terms
from grader_structures.methods.equilibrium.truss.planning import Way
from grader_structures.methods.method import Forces, Method
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet


def _write(way: Way, sheet: Worksheet, _: Forces) -> Statics:
    if not sheet.structure.is_truss:
        raise UnsuitedError("the structure is not a truss: some of its members bend")
    if way == "sections" and sheet.structure.in_space:
        raise UnsuitedError("a space truss is worked by joints")
    return equilibrium.start(Statics(sheet, way=way))


MISTAKES = (SWAPPED, *terms.MISTAKES)
METHODS = (
    Method("joints", "the method of joints", "forces", partial(_write, "joints"), MISTAKES),
    Method("sections", "the method of sections", "forces", partial(_write, "sections"), MISTAKES),
)
