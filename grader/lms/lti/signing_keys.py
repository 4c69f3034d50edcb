"""Our signing keys. They are in the database, so that all processes and backups have them."""

import base64
import hashlib
import json
import time
from datetime import timedelta
from functools import lru_cache
from typing import Any

from sqlalchemy import delete, or_, select, update

from grader.lms.lti import platforms
from grader.lms.lti.messages import CLAIM
from grader.site import Site
from grader.store.tables import User, now
from grader.store.tables.lti import Platform, SigningKey

KEY_BITS = 2048
STILL_PUBLISHED = timedelta(days=7)
# How much a platform's clock may differ from ours.
SKEW_SECONDS = 60


def _new_key() -> SigningKey:
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric import rsa

    key, pem = rsa.generate_private_key(65537, KEY_BITS), serialization.Encoding.PEM
    private = key.private_bytes(
        pem, serialization.PrivateFormat.TraditionalOpenSSL, serialization.NoEncryption()
    )
    public = key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo)
    return SigningKey(private=private.decode(), public=public.decode())


def published(site: Site) -> list[SigningKey]:
    """Return the key in use, and then the recently retired keys. Create a key if there is none."""
    live = or_(SigningKey.retired_at.is_(None), SigningKey.retired_at > now() - STILL_PUBLISHED)
    query = select(SigningKey).where(live)
    with site.db.read() as session:
        found = session.scalars(query.order_by(SigningKey.id.desc())).all()
    if not any(key.private for key in found):
        # Two processes may each create one. Both are then published, so either key works.
        found = [_new_key(), *found]
        with site.db.write() as session:
            session.add(found[0])
    return sorted(found, key=lambda key: not key.private)


def _jwk(key: SigningKey) -> dict[str, str]:
    """The public key as JSON. Its ID is its RFC 7638 thumbprint, which platforms remember."""
    from jwt.algorithms import RSAAlgorithm

    numbers = RSAAlgorithm.to_jwk(RSAAlgorithm(RSAAlgorithm.SHA256).prepare_key(key.public), True)
    jwk = {name: numbers[name] for name in ("e", "kty", "n")}
    thumbprint = hashlib.sha256(json.dumps(jwk, separators=(",", ":")).encode()).digest()
    kid = base64.urlsafe_b64encode(thumbprint).decode().rstrip("=")
    return jwk | {"kid": kid, "alg": "RS256", "use": "sig"}


def key_set(site: Site) -> dict[str, Any]:
    return {"keys": [_jwk(key) for key in published(site)]}


def rotate(site: Site, actor: User | None, *, withdraw: bool = False) -> None:
    """Start signing with a new key. After a leak, use `withdraw` to unpublish the older keys."""
    platforms.authorise(actor)
    new = _new_key()
    with site.db.write() as session:
        in_use = SigningKey.retired_at.is_(None)
        session.execute(update(SigningKey).where(in_use).values(private=None, retired_at=now()))
        remove = delete(SigningKey)
        stale = SigningKey.retired_at <= now() - STILL_PUBLISHED
        session.execute(remove if withdraw else remove.where(stale))
        session.add(new)


@lru_cache(maxsize=1)
def _load_private_key(private: str) -> Any:
    """Load a private key. It is cached, because checking its primes is much slower than signing."""
    from cryptography.hazmat.primitives.serialization import load_pem_private_key

    return load_pem_private_key(private.encode(), None)


def sign(site: Site, platform: Platform, deployment: str, claims: dict[str, Any]) -> str:
    """Sign a message to a platform. It is backdated, in case the platform's clock is behind."""
    import jwt

    key, second = published(site)[0], int(time.time())
    sender = {"iss": platform.client_id, f"{CLAIM}deployment_id": deployment}
    times = {"iat": second - SKEW_SECONDS, "exp": second + 4 * SKEW_SECONDS}
    headers = {"kid": _jwk(key)["kid"]}
    return jwt.encode(claims | sender | times, _load_private_key(key.private), "RS256", headers)
