"""Accounts, their credentials, and the mail that is sent to them."""

from datetime import datetime

from sqlalchemy import ForeignKey, false
from sqlalchemy.orm import Mapped, mapped_column, relationship, validates

from grader.store.tables.base import NEVER_REUSE_IDS, Base, now


class User(Base):
    """An account. Changing `session_key` signs it out everywhere.

    `chosen_login` is what someone typed when they joined with a code. They sign in with it, but
    nobody has confirmed it, so it is never used to find the account for a class list or a staff
    role. `password_by` is the id of the instructor whose link set the password.
    """

    __tablename__ = "users"

    email: Mapped[str | None] = mapped_column(unique=True)
    username: Mapped[str | None] = mapped_column(unique=True)
    chosen_login: Mapped[str | None] = mapped_column(index=True, unique=True)
    email_amended: Mapped[bool] = mapped_column(default=False, server_default=false())
    is_instructor: Mapped[bool] = mapped_column(default=False)
    is_admin: Mapped[bool] = mapped_column(default=False, server_default=false())
    has_signed_in: Mapped[bool] = mapped_column(default=False, server_default=false())
    password_hash: Mapped[str | None]
    password_by: Mapped[int | None]
    session_key: Mapped[str]
    created_by: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    created_at: Mapped[datetime] = mapped_column(default=now)

    @validates("email")
    def _note_amendment(self, _name: str, email: str | None) -> str | None:
        """Record a change of address, since whoever changed it may have entered their own."""
        if self.id and email != self.email:
            self.email_amended = True
        return email

    @property
    def sign_in_name(self) -> str | None:
        """What to type beside the password. An account made by an LMS has none."""
        return self.email or self.username or self.chosen_login

    @property
    def login(self) -> str:
        """The name to show. It is never empty, and no other account has it."""
        chosen = self.chosen_login and f"{self.chosen_login} (unconfirmed)"
        return self.email or self.username or chosen or f"Account {self.id}"

    @property
    def claimed(self) -> bool:
        return bool(self.password_hash or self.has_signed_in)


class Credential(Base):
    """The digest of an API `token`, a set-password `link`, or a link to `confirm` an email.

    A link gives access only to what the instructor `issued_by` may access. A mailed link works only
    while the account has the address `sent_to`.
    """

    __tablename__ = "credentials"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    purpose: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str | None]
    issued_by: Mapped[int | None]
    sent_to: Mapped[str | None]
    created_at: Mapped[datetime] = mapped_column(default=now)
    expires_at: Mapped[datetime | None]


class EndedSession(Base):
    """A session that was signed out, kept until its cookie would have expired anyway."""

    __tablename__ = "ended_sessions"

    key: Mapped[str] = mapped_column(unique=True)
    until: Mapped[datetime] = mapped_column(index=True)


class Tally(Base):
    """The count for a rate limit, in a period that ends at `until`."""

    __tablename__ = "tallies"

    key: Mapped[str] = mapped_column(unique=True)
    count: Mapped[int]
    until: Mapped[datetime] = mapped_column(index=True)


class SavedRequest(Base):
    """Shows that a request has saved something. It keeps the reply, encrypted, for a repeat.

    `key` and `result` are digests. `owner` is a random name for the request that saves.
    """

    __tablename__ = "saved_requests"

    key: Mapped[str] = mapped_column(unique=True)
    owner: Mapped[str]
    result: Mapped[str | None] = mapped_column(index=True)
    reply: Mapped[str | None]
    until: Mapped[datetime] = mapped_column(index=True)


class LinkUse(Base):
    """A set-password link was opened or `used`, perhaps not by the account's owner.

    `visitor` is the other person who was `signed_in`, or else whose browser it was. `maker` is the
    instructor who made the link and so could see it.
    """

    __tablename__ = "link_uses"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    visitor_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    maker_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    signed_in: Mapped[bool]
    used: Mapped[bool]
    at: Mapped[datetime] = mapped_column(default=now)

    visitor: Mapped[User | None] = relationship(foreign_keys=visitor_id, lazy="joined")
    maker: Mapped[User | None] = relationship(foreign_keys=maker_id, lazy="joined")

    @property
    def description(self) -> str:
        maker = f" that {self.maker.login} made" if self.maker else ""
        if self.used:
            what = f"The password was set with a link{maker}"
        else:
            what = f"A set-password link{maker} was opened"
        if self.visitor is None:
            return f"{what}."
        if self.signed_in:
            return f"{what}, by someone signed in as {self.visitor.login}."
        return f"{what}, in a browser where {self.visitor.login} has signed in."


class Mail(Base):
    """A mail that is `waiting`, `sent` or `failed`. Its link is made only as it is sent."""

    __tablename__ = "letters"
    __table_args__ = NEVER_REUSE_IDS

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    course_id: Mapped[int | None] = mapped_column(ForeignKey("courses.id"))
    kind: Mapped[str]
    status: Mapped[str] = mapped_column(default="waiting")
    error: Mapped[str | None]
    created_at: Mapped[datetime] = mapped_column(default=now)
