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


def _normalised(password: str) -> str:
    """Keyboards encode the same accent in different ways. This makes them equal."""
    return unicodedata.normalize("NFC", password)


def check_length(password: str) -> None:
    if not MIN_LENGTH <= len(password) <= MAX_LENGTH:
        raise InvalidError(f"A password must have {MIN_LENGTH} to {MAX_LENGTH} characters.")


def hashed(password: str) -> str:
    check_length(password)
    with _hashing:
        return _hasher.hash(_normalised(password))


@cache
def _decoy_hash() -> str:
    return _hasher.hash(secrets.token_hex(16))


def matches(stored: str | None, password: str) -> bool:
    """With no stored hash it checks a decoy, so that the refusal takes just as long."""
    try:
        with _hashing:
            return _hasher.verify(stored or _decoy_hash(), _normalised(password[: MAX_LENGTH + 1]))
    except VerificationError:
        return False
