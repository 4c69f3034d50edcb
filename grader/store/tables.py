"""The tables. A change here needs a migration in `grader_migrations`."""

from datetime import UTC, datetime
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    BigInteger,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    MetaData,
    Text,
    TypeDecorator,
    UniqueConstraint,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

MAX_ID = 2**31 - 1


def now() -> datetime:
    """The server's time."""
    return datetime.now(UTC)


class Moment(TypeDecorator[datetime]):
    """An instant, stored as UTC. SQLite keeps no zones, so neither database is given one."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Base(DeclarativeBase):
    """Constraints are named, so that migrations can find them on SQLite."""

    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Text,
        float: Double,
        datetime: Moment,
        dict[str, Any]: JSON(none_as_null=True),
        list[Any]: JSON(none_as_null=True),
    }

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


# SQLite otherwise hands a deleted row's id to the next one, and old links would lead to it.
_NEVER_REUSE_IDS = {"sqlite_autoincrement": True}


class User(Base):
    """An account. Changing `session_key` signs it out everywhere."""

    __tablename__ = "users"

    email: Mapped[str | None] = mapped_column(unique=True)
    username: Mapped[str | None] = mapped_column(unique=True)
    is_instructor: Mapped[bool] = mapped_column(default=False)
    password_hash: Mapped[str | None]
    session_key: Mapped[str]
    created_by: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    created_at: Mapped[datetime] = mapped_column(default=now)

    @property
    def login(self) -> str:
        return self.email or self.username or ""


class Credential(Base):
    """The digest of an API token or of a set-password link."""

    __tablename__ = "credentials"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    purpose: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)


class Course(Base):
    __tablename__ = "courses"

    title: Mapped[str]
    timezone: Mapped[str]
    decimal_mark: Mapped[str | None]
    created_at: Mapped[datetime] = mapped_column(default=now)


class Enrolment(Base):
    """A role in a course. Names live here, so that no class list renames anyone elsewhere."""

    __tablename__ = "enrolments"
    __table_args__ = (UniqueConstraint("course_id", "user_id"),)

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"))
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    role: Mapped[str]
    given: Mapped[str | None]
    family: Mapped[str | None]
    student_id: Mapped[str | None]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.given, self.family))) or self.user.login


class Assignment(Base):
    """`attempts` is per part, and null for no limit. `marking` holds the rules of marking."""

    __tablename__ = "assignments"
    __table_args__ = _NEVER_REUSE_IDS

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), index=True)
    title: Mapped[str]
    attempts: Mapped[int | None]
    due_at: Mapped[datetime | None]
    solutions: Mapped[str]
    marking: Mapped[dict[str, Any]]
    published_at: Mapped[datetime | None]

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)
    problems: Mapped[list["Problem"]] = relationship(
        order_by="Problem.position", lazy="selectin", cascade="all, delete-orphan"
    )


class Problem(Base):
    """A problem type's place in an assignment."""

    __tablename__ = "problems"
    __table_args__ = _NEVER_REUSE_IDS

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id"), index=True)
    position: Mapped[int]
    type: Mapped[str]
    title: Mapped[str]
    points: Mapped[float]
    options: Mapped[dict[str, Any]]
    tolerances: Mapped[dict[str, Any]]


class Instance(Base):
    """One student's problem: `waiting`, `ready` or `failed`.

    `score` repeats what the submissions give, for dashboards; a submission writes it in its own
    transaction. It is null until an answer has been marked.
    """

    __tablename__ = "instances"
    __table_args__ = (UniqueConstraint("problem_id", "user_id"), _NEVER_REUSE_IDS)

    problem_id: Mapped[int] = mapped_column(ForeignKey("problems.id"))
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    seed: Mapped[int] = mapped_column(BigInteger)
    status: Mapped[str] = mapped_column(default="waiting")
    score: Mapped[float | None]
    error: Mapped[str | None]
    version: Mapped[int | None]
    own_check: Mapped[bool] = mapped_column(default=False)


class Content(Base):
    """A ready instance, whole and written once, so that no upgrade changes what was seen."""

    __tablename__ = "contents"

    id: Mapped[int] = mapped_column(
        ForeignKey("instances.id"), primary_key=True, autoincrement=False, sort_order=-1
    )
    parts: Mapped[list[Any]]
    givens: Mapped[dict[str, Any]]
    structure: Mapped[dict[str, Any] | None]
    question: Mapped[dict[str, Any]]
    steps: Mapped[list[Any]]


class Submission(Base):
    """Append-only. `number` is unique, so two submissions cannot both spend one attempt."""

    __tablename__ = "submissions"
    __table_args__ = (
        UniqueConstraint("instance_id", "number"),
        UniqueConstraint("instance_id", "idempotency_key"),
    )

    instance_id: Mapped[int] = mapped_column(ForeignKey("instances.id"))
    number: Mapped[int]
    submitted_by: Mapped[int] = mapped_column(ForeignKey("users.id"))
    received_at: Mapped[datetime]
    idempotency_key: Mapped[str | None]
    answers: Mapped[dict[str, Any]]
    marks: Mapped[dict[str, Any]]

    sender: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class Job(Base):
    """Work for a worker. An open job can be claimed once `available_at` has passed."""

    __tablename__ = "jobs"
    __table_args__ = (
        Index(None, "status", "rank", "id"),
        Index(None, "kind", "target_id"),
        _NEVER_REUSE_IDS,
    )

    kind: Mapped[str]
    target_id: Mapped[int]
    status: Mapped[str] = mapped_column(default="open")
    rank: Mapped[int]
    tries: Mapped[int] = mapped_column(default=0)
    available_at: Mapped[datetime] = mapped_column(default=now)
    sent_at: Mapped[datetime | None]
    error: Mapped[str | None]
