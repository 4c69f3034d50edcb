"""Which wheel of a train must stand at a section for the extreme moment and shear there?"""

from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from grader import Draw, Presentation, ProblemType, Solution, Step
from grader_structures import solve
from grader_structures.drawing import Vehicle
from grader_structures.methods.lettered_beams import MOMENT, SHEAR
from grader_structures.methods.notation import listed, paragraphs
from grader_structures.methods.train_crossing import Crossing, Travel
from grader_structures.methods.uniform_loads import EXTREMES
from grader_structures.numerals import with_unit
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust
from grader_structures.problems.influence_lines import line_figures, line_parts, spans
from grader_structures.problems.moving_loads import train_parts, train_steps

Arrangement = Literal["wheels alone", "trailing uniform load"]
Ask = Literal["critical wheel", "moment", "shear"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)

# From, to and step.
_SPANS = {"SI": (10, 40, 1), "US": (30, 130, 5)}
_GAPS = {"SI": (1.5, 3.5, 0.5), "US": (5, 12, 1)}
_TRAILING = {"SI": (10, 40, 5), "US": (1, 3, 0.5)}
_WAYS = {
    "left": "from right to left only, and is never turned round",
    "right": "from left to right only, and is never turned round",
    "both": "in either direction, so it may stand as shown or turned end for end",
}


class Options(TypeOptions):
    fewest_wheels: int = Field(
        3, ge=1, le=9, title="Fewest wheels", description="The shortest train that is drawn."
    )
    most_wheels: int = Field(
        5, ge=1, le=9, title="Most wheels", description="The longest train that is drawn."
    )
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement),
        title="Arrangements",
        description="Whether a uniform load follows the wheels. Each student gets one.",
    )
    travel: Literal["one way", "both ways"] = Field(
        "both ways",
        title="Travel",
        description="Both ways, the train may be turned round, which doubles the trials.",
    )
    parts: tuple[Ask, ...] = Field(
        _ALL_PARTS,
        title="Parts",
        description="What is asked. A train of one wheel has no critical wheel to choose.",
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.fewest_wheels < 2 and set(self.parts) == {"critical wheel"}:
            raise ValueError("asking only for the critical wheel needs at least 2 wheels")
        return self


class Givens(Crossing):
    parts: tuple[Ask, ...] = _ALL_PARTS


class MovingWheels(ProblemType[Options, Givens]):
    title = "Moving wheel loads"
    summary = "Find the critical wheel, and the extreme moment and shear at a section."
    topic = "Moving loads"
    options = Options
    mistakes = train_parts.SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units = options.units
        trailing = draw.choice(options.arrangements) == "trailing uniform load"
        count = draw.integer(options.fewest_wheels, options.most_wheels)
        ways: tuple[Travel, ...] = ("both",) if options.travel == "both ways" else ("left", "right")
        travel = draw.choice(ways)

        def propose() -> Givens:
            gaps = tuple(draw.number(*_GAPS[units]) for _ in range(count - 1))
            shortest, longest, step = _SPANS[units]
            low = max(shortest, step * round(1.2 * sum(gaps) / step))
            span = draw.number(low, max(low, min(2 * low, longest)), step)
            return Givens(
                beam=spans.draw_beam(draw, units, span=span),
                wheels=tuple(draw.number(*spans.WHEEL_LOADS[units]) for _ in range(count)),
                gaps=gaps,
                udl=draw.number(*_TRAILING[units]) if trailing else 0.0,
                udl_gap=draw.number(*_GAPS[units]) if trailing else 0.0,
                travel=travel,
                parts=options.parts,
            )

        return first_fair(propose, _is_fair)

    def present(self, givens: Givens) -> Presentation:
        beam, units, count = givens.beam, givens.beam.units, len(givens.wheels)
        loads = listed(with_unit(load, units.force) for load in givens.wheels)
        train = f"The wheel's downward load is {loads}."
        if gaps := [with_unit(gap, units.length) for gap in givens.gaps]:
            train = (
                f"From wheel 1 back, the downward wheel loads are {loads}. In the same order, the "
                f"wheels are {listed(gaps)} apart."
            )
        trailing = (
            f" A uniform load of {with_unit(givens.udl, units.intensity)}, of unlimited length, "
            f"starts {with_unit(givens.udl_gap, units.length)} behind the {'last ' * (count > 1)}"
            "wheel."
        ) * bool(givens.udl)
        crossing = f"The train crosses the girder {_WAYS[givens.travel]}. Wheel 1 always leads."
        if count == 1 and not givens.udl:
            crossing = "The wheel shown may stand anywhere on the girder."
        vehicle = Vehicle(
            givens.wheels, givens.gaps, givens.udl, givens.udl_gap, travel=givens.travel
        )
        shear = "shear" in givens.parts
        return Presentation(
            statement=paragraphs(
                f"A simply supported girder AB has a section at C. {crossing}{trailing} Whatever "
                "is off the span puts no load on it. Ignore the girder's own weight.",
                spans.signs(["shear", "moment"] if shear else ["moment"])
                + " The maximum shear is the most positive, and the minimum is the most negative."
                * shear,
            ),
            figure=line_figures.given(beam).vehicle(vehicle, numbered=True).svg(),
            description=f"{beam.describe()} {train}{trailing} {crossing}",
        )

    def solve(self, givens: Givens) -> Solution:
        beam = givens.beam
        structure = beam.structure() | {
            "moving": {"train": givens.train.moving(givens.travel)},
            "find": line_parts.find_extremes(beam, (SHEAR, MOMENT), "train"),
        }
        keys = solve(structure)
        groups = {
            "critical wheel": [train_parts.critical_wheel(givens)] if givens.gaps else [],
            "moment": [train_parts.extreme(givens, MOMENT, "max", keys)],
            "shear": [train_parts.extreme(givens, SHEAR, each, keys) for each in EXTREMES],
        }
        steps: list[Step] = []
        if set(givens.parts) != {"shear"}:
            steps += train_steps.moment(givens)
        if "shear" in givens.parts:
            steps += train_steps.shear(givens)
        return Solution(parts=asked(groups, givens.parts), steps=tuple(steps), structure=structure)


def _is_fair(givens: Givens) -> bool:
    critical, *others = givens.ranked(MOMENT, "max")
    if any(
        each.effect > 0.988 * critical.effect for each in others if each.wheel != critical.wheel
    ):
        return False
    extremes = [(MOMENT, "max"), (SHEAR, "max"), (SHEAR, "min")]
    best = [givens.ranked(*each)[0] for each in extremes]
    shears = [abs(each.effect) for each in best[1:]]
    return (
        critical.meets_criterion
        and all(each.sign * each.effect > 0 and is_robust(each.terms) for each in best)
        and min(shears) > 0.05 * max(shears)
        and are_unseen(
            [each.effect for each in best],
            {*givens.beam.lengths, *givens.wheels, *givens.gaps, givens.udl, givens.udl_gap},
        )
        # Trying each wheel at the section is enough: no other position is worse.
        and all(givens.is_at_a_wheel(*each) for each in extremes)
    )
