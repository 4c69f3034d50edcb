"""Our signing keys. They are in the database, which web and workers share and backups hold."""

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
# How far a platform's clock may be from ours.
SKEW_SECONDS = 60


def _new() -> SigningKey:
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric import rsa

    key, pem = rsa.generate_private_key(65537, KEY_BITS), serialization.Encoding.PEM
    private = key.private_bytes(
        pem, serialization.PrivateFormat.TraditionalOpenSSL, serialization.NoEncryption()
    )
    public = key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo)
    return SigningKey(private=private.decode(), public=public.decode())


def published(site: Site) -> list[SigningKey]:
    """The key in use, made at first need, and then those lately retired."""
    live = or_(SigningKey.retired_at.is_(None), SigningKey.retired_at > now() - STILL_PUBLISHED)
    query = select(SigningKey).where(live)
    with site.db.read() as session:
        found = session.scalars(query.order_by(SigningKey.id.desc())).all()
    if not any(key.private for key in found):
        # Two processes may each make one. Both are then published, so either will do.
        found = [_new(), *found]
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
    """Sign with a new key. With `withdraw`, as after a leak, no older one stays published."""
    platforms.authorise(actor)
    new = _new()
    with site.db.write() as session:
        in_use = SigningKey.retired_at.is_(None)
        session.execute(update(SigningKey).where(in_use).values(private=None, retired_at=now()))
        gone = delete(SigningKey)
        stale = SigningKey.retired_at <= now() - STILL_PUBLISHED
        session.execute(gone if withdraw else gone.where(stale))
        session.add(new)


@lru_cache(maxsize=1)
def _loaded(private: str) -> Any:
    """Loading checks the key's primes, which takes far longer than signing."""
    from cryptography.hazmat.primitives.serialization import load_pem_private_key

    return load_pem_private_key(private.encode(), None)


def sign(site: Site, platform: Platform, deployment: str, claims: dict[str, Any]) -> str:
    """Sign a message to a platform. It is backdated, in case the platform's clock is behind."""
    import jwt

    key, second = published(site)[0], int(time.time())
    sender = {"iss": platform.client_id, f"{CLAIM}deployment_id": deployment}
    times = {"iat": second - SKEW_SECONDS, "exp": second + 4 * SKEW_SECONDS}
    headers = {"kid": _jwk(key)["kid"]}
    return jwt.encode(claims | sender | times, _loaded(key.private), "RS256", headers)
