"""Asking an LMS for the gradebook columns of links that nobody has opened yet."""

from datetime import timedelta

from grader.lms.lti import class_list_sync
from grader.site import Site
from grader.store.tables import Job
from grader_worker.kinds import Kind, TryLaterError

CALL_SECONDS = 12.0


def _find(site: Site, job: Job) -> None:
    from grader.lms.lti import calls, fetch_jobs

    try:
        fetch_jobs.find_columns(site, job, CALL_SECONDS)
    except calls.CallError as error:
        raise TryLaterError(str(error), error.delay) from error


KIND = Kind(class_list_sync.FIND_COLUMNS, _find, pause=timedelta(minutes=1))
