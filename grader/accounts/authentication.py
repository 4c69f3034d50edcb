"""Signing in with a password, and setting or changing one."""

import secrets
from collections.abc import Callable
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

# Limits on wrong passwords. One IP address alone cannot reach AT_ALL_ADDRESSES, so it cannot lock
# a user out at other addresses.
AT_ONE_ADDRESS = Limit("login and address", 10, QUARTER_HOUR)
AT_ALL_ADDRESSES = Limit("login", 100, HOUR)
FOR_ALL_LOGINS = Limit("address", 1000, QUARTER_HOUR)
IN_KNOWN_BROWSER = Limit("browser", 10, QUARTER_HOUR)
WHILE_SIGNED_IN = Limit("account", 10, QUARTER_HOUR)
AGAINST_SHARED_LOGIN = Limit("twin", 10, QUARTER_HOUR)


class PasswordChange(Value):
    current: str
    password: str


def new_link(site: Site, login: str) -> str:
    """Create a set-password link for any account. Only the operator may do this."""
    with site.db.write() as session:
        return issue_link(session, existing(session, login).id)


def link_and_user(session: Session, secret: str) -> tuple[Credential, User]:
    link = valid_link(session, "link", secret)
    user = session.get_one(User, link.user_id)
    if link.sent_to and link.sent_to != user.email:
        raise expired_link()
    issuer = session.get_one(User, link.issued_by) if link.issued_by else None
    if issuer and not link_permissions.allowed(session, issuer, user):
        raise NotFoundError(
            "This link no longer works: the account is now in a course that its sender does not "
            "teach. The sign-in page says how to get another."
        )
    return link, user


def link_holder(site: Site, secret: str) -> User:
    with site.db.read() as session:
        return link_and_user(session, secret)[1]


def _new_hash(site: Site, user: User, password: str) -> str:
    """Hash a new password. Accounts that share a login must differ in password to be told apart."""
    password_hash = passwords.hashed(password)
    with site.db.read() as session:
        logins = filter(None, (user.email, user.username, user.chosen_login))
        sharing = {each for login in logins for each in signing_in_as(session, login)}
    for other in (each for each in sharing if each.id != user.id and each.password_hash):
        # Limited, because the reply reveals whether this is the other account's password.
        rate_limits.charge(site, (AGAINST_SHARED_LOGIN, user.id))
        if passwords.matches(other.password_hash, password):
            raise InvalidError(
                "You have another account with this login and this password. The password decides "
                "which account you sign in to, so choose a different one."
            )
    return password_hash


def set_password(
    site: Site, secret: str, password: str, record: Callable[[Session], None] | None = None
) -> User:
    """Use a link. This ends other links and sessions, and also API tokens if it is a reset.

    `record` is called first in the same transaction, so it may lock courses.
    """
    holder = link_holder(site, secret)
    password_hash = _new_hash(site, holder, password)
    with site.db.write() as session:
        if record:
            record(session)
        user = locked(session, holder.id)
        link, _ = link_and_user(session, secret)
        user.password_by = link.issued_by
        user.email_amended = user.email_amended and not link.sent_to
        revoke(session, user.id, "link", *(["token"] if user.claimed else []))
        user.password_hash, user.session_key = password_hash, secrets.token_hex(16)
        return user


def _sign_in_quotas(login: str, address: str | None, browser: str | None) -> list[Quota]:
    """The limits count the typed login, so they do not reveal whether its account exists."""
    if browser:
        return [(IN_KNOWN_BROWSER, browser)]
    network = rate_limits.network(address)
    quotas: list[Quota] = [(AT_ONE_ADDRESS, (login, network)), (AT_ALL_ADDRESSES, login)]
    return quotas if address is None else [*quotas, (FOR_ALL_LOGINS, network)]


def sign_in(
    site: Site, login: str, password: str, address: str | None = None, cookie: str = ""
) -> User:
    """Return the account if the password is right. An unknown login takes as long to refuse.

    If `cookie` shows that this browser has signed in before, only its own failures limit it.
    """
    login = normal_login(login[: 4 * MAX_LOGIN_LENGTH])
    with site.db.read() as session:
        users = [user for user in signing_in_as(session, login) if user.password_hash]
    # Two accounts may share a login. Signing in to one must not give a free guess at the other.
    tries: list[tuple[User | None, str | None]] = [
        (user, sessions.browser_id(site, user, cookie)) for user in users
    ] or [(None, None)]
    refusal = InvalidError("That email or username and that password do not match.")
    for user, browser in sorted(tries, key=lambda each: each[1] is None):
        quotas = _sign_in_quotas(login, address, browser)
        with suppress(InvalidError), rate_limits.guess(site, *quotas):
            if passwords.matches(user.password_hash if user else None, password) and user:
                return user
            raise refusal
    raise refusal


def require_password(site: Site, actor: User, password: str) -> None:
    """Check the password before a lasting change, since the session may be a borrowed one."""
    with rate_limits.guess(site, (WHILE_SIGNED_IN, (actor.id, actor.password_hash))):
        if not passwords.matches(actor.password_hash, password):
            raise InvalidError("That is not your current password.")


def lock_if_same_password(session: Session, actor: User) -> User:
    """Lock the actor's account. Refuse if its password has changed since they typed it."""
    user = locked(session, actor.id)
    if user.password_hash != actor.password_hash:
        raise ConflictError("Your password has just been changed elsewhere. Sign in again.")
    return user


def change_password(site: Site, actor: User, current: str, password: str) -> User:
    """End sessions and links too. API tokens stay, since their owner can see and revoke them."""
    passwords.check_length(password)
    require_password(site, actor, current)
    password_hash = _new_hash(site, actor, password)
    with site.db.write() as session:
        user = lock_if_same_password(session, actor)
        revoke(session, user.id, "link")
        user.password_hash, user.session_key = password_hash, secrets.token_hex(16)
        return user
