"""A continuous beam or rigid frame as spans between joints, and the ways in which it can sway."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grader_structures.mechanics import Dof, Member, Structure, Support, free_strain
from grader_structures.methods.equilibrium.loading import Action, Loading, Piece
from grader_structures.methods.expressions import Number
from grader_structures.methods.naming import end_name, is_level_beam, member_name, position
from grader_structures.methods.working import UnsuitedError

MOST_SPANS, MOST_SWAYS = 12, 2
# A spread load's area, as a fraction of its height times its length.
_SHARES = {"uniform": (1, 1), "triangular": (1, 2), "parabolic": (2, 3)}
# Each joint's movement, as a complex number.
Movement = Mapping[str, complex]


@dataclass(frozen=True, eq=False)
class Span:
    """Members of one EI that lie in line, from left to right or upward."""

    joints: tuple[str, str]
    members: tuple[Member, ...]
    origin: complex
    axis: complex
    length: float

    @property
    def rigidity(self) -> float:
        return self.members[0].EI

    @property
    def ends(self) -> tuple["End", "End"]:
        return End(self, True), End(self, False)

    @property
    def pieces(self) -> list[Piece]:
        return [Piece(member, 0.0, member.length) for member in self.members]

    @property
    def inner_nodes(self) -> list[str]:
        nodes = {node: None for member in self.members for node in member.ends}
        return [node for node in nodes if node not in self.joints]

    def across(self, force: complex) -> float:
        """Its component square to the span, which is downward if the span is level."""
        pressing = -(force / self.axis).imag
        return pressing if abs(pressing) > 1e-9 * abs(force) else 0.0

    def turn(self, movement: Movement) -> float:
        """The clockwise rotation of its chord."""
        first, last = (movement[joint] for joint in self.joints)
        drift = self.across(last - first)
        return drift / self.length if abs(drift) > 1e-9 * max(map(abs, movement.values())) else 0.0


class End(NamedTuple):
    span: Span
    is_first: bool

    @property
    def joint(self) -> str:
        return self.span.joints[not self.is_first]

    @property
    def far(self) -> "End":
        return End(self.span, not self.is_first)

    @property
    def name(self) -> str:
        return end_name(self.joint, self.far.joint)

    @property
    def member(self) -> Member:
        return next(member for member in self.span.members if self.joint in member.ends)

    @property
    def is_released(self) -> bool:
        return self.member.pinned[self.member.ends.index(self.joint)]


class Sway(NamedTuple):
    """The movement in which one prop gives way by 1, and any other holds."""

    joint: str
    dof: Dof
    movement: Movement


class Skeleton:
    """`arms` are the cantilevers at each joint, by their first members.

    A joint in `turning` is balanced. An end in `pins` is free to turn, so statics gives its moment.
    """

    def __init__(self, structure: Structure) -> None:
        _check(structure)
        self.structure, self.loading = structure, Loading(structure)
        self._meeting = {
            node: [member for member in structure.members.values() if node in member.ends]
            for node in structure.nodes
        }
        self.arms: dict[str, list[Member]] = {node: [] for node in structure.nodes}
        self._take_off_arms()
        self.spans = list(self._spans())
        if not 0 < len(self.spans) <= MOST_SPANS:
            raise UnsuitedError(f"it takes from 1 to {MOST_SPANS} spans, not {len(self.spans)}")
        held = {joint for span in self.spans for joint in span.joints}
        self.joints = [node for node in structure.nodes if node in held]
        self.is_beam = is_level_beam(structure)
        if self.is_beam:
            self.joints.sort(key=structure.nodes.__getitem__)
        self.ends = [e for j in self.joints for s in self.spans for e in s.ends if e.joint == j]
        if len({end.name for end in self.ends}) < len(self.ends):
            raise UnsuitedError("two of its members would have the same name")
        free = [joint for joint in self.joints if "rz" not in self.holds(joint)]
        self.turning = [joint for joint in free if len(self.rigid_ends(joint)) > 1]
        self.pins = [
            end
            for end in self.ends
            if end.is_released or (end.joint in free and end.joint not in self.turning)
        ]

    def holds(self, node: str) -> tuple[Dof, ...]:
        support = self.structure.supports.get(node)
        return support.holds if support else ()

    def rigid_ends(self, joint: str) -> list[End]:
        return [end for end in self.ends if end.joint == joint and not end.is_released]

    def couple(self, joint: str) -> float:
        """That which is applied to it, anticlockwise."""
        return sum(load.mz for load in self.loading.on_nodes.get(joint, ()))

    def support_turn(self, joint: str) -> float:
        """The clockwise rotation that is imposed on it."""
        moves = self.structure.loads_by_kind.settlements
        return -sum(each.rz for each in moves if each.node == joint)

    def carried(self, joint: str, arm: Member) -> list[Action]:
        """The loads on a cantilever, with all that it carries."""
        nodes, members = [], [(joint, arm)]
        for root, member in members:
            nodes.append(tip := member.ends[member.ends[0] == root])
            members += [(tip, each) for each in self.arms[tip]]
        return self.loads(nodes, [Piece(member, 0.0, member.length) for _, member in members])

    def loads(self, nodes: Sequence[str], pieces: Sequence[Piece]) -> list[Action]:
        """As forces and couples. A spread load's size is written as the product that gives it."""
        found = [each for each in self.loading.actions(nodes, pieces) if not each.spread]
        for spread in self.loading.spreads(pieces):
            for each in spread.resultants():
                top, bottom = _SHARES[each.shape]
                size = top * Number(abs(each.height)) * Number(spread.length) / bottom
                found.append(Action(each.place, spread.way * math.copysign(1, each.size), size))
        return found

    @cached_property
    def sways(self) -> list[Sway]:
        """Each prop stands where the sway is greatest, and at the last joint of several."""
        _, sizes, directions = np.linalg.svd(np.array([row for row, _ in self._constraints()]))
        modes = directions[int(np.sum(sizes > 1e-8)) :].copy()
        if len(modes) > MOST_SWAYS:
            raise UnsuitedError(f"it can sway in {len(modes)} ways, and the limit is {MOST_SWAYS}")
        props = []
        for n, mode in enumerate(modes):
            index = max(range(len(mode)), key=lambda i: (round(abs(mode[i]), 6), i))
            props.append(index)
            mode /= mode[index]
            others = np.arange(len(modes)) != n
            modes[others] -= np.outer(modes[others, index], mode)
        return [
            Sway(self.joints[index // 2], "y" if index % 2 else "x", self._movement(list(mode)))
            for index, mode in sorted(zip(props, modes, strict=True), key=lambda each: each[0])
        ]

    @cached_property
    def settled(self) -> Movement:
        """How the joints move with the supports and the members' lengths, while the props hold."""
        props = ((self._row({s.joint: 1 if s.dof == "x" else 1j}), 0.0) for s in self.sways)
        matrix, amounts = zip(*self._constraints(), *props, strict=True)
        if not any(amounts):
            return dict.fromkeys(self.joints, 0j)
        return self._movement(list(np.linalg.lstsq(np.array(matrix), amounts, rcond=None)[0]))

    def propped(self) -> Structure:
        supports = dict(self.structure.supports)
        for joint, dof, _ in self.sways:
            held = supports.get(joint, Support((), {}))
            holds: tuple[Dof, ...] = (dof,) if held.incline is None else ("x", "y")
            supports[joint] = Support((*held.holds, *holds), {})
        return replace(self.structure, supports=supports, finds={})

    def _constraints(self) -> Iterator[tuple[list[float], float]]:
        structure = self.structure
        for span in self.spans:
            growth = sum(free_strain(member, structure.loads).elongation for member in span.members)
            yield self._row({span.joints[0]: -span.axis, span.joints[1]: span.axis}), growth
        for joint in self.joints:
            moves = (each for each in structure.loads_by_kind.settlements if each.node == joint)
            move = sum((complex(each.dx, each.dy) for each in moves), 0j)
            ways = [1 + 0j if dof == "x" else 1j for dof in self.holds(joint) if dof != "rz"]
            if (support := structure.supports.get(joint)) and support.incline is not None:
                ways.append(cmath.rect(1, math.radians(support.incline + 90)))
            yield from ((self._row({joint: way}), (move / way).real) for way in ways)

    def _row(self, ways: Movement) -> list[float]:
        each = (ways.get(joint, 0) for joint in self.joints)
        return [part for way in each for part in (way.real, way.imag)]

    def _movement(self, parts: Sequence[float]) -> Movement:
        tidy = [float(each) if abs(each) > 1e-10 * max(map(abs, parts)) else 0.0 for each in parts]
        return {joint: complex(*tidy[2 * i : 2 * i + 2]) for i, joint in enumerate(self.joints)}

    def _take_off_arms(self) -> None:
        meeting, supports = self._meeting, self.structure.supports
        while tips := [n for n, at in meeting.items() if len(at) == 1 and n not in supports]:
            (member,) = meeting.pop(tips[0])
            (root,) = set(member.ends) - {tips[0]}
            meeting[root].remove(member)
            self.arms[root].append(member)

    def _spans(self) -> Iterator[Span]:
        done: set[str] = set()
        for member in (each for at in self._meeting.values() for each in at):
            if member.name in done:
                continue
            chain, ends = [member], list(member.ends)
            for side in (0, 1):
                while self._is_plain(ends[side]):
                    (onward,) = (each for each in self._meeting[ends[side]] if each not in chain)
                    (ends[side],) = set(onward.ends) - {ends[side]}
                    chain.append(onward)
            done.update(each.name for each in chain)
            first, last = sorted(ends, key=self.structure.nodes.__getitem__)
            origin = position(self.structure, first)
            reach = position(self.structure, last) - origin
            yield Span((first, last), tuple(chain), origin, reach / abs(reach), abs(reach))

    def _is_plain(self, node: str) -> bool:
        """Whether a span runs on through the node with no change."""
        if len(self._meeting[node]) != 2 or node in self.structure.supports or self.arms[node]:
            return False
        a, b = self._meeting[node]
        is_rigid = not any(m.pinned[m.ends.index(node)] for m in (a, b))
        bows = any(free_strain(m, self.structure.loads).curvature for m in (a, b))
        is_straight = abs((a.tangent(0) / b.tangent(0)).imag) < 1e-9
        return is_rigid and is_straight and a.EI == b.EI and not bows


def _check(structure: Structure) -> None:
    if structure.is_truss:
        raise UnsuitedError("nothing in a truss bends")
    # Along a level beam, stretching bends nothing, unless it moves an end up a slope.
    slopes = any(each.incline is not None for each in structure.supports.values())
    for member in structure.members.values():
        faults = {
            "is a bar": not member.bends,
            "is curved": member.curve,
            "has shear strain (GA)": member.GA,
            "stretches (EA)": member.EA and (slopes or not is_level_beam(structure)),
        }
        for fault in (words for words, has in faults.items() if has):
            raise UnsuitedError(f"member {member_name(member)} {fault}")
    for node in (node for node, support in structure.supports.items() if support.springs):
        raise UnsuitedError(f"the support at {node} is a spring")
