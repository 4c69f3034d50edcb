"""The secrets behind links and API tokens. The database keeps only their digests."""

import hashlib
import secrets
from datetime import timedelta
from typing import Any

from sqlalchemy import delete, or_, select
from sqlalchemy.orm import Session

from grader.errors import NotFoundError
from grader.store.tables import Credential, now

LINK_LIFETIME = timedelta(days=14)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue(session: Session, user_id: int, purpose: str, **columns: Any) -> str:
    """Create a secret and return it. Only its digest is stored."""
    secret = secrets.token_hex(24)
    session.add(Credential(user_id=user_id, purpose=purpose, digest=digest(secret), **columns))
    return secret


def revoke(session: Session, user_id: int, *purposes: str) -> None:
    session.execute(
        delete(Credential).where(Credential.user_id == user_id, Credential.purpose.in_(purposes))
    )


def issue_link(session: Session, user_id: int, **columns: Any) -> str:
    """Return a new set-password link's path. Earlier links work until one of them is used."""
    return f"/set-password/{issue(session, user_id, 'link', **columns)}"


def prune_links(session: Session) -> None:
    old = select(Credential.id).where(
        Credential.purpose != "token", Credential.created_at <= now() - LINK_LIFETIME
    )
    session.connection().execute(
        delete(Credential).where(Credential.id.in_(old.with_for_update(skip_locked=True)))
    )


def valid_link(session: Session, purpose: str, secret: str) -> Credential:
    found = session.scalar(
        select(Credential)
        .where(Credential.purpose == purpose, Credential.digest == digest(secret))
        .where(Credential.created_at > now() - LINK_LIFETIME)
        .where(or_(Credential.expires_at.is_(None), Credential.expires_at > now()))
    )
    if found is None:
        raise expired_link()
    return found


def expired_link() -> NotFoundError:
    return NotFoundError("This link has been used, or has expired. You can ask for a new one.")
