"""API tokens. The operator can manage any account's tokens, and a user only their own."""

from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Session

from grader.accounts.authentication import lock_if_same_password, require_password
from grader.accounts.credentials import digest, issue
from grader.accounts.users import existing
from grader.answers import Value
from grader.errors import ConflictError, ForbiddenError, NotFoundError
from grader.inputs import Line
from grader.site import Site
from grader.store.tables import Credential, User

MAX_TOKENS = 100


class TokenSpec(Value):
    name: Line


_TOKEN_HOLDER = (
    select(User)
    .join(Credential, Credential.user_id == User.id)
    .where(Credential.purpose == "token", Credential.digest == bindparam("digest"))
)


def _tokens(session: Session, user_id: int) -> list[Credential]:
    query = select(Credential).filter_by(user_id=user_id, purpose="token")
    return list(session.scalars(query.order_by(Credential.id)))


def owner(site: Site, login: str) -> User:
    with site.db.read() as session:
        return existing(session, login)


def held(site: Site, user: User) -> list[Credential]:
    with site.db.read() as session:
        return _tokens(session, user.id)


def make(site: Site, actor: User, spec: TokenSpec, password: str) -> str:
    """Create a token. It outlasts the session, so the account's password, if any, is required."""
    if actor.password_hash:
        require_password(site, actor, password)
    with site.db.write() as session:
        if lock_if_same_password(session, actor).is_admin and not actor.password_hash:
            raise ForbiddenError("An administrator needs a password to make a token.")
        if len(_tokens(session, actor.id)) >= MAX_TOKENS:
            raise ConflictError(f"You have {MAX_TOKENS} tokens, which is the most. Revoke one.")
        return issue(session, actor.id, "token", name=spec.name)


def revoke(site: Site, user: User, token_id: int | None = None) -> list[Credential]:
    """Revoke one token, or all, and return them."""
    query = delete(Credential).where(Credential.user_id == user.id, Credential.purpose == "token")
    if token_id is not None:
        query = query.where(Credential.id == token_id)
    with site.db.write() as session:
        revoked = list(session.scalars(query.returning(Credential)))
    if token_id is not None and not revoked:
        raise NotFoundError("The account has no such token.")
    return revoked


def new_token(site: Site, login: str, name: str | None = None) -> str:
    with site.db.write() as session:
        return issue(session, existing(session, login).id, "token", name=name)


def token_holder(site: Site, token: str) -> User | None:
    with site.db.quick_read() as session:
        return session.scalar(_TOKEN_HOLDER, {"digest": digest(token)})
