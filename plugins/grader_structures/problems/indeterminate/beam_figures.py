"""Figures of a continuous beam."""

from typing import Any

from grader_structures.drawing import Figure
from grader_structures.mechanics import parse
from grader_structures.methods.continuous_beams import ContinuousBeam, bending_moments, structure_of
from grader_structures.methods.notation import UNITS
from grader_structures.numerals import with_unit
from grader_structures.problems.indeterminate.beams import rigidity_text


def loaded_beam(beam: ContinuousBeam) -> str:
    spans = (name for name in beam.members if not beam.is_overhang(name))
    notes = {name: rigidity_text(beam.members[name]) for name in spans}
    return _figure(beam, notes=notes).svg()


def moments(beam: ContinuousBeam) -> str:
    figure = _figure(beam, dimensions=False)
    title = f"Bending moment ({UNITS[beam.units].moment}), sagging positive"
    return figure.graph(bending_moments(beam), title).svg()


def _figure(beam: ContinuousBeam, **style: Any) -> Figure:
    """A settlement is written in words, in the unit of the statement."""
    figure = Figure(parse(structure_of(beam.model_copy(update={"settlement": None}))), **style)
    if sinks := beam.settlement:
        amount = with_unit(sinks.amount, UNITS[beam.units].small_length)
        figure.label(sinks.support, f"{sinks.support} settles {amount}", side="below", accent=True)
    return figure
