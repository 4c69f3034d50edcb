"""Which equations of condition make a cantilever truss determinate, and what are its reactions?"""

from typing import Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Value
from grader_structures import solve
from grader_structures.methods.cantilever_trusses import Bridge, Half, JointLoad
from grader_structures.methods.notation import UNITS, UnitSystem, listed, paragraphs
from grader_structures.numerals import with_unit
from grader_structures.problems.bridges import cantilever_truss_parts as parts
from grader_structures.problems.bridges import cantilever_truss_steps as steps
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust

Arrangement = Literal["two hinges", "hinge and hanger", "open panels", "open panels and hanger"]
Ask = Literal["counts", "suspended span", "reactions"]

# From, to and step.
_PANELS = {"SI": (5, 10, 1), "US": (15, 35, 5)}
_DEPTHS = {"SI": (6, 15, 1), "US": (20, 50, 5)}
_LOADS = {"SI": (60, 400, 20), "US": (15, 90, 5)}
_ARM = 2


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement),
        title="Arrangements",
        description="Each student gets one of these. A hanger passes no thrust. An open panel, "
        "over one pier or both, has no diagonal and passes no shear.",
    )
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")


class Givens(Value):
    units: UnitSystem
    bridge: Bridge
    parts: tuple[Ask, ...] = get_args(Ask)


class CantileverTrussBridge(ProblemType[Options, Givens]):
    title = "Cantilever truss bridge"
    summary = "Count the unknowns and the equations of condition, then find the reactions."
    topic = "Arches and bridges"
    options = Options
    mistakes = parts.SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, arrangement = options.units, draw.choice(options.arrangements)
        opened = draw.choice(["J", "K", "JK"]) if "open" in arrangement else ""
        hung = draw.choice("JK") if "hanger" in arrangement else ""
        left, right = (
            Half(anchor=draw.integer(2, 3), arm=_ARM, open_panel=tip in opened, hanger=tip == hung)
            for tip in "JK"
        )
        suspended = draw.integer(3, 4)
        panels = left.panels + suspended + right.panels

        def propose() -> Bridge:
            joints = [
                draw.integer(1, left.anchor - 1),
                left.panels + draw.choice([1, suspended - 1]),
                panels - draw.integer(1, right.anchor - 1),
                draw.choice([left.root + 1, panels - right.root - 1]),
            ]
            return Bridge(
                left=left,
                suspended=suspended,
                right=right,
                panel=draw.number(*_PANELS[units]),
                depth=draw.number(*_DEPTHS[units]),
                loads=tuple(
                    JointLoad(joint=joint, force=draw.number(*_LOADS[units]))
                    for joint in sorted(joints)
                ),
            )

        return Givens(units=units, bridge=first_fair(propose, _is_fair), parts=options.parts)

    def present(self, givens: Givens) -> Presentation:
        bridge, units = givens.bridge, UNITS[givens.units]

        def at(joint: int) -> str:
            return with_unit(joint * bridge.panel, units.length)

        places = sorted((bridge.supports | bridge.tips).items(), key=lambda place: place[1])
        loads = (f"{with_unit(p.force, units.force)} at {at(p.joint)}" for p in bridge.loads)
        return Presentation(
            statement=paragraphs(
                "In this pin-jointed bridge, two cantilever trusses carry the suspended span JK. "
                + _construction(bridge),
                "Every support can pull down as well as push up. Ignore the bridge's own weight, "
                "and take **upward reactions as positive**.",
            ),
            figure=steps.figure(bridge, units),
            description=(
                f"A truss with level chords {with_unit(bridge.depth, units.length)} apart has "
                f"{bridge.panels} panels of {at(1)}. Along the bottom chord, measured from A at "
                f"the left end, are {listed(f'{name} at {at(n)}' for name, n in places[1:])}. The "
                f"suspended span is JK. {_construction(bridge)} The truss is otherwise fully "
                f"triangulated. Downward loads act on top joints: {listed(loads)} from A."
            ),
        )

    def solve(self, givens: Givens) -> Solution:
        bridge, units = givens.bridge, UNITS[givens.units]
        structure = bridge.structure(units) | {"find": parts.finds(bridge)}
        keys = solve(structure)
        groups = {
            "counts": parts.counts(bridge),
            "suspended span": parts.tip_forces(bridge, keys, units),
            "reactions": parts.reactions(bridge, keys, units),
        }
        worked = [steps.count(bridge)]
        if {*givens.parts} != {"counts"}:
            worked.append(steps.suspended_span(bridge, units))
        if "reactions" in givens.parts:
            worked += steps.cantilevers(bridge, units)
        return Solution(parts=asked(groups, givens.parts), steps=tuple(worked), structure=structure)


def _construction(bridge: Bridge) -> str:
    rollers = [name for name in bridge.supports if name not in bridge.pins]
    sentences = [
        f"The bridge is pinned at {listed(bridge.pins)}, and on rollers at {listed(rollers)}."
    ]
    for side in bridge.cantilevers:
        sentences.append(
            f"At {side.tip} the span hangs from the tip of the arm by one vertical bar."
            if side.half.hanger
            else f"At {side.tip} the span and the arm share a single joint."
        )
    for side in bridge.cantilevers:
        if side.half.open_panel:
            sentences.append(f"Panel {''.join(sorted(side.supports[1:]))} has no diagonal.")
    return " ".join(sentences)


def _is_fair(bridge: Bridge) -> bool:
    forces = {side: bridge.tip_force(side.tip) for side in bridge.cantilevers}
    reactions = [r for side, force in forces.items() for r in side.reactions(force).values()]
    joints = [*bridge.supports.values(), *bridge.tips.values(), *(p.joint for p in bridge.loads)]
    shown = [bridge.depth, *(p.force for p in bridge.loads), *(n * bridge.panel for n in joints)]
    return (
        1.1 <= bridge.depth / bridge.panel <= 1.6
        and all(is_robust(side.end_terms(force)) for side, force in forces.items())
        and min(map(abs, reactions)) > 0.03 * max(reactions)
        and are_unseen([*forces.values(), *reactions], shown)
    )
