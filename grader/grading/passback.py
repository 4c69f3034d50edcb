"""Queuing the jobs that send an assignment's scores to its LMS."""

from datetime import timedelta

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.orm import Session

from grader.store import jobs
from grader.store.tables import Assignment, Job, now
from grader.store.tables.lti import Link

SEND = "send-scores"
# Answers that come within this time are sent together.
GATHER = timedelta(seconds=3)


def queue_links(session: Session, which: ColumnElement[bool]) -> None:
    """Queue a job for each link. This only adds rows, so it waits for no lock and loses no race."""
    columns = select(Link.id).where(which, Link.lineitem_url.is_not(None))
    jobs.add(session, SEND, session.scalars(columns).all(), at=now() + GATHER)


def queue(session: Session, assignment: Assignment) -> None:
    """Call this in every transaction that may change anyone's points.

    The job needs no list of students: it sends each score that differs from the one last sent.
    """
    if assignment.passback and not assignment.practice:
        queue_links(session, Link.assignment_id == assignment.id)


def give_up(session: Session, job: Job, reason: str) -> None:
    stopped = f"{reason} Sending has stopped until a score changes, or you send again."
    free = select(Link.id).where(Link.id == job.target_id).with_for_update(skip_locked=True)
    session.execute(update(Link).where(Link.id.in_(free)).values(error=stopped, retry_at=None))
