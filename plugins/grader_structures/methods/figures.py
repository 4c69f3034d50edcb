"""Figures that several methods draw."""

from collections.abc import Mapping

from grader_structures.drawing import Action, Figure, Symbol
from grader_structures.mechanics import Analysis, Structure
from grader_structures.methods.naming import is_level_beam, place, position
from grader_structures.methods.worksheet import Worksheet

# As a share of a level beam's length, which always fills the figure's width.
_NAMES_BELOW = 0.05


def lettered(
    sheet: Worksheet, structure: Structure | None = None, *, dimensions: bool = True
) -> Figure:
    """The structure, or a part of it, with the letters of the places between its nodes."""
    drawn = structure or sheet.structure
    figure, nodes = Figure(drawn, dimensions=dimensions), [position(drawn, n) for n in drawn.nodes]
    size = max(abs(each - nodes[0]) for each in nodes)
    for section, letter in sheet.asked.letters.items():
        at = place(sheet.structure, *section)
        if letter not in drawn.nodes and _lies_on(drawn, at, 1e-7 * size):
            figure.label((at.real, at.imag - _NAMES_BELOW / 3 * size), Symbol(letter), side="below")
    return figure


def beam_diagrams(sheet: Worksheet, analysis: Analysis, *actions: Action) -> Figure:
    """A level beam with its diagrams in strips beneath it, sagging on the course's side."""
    structure, units = analysis.structure, sheet.units
    assert is_level_beam(structure)
    figure = lettered(sheet, structure, dimensions=False)
    titles: Mapping[Action, str] = {
        "axial": f"Axial force ({units.force})",
        "shear": f"Shear ({units.force})",
        "moment": f"Bending moment ({units.moment}), sagging positive",
    }
    members = sorted(structure.beams, key=lambda m: place(structure, m.name, m.length / 2).real)
    for action in actions:
        sheet.note_drawn(analysis, action)
        curve, ordinates = [], []
        for member in members:
            diagram, way = analysis.diagram(member.name, action), round(member.axis[0])
            origin, sign = (
                position(structure, member.ends[0]).real,
                way if action == "moment" else 1,
            )
            curve += [(origin + way * x, sign * value) for x, value in diagram.outline()][::way]
            for start, end, piece in diagram.spans():  # Along a level run, one value is enough.
                ordinates += [
                    origin + way * x for x in ((start, end) if any(piece[1:]) else (start,))
                ]
        is_down = action == "moment" and sheet.tension_side
        figure.graph(curve, titles[action], ordinates=sorted(set(ordinates)), downward=is_down)
    return figure


def _lies_on(structure: Structure, point: complex, near: float) -> bool:
    for member in structure.members.values():
        offset = point - position(structure, member.ends[0])
        at = abs(offset.real) if member.curve else (offset / complex(*member.axis)).real
        if 0 <= at <= member.length and abs(member.offset(at) - offset) <= near:
            return True
    return False
