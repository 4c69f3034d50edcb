"""Accounts, passwords, set-password links and API tokens."""

import hashlib
import re
import secrets
import threading
import unicodedata
from datetime import timedelta
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import delete, or_, select
from sqlalchemy.orm import Session

from grader.course.site import Site
from grader.errors import ConflictError, InvalidError, NotFoundError
from grader.store.tables import Credential, User, now

MIN_PASSWORD_LENGTH = 10
MAX_PASSWORD_LENGTH = 256
MAX_LOGIN_LENGTH = 254
LINK_LIFETIME = timedelta(days=14)

_EMAIL = re.compile(r"[^\s@,;<>\"]+@[^\s@,;<>\".]+(\.[^\s@,;<>\".]+)*")
_hasher = PasswordHasher()
_hashing = threading.BoundedSemaphore(2)  # Each hash takes 64 MiB.


def normal_login(text: str) -> str:
    """Emails and usernames are compared without case or surrounding space."""
    return unicodedata.normalize("NFC", text).strip().lower()


def is_email(text: str) -> bool:
    return len(text) <= MAX_LOGIN_LENGTH and text.isprintable() and bool(_EMAIL.fullmatch(text))


def find(session: Session, login: str) -> User | None:
    """The account with that email or username. No text is one's email and another's username."""
    login = normal_login(login)
    if not login.isprintable():
        return None
    return session.scalar(select(User).where(or_(User.email == login, User.username == login)))


def _existing(session: Session, login: str) -> User:
    if user := find(session, login):
        return user
    raise NotFoundError(f"There is no account {login!r}. Make it with: grader user add")


def new_user(email: str | None, username: str | None = None, maker: User | None = None) -> User:
    """An account without a password, yet to be added to a session."""
    return User(
        email=email,
        username=username,
        session_key=secrets.token_hex(16),
        created_by=maker.id if maker else None,
    )


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _issue(session: Session, user_id: int, purpose: str) -> str:
    secret = secrets.token_hex(24)
    session.add(Credential(user_id=user_id, purpose=purpose, digest=_digest(secret)))
    return secret


def revoke(session: Session, user_id: int, *purposes: str) -> None:
    session.execute(
        delete(Credential).where(Credential.user_id == user_id, Credential.purpose.in_(purposes))
    )


def issue_link(session: Session, user_id: int) -> str:
    """The path of a new set-password link. Earlier links last until one of them is used."""
    return f"/set-password/{_issue(session, user_id, 'link')}"


def add_user(site: Site, email: str, *, instructor: bool) -> str:
    """Make an account, or make a student's an instructor's; return its set-password path."""
    email = normal_login(email)
    if not is_email(email):
        raise InvalidError(f"{email!r} is not an email address.")
    with site.db.write() as session:
        user = find(session, email)
        if user and (user.is_instructor or not instructor):
            raise ConflictError(
                f"{email} already has an account. For a new link: grader user link {email}"
            )
        if user:
            # Whoever put this address on a class list may hold its password or a link.
            user.password_hash, user.session_key = None, secrets.token_hex(16)
            revoke(session, user.id, "link", "token")
        else:
            session.add(user := new_user(email))
        user.is_instructor = instructor
        session.flush()
        return issue_link(session, user.id)


def new_link(site: Site, login: str) -> str:
    """The operator's way to let anyone set a password."""
    with site.db.write() as session:
        return issue_link(session, _existing(session, login).id)


def new_token(site: Site, login: str) -> str:
    with site.db.write() as session:
        return _issue(session, _existing(session, login).id, "token")


def _holder(session: Session, purpose: str, secret: str, life: timedelta | None) -> User | None:
    query = (
        select(User)
        .join(Credential, Credential.user_id == User.id)
        .where(Credential.purpose == purpose, Credential.digest == _digest(secret))
    )
    return session.scalar(query.where(Credential.created_at > now() - life) if life else query)


def token_holder(site: Site, token: str) -> User | None:
    with site.db.read() as session:
        return _holder(session, "token", token, None)


def _spent_link() -> NotFoundError:
    return NotFoundError(
        f"This link has been used, or is over {LINK_LIFETIME.days} days old. "
        "Ask whoever sent it for a new one."
    )


def link_holder(site: Site, secret: str) -> User:
    with site.db.read() as session:
        if user := _holder(session, "link", secret, LINK_LIFETIME):
            return user
    raise _spent_link()


def _typed(password: str) -> str:
    """One spelling of an accent, whichever keyboard it came from."""
    return unicodedata.normalize("NFC", password)


def set_password(site: Site, secret: str, password: str) -> User:
    """Spend a link. Other links and sessions end, and so do tokens if this is a reset."""
    user_id = link_holder(site, secret).id
    if not MIN_PASSWORD_LENGTH <= len(password) <= MAX_PASSWORD_LENGTH:
        raise InvalidError(
            f"A password has {MIN_PASSWORD_LENGTH} to {MAX_PASSWORD_LENGTH} characters."
        )
    with _hashing:
        password_hash = _hasher.hash(_typed(password))
    with site.db.write() as session:
        spend = delete(Credential).where(Credential.digest == _digest(secret))
        if session.scalar(spend.returning(Credential.id)) is None:
            raise _spent_link()
        user = session.get_one(User, user_id)
        revoke(session, user_id, "link", *(["token"] if user.password_hash else []))
        user.password_hash, user.session_key = password_hash, secrets.token_hex(16)
        return user


@cache
def _decoy_hash() -> str:
    return _hasher.hash(secrets.token_hex(16))


def sign_in(site: Site, login: str, password: str) -> User:
    """The account, if the password is its own. An unknown one takes as long to refuse."""
    with site.db.read() as session:
        user = find(session, login[:MAX_LOGIN_LENGTH])
    try:
        with _hashing:
            stored = (user and user.password_hash) or _decoy_hash()
            _hasher.verify(stored, _typed(password[: MAX_PASSWORD_LENGTH + 1]))
    except VerificationError:
        user = None
    if user is None:
        raise InvalidError("That email or username and that password do not match.")
    return user


def session_id(user: User) -> str:
    """What a signed-in browser's cookie holds."""
    return f"{user.id}:{user.session_key}"


def session_holder(site: Site, cookie: str) -> User | None:
    with site.db.read() as session:
        user = session.get(User, int(cookie.partition(":")[0]))
    return user if user and secrets.compare_digest(session_id(user), cookie) else None
