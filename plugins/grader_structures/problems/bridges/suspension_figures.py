"""Figures of a suspension bridge, with its towers and a smooth cable."""

from itertools import pairwise

from grader_structures.drawing import Figure, Symbol
from grader_structures.methods.notation import Units
from grader_structures.methods.suspension import Bridge, Member
from grader_structures.numerals import with_unit

# As shares of the span: the gap that keeps a tower clear of the truss, and a backstay's reach.
_GAP, _BACKSTAY = 0.035, 0.07


def given(bridge: Bridge, member: Member | None, units: Units) -> str:
    figure, top = drawn(bridge, member, units), _top(bridge)
    figure.line([(-_GAP * bridge.span, top), ((1 + _GAP) * bridge.span, top)])
    figure.dimension([n * bridge.panel for n in range(bridge.panels + 1)])
    figure.dimension([0, bridge.depth], side="left")
    return figure.dimension([top - bridge.sag, top], side="right").svg()


def drawn(bridge: Bridge, member: Member | None, units: Units) -> Figure:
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
        below = -0.06 * span * (n in {0, last})
        shift = {0: 0.02, last: -0.02}.get(n, 0) * span
        figure.label((n * bridge.panel + shift, below), Symbol("L", str(n)), side="below")
    return figure


def describe(bridge: Bridge, member: Member | None, units: Units) -> str:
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
