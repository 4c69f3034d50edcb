"""What are the support moments and reactions of a continuous beam, by Clapeyron's equation?"""

from typing import Any, Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.methods import three_moment as method
from grader_structures.methods import three_moment_steps as explain
from grader_structures.methods.notation import paragraphs
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust
from grader_structures.problems.indeterminate import beam_figures as figures
from grader_structures.problems.indeterminate.beams import (
    DifferingEI,
    Settles,
    describe,
    printed_numbers,
    random_beam,
    settlement_text,
)
from grader_structures.problems.indeterminate.continuous_beams import (
    BeamEnd,
    ContinuousBeam,
    member_ends,
    structure_of,
)
from grader_structures.problems.indeterminate.three_moment_parts import SLIPS, parts_of

Arrangement = Literal[
    "two spans",
    "two spans with a fixed end",
    "two spans with both ends fixed",
    "three spans",
    "three spans with a fixed end",
    "four spans",
]
Ask = Literal["support moments", "reactions"]
_SPANS_AND_FIXED_ENDS: dict[Arrangement, tuple[int, int]] = {
    "two spans": (2, 0),
    "two spans with a fixed end": (2, 1),
    "two spans with both ends fixed": (2, 2),
    "three spans": (3, 0),
    "three spans with a fixed end": (3, 1),
    "four spans": (4, 0),
}


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        ("two spans with a fixed end", "three spans"),
        title="Arrangements",
        description="Each student gets one. Those ticked at first take two equations.",
    )
    overhangs: bool = Field(
        True, title="Overhangs", description="An end that is not fixed may overhang."
    )
    settlement: Settles = True
    differing_ei: DifferingEI = True
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")


class Givens(Value):
    beam: ContinuousBeam
    parts: tuple[Ask, ...] = get_args(Ask)


class ThreeMoment(ProblemType[Options, Givens]):
    title = "Three-moment equation"
    summary = "Find the support moments and reactions of a beam with unequal spans."
    topic = "Indeterminate beams"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        count, fixed = _SPANS_AND_FIXED_ENDS[draw.choice(options.arrangements)]
        free: list[BeamEnd] = ["pinned", "pinned", "overhang"] if options.overhangs else ["pinned"]
        kinds: list[BeamEnd] = ["fixed" if end < fixed else draw.choice(free) for end in range(2)]
        ends = draw.sample(kinds, 2)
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
        opening = "Analyse the continuous beam shown with the three-moment equation."
        rule_for = {
            "support moments": "Bending moments are **positive sagging**, so a hogging moment is "
            "negative.",
            "reactions": "Reactions are **positive upward**.",
        }
        return Presentation(
            statement=paragraphs(
                f"{opening} {settlement_text(beam)}".strip(),
                " ".join(rule for part, rule in rule_for.items() if part in givens.parts),
            ),
            figure=figures.loaded_beam(beam),
            description=describe(beam),
        )

    def solve(self, givens: Givens) -> Solution:
        beam, structure = givens.beam, _structure(givens.beam)
        steps = (
            Step(title="Set out the equation", text=explain.outline(beam)),
            Step(title="Write it at each unknown moment", text=explain.equations(beam)),
            Step(
                title="Solve for the support moments",
                text=explain.solved(beam),
                figure=figures.moments(beam),
            ),
            Step(title="Find the reactions", text=explain.reactions(beam)),
        )
        parts = asked(parts_of(beam, solve(structure)), givens.parts)
        return Solution(parts=parts, steps=steps, structure=structure)


def _is_fair(beam: ContinuousBeam) -> bool:
    spans = [span for name, span in beam.members.items() if not beam.is_overhang(name)]
    lengths = [span.length for span in spans]
    # Only a load off centre tests from which end a centroid is measured.
    off_centre = any(span.point and 2 * span.at != span.length for span in spans)
    if not (off_centre and min(lengths) < max(lengths) <= 2 * min(lengths)):
        return False
    moments, joints = method.support_moments(beam), method.unknown_supports(beam)
    unknown = [abs(moments[joint]) for joint in joints]
    clamped = [abs(term) for end in member_ends(beam) for term in end.terms.values()]
    forces = method.reactions(beam, moments).values()
    equations = [method.equation(beam, joint) for joint in joints]
    return (
        min(unknown) > 0.2 * max(unknown + clamped)
        and min(forces) > 0.1 * max(forces)
        and all(is_robust([*each.loads, each.settlement]) for each in equations)
        and all(is_robust(method.reaction_terms(beam, joint, moments)) for joint in moments)
        and are_unseen([*unknown, *forces], printed_numbers(beam))
    )


def _structure(beam: ContinuousBeam) -> dict[str, Any]:
    find: dict[str, Any] = {}
    for joint in method.unknown_supports(beam):
        end = method.spans_at(beam, joint)[-1]
        find[f"M_{joint}"] = {"moment": end.member, "at": end.span.length * (end.sense > 0)}
    find |= {f"R_{joint}": {"reaction": joint, "dof": "y"} for joint in beam.supports}
    return structure_of(beam) | {"find": find}
