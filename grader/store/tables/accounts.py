"""Accounts, the secrets that open them, and the mail that carries those."""

from datetime import datetime

from sqlalchemy import ForeignKey, false
from sqlalchemy.orm import Mapped, mapped_column, validates

from grader.store.tables.base import NEVER_REUSE_IDS, Base, now


class User(Base):
    """An account. Changing `session_key` signs it out everywhere.

    `chosen_login` is what a newcomer with a join code typed. They sign in with it, but nobody has
    vouched for it, so no class list or appointment finds the account by it. `password_by` is the
    id of the instructor whose link set the password.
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
        """Whoever gives an existing account an address may have given their own."""
        if self.id and email != self.email:
            self.email_amended = True
        return email

    @property
    def sign_in_name(self) -> str | None:
        """What to type beside the password. An account made by an LMS has none."""
        return self.email or self.username or self.chosen_login

    @property
    def login(self) -> str:
        """What to show: never empty, and no other account's."""
        chosen = self.chosen_login and f"{self.chosen_login} (unconfirmed)"
        return self.email or self.username or chosen or f"Account {self.id}"

    @property
    def claimed(self) -> bool:
        return bool(self.password_hash or self.has_signed_in)


class Credential(Base):
    """The digest of an API `token`, a set-password `link`, or a link to `confirm` an email.

    A link opens only what the instructor `issued_by` may open, and one that was mailed holds only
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
    """How often something limited has been tried, in a period that ends at `until`."""

    __tablename__ = "tallies"

    key: Mapped[str] = mapped_column(unique=True)
    count: Mapped[int]
    until: Mapped[datetime] = mapped_column(index=True)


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
