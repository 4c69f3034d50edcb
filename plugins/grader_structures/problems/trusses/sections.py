"""Influence ordinates for a bar of a parallel-chord truss, by the method of sections.

The free body is the part to the left of the cut. Tension is positive.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.notation import Units, display, factor, listed, paragraphs, tex
from grader_structures.problems.trusses.trusses import Point, Truss, tex_name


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

    def force(self, reaction: float, load_at: float | None, pivot: str | None = None) -> float:
        """The bar's force, from the left reaction and the place of a unit load on the free body."""
        if self.run.y:
            return self.sense * (reaction - (load_at is not None)) / self.sine
        x = self.truss.joints[pivot or self.pivot].x
        moment = reaction * x - (0 if load_at is None else x - load_at)
        return self.sense * moment / self.truss.depth

    def ordinate(self, loaded: str, pivot: str | None = None) -> float:
        load_at = self.truss.joints[loaded].x if loaded in self.left else None
        return self.force(self.reaction(loaded), load_at, pivot)

    def influence_line(self, ordinate: Callable[[str], float] | None = None) -> InfluenceLine:
        """Straight from each end of the deck to the cut panel, and straight across that."""
        deck, ordinate = self.truss.deck, ordinate or self.ordinate
        corners = dict.fromkeys([deck[0], *self.panel, deck[-1]])
        return InfluenceLine(tuple((self.truss.joints[j].x, ordinate(j)) for j in corners))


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


def explain_cut(section: Section) -> str:
    cut = listed(f"${tex_name(name)}$" for name in section.cut)
    left, right = (f"${tex_name(joint)}$" for joint in section.panel)
    return (
        f"Cut through {cut}, and keep the part to the left. The cut crosses the deck between "
        f"{left} and {right}, so the ordinates at those two joints settle the whole line."
    )


def explain_equilibrium(section: Section, units: Units) -> str:
    """The one equation that gives the bar's force."""
    truss, bar = section.truss, f"${tex_name(section.bar)}$"
    minus = "-" * (section.sense < 0)
    opening = f"Draw the force $F$ in {bar} as tension, and let $R$ be the left reaction."
    if not section.run.y:
        return paragraphs(
            opening,
            f"The other two cut members meet at ${tex_name(section.pivot)}$, which is "
            f"${tex(truss.joints[section.pivot].x, units.length)}$ to the right of $L_0$, so take "
            "moments there. With $M$ the clockwise moment of the reaction and any load on this "
            f"part, and a lever arm of ${tex(truss.depth, units.length)}$ for $F$,",
            display("F", rf"{minus}\frac{{M}}{{{tex(truss.depth)}}}"),
        )
    resolve = (
        f"The two chords are level, so {bar} alone balances $V$, the net upward force of the "
        "reaction and any load on this part. Tension pulls this part "
        f"{'down' if section.sense > 0 else 'up'}"
    )
    if not section.run.x:
        return paragraphs(opening, f"{resolve}, so", display("F", f"{minus}V"))
    run, rise = (tex(abs(side)) for side in section.run)
    return paragraphs(
        opening,
        rf"{resolve} with $F\,\sin\,\theta$, where $\theta$ is the member's slope. So",
        display(
            r"\sin\,\theta", rf"\frac{{{rise}}}{{\sqrt{{{run}^2 + {rise}^2}}}}", tex(section.sine)
        ),
        display("F", rf"{minus}\frac{{V}}{{{tex(section.sine)}}}"),
    )


def explain_ordinates(section: Section) -> str:
    truss, (left, right) = section.truss, section.panel
    ends = [joint for joint in (truss.deck[0], truss.deck[-1]) if joint not in section.panel]
    short = truss.joints[truss.deck[0]].x > 0
    values = listed(f"${tex(section.ordinate(j))}$ at ${tex_name(j)}$" for j in ends)
    return paragraphs(
        _explain_ordinate(section, left),
        _explain_ordinate(section, right),
        "On each side of the cut the ordinates lie on a straight line that is zero over the "
        "support. "
        + f"The deck stops short of the supports, so the line ends with {values}. "
        * short
        + f"Floor beams share a load between ${tex_name(left)}$ and ${tex_name(right)}$, so the "
        "line is straight between them too.",
    )


def _explain_ordinate(section: Section, loaded: str) -> str:
    truss, minus = section.truss, "-" * (section.sense < 0)
    x, reaction, on_body = truss.joints[loaded].x, section.reaction(loaded), loaded in section.left
    if section.run.y:
        effect, divisor = reaction - on_body, section.sine
        working = display("V", *[f"{tex(reaction)} - 1"] * on_body, tex(effect))
    else:
        arm, divisor = truss.joints[section.pivot].x, truss.depth
        effect = section.sense * section.ordinate(loaded) * divisor
        load = rf" - 1 \times {factor(arm - x)}" * on_body
        working = display("M", rf"{tex(reaction)} \times {tex(arm)}{load}", tex(effect))
    quotient = [rf"{minus}\frac{{{tex(effect)}}}{{{tex(divisor)}}}"] if section.run.x else []
    return paragraphs(
        f"**With the unit load at ${tex_name(loaded)}$,** which is "
        f"{'on' if on_body else 'not on'} the part that was kept:",
        display("R", rf"1 - \frac{{{tex(x)}}}{{{tex(truss.span)}}}", tex(reaction)),
        working,
        display("F", *quotient, tex(section.ordinate(loaded))),
    )
