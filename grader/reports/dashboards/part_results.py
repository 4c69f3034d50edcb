"""How a class fared on each part of a problem."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import fmean

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.grading.scorecard import PartTally
from grader.reports.dashboards import averages, titles
from grader.reports.dashboards.averages import Discrimination
from grader.reports.dashboards.class_work import Piece, ProblemWork
from grader.reports.dashboards.counts import Figure, Figures

Tried = list[tuple[Piece, PartTally]]
Rest = Callable[[Piece, PartTally], float | None]


class PartStatistics(BaseModel):
    name: str
    label: str = Field(description="As one student's variant has it: Markdown with $maths$.")
    answered: Figure
    right_first: Figure
    right_later: Figure
    not_right: Figure
    mean_credit: float = Field(description="From 0 to 1, before penalties.")
    mean_attempts: float
    discrimination: Discrimination


def right_first(tally: PartTally) -> bool:
    return tally["right"] and (tally["tries"] <= 1 or tally["first"] == 1)


def _rest_of(works: Sequence[ProblemWork]) -> Rest:
    """What gives a student's mean credit on the other parts that they answered."""
    totals, counts = defaultdict[int, float](float), defaultdict[int, int](int)
    counted = {each.problem.id for each in works if not each.problem.dropped}
    for piece, _, tally in (tried for each in works for tried in each.tried()):
        if piece.problem_id in counted:
            totals[piece.user_id] += tally["credit"]
            counts[piece.user_id] += 1

    def rest(piece: Piece, tally: PartTally) -> float | None:
        own = piece.problem_id in counted
        others = counts[piece.user_id] - own
        return (totals[piece.user_id] - own * tally["credit"]) / others if others else None

    return rest


def _part(figures: Figures, work: ProblemWork, name: str, label: str, rest: Rest) -> PartStatistics:
    key, title = f"part.{work.problem.id}.{name}", f"{titles.numbered(work.problem)}, {name}"
    answers = [(p, tally) for part, tally, pieces in work.latest if part == name for p in pieces]
    first = [piece for piece, t in answers if right_first(t)]
    later = [piece for piece, t in answers if t["right"] and not right_first(t)]
    never = [piece for piece, t in answers if not t["right"]]
    notes = _notes(answers) if figures.wanted and figures.may_want(key) else None
    return PartStatistics(
        name=name,
        label=label,
        answered=figures.add(key, f"{title}: answered", [piece for piece, _ in answers], notes),
        right_first=figures.add(f"{key}.first", f"{title}: right first time", first, notes),
        right_later=figures.add(f"{key}.later", f"{title}: right later", later, notes),
        not_right=figures.add(f"{key}.never", f"{title}: not right", never, notes),
        mean_credit=fmean([t["credit"] for _, t in answers]),
        mean_attempts=fmean([t["tries"] for _, t in answers]),
        discrimination=averages.discrimination([(t["credit"], rest(p, t)) for p, t in answers]),
    )


def of_assignment(
    session: Session, figures: Figures, works: Sequence[ProblemWork]
) -> dict[int, list[PartStatistics]]:
    """By problem id, the parts that anyone has answered, in the order that they are asked."""
    examples: dict[int, dict[str, int]] = {work.problem.id: {} for work in works}
    for work in works:
        for name, _, pieces in work.latest:
            examples[work.problem.id].setdefault(name, pieces[0].id)
    labels = titles.labels(session, {id_ for each in examples.values() for id_ in each.values()})
    rest, found = _rest_of(works), {}
    for work in works:
        placed = []
        for name, example in examples[work.problem.id].items():
            asked = labels.get(example, {})
            part = _part(figures, work, name, asked.get(name, name), rest)
            placed.append(([*asked, name].index(name), part))
        found[work.problem.id] = [part for _, part in sorted(placed, key=lambda pair: pair[0])]
    return found


def attempts_text(tries: int) -> str:
    return f"{tries} attempt{'' if tries == 1 else 's'}"


def _notes(answers: Tried) -> dict[int, str]:
    return {
        piece.id: f"{'right' if t['right'] else 'not right'} after {attempts_text(t['tries'])}"
        for piece, t in answers
    }
