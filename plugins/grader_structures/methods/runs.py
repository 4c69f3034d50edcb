"""A plane frame's straight runs: its beams, joined through nodes at which nothing else meets."""

from collections.abc import Collection
from typing import NamedTuple

from grader_structures.mechanics import Member, Structure
from grader_structures.methods.naming import end_name, position


class Run(NamedTuple):
    """Its `nodes` and `members` are in order, from left to right or upward."""

    nodes: tuple[str, ...]
    members: tuple[Member, ...]
    start: complex
    end: complex

    @property
    def ends(self) -> tuple[str, str]:
        return self.nodes[0], self.nodes[-1]

    @property
    def name(self) -> str:
        return end_name(*self.ends)

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    def member_at(self, joint: str) -> Member:
        return self.members[0 if joint == self.nodes[0] else -1]


def runs_of(structure: Structure, stops: Collection[str] = ()) -> list[Run]:
    """A run ends at a support, a hinge, a corner, a junction, and at each of the `stops`."""

    def order(node: str) -> list[float]:
        return [round(each, 9) for each in structure.nodes[node]]

    def onward(node: str, member: Member) -> Member | None:
        meeting = [each for each in structure.members.values() if node in each.ends]
        if len(meeting) != 2 or node in structure.supports or node in stops:
            return None
        first, second = meeting
        is_rigid = not any(each.pinned[each.ends.index(node)] for each in meeting)
        is_straight = abs((first.tangent(0) / second.tangent(0)).imag) < 1e-9
        other = second if first is member else first
        goes_on = min(other.ends, key=order) != min(member.ends, key=order)
        return other if is_rigid and is_straight and goes_on else None

    runs = []
    for member in structure.beams:
        nodes, members = sorted(member.ends, key=order), [member]
        if onward(nodes[0], member):
            continue
        while following := onward(nodes[-1], members[-1]):
            members.append(following)
            nodes.append(max(following.ends, key=order))
        start, end = (position(structure, node) for node in (nodes[0], nodes[-1]))
        runs.append(Run(tuple(nodes), tuple(members), start, end))
    return runs
