"""Influence ordinates for a bar of a parallel-chord truss, for the fairness rules.

The free body is the part to the left of the cut. Tension is positive.
"""

import math
from dataclasses import dataclass

from grader_structures.problems.influence_lines.straight_lines import InfluenceLine
from grader_structures.problems.trusses.trusses import Point, Truss


@dataclass(frozen=True)
class Section:
    """A cut through `bar` and two others, with the joints that lie to its left."""

    truss: Truss
    bar: str
    left: frozenset[str]

    @property
    def cut(self) -> list[str]:
        return [bar for bar, ends in self.truss.bars.items() if len(self.left & {*ends}) == 1]

    @property
    def panel(self) -> tuple[str, str]:
        """The deck joints just left and just right of the cut."""
        deck = self.truss.deck
        count = len(self.left & {*deck})
        return deck[count - 1], deck[count]

    @property
    def run(self) -> Point:
        """The bar, from its end on the free body: the way that tension pulls."""
        (start,) = self.left & {*self.truss.bars[self.bar]}
        return self.truss.run(self.bar, start)

    @property
    def sine(self) -> float:
        return abs(self.run.y) / math.hypot(*self.run)

    @property
    def pivot(self) -> str:
        """For a chord, the joint at which the other two cut bars meet."""
        first, second = (self.truss.bars[bar] for bar in self.cut if bar != self.bar)
        (joint,) = {*first} & {*second}
        return joint

    @property
    def sense(self) -> int:
        """1 if sagging moment (for a chord) or positive shear (for the web) stretches the bar."""
        stretched = self.run.y < 0 if self.run.y else self.pivot.startswith("U")
        return 1 if stretched else -1

    def reaction(self, loaded: str) -> float:
        """The left reaction under a unit load at a joint."""
        return 1 - self.truss.joints[loaded].x / self.truss.span

    def force(self, reaction: float, load_at: float | None) -> float:
        """The bar's force, from the left reaction and the place of a unit load on the free body."""
        if self.run.y:
            return self.sense * (reaction - (load_at is not None)) / self.sine
        x = self.truss.joints[self.pivot].x
        moment = reaction * x - (0 if load_at is None else x - load_at)
        return self.sense * moment / self.truss.depth

    def ordinate(self, loaded: str) -> float:
        load_at = self.truss.joints[loaded].x if loaded in self.left else None
        return self.force(self.reaction(loaded), load_at)

    def influence_line(self) -> InfluenceLine:
        """Straight from each end of the deck to the cut panel, and straight across that."""
        deck = self.truss.deck
        corners = dict.fromkeys([deck[0], *self.panel, deck[-1]])
        return InfluenceLine(tuple((self.truss.joints[j].x, self.ordinate(j)) for j in corners))


def section_through(truss: Truss, bar: str) -> Section | None:
    """The cut through the bar and only two others that has deck on both sides, if there is one."""
    ends = truss.bars[bar]
    start, end = (truss.joints[joint].x for joint in ends)
    before = {j for j, point in truss.joints.items() if point.x < start + (end - start) / 4}
    # A cut through a vertical slants, passing one of its ends on either side.
    for left in [before | {joint} for joint in ends] if start == end else [before]:
        section = Section(truss, bar, frozenset(left))
        kinds = [truss.kind(other) for other in section.cut]
        if len(kinds) == 3 and kinds.count("chord") == 2 and {*truss.deck} & left:
            return section if {*truss.deck} - left else None
    return None
