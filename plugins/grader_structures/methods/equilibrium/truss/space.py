"""The free bodies of a space truss, and their equations. Moments follow the right-hand rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from grader_structures.mechanics import Effect, Member, MemberEffect, NodeEffect, Structure
from grader_structures.methods.equilibrium.bodies import Balance, Bodies, Body, Exposed
from grader_structures.methods.equilibrium.loading import Piece

AXES = "xyz"
_NOTHING = 1e-9


class SpaceBodies(Bodies):
    """A body only lists its unknowns. `SpaceBalance` knows where and how they act."""

    def _face(
        self, member: Member, at: float, sign: int, piece: Piece | None = None
    ) -> Iterator[Exposed]:
        yield Exposed(MemberEffect("axial", member.name, 0.0), 0j, 0j)

    def _reactions(self) -> Iterator[Exposed]:
        for node, support in self.structure.supports.items():
            for dof in dict.fromkeys((*support.holds, *support.springs)):
                if dof in AXES:
                    yield Exposed(NodeEffect("reaction", node, dof), 0j, 0j)


@dataclass(frozen=True, eq=False)
class SpaceBalance(Balance):
    """The forces `along` x, y or z; or their moments about such an axis `through` a joint."""

    structure: Structure = field(kw_only=True)
    along: str = field(kw_only=True)
    through: str | None = None

    @cached_property
    def factors(self) -> dict[Effect, float]:
        found: dict[Effect, float] = {}
        for unknown, *_ in self.body.exposed:
            if isinstance(unknown, NodeEffect):
                found[unknown] = self.share(unknown.node, [a == unknown.dof for a in AXES])
            else:
                bar = self.structure.members[unknown.member]
                sign = 1 if bar.ends[0] in self.body.nodes else -1
                found[unknown] = sign * self.share(bar.ends[0], bar.axis)
        return {unknown: factor for unknown, factor in found.items() if abs(factor) > _NOTHING}

    def share(self, node: str, way: Sequence[float]) -> float:
        """What a unit force on a node adds to the sum."""
        i, nodes = AXES.index(self.along), self.structure.nodes
        if self.through is None:
            return float(way[i])
        arm = [a - b for a, b in zip(nodes[node], nodes[self.through], strict=True)]
        return arm[i - 2] * way[i - 1] - arm[i - 1] * way[i - 2]


def of_the_whole(bodies: Bodies) -> Iterator[Balance]:
    structure, whole = bodies.structure, bodies.whole
    yield from of_a_joint(structure, whole)
    for node in structure.supports:
        for axis in "xzy":
            yield SpaceBalance(whole, structure=structure, along=axis, through=node)


def of_a_joint(structure: Structure, body: Body) -> Iterator[Balance]:
    return (SpaceBalance(body, structure=structure, along=axis) for axis in "yzx")
