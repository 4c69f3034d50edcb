"""Reading a class list from a learning platform. Each job leaves the next to carry on."""

from grader.course.lti import syncing
from grader.course.site import Site
from grader.store.tables import Job
from grader_worker import jobs
from grader_worker.kinds import Kind, TryLaterError

STORING_SECONDS = 5.0


def _sync(site: Site, job: Job) -> None:
    from grader.course.lti import calls, fetching

    try:
        fetching.sync(site, job, jobs.lease(site).total_seconds() - STORING_SECONDS)
    except calls.CallError as error:
        raise TryLaterError(str(error), error.delay) from error


# With its pauses, this keeps trying for about ten minutes.
KIND = Kind(syncing.SYNC, _sync, tries=8, give_up=syncing.give_up)
