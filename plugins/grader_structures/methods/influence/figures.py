"""The released structure in words, and drawn with its displaced shape over its influence line."""

from collections.abc import Sequence
from dataclasses import replace

from grader_structures.drawing import Figure
from grader_structures.mechanics import Effect, MemberEffect, NodeEffect, Structure, Support
from grader_structures.methods import labels
from grader_structures.methods.influence.line import Line
from grader_structures.methods.naming import escaped, is_level, member_name
from grader_structures.methods.worksheet import Worksheet

# A place on the structure, and how it moves.
Move = tuple[complex, complex]

# The largest movement that is drawn, as a share of the deck's length.
_MOVEMENT = 0.085


def how_released(sheet: Worksheet, effect: Effect) -> str:
    """The release, and the unit movement that it is given."""
    structure = sheet.structure
    positive = labels.convention(structure, effect).positive
    if isinstance(effect, NodeEffect):
        node, support = escaped(effect.node), structure.supports[effect.node]
        if effect.dof == "rz":
            return f"Let the support at {node} turn, and turn it {positive} through a unit angle."
        level = ", without turning" if "rz" in (*support.holds, *support.springs) else ""
        return f"Free the support at {node} to slide, and move it {positive} by 1{level}."
    member = structure.members[effect.member]
    at = escaped(sheet.letter(member.name, effect.at or 0.0) or "the section")
    cut = f"{escaped(member_name(member))} at {at}"
    if effect.quantity == "moment":
        return f"Put a hinge in {cut}. Turn it through a unit angle, as a positive moment would."
    if effect.quantity == "axial":
        return f"Cut {cut}. Shorten it there by 1, as a tension would, and keep both sides in line."
    if is_level(member):
        return f"Cut {cut}. Slide the right face up by 1 from the left, and keep them parallel."
    return f"Cut {cut}. Slide the faces by 1, as a positive shear would, and keep them parallel."


def without(structure: Structure, reaction: NodeEffect) -> Structure:
    """The structure with one reaction released."""
    supports, dof = dict(structure.supports), reaction.dof
    old = supports.pop(reaction.node)
    springs = {each: k for each, k in old.springs.items() if each != dof}
    new = Support(tuple(each for each in old.holds if each != dof), springs, old.incline)
    if new.holds or new.springs or new.incline is not None:
        supports[reaction.node] = new
    return replace(structure, supports=supports)


def unloaded(sheet: Worksheet, effect: Effect, structure: Structure | None = None) -> Figure:
    """The structure with the effect's section or bar picked out."""
    structure = replace(structure or sheet.structure, loads=())
    if not isinstance(effect, MemberEffect):
        return Figure(structure, dimensions=False)
    member, at = structure.members[effect.member], effect.at or 0.0
    figure = Figure(structure, dimensions=False, highlight=[] if member.bends else [member.name])
    if member.bends and 0 < at < member.length:
        figure.section(member.name, at, sheet.letter(member.name, at))
    return figure


def with_line(figure: Figure, line: Line, deck: Sequence[float] = ()) -> Figure:
    return line.draw(figure, sorted({*deck, *(corner.position for corner in line.corners)}))


def displaced(
    sheet: Worksheet, line: Line, runs: Sequence[Sequence[Move]], hinges: Sequence[Move] = ()
) -> Figure:
    """Each run is drawn as one line, and each hinge as a dot."""
    effect, structure = line.effect, sheet.structure
    if isinstance(effect, NodeEffect):
        structure = without(structure, effect)
    figure = unloaded(sheet, effect, structure)
    if largest := max(abs(move) for run in runs for _, move in run):
        gain = _MOVEMENT * line.corners[-1].position / largest

        def moved(place: complex, move: complex) -> tuple[float, float]:
            return (place + gain * move).real, (place + gain * move).imag

        for run in runs:
            figure.line([moved(*each) for each in run], dashed=False, accent=True)
        for each in hinges:
            figure.mark(moved(*each))
    return with_line(figure, line)
