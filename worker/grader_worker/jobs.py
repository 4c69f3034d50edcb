"""Running one job by its id. Safe to call twice, or at once, for the same job."""

import logging
import pkgutil
from datetime import timedelta
from functools import cache

from grader.course.site import Site
from grader.store import jobs
from grader.store.tables import Job
from grader_worker import kinds
from grader_worker.kinds import Kind, TryLaterError

MAX_PAUSE = timedelta(hours=1)
MAX_REASON_LENGTH = 1000

_LEASE_MARGIN = 15
_log = logging.getLogger(__name__)


@cache
def _kinds() -> dict[str, Kind]:
    modules = pkgutil.iter_modules(kinds.__path__, f"{kinds.__name__}.")
    found: list[Kind] = [pkgutil.resolve_name(f"{module.name}:KIND") for module in modules]
    return {kind.name: kind for kind in found}


def lease(site: Site) -> timedelta:
    """How long a job may be silent before it is given to another worker."""
    return timedelta(seconds=site.settings.plugin_seconds + _LEASE_MARGIN)


def _falter(site: Site, kind: Kind, job: Job, reason: str, delay: timedelta) -> None:
    reason = reason.replace("\0", "")[:MAX_REASON_LENGTH]
    with site.db.write() as session:
        if job.tries < kind.tries:
            pause = min(MAX_PAUSE, max(delay, kind.pause * 2 ** min(job.tries - 1, 20)))
            jobs.postpone(session, job.id, pause, reason)
        elif jobs.end(session, job.id, reason) and kind.give_up:
            kind.give_up(session, job, reason)


def _do(site: Site, job: Job) -> None:
    kind = _kinds()[job.kind]
    if job.tries > kind.tries:
        reason = f"The worker stopped {kind.tries} times during this job."
        return _falter(site, kind, job, reason, timedelta())
    try:
        return kind.run(site, job)
    except TryLaterError as error:
        return _falter(site, kind, job, str(error), error.delay)
    except Exception as error:
        _log.exception("Job %d failed", job.id)
        return _falter(site, kind, job, f"{type(error).__name__}: {error}", timedelta())


def run(site: Site, job_id: int) -> bool:
    """Claim a job and do it. False if it was not there to be claimed."""
    with site.db.write() as session:
        job = jobs.claim(session, job_id, lease(site))
    if job:
        _do(site, job)
    return job is not None
