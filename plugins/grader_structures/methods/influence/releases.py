"""A structure with one effect released, and with a unit action in its place."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from grader_structures.mechanics import (
    Deck,
    Dof,
    Effect,
    Load,
    MemberEffect,
    NodeEffect,
    NodeLoad,
    PointLoad,
    Structure,
)
from grader_structures.mechanics.model import is_movement
from grader_structures.methods import labels
from grader_structures.methods.expressions import ZERO, Expression, Number
from grader_structures.methods.influence.figures import without
from grader_structures.methods.influence.ordinates import Ordinates
from grader_structures.methods.naming import escaped, member_name, place
from grader_structures.methods.working import UnsuitedError

_WAYS: dict[Dof, complex] = {"x": 1, "y": 1j}


class Released(NamedTuple):
    """The movement at the release is `own`, plus each of the `movements` times its share.

    For the line of a movement nothing is released, and so there are none.
    """

    structure: Structure
    words: str
    movements: Mapping[Effect, float] = {}
    own: Expression = ZERO


def can_release(structure: Structure, effect: Effect) -> bool:
    if isinstance(effect, NodeEffect):
        return effect.dof == "rz" or structure.supports[effect.node].incline is None
    member = structure.members[effect.member]
    return not member.bends or (effect.quantity == "moment" and not member.curve)


def released(ordinates: Ordinates) -> Released:
    structure, effect = replace(ordinates.sheet.structure, moving={}, finds={}), ordinates.effect
    positive = labels.convention(structure, effect).positive
    if isinstance(effect, MemberEffect):
        member = structure.members[effect.member]
        if member.bends:
            return _in_a_beam(ordinates, structure, effect)
        name = escaped(member_name(member))
        if is_movement(effect):
            raise UnsuitedError(f"{name} is a bar, so ask for the movement of one of its joints")
        pulls = {
            end: way * complex(*member.axis) for end, way in zip(member.ends, (1, -1), strict=True)
        }
        others = {key: each for key, each in structure.members.items() if each is not member}
        loads = tuple(NodeLoad(end, pull.real, pull.imag) for end, pull in pulls.items())
        shares = {
            NodeEffect("displacement", end, dof): (pull / way).real
            for end, pull in pulls.items()
            for dof, way in _WAYS.items()
        }
        return Released(
            replace(structure, members=others, loads=loads),
            f"Cut {name}, and put a unit tension in it. The bar pulls on its two joints.",
            {each: share for each, share in shares.items() if abs(share) > 1e-12},
            Number(member.length, "L") / Number(member.EA, "EA") if member.EA else ZERO,
        )
    way, node = _WAYS.get(effect.dof, 0j), escaped(effect.node)
    loaded = replace(
        structure, loads=(NodeLoad(effect.node, way.real, way.imag, mz=float(not way)),)
    )
    action = f"unit {'force' if way else 'couple'} {positive}"
    if is_movement(effect):
        return Released(loaded, f"Apply a {action} at {node}.")
    spring = structure.supports[effect.node].springs.get(effect.dof)
    return Released(
        without(loaded, effect),
        f"Release that reaction at {node}, and apply a {action} in its place.",
        {replace(effect, quantity="displacement"): 1.0},
        1 / Number(spring, "k") if spring else ZERO,
    )


def _in_a_beam(ordinates: Ordinates, structure: Structure, effect: MemberEffect) -> Released:
    """The section becomes a node, so that no member is loaded between its ends."""
    member, at = structure.members[effect.member], effect.at or 0.0
    across, positive = 1j * member.tangent(at), labels.convention(structure, effect).positive
    if 0 < at < member.length:
        structure = _split(ordinates, structure, effect.member, at)
        member = structure.members[effect.member]
    end = int(at > 0)
    node, at = member.ends[end], end * member.length
    if effect.quantity == "deflection":
        loads: tuple[Load, ...] = (NodeLoad(node, across.real, across.imag),)
        return Released(
            replace(structure, loads=loads), f"Apply a unit force {positive} at {escaped(node)}."
        )
    if effect.quantity == "slope":
        loads = (PointLoad(member.name, at, mz=1.0),)
        return Released(
            replace(structure, loads=loads), f"Apply a unit couple {positive} at {escaped(node)}."
        )
    turn = effect.sense * (1 if end else -1)
    hinged = replace(member, pinned=(member.pinned[0] or not end, member.pinned[1] or bool(end)))
    loads = (PointLoad(member.name, at, mz=turn),)
    movements: dict[Effect, float] = {MemberEffect("slope", member.name, at): turn}
    if node not in structure.supports or "rz" not in structure.supports[node].holds:
        loads += (NodeLoad(node, mz=-turn),)
        movements[NodeEffect("displacement", node, "rz")] = -turn
    return Released(
        replace(structure, members={**structure.members, member.name: hinged}, loads=loads),
        f"Put a hinge in {escaped(member_name(member))} at {escaped(node)}, and apply unit couples "
        "across it, as a positive moment would.",
        movements,
    )


def _split(ordinates: Ordinates, structure: Structure, name: str, at: float) -> Structure:
    """The first piece keeps the member's name."""
    member, deck = structure.members[name], ordinates.deck
    if member.curve:
        raise UnsuitedError(f"the section lies within the curved member {member_name(member)}")
    node, other = ordinates.sheet.letter(name, at) or "S", f"{name}'"
    while node in structure.nodes or other in structure.members:
        node, other = f"{node}'", f"{other}'"
    (first, last), point = member.ends, place(structure, name, at)
    pieces = {
        name: replace(member, ends=(first, node), length=at, pinned=(member.pinned[0], False)),
        other: replace(
            member,
            name=other,
            ends=(node, last),
            length=member.length - at,
            pinned=(False, member.pinned[1]),
        ),
    }
    if ordinates.section is not None:
        n, both = deck.beams.index(name), (name, other)[:: 1 if member.axis[0] > 0 else -1]
        deck = Deck(
            (*deck.nodes[: n + 1], node, *deck.nodes[n + 1 :]),
            (*deck.positions[: n + 1], ordinates.section, *deck.positions[n + 1 :]),
            (*deck.beams[:n], *both, *deck.beams[n + 1 :]),
        )
    nodes = {**structure.nodes, node: (point.real, point.imag)}
    return replace(structure, nodes=nodes, members={**structure.members, **pieces}, deck=deck)
