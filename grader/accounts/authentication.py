"""Signing in with a password, and setting or changing one."""

import secrets
from contextlib import suppress

from sqlalchemy.orm import Session

from grader.accounts import link_permissions, passwords, rate_limits, sessions
from grader.accounts.credentials import expired_link, issue_link, revoke, valid_link
from grader.accounts.rate_limits import HOUR, QUARTER_HOUR, Limit, Quota
from grader.accounts.users import MAX_LOGIN_LENGTH, existing, locked, normal_login, signing_in_as
from grader.answers import Value
from grader.errors import ConflictError, InvalidError, NotFoundError
from grader.site import Site
from grader.store.tables import Credential, User

# Wrong passwords. One address cannot reach an account's ceiling, so it locks out nobody elsewhere.
AT_ONE_ADDRESS = Limit("login and address", 10, QUARTER_HOUR)
AT_ALL_ADDRESSES = Limit("login", 100, HOUR)
FOR_ALL_LOGINS = Limit("address", 1000, QUARTER_HOUR)
IN_OWN_BROWSER = Limit("browser", 10, QUARTER_HOUR)
WHILE_SIGNED_IN = Limit("account", 10, QUARTER_HOUR)
AGAINST_TWIN = Limit("twin", 10, QUARTER_HOUR)


class PasswordChange(Value):
    current: str
    password: str


def new_link(site: Site, login: str) -> str:
    """The operator's way to let anyone set a password."""
    with site.db.write() as session:
        return issue_link(session, existing(session, login).id)


def _opened(session: Session, secret: str) -> tuple[Credential, User]:
    link = valid_link(session, "link", secret)
    user = session.get_one(User, link.user_id)
    if link.sent_to and link.sent_to != user.email:
        raise expired_link()
    if link.issued_by and not link_permissions.allowed(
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


def _sign_in_counts(login: str, address: str | None, mark: str | None) -> list[Quota]:
    """They go by the text typed, so an unknown login is limited just as a known one is."""
    if mark:
        return [(IN_OWN_BROWSER, mark)]
    network = rate_limits.network(address)
    counts: list[Quota] = [(AT_ONE_ADDRESS, (login, network)), (AT_ALL_ADDRESSES, login)]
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
        (user, sessions.browser_id(site, user, marks)) for user in users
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


def lock_if_same_password(session: Session, actor: User) -> User:
    """The actor's account, locked, unless its password has changed since they proved it."""
    user = locked(session, actor.id)
    if user.password_hash != actor.password_hash:
        raise ConflictError("Your password has just been changed elsewhere. Sign in again.")
    return user


def change_password(site: Site, actor: User, current: str, password: str) -> User:
    """Sessions and links end. Tokens stay: their holder can see and revoke them."""
    passwords.check_length(password)
    require_password(site, actor, current)
    password_hash = _new_hash(site, actor, password)
    with site.db.write() as session:
        user = lock_if_same_password(session, actor)
        revoke(session, user.id, "link")
        user.password_hash, user.session_key = password_hash, secrets.token_hex(16)
        return user
