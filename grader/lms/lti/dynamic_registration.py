"""Dynamic registration: a platform that holds an invitation registers itself."""

from typing import Any

from pydantic import BaseModel, Field, ValidationError
from sqlalchemy import delete

from grader.errors import InvalidError, explain
from grader.inputs import MAX_TITLE_LENGTH
from grader.lms.lti import addresses, calls, platforms
from grader.lms.lti.messages import MEMBERS_SCOPE, READ_COLUMNS_SCOPE, SCORE_SCOPE, Loose, Opaque
from grader.lms.lti.platforms import PlatformSpec, Url
from grader.site import Site
from grader.store.tables.lti import Invitation, Platform

NAME = "Structural Grader"
CALL_SECONDS = 15.0
SCOPES = (SCORE_SCOPE, READ_COLUMNS_SCOPE, MEMBERS_SCOPE)

_TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"


class _Configuration(BaseModel):
    issuer: Url
    authorization_endpoint: Url
    token_endpoint: Url
    jwks_uri: Url
    registration_endpoint: Url
    authorization_server: Opaque | None = None
    lti: Loose = Field(alias="https://purl.imsglobal.org/spec/lti-platform-configuration")

    @property
    def is_canvas(self) -> bool:
        return self.lti.get("product_family_code") == "canvas"

    @property
    def audience(self) -> str | None:
        """Canvas gives a bare host name here, and yet expects its token URL."""
        return None if self.is_canvas else self.authorization_server


class _Registered(BaseModel):
    client_id: Opaque
    tool: Loose = Field(default={}, alias=_TOOL)


def _request(own: str, configuration: _Configuration) -> dict[str, Any]:
    launch = f"{own}/lti/launch"
    picking: dict[str, Any] = {"type": "LtiDeepLinkingRequest", "target_link_uri": launch}
    offered = [picking | {"label": NAME}]
    tool = {
        "domain": own.partition("://")[2],
        "target_link_uri": launch,
        "description": "Homework in structural analysis",
        "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
        "messages": offered,
    }
    if configuration.is_canvas:
        offered[0]["placements"] = ["assignment_selection", "link_selection"]
        menu = {"type": "LtiResourceLinkRequest", "placements": ["course_navigation"]}
        offered.append(offered[0] | menu)
        tool["https://canvas.instructure.com/lti/privacy_level"] = "public"
    return {
        "application_type": "web",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "token_endpoint_auth_method": "private_key_jwt",
        "client_name": NAME,
        "initiate_login_uri": f"{own}/lti/login",
        "redirect_uris": [launch],
        "jwks_uri": f"{own}/lti/jwks",
        "scope": " ".join(SCOPES),
        _TOOL: tool,
    }


def _reachable(url: str, invitation: Invitation) -> str:
    """An LMS elsewhere has no business with this machine's own ports."""
    origin = addresses.safe_origin(url)
    if not origin or (addresses.is_loopback(url) and not addresses.is_loopback(invitation.address)):
        raise InvalidError(f"The LMS gave {url[:80]!r}, which is not a public https address.")
    return origin


def _configuration(url: str, invitation: Invitation, headers: dict[str, str]) -> _Configuration:
    origin = _reachable(url, invitation)
    with calls.Caller([origin], CALL_SECONDS) as caller:
        found = _Configuration.model_validate(
            calls.body(caller.request("GET", url, headers=headers))
        )
    # Users are known by their issuer, so whoever may claim one may be any of its users.
    path, issuer_path = (
        x.partition("?")[0].split("/")[3:] for x in (url, found.issuer.rstrip("/"))
    )
    climbs = any(step.lower().replace("%2e", ".") == ".." for step in path)
    if (
        addresses.origin(found.issuer) != origin
        or path[: len(issuer_path)] != issuer_path
        or climbs
    ):
        raise InvalidError(
            f"The LMS calls itself {found.issuer}, but its configuration is not at that address. "
            "An administrator can register it by hand."
        )
    for each in (found.authorization_endpoint, found.token_endpoint, found.jwks_uri):
        _reachable(each, invitation)
    return found


def _register(site: Site, invitation: Invitation, url: str, token: str, own: str) -> Platform:
    if not (token.isascii() and token.isprintable()):
        raise InvalidError("The LMS's registration token cannot be used.")
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    configuration = _configuration(url, invitation, headers)
    endpoint = configuration.registration_endpoint
    with calls.Caller([_reachable(endpoint, invitation)], CALL_SECONDS) as caller:
        reply = caller.request("POST", endpoint, headers=headers, json=_request(own, configuration))
    registered = _Registered.model_validate(calls.body(reply))
    deployment = registered.tool.get("deployment_id")
    fields = {
        "name": invitation.address.partition("://")[2][:MAX_TITLE_LENGTH],
        "issuer": configuration.issuer,
        "client_id": registered.client_id,
        "deployments": [deployment] if deployment else [],
        "auth_url": configuration.authorization_endpoint,
        "token_url": configuration.token_endpoint,
        "jwks_url": configuration.jwks_uri,
        "audience": configuration.audience,
        "addresses": [invitation.address],
    }
    return platforms.save(site, None, PlatformSpec.model_validate(fields))


def register(site: Site, invitation: Invitation, url: str, token: str, own: str) -> Platform:
    """Register the platform whose configuration is at `url`. A failure spends no invitation."""
    with site.db.write() as session:
        spend = delete(Invitation).where(Invitation.digest == invitation.digest)
        if session.scalar(spend.returning(Invitation.id)) is None:
            raise platforms.spent_invitation()
    try:
        return _register(site, invitation, url, token, own)
    except Exception as error:
        kept = {name: getattr(invitation, name) for name in ("digest", "address", "created_at")}
        with site.db.write() as session:
            session.add(Invitation(**kept))
        if isinstance(error, ValidationError):
            raise InvalidError(f"The LMS's reply cannot be used ({explain(error)}).") from error
        raise
