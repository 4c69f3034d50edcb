"""The figure of a lettered beam."""

from grader_structures.drawing import Figure
from grader_structures.problems.influence_lines.lettered_beams import Beam


def given(beam: Beam, *, dimensions: bool = True) -> Figure:
    """The beam and its section."""
    figure = Figure(beam.structure(), dimensions=dimensions)
    for section in beam.having("section"):
        figure.section(*beam.locate(section.x), section.name)
    return figure
