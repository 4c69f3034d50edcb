"""A second look at a wrong sketch, for a known mistake or for the student's own reactions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from operator import add, neg

from grader import NumberPart, Part, Rules, SketchPart, Station, Verdict
from grader_structures.problems.common import Slips

Check = Callable[[Sequence[Part], Mapping[str, str], Rules], Mapping[str, Verdict]]

_REACTIONS = ("R_A", "R_B", "R_C", "M_A", "M_B")
# As for numbers: an answer this many times too large or too small is not carried forward.
_ABSURD = 10


def check_sketches(
    check: Check, slips: Slips, parts: Sequence[Part], answers: Mapping[str, str], rules: Rules
) -> dict[str, Verdict]:
    """The usual verdicts, improved wherever a wrong sketch is exactly one that can be foreseen."""
    verdicts = dict(check(parts, answers, rules))
    errors = dict(_reaction_errors(parts, verdicts))

    def was_drawn(sketch: SketchPart) -> bool:
        verdict = check([sketch], {sketch.name: answers[sketch.name]}, rules)[sketch.name]
        return verdict.status == "correct"

    for part in parts:
        verdict = verdicts.get(part.name)
        if not (isinstance(part, SketchPart) and verdict and verdict.status == "incorrect"):
            continue
        if errors and rules.follow_through and any(map(was_drawn, _carried(part, errors))):
            verdicts[part.name] = _followed(verdict, rules)
        elif slip := next((slip for slip, wrong in _wrong_sketches(part) if was_drawn(wrong)), ""):
            credit = max(verdict.credit, rules.mistake_credit.get(slip, 0.0))
            # A verdict that names a general mistake ends with its hint, which this one replaces.
            message = f"{'Not correct.' if verdict.mistake else verdict.message} {slips[slip].hint}"
            named = {"mistake": slip, "credit": credit, "message": message}
            verdicts[part.name] = verdict.model_copy(update=named)
    return verdicts


def _followed(verdict: Verdict, rules: Rules) -> Verdict:
    update = {
        "credit": verdict.credit + rules.follow_through * (1 - verdict.credit),
        "followed": True,
        "mistake": None,
        "message": "Not correct, but it follows from your reactions. Check those first.",
    }
    return verdict.model_copy(update=update)


def _reaction_errors(
    parts: Sequence[Part], verdicts: Mapping[str, Verdict]
) -> Iterator[tuple[str, float]]:
    for part in parts:
        verdict = verdicts.get(part.name) if part.name in _REACTIONS else None
        if isinstance(part, NumberPart) and verdict and verdict.status == "incorrect":
            # A reading is a number in the part's unit, then that unit.
            value = float(verdict.reading.split()[0].replace(",", "."))
            if 1 / _ABSURD <= abs(value / part.key) <= _ABSURD:
                yield part.name, value - part.key


def _carried(part: SketchPart, errors: Mapping[str, float]) -> Iterator[SketchPart]:
    """The diagram that wrong reactions give from the left, left open or closed as the key is."""
    places = {station.label: station.x for station in part.stations}

    def error(x: float, after: bool) -> float:
        total = 0.0
        for name, amount in errors.items():
            arm = x - places[name[-1]]
            if arm > 0 or (arm == 0 and after):
                if part.name == "moment_diagram":
                    total += amount * (arm if name[0] == "R" else -1)
                elif name[0] == "R":
                    total += amount
        return total

    stations = [
        Station(
            x=each.x,
            label=each.label,
            ordinate=each.ordinate + error(each.x, False),
            after=(each.ordinate if each.after is None else each.after) + error(each.x, True),
        )
        for each in part.stations
    ]
    for last in (stations[-1], part.stations[-1]):
        yield part.model_copy(update={"stations": (*stations[:-1], last)})


def _wrong_sketches(part: SketchPart) -> Iterator[tuple[str, SketchPart]]:
    """Each mistake's name, with the sketch that it leads to."""
    if part.name == "moment_diagram":
        turned = {"straight": "straight", "bulges_up": "bulges_down", "bulges_down": "bulges_up"}
        flipped = {
            "stations": tuple(_changed(each, neg) for each in part.stations),
            "shapes": tuple(turned[shape] for shape in part.shapes),
        }
        yield "moment-on-wrong-side", part.model_copy(update=flipped)
    yield from (("jump-missed", wrong) for wrong in _with_a_jump_missed(part))


def _with_a_jump_missed(part: SketchPart) -> Iterator[SketchPart]:
    """For each inner jump: the diagram carried on without it, and drawn through either side."""
    stations = part.stations
    for index, station in enumerate(stations[1:-1], 1):
        if station.after is None:
            continue
        jump, later = station.after - station.ordinate, stations[index + 1 :]
        for ordinate, rest in (
            (station.ordinate, [_changed(each, partial(add, -jump)) for each in later]),
            (station.ordinate, [*later]),
            (station.after, [*later]),
        ):
            unbroken = Station(x=station.x, label=station.label, ordinate=ordinate)
            yield part.model_copy(update={"stations": (*stations[:index], unbroken, *rest)})


def _changed(station: Station, change: Callable[[float], float]) -> Station:
    after = None if station.after is None else change(station.after)
    return station.model_copy(update={"ordinate": change(station.ordinate), "after": after})
