"""A symmetric cantilever bridge under a uniform load, worked from the suspended span outward."""

from itertools import accumulate, pairwise
from typing import Any

from grader import Value
from grader_structures.methods.notation import Units, added, display, paragraphs, tex


class Bridge(Value):
    """Two arms hold a suspended span. With no `flank` behind them, the arms are built in."""

    arm: float
    suspended: float
    flank: float = 0.0
    load: float

    @property
    def places(self) -> dict[str, float]:
        """The supports and hinges, lettered from the left."""
        lengths = filter(None, (self.flank, self.arm, self.suspended, self.arm, self.flank))
        return dict(zip("ABCDEF", accumulate(lengths, initial=0.0), strict=False))

    @property
    def main(self) -> str:
        """The letters of the left root, the two hinges and the right root."""
        return "BCDE" if self.flank else "ABCD"

    @property
    def span(self) -> float:
        return 2 * self.arm + self.suspended

    @property
    def hinge_force(self) -> float:
        return self.load * self.suspended / 2

    @property
    def span_moment(self) -> float:
        return self.load * self.suspended**2 / 8

    @property
    def root_terms(self) -> tuple[float, float]:
        """The moments at an arm's root from the suspended span and from the arm's own load."""
        return -self.hinge_force * self.arm, -self.load * self.arm**2 / 2

    @property
    def root_moment(self) -> float:
        return sum(self.root_terms)

    @property
    def simple_moment(self) -> float:
        return self.load * self.span**2 / 8

    def saving(self, moment: float) -> float:
        """As a percentage of the moment in a simple span."""
        return 100 * (1 - abs(moment) / self.simple_moment)

    @property
    def governing_moment(self) -> float:
        return max(self.span_moment, -self.root_moment)

    def flank_terms(self, root_moment: float) -> tuple[float, float]:
        """Of the moment at the middle of a flanking span."""
        return self.load * self.flank**2 / 8, root_moment / 2

    def end_terms(self, hinge_force: float, root_moment: float) -> tuple[float, float]:
        """Of the upward reaction at A."""
        if self.flank:
            return self.load * self.flank / 2, root_moment / self.flank
        return self.load * self.arm, hinge_force

    @property
    def end_reaction(self) -> float:
        return sum(self.end_terms(self.hinge_force, self.root_moment))

    @property
    def pier_reaction(self) -> float:
        return self.load * (self.flank + self.arm) + self.hinge_force - self.end_reaction

    def structure(self, units: Units) -> dict[str, Any]:
        members = [first + second for first, second in pairwise(self.places)]
        on_piers = {"A": "pin", **dict.fromkeys("BEF", "roller")}
        return {
            "units": units.name,
            "nodes": {name: [x, 0.0] for name, x in self.places.items()},
            "members": {name: {"ends": list(name)} for name in members},
            "supports": on_piers if self.flank else {"A": "fixed", "D": ["y", "rz"]},
            "hinges": list(self.main[1:3]),
            "loads": [{"member": name, "wy": -self.load} for name in members],
        }


def explain_suspended(bridge: Bridge, units: Units) -> str:
    w, length = tex(bridge.load), tex(bridge.suspended)
    return paragraphs(
        f"The hinges pass no moment, so {bridge.main[1:3]} is a simple span. The force at each "
        "end, and the moment at its middle, are",
        display("V", rf"\frac{{{w} \times {length}}}{{2}}", tex(bridge.hinge_force, units.force)),
        display(
            r"M_\text{span}",
            rf"\frac{{{w} \times {length}^2}}{{8}}",
            tex(bridge.span_moment, units.moment),
        ),
    )


def explain_arm(bridge: Bridge, units: Units) -> str:
    symbol, arm = f"M_{bridge.main[0]}", tex(bridge.arm)
    own = rf"\frac{{{tex(bridge.load)} \times {arm}^2}}{{2}}"
    return paragraphs(
        f"Arm {bridge.main[:2]} carries $V$ downward at its tip, as well as its own load. Both "
        "make it hog:",
        display(symbol, rf"-{tex(bridge.hinge_force)} \times {arm} - {own}"),
        display(symbol, tex(bridge.root_moment, units.moment)),
    )


def explain_flank(bridge: Bridge, units: Units) -> str:
    symbol, terms = r"M_\text{flank}", bridge.flank_terms(bridge.root_moment)
    free = rf"\frac{{{tex(bridge.load)} \times {tex(bridge.flank)}^2}}{{8}}"
    peak = tex(bridge.end_reaction**2 / (2 * bridge.load), units.moment)
    return paragraphs(
        "At the middle of AB, the moment is that of a simple span plus half of $M_B$:",
        display(symbol, rf"{free} - \frac{{{tex(-bridge.root_moment)}}}{{2}}"),
        display(symbol, tex(sum(terms), units.moment)),
        f"That span sags most nearer to A, where the shear is zero, with a moment of ${peak}$."
        * (bridge.end_reaction > 0),
    )


def explain_reactions(bridge: Bridge, units: Units) -> str:
    w, end = tex(bridge.load), bridge.end_reaction
    if not bridge.flank:
        loads = rf"{w} \times {tex(bridge.arm)} + {tex(bridge.hinge_force)}"
        return paragraphs(
            "The support at A carries the arm's load and $V$, as well as the moment $M_A$:",
            display("R_A", loads, tex(end, units.force)),
        )
    flank = tex(bridge.flank)
    shares = rf"\frac{{{w} \times {flank}}}{{2}} - \frac{{{tex(-bridge.root_moment)}}}{{{flank}}}"
    loads = rf"{w} \times {tex(bridge.flank + bridge.arm)} + {added([bridge.hinge_force, -end])}"
    return paragraphs(
        "Take moments about B for span AB. The hogging moment at B tends to lift A:",
        display("R_A", shares, tex(end, units.force)),
        "The reaction is downward, so the bridge must be anchored at A."
        if end < 0
        else "The reaction is upward, so under this load A needs no anchorage.",
        "The pier carries the rest of the load on ABC:",
        display("R_B", loads),
        display("R_B", tex(bridge.pier_reaction, units.force)),
    )


def explain_saving(bridge: Bridge, units: Units) -> str:
    simple, largest = bridge.simple_moment, bridge.governing_moment
    where = "at midspan" if largest == bridge.span_moment else "at the roots of the arms"
    return paragraphs(
        f"One simple span from {bridge.main[0]} to {bridge.main[-1]} would have to resist",
        display(
            rf"\frac{{{tex(bridge.load)} \times {tex(bridge.span)}^2}}{{8}}",
            tex(simple, units.moment),
        ),
        "The hinges divide this between sagging at midspan and hogging at the roots. The larger "
        f"share is {where}, so the saving is",
        display(
            rf"1 - \frac{{{tex(largest)}}}{{{tex(simple)}}}", rf"{tex(bridge.saving(largest))}\,\%"
        ),
    )
