"""Dynamic registration: an LMS that has an invitation registers itself."""

from typing import Any

from pydantic import BaseModel, Field, ValidationError
from sqlalchemy import delete

from grader.errors import InvalidError, explain
from grader.inputs import MAX_TITLE_LENGTH
from grader.lms.lti import addresses, calls, messages, platforms
from grader.lms.lti.messages import AnyObject, Identifier
from grader.lms.lti.platforms import PlatformSpec, Url
from grader.site import Site
from grader.store.tables.lti import Invitation, Platform

NAME = "Structural Grader"
CALL_SECONDS = 15.0
SCOPES = (messages.SCORE_SCOPE, messages.READ_COLUMNS_SCOPE, messages.MEMBERS_SCOPE)

_TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"


class _Configuration(BaseModel):
    issuer: Url
    authorization_endpoint: Url
    token_endpoint: Url
    jwks_uri: Url
    registration_endpoint: Url
    authorization_server: Identifier | None = None
    lti: AnyObject = Field(alias="https://purl.imsglobal.org/spec/lti-platform-configuration")

    @property
    def is_canvas(self) -> bool:
        return self.lti.get("product_family_code") == "canvas"

    @property
    def audience(self) -> str | None:
        """Canvas gives only a host name here, but expects its token URL as the audience."""
        return None if self.is_canvas else self.authorization_server


class _Registered(BaseModel):
    client_id: Identifier
    tool: AnyObject = Field(default={}, alias=_TOOL)


def _describe_tool(base_url: str, configuration: _Configuration) -> dict[str, Any]:
    launch = f"{base_url}/lti/launch"
    deep_link: dict[str, Any] = {"type": "LtiDeepLinkingRequest", "target_link_uri": launch}
    offered = [deep_link | {"label": NAME}]
    tool = {
        "domain": base_url.partition("://")[2],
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
        "initiate_login_uri": f"{base_url}/lti/login",
        "redirect_uris": [launch],
        "jwks_uri": f"{base_url}/lti/jwks",
        "scope": " ".join(SCOPES),
        _TOOL: tool,
    }


def _allowed_origin(url: str, invitation: Invitation) -> str:
    """Return the URL's origin if we may call it. A remote LMS may not name a local port."""
    origin = addresses.safe_origin(url)
    if not origin or (addresses.is_loopback(url) and not addresses.is_loopback(invitation.address)):
        raise InvalidError(f"The LMS gave {url[:80]!r}, which is not a public https address.")
    return origin


def _path(url: str) -> list[str]:
    return url.partition("?")[0].split("/")[3:]


def _configuration(url: str, invitation: Invitation, headers: dict[str, str]) -> _Configuration:
    origin = _allowed_origin(url, invitation)
    with calls.Caller([origin], CALL_SECONDS) as caller:
        reply = caller.request("GET", url, headers=headers)
    found = _Configuration.model_validate(calls.body(reply))
    # Users are identified by their issuer, so an LMS with a false issuer could sign in as them.
    path, issuer_path = _path(url), _path(found.issuer.rstrip("/"))
    climbs = any(step.lower().replace("%2e", ".") == ".." for step in path)
    under_issuer = path[: len(issuer_path)] == issuer_path and not climbs
    if addresses.origin(found.issuer) != origin or not under_issuer:
        raise InvalidError(
            f"The LMS calls itself {found.issuer}, but its configuration is not at that address. "
            "An administrator can register it by hand."
        )
    for each in (found.authorization_endpoint, found.token_endpoint, found.jwks_uri):
        _allowed_origin(each, invitation)
    return found


def _register(site: Site, invitation: Invitation, url: str, token: str, base_url: str) -> Platform:
    if not (token.isascii() and token.isprintable()):
        raise InvalidError("The LMS's registration token cannot be used.")
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    configuration = _configuration(url, invitation, headers)
    description = _describe_tool(base_url, configuration)
    endpoint = configuration.registration_endpoint
    with calls.Caller([_allowed_origin(endpoint, invitation)], CALL_SECONDS) as caller:
        reply = caller.request("POST", endpoint, headers=headers, json=description)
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


def register(site: Site, invitation: Invitation, url: str, token: str, base_url: str) -> Platform:
    """Register the LMS whose configuration is at `url`. If this fails, the invitation is kept."""
    with site.db.write() as session:
        use_up = delete(Invitation).where(Invitation.digest == invitation.digest)
        if session.scalar(use_up.returning(Invitation.id)) is None:
            raise platforms.used_invitation()
    try:
        return _register(site, invitation, url, token, base_url)
    except Exception as error:
        kept = {name: getattr(invitation, name) for name in ("digest", "address", "created_at")}
        with site.db.write() as session:
            session.add(Invitation(**kept))
        if isinstance(error, ValidationError):
            raise InvalidError(f"The LMS's reply cannot be used ({explain(error)}).") from error
        raise
