"""HTTP calls to a platform. They go only to its own addresses, and are limited in time and size."""

import io
import json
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

# Link headers (RFC 8288). requests loses a `rel` after a parameter with no value or with a comma.
_LINK = re.compile(r'<([^<>]*)>((?:"(?:[^"\\]|\\.)*"|[^",])*)')
_PARAMETER = re.compile(r';\s*([^\s;=]+)\s*(?:=\s*("(?:[^"\\]|\\.)*"|[^;]*))?')

# Access tokens and their expiry times, by issuer, token URL, client ID, deployment and scope.
_tokens: dict[tuple[str, ...], tuple[str, float]] = {}


class CallError(RefusedError):
    """A call failed. If the error is `temporary`, the same call may work later."""

    def __init__(
        self, reason: str, reply: requests.Response | None = None, *, temporary: bool = False
    ) -> None:
        super().__init__(reason)
        self.temporary = temporary
        self.status = None if reply is None else reply.status_code
        self.headers = {} if reply is None else reply.headers
        self.platform_time = self._header_time("Date")

    def _header_time(self, header: str) -> datetime | None:
        with suppress(ValueError, OverflowError):
            moment = parsedate_to_datetime(self.headers.get(header, ""))
            return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        return None

    @property
    def delay(self) -> timedelta:
        """How long the platform asked us to wait. It may give seconds or a date."""
        if (asked := self.headers.get("Retry-After", "").strip()).isdecimal():
            wait = timedelta(seconds=int(asked[:9]))
        else:
            wait = (self._header_time("Retry-After") or now()) - now()
        return max(timedelta(), min(wait, MAX_RETRY_AFTER))


def _status_error(reply: requests.Response) -> CallError:
    status, reason = reply.status_code, tidy(reply.content[:2000].decode(errors="replace"), 300)
    # Moodle gives its reason in the status line, and Canvas answers 403 to too many calls.
    if not reason or reason.startswith("<") or reason == "[]":
        reason = tidy(reply.reason) or "no reason given"
    reason = reason.rstrip(".")
    throttled = status == 403 and "rate limit exceeded" in reason.lower()
    temporary = status in (401, 408, 429) or status >= 500 or throttled
    return CallError(f"The LMS answered {status}: {reason}.", reply, temporary=temporary)


class Caller(requests.Session):
    """A session that may call only `origins`. All its calls together may take `seconds`."""

    def __init__(self, origins: Iterable[str], seconds: float) -> None:
        super().__init__()
        self._origins, self._deadline = set(origins), time.monotonic() + seconds
        self.headers.update({"User-Agent": USER_AGENT, "Accept": "application/json"})
        self.auth = lambda request: request  # Otherwise .netrc would replace our tokens.

    def resolve_redirects(self, *_: Any, **__: Any) -> Iterator[Any]:
        """Follow no redirects here: requests would read a reply of any size, and go to any host."""
        return iter(())

    def _seconds_left(self) -> float:
        if (left := self._deadline - time.monotonic()) <= 0:
            raise requests.Timeout
        return left

    def _read(self, reply: requests.Response) -> bytes:
        body = bytearray()
        while chunk := reply.raw.read1(2**16, decode_content=True):
            if len(body) + len(chunk) > MAX_REPLY_BYTES:
                raise CallError(f"The LMS's reply is over {MAX_REPLY_BYTES // 2**20} MB.")
            body += chunk
            left, connection = self._seconds_left(), reply.raw.connection
            if connection and connection.sock:
                connection.sock.settimeout(left)
        return bytes(body)

    def request(self, method: Any, url: Any, **options: Any) -> requests.Response:  # type: ignore[override]
        for _ in range(MAX_REDIRECTS + 1):
            if (origin := addresses.origin(url)) not in self._origins:
                raise CallError(addresses.refusal(url))
            try:
                left = self._seconds_left()
                timeout = urllib3.Timeout(total=left, connect=min(left, CONNECT_SECONDS))
                limits: dict[str, Any] = {"timeout": timeout, "stream": True}
                with super().request(method, url, **options | limits) as reply:
                    content = self._read(reply)
                reply.raw = io.BytesIO(content)  # `reply.content` reads from here.
            except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
                slow = isinstance(error, requests.Timeout | urllib3.exceptions.ReadTimeoutError)
                failure = "did not answer in time" if slow else "could not be reached"
                if isinstance(error, requests.exceptions.SSLError):
                    failure = "has no certificate that this server trusts"
                raise CallError(f"The LMS at {origin} {failure}.", temporary=True) from error
            if not (reply.is_redirect and method.upper() == "GET"):
                break
            url = _absolute_url(url, reply.headers["Location"])
        if not 200 <= reply.status_code < 300:
            raise _status_error(reply)
        return reply


def _absolute_url(url: str, other: str) -> str:
    try:
        return urljoin(url, other)
    except ValueError as error:
        raise CallError(addresses.refusal(other)) from error


def body(reply: requests.Response) -> Any:
    try:
        return json.loads(reply.content)
    except (ValueError, RecursionError) as error:
        raise CallError("The LMS's reply is not JSON.", temporary=True) from error


def next_page(reply: requests.Response) -> str | None:
    for url, parameters in _LINK.findall(reply.headers.get("Link", "")):
        for name, value in _PARAMETER.findall(parameters.lower()):
            if name == "rel" and "next" in value.strip("\"' ").split():
                return _absolute_url(reply.url, url.strip())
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
        cached, expires = _tokens.get(self._token_key(scope), ("", 0.0))
        if cached and time.monotonic() < expires:
            return cached
        try:
            reply = self._request_token(scope).json()
            token: str = reply["access_token"]
            seconds = min(float(reply.get("expires_in") or 300), 3600)
            if not (token.isascii() and token.isprintable()):
                raise ValueError("This token cannot be sent in a header.")
        except CallError as error:
            error.args, error.temporary, error.status = (f"No access token. {error}",), True, None
            raise
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise CallError("The LMS's reply holds no access token.", temporary=True) from error
        _tokens[self._token_key(scope)] = token, time.monotonic() + 0.9 * seconds
        return token

    def call(
        self, scope: str, url: str, media: str, payload: str | None = None
    ) -> requests.Response:
        """GET a document of type `media`, or POST `payload`. A refused token is renewed once."""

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
