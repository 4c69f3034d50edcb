"""A structure as it lies on the sheet. A space truss has two views: plan and elevation."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader_structures.drawing import arches
from grader_structures.drawing.geometry import DOWN, RIGHT, UP, Box, dot, unit
from grader_structures.drawing.sheet import Sheet
from grader_structures.mechanics import Dof, Member, Structure

_FRONT: Mapping[Dof, complex] = {"x": RIGHT, "y": UP}
# Seen from above, z comes down the page.
_PLAN: Mapping[Dof, complex] = {"x": RIGHT, "z": DOWN}


@dataclass(frozen=True)
class Projection:
    """`axes` gives the direction on the page of each axis that can be seen."""

    title: str
    axes: Mapping[Dof, complex]
    points: Mapping[str, complex]


def projections(structure: Structure, nodes: Collection[str]) -> list[Projection]:
    places = {name: structure.nodes[name] for name in nodes}
    front = {name: complex(*place[:2]) for name, place in places.items()}
    if not structure.in_space:
        return [Projection("", _FRONT, front)]
    plan = {name: complex(place[0], -place[2]) for name, place in places.items()}
    lower, upper = Box.around(front.values()), Box.around(plan.values())
    gap = max(0.45 * (lower.height + upper.height), 0.4 * lower.width)
    lift = (lower.top + gap - upper.bottom) * UP
    return [
        Projection("Elevation", _FRONT, front),
        Projection("Plan", _PLAN, {name: point + lift for name, point in plan.items()}),
    ]


class View:
    """`arms` has the directions of the members at each node; `taken`, of all that is drawn there.

    `footing` has how far a node's support reaches in each direction that it blocks.
    """

    def __init__(
        self, sheet: Sheet, structure: Structure, projection: Projection, members: Collection[str]
    ) -> None:
        self.sheet = sheet
        self.structure = structure
        self.title, self.axes = projection.title, projection.axes
        self.points = {name: sheet.at(point) for name, point in projection.points.items()}
        self.members = {name: structure.members[name] for name in members}
        self.arms: dict[str, list[complex]] = {name: [] for name in self.points}
        self.footing: dict[str, list[tuple[complex, float]]] = {name: [] for name in self.points}
        self.meeting: dict[str, list[Member]] = {name: [] for name in self.points}
        for member in self.members.values():
            for node in member.ends:
                self.meeting[node].append(member)
            start, end = self.ends(member)
            if member.curve:
                self.arms[member.ends[0]].append(member.tangent(0))
                self.arms[member.ends[1]].append(-member.tangent(member.length))
            elif start != end:
                self.arms[member.ends[0]].append(unit(end - start))
                self.arms[member.ends[1]].append(unit(start - end))
        self.taken = {name: list(arms) for name, arms in self.arms.items()}

    def ends(self, member: Member) -> tuple[complex, complex]:
        return self.points[member.ends[0]], self.points[member.ends[1]]

    def axis(self, member: Member) -> complex:
        start, end = self.ends(member)
        return unit(end - start)

    def tangent(self, member: Member, distance: float) -> complex:
        return member.tangent(distance) if member.curve else self.axis(member)

    def along(self, member: Member, distance: float) -> complex:
        start, end = self.ends(member)
        if member.curve:
            return start + self.sheet.scale * member.offset(distance)
        return start + (end - start) * distance / member.length

    def course(self, member: Member) -> Sequence[complex]:
        """Points to draw the member through."""
        if member.curve:
            return [self.along(member, at) for at in arches.places(member, 0, member.length)]
        return self.ends(member)

    @cached_property
    def is_level_beam(self) -> bool:
        levels = {round(point.imag, 3) for point in self.points.values()}
        beams = all(member.bends and not member.curve for member in self.members.values())
        return beams and len(levels) == 1

    def standoff(self, node: str, way: complex) -> float:
        """How far from the node an arrow on that side must stay, to clear the support."""
        reaches = (reach for side, reach in self.footing[node] if dot(side, way) > 0.7)
        return max(reaches, default=4.0)
