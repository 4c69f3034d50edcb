"""Where must a train of wheels stand to bend a simple span most, and by how much?"""

from typing import Any, Literal, Self, get_args

from pydantic import Field, model_validator

from grader import Draw, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.methods import wheel_steps
from grader_structures.methods import wheel_trains as hand
from grader_structures.methods.notation import UNITS, UnitSystem, listed, paragraphs
from grader_structures.numerals import with_unit
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair
from grader_structures.problems.moving_loads import wheel_figures as figures
from grader_structures.problems.moving_loads.wheel_parts import Worksheet
from grader_structures.problems.moving_loads.wheel_slips import SLIPS

Arrangement = Literal["all wheels on the span", "one wheel off the span"]
Ask = Literal["resultant", "critical wheel", "section", "maximum moment", "chosen wheel"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)

# From, to and step.
_SPANS = {"SI": (8, 30, 1), "US": (30, 100, 5)}
_LOADS = {"SI": (40, 200, 10), "US": (10, 50, 5)}
_GAPS = {"SI": (1.5, 4, 0.5), "US": (5, 14, 1)}
_LONG_GAPS = {"SI": (4, 9, 0.5), "US": (14, 30, 2)}


class Options(TypeOptions):
    fewest_wheels: int = Field(
        3, ge=2, le=8, title="Fewest wheels", description="The shortest train that is drawn."
    )
    most_wheels: int = Field(
        5, ge=2, le=8, title="Most wheels", description="The longest train that is drawn."
    )
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement),
        title="Arrangements",
        description="How the train stands when the moment is greatest. Each student gets one.",
    )
    parts: tuple[Ask, ...] = Field(
        _ALL_PARTS,
        title="Parts",
        description="What is asked. The chosen wheel is drawn at random and named in the question.",
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.most_wheels < 3 and "one wheel off the span" in self.arrangements:
            raise ValueError("'one wheel off the span' needs a train of at least 3 wheels")
        return self


class Givens(Value):
    """Wheels and gaps run from left to right. Wheel 1 leads, so the train travels to the left."""

    units: UnitSystem
    span: float
    wheels: tuple[float, ...]
    gaps: tuple[float, ...]
    chosen_wheel: int
    parts: tuple[Ask, ...] = _ALL_PARTS

    @property
    def train(self) -> tuple[hand.Wheel, ...]:
        return hand.wheels_of(self.wheels, self.gaps)


class AbsoluteMaximumMoment(ProblemType[Options, Givens]):
    title = "Absolute maximum moment"
    summary = "Place a train of wheels on a simple span for the greatest moment anywhere."
    topic = "Moving loads"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units = options.units
        off = int(draw.choice(options.arrangements) == "one wheel off the span")
        count = draw.integer(max(options.fewest_wheels, 2 + off), options.most_wheels)
        # The chosen wheel is the critical one as often as any other, so naming it tells nothing.
        same = draw.integer(1, count) == 1

        def propose() -> Givens:
            gaps = [draw.number(*_GAPS[units]) for _ in range(count - 1)]
            if off or count == 2:
                gaps[draw.choice((0, -1))] = draw.number(*_LONG_GAPS[units])
            shortest, longest, step = _SPANS[units]
            suited = sum(gaps) * draw.number(*((0.9, 1.4) if off else (1.4, 2.6)), 0.1)
            return Givens(
                units=units,
                span=min(max(shortest, step * round(suited / step)), longest),
                wheels=tuple(draw.number(*_LOADS[units]) for _ in range(count)),
                gaps=tuple(gaps),
                chosen_wheel=draw.integer(1, count),
                parts=options.parts,
            )

        return first_fair(propose, lambda givens: _is_fair(givens, off, same))

    def present(self, givens: Givens) -> Presentation:
        units = UNITS[givens.units]
        span = with_unit(givens.span, units.length)
        loads = listed(with_unit(load, units.force) for load in givens.wheels)
        gaps = listed(with_unit(gap, units.length) for gap in givens.gaps)
        return Presentation(
            statement=paragraphs(
                f"The train of {len(givens.wheels)} wheel loads shown crosses a simply supported "
                f"girder AB of span {span}, from right to left. The wheels are "
                "numbered from the left, so wheel 1 leads, and the train is never turned round. "
                "A wheel that is off the span puts no load on it. Ignore the girder's own weight.",
                "The absolute maximum moment is the greatest bending moment at any section, for "
                "any position of the train. Take sagging as positive.",
            ),
            figure=figures.train_on_span(givens.span, givens.train, units),
            description=(
                f"A girder spans {span} from a pin at A, on the left, to a roller at B. A train "
                f"travels to the left. From wheel 1 on the left, its downward loads are {loads}. "
                f"In the same order, the wheels are {gaps} apart."
            ),
        )

    def solve(self, givens: Givens) -> Solution:
        span, train, units = givens.span, givens.train, UNITS[givens.units]
        critical = hand.ranked_peaks(span, train)[0]
        chosen = hand.peaks(span, train, train[givens.chosen_wheel - 1])[0]
        structure = _structure(givens)
        sheet = Worksheet(train, units, solve(structure))
        groups = {
            "resultant": sheet.resultant(span),
            "critical wheel": [sheet.critical_wheel(critical)],
            "section": [sheet.section(critical)],
            "maximum moment": [sheet.maximum(critical, section_asked="section" in givens.parts)],
            "chosen wheel": [sheet.under(chosen)],
        }
        steps = [
            Step(title="Find the resultant", text=wheel_steps.explain_resultant(train, units)),
            Step(
                title="Find the critical wheel", text=wheel_steps.explain_trials(span, train, units)
            ),
            Step(
                title=f"Place wheel {critical.wheel.number}",
                text=wheel_steps.explain_position(critical, train, units),
                figure=figures.position(critical, train, units),
            ),
            Step(
                title="Find the absolute maximum moment",
                text=wheel_steps.explain_moment(critical, r"M_\text{max}", units),
                figure=figures.moments(critical, units),
            ),
        ]
        if "chosen wheel" in givens.parts:
            steps.append(_chosen_step(givens, critical, chosen))
        return Solution(parts=asked(groups, givens.parts), steps=tuple(steps), structure=structure)


def _is_fair(givens: Givens, off: int, same: bool) -> bool:
    span, train = givens.span, givens.train
    best, runner_up, *_ = hand.ranked_peaks(span, train)
    chosen = hand.peaks(span, train, train[givens.chosen_wheel - 1])
    first_try = hand.bisecting(span, train, best.wheel)
    ends = [position.place(wheel) for position in (best, first_try) for wheel in train]
    return (
        len(best.counted) == len(train) - off
        and runner_up.moment < 0.988 * best.moment
        # The section can be told from midspan.
        and abs(best.eccentricity) > 0.05 * span
        # Trying the whole train first shows plainly whether a wheel is off, and which.
        and hand.standing(span, train, best.wheel, first_try.section).counted == best.counted
        and all(min(abs(x), abs(span - x)) > 0.03 * span for x in ends)
        and (chosen[0] == best) == same
        and len(chosen) == 1
        and len(chosen[0].counted) >= len(train) - off
        and are_unseen(
            [*hand.resultant(train), best.section, best.moment, chosen[0].moment],
            [span, *givens.wheels, *givens.gaps, *range(1, len(train) + 1)],
        )
    )


def _structure(givens: Givens) -> dict[str, Any]:
    greatest: dict[str, Any] = {"moment": "AB", "extreme": "max", "under": "train"}
    find = {"M_max": greatest | {"at": "anywhere"}}
    find["M_wheel"] = greatest | {"wheel": givens.chosen_wheel}
    return {
        **hand.simple_span(givens.span, UNITS[givens.units]),
        "moving": {"train": {"wheels": [*givens.wheels], "gaps": [*givens.gaps], "travel": "left"}},
        "find": find,
    }


def _chosen_step(givens: Givens, critical: hand.Position, chosen: hand.Position) -> Step:
    train, units, number = givens.train, UNITS[givens.units], givens.chosen_wheel
    title = f"Find the greatest moment under wheel {number}"
    if chosen == critical:
        moment = with_unit(chosen.moment, units.moment)
        return Step(title=title, text=f"This is the critical wheel, so it is again {moment}.")
    text = paragraphs(
        wheel_steps.explain_position(chosen, train, units),
        wheel_steps.explain_moment(chosen, f"M_{number}", units),
    )
    return Step(title=title, text=text, figure=figures.position(chosen, train, units))
