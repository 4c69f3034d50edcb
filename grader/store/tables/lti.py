"""The tables that link courses and accounts to an LMS."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.accounts import User
from grader.store.tables.base import NEVER_REUSE_IDS, Base, now, owned_by


class SigningKey(Base):
    """One of our keys. A retired key has no private half, but stays published for a while."""

    __tablename__ = "lti_keys"

    private: Mapped[str | None]
    public: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    retired_at: Mapped[datetime | None]


class Platform(Base):
    """A registered LMS. `addresses` lists its origins other than those of its issuer and URLs."""

    __tablename__ = "lti_platforms"
    __table_args__ = (UniqueConstraint("issuer", "client_id"), NEVER_REUSE_IDS)

    name: Mapped[str]
    issuer: Mapped[str]
    client_id: Mapped[str]
    deployments: Mapped[list[Any]]
    auth_url: Mapped[str]
    token_url: Mapped[str]
    jwks_url: Mapped[str]
    audience: Mapped[str | None]
    addresses: Mapped[list[Any]]


class Invitation(Base):
    """The digest of a link by which the LMS at `address` may register itself, once."""

    __tablename__ = "lti_invitations"

    digest: Mapped[str] = mapped_column(unique=True)
    address: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)


class Launch(Base):
    """A sign-in from an LMS that is in progress.

    The platform's reply uses up `state` and `nonce`, and stores its `claims` and the digest of a
    `ticket`. Signing in uses up the ticket by setting `user_id`. `browser` is a cookie's digest.
    """

    __tablename__ = "lti_launches"

    platform_id: Mapped[int] = owned_by("lti_platforms")
    state: Mapped[str] = mapped_column(unique=True)
    nonce: Mapped[str]
    browser: Mapped[str]
    login: Mapped[dict[str, Any]]
    created_at: Mapped[datetime] = mapped_column(default=now, index=True)
    ticket: Mapped[str | None] = mapped_column(unique=True)
    claims: Mapped[str | None]
    user_id: Mapped[int | None] = owned_by("users")

    platform: Mapped[Platform] = relationship(lazy="joined", innerjoin=True)


class Identity(Base):
    """A person as a platform knows them. `user_id` is None while they may match a class list.

    `proof` is None until their first launch. Then it is `launch`, or `password` if they gave one.
    """

    __tablename__ = "lti_identities"
    __table_args__ = (UniqueConstraint("issuer", "subject"),)

    issuer: Mapped[str]
    subject: Mapped[str]
    user_id: Mapped[int | None] = owned_by("users", index=True)
    proof: Mapped[str | None]

    user: Mapped[User | None] = relationship(lazy="joined")


class Context(Base):
    """An LMS course that is linked to one of ours. `progress` is that of an unfinished sync."""

    __tablename__ = "lti_contexts"
    __table_args__ = (UniqueConstraint("platform_id", "deployment", "key"), NEVER_REUSE_IDS)

    platform_id: Mapped[int] = owned_by("lti_platforms")
    deployment: Mapped[str]
    key: Mapped[str]
    course_id: Mapped[int] = owned_by("courses", index=True)
    title: Mapped[str]
    product: Mapped[str | None]
    members_url: Mapped[str | None]
    lineitems_url: Mapped[str | None]
    asked_at: Mapped[datetime | None]
    synced_at: Mapped[datetime | None]
    sync_report: Mapped[str | None]
    sync_error: Mapped[str | None]
    progress: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)

    platform: Mapped[Platform] = relationship(lazy="joined", innerjoin=True)


class Member(Base):
    """Someone in a context, with the role that the platform gives them, or `dropped`.

    `email` and `student_id` only suggest a match. `distinct` says that an instructor rejected the
    match. `granted` is the last role that the platform set on their enrolment.
    """

    __tablename__ = "lti_members"
    __table_args__ = (UniqueConstraint("context_id", "identity_id"), NEVER_REUSE_IDS)

    context_id: Mapped[int] = owned_by("lti_contexts")
    identity_id: Mapped[int] = owned_by("lti_identities", index=True)
    role: Mapped[str]
    given: Mapped[str | None]
    family: Mapped[str | None]
    email: Mapped[str | None]
    student_id: Mapped[str | None]
    distinct: Mapped[bool] = mapped_column("is_distinct", default=False)
    granted: Mapped[str | None]
    launched_at: Mapped[datetime | None]

    identity: Mapped[Identity] = relationship(lazy="joined", innerjoin=True)

    @property
    def name(self) -> str:
        known = " ".join(filter(None, (self.given, self.family))) or self.email
        return known or f"LMS user {self.identity.subject[:12]}"


class Link(Base):
    """An LMS activity, with the assignment that it opens and its gradebook column.

    `named` is the assignment that the platform names. It may be deleted, or in another course. Only
    one job sends the scores at a time, until `busy_until`. After `failures` in a row, sending waits
    until `retry_at`.
    """

    __tablename__ = "lti_links"
    __table_args__ = (UniqueConstraint("context_id", "key"), NEVER_REUSE_IDS)

    context_id: Mapped[int] = owned_by("lti_contexts")
    key: Mapped[str]
    title: Mapped[str | None]
    named: Mapped[int | None]
    assignment_id: Mapped[int | None] = mapped_column(
        ForeignKey("assignments.id", ondelete="SET NULL"), index=True
    )
    lineitem_url: Mapped[str | None]
    changed_at: Mapped[datetime] = mapped_column(default=now)
    busy_until: Mapped[datetime | None]
    retry_at: Mapped[datetime | None]
    failures: Mapped[int] = mapped_column(default=0)
    error: Mapped[str | None]


class Score(Base):
    """The last score for a student in an LMS column: `waiting`, `sent` or `failed`.

    `stamp` is the timestamp sent with it. `answered_at` is the time of the last answer it includes.
    """

    __tablename__ = "lti_scores"
    __table_args__ = (UniqueConstraint("link_id", "member_id"),)

    link_id: Mapped[int] = owned_by("lti_links")
    member_id: Mapped[int] = owned_by("lti_members", index=True)
    points: Mapped[float | None]
    possible: Mapped[float]
    status: Mapped[str]
    stamp: Mapped[datetime]
    answered_at: Mapped[datetime | None]
    tries: Mapped[int] = mapped_column(default=0)
    error: Mapped[str | None]
