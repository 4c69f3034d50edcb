"""What force holds a portal frame against sway, and what are its moments once that is removed?"""

from typing import Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.drawing import Symbol
from grader_structures.methods import sway
from grader_structures.methods import sway_steps as explain
from grader_structures.methods.frames import Far, end_moment_finds
from grader_structures.methods.notation import UNITS, paragraphs
from grader_structures.methods.portals import Feet, Portal, structure_of
from grader_structures.numerals import with_unit
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust
from grader_structures.problems.frames import frame_figures as figures
from grader_structures.problems.frames import portals
from grader_structures.problems.frames.sway_parts import SLIPS, parts_of
from grader_structures.problems.frames.symmetric_parts import SIGNS

Arrangement = Literal[
    "off-centre load", "sideways load on a column", "off-centre load and sideways load at the beam"
]
Ask = Literal["no-sway moments", "holding force", "correction", "final moments"]
Method = Literal["no-sway plus sway", "symmetric plus antisymmetric"]

# From, to and step.
_SIDE_LOADS = {"SI": (10, 60, 5), "US": (3, 15, 1)}
_WINDS = {"SI": (4, 16, 1), "US": (0.3, 1.2, 0.1)}
_LOAD_SPACING = {"SI": 0.5, "US": 1}
_BEAM_LOADS: tuple[portals.BeamLoad, ...] = ("uniform", "central")


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement), title="Arrangements", description="Each student gets one."
    )
    feet: portals.FeetOption = get_args(Feet)
    differing_ei: portals.DifferingOption = True
    method: Method = Field(
        "no-sway plus sway",
        title="Method",
        description="How the worked solution goes: on the whole frame, or on half of it under "
        "each part of the loads. The answers are the same.",
    )
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")


class Givens(Value):
    portal: Portal
    method: Method = "no-sway plus sway"
    parts: tuple[Ask, ...] = get_args(Ask)


class PortalSway(ProblemType[Options, Givens]):
    title = "Portal frame with sway"
    summary = "Hold a portal frame against sway, find the holding force, and correct for it."
    topic = "Frames"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        arrangement, feet = draw.choice(options.arrangements), draw.choice(options.feet)
        on_column, windy = arrangement == "sideways load on a column", draw.choice((True, False))
        load = draw.choice(_BEAM_LOADS) if on_column else "off centre"

        def propose() -> Portal:
            units = options.units
            portal = portals.random_portal(
                draw, units, feet, load, differing_ei=options.differing_ei
            )
            if on_column:
                return _with_column_load(draw, portal, windy)
            push = 0.0 if arrangement == "off-centre load" else draw.number(*_SIDE_LOADS[units])
            return portal.model_copy(update={"push": push})

        portal = first_fair(propose, _is_fair)
        return Givens(portal=portal, method=options.method, parts=options.parts)

    def present(self, givens: Givens) -> Presentation:
        meanings = {
            "no-sway moments": "The **no-sway moments** are those with the prop in place, once "
            "the distribution has converged.",
            "holding force": "The **holding force** is the prop's force on the frame, **positive "
            "to the right**.",
            "correction": "The **correction** is the moment that the sway adds when the prop is "
            "taken away.",
            "final moments": "The **final moments** are those of the frame as shown, with no prop.",
        }
        return Presentation(
            statement=paragraphs(
                "The portal frame shown is free to sway. Analyse it by moment distribution: first "
                "imagine a horizontal prop at C that stops the sway, and then correct for it. The "
                "members do not change in length.",
                SIGNS,
                "\n".join(f"- {text}" for part, text in meanings.items() if part in givens.parts),
            ),
            figure=figures.loaded_frame(structure_of(givens.portal)).svg(),
            description=portals.describe(givens.portal),
        )

    def solve(self, givens: Givens) -> Solution:
        portal, halved = givens.portal, givens.method == "symmetric plus antisymmetric"
        ends = sway.held_frame(portal).clamped
        structure = structure_of(portal) | {"find": end_moment_finds("M", ends)}
        propped = structure | {
            "supports": structure["supports"] | {"C": ["x"]},
            "find": end_moment_finds("held", ends) | {"R": {"reaction": "C", "dof": "x"}},
        }
        keys = solve(structure) | solve(propped)
        force = Symbol("R", "", f" = {with_unit(keys['R'], UNITS[portal.units].force)}")
        prop = figures.loaded_frame(structure).force("C", (1, 0), force, pulls=True)
        steps = (
            Step(title="Hold the frame and clamp its joints", text=explain.clamped(portal)),
            *_held_steps(portal, halved),
            Step(
                title="Find the holding force",
                text=explain.holding_force(portal),
                figure=prop.svg(),
            ),
            Step(title="Try a sway", text=explain.trial(portal, halved=halved)),
            Step(
                title="Correct for the sway",
                text=explain.corrected(portal),
                figure=figures.moments(structure),
            ),
        )
        parts = asked(parts_of(portal, keys), givens.parts)
        return Solution(parts=parts, steps=steps, structure=structure)


def _held_steps(portal: Portal, halved: bool) -> list[Step]:
    if not halved:
        return [Step(title="Distribute without sway", text=explain.held(portal))]
    return [
        Step(title="Take the symmetric part", text=explain.held_part(portal, Far.SYMMETRIC)),
        Step(
            title="Take the antisymmetric part", text=explain.held_part(portal, Far.ANTISYMMETRIC)
        ),
        Step(title="Add the two parts", text=explain.parts_added(portal)),
    ]


def _with_column_load(draw: Draw, portal: Portal, windy: bool) -> Portal:
    units, height = portal.units, portal.column.length
    if windy:
        load = {"udl": draw.number(*_WINDS[units])}
    else:
        spacing = _LOAD_SPACING[units]
        at = draw.number(spacing * round(0.45 * height / spacing), 0.75 * height, spacing)
        load = {"point": draw.number(*_SIDE_LOADS[units]), "at": at}
    return portal.model_copy(update={"column": portal.column.model_copy(update=load)})


def _is_fair(portal: Portal) -> bool:
    if not portals.is_in_proportion(portal):
        return False
    frame = sway.held_frame(portal)
    held = sway.column_moments(sway.moments_by_parts(frame))
    holding, side = sway.holding_force(portal, held), sway.side_load(portal)
    shears = [-moment / portal.column.length for moment in held.values()]
    # The shears matter, and the force is no small difference between them.
    if not (is_robust([*shears, -side]) and abs(sum(shears)) > 0.05 * side):
        return False
    final = sway.final_moments(portal, held)
    corrections = {name: final[name] - moment for name, moment in held.items()}
    moments = [*held.values(), *corrections.values(), *final.values()]
    return (
        min(map(abs, held.values())) > 0.05 * max(map(abs, frame.clamped.values()))
        and min(map(abs, moments)) > 0.05 * max(map(abs, moments))
        and all(is_robust([held[name], corrections[name]]) for name in held)
        and are_unseen([holding, *moments], portals.printed_numbers(portal))
    )
