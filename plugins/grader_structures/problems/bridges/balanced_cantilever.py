"""What moments does a cantilever bridge carry, what does it save, and must it be anchored?"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.drawing import Figure, Symbol
from grader_structures.mechanics import Analysis, parse
from grader_structures.methods import balanced_cantilevers as method
from grader_structures.methods.balanced_cantilevers import Bridge
from grader_structures.methods.notation import UNITS, UnitSystem, listed, paragraphs
from grader_structures.numerals import with_unit
from grader_structures.problems.bridges.balanced_parts import SLIPS, finds, parts
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust

Arrangement = Literal["built-in arms", "short flanking spans", "long flanking spans"]
Ask = Literal["hinge force", "moments", "saving", "anchorage"]

# From, to and step.
_ARMS = {"SI": (6, 20, 1), "US": (20, 65, 5)}
_SUSPENDED = {"SI": (20, 60, 2), "US": (60, 200, 5)}
_FLANKS = {"SI": (10, 60, 1), "US": (30, 200, 5)}
_LOADS = {"SI": (10, 90, 5), "US": (1, 6, 0.2)}


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement),
        title="Arrangements",
        description="Each student gets one of these. Short flanking spans need anchoring.",
    )
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")


class Givens(Value):
    units: UnitSystem
    bridge: Bridge
    parts: tuple[Ask, ...] = get_args(Ask)


class BalancedCantilever(ProblemType[Options, Givens]):
    title = "Balanced cantilever bridge"
    summary = "Work outward from the suspended span to the moments, the saving and the anchorage."
    topic = "Arches and bridges"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, arrangement = options.units, draw.choice(options.arrangements)

        def propose() -> Bridge:
            return Bridge(
                arm=draw.number(*_ARMS[units]),
                suspended=draw.number(*_SUSPENDED[units]),
                flank=0 if arrangement == "built-in arms" else draw.number(*_FLANKS[units]),
                load=draw.number(*_LOADS[units]),
            )

        anchored = arrangement == "short flanking spans"
        bridge = first_fair(propose, lambda b: (b.end_reaction < 0) == anchored and _is_fair(b))
        return Givens(units=units, bridge=bridge, parts=options.parts)

    def present(self, givens: Givens) -> Presentation:
        bridge, units = givens.bridge, UNITS[givens.units]
        main, load = bridge.main, with_unit(bridge.load, units.intensity)
        supports = (
            "The arms continue over piers at B and E into flanking spans. There is a pin at A and "
            "there are rollers at B, E and F; the end supports can pull down as well as push up."
            if bridge.flank
            else "The arms are built in at A and D, though D is free to slide lengthwise."
        )
        lengths = listed(
            f"{a}{b} = {with_unit(end - start, units.length)}"
            for (a, start), (b, end) in pairwise(bridge.places.items())
        )
        return Presentation(
            statement=paragraphs(
                f"In this symmetric bridge, the suspended span {main[1:3]} is hinged to the tips "
                f"of the cantilever arms {main[:2]} and {main[2:]}. {supports}",
                f"The whole length carries {load}, its own weight included. Take **sagging "
                "moments** and **upward reactions** as positive.",
            ),
            figure=Figure(bridge.structure(units)).svg(),
            description=(
                f"A level girder with, from left to right, {lengths}. It has hinges at {main[1]} "
                f"and {main[2]}, at the tips of two arms. {supports} A downward load of {load} "
                "covers it all."
            ),
        )

    def solve(self, givens: Givens) -> Solution:
        bridge, units = givens.bridge, UNITS[givens.units]
        structure = bridge.structure(units) | {"find": finds(bridge)}
        return Solution(
            parts=asked(parts(bridge, solve(structure), units), givens.parts),
            steps=tuple(_steps(givens, structure)),
            structure=structure,
        )


def _is_fair(bridge: Bridge) -> bool:
    root = bridge.root_moment
    keys = [bridge.hinge_force, bridge.span_moment, root, bridge.end_reaction]
    keys.append(bridge.saving(bridge.governing_moment))
    if bridge.flank:
        keys += [bridge.pier_reaction, sum(bridge.flank_terms(root))]
    flank_is_fair = (
        1.2 * bridge.arm <= bridge.flank <= 0.85 * bridge.span
        and is_robust(bridge.flank_terms(root))
        and is_robust(bridge.end_terms(bridge.hinge_force, root))
    )
    return (
        0.11 <= bridge.arm / bridge.span <= 0.25
        and (flank_is_fair or not bridge.flank)
        and are_unseen(keys, [*bridge.model_dump().values(), bridge.span])
    )


def _steps(givens: Givens, structure: dict[str, Any]) -> Iterator[Step]:
    bridge, units = givens.bridge, UNITS[givens.units]
    left, right = bridge.main[1], bridge.main[2]
    force = Symbol("V", after=f" = {with_unit(bridge.hinge_force, units.force)}")
    span = Figure(structure, only=[left + right]).force(left, (0, 1), force)
    yield Step(
        title="Start with the suspended span",
        text=method.explain_suspended(bridge, units),
        figure=span.force(right, (0, 1), force).svg(),
    )
    arm = Figure(structure, only=["AB", "BC"] if bridge.flank else ["AB"])
    yield Step(
        title="Pass its reaction to the arm",
        text=method.explain_arm(bridge, units),
        figure=arm.force(left, (0, -1), force, pulls=True).svg(),
    )
    if "moments" in givens.parts:
        diagram = Figure(structure, loads=False, supports=False, dimensions=False)
        yield Step(
            title="Draw the bending moments",
            text=paragraphs(
                method.explain_flank(bridge, units) if bridge.flank else "",
                f"The right half mirrors the left. The diagram, in {units.moment}, is drawn on "
                "the tension side, and passes through zero at each hinge.",
            ),
            figure=diagram.diagram(Analysis(parse(structure)), "moment").svg(),
        )
    if "saving" in givens.parts:
        yield Step(title="Compare with a simple span", text=method.explain_saving(bridge, units))
    if "anchorage" in givens.parts:
        yield Step(title="Find the reactions", text=method.explain_reactions(bridge, units))
