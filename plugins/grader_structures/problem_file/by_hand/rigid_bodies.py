"""A determinate beam or open frame as free bodies: the whole, and each side of a hinge or a cut."""

import cmath
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grader_structures.mechanics import Dof, Member, MemberEffect, Structure
from grader_structures.methods.free_bodies import Term
from grader_structures.methods.naming import member_name
from grader_structures.methods.notation import listed
from grader_structures.problem_file.by_hand.equilibrium import Balance
from grader_structures.problem_file.by_hand.runs import SAME, Point, at_nodes, position, run_of
from grader_structures.problem_file.by_hand.working import reaction_symbol, subscripted

_WAYS: dict[Dof, complex] = {"x": 1, "y": 1j, "rz": 0}


class Action(NamedTuple):
    """A force along `way`, or with no way an anticlockwise couple. A reaction has a `name`."""

    place: complex
    way: complex
    size: float
    name: str = ""


class RigidBodies:
    """`reactions` gives each one's node and way, under its LaTeX."""

    def __init__(self, structure: Structure) -> None:
        if structure.in_space or len(structure.members) != len(structure.nodes) - 1:
            raise ValueError("one cut does not part a closed frame")
        self._structure, self._on_nodes = structure, at_nodes(structure)
        self.runs = {n: run_of(structure, [m], m.ends) for n, m in structure.members.items()}
        self._size = max(run.length for run in self.runs.values())
        self.reactions: dict[str, tuple[str, complex]] = {}
        for node, support in structure.supports.items():
            for dof in (*support.holds, *support.springs):
                self.reactions[reaction_symbol(node, dof)] = node, _WAYS[dof]
            if support.incline is not None:
                normal = cmath.rect(1, math.radians(support.incline + 90))
                self.reactions[subscripted("N", node)] = node, normal

    def balances(self) -> Iterator[Balance]:
        structure = self._structure
        nodes, members = frozenset(structure.nodes), frozenset(structure.members)
        whole = Balance("For the whole structure", nodes, "z", None, members)
        yield whole._replace(axis="x")
        for member in structure.members.values():
            for hinge, pinned in zip(member.ends, member.pinned, strict=True):
                nodes, members = self._beyond(member, hinge)
                if pinned and len(members) + 1 < len(structure.members):
                    part = listed(
                        member_name(structure.members[m]) for m in sorted({member.name, *members})
                    )
                    words = f"The pin at {hinge} passes no moment. For {part} alone"
                    yield Balance(words, nodes, "z", hinge, members | {member.name})
        first, *others = structure.supports
        yield from (whole._replace(about=node) for node in others)
        yield whole._replace(axis="y")
        yield whole._replace(about=first)

    def terms(self, balance: Balance) -> list[Term]:
        actions = self._actions(balance.nodes, balance.members)
        if balance.about is not None:
            return self._moments(actions, position(self._structure, balance.about), 1)
        return _components(actions, 1 if balance.axis == "x" else 1j)

    def sides(self, effect: MemberEffect) -> list[tuple[str, list[Term]]]:
        """For each side of the cut, the member's end there and terms that add up to the effect."""
        member, run = self._structure.members[effect.member], self.runs[effect.member]
        at, side = run.locate(member, effect)
        sides = []
        for sign, (kept, lost), loads in (
            (1, member.ends, run.before(at, side)),
            (-1, member.ends[::-1], run.beyond(at, side)),
        ):
            actions = self._actions(*self._beyond(member, lost))
            actions += [action for load in loads for action in _of(run.place(load.at), load)]
            if effect.quantity == "moment":
                terms = self._moments(actions, run.place(at), -sign * effect.sense)
            else:
                terms = _components(
                    actions, sign * run.axis * (1j if effect.quantity == "shear" else -1)
                )
            sides.append((kept, terms))
        return sides

    def _beyond(self, member: Member, start: str) -> tuple[frozenset[str], frozenset[str]]:
        """The nodes and other members that are reached through the member from one of its ends."""
        nodes = set(member.ends) - {start}
        members: set[str] = set()
        others = [each for each in self._structure.members.values() if each is not member]
        while joined := [m for m in others if m.name not in members and nodes.intersection(m.ends)]:
            members.update(each.name for each in joined)
            nodes.update(end for each in joined for end in each.ends)
        return frozenset(nodes), frozenset(members)

    def _actions(self, nodes: frozenset[str], members: frozenset[str]) -> list[Action]:
        actions = [
            Action(position(self._structure, node), way, math.nan, name)
            for name, (node, way) in self.reactions.items()
            if node in nodes
        ]
        for run in (run for name, run in self.runs.items() if name in members):
            actions += [each for load in run.loads() for each in _of(run.place(load.at), load)]
        for node, load in self._on_nodes.items():
            actions += _of(position(self._structure, node), load) if node in nodes else ()
        return actions

    def _moments(self, actions: Iterable[Action], pivot: complex, sign: float) -> list[Term]:
        terms = []
        for place, way, size, name in actions:
            arm = (way * (place - pivot).conjugate()).imag if way else 1.0
            if not way or abs(arm) > SAME * self._size:
                terms.append(Term(sign * arm, size, name))
        return terms


def _of(place: complex, load: Point) -> Iterator[Action]:
    for way, size in ((1j, load.force.imag), (1, load.force.real)):
        if size:
            yield Action(place, way * math.copysign(1, size), abs(size))
    if load.couple:
        yield Action(place, 0, load.couple)


def _components(actions: Iterable[Action], along: complex) -> list[Term]:
    terms = (Term((each.way / along).real, each.size, each.name) for each in actions)
    return [term for term in terms if abs(term.factor) > SAME]
