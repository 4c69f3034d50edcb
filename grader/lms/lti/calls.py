"""Calling a platform: only at its own addresses, and with every call bounded in time and size."""

import io
import json
import math
import re
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import Any
from urllib.parse import urljoin

import requests
import urllib3

from grader.errors import RefusedError
from grader.lms.lti import addresses, signing_keys
from grader.lms.lti.messages import tidy
from grader.site import Site
from grader.store.tables import now
from grader.store.tables.lti import Context

CONNECT_SECONDS = 5.0
MAX_REPLY_BYTES = 16 * 2**20
MAX_REDIRECTS = 3
MAX_RETRY_AFTER = timedelta(hours=1)
USER_AGENT = f"structural-grader/{version('structural-grader')}"

# RFC 8288. The parser in requests loses a `rel` that follows a bare parameter, or one with a comma.
_LINK = re.compile(r'<([^<>]*)>((?:"(?:[^"\\]|\\.)*"|[^",])*)')
_PARAMETER = re.compile(r';\s*([^\s;=]+)\s*(?:=\s*("(?:[^"\\]|\\.)*"|[^;]*))?')

# Access tokens and their expiry times, by issuer, token URL, client ID, deployment and scope.
_tokens: dict[tuple[str, ...], tuple[str, float]] = {}


class CallError(RefusedError):
    """A call failed. If the fault is `passing`, the same call may work later."""

    def __init__(
        self, reason: str, reply: requests.Response | None = None, *, passing: bool = False
    ) -> None:
        super().__init__(reason)
        self.passing = passing
        self.status = None if reply is None else reply.status_code
        self.headers = {} if reply is None else reply.headers

    def _time(self, header: str) -> datetime | None:
        with suppress(ValueError, OverflowError):
            told = parsedate_to_datetime(self.headers.get(header, ""))
            return told if told.tzinfo else told.replace(tzinfo=UTC)
        return None

    @property
    def platform_time(self) -> datetime | None:
        return self._time("Date")

    @property
    def delay(self) -> timedelta:
        """How long the platform asked us to wait, in seconds or by a date."""
        if (asked := self.headers.get("Retry-After", "").strip()).isdecimal():
            wait = timedelta(seconds=int(asked[:9]))
        else:
            wait = (self._time("Retry-After") or now()) - now()
        return max(timedelta(), min(wait, MAX_RETRY_AFTER))


def _refusal(reply: requests.Response) -> CallError:
    status, words = reply.status_code, tidy(reply.content[:2000].decode(errors="replace"), 300)
    # Moodle gives its reason in the status line, and Canvas throttles with a 403.
    if not words or words.startswith("<") or words == "[]":
        words = tidy(reply.reason) or "no reason given"
    throttled = status == 403 and "rate limit exceeded" in words.lower()
    passing = status in (401, 408, 429) or status >= 500 or throttled
    return CallError(f"The LMS answered {status}: {words.rstrip('.')}.", reply, passing=passing)


class Caller(requests.Session):
    """A session for those origins, whose calls together take at most so many seconds."""

    def __init__(self, origins: Iterable[str], seconds: float) -> None:
        super().__init__()
        self._origins, self._deadline = set(origins), time.monotonic() + seconds
        self.headers.update({"User-Agent": USER_AGENT, "Accept": "application/json"})
        self.auth = lambda request: request  # Or a .netrc file would replace our tokens.

    def resolve_redirects(self, *_: Any, **__: Any) -> Iterator[Any]:
        """The library's own would read the reply without bound, and go anywhere."""
        return iter(())

    def _left(self) -> float:
        if (left := self._deadline - time.monotonic()) <= 0:
            raise requests.Timeout
        return left

    def _read(self, reply: requests.Response) -> bytes:
        body = bytearray()
        while piece := reply.raw.read1(2**16, decode_content=True):
            if len(body) + len(piece) > MAX_REPLY_BYTES:
                raise CallError(f"The LMS's reply is over {MAX_REPLY_BYTES // 2**20} MB.")
            body += piece
            left, connection = self._left(), reply.raw.connection
            if connection and connection.sock:
                connection.sock.settimeout(left)
        return bytes(body)

    def request(self, method: Any, url: Any, **options: Any) -> requests.Response:  # type: ignore[override]
        for _ in range(MAX_REDIRECTS + 1):
            if (origin := addresses.origin(url)) not in self._origins:
                raise CallError(addresses.foreign(url))
            try:
                left = self._left()
                timeout = urllib3.Timeout(total=left, connect=min(left, CONNECT_SECONDS))
                bounds: dict[str, Any] = {"timeout": timeout, "stream": True}
                with super().request(method, url, **options | bounds) as reply:
                    content = self._read(reply)
                reply.raw = io.BytesIO(content)  # `reply.content` reads from here.
            except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
                slow = isinstance(error, requests.Timeout | urllib3.exceptions.ReadTimeoutError)
                fault = "did not answer in time" if slow else "could not be reached"
                if isinstance(error, requests.exceptions.SSLError):
                    fault = "has no certificate that this server trusts"
                raise CallError(f"The LMS at {origin} {fault}.", passing=True) from error
            if not (reply.is_redirect and method.upper() == "GET"):
                break
            url = _beside(url, reply.headers["Location"])
        if not 200 <= reply.status_code < 300:
            raise _refusal(reply)
        return reply


def _beside(url: str, other: str) -> str:
    try:
        return urljoin(url, other)
    except ValueError as error:
        raise CallError(addresses.foreign(other)) from error


def body(reply: requests.Response) -> Any:
    try:
        return json.loads(reply.content)
    except (ValueError, RecursionError) as error:
        raise CallError("The LMS's reply is not JSON.", passing=True) from error


def next_page(reply: requests.Response) -> str | None:
    for url, parameters in _LINK.findall(reply.headers.get("Link", "")):
        for name, value in _PARAMETER.findall(parameters.lower()):
            if name == "rel" and "next" in value.strip("\"' ").split():
                return _beside(reply.url, url.strip())
    return None


class Services(Caller):
    """A session for the class list and gradebook services of one LMS course."""

    def __init__(self, site: Site, context: Context, seconds: float) -> None:
        super().__init__(addresses.of(context.platform), seconds)
        self._site, self._platform, self._deployment = site, context.platform, context.deployment

    def _token_key(self, scope: str) -> tuple[str, ...]:
        platform = self._platform
        return platform.issuer, platform.token_url, platform.client_id, self._deployment, scope

    def _request_token(self, scope: str) -> requests.Response:
        claims = {
            "sub": self._platform.client_id,
            "aud": self._platform.audience or self._platform.token_url,
            "jti": f"lti-service-token-{uuid.uuid4()}",
        }
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": signing_keys.sign(
                self._site, self._platform, self._deployment, claims
            ),
            "scope": scope,
        }
        return self.request("POST", self._platform.token_url, data=form)

    def access_token(self, scope: str) -> str:
        """Return a cached or new token. Every failure is temporary, since all calls need one."""
        token, expires = _tokens.get(self._token_key(scope), ("", -math.inf))
        if token and time.monotonic() < expires:
            return token
        try:
            reply = self._request_token(scope).json()
            token, seconds = reply["access_token"], min(float(reply.get("expires_in") or 300), 3600)
            if not (token.isascii() and token.isprintable()):
                raise ValueError("This token cannot be sent in a header.")
        except CallError as error:
            error.args, error.passing, error.status = (f"No access token. {error}",), True, None
            raise
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise CallError("The LMS's reply holds no access token.", passing=True) from error
        _tokens[self._token_key(scope)] = token, time.monotonic() + 0.9 * seconds
        return token

    def call(
        self, scope: str, url: str, media: str, payload: str | None = None
    ) -> requests.Response:
        """Get that type of document, or post one. A token that is turned down is renewed once."""

        def attempt() -> requests.Response:
            headers = {"Authorization": f"Bearer {self.access_token(scope)}"}
            if payload is None:
                return self.request("GET", url, headers=headers | {"Accept": media})
            headers["Content-Type"] = media
            return self.request("POST", url, headers=headers, data=payload.encode())

        try:
            return attempt()
        except CallError as error:
            if error.status != 401:
                raise
        _tokens.pop(self._token_key(scope), None)
        return attempt()
