"""Writing an instance and its next submission, unless someone else changed the instance first.

Building a statement costs more than running it, so these are built once.
"""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import bindparam, insert, select, update
from sqlalchemy.orm import Session

from grader.store.database import Database
from grader.store.tables import Instance, Submission

_REVISE = update(Instance).where(
    Instance.id == bindparam("this"), Instance.revision == bindparam("read")
)
_INSERT = insert(Submission)

_SUMMARY = ("revision", "score", "tally", "misses", "answered_at")
_SENT = [c for c in Submission.__table__.columns if c.name not in ("id", "first_marks")]
_REVISED = _REVISE.values({name: bindparam(f"new_{name}") for name in _SUMMARY}).returning(
    Instance.id
)
_BOTH = _INSERT.from_select(
    _SENT,
    select(*(bindparam(f"new_{c.name}", type_=c.type) for c in _SENT)).select_from(_REVISED.cte()),
).returning(Submission.id)


def _which(instance: Instance) -> dict[str, int]:
    return {"this": instance.id, "read": instance.revision}


def revise(session: Session, instance: Instance, columns: Mapping[str, Any]) -> bool:
    """Update an instance. Returns False and writes nothing if it changed after it was read."""
    values = {**columns, "revision": instance.revision + 1, **_which(instance)}
    return bool(session.connection().execute(_REVISE, values).rowcount)


def add(
    session: Session, instance: Instance, summary: Mapping[str, Any], submission: Mapping[str, Any]
) -> int | None:
    """Update an instance and add a submission. Returns its id, or None if the instance changed."""
    if not revise(session, instance, summary):
        return None
    key = session.connection().execute(_INSERT, submission).inserted_primary_key
    assert key
    return int(key[0])


def add_alone(
    database: Database,
    instance: Instance,
    summary: Mapping[str, Any],
    submission: Mapping[str, Any],
) -> int | None:
    """Like `add`, in its own transaction. PostgreSQL needs one round trip instead of four."""
    if database.engine.dialect.name != "postgresql":
        with database.write() as session:
            return add(session, instance, summary, submission)
    columns = {**summary, **submission, "revision": instance.revision + 1}
    values = {f"new_{name}": value for name, value in columns.items()} | _which(instance)
    with database.write_once() as session:
        return session.connection().scalar(_BOTH, values)
