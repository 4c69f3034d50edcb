"""The report's opening: what was given, and what was asked for."""

from collections import Counter
from collections.abc import Mapping

from grader_structures.drawing import Figure, Symbol
from grader_structures.mechanics import Result, Structure
from grader_structures.mechanics.unjoined import unjoined_nodes
from grader_structures.numerals import given
from grader_structures.report import wording
from grader_structures.report.blocks import Block, Chapter, Paragraph, Picture, Table

# Beyond these counts a figure may leave labels out, so a table gives them.
_NODES_DRAWN = 12
_WHEELS_DRAWN = 9


def lead(structure: Structure, indeterminacy: int) -> str:
    kinds = Counter(member.kind for member in structure.members.values())
    members = " and ".join(wording.counted(count, kind) for kind, count in kinds.items())
    degree = f"indeterminate to degree {indeterminacy}" if indeterminacy else "determinate"
    return (
        f"{len(structure.nodes)} nodes joined by {members}. Statically {degree}. "
        f"Forces are in {structure.units.force} and lengths in {structure.units.length}."
    )


def givens(structure: Structure) -> Chapter:
    figure = Figure(structure, notes=_rigidities(structure), wide=True)
    if structure.deck and not all(structure.deck.beams):
        figure.deck()
    blocks: list[Block] = [Picture(figure.svg(), "The structure.")]
    blocks += [Paragraph(f"Warning: {warning}.") for warning in unjoined_nodes(structure)]
    if len(structure.nodes) > _NODES_DRAWN:
        names = "xyz" if structure.in_space else "xy"
        axes = [f"{axis} ({structure.units.length})" for axis in names]
        rows = [[name, *map(given, place)] for name, place in structure.nodes.items()]
        blocks.append(Table("Nodes", ["Node", *axes], rows))
    for name, load in structure.moving.items():
        vehicle = wording.vehicle_of(load)
        caption = f"Moving load “{name}”: {wording.vehicle_words(structure, vehicle)}."
        figure = Figure(structure, loads=False, dimensions=False, names=False)
        figure.vehicle(vehicle, numbered=len(vehicle.wheels) > 2)
        blocks.append(Picture(figure.svg(), caption))
        if len(vehicle.wheels) > _WHEELS_DRAWN:
            head = ["Wheel", f"Load ({structure.units.force})", f"Gap ({structure.units.length})"]
            wheels = zip(vehicle.wheels, ["", *map(given, vehicle.gaps)], strict=True)
            rows = [[str(k), given(wheel), gap] for k, (wheel, gap) in enumerate(wheels, 1)]
            blocks.append(Table(f"Wheels of “{name}”, each with the gap ahead of it", head, rows))
    return Chapter("Structure", blocks)


def results(structure: Structure, found: Mapping[str, Result]) -> Chapter:
    rows = [
        [name, wording.value_of(found[name]), wording.what_and_where(structure, find, found[name])]
        for name, find in structure.effects.items()
    ]
    if not rows:
        return Chapter("Results", [])
    signs = (
        "Up, right and anticlockwise are positive, as is tension. A positive moment sags a member "
        "drawn from left to right; end moments alone are positive clockwise."
    )
    if structure.deck:
        signs += f" Places on the deck are measured horizontally from {structure.deck.nodes[0]}."
    table = Table("", ["Name", "Value", "What and where"], rows, worded=[2])
    return Chapter("Results", [table, Paragraph(signs)])


def _rigidities(structure: Structure) -> dict[str, Symbol]:
    """Each beam's EI, unless all are alike."""
    beams = structure.beams
    if len({beam.EI for beam in beams}) < 2:
        return {}
    return {beam.name: Symbol("EI", after=f" = {given(beam.EI)}") for beam in beams}
