"""Figures of a continuous beam."""

from typing import Any

from grader_structures.drawing import Figure, Symbol
from grader_structures.methods.continuous_beams import ContinuousBeam, bending_moments, structure_of
from grader_structures.methods.notation import UNITS
from grader_structures.numerals import with_unit
from grader_structures.problems.indeterminate.beams import rigidity_text

# As shares of the beam's length, which always fills the figure's width.
_NAMES_BELOW, _SETTLEMENT_BELOW = 0.05, 0.1


def loaded_beam(beam: ContinuousBeam) -> str:
    spans = (name for name in beam.members if not beam.is_overhang(name))
    notes = {name: rigidity_text(beam.members[name]) for name in spans}
    return _figure(beam, notes=notes).svg()


def moments(beam: ContinuousBeam) -> str:
    figure = _figure(beam, dimensions=False)
    title = f"Bending moment ({UNITS[beam.units].moment}), sagging positive"
    return figure.graph(bending_moments(beam), title).svg()


def _figure(beam: ContinuousBeam, **style: Any) -> Figure:
    """Joints are named in one row, and a settlement is given in the unit of the statement."""
    structure = structure_of(beam.model_copy(update={"settlement": None}))
    figure = Figure(structure, names=False, **style)
    length = sum(span.length for span in beam.spans)
    for joint, (x, _) in structure["nodes"].items():
        figure.label((x, -_NAMES_BELOW * length), Symbol(joint), side="below")
        if (sinks := beam.settlement) and sinks.support == joint:
            words = f"settles {with_unit(sinks.amount, UNITS[beam.units].small_length)}"
            figure.label((x, -_SETTLEMENT_BELOW * length), words, side="below", accent=True)
    return figure
