"""Students' problems and their answers."""

from datetime import datetime
from typing import Any

from sqlalchemy import BigInteger, ForeignKey, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.accounts import User
from grader.store.tables.base import NEVER_REUSE_IDS, Base, owned_by


class Instance(Base):
    """One student's variant of a problem: `waiting`, `ready` or `failed`.

    A new variant has the next `generation`. It retires the one before and keeps that score as
    `carried`. Its `reason` tells the student why their numbers changed. `revealed` says that the
    student has seen the keys. If that was the reason, `kept` lists what each part of the variant
    before had earned, as `Scorecard.to_keep` gives it. Otherwise it is None.

    `version` is that of its type. `file_version` is that of its problem file, if that is known.
    `shown_to` says who has seen the question: `student`, only `staff`, or nobody. `offered` says
    that the question has changed since, and that the student may take the new one.

    `help_used` has a `HelpUse` for each part that the student has had help with.

    `score`, `tally`, `misses` and `answered_at` are copies of `Scorecard.summary`, for gradebooks
    and dashboards. If you change them, or the data that they come from, raise `revision` in the
    same transaction. Work that read an older revision then starts again.
    """

    __tablename__ = "instances"
    __table_args__ = (UniqueConstraint("problem_id", "user_id", "generation"), NEVER_REUSE_IDS)

    problem_id: Mapped[int] = mapped_column(ForeignKey("problems.id"))
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    seed: Mapped[int] = mapped_column(BigInteger)
    status: Mapped[str] = mapped_column(default="waiting")
    error: Mapped[str | None]
    version: Mapped[int | None]
    file_version: Mapped[int | None]
    shown_to: Mapped[str | None]
    offered: Mapped[bool] = mapped_column(default=False, server_default=false())
    own_check: Mapped[bool] = mapped_column(default=False)
    generation: Mapped[int] = mapped_column(default=0, server_default="0")
    retired: Mapped[bool] = mapped_column(default=False, server_default=false())
    revealed: Mapped[bool] = mapped_column(default=False, server_default=false())
    carried: Mapped[float | None]
    kept: Mapped[list[Any] | None]
    help_used: Mapped[dict[str, Any] | None]
    reason: Mapped[str | None]
    override: Mapped[float | None]
    override_reason: Mapped[str | None]
    revision: Mapped[int] = mapped_column(default=0, server_default="0")
    score: Mapped[float | None]
    tally: Mapped[dict[str, Any] | None]
    misses: Mapped[int] = mapped_column(default=0, server_default="0")
    answered_at: Mapped[datetime | None]


class Content(Base):
    """A built variant, stored so that no upgrade changes it. A regrade replaces all of it."""

    __tablename__ = "contents"

    id: Mapped[int] = mapped_column(
        ForeignKey("instances.id"), primary_key=True, autoincrement=False, sort_order=-1
    )
    parts: Mapped[list[Any]]
    givens: Mapped[dict[str, Any]]
    structure: Mapped[dict[str, Any] | None]
    question: Mapped[dict[str, Any]]
    steps: Mapped[list[Any]]


class HelpContent(Base):
    """An instance's help, built when it is first asked for. A regrade that replaces the variant
    deletes it. `parts` has each part's hints and steps. `similar` is another variant, or empty if
    none will do. Each is None until it is built. `practice` has the answers to each part's steps.
    `free` is the variant that the student is practising, with their answers.
    """

    __tablename__ = "help_contents"
    __table_args__ = (UniqueConstraint("instance_id"),)

    instance_id: Mapped[int] = owned_by("instances")
    parts: Mapped[dict[str, Any] | None]
    similar: Mapped[dict[str, Any] | None]
    practice: Mapped[dict[str, Any] | None]
    free: Mapped[dict[str, Any] | None]


class Submission(Base):
    """Answers that were sent together. Submissions are only added, never deleted.

    `number` is unique, so two submissions cannot use the same attempt. `withheld` and
    `decimal_mark` are the settings at the time, which a regrade must use too. If a regrade changes
    `marks`, `first_marks` keeps the marks that the student first saw.
    """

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
    withheld: Mapped[bool] = mapped_column(server_default=false())
    decimal_mark: Mapped[str | None]
    first_marks: Mapped[dict[str, Any] | None]

    sender: Mapped[User] = relationship(lazy="joined", innerjoin=True)

    @property
    def original_marks(self) -> dict[str, Any]:
        return self.first_marks or self.marks


class HeldAnswer(Base):
    """Answers that were sent together, but too late. They are not marked, and affect no score.

    Accepting them adds a submission with the same key, whose time is `counts_at`: when the
    student's time ended. `checked_at` comes from the browser, and is not verified.
    """

    __tablename__ = "held_answers"
    __table_args__ = (UniqueConstraint("instance_id", "idempotency_key"), NEVER_REUSE_IDS)

    instance_id: Mapped[int] = owned_by("instances")
    submitted_by: Mapped[int] = mapped_column(ForeignKey("users.id"))
    idempotency_key: Mapped[str]
    answers: Mapped[dict[str, Any]]
    cause: Mapped[str]
    received_at: Mapped[datetime]
    counts_at: Mapped[datetime]
    checked_at: Mapped[datetime | None]
    keys_seen: Mapped[bool] = mapped_column(server_default=false())
    dismissed: Mapped[bool] = mapped_column(default=False, server_default=false())
