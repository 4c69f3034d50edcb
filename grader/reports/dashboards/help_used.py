"""Who used help, and on which parts."""

from collections import defaultdict
from collections.abc import Sequence

from pydantic import BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.grading.help_uses import HelpUse, help_uses
from grader.reports.dashboards import titles
from grader.reports.dashboards.class_work import InstanceRow
from grader.reports.dashboards.counts import Count, Counts
from grader.store.tables import Enrolment, Instance, Problem

_Uses = list[tuple[InstanceRow, HelpUse]]


class PartHelpUsed(BaseModel):
    problem: int = Field(description="Its place in the assignment, from 1.")
    name: str
    label: str = Field(description="As one student's variant has it: Markdown with $maths$.")
    students: Count = Field(description="Those who opened any help at this part.")
    hints: Count
    steps: Count
    similar: Count


class HelpUsed(BaseModel):
    students: Count
    parts: list[PartHelpUsed]


def _part(counts: Counts, problem: Problem, name: str, label: str, uses: _Uses) -> PartHelpUsed:
    key, title = f"help.{problem.id}.{name}", f"{titles.numbered(problem)}, {name}"
    notes = {row.id: use.in_words for row, use in uses}

    def count(kind: str, words: str) -> Count:
        rows = [row for row, use in uses if getattr(use, kind)]
        return counts.add(f"{key}.{kind}", f"{title}: {words}", rows, notes)

    return PartHelpUsed(
        problem=problem.position + 1,
        name=name,
        label=label,
        students=count("opened", "used help"),
        hints=count("hints", "opened a hint"),
        steps=count("steps", "opened the steps"),
        similar=count("similar", "opened the similar problem"),
    )


def of(
    session: Session, counts: Counts, problems: Sequence[Problem], students: list[Enrolment]
) -> HelpUsed:
    """Replaced variants count too. A similar problem counts at the part where it was asked for."""
    query = (
        select(Instance.help_used, Instance.id, Instance.user_id, Instance.problem_id)
        .add_columns(Instance.score, Instance.retired, Instance.misses, Instance.override)
        .where(Instance.problem_id.in_([each.id for each in problems]))
        .where(Instance.help_used.is_not(None))
        .order_by(Instance.id)
    )
    wanted, helped = {student.user_id for student in students}, []
    by_part = defaultdict[tuple[int, str], _Uses](list)
    for stored, *columns in session.execute(query):
        if (row := InstanceRow._make([*columns, False])).user_id in wanted:
            helped.append(row)
            for name, use in help_uses(stored).items():
                if use.opened:
                    by_part[row.problem_id, name].append((row, use))
    labels = titles.labels(session, {uses[0][0].id for uses in by_part.values()})
    by_id, placed = {problem.id: problem for problem in problems}, []
    for (problem_id, name), uses in by_part.items():
        asked = labels.get(uses[0][0].id, {})
        part = _part(counts, by_id[problem_id], name, asked.get(name, name), uses)
        placed.append(((part.problem, [*asked, name].index(name)), part))
    parts = [part for _, part in sorted(placed, key=lambda pair: pair[0])]
    return HelpUsed(students=counts.add("help", "Used help", helped), parts=parts)
