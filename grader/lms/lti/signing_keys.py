"""Our signing keys. They are in the database, which web and workers share and backups hold."""

import time
from datetime import timedelta
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from sqlalchemy import delete, or_, select, update

from grader.lms.lti import platforms
from grader.site import Site
from grader.store.tables import User, now
from grader.store.tables.lti import Platform, SigningKey

if TYPE_CHECKING:
    from pylti1p3.registration import Registration

KEY_BITS = 2048
STILL_PUBLISHED = timedelta(days=7)
# How far a platform's clock may be from ours.
SKEW_SECONDS = 60


def _new() -> SigningKey:
    from pylti1p3.dynamic_registration import generate_key_pair

    private, public = generate_key_pair(KEY_BITS)
    return SigningKey(private=private, public=public)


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


def key_set(site: Site) -> dict[str, Any]:
    from pylti1p3.registration import Registration

    return {"keys": [Registration.get_jwk(key.public) for key in published(site)]}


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


def lifetime() -> dict[str, int]:
    """The times of what we sign. Platforms refuse what is dated ahead of their own clocks."""
    second = int(time.time())
    return {"iat": second - SKEW_SECONDS, "exp": second + 4 * SKEW_SECONDS}


def registration(site: Site, platform: Platform) -> "Registration":
    """What the library needs in order to sign for a platform."""
    from pylti1p3.registration import Registration

    key = published(site)[0]
    assert key.private
    return (
        Registration()
        .set_issuer(platform.issuer)
        .set_client_id(platform.client_id)
        .set_auth_token_url(platform.token_url)
        .set_auth_audience(platform.audience or platform.token_url)
        .set_tool_private_key(_loaded(key.private))
        .set_tool_public_key(key.public)
    )
