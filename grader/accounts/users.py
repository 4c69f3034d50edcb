"""Accounts, signing in, and the links and tokens that open them."""

import hashlib
import re
import secrets
import unicodedata
from contextlib import suppress
from datetime import timedelta
from typing import Any

from sqlalchemy import bindparam, delete, or_, select
from sqlalchemy.orm import Session

from grader.accounts import link_permissions, passwords, rate_limits, sessions
from grader.accounts.detaching import detach
from grader.accounts.rate_limits import HOUR, QUARTER_HOUR, Count, Limit
from grader.errors import ConflictError, InvalidError, NotFoundError
from grader.site import Site
from grader.store.tables import Credential, User, now
from grader.store.tables.lti import Identity

MIN_PASSWORD_LENGTH = passwords.MIN_LENGTH
MAX_LOGIN_LENGTH = 254
LINK_LIFETIME = timedelta(days=14)

# Wrong passwords. One address cannot reach an account's ceiling, so it locks out nobody elsewhere.
AT_ONE_ADDRESS = Limit("login and address", 10, QUARTER_HOUR)
AT_ALL_ADDRESSES = Limit("login", 100, HOUR)
FOR_ALL_LOGINS = Limit("address", 1000, QUARTER_HOUR)
IN_OWN_BROWSER = Limit("browser", 10, QUARTER_HOUR)
WHILE_SIGNED_IN = Limit("account", 10, QUARTER_HOUR)
AGAINST_TWIN = Limit("twin", 10, QUARTER_HOUR)

_EMAIL = re.compile(r"[^\s@,;<>\"]+@[^\s@,;<>\".]+(\.[^\s@,;<>\".]+)*")
_TOKEN_HOLDER = (
    select(User)
    .join(Credential, Credential.user_id == User.id)
    .where(Credential.purpose == "token", Credential.digest == bindparam("digest"))
)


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


def signing_in_as(session: Session, login: str) -> list[User]:
    """The account that has that login, and then one whose holder has only chosen it."""
    login = normal_login(login)
    if not login.isprintable():
        return []
    named = or_(User.email == login, User.username == login, User.chosen_login == login)
    return sorted(session.scalars(select(User).where(named)), key=lambda u: u.chosen_login == login)


def existing(session: Session, login: str) -> User:
    """The account that an operator names."""
    if found := signing_in_as(session, login):
        return found[0]
    raise NotFoundError(f"There is no account {login!r}. Make it with: grader user add")


def locked(session: Session, user_id: int) -> User:
    """Whatever changes who can open an account, or what it opens as staff, takes this lock."""
    return session.get_one(
        User, user_id, with_for_update={"key_share": True}, populate_existing=True
    )


def new_user(email: str | None, username: str | None = None, maker: User | None = None) -> User:
    """An account without a password, yet to be added to a session."""
    return User(
        email=email,
        username=username,
        session_key=secrets.token_hex(16),
        created_by=maker.id if maker else None,
    )


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue(session: Session, user_id: int, purpose: str, **terms: Any) -> str:
    """A new secret, of which only the digest is kept. `terms` are the credential's columns."""
    secret = secrets.token_hex(24)
    session.add(Credential(user_id=user_id, purpose=purpose, digest=digest(secret), **terms))
    return secret


def revoke(session: Session, user_id: int, *purposes: str) -> None:
    session.execute(
        delete(Credential).where(Credential.user_id == user_id, Credential.purpose.in_(purposes))
    )


def issue_link(session: Session, user_id: int, **terms: Any) -> str:
    """The path of a new set-password link. Earlier links last until one of them is used."""
    return f"/set-password/{issue(session, user_id, 'link', **terms)}"


def prune_links(session: Session) -> None:
    old = select(Credential.id).where(
        Credential.purpose != "token", Credential.created_at <= now() - LINK_LIFETIME
    )
    session.connection().execute(
        delete(Credential).where(Credential.id.in_(old.with_for_update(skip_locked=True)))
    )


def shut_out(session: Session, user: User, but_identity: int | None = None) -> None:
    """End every way into an account that a password, a cookie, a link, a token or an LMS gave."""
    user.password_hash, user.password_by, user.session_key = None, None, secrets.token_hex(16)
    revoke(session, user.id, "link", "token")
    detach(session, user.id, Identity.id != but_identity)


def add_user(site: Site, email: str, *, instructor: bool, admin: bool = False) -> str:
    """Make an account, or raise one's role; return its set-password path."""
    email, instructor = normal_login(email), instructor or admin
    if not is_email(email):
        raise InvalidError(f"{email!r} is not an email address.")
    with site.db.write() as session:
        user = find(session, email)
        if user is None:
            session.add(user := new_user(email))
        elif instructor and not user.is_instructor:
            # Whoever put this address on a class list may hold its password, a link, or, if it
            # was listed as a username, the mailbox beside it.
            shut_out(session, locked(session, user.id))
            user.email = email
            user.email_amended = False
        elif user.is_admin or not admin:
            raise ConflictError(
                f"{email} already has an account. For a new link: grader user link {email}"
            )
        user.is_instructor, user.is_admin = instructor, admin or bool(user.is_admin)
        session.flush()
        return issue_link(session, user.id)


def new_link(site: Site, login: str) -> str:
    """The operator's way to let anyone set a password."""
    with site.db.write() as session:
        return issue_link(session, existing(session, login).id)


def new_token(site: Site, login: str, name: str | None = None) -> str:
    with site.db.write() as session:
        return issue(session, existing(session, login).id, "token", name=name)


def token_holder(site: Site, token: str) -> User | None:
    with site.db.glance() as session:
        return session.scalar(_TOKEN_HOLDER, {"digest": digest(token)})


def live_link(session: Session, purpose: str, secret: str) -> Credential:
    found = session.scalar(
        select(Credential)
        .where(Credential.purpose == purpose, Credential.digest == digest(secret))
        .where(Credential.created_at > now() - LINK_LIFETIME)
        .where(or_(Credential.expires_at.is_(None), Credential.expires_at > now()))
    )
    if found is None:
        raise spent_link()
    return found


def spent_link() -> NotFoundError:
    return NotFoundError("This link has been used, or has expired. Ask for a new one if need be.")


def _opened(session: Session, secret: str) -> tuple[Credential, User]:
    link = live_link(session, "link", secret)
    user = session.get_one(User, link.user_id)
    if link.sent_to and link.sent_to != user.email:
        raise spent_link()
    if link.issued_by and not link_permissions.covers(
        session, session.get_one(User, link.issued_by), user
    ):
        raise NotFoundError(
            "This link no longer works: the account is now in a course that its sender does not "
            "teach. The sign-in page says how to get another."
        )
    return link, user


def link_holder(site: Site, secret: str) -> User:
    with site.db.read() as session:
        return _opened(session, secret)[1]


def _new_hash(site: Site, user: User, password: str) -> str:
    """Where two accounts share a login, only the password says which of them to open."""
    password_hash = passwords.hashed(password)
    with site.db.read() as session:
        logins = filter(None, (user.email, user.username, user.chosen_login))
        sharing = {each for login in logins for each in signing_in_as(session, login)}
    for twin in (each for each in sharing if each.id != user.id and each.password_hash):
        rate_limits.charge(site, (AGAINST_TWIN, user.id))  # It is a guess at the other's password.
        if passwords.matches(twin.password_hash, password):
            raise InvalidError(
                "You have another account with this login and this password. Your password says "
                "which of the two opens, so choose a different one."
            )
    return password_hash


def set_password(site: Site, secret: str, password: str) -> User:
    """Spend a link. Other links and sessions end, and so do tokens if this is a reset."""
    holder = link_holder(site, secret)
    password_hash = _new_hash(site, holder, password)
    with site.db.write() as session:
        user = locked(session, holder.id)
        link, _ = _opened(session, secret)
        user.password_by = link.issued_by
        user.email_amended = user.email_amended and not link.sent_to
        revoke(session, user.id, "link", *(["token"] if user.claimed else []))
        user.password_hash, user.session_key = password_hash, secrets.token_hex(16)
        return user


def _sign_in_counts(login: str, address: str | None, mark: str | None) -> list[Count]:
    """They go by the text typed, so an unknown login is limited just as a known one is."""
    if mark:
        return [(IN_OWN_BROWSER, mark)]
    network = rate_limits.network(address)
    counts: list[Count] = [(AT_ONE_ADDRESS, (login, network)), (AT_ALL_ADDRESSES, login)]
    return counts if address is None else [*counts, (FOR_ALL_LOGINS, network)]


def sign_in(
    site: Site, login: str, password: str, address: str | None = None, marks: str = ""
) -> User:
    """The account, if the password is its own. An unknown one takes as long to refuse.

    A browser whose `marks` show that it has signed in before is limited by its own failures only.
    """
    login = normal_login(login[: 4 * MAX_LOGIN_LENGTH])
    with site.db.read() as session:
        users = [user for user in signing_in_as(session, login) if user.password_hash]
    # Two accounts may share a login. Opening one must buy no free guess at the other.
    tries: list[tuple[User | None, str | None]] = [
        (user, sessions.own_mark(site, user, marks)) for user in users
    ] or [(None, None)]
    refusal = InvalidError("That email or username and that password do not match.")
    for user, mark in sorted(tries, key=lambda each: each[1] is None):
        with (
            suppress(InvalidError),
            rate_limits.guess(site, *_sign_in_counts(login, address, mark)),
        ):
            if passwords.matches(user.password_hash if user else None, password) and user:
                return user
            raise refusal
    raise refusal


def require_password(site: Site, actor: User, password: str) -> None:
    """Before a change that would outlast a borrowed session."""
    with rate_limits.guess(site, (WHILE_SIGNED_IN, (actor.id, actor.password_hash))):
        if not passwords.matches(actor.password_hash, password):
            raise InvalidError("That is not your current password.")


def still_own(session: Session, actor: User) -> User:
    """The actor's account, locked, unless its password has changed since they proved it."""
    user = locked(session, actor.id)
    if user.password_hash != actor.password_hash:
        raise ConflictError("Your password has just been changed elsewhere. Sign in again.")
    return user


def change_password(site: Site, actor: User, current: str, password: str) -> User:
    """Sessions and links end. Tokens stay: their holder can see and revoke them."""
    passwords.require_fit(password)
    require_password(site, actor, current)
    password_hash = _new_hash(site, actor, password)
    with site.db.write() as session:
        user = still_own(session, actor)
        revoke(session, user.id, "link")
        user.password_hash, user.session_key = password_hash, secrets.token_hex(16)
        return user


def session_id(user: User) -> str:
    """What the cookie of a browser that has just signed in holds."""
    return sessions.new(user)
