"""Finding, creating and locking accounts, and revoking access to them."""

import re
import secrets
import unicodedata

from sqlalchemy import ColumnElement, delete, or_, select, update
from sqlalchemy.orm import Session

from grader.accounts.credentials import issue_link, revoke
from grader.errors import ConflictError, InvalidError, NotFoundError
from grader.site import Site
from grader.store.tables import User
from grader.store.tables.lti import Identity, Member, Score

MAX_LOGIN_LENGTH = 254

_EMAIL = re.compile(r"[^\s@,;<>\"]+@[^\s@,;<>\".]+(\.[^\s@,;<>\".]+)*")


def normal_login(text: str) -> str:
    """Emails and usernames are compared without case or surrounding space."""
    return unicodedata.normalize("NFC", text).strip().lower()


def is_email(text: str) -> bool:
    return len(text) <= MAX_LOGIN_LENGTH and text.isprintable() and bool(_EMAIL.fullmatch(text))


def find(session: Session, login: str) -> User | None:
    """The account with that email or username. A login belongs to at most one account."""
    login = normal_login(login)
    if not login.isprintable():
        return None
    return session.scalar(select(User).where(or_(User.email == login, User.username == login)))


def signing_in_as(session: Session, login: str) -> list[User]:
    """The account that owns this login, followed by any that has it as an unconfirmed choice."""
    login = normal_login(login)
    if not login.isprintable():
        return []
    named = or_(User.email == login, User.username == login, User.chosen_login == login)
    return sorted(session.scalars(select(User).where(named)), key=lambda u: u.chosen_login == login)


def existing(session: Session, login: str) -> User:
    """The account with a login that the operator typed. Raises if there is none."""
    if found := signing_in_as(session, login):
        return found[0]
    raise NotFoundError(f"There is no account {login!r}. Make it with: grader user add")


def locked(session: Session, user_id: int) -> User:
    """Lock an account. Do so before changing who can sign in to it, or where it is staff."""
    return session.get_one(
        User, user_id, with_for_update={"key_share": True}, populate_existing=True
    )


def new_user(email: str | None, username: str | None = None, creator: User | None = None) -> User:
    """Build an account without a password. The caller adds it to the session."""
    return User(
        email=email,
        username=username,
        session_key=secrets.token_hex(16),
        created_by=creator.id if creator else None,
    )


def detach_from_lms(session: Session, user_id: int, *conditions: ColumnElement[bool]) -> None:
    """Unlink an account from LMS users. At their next launch, its password can link it again."""
    which = (Identity.user_id == user_id, *conditions)
    # They may get an empty account next, which would clear their LMS grades if these rows stayed.
    member_ids = select(Member.id).join(Identity).where(*which)
    session.execute(delete(Score).where(Score.member_id.in_(member_ids)))
    session.execute(update(Identity).where(*which).values(user_id=None, proof=None))


def revoke_all_access(session: Session, user: User, but_identity: int | None = None) -> None:
    """Remove an account's password, sessions, links, tokens and LMS sign-ins."""
    user.password_hash, user.password_by, user.session_key = None, None, secrets.token_hex(16)
    revoke(session, user.id, "link", "token")
    detach_from_lms(session, user.id, Identity.id != but_identity)


def add_user(site: Site, email: str, *, instructor: bool, admin: bool = False) -> str:
    """Create an account, or promote an existing one. Return its set-password path."""
    email, instructor = normal_login(email), instructor or admin
    if not is_email(email):
        raise InvalidError(f"{email!r} is not an email address.")
    with site.db.write() as session:
        user = find(session, email)
        if user is None:
            session.add(user := new_user(email))
        elif instructor and not user.is_instructor:
            # The instructor who put this address on a class list may have its password or a link.
            # If they listed it as a username, they may also own the account's mailbox.
            revoke_all_access(session, locked(session, user.id))
            user.email = email
            user.email_amended = False
        elif user.is_admin or not admin:
            raise ConflictError(
                f"{email} already has an account. For a new link: grader user link {email}"
            )
        user.is_instructor, user.is_admin = instructor, admin or bool(user.is_admin)
        session.flush()
        return issue_link(session, user.id)


def has_instructor(site: Site) -> bool:
    with site.db.read() as session:
        return session.scalar(select(User.id).where(User.is_instructor).limit(1)) is not None
