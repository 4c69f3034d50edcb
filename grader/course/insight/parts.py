"""How a class fared on each part of a problem."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.course.insight import measures, naming
from grader.course.insight.cohort import Answered, Piece, ProblemWork
from grader.course.insight.figures import Figure, Figures
from grader.course.insight.measures import Discrimination
from grader.course.standing import PartTally

Tried = list[tuple[Piece, PartTally]]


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


def _by_name(answered: Iterable[Answered]) -> dict[str, Tried]:
    found = defaultdict(list)
    for piece, tallies in answered:
        for name, tally in tallies.items():
            found[name].append((piece, tally))
    return found


def _rest_of(works: Sequence[ProblemWork]) -> Callable[[Piece, PartTally], float | None]:
    """What gives a student's mean credit on the other parts that they answered."""
    totals, counts = defaultdict[int, float](float), defaultdict[int, int](int)
    counted = {each.problem.id for each in works if not each.problem.dropped}
    for piece, tallies in (pair for each in works for pair in each.latest):
        if piece.problem_id in counted:
            totals[piece.user_id] += sum(tally["credit"] for tally in tallies.values())
            counts[piece.user_id] += len(tallies)

    def rest(piece: Piece, tally: PartTally) -> float | None:
        own = piece.problem_id in counted
        others = counts[piece.user_id] - own
        return (totals[piece.user_id] - own * tally["credit"]) / others if others else None

    return rest


def of_assignment(
    session: Session, figures: Figures, works: Sequence[ProblemWork]
) -> dict[int, list[PartStatistics]]:
    """By problem id, the parts that anyone has answered, in the order that they are asked."""
    rest = _rest_of(works)
    tried = {each.problem.id: _by_name(each.latest) for each in works}
    examples = {answers[0][0].id for parts in tried.values() for answers in parts.values()}
    labels = naming.labels(session, examples)
    found = {}
    for each in works:
        placed = []
        for name, answers in tried[each.problem.id].items():
            asked = labels.get(answers[0][0].id, {})
            key, title = (
                f"part.{each.problem.id}.{name}",
                f"{naming.numbered(each.problem)}, {name}",
            )
            first = [piece for piece, t in answers if right_first(t)]
            later = [piece for piece, t in answers if t["right"] and not right_first(t)]
            never = [piece for piece, t in answers if not t["right"]]
            notes = _notes(answers) if figures.wanted and figures.may_want(key) else None
            part = PartStatistics(
                name=name,
                label=asked.get(name, name),
                answered=figures.add(key, f"{title}: answered", [p for p, _ in answers], notes),
                right_first=figures.add(f"{key}.first", f"{title}: right first time", first, notes),
                right_later=figures.add(f"{key}.later", f"{title}: right later", later, notes),
                not_right=figures.add(f"{key}.never", f"{title}: not right", never, notes),
                mean_credit=fmean([t["credit"] for _, t in answers]),
                mean_attempts=fmean([t["tries"] for _, t in answers]),
                discrimination=measures.discrimination(
                    [(t["credit"], rest(piece, t)) for piece, t in answers]
                ),
            )
            placed.append(([*asked, name].index(name), part))
        found[each.problem.id] = [part for _, part in sorted(placed, key=lambda pair: pair[0])]
    return found


def attempts_text(tries: int) -> str:
    return f"{tries} attempt{'' if tries == 1 else 's'}"


def _notes(answers: Tried) -> dict[int, str]:
    return {
        piece.id: f"{'right' if t['right'] else 'not right'} after {attempts_text(t['tries'])}"
        for piece, t in answers
    }
