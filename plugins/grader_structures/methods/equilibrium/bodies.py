"""Free bodies of a plane structure, and the unknown forces that act on each.

An unknown is a reaction, or a force at a section in the solver's sense. A bar's is at position 0.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader_structures.mechanics import (
    Dof,
    Effect,
    Member,
    MemberEffect,
    NodeEffect,
    Structure,
)
from grader_structures.mechanics.model import SAME_PLACE
from grader_structures.methods.equilibrium.loading import Loading, Piece
from grader_structures.methods.naming import is_level_beam, place, position

# A member's name, and 0 or 1 for its first or second end.
End = tuple[str, int]
# In a plane, this stands for the reaction square to a sloping roller's surface.
NORMAL: Dof = "z"
_WAYS: dict[Dof, complex] = {"x": 1, "y": 1j, "rz": 0}


class Exposed(NamedTuple):
    """An unknown on a body. A couple has no `way`, and its `turn` is 1 if anticlockwise."""

    unknown: Effect
    place: complex
    way: complex
    turn: float = 1.0


@dataclass(frozen=True, eq=False)
class Body:
    """Some nodes, and some beams or pieces of them. A bar between two of its nodes is in it."""

    nodes: frozenset[str]
    pieces: tuple[Piece, ...]
    exposed: tuple[Exposed, ...]


@dataclass(frozen=True, eq=False)
class Balance:
    """The forces on a body along `axis`; or, with no axis, their moments about `pivot`."""

    body: Body
    axis: complex = 0j
    pivot: complex = 0j

    @cached_property
    def factors(self) -> dict[Effect, float]:
        """How much each unknown adds to the sum."""
        found: dict[Effect, float] = defaultdict(float)
        for unknown, at, way, turn in self.body.exposed:
            if self.axis:
                factor, size = (way / self.axis).real, 1.0
            else:
                factor = (way * (at - self.pivot).conjugate()).imag if way else turn
                size = abs(at) + abs(self.pivot) if way else 1.0
            if abs(factor) > SAME_PLACE * size:
                found[unknown] += factor
        return {unknown: factor for unknown, factor in found.items() if abs(factor) > 1e-12}


class Bodies:
    """Cuts bodies from a structure.

    A level beam with nothing along it has no axial unknowns, unless `axial` asks for them.
    """

    def __init__(
        self, structure: Structure, slack: frozenset[str] = frozenset(), *, axial: bool = False
    ) -> None:
        self.structure, self.loading, self.slack = structure, Loading(structure), slack
        self.meeting: dict[str, list[End]] = {node: [] for node in structure.nodes}
        for member in structure.members.values():
            for index, node in enumerate(member.ends):
                self.meeting[node].append((member.name, index))
        self.has_axial = axial or not is_level_beam(structure) or _acts_along(structure)
        self.reactions = {each.unknown: each for each in self._reactions()}
        self._made: dict[tuple[frozenset[str], tuple[Piece, ...]], Body] = {}
        self.whole = self.holding(structure.nodes)

    def holding(self, nodes: Iterable[str], beams: Collection[str] | None = None) -> Body:
        """The body with these nodes and whole beams: by default, those between the nodes."""
        held = frozenset(nodes)
        members = self.structure.beams
        if beams is None:
            beams = [member.name for member in members if held.issuperset(member.ends)]
        return self._body(held, [Piece(m, 0.0, m.length) for m in members if m.name in beams])

    def parts(self, cuts: Collection[End]) -> list[Body]:
        """What the structure falls into, when these ends and all the bars are cut."""
        found, seen = [], set[str | End]()
        starts: list[str | End] = [(m.name, 0) for m in self.structure.beams]
        for start in [*starts, *self.structure.nodes]:
            if start not in seen:
                nodes, beams = self._reach(start, cuts, through_bars=False)
                seen |= nodes | {(name, 0) for name in beams}
                found.append(self.holding(nodes, beams))
        return found

    def sides(self, section: MemberEffect, cuts: Collection[End] | None = None) -> list[Body]:
        """The bodies before and after a section of a beam, or none if it does not part them.

        With `cuts`, those ends and all the bars are cut too.
        """
        member, at = self.structure.members[section.member], section.at or 0.0
        own = [(member.name, 0), (member.name, 1)]
        found = []
        for end, piece in zip(own, ((0.0, at), (at, member.length)), strict=True):
            nodes, beams = set[str](), set[str]()
            if end not in (cuts or ()):
                node, every = member.ends[end[1]], {*own, *(cuts or ())}
                nodes, beams = self._reach(node, every, through_bars=cuts is None)
                if member.ends[1 - end[1]] in nodes and own[1 - end[1]] not in (cuts or ()):
                    return []
            pieces = [Piece(m, 0.0, m.length) for m in self.structure.beams if m.name in beams]
            if piece[1] > piece[0]:
                pieces.append(Piece(member, *piece, section.side))
            found.append(self._body(frozenset(nodes), pieces))
        return found

    def unknown(self, effect: Effect) -> Effect:
        """The one form of an effect by which it is known here. It is in the solver's sense."""
        if isinstance(effect, NodeEffect):
            return effect
        member, at = self.structure.members[effect.member], effect.at or 0.0
        if not member.bends:
            return MemberEffect(effect.quantity, member.name, 0.0)
        near, loads = SAME_PLACE * member.length, self.loading.points.get(member.name, ())
        at = next((end for end in (0.0, member.length) if abs(at - end) <= near), at)
        jumps = 0 < at < member.length and any(abs(load.at - at) <= near for load in loads)
        return MemberEffect(effect.quantity, member.name, at, effect.side if jumps else "after")

    def is_pinned(self, end: End) -> bool:
        return self.structure.members[end[0]].pinned[end[1]]

    def _reach(
        self, start: str | End, cuts: Collection[End], *, through_bars: bool
    ) -> tuple[set[str], set[str]]:
        """The nodes and beams that stay joined to a node or a member."""
        members, nodes, reached = self.structure.members, set[str](), set[str]()
        waiting = [start]
        while waiting:
            if isinstance(item := waiting.pop(), str):
                nodes.add(item)
                ends = (end for end in self.meeting[item] if end not in cuts)
                waiting += [
                    e for e in ends if e[0] not in reached and (through_bars or members[e[0]].bends)
                ]
            else:
                reached.add(name := item[0])
                joined = (n for i, n in enumerate(members[name].ends) if (name, i) not in cuts)
                waiting += [node for node in joined if node not in nodes]
        return nodes, {name for name in reached if members[name].bends}

    def _body(self, nodes: frozenset[str], pieces: list[Piece]) -> Body:
        if (key := (nodes, tuple(pieces))) not in self._made:
            self._made[key] = Body(nodes, tuple(pieces), tuple(self._exposed(nodes, pieces)))
        return self._made[key]

    def _exposed(self, nodes: frozenset[str], pieces: list[Piece]) -> Iterator[Exposed]:
        for unknown, reaction in self.reactions.items():
            if isinstance(unknown, NodeEffect) and unknown.node in nodes:
                yield reaction
        held = {piece.member.name: piece for piece in pieces}
        for member in self.structure.members.values():
            first, second = (node in nodes for node in member.ends)
            if (piece := held.get(member.name)) is None:
                if member.bends or (first != second and member.name not in self.slack):
                    yield from self._face(member, 0.0, 1) if first else ()
                    yield from self._face(member, member.length, -1) if second else ()
                continue
            if first != (piece.low == 0):
                yield from self._face(member, 0.0, 1 if first else -1)
            if second != (piece.high == member.length):
                yield from self._face(member, member.length, -1 if second else 1)
            for at, sign in ((piece.low, -1), (piece.high, 1)):
                if 0 < at < member.length:
                    yield from self._face(member, at, sign, piece)

    def _face(
        self, member: Member, at: float, sign: int, piece: Piece | None = None
    ) -> Iterator[Exposed]:
        """The forces on the part before a section, or with a negative sign on that after it."""
        where, along = place(self.structure, member.name, at), sign * member.tangent(at)
        side = piece.side if piece else "after"
        if self.has_axial:
            axial = MemberEffect("axial", member.name, at if member.bends else 0.0, side)
            yield Exposed(axial, where, along)
        if member.bends:
            yield Exposed(MemberEffect("shear", member.name, at, side), where, -1j * along)
            if piece or not member.pinned[at > 0]:
                yield Exposed(MemberEffect("moment", member.name, at, side), where, 0j, sign)

    def _reactions(self) -> Iterator[Exposed]:
        for node, support in self.structure.supports.items():
            at, beams = position(self.structure, node), self.meeting[node]
            for dof in dict.fromkeys((*support.holds, *support.springs)):
                turns = any(not self.is_pinned(end) for end in beams)
                turns |= any(load.mz for load in self.loading.on_nodes.get(node, ()))
                if (dof != "x" or self.has_axial) and (dof != "rz" or turns):
                    yield Exposed(NodeEffect("reaction", node, dof), at, _WAYS[dof])
            if support.incline is not None:
                normal = cmath.rect(1, math.radians(support.incline + 90))
                yield Exposed(NodeEffect("reaction", node, NORMAL), at, normal)


def _acts_along(structure: Structure) -> bool:
    """Whether anything pushes or stretches a level beam along its length."""
    on_nodes, settlements, points, spread, strains = structure.loads_by_kind
    supports = structure.supports.values()
    is_held_twice = sum("x" in (*each.holds, *each.springs) for each in supports) > 1
    return (
        any(load.fx for load in on_nodes)
        or any(load.fx for load in points)
        or any(any(load.wx) or load.bulge[0] for load in spread)
        or any(each.incline is not None for each in supports)
        or (is_held_twice and (bool(strains) or any(each.dx for each in settlements)))
    )
