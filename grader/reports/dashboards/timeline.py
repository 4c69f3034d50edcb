"""How many had started an assignment, and answered all of it, as time went by."""

import math
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from pydantic import BaseModel, Field
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.assignments import instances
from grader.assignments.student_settings import ClassSettings
from grader.courses import audit
from grader.reports.dashboards.class_work import InstanceRow
from grader.reports.dashboards.counts import Count, Counts
from grader.store.tables import Assignment, Instance, Submission

MAX_STEPS = 16

_HOURS = (1, 2, 3, 6, 12, 24, 48, 72, 96, 168)
# A due time further than this from every answer would squeeze them all into one step.
_FAR = timedelta(days=60)


class ProgressPoint(BaseModel):
    at: datetime = Field(description="Counts what was received before this time.")
    started: Count
    answered_all: Count


class ProgressOverTime(BaseModel):
    due: datetime | None = Field(description="The due time of the class.")
    axis: list[datetime] = Field(description="The points' times, and any more up to the due time.")
    points: list[ProgressPoint] = Field(description="The last may be in the future.")
    late: Count = Field(description="Those who answered after their own due time.")


def steps(first: datetime, last: datetime, timezone: str) -> list[datetime]:
    """Round local times for the axis, from one at or before `first` to one after `last`."""
    zone, hours = ZoneInfo(timezone), (last - first) / timedelta(hours=1) / (MAX_STEPS - 2)
    step = next((each for each in _HOURS if each >= hours), 168 * math.ceil(hours / 168))
    local = first.astimezone(zone)
    wall = local.replace(hour=local.hour // step * step, minute=0, second=0, microsecond=0, fold=0)
    found = [min(first, wall.astimezone(UTC))]
    while found[-1] <= last:
        wall += timedelta(hours=step)
        if (time := wall.astimezone(UTC)) > found[-1]:  # An hour that clocks skip is no step.
            found.append(time)
    return found


def of(
    session: Session,
    counts: Counts,
    assignment: Assignment,
    class_settings: ClassSettings,
    current: list[InstanceRow],
    time: datetime,
) -> ProgressOverTime:
    received = Submission.received_at
    rows = session.execute(
        select(Instance.user_id, Instance.problem_id, func.min(received), func.max(received))
        .join(Submission, Submission.instance_id == Instance.id)
        .where(Instance.problem_id.in_(instances.problem_ids(assignment.id)))
        .group_by(Instance.problem_id, Instance.user_id)
    )
    spans = {(user_id, problem_id): (first, last) for user_id, problem_id, first, last in rows}
    dropped = {problem.id for problem in assignment.problems if problem.dropped}
    firsts, unfinished, late, ends = defaultdict(list), set(), [], []
    started: dict[int, datetime] = {}
    for instance in current:
        user_id, is_counted = instance.user_id, instance.problem_id not in dropped
        if span := spans.get((user_id, instance.problem_id)):
            started[user_id] = min(span[0], started.get(user_id, span[0]))
            ends.append(span[1])
            if is_counted:
                firsts[user_id].append(span[0])
            if class_settings.of(assignment, user_id).is_late(span[1]):
                late.append((instance, span[1]))
        elif is_counted:
            unfinished.add(user_id)
    finished = {user_id: max(each) for user_id, each in firsts.items() if user_id not in unfinished}
    course, due = assignment.course, assignment.due_at or assignment.closes_at

    def count_before(key: str, what: str, times: dict[int, datetime], end: datetime) -> Count:
        work = [instance for instance in current if times.get(instance.user_id, end) < end]
        title = f"{what} before {audit.when(end, course)}"
        return counts.add(f"progress.{key}.{end:%Y%m%dT%H%M}", title, work)

    axis, points = [], []
    if started:
        first, last = min(started.values()), max(ends)
        until = max(time, last)
        if due and first - _FAR < due < last + _FAR:
            first, last = min(first, due), max(last, due)
        axis = steps(first, last, course.timezone)
        for end in axis:
            begun = count_before("started", "Started", started, end)
            answered_all = count_before("all", "Answered every problem", finished, end)
            points.append(ProgressPoint(at=end, started=begun, answered_all=answered_all))
            if end > until:
                break
    notes = {instance.id: f"last answered {audit.when(at, course)}" for instance, at in late}
    answered_late = counts.add("late", "Answered late", [instance for instance, _ in late], notes)
    return ProgressOverTime(due=due, axis=axis, points=points, late=answered_late)
