"""Every count on a dashboard is made here from the work that it counts.

The list behind a figure comes from working the dashboard out again and keeping that work, so the
two cannot disagree.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from pydantic import BaseModel, Field

from grader.courses import members
from grader.errors import NotFoundError
from grader.reports.dashboards import class_work
from grader.reports.dashboards.class_work import (
    MAX_QUERY_LENGTH,
    InstanceRow,
    Scope,
    Search,
    Selection,
)
from grader.store.tables import Assignment, Course, Enrolment, Problem

EVERYONE = "all"

ReportT = TypeVar("ReportT")


class Count(BaseModel):
    key: str = Field(description="Send it as `figure` to list these students and their work.")
    title: str
    count: int = Field(description="How many students.")


class Pick(Search):
    figure: str = Field(default=EVERYONE, max_length=MAX_QUERY_LENGTH, description="Its `key`.")
    among: str = Field(
        default="",
        max_length=MAX_QUERY_LENGTH,
        description="List only this section of the figure. `section` must be as the dashboard's.",
    )


class Counts:
    """Counts students, and keeps the work behind the one figure that is `wanted`."""

    def __init__(self, wanted: str | None = None) -> None:
        self.wanted = wanted
        self.found: tuple[Count, Sequence[InstanceRow], Mapping[int, str]] | None = None

    def may_want(self, *prefixes: str) -> bool:
        """False if only some other figure's list is asked for, so that these can be skipped."""
        return self.wanted is None or self.wanted.startswith(prefixes)

    def add(
        self,
        key: str,
        title: str,
        work: Sequence[InstanceRow],
        notes: Mapping[int, str] | None = None,
    ) -> Count:
        """`notes` says, by instance id, what put a piece of work here."""
        figure = Count(key=key, title=title, count=len({instance.user_id for instance in work}))
        if key == self.wanted:
            self.found = figure, work, notes or {}
        return figure


@dataclass(frozen=True)
class Dashboard(Generic[ReportT]):
    """A report, with what its page needs around it."""

    course: Course
    assignments: list[Assignment]
    selection: Selection
    counts: Counts
    report: ReportT


@dataclass(frozen=True)
class Listing:
    """The students behind a figure who match the search, by name, and their work by user id."""

    figure: Count
    students: list[Enrolment]
    work: dict[int, list[InstanceRow]]
    notes: Mapping[int, str]
    problems: dict[int, tuple[Assignment, Problem]]


def listing(dashboard: Dashboard[ReportT], pick: Pick) -> Listing:
    if dashboard.counts.found is None:
        raise NotFoundError(
            "This dashboard has no such figure. New answers may have regrouped it: load it again."
        )
    figure, instances, notes = dashboard.counts.found
    work = defaultdict(list)
    for instance in instances:
        work[instance.user_id].append(instance)
    among = class_work.of(dashboard.selection.students, Scope(section=pick.among)).students
    students = [each for each in among if each.user_id in work]
    problems = {p.id: (each, p) for each in dashboard.assignments for p in each.problems}
    return Listing(figure, members.narrow(students, None, pick.search), work, notes, problems)
