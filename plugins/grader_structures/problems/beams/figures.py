"""Figures of a loaded beam."""

from collections.abc import Iterator, Sequence

from grader_structures.drawing import Figure, Symbol
from grader_structures.methods.notation import UNITS
from grader_structures.problems.beams.beam_areas import Action, Stretch, outline
from grader_structures.problems.beams.loaded_beams import Beam, structure_of

SECTION = "X"
# As a share of the beam's length, which always fills the figure's width.
_NAMES_BELOW = 0.05


def lettered(beam: Beam, section: float | None = None, *, dimensions: bool = True) -> Figure:
    """The beam, with its points and its section named beneath it."""
    figure = Figure(structure_of(beam), names=False, dimensions=dimensions)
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
        ordinates = [*_ordinates(stretches, action)]
        figure.graph([*outline(stretches, action)], titles[action], ordinates=ordinates)
    return figure.svg()


def _ordinates(stretches: Sequence[Stretch], action: Action) -> Iterator[float]:
    """The points at which to write values. Along a level run, only its start is needed."""
    yield stretches[0].start
    for index, stretch in enumerate(stretches):
        beyond = (following.ends(action)[0] for following in stretches[index + 1 : index + 2])
        if len({*stretch.ends(action), *beyond}) > 1:
            yield stretch.end
