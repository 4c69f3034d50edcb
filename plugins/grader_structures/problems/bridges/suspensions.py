"""A suspension bridge with a three-hinged truss, and its figures, with towers and a smooth cable.

Joints are numbered from 0 at the left: L on the bottom chord, U on the top and C on the cable.
"""

from itertools import pairwise
from typing import Any

from grader import Value
from grader_structures.drawing import Figure, Symbol
from grader_structures.methods.arches.cables import Bar, Kind
from grader_structures.methods.notation import Units
from grader_structures.numerals import with_unit

# As shares of the span: the gap that keeps a tower clear of the truss, and a backstay's reach.
_GAP, _BACKSTAY = 0.035, 0.07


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

    def drop(self, joint: int) -> float:
        """How far the cable lies below the tops of the towers."""
        return 4 * self.sag * joint * (self.panels - joint) / self.panels**2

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


def given(bridge: Bridge, member: Bar | None, units: Units) -> str:
    figure, top = drawn(bridge, member, units), _top(bridge)
    figure.line([(-_GAP * bridge.span, top), ((1 + _GAP) * bridge.span, top)])
    figure.dimension([n * bridge.panel for n in range(bridge.panels + 1)])
    figure.dimension([0, bridge.depth], side="left")
    return figure.dimension([top - bridge.sag, top], side="right").svg()


def drawn(bridge: Bridge, member: Bar | None, units: Units) -> Figure:
    """The cable is stretched sideways a little, to reach towers that stand beside the truss."""
    structure, span, last, top = bridge.structure(units), bridge.span, bridge.panels, _top(bridge)
    gap, nodes = _GAP * span, structure["nodes"]

    def cable(x: float) -> tuple[float, float]:
        return x, top - bridge.sag * (1 - ((x - span / 2) / (span / 2 + gap)) ** 2)

    places = [-gap, *(n * bridge.panel for n in range(1, last)), span + gap]
    nodes |= {f"C{n}": list(cable(x)) for n, x in enumerate(places)}
    structure["supports"] = {"L0": "pin", f"L{last}": "roller"}
    for joint in (0, last):
        nodes[f"T{joint}"] = [places[joint], -0.052 * span]
        structure["members"][f"tower{joint}"] = {"ends": [f"T{joint}", f"C{joint}"]}
        structure["supports"][f"T{joint}"] = "fixed"
    figure = Figure(
        structure, names=False, dimensions=False, highlight=[member.name] if member else []
    )
    for n, (start, end) in enumerate(pairwise(places)):
        figure.curve(f"C{n}C{n + 1}", [cable(start + (end - start) * k / 4) for k in range(5)])
    for x, way in ((-gap, -1), (span + gap, 1)):
        figure.line([(x, top), (x + way * _BACKSTAY * span, top - 0.05 * span)], dashed=False)
    named = {0, bridge.hinge, last, *((member.left, member.left + 1) if member else ())}
    for n in sorted(named):
        below = -0.06 * span if n in {0, last} else 0.0
        shift = {0: 0.02, last: -0.02}.get(n, 0) * span
        figure.label((n * bridge.panel + shift, below), Symbol("L", str(n)), side="below")
    return figure


def describe(bridge: Bridge, member: Bar | None, units: Units) -> str:
    span, panel, depth, sag = (
        with_unit(length, units.length)
        for length in (bridge.span, bridge.panel, bridge.depth, bridge.sag)
    )
    last, hinge = bridge.panels, bridge.hinge
    return (
        f"A parabolic cable spans {span} between tower tops at one level, and sags {sag}. Below "
        f"it, a truss {depth} deep has {last} panels of {panel}, a pin at L0 on the left and a "
        f"roller at L{last}. Bottom joints are L0 to L{last}, and each top joint U is above the "
        f"bottom joint of its number and joined to it by a vertical. There is no U{hinge}, so the "
        f"two halves meet only at the hinge L{hinge}. Each panel has one diagonal, sloping down "
        "toward midspan. A vertical hanger joins the cable to every top joint but the two at the "
        f"ends, and one runs to L{hinge}."
    ) + (f" The {member.kind} {member.name} is highlighted." if member else "")


def _top(bridge: Bridge) -> float:
    return bridge.depth + bridge.sag + 0.03 * bridge.span
