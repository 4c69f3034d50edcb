"""The report's chapters on the standing loads: reactions, member forces and deflection."""

from collections.abc import Collection, Mapping, Sequence

from grader_structures.drawing import Action, Figure
from grader_structures.mechanics import Analysis, Dof, Member, Piecewise, Structure
from grader_structures.mechanics.relative import in_terms_of
from grader_structures.numerals import numeral
from grader_structures.report.blocks import Block, Chapter, Paragraph, Picture, Table
from grader_structures.report.wording import ACTIONS, action_unit, capitalised

_ROUND_OFF = 1e-9
_CONVENTIONS: dict[Action, str] = {
    "axial": "tension positive",
    "shear": "positive ordinates a quarter turn anticlockwise from each member's direction",
    "moment": "drawn on the tension side",
}


def reactions(structure: Structure, analysis: Analysis) -> Chapter:
    dofs: list[Dof] = ["x", "y", "z"] if structure.in_space else ["x", "y"]
    if any("rz" in (*held.holds, *held.springs) for held in structure.supports.values()):
        dofs.append("rz")
    values = {node: [analysis.reaction(node, dof) for dof in dofs] for node in structure.supports}
    largest = max(abs(value) for row in values.values() for value in row)
    if not largest:
        return Chapter("Reactions", [Paragraph("Every reaction is zero.")])
    force, moment = structure.units.force, structure.units.moment
    head = [f"Moment ({moment})" if dof == "rz" else f"Along {dof} ({force})" for dof in dofs]
    rows = [[node, *(numeral(v, scale=largest) for v in row)] for node, row in values.items()]
    figure = Figure(structure, loads=False, dimensions=False, wide=len(values) > 4)
    picture = Picture(figure.reactions(analysis).svg(), "Reactions, in the sense that they act.")
    return Chapter("Reactions", [picture, Table("", ["Support", *head], rows)])


def member_forces(
    structure: Structure,
    analysis: Analysis,
    *,
    tension_side: bool = True,
    without: Collection[Action] = (),
) -> Chapter:
    members, beams = structure.members, structure.beams
    curves = {
        action: {
            member.name: analysis.diagram(member.name, action)
            for member in (members.values() if action == "axial" else beams)
        }
        for action in _CONVENTIONS
    }
    peaks = {
        action: max(map(Piecewise.largest_magnitude, by_member.values()), default=0.0)
        for action, by_member in curves.items()
    }
    longest = max(member.length for member in members.values())
    force = max(peaks["axial"], peaks["shear"], peaks["moment"] / longest)
    blocks: list[Block] = []
    side = f"drawn on the {'tension' if tension_side else 'compression'} side"
    conventions: dict[Action, str] = {**_CONVENTIONS, "moment": side}
    for action, convention in conventions.items():
        if action in without:
            continue
        name = f"{capitalised(ACTIONS[action])} ({action_unit(structure, action)})"
        if peaks[action] > _ROUND_OFF * force * (longest if action == "moment" else 1):
            if action == "axial" and len(beams) < len(members):
                convention += "; bars in tension are coloured"
            figure = Figure(structure, loads=False, supports=False, dimensions=False, wide=True)
            svg = figure.diagram(analysis, action, tension_side=tension_side).svg()
            title = f"{capitalised(ACTIONS[action])} diagram"
            blocks.append(Picture(svg, f"{name}, {convention}.", title))
            blocks.append(_table(name, members, curves[action], peaks[action]))
        elif curves[action]:
            blocks.append(Paragraph(f"The {ACTIONS[action]} is zero throughout."))
    if analysis.slack:
        blocks.append(Paragraph(f"Slack, and drawn dashed: {', '.join(analysis.slack)}."))
    return Chapter("Member forces", blocks)


def deflection(structure: Structure, analysis: Analysis) -> Chapter:
    beams = structure.beams
    dofs: Sequence[Dof] = ("x", "y", "z") if structure.in_space else ("x", "y")
    moves = any(analysis.displacement(node, dof) for node in structure.nodes for dof in dofs)
    deflections = (analysis.diagram(beam.name, "deflection") for beam in beams)
    if not moves and not any(curve.largest_magnitude() for curve in deflections):
        still = "Nothing moves. A member that has no EA keeps its length."
        return Chapter("Deflected shape", [Paragraph(still)])
    caption = "Deflected shape, exaggerated"
    if not structure.in_space:
        caption += ", with the largest movement"
    if beams and all(beam.EI == 1 for beam in beams) and not in_terms_of(structure):
        caption += ". EI is 1 throughout"
    figure = Figure(structure, loads=False, dimensions=False).deflected(analysis)
    return Chapter("Deflected shape", [Picture(figure.svg(), f"{caption}.")])


def collapse(structure: Structure, analysis: Analysis) -> Chapter:
    """The mechanism, if a find asks for collapse."""
    if not structure.asks_collapse:
        return Chapter("Plastic collapse", [])
    mechanism, units = analysis.collapse(), structure.units
    figure = Figure(structure, loads=False, dimensions=False).mechanism(mechanism)
    caption = (
        f"The mechanism, at {numeral(mechanism.factor)} times the loads. "
        "Each dot is a plastic hinge, with its rotation."
    )
    rows = [
        [
            hinge.member,
            numeral(hinge.at),
            numeral(mechanism.moments[hinge.member].at(hinge.at, hinge.side)),
        ]
        for hinge in mechanism.hinges
    ]
    head = ["Member", f"From its first end ({units.length})", f"Moment ({units.moment})"]
    blocks: list[Block] = [Picture(figure.svg(), caption), Table("Plastic hinges", head, rows)]
    return Chapter("Plastic collapse", blocks)


def _table(
    name: str, members: Mapping[str, Member], curves: dict[str, Piecewise], largest: float
) -> Table:
    """Every member has a row, since a figure leaves out the ordinates that it has no room for."""
    rows = []
    for member, curve in curves.items():
        ends = curve.at(0), curve.at(members[member].length)
        values = *ends, curve.extreme("max")[1], curve.extreme("min")[1]
        rows.append([member, *(numeral(value, scale=largest) for value in values)])
    if all(len(set(row[1:])) == 1 for row in rows):
        return Table("", ["Member", name], [row[:2] for row in rows])
    return Table(name, ["Member", "First end", "Second end", "Greatest", "Least"], rows)
