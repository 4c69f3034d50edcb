"""Checking that a launch is the platform's own, is meant for us, and is fresh."""

import math
import threading
import time
from collections import deque
from dataclasses import dataclass, field
from typing import Any

import jwt

from grader.errors import InvalidError
from grader.lms.lti import addresses, calls
from grader.lms.lti.messages import TokenError, tidy
from grader.lms.lti.signing_keys import SKEW_SECONDS
from grader.store.tables.lti import Platform

ALGORITHMS = ("RS256", "RS384", "RS512")
MIN_KEY_BITS = 2048
FETCH_SECONDS = 8.0
FRESH_SECONDS = 3600
# Keys that cannot be fetched again serve this long, so that a short outage stops no launch.
USABLE_SECONDS = 6 * 3600
MAX_FETCHES_A_MINUTE = 6


@dataclass
class _KeySet:
    keys: list[dict[str, Any]] = field(default_factory=list)
    fetched: float = -math.inf
    fault: str | None = None
    tries: deque[float] = field(default_factory=lambda: deque(maxlen=MAX_FETCHES_A_MINUTE))
    lock: threading.Lock = field(default_factory=threading.Lock)

    def find(self, kid: str, seconds: float) -> dict[str, Any] | None:
        """The key of that name, if it was fetched within so many seconds."""
        fresh = self.keys if time.monotonic() - self.fetched < seconds else []
        return next((key for key in fresh if key.get("kid") == kid), None)

    def refresh(self, platform: Platform, asked: float) -> None:
        """Launches that wait while another fetches make do with its outcome."""
        with self.lock:
            spent = len(self.tries) == MAX_FETCHES_A_MINUTE and asked - self.tries[0] < 60
            if spent or (self.tries and self.tries[-1] > asked):
                return
            try:
                self.keys, self.fetched, self.fault = _fetch(platform), time.monotonic(), None
            except calls.CallError as error:
                self.fault = str(error)
            self.tries.append(time.monotonic())


_key_sets: dict[str, _KeySet] = {}


def _fetch(platform: Platform) -> list[dict[str, Any]]:
    with calls.Caller(addresses.of(platform), FETCH_SECONDS) as caller:
        found = calls.body(caller.request("GET", platform.jwks_url))
    if not (isinstance(found, dict) and isinstance(found.get("keys"), list)):
        raise calls.CallError("The LMS's reply is not a key set.")
    keys = [key for key in found["keys"] if isinstance(key, dict) and key.get("kty") == "RSA"]
    return [key for key in keys if key.get("use", "sig") == "sig"]


def _key(platform: Platform, kid: str, algorithm: str) -> Any:
    known = _key_sets.setdefault(platform.jwks_url, _KeySet())
    if not (found := known.find(kid, FRESH_SECONDS)):
        known.refresh(platform, time.monotonic())
        found = known.find(kid, USABLE_SECONDS)
    if not found and known.fault:
        raise InvalidError(f"The platform's keys could not be fetched. {known.fault}")
    if not found:
        raise TokenError("The launch is signed with a key that the platform does not publish.")
    try:
        key = jwt.PyJWK({"kty": "RSA", "n": found["n"], "e": found["e"]}, algorithm).key
    except (jwt.PyJWTError, KeyError, TypeError, ValueError) as error:
        raise InvalidError("The platform's published key cannot be read.") from error
    if key.key_size < MIN_KEY_BITS:
        raise InvalidError(f"The platform's key has under {MIN_KEY_BITS} bits.")
    return key


_CLOCKS = "If this happens again, the clock of the LMS or of this server is wrong."
_FAULTS: dict[type[Exception], str] = {
    jwt.InvalidSignatureError: "The launch's signature is not the platform's.",
    jwt.ExpiredSignatureError: f"The launch has expired. {_CLOCKS}",
    jwt.ImmatureSignatureError: f"The launch is dated in the future. {_CLOCKS}",
    jwt.InvalidAudienceError: "The launch is addressed to another tool: its audience is not us.",
    jwt.InvalidIssuerError: "The launch has another issuer than the platform that began it.",
}


def claims(platform: Platform, token: str) -> dict[str, Any]:
    """The claims of a sound token."""
    try:
        header = jwt.get_unverified_header(token)
        if (algorithm := header.get("alg")) not in ALGORITHMS:
            raise TokenError("The launch is unsigned, or is not signed with RSA.")
        if not (kid := header.get("kid")):
            raise TokenError("The launch does not say which key signed it: its header has no kid.")
        found: dict[str, Any] = jwt.decode(
            token,
            _key(platform, kid, algorithm),
            algorithms=[algorithm],
            audience=platform.client_id,
            issuer=[platform.issuer],
            leeway=SKEW_SECONDS,
            options={"require": ["exp", "iat", "nonce"], "verify_sub": False},
        )
    except (jwt.PyJWTError, ValueError, TypeError, OverflowError, RecursionError) as error:
        cause = _FAULTS.get(type(error), f"The launch's token is malformed: {tidy(str(error))}.")
        raise TokenError(cause) from error
    if isinstance(found["aud"], list) and len(set(found["aud"])) > 1:
        raise TokenError("The launch has another audience beside us, which we do not trust.")
    if found.get("azp") and found["azp"] != platform.client_id:
        raise TokenError("The launch is addressed to another tool: its azp is not our client ID.")
    return found
