"""The parts of a question on a web member under a sloping chord, and the mistakes made in it."""

from collections.abc import Callable, Iterator, Mapping

from grader import Part
from grader_structures.methods.influence.moving.mistakes import TRAILING_LEFT_OUT, TRAIN_REVERSED
from grader_structures.methods.notation import Units
from grader_structures.methods.wheel_criterion import Placing, Way, governing, trials
from grader_structures.problems.common import Outcome, Slip, Slips
from grader_structures.problems.trusses.sloped_sections import SlopedSection
from grader_structures.problems.trusses.trusses import tex_name

SLIPS = Slips(
    {
        "chord-slope-ignored": Slip(
            "The chord's slope ignored",
            "You seem to have given the whole shear to this member. The top chord slopes, so it "
            "carries some: take moments about the point where the cut chords meet.",
        ),
        "lever-arm-not-perpendicular": Slip(
            "Lever arm measured along the chord",
            "Check the diagonal's lever arm. It is measured at right angles to the diagonal, not "
            "along the bottom chord.",
        ),
        "measured-from-panel": Slip(
            "Meeting point measured from the panel",
            "This is the distance from the cut panel. The question measures from the left support.",
        ),
        "wrong-wheel": Slip(
            "Wrong wheel at the peak",
            "Another wheel at the peak of the influence line does more. Try them in turn.",
        ),
        "train-reversed": Slip(TRAIN_REVERSED.title, TRAIN_REVERSED.hint),
        "uniform-load-left-out": Slip(TRAILING_LEFT_OUT.title, TRAILING_LEFT_OUT.hint),
    }
)
ORDINATES = ("ordinate_left", "ordinate_right")
EXTREMES = {1: "F_max", -1: "F_min"}


def meeting_point(section: SlopedSection, units: Units) -> Part:
    label = "Distance $a$ from $L_0$ to the point where the lines of the two cut chords meet"
    wrong = [
        ("measured-from-panel", section.reach + section.truss.joints[joint].x)
        for joint in section.top_chord
    ]
    return SLIPS.part(
        "a", label, section.reach, units.length, section.reach, wrong, origins=("L0",)
    )


def ordinates(section: SlopedSection, keys: Mapping[str, float]) -> Iterator[Part]:
    joints, scale = section.truss.joints, max(abs(keys[name]) for name in ORDINATES)
    for name, joint in zip(ORDINATES, section.panel, strict=True):
        label = f"Ordinate for the unit load at ${tex_name(joint)}$"
        wrong = [(slip, ordinate(joint)) for slip, ordinate in _wrong_ordinates(section)]
        load = f" - (a + {joints[joint].x})" * (joint in section.left)
        follows = (
            f"{section.sense / section.sine:.12g}*({section.reaction(joint):.12g}*a{load})"
            f"/(a + {joints[section.foot].x})"
        )
        yield SLIPS.part(name, label, keys[name], "", scale, wrong, sign="tension", follows=follows)


def extreme(section: SlopedSection, best: Placing, keys: Mapping[str, float], units: Units) -> Part:
    name, scale = EXTREMES[best.sign], max(abs(keys[name]) for name in EXTREMES.values())
    words = "tension" if best.sign > 0 else "compression, as a negative force"
    label = rf"Largest {words}, $F_\text{{{name[2:]}}}$"
    # With the train held still, the force is linear in the two ordinates.
    shares = (_share(section, best, joint) for joint in section.panel)
    follows = " + ".join(f"{w:.12g}*{y}" for w, y in zip(shares, ORDINATES, strict=True))
    wrong = _wrong_extremes(section, best)
    return SLIPS.part(
        name, label, keys[name], units.force, scale, wrong, sign="tension", follows=follows
    )


def _share(section: SlopedSection, at: Placing, joint: str) -> float:
    line = section.influence_line(lambda other: float(other == joint))
    return Placing(line, at.train, at.sign, at.travel, at.front).effect


def _wrong_ordinates(section: SlopedSection) -> Iterator[tuple[str, Callable[[str], float]]]:
    yield "chord-slope-ignored", section.as_if_level.ordinate
    if section.run.x:
        yield "lever-arm-not-perpendicular", lambda joint: section.ordinate(joint) * section.sine


def _wrong_extremes(section: SlopedSection, best: Placing) -> Iterator[Outcome]:
    line, train, sign = best.line, best.train, best.sign
    back: Way = "left" if best.travel == "right" else "right"
    outcomes = [
        (slip, governing(section.influence_line(ordinate), train, sign, [best.travel]).effect)
        for slip, ordinate in _wrong_ordinates(section)
    ]
    outcomes.append(("uniform-load-left-out", sum(best.terms[:-1])))
    outcomes.append(("train-reversed", governing(line, train, sign, [back]).effect))
    outcomes += [
        ("wrong-wheel", trial.effect)
        for trial in trials(line, train, sign, best.travel)
        if (trial.number == 1 or abs(trial.number - best.number) == 1) and sign * trial.effect > 0
    ]
    # Two values that are close would leave both unnamed, so the likelier slip keeps its name.
    kept: list[float] = []
    for slip, value in outcomes:
        is_wrong = SLIPS.recognised([(slip, value)], best.effect, 0)
        if is_wrong and all(abs(value - other) > 0.025 * abs(other) for other in kept):
            kept.append(value)
            yield slip, value
