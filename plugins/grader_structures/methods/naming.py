"""What students call members, sections and amounts, in agreement with the figure."""

import re
from dataclasses import replace
from itertools import chain, count

from grader_structures.conventions import Conventions
from grader_structures.mechanics import AnyFind, Find, Member, MemberEffect, Structure
from grader_structures.numerals import given

Section = tuple[str, float]

_LEVEL = 1e-9


def escaped(text: str) -> str:
    """Escapes plain text for Markdown. An underscore inside a word needs no escape."""
    return re.sub(r"[\\`*$<>\[\]|&#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def member_name(member: Member) -> str:
    """Names a member by its ends, because the figure names only nodes."""
    first, second = member.ends
    return member.name if member.name == second + first else end_name(first, second)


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


def position(structure: Structure, node: str) -> complex:
    """Where a node of a plane structure is."""
    return complex(*structure.nodes[node][:2])


def place(structure: Structure, member: str, at: float) -> complex:
    """Where a section of a plane structure is."""
    along = structure.members[member]
    return position(structure, along.ends[0]) + along.offset(at)


def subscripted(letter: str, name: str) -> str:
    """The LaTeX of a symbol that belongs to a node, a member or a section."""
    is_plain = re.fullmatch("[A-Za-z]{1,2}|[0-9]+", name)
    return f"{letter}_{{{name}}}" if is_plain else rf"{letter}_\text{{{name}}}"


def end_name(near: str, far: str) -> str:
    """The end at `near` of the member that runs to `far`, such as BA."""
    short = all(re.fullmatch(r"[^\W\d_]\d*'?", end) for end in (near, far))
    return f"{near}{'' if short else '–'}{far}"


def is_level_beam(structure: Structure) -> bool:
    members = structure.members.values()
    return all(member.bends and is_level(member) and not member.curve for member in members)


def on_tension_side(structure: Structure, conventions: Conventions) -> bool:
    """Whether the course draws this structure's bending moments on the side in tension."""
    if conventions.moment_side == "usual":
        return not is_level_beam(structure)
    return conventions.moment_side == "tension"


def end_moment(member: Member, node: str, conventions: Conventions) -> MemberEffect:
    """The moment on a member's end, in the sense that the course takes as positive."""
    at, turned = member.ends.index(node) * member.length, conventions.end_moments != "clockwise"
    return MemberEffect("moment", member.name, at, clockwise=True, turned=turned)


def in_course_sense(structure: Structure, conventions: Conventions) -> Structure:
    """The structure, with the end moments that it asks for in the course's positive sense."""

    def turned(find: AnyFind) -> AnyFind:
        if (
            isinstance(find, Find)
            and isinstance(find.effect, MemberEffect)
            and find.effect.clockwise
        ):
            other = find.extreme and ("min" if find.extreme == "max" else "max")
            return replace(find, effect=replace(find.effect, turned=True), extreme=other)
        return find

    if conventions.end_moments == "clockwise":
        return structure
    return replace(structure, finds={name: turned(find) for name, find in structure.finds.items()})
