"""Hashing and checking passwords."""

import secrets
import threading
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from grader.errors import InvalidError

MIN_LENGTH = 10
MAX_LENGTH = 256

_hasher = PasswordHasher()
_hashing = threading.BoundedSemaphore(2)  # Each hash takes 64 MiB.


def _typed(password: str) -> str:
    """One spelling of an accent, whichever keyboard it came from."""
    return unicodedata.normalize("NFC", password)


def check_length(password: str) -> None:
    if not MIN_LENGTH <= len(password) <= MAX_LENGTH:
        raise InvalidError(f"A password has {MIN_LENGTH} to {MAX_LENGTH} characters.")


def hashed(password: str) -> str:
    check_length(password)
    with _hashing:
        return _hasher.hash(_typed(password))


@cache
def _decoy_hash() -> str:
    return _hasher.hash(secrets.token_hex(16))


def matches(stored: str | None, password: str) -> bool:
    """With no stored hash, it takes as long to say no."""
    try:
        with _hashing:
            return _hasher.verify(stored or _decoy_hash(), _typed(password[: MAX_LENGTH + 1]))
    except VerificationError:
        return False
