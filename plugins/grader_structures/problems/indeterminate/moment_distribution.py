"""What are the moments over the supports of a continuous beam, by moment distribution?"""

from typing import Any, Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.methods.notation import paragraphs
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust
from grader_structures.problems.frames.frames import end_moment_finds
from grader_structures.problems.indeterminate import beam_figures as figures
from grader_structures.problems.indeterminate import distribution_rules as rules
from grader_structures.problems.indeterminate import distribution_steps as explain
from grader_structures.problems.indeterminate.beams import (
    DifferingEI,
    Ends,
    describe,
    printed_numbers,
    random_beam,
    settlement_text,
)
from grader_structures.problems.indeterminate.continuous_beams import (
    BeamEnd,
    ContinuousBeam,
    distribution_of,
    final_moments,
    member_ends,
    reactions,
    structure_of,
)
from grader_structures.problems.indeterminate.distribution_parts import Worksheet, unknown_ends
from grader_structures.problems.indeterminate.distribution_slips import SLIPS

Arrangement = Literal[
    "two spans",
    "two spans with settlement",
    "three spans",
    "three spans with settlement",
    "three spans with symmetry",
    "four spans",
    "four spans with settlement",
    "four spans with symmetry",
]
Ask = Literal["distribution factors", "fixed-end moments", "final moments"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)
_SPAN_COUNTS = {"two": 2, "three": 3, "four": 4}


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        ("two spans with settlement", "three spans", "four spans with symmetry"),
        title="Arrangements",
        description="Each student gets one. Those ticked at first take about equal work.",
    )
    ends: Ends = get_args(BeamEnd)
    differing_ei: DifferingEI = True
    parts: tuple[Ask, ...] = Field(_ALL_PARTS, title="Parts", description="What is asked.")
    table: bool = Field(
        False,
        title="Distribution table",
        description="Students fill in the table's first cycles. The factors and fixed-end moments "
        "are then its first two lines, in place of separate parts.",
    )

    @property
    def asks_more(self) -> bool:
        return self.table


class Givens(Value):
    beam: ContinuousBeam
    parts: tuple[Ask, ...] = _ALL_PARTS
    table: bool = False


class MomentDistribution(ProblemType[Options, Givens]):
    title = "Moment distribution"
    summary = "Find the support moments of a continuous beam, cycle by cycle."
    topic = "Indeterminate beams"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        arrangement = draw.choice(options.arrangements)
        symmetric, left = "symmetry" in arrangement, draw.choice(options.ends)
        ends = (left, left if symmetric else draw.choice(options.ends))
        beam = first_fair(
            lambda: random_beam(
                draw,
                options.units,
                _SPAN_COUNTS[arrangement.split()[0]],
                ends,
                differing_ei=options.differing_ei,
                settles="settlement" in arrangement,
                symmetric=symmetric,
            ),
            _is_fair,
        )
        return Givens(beam=beam, parts=options.parts, table=options.table)

    def present(self, givens: Givens) -> Presentation:
        beam = givens.beam
        opening = "Analyse the continuous beam shown by moment distribution."
        working = _ALL_PARTS[:2] if givens.table else ()
        rule_for: dict[Ask, str] = {
            "distribution factors": rules.stiffnesses(beam),
            "fixed-end moments": rules.fixed_end_moments(beam),
            "final moments": "Final moments are those to which the distribution converges.",
        }
        stated = [explain.symmetry(beam)] if beam.symmetric else []
        stated += [rule for part, rule in rule_for.items() if part in givens.parts + working]
        return Presentation(
            statement=paragraphs(
                f"{opening} {settlement_text(beam)}".strip(),
                rules.signs(beam),
                "\n".join(f"- {rule}" for rule in stated),
                rules.procedure(beam) if givens.table else "",
            ),
            figure=figures.loaded_beam(beam),
            description=describe(beam),
        )

    def solve(self, givens: Givens) -> Solution:
        beam = givens.beam
        structure = _structure(beam, "M", unknown_ends(beam))
        every_end = [end.name for end in member_ends(beam)]
        clamped = _structure(beam, "FEM", every_end)
        clamped["supports"] = dict.fromkeys(beam.supports, "fixed")
        sheet = Worksheet(beam, solve(structure) | solve(clamped))
        if givens.table:
            groups = {"table": [sheet.table()]}
        else:
            groups = {"distribution factors": sheet.factors(), "fixed-end moments": sheet.clamped()}
        parts = asked(groups | {"final moments": sheet.finals()}, {"table", *givens.parts})
        steps = (
            Step(title="Find the distribution factors", text=explain.factors(beam)),
            Step(title="Find the fixed-end moments", text=explain.fixed_end_moments(beam)),
            Step(title="Balance and carry over", text=explain.cycles(beam)),
            Step(
                title="Read off the final moments",
                text=explain.final_moments(beam),
                figure=figures.moments(beam),
            ),
        )
        return Solution(parts=parts, steps=steps, structure=structure)


def _is_fair(beam: ContinuousBeam) -> bool:
    hand = distribution_of(beam)
    clamped = [abs(end.fixed_end_moment) for end in hand.ends]
    scale = max(clamped)
    entries = [(line, abs(moment)) for line in hand.lines(2) for moment in line.moments.values()]
    lengths = [span.length for name, span in beam.members.items() if not beam.is_overhang(name)]
    if not (
        max(lengths) <= 2 * min(lengths)
        and min(clamped) > 0.1 * scale
        # Every joint is well out of balance, and each of its members takes a real share.
        and all(
            m > 0.05 * scale for line, m in entries if line.kind == "balance" and line.cycle < 2
        )
        and all(m > 0.002 * scale for _, m in entries)
        and all(is_robust(end.terms.values()) for end in member_ends(beam))
    ):
        return False
    final = final_moments(beam)
    unknown = [abs(final[name]) for name in unknown_ends(beam)]
    factors = [hand.factor(end) for end in hand.ends if end.joint in hand.joints]
    return (
        min(unknown) > 0.2 * scale
        and min(reactions(beam, final).values()) > 0
        and are_unseen([*factors, *clamped, *unknown], printed_numbers(beam))
    )


def _structure(beam: ContinuousBeam, symbol: str, ends: list[str]) -> dict[str, Any]:
    return structure_of(beam) | {"find": end_moment_finds(symbol, ends)}
