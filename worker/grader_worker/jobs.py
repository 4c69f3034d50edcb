"""Running one job. It is safe to run the same job twice, even at the same time."""

import logging
import pkgutil
import time
from datetime import timedelta
from functools import cache

from sqlalchemy.exc import SQLAlchemyError

from grader import logs
from grader.site import Site
from grader.store import jobs
from grader.store.database import is_outage
from grader.store.tables import Job
from grader_worker import kinds
from grader_worker.kinds import Kind, TryLaterError, lease

MAX_PAUSE = timedelta(hours=1)
MAX_REASON_LENGTH = 1000
OUTAGE_PAUSE_SECONDS = 1.0

_log = logging.getLogger(__name__)


@cache
def _kinds() -> dict[str, Kind]:
    modules = pkgutil.iter_modules(kinds.__path__, f"{kinds.__name__}.")
    found: list[Kind] = [pkgutil.resolve_name(f"{module.name}:KIND") for module in modules]
    return {kind.name: kind for kind in found}


def _unknown(_site: Site, job: Job) -> None:
    raise TryLaterError(f"This worker has no job of the kind {job.kind}. Is it an older release?")


def _postpone_or_fail(site: Site, kind: Kind, job: Job, reason: str, delay: timedelta) -> str:
    reason = reason.replace("\0", "").encode(errors="replace").decode()[:MAX_REASON_LENGTH]
    with site.db.write() as session:
        if job.tries < kind.tries:
            pause = min(MAX_PAUSE, max(delay, kind.pause * 2 ** min(job.tries - 1, 20)))
            jobs.postpone(session, job.id, pause, reason)
            return "postponed"
        if jobs.end(session, job.id, reason or "No reason was given.") and kind.give_up:
            kind.give_up(session, job, reason)
    return "failed"


def _do(site: Site, job: Job) -> str:
    """Do a claimed job, and return the outcome for the log."""
    kind = _kinds().get(job.kind) or Kind(job.kind, _unknown)
    if job.tries > kind.tries:
        reason = f"The worker stopped {kind.tries} times during this job."
        return _postpone_or_fail(site, kind, job, reason, timedelta())
    try:
        kind.run(site, job)
    except TryLaterError as error:
        return _postpone_or_fail(site, kind, job, str(error), error.delay)
    except Exception as error:
        if is_outage(error):
            raise
        _log.exception("Job %d failed", job.id)
        return _postpone_or_fail(site, kind, job, f"{type(error).__name__}: {error}", timedelta())
    return "ended"


def _hand_back(site: Site, job: Job) -> None:
    """Give a job back. Wait for as long as the database is down: there is no other work."""
    while True:
        try:
            with site.db.write() as session:
                return jobs.hand_back(session, job, timedelta(seconds=OUTAGE_PAUSE_SECONDS))
        except SQLAlchemyError as error:
            if not is_outage(error):
                raise
        time.sleep(OUTAGE_PAUSE_SECONDS)


def run(site: Site, job_id: int | None = None) -> bool:
    """Claim and do that job, or by default the next one. False if none could be claimed."""
    with site.db.write_once() as session:
        job = jobs.claim(session, job_id, lease(site))
    if job is None:
        return False
    started = time.perf_counter()
    try:
        outcome = _do(site, job)
    except SQLAlchemyError as error:
        if not is_outage(error):
            raise
        _log.warning("The database failed during job %d, which will run again: %s", job.id, error)
        _hand_back(site, job)
        outcome = "interrupted"
    logs.event(
        "job",
        job_id=job.id,
        kind=job.kind,
        target_id=job.target_id,
        tries=job.tries,
        outcome=outcome,
        duration_ms=round(1000 * (time.perf_counter() - started), 1),
    )
    return True
