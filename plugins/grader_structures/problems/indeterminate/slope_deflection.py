"""How far do the joints of a continuous beam turn, and what are its end moments?"""

from typing import Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.methods.notation import paragraphs
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust
from grader_structures.problems.frames.frames import end_moment_finds
from grader_structures.problems.indeterminate import beam_figures as figures
from grader_structures.problems.indeterminate import distribution_steps
from grader_structures.problems.indeterminate import rotations as method
from grader_structures.problems.indeterminate import slope_deflection_steps as explain
from grader_structures.problems.indeterminate.beams import (
    DifferingEI,
    Ends,
    Settles,
    describe,
    printed_numbers,
    random_beam,
    settlement_text,
)
from grader_structures.problems.indeterminate.continuous_beams import (
    BeamEnd,
    ContinuousBeam,
    final_moments,
    reactions,
    structure_of,
)
from grader_structures.problems.indeterminate.distribution_parts import unknown_ends
from grader_structures.problems.indeterminate.distribution_rules import signs
from grader_structures.problems.indeterminate.slope_deflection_parts import SLIPS, parts_of

Arrangement = Literal["two spans", "three spans", "four spans"]
Ask = Literal["fixed-end moments", "rotations", "end moments"]
_SPAN_COUNTS = {"two spans": 2, "three spans": 3, "four spans": 4}


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        ("three spans",),
        title="Arrangements",
        description="Each student gets one. Every inner support adds an unknown rotation.",
    )
    ends: Ends = get_args(BeamEnd)
    settlement: Settles = True
    differing_ei: DifferingEI = True
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")


class Givens(Value):
    beam: ContinuousBeam
    parts: tuple[Ask, ...] = get_args(Ask)


class SlopeDeflection(ProblemType[Options, Givens]):
    title = "Slope-deflection"
    summary = "Find the joint rotations and end moments of a continuous beam that settles."
    topic = "Indeterminate beams"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        count = _SPAN_COUNTS[draw.choice(options.arrangements)]
        ends = draw.choice(options.ends), draw.choice(options.ends)
        beam = first_fair(
            lambda: random_beam(
                draw,
                options.units,
                count,
                ends,
                differing_ei=options.differing_ei,
                settles=options.settlement,
            ),
            _is_fair,
        )
        return Givens(beam=beam, parts=options.parts)

    def present(self, givens: Givens) -> Presentation:
        beam = givens.beam
        rule_for = {
            "fixed-end moments": "Fixed-end moments are those of the **loads alone**, with "
            "**every** support clamped.",
            "rotations": r"Rotations are **positive clockwise**. Give each as $EI\theta$, with "
            r"$\theta$ in radians and the plain $EI$, not a span's multiple of it.",
        }
        opening = "Analyse the continuous beam shown by the slope-deflection method."
        return Presentation(
            statement=paragraphs(
                f"{opening} {settlement_text(beam)}".strip(),
                signs(beam),
                *(rule for part, rule in rule_for.items() if part in givens.parts),
            ),
            figure=figures.loaded_beam(beam),
            description=describe(beam),
        )

    def solve(self, givens: Givens) -> Solution:
        beam = givens.beam
        level = beam.model_copy(update={"settlement": None})
        turns = {f"rz_{j}": {"displacement": j, "dof": "rz"} for j in method.inner_supports(beam)}
        structure = structure_of(beam) | {"find": turns | end_moment_finds("M", unknown_ends(beam))}
        clamped = structure_of(level) | {
            "supports": dict.fromkeys(beam.supports, "fixed"),
            "find": end_moment_finds("FEM", method.load_moments(beam)),
        }
        parts = asked(parts_of(beam, solve(structure) | solve(clamped)), givens.parts)
        chords = Step(title="Find the chord rotations", text=explain.chords(beam))
        steps = (
            Step(
                title="Find the fixed-end moments",
                text=distribution_steps.fixed_end_moments(level),
            ),
            *([chords] if beam.settlement else []),
            Step(title="Write the slope-deflection equations", text=explain.equations(beam)),
            Step(title="Solve for the rotations", text=explain.equilibrium(beam)),
            Step(
                title="Find the end moments",
                text=explain.moments(beam),
                figure=figures.moments(beam),
            ),
        )
        return Solution(parts=parts, steps=steps, structure=structure)


def _is_fair(beam: ContinuousBeam) -> bool:
    lengths = [span.length for name, span in beam.members.items() if not beam.is_overhang(name)]
    clamped = method.load_moments(beam)
    sizes = [abs(moment) for moment in clamped.values()]
    if max(lengths) > 2 * min(lengths) or min(sizes) < 0.1 * max(sizes):
        return False
    ends, turns = method.equations(beam, clamped), method.rotations(beam, clamped)
    moments = [sum(ends[name].terms(turns)) for name in unknown_ends(beam)]
    # The moment that each joint's own rotation causes there: a small one is a small difference.
    turning = [method.joint_equation(ends, j).stiffnesses[j] * turn for j, turn in turns.items()]
    scale = max(*sizes, *(abs(end.settlement) for end in ends.values()))
    return (
        min(map(abs, turning + moments)) > 0.2 * scale
        and all(is_robust(end.terms(turns)) for end in ends.values())
        and min(reactions(beam, final_moments(beam)).values()) > 0
        and are_unseen([*sizes, *turns.values(), *moments], printed_numbers(beam))
    )
