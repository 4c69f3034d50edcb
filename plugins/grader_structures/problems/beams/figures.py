"""Figures of a loaded beam."""

from collections.abc import Mapping, Sequence
from typing import Any

from grader_structures.drawing import Figure, Symbol
from grader_structures.mechanics import Analysis
from grader_structures.methods.beam_areas import Action, Stretch, outline
from grader_structures.methods.loaded_beams import Beam, structure_of
from grader_structures.methods.notation import UNITS

SECTION = "X"
# As a share of the beam's length, which always fills the figure's width.
_NAMES_BELOW = 0.05


def lettered(
    beam: Beam,
    section: float | None = None,
    structure: Mapping[str, Any] | None = None,
    **style: Any,
) -> Figure:
    """The beam, with its points and its section named in one row beneath it."""
    figure = Figure(structure or structure_of(beam), names=False, **style)
    letters = beam.points
    if section is not None:
        figure.section(*beam.locate(section))
        letters = letters | {section: SECTION}
    held = {support.at for support in beam.supports}
    for x, letter in letters.items():
        depth = _NAMES_BELOW if x in held else _NAMES_BELOW / 3
        figure.label((x, -depth * beam.length), Symbol(letter), side="below")
    return figure


def diagrams(beam: Beam, stretches: Sequence[Stretch], *actions: Action) -> str:
    units, figure = UNITS[beam.units], lettered(beam, dimensions=False)
    titles = {
        "shear": f"Shear ({units.force})",
        "moment": f"Bending moment ({units.moment}), sagging positive",
    }
    for action in actions:
        figure.graph([*outline(stretches, action)], titles[action], ordinates=[*beam.points])
    return figure.svg()


def deflected(beam: Beam, analysis: Analysis, section: float) -> str:
    units, line = UNITS[beam.units], analysis.diagram("AB", "deflection")
    points = sorted([*line.outline(), (section, line.at(section))])
    curve = [(x, y * units.small_per_length) for x, y in points]
    title = f"Deflection ({units.small_length}), exaggerated"
    return lettered(beam, section, dimensions=False).graph(curve, title, ordinates=[section]).svg()
