"""Sending a link's scores to its LMS."""

from grader.grading import passback
from grader.site import Site
from grader.store.tables import Job
from grader_worker.kinds import Kind, TryLaterError, lease

# Short enough for any lease, and for a dead platform not to hold a worker long.
CALL_SECONDS = 12.0


def _send(site: Site, job: Job) -> None:
    from grader.lms.lti import score_sending

    if wait := score_sending.send(site, job, lease(site), CALL_SECONDS):
        raise TryLaterError(*wait)


# With its pauses, this keeps trying for about a week.
KIND = Kind(passback.SEND, _send, tries=180, give_up=passback.give_up)
