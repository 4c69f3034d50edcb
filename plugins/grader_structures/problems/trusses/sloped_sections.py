"""Influence ordinates for a web member under a sloping top chord, left of midspan.

The two cut chords meet at O, on the line of the bottom chord. The free body is the part to the left
of the cut. Tension is positive.
"""

from dataclasses import dataclass

from grader_structures.problems.trusses.sections import Section
from grader_structures.problems.trusses.trusses import Truss


@dataclass(frozen=True)
class SlopedSection(Section):
    @property
    def top_chord(self) -> tuple[str, str]:
        """The ends of the one that is cut."""
        return next(self.truss.bars[bar] for bar in self.cut if bar.count("U") == 2)

    @property
    def reach(self) -> float:
        """How far O lies to the left of L0."""
        near, far = (self.truss.joints[joint] for joint in self.top_chord)
        return near.y * (far.x - near.x) / (far.y - near.y) - near.x

    @property
    def foot(self) -> str:
        """The bar's joint on the bottom chord."""
        return self.truss.bars[self.bar][1]

    @property
    def arm(self) -> float:
        """The perpendicular distance from O to the bar."""
        return (self.reach + self.truss.joints[self.foot].x) * self.sine

    @property
    def as_if_level(self) -> Section:
        """The same cut, with all the shear given to the bar."""
        return Section(self.truss, self.bar, self.left)

    def force(self, reaction: float, load_at: float | None) -> float:
        moment = reaction * self.reach - (0 if load_at is None else self.reach + load_at)
        return self.sense * moment / self.arm


def sloped_section(truss: Truss, bar: str) -> SlopedSection:
    """Through a vertical such as U2L2, or a diagonal such as U2L3."""
    top, foot = truss.bars[bar]
    x = truss.joints[top].x
    left = {joint for joint, point in truss.joints.items() if point.x <= x}
    return SlopedSection(truss, bar, frozenset(left - {top} if truss.joints[foot].x == x else left))
