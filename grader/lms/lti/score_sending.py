"""The job that sends a link's scores.

It compares the gradebook with what the column was last told, and sends the difference. A score
that changes during a send has a job of its own, which waits its turn, so the latest always wins.
"""

import json
import time
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import func, select, update
from sqlalchemy.orm import Session

from grader.assignments import instances
from grader.grading import passback
from grader.lms.lti import calls, score_columns
from grader.lms.lti.calls import CallError
from grader.lms.lti.messages import SCORE_SCOPE
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Instance, Job, now
from grader.store.tables.lti import Context, Link, Score

MAX_BATCH = 100
# After this long a job begins no further score, and leaves the rest to the next job.
STEP_SECONDS = 3.0
FIRST_PAUSE = timedelta(seconds=5)
MAX_PAUSE = timedelta(hours=1)
MAX_CLOCK_LEAD = timedelta(minutes=5)
# An answer that was being marked as a link was made has asked for no job: look again after it.
SECOND_LOOK = timedelta(minutes=1)

_SECOND = timedelta(seconds=1)
_MEDIA = "application/vnd.ims.lis.v1.score+json"


@dataclass
class _Parcel:
    score: Score
    subject: str
    answered_at: datetime | None


@dataclass
class _Round:
    """What one job has to do, and when the next is due if it does all that."""

    context: Context
    parcels: list[_Parcel] = field(default_factory=list)
    again_at: datetime | None = None


def stamp_after(last: datetime | None) -> datetime:
    """Now, unless Moodle, which compares whole seconds, would not take that as later."""
    return max(now(), last.replace(microsecond=0) + _SECOND) if last else now()


def scores_url(lineitem: str) -> str:
    path, mark, query = lineitem.partition("#")[0].partition("?")
    return f"{path.rstrip('/')}/scores{mark}{query}"


def _text(time: datetime) -> str:
    return time.isoformat(timespec="milliseconds")


def _payload(parcel: _Parcel, product: str | None) -> str:
    score = parcel.score
    grade: dict[str, Any] = {"userId": parcel.subject, "timestamp": _text(score.stamp)}
    if score.possible:  # Moodle reads it even when there is no score.
        grade["scoreMaximum"] = score.possible
    if score.points is None:  # This clears the cell.
        grade |= {"activityProgress": "Initialized", "gradingProgress": "NotReady"}
    else:
        grade["scoreGiven"] = score.points
        grade |= {"activityProgress": "Submitted", "gradingProgress": "FullyGraded"}
    # Without these, Canvas counts a regrade as a new attempt, made after the due time.
    if parcel.answered_at and score.points is not None:
        grade["submission"] = {"submittedAt": _text(parcel.answered_at)}
    if product == "canvas" and (score.points is None or parcel.answered_at == score.answered_at):
        grade["https://canvas.instructure.com/lti/submission"] = {"new_submission": False}
    return json.dumps(grade)


def _take_turn(session: Session, job: Job, lease: timedelta) -> Link | None:
    """The link, if this job may send now. It stands in for the others that are waiting."""
    link = session.get(Link, job.target_id, with_for_update={"key_share": True})
    if link is None or session.scalar(select(Job.status).where(Job.id == job.id)) != "open":
        jobs.end(session, job.id)
        return None
    waiting = update(Job).where(
        Job.kind == passback.SEND, Job.target_id == link.id, Job.status == "open", Job.id != job.id
    )
    busy = link.busy_until and link.busy_until > now()
    if busy or (link.retry_at and link.retry_at > now()):
        session.execute(waiting.where(Job.tries == 0).values(status="done"))
        jobs.end(session, job.id)
        turn = now() + passback.GATHER if busy else link.retry_at
        jobs.add(session, passback.SEND, [link.id], at=turn)
        return None
    session.execute(waiting.values(status="done", error=None))
    link.busy_until = now() + lease
    return link


def _plan(site: Site, link: Link) -> _Round | None:
    with site.db.read() as session:
        if not (context := session.get(Context, link.context_id)):
            return None
        cells = score_columns.cells(session, link)
        last = select(Instance.user_id, func.max(Instance.answered_at)).group_by(Instance.user_id)
        last = last.where(Instance.problem_id.in_(instances.problem_ids(link.assignment_id or 0)))
        due = sorted((cell for cell in cells if cell.is_due), key=lambda cell: cell.tries)
        batch = last.where(Instance.user_id.in_([cell.student.user_id for cell in due[:MAX_BATCH]]))
        answered = dict(session.execute(batch).all())
    later = [cell.released_at + _SECOND for cell in cells if cell.released_at]
    later += [now()] if len(due) > MAX_BATCH else []
    later += [look] if (look := link.changed_at + SECOND_LOOK) > now() else []
    planned = _Round(context, again_at=min(later, default=None))
    for cell in due[:MAX_BATCH]:
        assert cell.member
        score = cell.score or Score(link_id=link.id, member_id=cell.member.id, tries=0)
        score.points, score.possible, score.status = cell.points, cell.possible, "waiting"
        score.stamp = stamp_after(cell.score.stamp if cell.score else None)
        subject = cell.member.identity.subject
        planned.parcels.append(_Parcel(score, subject, answered.get(cell.student.user_id)))
    if planned.parcels:
        # Kept before sending: a score that timed out may have arrived, and its stamp with it.
        with site.db.write() as session:
            if not session.get(Link, link.id, with_for_update={"key_share": True}):
                return None
            session.add_all(parcel.score for parcel in planned.parcels)
    return planned


def _post(services: calls.Services, url: str, parcel: _Parcel, product: str | None) -> None:
    try:
        services.call(SCORE_SCOPE, url, _MEDIA, _payload(parcel, product))
    except CallError as error:
        if not (error.status == 409 or (error.status == 400 and "timestamp" in str(error))):
            raise
        # The platform has a later grade by its own clock, which may be ahead of ours.
        theirs = min(error.platform_time or now(), now() + MAX_CLOCK_LEAD)
        parcel.score.stamp = stamp_after(max(parcel.score.stamp, theirs))
        services.call(SCORE_SCOPE, url, _MEDIA, _payload(parcel, product))


def _deliver(site: Site, link: Link, planned: _Round, seconds: float) -> CallError | None:
    """Send for a few seconds, or until a fault that may pass, which is returned."""
    url, stop = scores_url(link.lineitem_url or ""), time.monotonic() + STEP_SECONDS
    with calls.Services(site, planned.context, seconds) as services:
        for parcel in planned.parcels:
            score = parcel.score
            try:
                _post(services, url, parcel, planned.context.product)
                score.status, score.error, score.tries = "sent", None, 0
                score.answered_at = parcel.answered_at
            except CallError as error:
                score.error, score.tries = str(error), score.tries + 1
                if error.passing:
                    return error
                score.status = "failed"
            if time.monotonic() > stop:
                break
    return None


def _record(
    session: Session, job: Job, taken: Link, planned: _Round | None, fault: CallError | None
) -> timedelta | None:
    """Keep the outcome and give up the turn. Returns the pause that a fault calls for."""
    link = session.get(Link, taken.id, with_for_update={"key_share": True})
    if not (link and planned):
        jobs.end(session, job.id)
        return None
    scores, ours = [parcel.score for parcel in planned.parcels], link.busy_until == taken.busy_until
    if ours:
        link.busy_until = None
    if not ours or link.lineitem_url != taken.lineitem_url:
        # Another job has had the turn, or the column has moved: nothing is known to be there.
        unsure = update(Score).where(Score.id.in_([score.id for score in scores]))
        session.execute(unsure.values(status="waiting"))
        jobs.end(session, job.id)
        passback.queue_links(session, Link.id == link.id)
        return None
    session.add_all(scores)
    link.retry_at = link.error = None
    if not fault or any(score.status == "sent" for score in scores):
        link.failures = 0
    if fault:
        pause: timedelta = max(
            fault.delay, min(MAX_PAUSE, FIRST_PAUSE * 2 ** min(link.failures, 20))
        )
        link.failures, link.retry_at, link.error = link.failures + 1, now() + pause, str(fault)
        return pause
    unsent = any(score.status == "waiting" for score in scores)
    if jobs.end(session, job.id) and (again_at := now() if unsent else planned.again_at):
        jobs.add(session, passback.SEND, [link.id], at=again_at)
    return None


def send(site: Site, job: Job, lease: timedelta, seconds: float) -> tuple[str, timedelta] | None:
    """Do a job, with so many seconds for its calls. If it must wait, returns why and how long."""
    with site.db.write() as session:
        if not (taken := _take_turn(session, job, lease)):
            return None
    try:
        planned = _plan(site, taken)
        fault = _deliver(site, taken, planned, seconds) if planned and planned.parcels else None
    except Exception:
        with site.db.write() as session:
            ours = update(Link).where(Link.id == taken.id, Link.busy_until == taken.busy_until)
            session.execute(ours.values(busy_until=None))
        raise
    with site.db.write() as session:
        pause = _record(session, job, taken, planned, fault)
    return (str(fault), pause) if pause else None
