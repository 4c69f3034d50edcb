"""Assignments, their problems, and what is arranged for single students."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.base import NEVER_REUSE_IDS, Base
from grader.store.tables.courses import Course


class Assignment(Base):
    """`specs.Terms` explains the terms. `marking` holds the rules of marking, and `pools` how many
    problems of each pool a student gets. `passback` says that an LMS wants the scores."""

    __tablename__ = "assignments"
    __table_args__ = NEVER_REUSE_IDS

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), index=True)
    title: Mapped[str]
    attempts: Mapped[int | None]
    opens_at: Mapped[datetime | None]
    due_at: Mapped[datetime | None]
    closes_at: Mapped[datetime | None]
    minutes: Mapped[int | None]
    late_penalty: Mapped[float] = mapped_column(server_default="0")
    late_per: Mapped[str] = mapped_column(server_default="once")
    attempt_penalty: Mapped[float] = mapped_column(server_default="0")
    keep: Mapped[str] = mapped_column(server_default="best")
    feedback: Mapped[str] = mapped_column(server_default="full")
    solutions: Mapped[str]
    practice: Mapped[bool] = mapped_column(server_default=false())
    marking: Mapped[dict[str, Any]]
    pools: Mapped[dict[str, Any]] = mapped_column(server_default="{}")
    published_at: Mapped[datetime | None]
    passback: Mapped[bool] = mapped_column(default=False, server_default=false())

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)
    problems: Mapped[list["Problem"]] = relationship(
        order_by="Problem.position", lazy="selectin", cascade="all, delete-orphan"
    )


class Problem(Base):
    """A problem type's place in an assignment.

    An instructor's own problem has the type `file:ID`, with the text of `file_version` as option.
    """

    __tablename__ = "problems"
    __table_args__ = NEVER_REUSE_IDS

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id"), index=True)
    position: Mapped[int]
    type: Mapped[str]
    title: Mapped[str]
    points: Mapped[float]
    options: Mapped[dict[str, Any]]
    tolerances: Mapped[dict[str, Any]]
    pool: Mapped[str | None]
    dropped: Mapped[bool] = mapped_column(default=False, server_default=false())
    file_version: Mapped[int | None]

    @property
    def plugin(self) -> str:
        """The name by which the sandbox knows its type."""
        return "file" if self.file_version else self.type


class Extension(Base):
    """Where one student's terms differ from the class's, and when they began a timed sitting."""

    __tablename__ = "arrangements"
    __table_args__ = (UniqueConstraint("assignment_id", "user_id"),)

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    due_at: Mapped[datetime | None]
    closes_at: Mapped[datetime | None]
    extra_attempts: Mapped[int] = mapped_column(default=0)
    extra_minutes: Mapped[int] = mapped_column(default=0)
    started_at: Mapped[datetime | None]
