"""The students whom a dashboard is about, and their work."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from pydantic import BaseModel, Field
from pydantic_core import from_json
from sqlalchemy import Text, cast, null, select
from sqlalchemy.orm import Session

from grader.courses import members
from grader.errors import NotFoundError
from grader.grading.scorecard import PartTally
from grader.store.tables import Enrolment, Instance, Problem

NO_SECTION = "(none)"
MAX_QUERY_LENGTH = 1000

_BATCH = 500


class Scope(BaseModel):
    section: str = Field(
        default="",
        max_length=MAX_QUERY_LENGTH,
        description=f"Count only this section; `{NO_SECTION}` for students without one.",
    )


class Search(Scope):
    search: str = Field(
        default="", max_length=MAX_QUERY_LENGTH, description="Part of a name, login or student ID."
    )


@dataclass(frozen=True)
class Selection:
    """The students of the chosen section. `sections` lists all of the course's, if it has any."""

    students: list[Enrolment]
    sections: list[str]


def of(students: list[Enrolment], scope: Scope) -> Selection:
    sections = sorted({each.section for each in students if each.section}, key=members.sort_key)
    if sections and not all(each.section for each in students):
        sections.append(NO_SECTION)
    if not scope.section:
        return Selection(students, sections)
    if scope.section not in (*sections, NO_SECTION):
        raise NotFoundError(f"No student is in the section {scope.section[:60]!r}.")
    return Selection([s for s in students if (s.section or NO_SECTION) == scope.section], sections)


class InstanceRow(NamedTuple):
    """The columns of an instance that the dashboards need."""

    id: int
    user_id: int
    problem_id: int
    score: float | None
    retired: bool
    misses: int
    override: float | None
    failed: bool


class Outcome(NamedTuple):
    """The instances that have the same tally for one part."""

    part: str
    tally: PartTally
    instances: list[InstanceRow]


def _grouped(tallies: list[tuple[InstanceRow, str]], separator: str) -> list[Outcome]:
    by_text = defaultdict(list)
    for instance, text in tallies:
        for inner in text[2:-2].split(separator):  # Without the {" and }} around them all.
            by_text[inner].append(instance)
    return [
        Outcome(part, tally, instances)
        for inner, instances in by_text.items()
        for part, tally in from_json('{"' + inner + "}}").items()
    ]


def outcomes(tallies: list[tuple[InstanceRow, str]]) -> list[Outcome]:
    """Group instances by the tally of each part, given each instance's tallies as JSON.

    A class has few different tallies, so parsing each text once saves most of the time and memory.
    """
    try:
        return _grouped(tallies, '}, "')
    except ValueError:  # A mistake's name contains the separator, so do not split.
        return _grouped(tallies, "\0")


@dataclass(frozen=True)
class ProblemWork:
    """A class's work on one problem. `current` has one instance for each student who was given it.
    `answered` and `outcomes` cover all answered instances, replaced ones too, oldest first."""

    problem: Problem
    current: list[InstanceRow]
    answered: list[InstanceRow]
    outcomes: list[Outcome]

    @cached_property
    def latest(self) -> list[Outcome]:
        """The outcomes of the last instance that each student has answered."""
        last = {instance.user_id: instance for instance in self.answered}
        if len(last) == len(self.answered):
            return self.outcomes
        return [
            outcome._replace(instances=kept)
            for outcome in self.outcomes
            if (kept := [each for each in outcome.instances if last[each.user_id] is each])
        ]

    def tried(self) -> Iterator[tuple[InstanceRow, str, PartTally]]:
        """`latest`, as one item for each student and part."""
        return ((each, part, tally) for part, tally, group in self.latest for each in group)

    @property
    def attempted(self) -> list[InstanceRow]:
        return [instance for instance in self.current if instance.score is not None]


def work(
    session: Session, problems: Iterable[Problem], students: list[Enrolment], tallies: bool = True
) -> Iterator[ProblemWork]:
    """Yield the work on each problem, from one query. The rows are streamed, since a large course's
    tallies would fill hundreds of megabytes."""
    waiting = {problem.id: problem for problem in problems}
    # A large course has hundreds of thousands of rows, so equal numbers share one object.
    user_ids = {student.user_id: student.user_id for student in students}
    scores: dict[float | None, float | None] = {}
    query = (
        select(Instance.id, Instance.user_id, Instance.problem_id, Instance.score)
        .add_columns(Instance.retired, Instance.misses, Instance.override)
        .add_columns(Instance.status == "failed")
        .add_columns(cast(Instance.tally, Text) if tallies else null())
        .where(Instance.problem_id.in_(waiting))
        .order_by(Instance.problem_id, Instance.user_id, Instance.generation)
    )
    if len(user_ids) == 1:
        query = query.where(Instance.user_id.in_(user_ids))
    rows = session.connection().execute(query.execution_options(yield_per=_BATCH))
    for problem_id, group in groupby(rows, itemgetter(2)):
        current, answered = [], []
        for id_, user_id, _, score, retired, misses, override, failed, tally in group:
            if user_id in user_ids:
                user, score = user_ids[user_id], scores.setdefault(score, score)
                row = InstanceRow(id_, user, problem_id, score, retired, misses, override, failed)
                if not retired:
                    current.append(row)
                if tally:
                    answered.append((row, tally))
        instances = [row for row, _ in answered]
        yield ProblemWork(waiting.pop(problem_id), current, instances, outcomes(answered))
    yield from (ProblemWork(problem, [], [], []) for problem in waiting.values())
