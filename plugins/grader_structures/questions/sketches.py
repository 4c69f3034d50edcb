"""The wrong diagrams that mistakes lead to."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from grader import SketchPart
from grader_structures.methods.expressions import Mistake
from grader_structures.questions.recognising import leading_to

# The default tolerance, with a margin.
_OF_LARGEST = 0.033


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
    wrong = [each for each in shaped if _differ(each, key)]
    kept: list[Drawn] = []
    for each in wrong:
        rivals = [other for other in wrong if other.mistake.name != each.mistake.name]
        if all(_differ(each, other) for other in rivals + kept):
            kept.append(each)
    mistakes = tuple(leading_to(each.mistake, _text(each)) for each in kept)
    return part.model_copy(update={"mistakes": mistakes})


def _differ(one: Drawn, other: Drawn) -> bool:
    """What lies off the ends of the axis does not count: a diagram may close there or not."""
    first, second = ([y for pair in each.sides for y in pair][1:-1] for each in (one, other))
    reach = _OF_LARGEST * max(abs(y) for pair in (*one.sides, *other.sides) for y in pair)
    apart = any(abs(a - b) > reach for a, b in zip(first, second, strict=True))
    return apart or tuple(one.shapes) != tuple(other.shapes)


def _text(diagram: Drawn) -> str:
    stations = (dict.fromkeys(f"{round(y, 9) + 0.0:.6g}" for y in pair) for pair in diagram.sides)
    ordinates = "; ".join(" > ".join(station) for station in stations)
    return f"{ordinates} | {'; '.join(diagram.shapes)}" if diagram.shapes else ordinates
