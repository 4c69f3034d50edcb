"""Courses and who is in them."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint, true
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.accounts import User
from grader.store.tables.base import Base, now


class Course(Base):
    """`conventions` holds only those that were chosen. The others have their types' defaults."""

    __tablename__ = "courses"

    title: Mapped[str]
    timezone: Mapped[str]
    decimal_mark: Mapped[str | None]
    conventions: Mapped[dict[str, Any]] = mapped_column(default=dict, server_default="{}")
    free_practice: Mapped[bool] = mapped_column(default=True, server_default=true())
    join_code: Mapped[str | None] = mapped_column(index=True, unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)


class Enrolment(Base):
    """A role in a course. Names are kept here, so a class list renames nobody in other courses."""

    __tablename__ = "enrolments"
    __table_args__ = (UniqueConstraint("course_id", "user_id"),)

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"))
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    role: Mapped[str]
    given: Mapped[str | None]
    family: Mapped[str | None]
    student_id: Mapped[str | None]
    section: Mapped[str | None]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.given, self.family))) or self.user.login
