"""The job table. It is the only record of what work is left, with or without a broker."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from enum import IntEnum

import sqlalchemy as sa
from sqlalchemy.orm import Session, aliased

from grader.store.tables import Job, now


class Rank(IntEnum):
    """A job's priority. Lower goes first."""

    AWAITED = 0
    NORMAL = 1
    SUSPECT = 2


def add(
    session: Session,
    kind: str,
    target_ids: Iterable[int],
    rank: Rank = Rank.NORMAL,
    at: datetime | None = None,
) -> None:
    """Write jobs in the transaction that causes them. They run at once, or not before `at`."""
    common = {"kind": kind, "rank": rank, "available_at": at or now()}
    rows = [common | {"target_id": target} for target in target_ids]
    if rows:
        session.execute(sa.insert(Job), rows)


def rerank(
    session: Session, kind: str, targets: Iterable[int] | sa.Select[int], rank: Rank
) -> None:
    """Change the rank of those targets' open jobs, if it is still normal."""
    session.execute(
        sa.update(Job)
        .where(Job.kind == kind, Job.target_id.in_(targets))
        .where(Job.status == "open", Job.rank == Rank.NORMAL)
        .values(rank=rank, sent_at=None)
    )


def _claimable() -> sa.ColumnElement[bool]:
    return (Job.status == "open") & (Job.available_at <= now())


def next_ids(session: Session, count: int) -> list[int]:
    """The jobs that should run next."""
    query = sa.select(Job.id).where(_claimable()).order_by(Job.rank, Job.id).limit(count)
    return list(session.scalars(query))


# Building a statement costs more than running it, so those that every job needs are built once.
_DUE = (Job.status == "open") & (Job.available_at <= sa.bindparam("now"))
_TAKE = (
    sa.update(Job)
    .values(tries=Job.tries + 1, available_at=sa.bindparam("until"), sent_at=None)
    .returning(*Job.__table__.columns)
)
_FIRST = sa.select(Job.id).where(_DUE).order_by(Job.rank, Job.id).limit(1)
_CLAIM = _TAKE.where(Job.id == sa.bindparam("this"), _DUE)
_CLAIM_FIRST = _TAKE.where(
    Job.id == _FIRST.with_for_update(skip_locked=True).correlate(None).scalar_subquery()
)
_END = sa.update(Job).where(Job.id == sa.bindparam("this"), Job.status == "open")


def claim(session: Session, job_id: int | None, lease: timedelta) -> Job | None:
    """Take a job for the length of a lease, unless it has ended or another worker holds it.

    With no id, take the job that should run next.
    """
    values: dict[str, object] = {"now": now(), "until": now() + lease}
    if job_id is None:
        taken = session.connection().execute(_CLAIM_FIRST, values)
    else:
        taken = session.connection().execute(_CLAIM, values | {"this": job_id})
    row = taken.one_or_none()
    return Job(**row._asdict()) if row else None


def end(session: Session, job_id: int, error: str | None = None) -> bool:
    """End a job. False if it had ended already: the caller's result must then be dropped."""
    ending = {"this": job_id, "status": "failed" if error else "done", "error": error}
    return bool(session.connection().execute(_END, ending).rowcount)


def postpone(session: Session, job_id: int, delay: timedelta, error: str) -> None:
    """End this try, record why, and let the job run again after `delay`."""
    session.execute(
        sa.update(Job)
        .where(Job.id == job_id, Job.status == "open")
        .values(available_at=now() + delay, sent_at=None, error=error)
    )


def hand_back(session: Session, job: Job, delay: timedelta) -> None:
    """Undo a claim, so that its try does not count. A later claim keeps its lease."""
    again = sa.literal(now() + delay, Job.available_at.type)
    session.execute(
        sa.update(Job)
        .where(Job.id == job.id, Job.status == "open", Job.tries >= job.tries)
        .values(
            tries=Job.tries - 1,
            available_at=sa.case((Job.tries == job.tries, again), else_=Job.available_at),
        )
    )


def latest(session: Session, kind: str, target_id: int) -> Job | None:
    """A target's newest job, which says whether its work has failed."""
    query = sa.select(Job).where(Job.kind == kind, Job.target_id == target_id)
    return session.scalar(query.order_by(Job.id.desc()).limit(1))


def take_for_sending(
    session: Session, job_ids: list[int], resend: timedelta
) -> list[tuple[int, int]]:
    """Mark as sent those of the jobs that were never sent, or not within `resend`.

    Returns the rank and id of each, in the order in which they should run.
    """
    due = Job.sent_at.is_(None) | (Job.sent_at < now() - resend)
    # Skipping the rows that others hold, a sweep never waits, and so cannot deadlock.
    free = sa.select(Job.id).where(Job.id.in_(job_ids), _claimable(), due)
    taken = session.execute(
        sa.update(Job)
        .where(Job.id.in_(free.with_for_update(skip_locked=True)))
        .values(sent_at=now())
        .returning(Job.rank, Job.id)
    )
    return sorted((rank, job_id) for rank, job_id in taken)


def _has_later_job() -> sa.ColumnElement[bool]:
    later = aliased(Job)
    same = (later.kind == Job.kind) & (later.target_id == Job.target_id)
    return sa.exists().where(same, later.id > Job.id)


def has_failed() -> sa.ColumnElement[bool]:
    """A condition on `Job`: it failed, and there is no later job for the same work."""
    return (Job.status == "failed") & ~_has_later_job()


def reopen(session: Session, which: sa.ColumnElement[bool]) -> int:
    """Open the failed jobs again, with all their tries."""
    fresh = {"status": "open", "tries": 0, "available_at": now(), "sent_at": None, "error": None}
    query = sa.update(Job).where(which, has_failed()).values(fresh)
    return session.connection().execute(query).rowcount


def prune(session: Session, age: timedelta, most: int) -> int:
    """Delete up to `most` finished jobs that are older than `age`. Returns how many."""
    # Failures go first. Otherwise one would show again when the job that fixed it is deleted.
    session.connection().execute(sa.delete(Job).where(Job.status == "failed", _has_later_job()))
    old = sa.select(Job.id).where(Job.status == "done", Job.available_at < now() - age).limit(most)
    return session.connection().execute(sa.delete(Job).where(Job.id.in_(old))).rowcount
