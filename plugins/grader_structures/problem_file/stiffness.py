"""What a student must be told about the members' stiffness: nothing, if statics is enough."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from grader_structures.drawing import Symbol
from grader_structures.mechanics import Analysis, Member, Structure
from grader_structures.mechanics.model import is_movement
from grader_structures.methods.naming import member_name
from grader_structures.methods.notation import listed
from grader_structures.numerals import given

# Larger rigidities are surely meant in the file's units, and not as multiples of some EI.
_LARGEST_MULTIPLE = 20


def asks_movement(structure: Structure) -> bool:
    return any(is_movement(find.effect) for find in structure.effects.values())


def matters(analysis: Analysis) -> bool:
    return bool(analysis.indeterminacy) or asks_movement(analysis.structure)


def is_relative(structure: Structure) -> bool:
    """Whether only the ratios of EI count, and the file gives no more than those."""
    members = structure.members.values()
    return not (
        asks_movement(structure)
        or not all(load.is_force for load in structure.loads)
        or any(support.springs for support in structure.supports.values())
        or any(member.EA or member.EI > _LARGEST_MULTIPLE for member in members)
    )


def is_absolute(structure: Structure) -> bool:
    """Whether every stiffness is in the file's units, so that a movement is a true length."""
    return all(
        member.EI > _LARGEST_MULTIPLE if member.bends else member.EA != 1
        for member in structure.members.values()
    )


def notes(analysis: Analysis) -> dict[str, Symbol]:
    """What to write beside each beam, unless they are all alike."""
    beams = analysis.structure.beams
    if not matters(analysis) or len({beam.EI for beam in beams}) < 2:
        return {}
    if is_relative(analysis.structure):
        return {beam.name: Symbol(_multiple(beam.EI)) for beam in beams}
    return {b.name: Symbol("EI", after=f" = {given(b.EI)}") for b in beams}


def sentences(analysis: Analysis) -> Iterator[str]:
    structure, units = analysis.structure, analysis.structure.units
    if not matters(analysis):
        return
    beams, members = structure.beams, list(structure.members.values())
    rigidities = {
        beam.name: _multiple(beam.EI)
        if is_relative(structure)
        else f"EI = {given(beam.EI, f'{units.moment}²')}"
        for beam in beams
    }
    if beams and is_relative(structure) and not notes(analysis):
        yield "EI is the same throughout."
    elif beams:
        yield f"The bending stiffness is {_grouped(beams, rigidities)}."
    elastic = [member for member in members if member.EA]
    if elastic:
        axial = {m.name: f"EA = {given(m.EA or 0, units.force)}" for m in elastic}
        whole = len(elastic) == len(members)
        yield f"The axial stiffness is {_grouped(elastic, axial, whole=whole)}."
        if not whole:
            yield "The other members keep their length."
    elif not beams and not asks_movement(structure):
        yield "EA is the same throughout."
    elif len({point[1] for point in structure.nodes.values()}) > 1:
        yield "The members keep their length."
    elif sum("x" in support.holds for support in structure.supports.values()) > 1 and any(
        analysis.reaction(node, "x") for node in structure.supports
    ):
        yield "EA is the same throughout."


def _multiple(times: float) -> str:
    return "EI" if times == 1 else f"{given(times)}EI"


def _grouped(members: Sequence[Member], words: dict[str, str], *, whole: bool = True) -> str:
    groups = defaultdict(list)
    for member in members:
        groups[words[member.name]].append(member_name(member))
    if len(groups) == 1 and whole:
        return f"{next(iter(groups))} throughout"
    return "; ".join(f"{amount} for {listed(names)}" for amount, names in groups.items())
