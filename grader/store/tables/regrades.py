"""Regrades, and the audit trail."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.accounts import User
from grader.store.tables.base import NEVER_REUSE_IDS, Base, now, owned_by


class Regrade(Base):
    """A regrade: `checking`, `checked`, `applying`, `applied`, or `replaced` by a later one.

    `marking` is the new marking, and `problems` holds the columns to set by problem id. Jobs take
    the instances in order of id, and have reached `cursor`. `scores` holds the changed scores that
    the dry run finds, until `moves` sums them by student.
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
    solve_again: Mapped[list[Any]]
    status: Mapped[str]
    cursor: Mapped[int]
    done: Mapped[int]
    total: Mapped[int]
    scores: Mapped[dict[str, Any]]
    moves: Mapped[list[Any]]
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
