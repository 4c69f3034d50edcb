"""The counts of students on a dashboard, and the list of students behind each count.

To make a list, the dashboard is worked out again and the work behind that count is kept. So a count
and its list cannot disagree.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from pydantic import BaseModel, Field

from grader.courses import members
from grader.errors import NotFoundError
from grader.reports.dashboards import class_work
from grader.reports.dashboards.class_work import MAX_QUERY_LENGTH, InstanceRow
from grader.store.tables import Assignment, Course, Enrolment, Problem

EVERYONE = "all"

ReportT = TypeVar("ReportT")
Notes = Mapping[int, str]  # By instance id, why that instance is counted.


class Count(BaseModel):
    key: str = Field(description="Send it as `figure` to list these students and their work.")
    title: str
    count: int = Field(description="How many students.")


class Pick(class_work.Search):
    figure: str = Field(default=EVERYONE, max_length=MAX_QUERY_LENGTH, description="Its `key`.")
    among: str = Field(
        default="",
        max_length=MAX_QUERY_LENGTH,
        description="List only this section of the count. `section` must be as the dashboard's.",
    )


class Counts:
    """Creates a dashboard's counts, and keeps the work behind the one whose key is `wanted`."""

    def __init__(self, wanted: str | None = None) -> None:
        self.wanted = wanted
        self.found: tuple[Count, Sequence[InstanceRow], Notes] | None = None

    def may_want(self, *prefixes: str) -> bool:
        """Whether counts with these key prefixes are needed. For another's list, they are not."""
        return self.wanted is None or self.wanted.startswith(prefixes)

    def add(
        self, key: str, title: str, work: Sequence[InstanceRow], notes: Notes | None = None
    ) -> Count:
        """Count the students in `work`."""
        count = Count(key=key, title=title, count=len({instance.user_id for instance in work}))
        if key == self.wanted:
            self.found = count, work, notes or {}
        return count


@dataclass(frozen=True)
class Dashboard(Generic[ReportT]):
    """A report, with what its page needs around it."""

    course: Course
    assignments: list[Assignment]
    selection: class_work.Selection
    counts: Counts
    report: ReportT


@dataclass(frozen=True)
class Listing:
    """The students behind a count who match the search, in name order. `work` is by user id."""

    figure: Count
    students: list[Enrolment]
    work: dict[int, list[InstanceRow]]
    notes: Notes
    problems: dict[int, tuple[Assignment, Problem]]


def listing(dashboard: Dashboard[ReportT], pick: Pick) -> Listing:
    if dashboard.counts.found is None:
        raise NotFoundError(
            "This dashboard has no such count. New answers may have changed it, so load it again."
        )
    count, instances, notes = dashboard.counts.found
    work = defaultdict(list)
    for instance in instances:
        work[instance.user_id].append(instance)
    scope = class_work.Scope(section=pick.among)
    among = class_work.of(dashboard.selection.students, scope).students
    students = [each for each in among if each.user_id in work]
    problems = {p.id: (each, p) for each in dashboard.assignments for p in each.problems}
    return Listing(count, members.narrow(students, None, pick.search), work, notes, problems)
