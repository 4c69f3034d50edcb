"""The figure of a cantilever truss bridge, and its worked solution."""

from collections.abc import Iterable, Iterator, Mapping

from grader import Step
from grader_structures.drawing import Figure, Symbol
from grader_structures.methods.cantilever_trusses import Bridge, Cantilever, Lever
from grader_structures.methods.notation import Units, added, display, paragraphs, table, tex
from grader_structures.numerals import numeral, with_unit

_UP, _DOWN = (0, 1), (0, -1)


def figure(bridge: Bridge, units: Units) -> str:
    drawn = Figure(bridge.structure(units), names=False, dimensions=False)
    for name, joint in bridge.tips.items():
        drawn.label(f"L{joint}", Symbol(name), side="below")
    for name, joint in bridge.supports.items():
        # Beneath the support's own sign, which is about a sixteenth of the bridge's length deep.
        below = (joint * bridge.panel, -bridge.panels * bridge.panel / 19)
        drawn.label(below, Symbol(name), side="below")
    drawn.dimension([joint * bridge.panel for joint in range(bridge.panels + 1)])
    return drawn.dimension([0, bridge.depth], side="right").svg()


def count(bridge: Bridge) -> Step:
    rows = []
    for side in bridge.cantilevers:
        if side.half.open_panel:
            rows.append([f"Panel {_panel(side)}, with no diagonal", "shear", "1"])
        if side.half.hanger:
            rows.append([f"Hanger at {side.tip}", "moment or thrust", "2"])
        else:
            rows.append([f"Hinge at {side.tip}", "moment", "1"])
    pins, rollers = len(bridge.pins), len(bridge.supports) - len(bridge.pins)
    return Step(
        title="Count the unknowns and the equations",
        text=paragraphs(
            "A pin has two reaction components and a roller has one, so the unknowns number",
            display(rf"{pins} \times 2 + {rollers}", str(bridge.unknowns)),
            "Each action that cannot cross a section gives an equation of condition.",
            table(["Place", "Passes no", "Equations"], rows),
            f"These {bridge.conditions} and the 3 equations of overall equilibrium match the "
            f"{bridge.unknowns} unknowns, so the reactions are statically determinate. The loads "
            f"are vertical{' and the hanger passes no thrust' * (pins > 1)}, so there is no "
            f"horizontal reaction at {' or '.join(bridge.pins)}.",
        ),
    )


def suspended_span(bridge: Bridge, units: Units) -> Step:
    forces = {tip: bridge.tip_force(tip) for tip in bridge.tips}
    start, end = bridge.tips.values()
    equations = (
        display(
            f"V_{tip}",
            rf"\frac{{{_moments(bridge.on_suspended(tip), bridge.panel)}}}"
            rf"{{{tex(bridge.suspended * bridge.panel)}}}",
            tex(force, units.force),
        )
        for tip, force in forces.items()
    )
    drawn = _free_body(bridge, start, end, units)
    for tip, joint in bridge.tips.items():
        drawn.force(f"L{joint}", _UP, Symbol("V", tip))
    return Step(
        title="Start with the suspended span",
        text=paragraphs(
            "No moment passes J or K, so JK is a simple span. Take moments about each end in turn:",
            *equations,
        ),
        figure=drawn.svg(),
    )


def cantilevers(bridge: Bridge, units: Units) -> Iterator[Step]:
    reactions: dict[str, float] = {}
    for side, word in zip(bridge.cantilevers, ("left", "right"), strict=True):
        force, tip = bridge.tip_force(side.tip), bridge.tips[side.tip]
        reactions |= side.reactions(force)
        start, end = sorted([bridge.supports[side.supports[0]], tip])
        drawn = _free_body(bridge, start, end, units)
        for name in side.supports:
            drawn.force(f"L{bridge.supports[name]}", _UP, Symbol("R", name))
        held = f"{'U' if side.half.hanger else 'L'}{tip}"
        drawn.force(held, _DOWN, Symbol("V", side.tip), pulls=True)
        yield Step(
            title=f"Find the reactions of the {word} cantilever",
            text=_explain(side, force, bridge.panel, units),
            figure=drawn.svg(),
        )
    yield _check(bridge, reactions, units)


def _explain(side: Cantilever, force: float, panel: float, units: Units) -> str:
    found, end, pier = side.reactions(force), side.supports[0], side.supports[1]
    root, outboard = side.supports[-1], side.outboard(force)
    hogging = sum(load * panels * panel for load, panels in outboard)
    behind, ahead = ([load for load, _ in levers] for levers in (side.on_anchor, outboard))
    texts = [
        f"The arm carries $V_{side.tip}$ downward at its tip. The hogging moment over {root} is",
        display(_moments(outboard, panel), tex(hogging, units.moment)),
    ]
    if side.half.open_panel:
        texts += [
            f"Panel {_panel(side)} passes no shear. So {root} alone carries the arm's loads, and "
            f"the moment over {pier} is the same as that over {root}.",
            display(f"R_{root}", *[added(ahead)] * (len(ahead) > 1), tex(found[root], units.force)),
        ]
        ahead = []
    held, length = _moments(side.on_anchor, panel), tex(side.half.anchor * panel)
    return paragraphs(
        *texts,
        f"Take moments about {pier} for the anchor span:",
        display(rf"{length}\,R_{end}", f"{held} - {tex(hogging)}"),
        display(f"R_{end}", tex(found[end], units.force)),
        f"This is downward, so {end} must be anchored." * (found[end] < 0),
        "Then, from the vertical forces" + " on the anchor span" * side.half.open_panel + ",",
        display(f"R_{pier}", added([*behind, *ahead, -found[end]])),
        display(f"R_{pier}", tex(found[pier], units.force)),
    )


def _check(bridge: Bridge, reactions: Mapping[str, float], units: Units) -> Step:
    rows = [[name, numeral(reactions[name])] for name in bridge.supports]
    total = with_unit(sum(load.force for load in bridge.loads), units.force)
    return Step(
        title="Check the whole bridge",
        text=paragraphs(
            table(
                ["Support", f"Upward reaction ({units.force})"],
                [*rows, ["Sum", numeral(sum(reactions.values()))]],
            ),
            f"The loads also add up to {total}.",
        ),
    )


def _panel(side: Cantilever) -> str:
    return "".join(sorted(side.supports[1:]))


def _moments(levers: Iterable[Lever], panel: float) -> str:
    return " + ".join(rf"{tex(force)} \times {tex(panels * panel)}" for force, panels in levers)


def _free_body(bridge: Bridge, start: int, end: int, units: Units) -> Figure:
    """The panels between two joints. A hanger belongs to neither side, and is left out."""
    structure = bridge.structure(units)
    spans = {
        name: {int(joint[1:]) for joint in bar["ends"]}
        for name, bar in structure["members"].items()
    }
    inside = [
        name
        for name, at in spans.items()
        if start <= min(at) and max(at) <= end and at not in ({start}, {end})
    ]
    drawn = Figure(structure, only=inside, names=False, supports=False, dimensions=False)
    return drawn.dimension([joint * bridge.panel for joint in range(start, end + 1)])
