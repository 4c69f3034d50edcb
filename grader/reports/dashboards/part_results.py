"""How a class did on each part of a problem."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import fmean

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.grading.scorecard import PartTally
from grader.reports.dashboards import averages, titles
from grader.reports.dashboards.averages import Discrimination
from grader.reports.dashboards.class_work import InstanceRow, ProblemWork
from grader.reports.dashboards.counts import Count, Counts

Rest = Callable[[InstanceRow, PartTally], float | None]


class PartStatistics(BaseModel):
    name: str
    label: str = Field(description="As one student's variant has it: Markdown with $maths$.")
    answered: Count
    right_first: Count
    right_later: Count
    not_right: Count
    mean_credit: float = Field(description="From 0 to 1, before penalties.")
    mean_attempts: float
    discrimination: Discrimination


def right_first(tally: PartTally) -> bool:
    return tally["right"] and (tally["tries"] <= 1 or tally["first"] == 1)


def _credit_on_other_parts(works: Sequence[ProblemWork]) -> Rest:
    """Return a function for a student's mean credit on the other parts that they answered."""
    totals, answered = defaultdict[int, float](float), defaultdict[int, int](int)
    counted = {each.problem.id for each in works if not each.problem.dropped}
    for instance, _, tally in (tried for each in works for tried in each.tried()):
        if instance.problem_id in counted:
            totals[instance.user_id] += tally["credit"]
            answered[instance.user_id] += 1

    def rest(instance: InstanceRow, tally: PartTally) -> float | None:
        total, others = totals[instance.user_id], answered[instance.user_id]
        if instance.problem_id in counted:
            total, others = total - tally["credit"], others - 1
        return total / others if others else None

    return rest


def _part(counts: Counts, work: ProblemWork, name: str, label: str, rest: Rest) -> PartStatistics:
    key, title = f"part.{work.problem.id}.{name}", f"{titles.numbered(work.problem)}, {name}"
    answers = [(each, t) for part, t, group in work.latest if part == name for each in group]
    first = [instance for instance, t in answers if right_first(t)]
    later = [instance for instance, t in answers if t["right"] and not right_first(t)]
    never = [instance for instance, t in answers if not t["right"]]
    notes = _notes(answers) if counts.wanted and counts.may_want(key) else None
    return PartStatistics(
        name=name,
        label=label,
        answered=counts.add(key, f"{title}: answered", [each for each, _ in answers], notes),
        right_first=counts.add(f"{key}.first", f"{title}: right first time", first, notes),
        right_later=counts.add(f"{key}.later", f"{title}: right later", later, notes),
        not_right=counts.add(f"{key}.never", f"{title}: not right", never, notes),
        mean_credit=fmean([t["credit"] for _, t in answers]),
        mean_attempts=fmean([t["tries"] for _, t in answers]),
        discrimination=averages.discrimination([(t["credit"], rest(p, t)) for p, t in answers]),
    )


def of_assignment(
    session: Session, counts: Counts, works: Sequence[ProblemWork]
) -> dict[int, list[PartStatistics]]:
    """By problem id, the parts that anyone has answered, in the order that they are asked."""
    examples: dict[int, dict[str, int]] = {work.problem.id: {} for work in works}
    for work in works:
        for name, _, instances in work.latest:
            examples[work.problem.id].setdefault(name, instances[0].id)
    labels = titles.labels(session, {id_ for each in examples.values() for id_ in each.values()})
    rest, found = _credit_on_other_parts(works), {}
    for work in works:
        placed = []
        for name, example in examples[work.problem.id].items():
            asked = labels.get(example, {})
            part = _part(counts, work, name, asked.get(name, name), rest)
            placed.append(([*asked, name].index(name), part))
        found[work.problem.id] = [part for _, part in sorted(placed, key=lambda pair: pair[0])]
    return found


def attempts_text(tries: int) -> str:
    return f"{tries} attempt{'' if tries == 1 else 's'}"


def _notes(answers: list[tuple[InstanceRow, PartTally]]) -> dict[int, str]:
    return {
        instance.id: f"{'right' if t['right'] else 'not right'} after {attempts_text(t['tries'])}"
        for instance, t in answers
    }
