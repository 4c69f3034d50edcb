"""Asking a learning platform for the gradebook columns of links that nobody has opened yet."""

from datetime import timedelta

from grader.course.lti import syncing
from grader.course.site import Site
from grader.store.tables import Job
from grader_worker.kinds import Kind, TryLaterError

CALL_SECONDS = 12.0


def _find(site: Site, job: Job) -> None:
    from grader.course.lti import calls, fetching

    try:
        fetching.find_columns(site, job, CALL_SECONDS)
    except calls.CallError as error:
        raise TryLaterError(str(error), error.delay) from error


KIND = Kind(syncing.FIND_COLUMNS, _find, pause=timedelta(minutes=1))
