"""What several questions ask of a beam's influence line: a sketch, and its extremes."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from grader_structures.conventions import Conventions
from grader_structures.methods.expressions import Mistake, Result
from grader_structures.methods.influence.lines import line_in
from grader_structures.methods.influence.moving.mistakes import WHOLE_SPAN
from grader_structures.methods.method import Method
from grader_structures.numerals import with_unit
from grader_structures.problems.influence_lines.lettered_beams import Beam, Effect
from grader_structures.problems.influence_lines.straight_lines import InfluenceLine
from grader_structures.questions import influence_sketches
from grader_structures.questions.question import Question

WHOLE_BEAM = WHOLE_SPAN._replace(name="whole-beam-loaded", title="The whole beam loaded")
_EXTREMES = {"max": 1, "min": -1}


def beam_question(
    beam: Beam,
    more: Mapping[str, Any],
    conventions: Conventions,
    method: str | Method = "muller-breslau",
    styles: Iterable[str] = (),
) -> Question:
    """`more` are further keys of the beam's structure file."""
    letters = {beam.locate(point.x): point.name for point in beam.having("section")}
    structure = beam.structure() | dict(more)
    return Question(structure, method, conventions=conventions, letters=letters, styles=styles)


def line_finds(beam: Beam, effects: Collection[Effect], udl: float) -> dict[str, Any]:
    """An ordinate named by each effect's symbol, and with a `udl` its extremes."""
    find = {each.symbol: beam.find_ordinate(each, beam.x(each.point)) for each in effects}
    for effect in effects if udl else ():
        for which in _EXTREMES:
            find[f"{effect.letter}_{which}"] = beam.find(effect, under="live", extreme=which)
    return {"find": find} | ({"moving": {"live": {"udl": udl, "pattern": True}}} if udl else {})


def ask_sketch(
    question: Question,
    beam: Beam,
    effect: Effect,
    mistakes: Collection[Mistake],
    scaled_from: Result | None = None,
) -> None:
    """Every lettered point is a station, whether or not the line turns there."""
    influence_sketches.ask_sketch(
        question,
        line_in(question.working, effect.symbol),
        f"{effect.letter}_line",
        f"Influence line for the {effect.words}",
        {point.name: point.x - beam.start for point in beam.points},
        mistakes,
        scaled_from=scaled_from,
    )


def ask_extremes(question: Question, effect: Effect, udl: float, *mistakes: Mistake) -> None:
    """The `mistakes` are made in drawing the line."""
    line, letter = line_in(question.working, effect.symbol), effect.letter
    scale = max(abs(question[f"{letter}_{which}"].value) for which in _EXTREMES)
    whole = udl * sum(area for *_, area in line.shape.signed_areas())
    for which, sign in _EXTREMES.items():
        wrong = [
            (each, udl * sum(a for *_, a in line.misdrawn(each).signed_areas() if sign * a > 0))
            for each in mistakes
        ]
        label = rf"{which.capitalize()}imum {effect.words}, ${letter}_\text{{{which}}}$"
        outcomes = [*wrong, (WHOLE_BEAM, whole)]
        question.ask(f"{letter}_{which}", label, scale=scale, only=(), outcomes=outcomes)


def state_pattern(beam: Beam, udl: float) -> str:
    return (
        f"A downward live load of {with_unit(udl, beam.units.intensity)} may cover any parts of "
        "the beam, or none. Ignore the beam's own weight. Give each extreme with its sign: the "
        "maximum is the most positive value and the minimum is the most negative, or 0 if there "
        "is no value of that sign."
    )


def pattern_extremes(lines: Iterable[InfluenceLine], udl: float) -> list[float]:
    return [udl * line.area(sign) for line in lines for sign in _EXTREMES.values()]


def is_legible(line: InfluenceLine) -> bool:
    """Whether each ordinate, and each of the two areas, is either zero or plainly not."""
    ordinates = [abs(y) for _, y in line.corners if y]
    areas = [abs(area) for sign in _EXTREMES.values() if (area := line.area(sign))]
    return min(ordinates) > 0.1 * max(ordinates) and min(areas) > 0.02 * max(areas)
