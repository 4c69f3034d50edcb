"""The wrong diagrams that mistakes lead to."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from grader import SketchPart
from grader_structures.methods.expressions import Mistake
from grader_structures.questions.recognising import leading_to

# The default tolerance, with a margin.
_OF_LARGEST = 0.033

Shape = Literal["straight", "bulges_up", "bulges_down", "up_then_down", "down_then_up"]
TURNED: dict[Shape, Shape] = {
    "straight": "straight",
    "bulges_up": "bulges_down",
    "bulges_down": "bulges_up",
    "up_then_down": "down_then_up",
    "down_then_up": "up_then_down",
}


class Drawn(NamedTuple):
    """A mistake's diagram: the ordinates before and after each station, and any new shapes."""

    mistake: Mistake
    sides: Sequence[tuple[float, float]]
    shapes: Sequence[str] = ()


def sides_of(part: SketchPart) -> list[tuple[float, float]]:
    return [(s.ordinate, s.ordinate if s.after is None else s.after) for s in part.stations]


def unbroken(mistake: Mistake, ordinates: Iterable[float]) -> Drawn:
    """A diagram with no jump."""
    return Drawn(mistake, [(y, y) for y in ordinates])


def with_mistakes(part: SketchPart, diagrams: Iterable[Drawn]) -> SketchPart:
    """The sketch, naming those diagrams that can be told from its key and from each other."""
    key = Drawn(Mistake("", "", ""), sides_of(part), part.shapes)
    shaped = (each._replace(shapes=each.shapes or key.shapes) for each in diagrams)
    wrong = [each for each in shaped if _differ(part, each, key)]
    kept: list[Drawn] = []
    for each in wrong:
        rivals = [other for other in wrong if other.mistake.name != each.mistake.name]
        if all(_differ(part, each, other) for other in rivals + kept):
            kept.append(each)
    mistakes = tuple(leading_to(each.mistake, _text(part, each)) for each in kept)
    return part.model_copy(update={"mistakes": mistakes})


def _differ(part: SketchPart, one: Drawn, other: Drawn) -> bool:
    """What lies off the ends of an axis does not count: a diagram may close there or not."""
    starts = part.starts
    first, second = (
        [y for n in starts for y in (each.sides[n][1], each.sides[n + 1][0])]
        for each in (one, other)
    )
    largest = max(abs(y) for pair in (*one.sides, *other.sides) for y in pair)
    reach = _OF_LARGEST * largest
    if tolerance := part.tolerance:
        own = tolerance.value * (largest if tolerance.kind == "relative" else 1.0)
        if tolerance.kind == "figures":
            own = largest * 10 ** (1 - tolerance.value)
        reach = max(reach, 1.1 * own)
    return any(abs(a - b) > reach for a, b in zip(first, second, strict=True)) or any(
        a != b and not {a, b} <= {key, *part.stations[n].also}
        for n, key, a, b in zip(starts, part.shapes, one.shapes, other.shapes, strict=False)
    )


def _text(part: SketchPart, diagram: Drawn) -> str:
    stations = []
    for station, pair in zip(part.stations, diagram.sides, strict=True):
        sides = " > ".join(dict.fromkeys(f"{round(y, 9) + 0.0:.6g}" for y in pair))
        stations.append(f"{station.x:.9g}: {sides}" if station.hidden else sides)
    ordinates = "; ".join(stations)
    return f"{ordinates} | {'; '.join(diagram.shapes)}" if diagram.shapes else ordinates
