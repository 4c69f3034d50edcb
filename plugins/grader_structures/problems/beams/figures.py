"""The figure of a loaded beam."""

from grader_structures.drawing import Figure, Symbol
from grader_structures.problems.beams.loaded_beams import Beam, structure_of

SECTION = "X"
# As a share of the beam's length, which always fills the figure's width.
_NAMES_BELOW = 0.05


def lettered(beam: Beam, section: float | None = None) -> Figure:
    """The beam, with its points and its section named beneath it."""
    figure = Figure(structure_of(beam), names=False)
    letters = beam.points
    if section is not None:
        figure.section(*beam.locate(section))
        letters = letters | {section: SECTION}
    held = {support.at for support in beam.supports}
    for x, letter in letters.items():
        depth = _NAMES_BELOW if x in held else _NAMES_BELOW / 3
        figure.label((x, -depth * beam.length), Symbol(letter), side="below")
    return figure
