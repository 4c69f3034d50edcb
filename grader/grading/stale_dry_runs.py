"""Making sure that a regrade moves only the scores that its dry run showed.

Before a regrade is applied, the instances that have changed since its dry run are checked again.
While it is applied, an instance whose score would move in another way is left alone.
"""

import time
from datetime import timedelta

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from grader.assignments import instances, problem_types
from grader.assignments.points import points_earned
from grader.errors import InvalidError
from grader.grading import regrade_results
from grader.grading.regrade_results import Shift
from grader.site import Site
from grader.store.tables import Assignment, Event, Instance, Problem, Regrade, now

CHECK_SECONDS = 5.0
# For this long, new answers do not stop a repeated dry run. A busy class would stop every one.
GRACE = timedelta(minutes=10)


def _newer_file(site: Site, assignment: Assignment, regrade: Regrade) -> str | None:
    for problem in regrade_results.corrected(assignment, regrade).problems:
        if problem.id in regrade.solve_again:
            try:
                newest = problem_types.corrected_columns(site, problem).get("file_version")
            except InvalidError:  # The newest version cannot be used, so the one shown stands.
                continue
            if newest not in (None, problem.file_version):
                return f"The file of problem {problem.position + 1} now has a version {newest}."
    return None


def _in_grace(session: Session, regrade: Regrade) -> bool:
    if not regrade.repeats or now() - regrade.created_at > GRACE:
        return False
    by_staff = Event.assignment_id == regrade.assignment_id, Event.at > regrade.created_at
    return not session.scalar(select(exists().where(*by_staff)))


def _changed(session: Session, regrade: Regrade) -> list[int]:
    """The instances with a score or an answer that have changed since the dry run read them."""
    rows = session.execute(
        select(Instance.id, Instance.revision)
        .where(Instance.problem_id.in_(instances.problem_ids(regrade.assignment_id)))
        .where(Instance.score.is_not(None) | Instance.answered_at.is_not(None))
        .order_by(Instance.id)
    )
    return [id_ for id_, now_ in rows if regrade_results.recorded(regrade, id_).revision != now_]


def _gain(before: Assignment, after: Assignment, problem: Problem, shift: Shift) -> float:
    was = points_earned(before, before.problems[problem.position], shift.before)
    becomes = points_earned(after, after.problems[problem.position], shift.after)
    return round((becomes or 0) - (was or 0), 6)


def why_stale(site: Site, assignment: Assignment, regrade: Regrade) -> str | None:
    """Why a finished dry run no longer shows what applying it would do, or None if it does."""
    if newer := _newer_file(site, assignment, regrade):
        return newer
    with site.db.read() as session:
        changed = [] if _in_grace(session, regrade) else _changed(session, regrade)
    after, stop = regrade_results.corrected(assignment, regrade), time.monotonic() + CHECK_SECONDS
    for instance_id in changed:
        if time.monotonic() > stop:
            return "Many answers or scores have changed since the dry run."
        outcome = regrade_results.work_out(site, regrade, instance_id).outcome
        with site.db.read() as session:
            carried = regrade_results.carried(session, regrade, outcome)
        shifts = (
            regrade_results.recorded(regrade, instance_id),
            regrade_results.shift_of(outcome, carried),
        )
        if len({(s.change, _gain(assignment, after, outcome.problem, s)) for s in shifts}) > 1:
            return "Answers, scores or settings have changed since the dry run."
    return None


def was_shown(regrade: Regrade, instance: Instance, shift: Shift) -> bool:
    """Whether a score may move like this, given the dry run of a regrade that is being applied."""
    shown = regrade_results.recorded(regrade, instance.id).change
    if regrade.applied_at is None:  # An earlier release applied it.
        return True
    if shift.change <= 0:
        return shift.change >= min(shown, 0)
    # An answer that was sent after the regrade was applied is owed the new keys.
    return shown > 0 or bool(instance.answered_at and instance.answered_at >= regrade.applied_at)
