"""The job that sends a link's scores to the LMS.

It compares the gradebook with what was last sent, and sends the differences. A score that changes
meanwhile gets its own job. That job waits for this one, so the latest score always wins.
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
# After this time, a job stops sending scores. The next job continues.
STEP_SECONDS = 3.0
FIRST_PAUSE = timedelta(seconds=5)
MAX_PAUSE = timedelta(hours=1)
MAX_CLOCK_LEAD = timedelta(minutes=5)
# An answer that is marked while its link is being created queues no job. So check again later.
RECHECK_AFTER = timedelta(minutes=1)

_SECOND = timedelta(seconds=1)
_MEDIA = "application/vnd.ims.lis.v1.score+json"


@dataclass
class _OutgoingScore:
    score: Score
    subject: str
    answered_at: datetime | None


@dataclass
class _Batch:
    """The scores that one job must send, and when the next job is due if all are sent."""

    context: Context
    outgoing: list[_OutgoingScore] = field(default_factory=list)
    again_at: datetime | None = None


def stamp_after(last: datetime | None) -> datetime:
    """Return the present time, or the second after `last`: Moodle compares whole seconds."""
    return max(now(), last.replace(microsecond=0) + _SECOND) if last else now()


def scores_url(lineitem: str) -> str:
    path, mark, query = lineitem.partition("#")[0].partition("?")
    return f"{path.rstrip('/')}/scores{mark}{query}"


def _timestamp(time: datetime) -> str:
    return time.isoformat(timespec="milliseconds")


def _payload(item: _OutgoingScore, product: str | None) -> str:
    score = item.score
    grade: dict[str, Any] = {"userId": item.subject, "timestamp": _timestamp(score.stamp)}
    if score.possible:  # Moodle reads it even when there is no score.
        grade["scoreMaximum"] = score.possible
    if score.points is None:  # This clears the cell.
        grade |= {"activityProgress": "Initialized", "gradingProgress": "NotReady"}
    else:
        grade["scoreGiven"] = score.points
        grade |= {"activityProgress": "Submitted", "gradingProgress": "FullyGraded"}
    # Without these, Canvas counts a regrade as a new attempt, made after the due time.
    if item.answered_at and score.points is not None:
        grade["submission"] = {"submittedAt": _timestamp(item.answered_at)}
    if product == "canvas" and (score.points is None or item.answered_at == score.answered_at):
        grade["https://canvas.instructure.com/lti/submission"] = {"new_submission": False}
    return json.dumps(grade)


def _take_turn(session: Session, job: Job, lease: timedelta) -> Link | None:
    """Return the link if this job may send now. This job replaces the link's other open jobs."""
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


def _plan(site: Site, link: Link) -> _Batch | None:
    with site.db.read() as session:
        if not (context := session.get(Context, link.context_id)):
            return None
        cells = score_columns.cells(session, link)
        last = select(Instance.user_id, func.max(Instance.answered_at)).group_by(Instance.user_id)
        last = last.where(Instance.problem_id.in_(instances.problem_ids(link.assignment_id or 0)))
        due = sorted((c for c in cells if c.state == "waiting"), key=lambda cell: cell.tries)
        query = last.where(Instance.user_id.in_([cell.student.user_id for cell in due[:MAX_BATCH]]))
        answered = dict(session.execute(query).all())
    later = [cell.released_at + _SECOND for cell in cells if cell.released_at]
    later += [now()] if len(due) > MAX_BATCH else []
    later += [recheck] if (recheck := link.changed_at + RECHECK_AFTER) > now() else []
    plan = _Batch(context, again_at=min(later, default=None))
    for cell in due[:MAX_BATCH]:
        assert cell.member
        score = cell.score or Score(link_id=link.id, member_id=cell.member.id, tries=0)
        score.points, score.possible, score.status = cell.points, cell.possible, "waiting"
        score.stamp = stamp_after(cell.score.stamp if cell.score else None)
        subject = cell.member.identity.subject
        plan.outgoing.append(_OutgoingScore(score, subject, answered.get(cell.student.user_id)))
    if plan.outgoing:
        # Save before sending: a call that times out may still deliver the score and timestamp.
        with site.db.write() as session:
            if not session.get(Link, link.id, with_for_update={"key_share": True}):
                return None
            session.add_all(item.score for item in plan.outgoing)
    return plan


def _post(services: calls.Services, url: str, item: _OutgoingScore, product: str | None) -> None:
    try:
        services.call(SCORE_SCOPE, url, _MEDIA, _payload(item, product))
    except CallError as error:
        if not (error.status == 409 or (error.status == 400 and "timestamp" in str(error))):
            raise
        # The LMS has a grade with a later timestamp. Its clock may be ahead of ours.
        lms_time = min(error.platform_time or now(), now() + MAX_CLOCK_LEAD)
        item.score.stamp = stamp_after(max(item.score.stamp, lms_time))
        services.call(SCORE_SCOPE, url, _MEDIA, _payload(item, product))


def _deliver(site: Site, link: Link, plan: _Batch, seconds: float) -> CallError | None:
    """Send scores for a few seconds. Stop at the first temporary error, and return it."""
    url, stop = scores_url(link.lineitem_url or ""), time.monotonic() + STEP_SECONDS
    with calls.Services(site, plan.context, seconds) as services:
        for item in plan.outgoing:
            score = item.score
            try:
                _post(services, url, item, plan.context.product)
                score.status, score.error, score.tries = "sent", None, 0
                score.answered_at = item.answered_at
            except CallError as error:
                score.error, score.tries = str(error), score.tries + 1
                if error.temporary:
                    return error
                score.status = "failed"
            if time.monotonic() > stop:
                break
    return None


def _record(
    session: Session, job: Job, leased: Link, plan: _Batch | None, error: CallError | None
) -> timedelta | None:
    """Store the results and release the link. After an error, return how long to wait."""
    link = session.get(Link, leased.id, with_for_update={"key_share": True})
    if not (link and plan):
        jobs.end(session, job.id)
        return None
    scores = [item.score for item in plan.outgoing]
    has_lease = link.busy_until == leased.busy_until
    if has_lease:
        link.busy_until = None
    if not has_lease or link.lineitem_url != leased.lineitem_url:
        # Another job took over, or the column changed. We cannot know what the column holds.
        unsure = update(Score).where(Score.id.in_([score.id for score in scores]))
        session.execute(unsure.values(status="waiting"))
        jobs.end(session, job.id)
        passback.queue_links(session, Link.id == link.id)
        return None
    session.add_all(scores)
    link.retry_at = link.error = None
    if not error or any(score.status == "sent" for score in scores):
        link.failures = 0
    if error:
        backoff: timedelta = min(MAX_PAUSE, FIRST_PAUSE * 2 ** min(link.failures, 20))
        pause = max(error.delay, backoff)
        link.failures, link.retry_at, link.error = link.failures + 1, now() + pause, str(error)
        return pause
    unsent = any(score.status == "waiting" for score in scores)
    if jobs.end(session, job.id) and (again_at := now() if unsent else plan.again_at):
        jobs.add(session, passback.SEND, [link.id], at=again_at)
    return None


def send(site: Site, job: Job, lease: timedelta, seconds: float) -> tuple[str, timedelta] | None:
    """Run the job, with `seconds` for its calls. If it must wait, return why and for how long."""
    with site.db.write() as session:
        if not (leased := _take_turn(session, job, lease)):
            return None
    try:
        plan = _plan(site, leased)
        error = _deliver(site, leased, plan, seconds) if plan and plan.outgoing else None
    except Exception:
        with site.db.write() as session:
            release = update(Link).where(Link.id == leased.id, Link.busy_until == leased.busy_until)
            session.execute(release.values(busy_until=None))
        raise
    with site.db.write() as session:
        pause = _record(session, job, leased, plan, error)
    return (str(error), pause) if pause else None
