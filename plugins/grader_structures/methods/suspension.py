"""A parabolic cable with a three-hinged stiffening truss, by moments about the hinge.

Joints are numbered from 0 at the left: L on the bottom chord, U on the top and C on the cable.
"""

import math
from typing import Any, Literal

from grader import Value
from grader_structures.methods import three_hinges
from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.notation import Units
from grader_structures.methods.three_hinges import Effect

Kind = Literal["top chord", "bottom chord", "diagonal", "vertical"]


class Bridge(Value):
    """The truss has an even number of panels, and diagonals that slope down toward the hinge."""

    panels: int
    panel: float
    depth: float
    sag: float

    @property
    def span(self) -> float:
        return self.panels * self.panel

    @property
    def hinge(self) -> int:
        return self.panels // 2

    @property
    def horizontal(self) -> InfluenceLine:
        return three_hinges.horizontal_force(self.span, self.sag)

    @property
    def peak(self) -> float:
        return self.horizontal.peak(1)

    @property
    def hanger_share(self) -> float:
        """A hanger's force for each unit of H: the cable's change of slope at a joint."""
        return 8 * self.sag * self.panel / self.span**2

    @property
    def secant(self) -> float:
        """The tension at a tower for each unit of H, with the slope of the smooth parabola."""
        return math.hypot(1, 4 * self.sag / self.span)

    @property
    def diagonal(self) -> float:
        return math.hypot(self.panel, self.depth)

    def drop(self, joint: int) -> float:
        """How far the cable lies below the tops of the towers."""
        return 4 * self.sag * joint * (self.panels - joint) / self.panels**2

    def slope(self, panel: int) -> float:
        """Of the cable, from joint `panel` to the next."""
        return (self.drop(panel + 1) - self.drop(panel)) / self.panel

    def structure(self, units: Units) -> dict[str, Any]:
        joints, top = range(self.panels + 1), self.depth * 4 / 3 + self.sag
        upper = [n for n in joints if n != self.hinge]
        bars = [(f"{row}{n}", f"{row}{n + 1}") for row in "CL" for n in joints[:-1]]
        bars += [(f"U{n}", f"U{n + 1}") for n in upper if n + 1 in upper]
        bars += [(f"U{n}", f"L{n}") for n in upper]
        bars += [(f"U{n}", f"L{n + 1}") for n in joints[: self.hinge]]
        bars += [(f"L{n}", f"U{n + 1}") for n in joints[self.hinge : -1]]
        bars += [(f"C{n}", f"U{n}" if n in upper else f"L{n}") for n in joints[1:-1]]
        last = self.panels
        return {
            "units": units.name,
            "nodes": {
                **{f"L{n}": [n * self.panel, 0.0] for n in joints},
                **{f"U{n}": [n * self.panel, self.depth] for n in upper},
                **{f"C{n}": [n * self.panel, top - self.drop(n)] for n in joints},
            },
            "members": {a + b: {"ends": [a, b], "kind": "bar"} for a, b in bars},
            "supports": {"C0": "pin", f"C{last}": "pin", "L0": "pin", f"L{last}": "roller"},
            "deck": [f"L{n}" for n in joints],
        }


class Member(Value):
    """A bar of the left half, in the panel from joint `left` to the next or at its left side."""

    kind: Kind
    left: int

    @property
    def ends(self) -> tuple[str, str]:
        rows = {"top chord": "UU", "bottom chord": "LL"}.get(self.kind, "UL")
        return f"{rows[0]}{self.left}", f"{rows[1]}{self.left + (self.kind != 'vertical')}"

    @property
    def name(self) -> str:
        return "".join(self.ends)

    @property
    def pivot(self) -> int:
        """For a chord, the joint at which the other two bars of its panel meet."""
        return self.left + (self.kind == "top chord")

    @property
    def cable_panel(self) -> int:
        """Where the section cuts the cable. That for a vertical passes left of its hanger."""
        return self.left - (self.kind == "vertical")

    def relief(self, bridge: Bridge) -> float:
        """What each unit of H takes from the simple beam's moment or shear."""
        return bridge.drop(self.pivot) if "chord" in self.kind else bridge.slope(self.cable_panel)

    def effect(self, bridge: Bridge) -> Effect:
        span, panel = bridge.span, bridge.panel
        if "chord" in self.kind:
            simple = three_hinges.simple_moment(span, self.pivot * panel)
            multiple = (-1 if self.kind == "top chord" else 1) / bridge.depth
        else:
            simple = three_hinges.simple_shear(span, self.left * panel, (self.left + 1) * panel)
            multiple = -1 if self.kind == "vertical" else bridge.diagonal / bridge.depth
        return Effect(simple, bridge.horizontal, multiple, -multiple * self.relief(bridge))

    def joints(self, bridge: Bridge) -> dict[str, int]:
        """Where the influence line turns, by the name of the ordinate there."""
        own = {"ordinate_left": self.left, "ordinate_right": self.left + 1}
        turns = {"ordinate_pivot": self.pivot} if "chord" in self.kind else own
        return turns | {"ordinate_hinge": bridge.hinge}
