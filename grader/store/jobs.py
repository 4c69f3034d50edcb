"""The job table: the only truth about what work is left, whatever carries it to a worker."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from enum import IntEnum

from sqlalchemy import ColumnElement, Select, insert, or_, select, update
from sqlalchemy.orm import Session

from grader.store.tables import Job, now


class Rank(IntEnum):
    """Lower goes first."""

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
        session.execute(insert(Job), rows)


def rerank(session: Session, kind: str, targets: Iterable[int] | Select[int], rank: Rank) -> None:
    """Move the ordinary open jobs of those targets forward or back."""
    session.execute(
        update(Job)
        .where(Job.kind == kind, Job.target_id.in_(targets))
        .where(Job.status == "open", Job.rank == Rank.NORMAL)
        .values(rank=rank)
    )


def _claimable() -> ColumnElement[bool]:
    return (Job.status == "open") & (Job.available_at <= now())


def next_ids(session: Session, count: int) -> list[int]:
    """The jobs that should run next."""
    query = select(Job.id).where(_claimable()).order_by(Job.rank, Job.id).limit(count)
    return list(session.scalars(query))


def claim(session: Session, job_id: int, lease: timedelta) -> Job | None:
    """Take a job for the length of a lease, unless it has ended or someone else holds it."""
    return session.scalar(
        update(Job)
        .where(Job.id == job_id, _claimable())
        .values(tries=Job.tries + 1, available_at=now() + lease, sent_at=None)
        .returning(Job)
    )


def end(session: Session, job_id: int, error: str | None = None) -> bool:
    """End a job. False if it had ended already: the caller's result must then be dropped."""
    ended = session.scalar(
        update(Job)
        .where(Job.id == job_id, Job.status == "open")
        .values(status="failed" if error else "done", error=error)
        .returning(Job.id)
    )
    return ended is not None


def postpone(session: Session, job_id: int, delay: timedelta, error: str) -> None:
    """Give up this try, and say why."""
    session.execute(
        update(Job)
        .where(Job.id == job_id, Job.status == "open")
        .values(available_at=now() + delay, sent_at=None, error=error)
    )


def latest(session: Session, kind: str, target_id: int) -> Job | None:
    """A target's newest job, which says whether its work has failed."""
    query = select(Job).where(Job.kind == kind, Job.target_id == target_id)
    return session.scalar(query.order_by(Job.id.desc()).limit(1))


def take_for_sending(session: Session, job_ids: list[int], resend: timedelta) -> list[int]:
    """Mark as sent, and return, those of the jobs that were never sent or seem lost."""
    taken = set(
        session.scalars(
            update(Job)
            .where(Job.id.in_(job_ids), or_(Job.sent_at.is_(None), Job.sent_at < now() - resend))
            .values(sent_at=now())
            .returning(Job.id)
        )
    )
    return [job_id for job_id in job_ids if job_id in taken]
