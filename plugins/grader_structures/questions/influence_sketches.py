"""The sketch of an influence line that is straight between its stations."""

from collections.abc import Collection, Mapping

from grader import SketchPart, Station
from grader_structures.mechanics import Side
from grader_structures.methods import labels
from grader_structures.methods.expressions import Expression, Mistake, Result
from grader_structures.methods.influence.line import Line
from grader_structures.questions.parts import Parts
from grader_structures.questions.question import Question
from grader_structures.questions.sketches import Drawn, with_mistakes

_SIDES: dict[int, Side] = {-1: "before", 0: "after", 1: "after"}


def ask_sketch(
    question: Question,
    line: Line,
    name: str,
    label: str,
    stations: Mapping[str, float],
    mistakes: Collection[Mistake],
    *,
    start: float = 0.0,
    scaled_from: Result | None = None,
) -> None:
    """`stations` are deck positions by their labels, and the deck begins at `start` on the axis.

    The line follows from the earlier answers, or may be drawn in proportion to `scaled_from`.
    """
    structure, key = question.working.structure, question.analysis.influence_line(line.effect)
    jumps = [corner for corner in line.corners[1:-1] if corner.left is not corner.right]
    places = [(x, (-1, 1) if line.corner_at(x) in jumps else (0, 0)) for x in stations.values()]

    heights = {(x, side): line.at(x, _SIDES[side]) for x, sides in places for side in sides}
    confused = {spot: dict(line.confusions(*spot)) for spot in heights}

    def drawn(mistake: Mistake, x: float, side: int) -> float:
        return confused[x, side].get(mistake, heights[x, side].under(mistake))

    def make(parts: Parts) -> SketchPart:
        def follows(y: Expression) -> str | None:
            others = [y.value / scaled_from.value * scaled_from] if scaled_from else []
            return parts.routes.through(y, *others) if y.value else None

        found = []
        for text, (x, sides) in zip(stations, places, strict=True):
            before, after = (round(key.at(x, _SIDES[side]), 12) + 0.0 for side in sides)
            found.append(
                Station(
                    x=start + x,
                    label=text,
                    ordinate=before,
                    after=after if any(sides) else None,
                    follows=follows(heights[x, sides[0]]),
                    after_follows=follows(heights[x, 1]) if any(sides) else None,
                )
            )
        part = SketchPart(
            name=name,
            label=label,
            stations=tuple(found),
            unit=line.unit,
            x_unit=structure.units.length,
            sign=labels.convention(structure, line.effect).sign,
            points=2,
        )
        wrong = (
            Drawn(each, [(drawn(each, x, a), drawn(each, x, b)) for x, (a, b) in places])
            for each in mistakes
        )
        return with_mistakes(part, wrong)

    question.add(make, [y for corner in line.corners for y in (corner.left, corner.right)])
