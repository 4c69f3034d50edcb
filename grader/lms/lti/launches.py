"""The OpenID Connect steps of a launch: the login, the platform's signed answer, and the visit.

The answer is posted from another site, so the browser may send no cookie with it. The answer
therefore gets only a ticket. A visit needs both that ticket and the cookie set at the login.
"""

import json
import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated
from urllib.parse import urlencode

from pydantic import BaseModel, StringConstraints, ValidationError
from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.accounts.credentials import digest
from grader.errors import ForbiddenError, InvalidError, explain
from grader.lms.lti import addresses
from grader.lms.lti.messages import Address, Identifier, Message, tidy
from grader.site import Site
from grader.store.tables import User, now
from grader.store.tables.lti import Context, Launch, Platform

LOGIN_LIFETIME = timedelta(minutes=10)
VISIT_LIFETIME = timedelta(hours=1)
MAX_HINT_LENGTH = 8000
MAX_TOKEN_LENGTH = 100_000

OPEN_AGAIN = "Open the link in your LMS again."

Hint = Annotated[str, StringConstraints(max_length=MAX_HINT_LENGTH)]


class Login(BaseModel):
    """What a platform sends to begin a launch."""

    iss: Identifier
    login_hint: Hint
    target_link_uri: Address
    lti_message_hint: Hint | None = None
    client_id: Identifier | None = None
    lti_deployment_id: Identifier | None = None

    def query(self) -> str:
        return urlencode(self.model_dump(exclude_none=True))


class OtherBrowserError(ForbiddenError):
    """The browser did not send the login's cookie. `login` can start the launch again."""

    def __init__(self, login: Login) -> None:
        super().__init__(
            "This launch was begun in another browser, or this one did not keep its cookie."
        )
        self.login = login


@dataclass(frozen=True)
class Visit:
    """A verified launch. `user_id` is set once it has signed someone in."""

    id: int
    platform: Platform
    message: Message
    user_id: int | None

    def context(self, session: Session) -> Context | None:
        """Return the link between the LMS course and our course, if there is one."""
        query = select(Context).where(
            Context.platform_id == self.platform.id,
            Context.deployment == self.message.deployment,
            Context.key == self.message.course.id,
        )
        return session.scalar(query)

    def require_user(self, actor: User | None) -> User:
        if actor is None or actor.id != self.user_id:
            raise already_used()
        return actor


def already_used() -> ForbiddenError:
    return ForbiddenError(f"This launch has been used already. {OPEN_AGAIN}")


def read_login(site: Site, given: Mapping[str, str], base_url: str) -> tuple[Login, Platform]:
    """Check a login and find its platform. `base_url` is this service's address."""
    filled = {name: text for name, text in given.items() if text or name == "lti_message_hint"}
    try:
        login = Login.model_validate(filled)
    except ValidationError as error:
        raise InvalidError(f"This is not a login from an LMS ({explain(error)}).") from error
    query = select(Platform).where(Platform.issuer == login.iss)
    if login.client_id:
        query = query.where(Platform.client_id == login.client_id)
    with site.db.read() as session:
        found = list(session.scalars(query))
    if len(found) > 1:
        found = [each for each in found if login.lti_deployment_id in each.deployments]
        if len(found) != 1:
            raise InvalidError(f"The login does not say which client ID of {login.iss} it is for.")
    if not found:
        client = f" with the client ID {login.client_id}" if login.client_id else ""
        raise InvalidError(f"The platform {login.iss} is not registered here{client}.")
    if addresses.origin(login.target_link_uri) != addresses.origin(base_url):
        raise InvalidError(f"The launch's target is not an address of this service, {base_url}.")
    return login, found[0]


def begin(site: Site, login: Login, platform: Platform, browser: str, base_url: str) -> str:
    """Store the login, and return the URL to redirect to. `browser` is the secret in its cookie."""
    state, nonce = secrets.token_hex(24), secrets.token_hex(24)
    with site.db.write() as session:
        # Skip the rows that another login is deleting, so that the two cannot deadlock.
        stale = select(Launch.id).where(Launch.created_at < now() - VISIT_LIFETIME)
        stale = stale.with_for_update(skip_locked=True)
        session.execute(delete(Launch).where(Launch.id.in_(stale)))
        session.add(
            Launch(
                platform_id=platform.id,
                state=digest(state),
                nonce=nonce,
                browser=digest(browser),
                login=login.model_dump(),
            )
        )
    request = login.model_dump(include={"login_hint", "lti_message_hint"}, exclude_none=True) | {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": f"{base_url}/lti/launch",
        "state": state,
        "nonce": nonce,
    }
    return f"{platform.auth_url}{'&' if '?' in platform.auth_url else '?'}{urlencode(request)}"


def _read_message(launch: Launch, claims: Mapping[str, object]) -> Message:
    if claims["nonce"] != launch.nonce:
        raise InvalidError(f"The launch's nonce does not match its login. {OPEN_AGAIN}")
    if not claims.get("sub"):
        raise ForbiddenError("The launch names no user. Sign in to your LMS first.")
    try:
        message = Message.model_validate(claims)
    except ValidationError as error:
        raise InvalidError(f"The launch cannot be used ({explain(error)}).") from error
    login = Login.model_validate(launch.login)
    # Ignore the query: Canvas sometimes leaves it out at the login, and includes it here.
    same_target = message.target.partition("?")[0] == login.target_link_uri.partition("?")[0]
    needs_target = message.target or not message.is_deep_linking  # Deep linking may leave it out.
    if needs_target and not same_target:
        raise InvalidError("The launch's target is missing, or does not match its login.")
    if login.lti_deployment_id not in (None, message.deployment):
        raise InvalidError("The launch's deployment does not match its login.")
    if not (message.deep_linking if message.is_deep_linking else message.link):
        missing = "deep linking settings" if message.is_deep_linking else "resource link"
        raise InvalidError(f"The launch has no {missing}.")
    return message


def _require_allowed(session: Session, platform: Platform, message: Message) -> None:
    if not platform.deployments:
        platform = session.get_one(Platform, platform.id, with_for_update={"key_share": True})
        platform.deployments = platform.deployments or [message.deployment]
    if message.deployment not in platform.deployments:
        raise ForbiddenError(
            f"The deployment {message.deployment} of {platform.name} is not registered here. "
            "An administrator can add it under Platforms."
        )
    if not message.context:
        raise InvalidError("The launch comes from outside any course. Open it from within one.")
    role = message.person.role
    if role == roles.DROPPED:
        raise ForbiddenError("Your role in the LMS course is not student, assistant or instructor.")
    if message.is_deep_linking and role != roles.INSTRUCTOR:
        raise ForbiddenError("Only the course's instructors may add assignments to the LMS.")


def accept(site: Site, answer: Mapping[str, str]) -> str:
    """Check the platform's answer, use up its login, and return the ticket for a visit."""
    from grader.lms.lti import launch_tokens

    if answer.get("error"):
        why = tidy(answer.get("error_description")) or tidy(answer["error"])
        raise InvalidError(f"The LMS refused the launch: {why}. {OPEN_AGAIN}")
    if not 0 < len(token := answer.get("id_token", "")) <= MAX_TOKEN_LENGTH:
        raise InvalidError(
            f"The launch has no id_token, or one of over {MAX_TOKEN_LENGTH:,} characters. "
            "This address is for LTI 1.3 launches from an LMS."
        )
    state = digest(answer.get("state", ""))
    with site.db.read() as session:
        launch = session.scalar(select(Launch).where(Launch.state == state))
    if launch and launch.ticket:
        raise already_used()
    if launch is None or launch.created_at < now() - LOGIN_LIFETIME:
        raise InvalidError(f"The launch's state is unknown, or its login has expired. {OPEN_AGAIN}")
    claims = launch_tokens.claims(launch.platform, token)
    message, ticket = _read_message(launch, claims), secrets.token_hex(24)
    with site.db.write() as session:
        _require_allowed(session, launch.platform, message)
        use_up = update(Launch).where(Launch.state == state, Launch.ticket.is_(None))
        use_up = use_up.values(ticket=digest(ticket), claims=json.dumps(claims))
        if session.scalar(use_up.returning(Launch.id)) is None:
            raise already_used()
    return ticket


def visit(site: Site, ticket: str, browsers: list[str]) -> Visit:
    """Return the launch with that ticket. One of `browsers` must be the secret from its login."""
    query = select(Launch).where(
        Launch.ticket == digest(ticket), Launch.created_at > now() - VISIT_LIFETIME
    )
    with site.db.read() as session:
        launch = session.scalar(query)
    if not (launch and launch.claims):
        raise ForbiddenError(f"This launch has expired. {OPEN_AGAIN}")
    if launch.browser not in map(digest, browsers):
        raise OtherBrowserError(Login.model_validate(launch.login))
    message = Message.model_validate(json.loads(launch.claims))
    return Visit(launch.id, launch.platform, message, launch.user_id)
