"""Structures whose stiffnesses are only multiples of some EI or EA."""

from typing import Literal

from .model import Structure

# Larger stiffnesses are surely meant in the file's units, and not as multiples of some EI.
LARGEST_MULTIPLE = 20

Stiffness = Literal["", "EI", "EA"]


def in_terms_of(structure: Structure) -> Stiffness:
    """The stiffness that is left as 1, if every movement varies inversely with it."""
    members, supports = structure.members.values(), structure.supports.values()
    if not all(load.is_force for load in structure.loads) or any(s.springs for s in supports):
        return ""
    if structure.beams and any(member.EA or member.GA for member in members):
        return ""
    sizes = [beam.EI for beam in structure.beams] or [bar.EA for bar in members if bar.EA]
    if 1 not in sizes or max(sizes) > LARGEST_MULTIPLE:
        return ""
    return "EI" if structure.beams else "EA"
