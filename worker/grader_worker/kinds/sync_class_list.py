"""Reading a class list from an LMS. Each job reads a part and then queues the next."""

from grader.lms.lti import class_list_sync
from grader.site import Site
from grader.store.tables import Job
from grader_worker.kinds import Kind, TryLaterError, lease

STORING_SECONDS = 5.0


def _sync(site: Site, job: Job) -> None:
    from grader.lms.lti import calls, fetch_jobs

    try:
        fetch_jobs.sync(site, job, lease(site).total_seconds() - STORING_SECONDS)
    except calls.CallError as error:
        raise TryLaterError(str(error), error.delay) from error


# With its pauses, this keeps trying for about ten minutes.
KIND = Kind(class_list_sync.SYNC, _sync, tries=8, give_up=class_list_sync.give_up)
