"""What students call members, sections and amounts, in agreement with the figure."""

import re
from itertools import chain, count

from grader_structures.mechanics import Member, MemberEffect, Structure
from grader_structures.numerals import given

Section = tuple[str, float]

_LEVEL = 1e-9


def escaped(text: str) -> str:
    """Escapes plain text for Markdown. An underscore inside a word needs no escape."""
    return re.sub(r"[\\`*$<>\[\]|&#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def member_name(member: Member) -> str:
    """Names a member by its ends, because the figure names only nodes."""
    first, second = member.ends
    if member.name == second + first:
        return member.name
    short = all(re.fullmatch(r"[^\W\d_]\d*'?", end) for end in member.ends)
    return f"{first}{'' if short else '–'}{second}"


def is_level(member: Member) -> bool:
    return not member.curve and abs(member.axis[1]) < _LEVEL


def is_upright(member: Member) -> bool:
    return abs(member.axis[0]) < _LEVEL


def is_sloping(member: Member) -> bool:
    return not (is_level(member) or is_upright(member))


def distance(structure: Structure, length: float, node: str) -> str:
    return f"{given(length, structure.units.length)} from {node}"


def along(structure: Structure, member: Member, at: float) -> str:
    """A position on a member, which on a curved one is a horizontal distance."""
    return distance(structure, at, member.ends[0]) + (" horizontally" if member.curve else "")


def sections(structure: Structure) -> dict[Section, str]:
    """A letter for each section asked about that is not at a node: X, Y, Z, then X1, X2, ..."""
    places = dict.fromkeys(
        (effect.member, effect.at)
        for effect in (find.effect for find in structure.effects.values())
        if isinstance(effect, MemberEffect)
        and effect.at is not None
        and 0 < effect.at < structure.members[effect.member].length
        and (structure.members[effect.member].bends or effect.quantity == "deflection")
    )
    letters = chain("XYZ" if len(places) <= 3 else "", (f"X{n}" for n in count(1)))
    unused = (letter for letter in letters if letter not in structure.nodes)
    return dict(zip(places, unused, strict=False))
