"""Showing the job queues to an operator, and retrying failed jobs."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, delete, func, select, true
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.assignments import instances
from grader.courses import access
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Assignment, Instance, Job, Problem, Submission, User, now

MAX_SHOWN = 100

_BATCH = 500


@dataclass
class Queue:
    """The jobs of one kind. A `held` job is running, or pausing between two tries."""

    kind: str
    waiting: int = 0
    held: int = 0
    failed: int = 0
    oldest_seconds: float = 0.0


@dataclass(frozen=True)
class Overview:
    queues: list[Queue]
    failed: list[Job]
    retrying: list[Job]


def _queues(session: Session) -> list[Queue]:
    time, found = now(), dict[str, Queue]()
    due = Job.available_at <= time
    columns = (func.count().filter(due), func.count().filter(~due), func.min(Job.available_at))
    oldest: datetime
    for kind, waiting, held, oldest in session.execute(
        select(Job.kind, *columns).where(Job.status == "open").group_by(Job.kind)
    ):
        found[kind] = Queue(kind, waiting, held, 0, max(0.0, (time - oldest).total_seconds()))
    failures = select(Job.kind, func.count()).where(jobs.has_failed()).group_by(Job.kind)
    for kind, failed in session.execute(failures):
        found.setdefault(kind, Queue(kind)).failed = failed
    return [found[kind] for kind in sorted(found)]


def counts(site: Site) -> tuple[list[Queue], int]:
    """The queues, and the last submission's id. Counting the submissions would be too slow."""
    with site.db.read() as session:
        return _queues(session), session.scalar(select(func.max(Submission.id))) or 0


def overview(site: Site, actor: User) -> Overview:
    roles.require_admin(actor)
    newest = select(Job).order_by(Job.id.desc()).limit(MAX_SHOWN)
    with site.db.read() as session:
        failed = session.scalars(newest.where(jobs.has_failed()))
        retrying = newest.where(Job.status == "open", Job.error != "")
        return Overview(_queues(session), list(failed), list(session.scalars(retrying)))


def _rebuild_instances(session: Session, which: ColumnElement[bool]) -> int:
    """Give each failed instance a new seed and a new job, as an instructor's retry does."""
    builds = which & (Job.kind == instances.BUILD)
    failed = Instance.id.in_(select(Job.target_id).where(builds, jobs.has_failed()))
    courses = select(Assignment.course_id).join_from(Instance, Problem).join(Assignment)
    for course_id in session.scalars(courses.where(failed).distinct().order_by("course_id")).all():
        access.lock_course(session, course_id)
    count = instances.rebuild_failed(session, failed & ~Instance.retired)
    # The failed jobs that remain belong to instances that were replaced or deleted.
    session.connection().execute(delete(Job).where(builds, jobs.has_failed()))
    return count


def retry(site: Site, actor: User, job_id: int | None = None) -> int:
    """Try one failed job again, or all. Returns how many were queued."""
    roles.require_admin(actor)
    chosen = true() if job_id is None else Job.id == job_id
    with site.db.read() as session:
        failed = session.scalars(select(Job.id).where(chosen, jobs.has_failed())).all()
    count = 0
    for start in range(0, len(failed), _BATCH):  # Long transactions would delay submissions.
        which = Job.id.in_(failed[start : start + _BATCH])
        with site.db.write() as session:
            count += _rebuild_instances(session, which)
            count += jobs.reopen(session, which & (Job.kind != instances.BUILD))
    return count
