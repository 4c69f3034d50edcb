"""Assignments, their problems, and students' extensions."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.base import NEVER_REUSE_IDS, Base, owned_by
from grader.store.tables.courses import Course


class Assignment(Base):
    """`specs.AssignmentSettings` explains the settings. `marking` holds the marking rules. `pools`
    says how many problems a student gets from each pool. `passback` says that an LMS wants the
    scores. `closed_at` is when it was closed by hand, which leaves its other times alone.
    `published_conventions` are those that its course had when it was published."""

    __tablename__ = "assignments"
    __table_args__ = NEVER_REUSE_IDS

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), index=True)
    title: Mapped[str]
    attempts: Mapped[int | None]
    opens_at: Mapped[datetime | None]
    due_at: Mapped[datetime | None]
    closes_at: Mapped[datetime | None]
    closed_at: Mapped[datetime | None]
    minutes: Mapped[int | None]
    late_penalty: Mapped[float] = mapped_column(server_default="0")
    late_per: Mapped[str] = mapped_column(server_default="once")
    attempt_penalty: Mapped[float] = mapped_column(server_default="0")
    keep: Mapped[str] = mapped_column(server_default="best")
    feedback: Mapped[str] = mapped_column(server_default="full")
    solutions: Mapped[str]
    practice: Mapped[bool] = mapped_column(server_default=false())
    help: Mapped[str] = mapped_column(server_default="off")
    help_after: Mapped[int] = mapped_column(server_default="1")
    help_cost: Mapped[float] = mapped_column(server_default="0")
    marking: Mapped[dict[str, Any]]
    pools: Mapped[dict[str, Any]] = mapped_column(server_default="{}")
    published_at: Mapped[datetime | None]
    published_conventions: Mapped[dict[str, Any]] = mapped_column(default=dict, server_default="{}")
    passback: Mapped[bool] = mapped_column(default=False, server_default=false())

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)
    problems: Mapped[list["Problem"]] = relationship(
        order_by="Problem.position", lazy="selectin", cascade="all, delete-orphan"
    )

    @property
    def conventions(self) -> dict[str, Any]:
        """A draft follows its course. Publishing fixes them, since they can change keys."""
        return self.published_conventions if self.published_at else self.course.conventions


class Problem(Base):
    """A problem type or problem file in an assignment.

    A problem file has the type `file:ID`, and its options hold the text of `file_version`.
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
    """One student's extra time and attempts, and when they started a timed sitting."""

    __tablename__ = "arrangements"
    __table_args__ = (UniqueConstraint("assignment_id", "user_id"),)

    assignment_id: Mapped[int] = owned_by("assignments")
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    due_at: Mapped[datetime | None]
    closes_at: Mapped[datetime | None]
    extra_attempts: Mapped[int] = mapped_column(default=0)
    extra_minutes: Mapped[int] = mapped_column(default=0)
    started_at: Mapped[datetime | None]
