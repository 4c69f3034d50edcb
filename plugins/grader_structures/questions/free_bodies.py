"""The bodies that a student may be asked to cut free. Each function may raise `UnsuitedError`."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from grader_structures.mechanics import Analysis, Member, MemberEffect, Structure
from grader_structures.methods import naming
from grader_structures.methods.equilibrium.bodies import Bodies, Body
from grader_structures.methods.working import UnsuitedError


@dataclass(frozen=True, eq=False)
class FreeBody:
    """`words` name it in plain text, as in "joint B". `cut` is where a beam is cut."""

    kind: Literal["whole", "joint", "member", "cut"]
    words: str
    bodies: Bodies
    body: Body
    cut: naming.Section | None = None

    @property
    def id(self) -> str:
        """The same for two parts that are about the same body."""
        return id_of(self.body)


def id_of(body: Body) -> str:
    pieces = [f"{p.member.name} {p.low:.9g} {p.high:.9g}" for p in body.pieces]
    return "; ".join([*sorted(body.nodes), *sorted(pieces)])


def whole(structure: Structure) -> FreeBody:
    bodies = _bodies(structure)
    what = "truss" if structure.is_truss else "structure"
    words = f"the whole {'beam' if naming.is_level_beam(structure) else what}"
    return FreeBody("whole", words, bodies, bodies.whole)


def joint(structure: Structure, node: str) -> FreeBody:
    bodies = _bodies(structure)
    return FreeBody("joint", f"joint {node}", bodies, bodies.holding([node], ()))


def members(structure: Structure, names: Sequence[str]) -> FreeBody:
    """It holds each node that no other beam meets. A load on any other node is not on it."""
    bodies, chosen = _bodies(structure), [structure.members[name] for name in names]
    for member in chosen:
        if not member.bends:
            raise UnsuitedError(f"{member.name} is a bar; choose a joint, or a cut through bars")
    ends = {node for member in chosen for node in member.ends}
    if _joined(chosen[0].ends[0], chosen) != ends:
        raise UnsuitedError("the members are not joined to each other")
    others = {node for beam in structure.beams if beam.name not in names for node in beam.ends}
    shared = {node for node in ends if sum(node in each.ends for each in chosen) > 1}
    listed = ", ".join(map(naming.member_name, chosen))
    words = f"member{'s' if len(chosen) > 1 else ''} {listed}"
    return FreeBody("member", words, bodies, bodies.holding((ends - others) | shared, names))


def through_a_beam(structure: Structure, name: str, at: float, keep: str) -> FreeBody:
    """A load at the very place of the cut is on the side of the member's first end."""
    bodies, member = _bodies(structure), structure.members[name]
    if not 0 < at < member.length:
        raise UnsuitedError(f"the cut must lie between the ends of {name}")
    sides = bodies.sides(MemberEffect("moment", name, at))
    body = next((side for side in sides if keep in side.nodes), None)
    if body is None:
        raise UnsuitedError(f"a cut through {name} does not part the structure in two")
    where = naming.along(structure, member, at)
    words = f"the part that holds {keep}, when {naming.member_name(member)} is cut {where}"
    return FreeBody("cut", words, bodies, body, (name, at))


def through_bars(structure: Structure, names: Collection[str], keep: str) -> FreeBody:
    bodies = _bodies(structure)
    nodes = _joined(keep, (each for each in structure.members.values() if each.name not in names))
    for name in names:
        if len(nodes.intersection(structure.members[name].ends)) != 1:
            raise UnsuitedError(f"the cut must leave just one end of {name} joined to {keep}")
    listed = ", ".join(naming.member_name(structure.members[name]) for name in names)
    words = f"the part that holds {keep}, when the cut passes through {listed}"
    return FreeBody("cut", words, bodies, bodies.holding(nodes))


def _bodies(structure: Structure) -> Bodies:
    if structure.in_space:
        raise UnsuitedError("a free body can be asked for only in a plane structure")
    may_go_slack = any(member.only for member in structure.members.values())
    slack = frozenset(Analysis(structure).slack if may_go_slack else ())
    return Bodies(structure, slack, axial=True)


def _joined(start: str, members: Iterable[Member]) -> set[str]:
    """The nodes that these members join to one node."""
    neighbours: dict[str, list[str]] = {}
    for first, second in (member.ends for member in members):
        neighbours.setdefault(first, []).append(second)
        neighbours.setdefault(second, []).append(first)
    found, waiting = {start}, [start]
    while waiting:
        reached = set(neighbours.get(waiting.pop(), ())) - found
        found |= reached
        waiting += reached
    return found
