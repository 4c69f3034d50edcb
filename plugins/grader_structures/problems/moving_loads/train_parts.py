"""The parts of a question on a train at a section, and the mistakes made in placing it."""

from collections.abc import Iterator, Mapping

from grader import Choice, ChoicePart, Part
from grader_structures.methods import unit_load
from grader_structures.methods.lettered_beams import MOMENT, SHEAR, Effect
from grader_structures.methods.train_crossing import Crossing
from grader_structures.methods.wheel_criterion import Placing, Way
from grader_structures.problems.common import Outcome, Slip, Slips
from grader_structures.problems.influence_lines.line_parts import extreme_part

SLIPS = Slips(
    {
        "wrong-wheel": Slip(
            "Wrong wheel at the section",
            "Another wheel at the section does more. Neither the leading wheel nor the heaviest "
            "is always critical, so try them in turn.",
        ),
        "one-direction-only": Slip(
            "Only one direction of travel tried",
            "This is the extreme for one direction of travel. Turn the train round and try again.",
        ),
        "train-reversed": Slip(
            "The train turned round",
            "This fits a train that goes the other way. Check which wheel leads, and toward which "
            "support.",
        ),
        "off-span-wheel-counted": Slip(
            "A wheel off the span still counted",
            "Check where every wheel stands. The influence line ends at the supports, and a wheel "
            "beyond them adds nothing.",
        ),
        "uniform-load-left-out": Slip(
            "The trailing load left out",
            "This is the effect of the wheels alone. Part of the uniform load is on the span too.",
        ),
    }
)


def critical_wheel(crossing: Crossing) -> Part:
    critical = crossing.ranked(MOMENT, "max")[0]
    # A wheel that two mistakes lead to is named for the more particular, which comes last.
    wrong = {each.number: name for name, each in _rivals(crossing, MOMENT, "max")}
    wrong.pop(critical.number, None)
    numbers = [str(wheel.number) for wheel in crossing.train.wheels]
    return ChoicePart(
        name="critical_wheel",
        label="The wheel that stands at C when the moment at C is greatest",
        choices=tuple(Choice(value=number, label=f"Wheel {number}") for number in numbers),
        key=(str(critical.number),),
        mistakes=tuple(SLIPS.mistake(name, str(number)) for number, name in wrong.items()),
    )


def extreme(crossing: Crossing, effect: Effect, which: str, keys: Mapping[str, float]) -> Part:
    return extreme_part(SLIPS, crossing.beam, effect, which, keys, _wrong(crossing, effect, which))


def _rivals(crossing: Crossing, effect: Effect, which: str) -> Iterator[tuple[str, Placing]]:
    """The wheels that tempt, and last the best wheel with the train turned round."""
    best, *others = crossing.ranked(effect, which)
    back: Way = "left" if best.travel == "right" else "right"
    turned = max(crossing.trials(effect, which, back), key=lambda each: each.sign * each.effect)
    ends = {1, len(crossing.wheels)} if effect == SHEAR else {1}
    for trial in others:
        heaviest = crossing.wheels[trial.number - 1] == max(crossing.wheels)
        beside = trial.travel == best.travel and abs(trial.number - best.number) == 1
        if heaviest or beside or trial.number in ends:
            yield "wrong-wheel", trial
    yield "one-direction-only" if crossing.travel == "both" else "train-reversed", turned


def _wrong(crossing: Crossing, effect: Effect, which: str) -> Iterator[Outcome]:
    *wheels, (name, turned) = _rivals(crossing, effect, which)
    yield name, turned.effect
    # A wheel whose value is close to the other direction's would leave both unnamed.
    for slip, trial in wheels:
        if abs(trial.effect - turned.effect) > 0.025 * abs(turned.effect):
            yield slip, trial.effect
    beam, best = crossing.beam, crossing.ranked(effect, which)[0]
    yield "uniform-load-left-out", sum(best.terms[:-1])
    off = (
        pair
        for pair in zip(crossing.wheels, best.places, strict=True)
        if not 0 <= pair[1] <= beam.end
    )
    extra = sum(load * unit_load.ordinate(beam, effect, x) for load, x in off)
    yield "off-span-wheel-counted", best.effect + extra
