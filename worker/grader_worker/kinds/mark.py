"""Marking the answers that stayed unmarked because a checker failed, and updating the score."""

from itertools import takewhile

from grader.courses import access
from grader.grading import mark_again, passback, score_updates
from grader.grading.submissions import MARK
from grader.plugin.records import PluginError
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Assignment, Job, Submission
from grader_worker.kinds import Kind, TryLaterError


def _is_marked(submission: Submission) -> bool:
    return all(mark["status"] != "unmarked" for mark in submission.marks.values())


def _mark(site: Site, job: Job) -> None:
    with site.db.read() as session:
        assignment, problem, record = mark_again.read(session, job.target_id)
    marked = list(takewhile(_is_marked, record.history))
    try:
        outcome = mark_again.mark(site, assignment, problem, record, keep=len(marked))
    except PluginError as error:
        raise TryLaterError(str(error)) from error
    instance = record.instance
    with site.db.write() as session:
        access.lock_course(session, assignment.course_id)
        if not jobs.end(session, job.id):
            return
        if not mark_again.store(session, outcome, instance.carried):
            jobs.add(session, MARK, [instance.id])
        elif outcome.marks and instance.retired:  # Later variants carry its score.
            assignment = session.get_one(Assignment, assignment.id)
            score_updates.recompute(session, assignment, instance.user_id)
        elif outcome.marks:
            passback.queue(session, assignment)


# With its pauses, this keeps trying for about a day and a half.
KIND = Kind(MARK, _mark, tries=44)
