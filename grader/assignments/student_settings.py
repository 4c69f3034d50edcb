"""An assignment's settings for one student, and what they allow at a given time."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.store.tables import Assignment, Extension


@dataclass(frozen=True)
class StudentSettings:
    """The defaults suit a preview: no limit, no deadline and no penalty."""

    attempts: int | None = None
    opens_at: datetime | None = None
    due_at: datetime | None = None
    closes_at: datetime | None = None
    minutes: int | None = None
    started_at: datetime | None = None
    late_penalty: float = 0.0
    late_per: str = "once"
    attempt_penalty: float = 0.0
    keep: str = "best"
    feedback: str = "full"
    solutions: str = "never"
    help_after: int | None = None  # The wrong tries after which a part offers help, if it does.
    help_cost: float = 0.0
    timezone: str = "UTC"

    @property
    def ends_at(self) -> datetime | None:
        """When answers stop: at the close, or earlier if a timed sitting runs out."""
        if not (self.minutes and self.started_at):
            return self.closes_at
        time_up = self.started_at + timedelta(minutes=self.minutes)
        return min(time_up, self.closes_at or time_up)

    @property
    def deadline(self) -> datetime | None:
        """The last moment for an answer that is not late."""
        return min(filter(None, (self.due_at, self.closes_at)), default=None)

    @property
    def missed_sitting(self) -> bool:
        """Whether a student who can see the problems did not start their sitting."""
        return bool(self.minutes) and not self.started_at

    def is_open_yet(self, time: datetime) -> bool:
        return self.opens_at is None or time >= self.opens_at

    def is_closed(self, time: datetime) -> bool:
        return self.closes_at is not None and time > self.closes_at

    def is_over(self, time: datetime) -> bool:
        """Whether an answer received at that time is too late to be accepted."""
        return (end := self.ends_at) is not None and time > end

    def is_late(self, time: datetime) -> bool:
        return self.due_at is not None and time > self.due_at

    def awaits_start(self, time: datetime) -> bool:
        return bool(self.minutes) and not self.started_at and not self.is_closed(time)

    def shows_problems(self, time: datetime) -> bool:
        return self.is_open_yet(time) and not self.awaits_start(time)

    def feedback_at(self, time: datetime) -> str:
        """How much of a mark the student sees. After their closing time, they see all of it."""
        return "full" if self.is_closed(time) else self.feedback

    def withholds_scores(self, time: datetime) -> bool:
        return self.feedback_at(time) == "after_close"

    def shows_solution(self, time: datetime, *, finished: bool) -> bool:
        """Whether the student may see the keys and the worked solution of an instance."""
        if self.solutions == "never":
            return False
        return self.is_closed(time) or (self.solutions == "when_finished" and finished)

    def late_share(self, received: datetime) -> float:
        """The share of credit left after the late penalty. Part of a period counts as a whole."""
        if not (self.late_penalty and self.due_at and received > self.due_at):
            return 1.0
        periods = 1
        if self.late_per == "hour":
            periods = math.ceil((received - self.due_at) / timedelta(hours=1))
        elif self.late_per == "day":  # Local times, so that a clock change does not matter.
            zone = ZoneInfo(self.timezone)
            late = received.astimezone(zone) - self.due_at.astimezone(zone)
            periods = max(1, math.ceil(late / timedelta(days=1)))
        return _share_left(self.late_penalty, periods)

    def attempt_share(self, earlier: int) -> float:
        """The share of credit that an answer keeps after `earlier` attempts."""
        return _share_left(self.attempt_penalty, earlier)


def _share_left(penalty: float, times: int) -> float:
    return max(0.0, round(1 - penalty * times, 12))


def _later(time: datetime | None, *extended: datetime | None) -> datetime | None:
    """The latest of the times. If `time` is None there is no deadline, so the result is None."""
    return time and max(time, *(each or time for each in extended))


def of(assignment: Assignment, extension: Extension | None = None) -> StudentSettings:
    """The class's settings, or those of the student whose extension is given."""
    due, closes = assignment.due_at, assignment.closes_at or assignment.due_at
    attempts, minutes, solutions = assignment.attempts, assignment.minutes, assignment.solutions
    if by_hand := assignment.closed_at:
        closes = min(by_hand, closes or by_hand)
    if extension:
        due = _later(due, extension.due_at)
        closes = _later(closes, extension.due_at, extension.closes_at)
        if by_hand and closes and closes > by_hand:  # It outlasts the close, but may end early too.
            due = min(closes, due or closes)
        attempts = attempts and attempts + extension.extra_attempts
        minutes = minutes and minutes + extension.extra_minutes
    return StudentSettings(
        attempts=attempts,
        opens_at=assignment.opens_at,
        due_at=due,
        closes_at=closes,
        minutes=minutes,
        started_at=extension.started_at if extension else None,
        late_penalty=assignment.late_penalty,
        late_per=assignment.late_per,
        attempt_penalty=assignment.attempt_penalty,
        keep=assignment.keep,
        feedback=assignment.feedback,
        solutions="when_finished" if assignment.practice and solutions != "never" else solutions,
        help_after={"always": 0, "after_tries": assignment.help_after}.get(assignment.help),
        help_cost=assignment.help_cost,
        timezone=assignment.course.timezone,
    )


def beyond_class(assignment: Assignment, extension: Extension | None) -> dict[str, datetime | int]:
    """What an extension still gives, by column. The class's settings may have overtaken it."""
    if not extension:
        return {}
    usual, found = of(assignment), dict[str, datetime | int]()
    if extension.due_at and usual.deadline and extension.due_at > usual.deadline:
        found["due_at"] = extension.due_at
    if extension.closes_at and usual.closes_at and extension.closes_at > usual.closes_at:
        found["closes_at"] = extension.closes_at
    if extension.extra_attempts and usual.attempts:
        found["extra_attempts"] = extension.extra_attempts
    if extension.extra_minutes and usual.minutes:
        found["extra_minutes"] = extension.extra_minutes
    return found


class ClassSettings:
    """Everyone's settings on some assignments, or one student's, from one query."""

    def __init__(
        self, session: Session, assignments: Iterable[Assignment], user_id: int | None = None
    ) -> None:
        self._common = {each.id: of(each) for each in assignments}
        query = select(Extension).where(Extension.assignment_id.in_(self._common))
        if user_id:
            query = query.where(Extension.user_id == user_id)
        self.extensions = {(a.assignment_id, a.user_id): a for a in session.scalars(query)}

    def of(self, assignment: Assignment, user_id: int) -> StudentSettings:
        extension = self.extensions.get((assignment.id, user_id))
        return of(assignment, extension) if extension else self._common[assignment.id]

    def beyond_class(self, assignment: Assignment, user_id: int) -> dict[str, datetime | int]:
        return beyond_class(assignment, self.extensions.get((assignment.id, user_id)))


def extension_of(session: Session, assignment: Assignment, user_id: int) -> Extension:
    ids = {"assignment_id": assignment.id, "user_id": user_id}
    found = session.scalar(select(Extension).filter_by(**ids))
    return found or Extension(extra_attempts=0, extra_minutes=0, **ids)
