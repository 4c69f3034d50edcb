"""Who has started an assignment, and who is stuck on it."""

from collections.abc import Iterable
from datetime import datetime

from pydantic import BaseModel, Field

from grader.assignments.student_settings import ClassSettings
from grader.reports.dashboards.class_work import InstanceRow
from grader.reports.dashboards.counts import Count, Counts
from grader.reports.dashboards.part_results import attempts_text
from grader.store.tables import Assignment

STUCK_AFTER = 3


class Turnout(BaseModel):
    started: Count
    not_started: Count
    stuck: Count = Field(description="Only those for whom it is still open.")


def stuck(
    assignment: Assignment, settings: ClassSettings, current: Iterable[InstanceRow], time: datetime
) -> list[InstanceRow]:
    """The instances on which students are stuck. One wrong answer is never enough, even if only one
    attempt was allowed."""
    dropped = {problem.id for problem in assignment.problems if problem.dropped}
    found = []
    for instance in current:
        if instance.misses > 1 and instance.override is None and instance.problem_id not in dropped:
            own = settings.of(assignment, instance.user_id)
            enough = min(STUCK_AFTER, own.attempts or STUCK_AFTER)
            if instance.misses >= enough and instance.score != 1 and not own.is_over(time):
                found.append(instance)
    return found


def stuck_notes(instances: Iterable[InstanceRow]) -> dict[int, str]:
    return {
        each.id: f"a part is not right after {attempts_text(each.misses)}" for each in instances
    }


def starters(current: Iterable[InstanceRow]) -> set[int]:
    return {instance.user_id for instance in current if instance.score is not None}


def of(
    counts: Counts, assignment: Assignment, current: list[InstanceRow], stuck: list[InstanceRow]
) -> Turnout:
    user_ids, title = starters(current), assignment.title
    started = [instance for instance in current if instance.user_id in user_ids]
    waiting = [instance for instance in current if instance.user_id not in user_ids]
    return Turnout(
        started=counts.add(f"started.{assignment.id}", f"Started {title}", started),
        not_started=counts.add(f"not-started.{assignment.id}", f"Not started {title}", waiting),
        stuck=counts.add(f"stuck.{assignment.id}", f"Stuck on {title}", stuck, stuck_notes(stuck)),
    )
