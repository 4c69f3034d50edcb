"""Regrades, and the audit trail."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.accounts import User
from grader.store.tables.base import NEVER_REUSE_IDS, Base, now, owned_by


class Regrade(Base):
    """A regrade: `checking`, `checked`, `applying`, `applied`, or `replaced` by a later one.

    `marking` is the new marking. `problems` holds the columns to set by problem id, and `previous`
    the points that they replace. `solve_again` and `offer` list problem ids. `repeats` is the id of
    the dry run that was out of date, and that this one repeats.

    Jobs take the instances in order of id, and have reached `cursor`. `scores` holds a `Shift` for
    each instance with a score, and `moves` sums them by student. `cases` counts what becomes of
    the questions that are solved again, up to `last_id`, the newest instance when the jobs began.
    """

    __tablename__ = "regrades"
    __table_args__ = NEVER_REUSE_IDS

    assignment_id: Mapped[int] = owned_by("assignments", index=True)
    actor_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    created_at: Mapped[datetime] = mapped_column(default=now)
    reason: Mapped[str]
    changes: Mapped[list[Any]]
    marking: Mapped[dict[str, Any]]
    problems: Mapped[dict[str, Any]]
    previous: Mapped[dict[str, Any]] = mapped_column(server_default="{}")
    solve_again: Mapped[list[Any]]
    offer: Mapped[list[Any]] = mapped_column(server_default="[]")
    repeats: Mapped[int | None]
    applied_at: Mapped[datetime | None]
    status: Mapped[str]
    cursor: Mapped[int]
    last_id: Mapped[int | None]
    done: Mapped[int]
    total: Mapped[int]
    scores: Mapped[dict[str, Any]]
    moves: Mapped[list[Any]]
    cases: Mapped[list[Any]] = mapped_column(server_default="[]")
    faults: Mapped[dict[str, Any]]


class Event(Base):
    """An entry in the audit trail. It never changes, and stays if its assignment is deleted."""

    __tablename__ = "events"

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), index=True)
    assignment_id: Mapped[int | None]
    student_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    actor_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    at: Mapped[datetime] = mapped_column(default=now)
    action: Mapped[str]
    detail: Mapped[str]

    actor: Mapped[User] = relationship(foreign_keys=actor_id, lazy="joined", innerjoin=True)
    student: Mapped[User | None] = relationship(foreign_keys=student_id, lazy="joined")
