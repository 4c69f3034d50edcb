"""A symmetric frame, distributed on its left half under the symmetric or antisymmetric loads."""

from collections.abc import Mapping

from grader_structures.methods.displacement import balancing
from grader_structures.methods.displacement.clamping import Clamping
from grader_structures.methods.displacement.factors import Factors
from grader_structures.methods.displacement.skeleton import End
from grader_structures.methods.expressions import Expression, Number, total
from grader_structures.methods.naming import escaped, position
from grader_structures.methods.working import Block, Table, UnsuitedError

STYLE = "symmetric plus antisymmetric"
# An end's moment is this times that of its mirror image.
SYMMETRIC, ANTISYMMETRIC = -1, 1


class Halves:
    def __init__(self, clamping: Clamping, factors: Factors) -> None:
        self._factors, structure = factors, clamping.skeleton.structure
        places = {joint: position(structure, joint) for joint in clamping.skeleton.joints}
        middle = (min(p.real for p in places.values()) + max(p.real for p in places.values())) / 2

        def mirrors(joint: str, other: str) -> bool:
            return abs(places[joint] + places[other].conjugate() - 2 * middle) < 1e-9

        self.mirror = {
            end: other
            for end in factors.ends
            for other in factors.ends
            if mirrors(end.joint, other.joint) and mirrors(end.far.joint, other.far.joint)
            if end.span.rigidity == other.span.rigidity and end.joint != other.joint
        }
        if len(self.mirror) < len(factors.ends):
            raise UnsuitedError("the frame is not symmetric about a line between its joints")
        self.left = [end for end in factors.ends if places[end.joint].real < middle]

    def part(self, moments: Mapping[End, Expression], kind: int) -> dict[End, Expression]:
        """The share of one kind in each moment of the left half."""
        pairs = {end: (moments[end].value, moments[self.mirror[end]].value) for end in self.left}
        return {
            end: (Number(own) + kind * Number(other)) / 2 for end, (own, other) in pairs.items()
        }

    def blocks(self, starts: Mapping[End, Expression], kind: int) -> list[Block]:
        """The factors and the table of the left half."""
        factors, times = self._factors, 2.0 if kind == SYMMETRIC else 6.0
        crossing = [end for end in self.left if self.mirror[end] == end.far]
        stiffness = {end: each.how for end, each in factors.stiffness.items() if end in self.left}
        stiffness |= {
            e: times * factors.rigidity(e) / e.span.length for e in crossing if e in stiffness
        }
        shares = {
            end: own.value / total(k for e, k in stiffness.items() if e.joint == end.joint).value
            for end, own in stiffness.items()
        }
        columns = [
            balancing.Column(
                escaped(end.name),
                end.joint,
                shares.get(end, 0.0),
                starts[end].value,
                escaped(end.far.name) if end.far in self.left else None,
            )
            for end in self.left
        ]
        way = "oppositely" if kind == SYMMETRIC else "the same way"
        return [
            f"Work on the left half. The ends of a member that crosses the middle turn equally and "
            f"{way}. So its stiffness is ${times:g}EI/L$, and it carries nothing over.",
            Table(
                ["End", "$K/EI$", "Factor"],
                [[escaped(e.name), k, shares[e]] for e, k in stiffness.items()],
            ),
            balancing.table(columns),
        ]
