"""The stiffness method, by matrices, for trusses, beams and frames."""

from grader_structures.methods.displacement import fixed_ends
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.method import Forces, Method
from grader_structures.methods.stiffness import assembly, elements, end_forces
from grader_structures.methods.stiffness.freedoms import Freedoms
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet


def _write(sheet: Worksheet, _: Forces) -> Statics:
    if Freedoms in sheet.kept:
        raise UnsuitedError("it gives only the movements of joints")
    sheet.kept[Freedoms] = freedoms = Freedoms(sheet)
    freedoms.write()
    members = [elements.Element(freedoms, member) for member in freedoms.members]
    for element in members:
        element.write()
    return end_forces.write(freedoms, members, assembly.displacements(freedoms, members))


MISTAKES = (*fixed_ends.MISTAKES, *elements.MISTAKES, *assembly.MISTAKES, *end_forces.MISTAKES)
METHODS = (Method("stiffness", "the stiffness method", "forces", _write, MISTAKES),)
