"""Registering platforms. `actor` is None when the operator runs a command."""

import secrets
from datetime import timedelta
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.accounts.credentials import digest
from grader.errors import InvalidError, NotFoundError
from grader.inputs import Line
from grader.lms.lti import addresses
from grader.lms.lti.messages import Identifier
from grader.site import Site
from grader.store.tables import User, now
from grader.store.tables.lti import Invitation, Platform

INVITATION_LIFETIME = timedelta(days=7)
MAX_ADDRESSES = 20
MAX_DEPLOYMENTS = 1000


def _origin(url: str) -> str:
    if found := addresses.safe_origin(url):
        return found
    raise ValueError("must be an address that starts with https:// (or http:// on loopback)")


def _url(url: str) -> str:
    _origin(url)
    return url.partition("#")[0]


Url = Annotated[str, StringConstraints(strip_whitespace=True), AfterValidator(_url)]
Origin = Annotated[str, StringConstraints(strip_whitespace=True), AfterValidator(_origin)]


class PlatformSpec(BaseModel):
    """A platform's registration. If it lists no deployment, the first launch sets one."""

    model_config = ConfigDict(str_strip_whitespace=True)

    name: Line
    issuer: Identifier
    client_id: Identifier
    deployments: list[Identifier] = Field(default=[], max_length=MAX_DEPLOYMENTS)
    auth_url: Url
    token_url: Url
    jwks_url: Url
    audience: Identifier | None = None
    addresses: list[Origin] = Field(default=[], max_length=MAX_ADDRESSES)


class InvitationSpec(BaseModel):
    address: Origin


def authorise(actor: User | None) -> None:
    if actor:
        roles.require_admin(actor)


def _existing(session: Session, platform_id: int) -> Platform:
    if found := session.get(Platform, platform_id):
        return found
    raise NotFoundError("There is no such platform.")


def get(site: Site, actor: User | None, platform_id: int) -> Platform:
    authorise(actor)
    with site.db.read() as session:
        return _existing(session, platform_id)


def registered(site: Site, actor: User | None) -> list[Platform]:
    authorise(actor)
    with site.db.read() as session:
        return list(session.scalars(select(Platform).order_by(Platform.id)))


def fields(platform: Platform) -> dict[str, Any]:
    return {name: getattr(platform, name) for name in PlatformSpec.model_fields}


def origins(site: Site) -> list[str]:
    """Return the addresses of all platforms."""
    return sorted({origin for each in registered(site, None) for origin in addresses.of(each)})


def save(
    site: Site, actor: User | None, spec: PlatformSpec, platform_id: int | None = None
) -> Platform:
    """Register a platform, or change the one with `platform_id`."""
    authorise(actor)
    taken = InvalidError("That issuer is registered with that client ID already.")
    with site.db.write(if_duplicate=taken) as session:
        platform = _existing(session, platform_id) if platform_id else Platform()
        if platform_id and platform.issuer != spec.issuer:
            raise InvalidError(
                "A platform's issuer cannot change, because it identifies the users. "
                "Register a new platform instead."
            )
        for name, value in spec:
            setattr(platform, name, value)
        session.add(platform)
        return platform


def remove(site: Site, actor: User | None, platform_id: int) -> None:
    """Remove a platform and unlink its courses. Accounts and work stay, in case it returns."""
    authorise(actor)
    with site.db.write() as session:
        session.delete(_existing(session, platform_id))


def invite(site: Site, actor: User | None, spec: InvitationSpec) -> str:
    """Return a path that the LMS at that address can use once to register itself."""
    authorise(actor)
    secret = secrets.token_hex(24)
    with site.db.write() as session:
        stale = Invitation.created_at <= now() - INVITATION_LIFETIME
        session.execute(delete(Invitation).where(stale))
        session.add(Invitation(digest=digest(secret), address=spec.address))
    return f"/lti/register/{secret}"


def used_invitation() -> NotFoundError:
    return NotFoundError(
        f"This registration link has been used, or is over {INVITATION_LIFETIME.days} days old. "
        "Ask whoever runs Structural Grader for a new one."
    )


def invitation(site: Site, secret: str) -> Invitation:
    fresh = Invitation.created_at > now() - INVITATION_LIFETIME
    with site.db.read() as session:
        found = session.scalar(select(Invitation).where(Invitation.digest == digest(secret), fresh))
    if found is None:
        raise used_invitation()
    return found
