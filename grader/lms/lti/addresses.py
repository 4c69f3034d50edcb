"""A platform's addresses. We call and post to these only, and only these may frame our pages."""

import ipaddress
import re

from grader.store.tables.lti import Platform

MAX_URL_LENGTH = 4000

# Stricter than any URL parser, so parsers cannot disagree on the host. A match is safe in a header.
_URL = re.compile(
    r"(https?)://([a-z0-9_-]+(?:\.[a-z0-9_-]+)*|\[[0-9a-f:]+\])(?::([0-9]{1,5}))?(?:[/?#][!-~]*)?",
    re.ASCII | re.IGNORECASE,
)
_PORTS = {"http": 80, "https": 443}


def origin(url: str) -> str | None:
    """Return the scheme, host and port in one standard form, or None if the URL is not valid."""
    if len(url) > MAX_URL_LENGTH or not (found := _URL.fullmatch(url)):
        return None
    scheme, host = found[1].lower(), found[2].lower()
    port = int(found[3] or _PORTS[scheme])
    if not 0 < port < 2**16:
        return None
    return f"{scheme}://{host}" + ("" if port == _PORTS[scheme] else f":{port}")


def is_loopback(url: str) -> bool:
    if not (found := _URL.fullmatch(url)):
        return False
    try:
        return ipaddress.ip_address(found[2].strip("[]")).is_loopback
    except ValueError:
        return found[2].lower() == "localhost"


def safe_origin(url: str) -> str | None:
    """Return the origin if it uses https or is on this machine."""
    found = origin(url)
    return found if found and (found.startswith("https:") or is_loopback(found)) else None


def of(platform: Platform) -> set[str]:
    urls = (platform.issuer, platform.auth_url, platform.token_url, platform.jwks_url)
    return {found for url in (*urls, *platform.addresses) if (found := safe_origin(url))}


def refusal(url: str) -> str:
    """The message for an address that is not registered for the platform."""
    return (
        f"{origin(url) or repr(url[:80])} is not among the platform's registered addresses. "
        "If it is the LMS's own, an administrator can add it under Platforms."
    )
