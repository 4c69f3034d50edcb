"""Giving every student an instance of every published problem, and following the workers."""

import secrets
from dataclasses import dataclass

from sqlalchemy import Select, exists, func, insert, select, update
from sqlalchemy.orm import Session

from grader.course import access
from grader.course.site import Site
from grader.store import jobs
from grader.store.tables import Assignment, Enrolment, Instance, Problem, User

BUILD = "build-instance"
SEED_BITS = 53  # Exact in any JSON reader.
MAX_REASONS_SHOWN = 10

_BATCH = 2000


@dataclass(frozen=True)
class Failure:
    title: str
    reason: str
    count: int


@dataclass(frozen=True)
class Progress:
    waiting: int
    ready: int
    failed: int
    failures: list[Failure]

    @property
    def total(self) -> int:
        return self.waiting + self.ready + self.failed


def new_seed() -> int:
    """Unrelated to any id: with a seed, anyone who has the plugin has the keys."""
    return secrets.randbits(SEED_BITS)


def deal(session: Session, course_id: int) -> None:
    """Add the instances that a course lacks, each with the job that will fill it."""
    dealt = exists().where(Instance.problem_id == Problem.id, Instance.user_id == Enrolment.user_id)
    lacking = session.execute(
        select(Problem.id, Enrolment.user_id)
        .join(Assignment, Problem.assignment_id == Assignment.id)
        .join(Enrolment, Enrolment.course_id == Assignment.course_id)
        .where(Assignment.course_id == course_id, Assignment.published_at.is_not(None))
        .where(Enrolment.role == access.STUDENT, ~dealt)
        .order_by(Assignment.id, Enrolment.id, Problem.position)
    ).all()
    for start in range(0, len(lacking), _BATCH):
        rows = [
            {"problem_id": problem_id, "user_id": user_id, "seed": new_seed()}
            for problem_id, user_id in lacking[start : start + _BATCH]
        ]
        jobs.add(
            session, BUILD, sorted(session.scalars(insert(Instance).returning(Instance.id), rows))
        )


def problem_ids(assignment_id: int) -> Select[int]:
    return select(Problem.id).where(Problem.assignment_id == assignment_id)


def hurry(site: Site, instance_ids: list[int]) -> None:
    """Put first the instances that someone is waiting to see."""
    if instance_ids:
        with site.db.write() as session:
            jobs.rerank(session, BUILD, instance_ids, jobs.Rank.AWAITED)


def progress(site: Site, actor: User, assignment_id: int) -> Progress:
    with site.db.read() as session:
        access.taught_assignment(session, actor, assignment_id)
        rows = session.execute(
            select(Instance.status, Problem.title, Instance.error, func.count())
            .join(Problem, Instance.problem_id == Problem.id)
            .where(Problem.assignment_id == assignment_id)
            .group_by(Instance.status, Problem.title, Instance.error)
            .order_by(func.count().desc())
        ).all()
    counts = dict.fromkeys(("waiting", "ready", "failed"), 0)
    for status, _, _, count in rows:
        counts[status] += count
    failures = [Failure(title, error, count) for _, title, error, count in rows if error]
    return Progress(**counts, failures=failures[:MAX_REASONS_SHOWN])


def retry_failed(site: Site, actor: User, assignment_id: int) -> int:
    """Try the failed instances again. Nobody has seen them, so they get new seeds."""
    with site.db.write() as session:
        access.taught_assignment(session, actor, assignment_id, lock=True)
        failed = session.scalars(
            select(Instance.id).where(
                Instance.problem_id.in_(problem_ids(assignment_id)), Instance.status == "failed"
            )
        ).all()
        rows = [{"id": i, "status": "waiting", "error": None, "seed": new_seed()} for i in failed]
        if rows:
            session.execute(update(Instance), rows)
        jobs.add(session, BUILD, failed)
        return len(failed)
