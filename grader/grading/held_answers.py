"""Answers that arrive too late to be marked. They are held apart, and change no score."""

import secrets
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import ColumnElement, and_, exists, func, select
from sqlalchemy.orm import Session

from grader.accounts.roles import STUDENT
from grader.assignments.instance_access import InstanceAccess
from grader.errors import ConflictError
from grader.site import Site
from grader.store.tables import (
    Assignment,
    Enrolment,
    HeldAnswer,
    Instance,
    Problem,
    Submission,
    User,
)

MAX_HELD = 200

Status = Literal["held", "accepted", "dismissed"]
CAUSES = {
    "closed": "This assignment is closed",
    "time_up": "The time for this sitting is up",
    "replaced": "A new variant has replaced this one",
}

# A held answer is accepted when a submission has its key. So it cannot be marked twice.
_ACCEPTED = exists().where(
    Submission.instance_id == HeldAnswer.instance_id,
    Submission.idempotency_key == HeldAnswer.idempotency_key,
)
UNDECIDED = and_(~HeldAnswer.dismissed, ~_ACCEPTED)


class HeldError(ConflictError):
    """The answers were refused, but they are held for the instructor."""


@dataclass(frozen=True)
class Arrival:
    """Answers as they reached the server. `checked_at` is only what the browser claims."""

    answers: dict[str, str]
    key: str | None
    received_at: datetime
    checked_at: datetime | None = None


@dataclass(frozen=True)
class Held:
    answer: HeldAnswer
    problem: Problem
    student: Enrolment
    accepted: bool

    @property
    def status(self) -> Status:
        if self.accepted:
            return "accepted"
        return "dismissed" if self.answer.dismissed else "held"


def cause_of(viewer: InstanceAccess, time: datetime) -> str | None:
    """Why an answer at that time is too late, if it is."""
    if viewer.settings.is_closed(time):
        return "closed"
    if viewer.settings.is_over(time):
        return "time_up"
    return "replaced" if viewer.instance.retired else None


def _same(session: Session, instance_id: int, arrival: Arrival) -> Mapping[str, str] | None:
    """The answers that this request repeats: those with its key, or without a key, the last."""
    ours = select(HeldAnswer.answers).filter_by(instance_id=instance_id)
    if arrival.key:
        ours = ours.filter_by(idempotency_key=arrival.key)
    last: dict[str, str] | None = session.scalar(ours.order_by(HeldAnswer.id.desc()).limit(1))
    return last if arrival.key or last == arrival.answers else None


def hold(
    site: Site, actor: User, viewer: InstanceAccess, arrival: Arrival, cause: str
) -> ConflictError:
    """Hold answers that came too late. Returns the refusal, which says what became of them."""
    instance_id, settings = viewer.instance.id, viewer.settings
    unsaved = f"{CAUSES[cause]}, so your answers were not saved."
    if viewer.assignment.practice:
        return ConflictError(unsaved)
    with site.db.write() as session:
        locked = select(Instance.revealed).filter_by(id=instance_id).with_for_update()
        if (revealed := session.scalar(locked)) is None:  # It has just been withdrawn.
            return ConflictError(unsaved)
        if (same := _same(session, instance_id, arrival)) is None:
            count = select(func.count()).where(HeldAnswer.instance_id == instance_id)
            if session.scalars(count).one() >= MAX_HELD:
                return ConflictError(f"{unsaved} A problem holds at most {MAX_HELD} late ones.")
            # Reading a missed sitting also counts as revealed, even if it shows no keys.
            only_read = settings.solutions == "never" and settings.missed_sitting
            held = HeldAnswer(
                instance_id=instance_id,
                submitted_by=actor.id,
                idempotency_key=arrival.key or f"held-{secrets.token_hex(16)}",
                answers=arrival.answers,
                cause=cause,
                received_at=arrival.received_at,
                checked_at=arrival.checked_at,
                counts_at=min(arrival.received_at, settings.ends_at or arrival.received_at),
                keys_seen=revealed and not only_read,
            )
            session.add(held)
        elif same != arrival.answers:
            return ConflictError(f"{unsaved} That Idempotency-Key was used for other answers.")
    return HeldError(
        f"{CAUSES[cause]}, so your answers were not marked. They are kept, and your instructor "
        "can accept them."
    )


_MEMBER = and_(Enrolment.course_id == Assignment.course_id, Enrolment.user_id == Instance.user_id)
_OF_STUDENTS = (
    select(HeldAnswer, Problem, Enrolment, _ACCEPTED)
    .join(Instance, HeldAnswer.instance_id == Instance.id)
    .join(Problem, Instance.problem_id == Problem.id)
    .join(Assignment, Problem.assignment_id == Assignment.id)
    .join(Enrolment, _MEMBER)
    .where(Enrolment.role == STUDENT)
    .order_by(HeldAnswer.id)
)
_UNDECIDED_PROBLEMS = _OF_STUDENTS.with_only_columns(Problem.id).where(UNDECIDED)


def find(session: Session, *which: ColumnElement[bool], limit: int | None = None) -> list[Held]:
    """Held answers in the order of their arrival. The caller must check access first."""
    return [Held(*row) for row in session.execute(_OF_STUDENTS.where(*which).limit(limit))]


def undecided(session: Session, *which: ColumnElement[bool]) -> Counter[int]:
    """How many held answers wait for a decision, by problem id."""
    return Counter(session.scalars(_UNDECIDED_PROBLEMS.where(*which)))
