"""The user's own account. A token cannot create tokens, so revoking a leaked one is enough."""

from datetime import datetime
from typing import Self

from pydantic import BaseModel, Field

from grader.accounts import authentication, sessions
from grader.accounts.authentication import PasswordChange
from grader.accounts.tokens import held, revoke
from grader.enrolment import link_uses
from grader.store.tables import User
from grader.web.api.routing import operation, page
from grader.web.api.schemas import Page, Paging, copied
from grader.web.context import actor, site


class Me(BaseModel):
    id: int
    login: str = Field(description="How the account is shown.")
    email: str | None
    username: str | None
    role: str = Field(json_schema_extra={"enum": ["admin", "instructor", "student"]})

    @classmethod
    def of(cls, user: User) -> Self:
        role = "admin" if user.is_admin else "instructor" if user.is_instructor else "student"
        return copied(cls, user, role=role)


class TokenItem(BaseModel):
    id: int
    name: str | None
    created_at: datetime


class LinkUseItem(BaseModel):
    id: int
    at: datetime
    used: bool = Field(description="Whether the password was set. If not, the link was opened.")
    description: str


@operation("GET", "/me")
def get_me() -> Me:
    """The account that the token belongs to."""
    return Me.of(actor())


@operation("POST", "/me/password")
def change_password(body: PasswordChange) -> Me:
    """Change your password, which signs out every browser."""
    return Me.of(authentication.change_password(site(), actor(), body.current, body.password))


@operation("DELETE", "/me/sessions")
def end_sessions() -> Me:
    """Sign out every browser. Tokens keep working."""
    sessions.end_all(site(), actor())
    return Me.of(actor())


@operation("GET", "/me/link-uses")
def list_link_uses(paging: Paging) -> Page[LinkUseItem]:
    """The times when someone else may have opened or used a set-password link of yours."""
    return page((copied(LinkUseItem, use) for use in link_uses.of_account(site(), actor())), paging)


@operation("GET", "/me/tokens")
def list_tokens(paging: Paging) -> Page[TokenItem]:
    """Your tokens, without their secrets."""
    return page((copied(TokenItem, token) for token in held(site(), actor())), paging)


@operation("DELETE", "/me/tokens/<id:token_id>")
def revoke_token(token_id: int) -> TokenItem:
    """Revoke one of your tokens."""
    return copied(TokenItem, revoke(site(), actor(), token_id)[0])
