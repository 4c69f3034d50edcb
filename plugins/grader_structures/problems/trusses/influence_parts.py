"""The parts of a question on a truss member's influence line."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from grader import NumberPart, Value
from grader_structures.methods.equilibrium.sections import LOAD_LEFT_OUT
from grader_structures.methods.equilibrium.truss.terms import COSINE_FOR_SINE, WRONG_CENTRE
from grader_structures.methods.expressions import Expression, Mistake, Outcome, call
from grader_structures.methods.influence.bars import MULTIPLIED, NOT_DIVIDED
from grader_structures.methods.influence.lines import line_in
from grader_structures.methods.influence.moving.mistakes import WHOLE_SPAN
from grader_structures.problems.influence_lines.straight_lines import InfluenceLine
from grader_structures.problems.trusses.sections import Section
from grader_structures.problems.trusses.trusses import tex_name
from grader_structures.questions.follow_through import MOST_ROUTES
from grader_structures.questions.parts import Ask, Parts
from grader_structures.questions.question import Question

ORDINATES = ("ordinate_left", "ordinate_right")
MISDRAWN = (
    *(MULTIPLIED, MULTIPLIED.made(1), COSINE_FOR_SINE),
    *(NOT_DIVIDED, WRONG_CENTRE, WRONG_CENTRE.made(1)),
)
OPPOSITE_AREA = WHOLE_SPAN._replace(
    name="opposite-area-loaded", title="Live load on the area of the opposite sign"
)


class Loading(Value):
    """A uniform dead load, a uniform live load on any parts of the deck, and a moving point."""

    dead: float
    live: float
    point: float

    def terms(self, line: InfluenceLine, sign: int) -> tuple[float, float, float]:
        """What each of the three adds to the maximum (`sign` 1) or the minimum (-1)."""
        return self.dead * line.net_area, self.live * line.area(sign), self.point * line.peak(sign)


def ordinate_finds(section: Section) -> dict[str, dict[str, object]]:
    places = zip(ORDINATES, map(section.truss.deck_position, section.panel), strict=True)
    return {name: {"axial": section.bar, "unit_load_at": x} for name, x in places}


def ask_ordinates(question: Question, section: Section) -> None:
    scale = max(abs(question[name].value) for name in ORDINATES)
    for name, joint in zip(ORDINATES, section.panel, strict=True):
        question.ask(name, f"Ordinate for the unit load at ${tex_name(joint)}$", scale=scale)


def ask_forces(
    question: Question, section: Section, loading: Loading, wanted: Collection[str]
) -> None:
    line, wrong_lines = section.influence_line(), list(_wrong_lines(question))
    scale = max(abs(sum(loading.terms(line, sign))) for sign in (1, -1))
    first, second = ordinates = [question[name] for name in ORDINATES]
    before, panel, after = _shares(section)

    def ask(name: str, label: str, wrong: list[Outcome], route: Expression) -> None:
        own = Ask(name, question[name], label, scale, outcomes=wrong, only=())
        question.add(partial(_force, own, route), [own.result])

    if "dead-load force" in wanted:
        ask(
            "F_dead",
            r"Force under the dead load alone, $F_\text{dead}$",
            [(mistake, loading.dead * other.net_area) for mistake, other in wrong_lines],
            loading.dead * ((before + panel) * first + (after + panel) * second),
        )
    for sign, which in ((1, "max"), (-1, "min")) if "extreme forces" in wanted else ():
        dead, live, point = loading.terms(line, sign)
        wrong: list[Outcome] = [(m, sum(loading.terms(other, sign))) for m, other in wrong_lines]
        wrong += [(LOAD_LEFT_OUT, live + point), (LOAD_LEFT_OUT, dead + live)]
        wrong.append((OPPOSITE_AREA, dead + loading.live * line.net_area + point))
        # The live load, on the student's own line, whatever the signs of its two ordinates.
        left, right = (call(which, each, 0) for each in ordinates)
        share = call("abs", left + right) / (call("abs", first) + call("abs", second))
        area = before * left + panel * (left + right) * share + after * right
        route = question["F_dead"] + loading.live * area + loading.point * call(which, left, right)
        ask(f"F_{which}", rf"{which.capitalize()}imum force, $F_\text{{{which}}}$", wrong, route)


def _force(ask: Ask, route: Expression, parts: Parts) -> NumberPart:
    """It follows by this route first, and then by the method's own."""
    routes = [parts.routes.through(route), *(parts.routes.of(ask.result) or "").split("; ")]
    follows = "; ".join([*dict.fromkeys(filter(None, routes))][:MOST_ROUTES])
    return parts.number(replace(ask, fields={"follows": follows or None}))


def _wrong_lines(question: Question) -> Iterator[tuple[Mistake, InfluenceLine]]:
    corners = line_in(question.working, ORDINATES[0]).corners
    for mistake in MISDRAWN:
        yield mistake, InfluenceLine(tuple((c.position, c.left.under(mistake)) for c in corners))


def _shares(section: Section) -> tuple[float, float, float]:
    """For a unit ordinate at the cut panel: the area before it, in it and after it."""
    truss = section.truss
    start, left, right, end = (
        truss.joints[joint].x for joint in (truss.deck[0], *section.panel, truss.deck[-1])
    )
    sides = ((start, left), (truss.span - end, truss.span - right))
    before, after = ((inner**2 - outer**2) / (2 * inner) for outer, inner in sides)
    return before, (right - left) / 2, after
