"""Figures of a continuous beam."""

from grader_structures.drawing import Figure
from grader_structures.methods.notation import UNITS
from grader_structures.problems.indeterminate.beams import rigidity_text
from grader_structures.problems.indeterminate.continuous_beams import (
    ContinuousBeam,
    bending_moments,
    structure_of,
)


def loaded_beam(beam: ContinuousBeam) -> str:
    spans = (name for name in beam.members if not beam.is_overhang(name))
    notes = {name: rigidity_text(beam.members[name]) for name in spans}
    return Figure(structure_of(beam), notes=notes).svg()


def moments(beam: ContinuousBeam) -> str:
    figure = Figure(structure_of(beam), dimensions=False)
    title = f"Bending moment ({UNITS[beam.units].moment}), sagging positive"
    return figure.graph(bending_moments(beam), title).svg()
