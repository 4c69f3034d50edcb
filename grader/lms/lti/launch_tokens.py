"""Checks that a launch's token is signed by the platform, is meant for us, and has not expired."""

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
# If fetching fails, we use the old keys for this long, so a short outage does not stop launches.
USABLE_SECONDS = 6 * 3600
MAX_FETCHES_A_MINUTE = 6


@dataclass
class _KeySet:
    keys: list[dict[str, Any]] = field(default_factory=list)
    fetched: float = -math.inf
    error: str | None = None
    tries: deque[float] = field(default_factory=lambda: deque(maxlen=MAX_FETCHES_A_MINUTE))
    lock: threading.Lock = field(default_factory=threading.Lock)

    def find(self, kid: str, seconds: float) -> dict[str, Any] | None:
        """Return the key with that ID, if it was fetched within the last `seconds`."""
        fresh = self.keys if time.monotonic() - self.fetched < seconds else []
        return next((key for key in fresh if key.get("kid") == kid), None)

    def refresh(self, platform: Platform, asked_at: float) -> None:
        """Fetch the keys again. A launch that waited for another's fetch uses that result."""
        with self.lock:
            at_limit = len(self.tries) == MAX_FETCHES_A_MINUTE and asked_at - self.tries[0] < 60
            if at_limit or (self.tries and self.tries[-1] > asked_at):
                return
            try:
                self.keys, self.fetched, self.error = _fetch(platform), time.monotonic(), None
            except calls.CallError as error:
                self.error = str(error)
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
    key_set = _key_sets.setdefault(platform.jwks_url, _KeySet())
    if not (found := key_set.find(kid, FRESH_SECONDS)):
        key_set.refresh(platform, time.monotonic())
        found = key_set.find(kid, USABLE_SECONDS)
    if not found and key_set.error:
        raise InvalidError(f"The platform's keys could not be fetched. {key_set.error}")
    if not found:
        raise TokenError("The launch is signed with a key that the platform does not publish.")
    try:
        key = jwt.PyJWK({"kty": "RSA", "n": found["n"], "e": found["e"]}, algorithm).key
    except (jwt.PyJWTError, KeyError, TypeError, ValueError) as error:
        raise InvalidError("The platform's published key cannot be read.") from error
    if key.key_size < MIN_KEY_BITS:
        raise InvalidError(f"The platform's key has fewer than {MIN_KEY_BITS} bits.")
    return key


_CLOCK_ADVICE = "If this happens again, the clock of the LMS or of this server is wrong."
_MESSAGES: dict[type[Exception], str] = {
    jwt.InvalidSignatureError: "The launch's signature is not the platform's.",
    jwt.ExpiredSignatureError: f"The launch has expired. {_CLOCK_ADVICE}",
    jwt.ImmatureSignatureError: f"The launch is dated in the future. {_CLOCK_ADVICE}",
    jwt.InvalidAudienceError: "The launch is addressed to another tool: its audience is not us.",
    jwt.InvalidIssuerError: "The launch has another issuer than the platform that began it.",
}


def claims(platform: Platform, token: str) -> dict[str, Any]:
    """Return the token's claims, or raise an error if the token is not valid."""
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
        cause = _MESSAGES.get(type(error), f"The launch's token is malformed: {tidy(str(error))}.")
        raise TokenError(cause) from error
    if isinstance(found["aud"], list) and len(set(found["aud"])) > 1:
        raise TokenError("The launch also has another audience, which we do not trust.")
    if found.get("azp") and found["azp"] != platform.client_id:
        raise TokenError("The launch is addressed to another tool: its azp is not our client ID.")
    return found
