"""The equations of equilibrium that a person would think of, the likeliest first."""

from collections.abc import Collection, Iterator

from grader_structures.mechanics import Effect, MemberEffect
from grader_structures.methods.equilibrium.bodies import Balance, Bodies, Body, End
from grader_structures.methods.naming import place, position


def cuts_of(bodies: Bodies, known: Collection[Effect]) -> tuple[set[End], bool]:
    """Where to take the structure apart, and whether that is member by member.

    It is, if some bending moments are known. Otherwise only the pins are taken out.
    """
    by_members = any(each.quantity == "moment" for each in known)
    by_members |= any(_is_in_a_beam(bodies, each) for each in known)
    cuts = set[End]()
    for node, ends in bodies.meeting.items():
        beams = [end for end in ends if bodies.structure.members[end[0]].bends]
        pinned = [end for end in beams if bodies.is_pinned(end)]
        if by_members and len(ends) > 1 and not _is_plain(bodies, node, known):
            cuts.update(beams)
        else:
            cuts.update(pinned[pinned == beams :])  # A pin stays with one of its beams.
    return cuts, by_members


def of_the_whole(bodies: Bodies) -> Iterator[Balance]:
    """Those of the whole structure, and of each side of a hinge that parts it."""
    structure, whole = bodies.structure, bodies.whole
    yield Balance(whole, 1)
    later: list[Balance] = []
    for node, ends in bodies.meeting.items():
        pinned = [e for e in ends if bodies.is_pinned(e) and structure.members[e[0]].bends]
        sides = [side for end in pinned if len(ends) > 1 for side in _sides_of(bodies, end)]
        sides = sorted((side for side in sides if side.pieces), key=lambda body: len(body.exposed))
        about_the_hinge = [Balance(side, pivot=position(structure, node)) for side in sides]
        yield from about_the_hinge[:1]
        later += about_the_hinge[1:]
    first, *others = (position(structure, node) for node in structure.supports)
    yield from (Balance(whole, pivot=pivot) for pivot in reversed(others))
    yield from (Balance(whole, 1j), Balance(whole, pivot=first), *later)


def of_a_part(body: Body) -> Iterator[Balance]:
    """Moments about each place where an unknown acts; then the forces, along and across each."""
    if body.pieces or not all(each.way for each in body.exposed):
        places = dict.fromkeys(_rounded(each.place) for each in reversed(body.exposed))
        exact = {_rounded(each.place): each.place for each in body.exposed}
        yield from (Balance(body, pivot=exact[each]) for each in places)
    yield from (Balance(body, 1j), Balance(body, 1))
    ways = (each.way for each in body.exposed if _is_across_a_beam(each.unknown))
    sloping = (way if way.imag > 0 else -way for way in ways if abs(way.real * way.imag) > 1e-9)
    yield from (Balance(body, way) for way in dict.fromkeys(sloping))


def at_a_section(bodies: Bodies, body: Body, section: MemberEffect) -> Balance:
    """The one that has this unknown of the section, and neither of its others."""
    member, at = bodies.structure.members[section.member], section.at or 0.0
    if section.quantity == "moment":
        return Balance(body, pivot=place(bodies.structure, member.name, at))
    return Balance(body, member.tangent(at) * (1j if section.quantity == "shear" else 1))


def _sides_of(bodies: Bodies, end: End) -> list[Body]:
    at = end[1] * bodies.structure.members[end[0]].length
    return bodies.sides(MemberEffect("moment", end[0], at))


def _is_in_a_beam(bodies: Bodies, effect: Effect) -> bool:
    return isinstance(effect, MemberEffect) and bodies.structure.members[effect.member].bends


def _is_across_a_beam(effect: Effect) -> bool:
    return effect.quantity == "shear"


def _is_plain(bodies: Bodies, node: str, known: Collection[Effect]) -> bool:
    """Whether one beam runs straight on through the node, and nothing is known there."""
    members, ends = bodies.structure.members, bodies.meeting[node]
    if len(ends) != 2 or node in bodies.structure.supports or any(map(bodies.is_pinned, ends)):
        return False
    places = [(name, index * members[name].length) for name, index in ends]
    if any(isinstance(each, MemberEffect) and (each.member, each.at) in places for each in known):
        return False
    first, second = (members[name].tangent(at) for name, at in places)
    return abs((first / second).imag) < 1e-9


def _rounded(point: complex) -> complex:
    return complex(round(point.real, 9), round(point.imag, 9))
