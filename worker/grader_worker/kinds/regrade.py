"""A regrade or its dry run. Each job works for a few seconds and then queues the next."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import select, update
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import flag_modified

from grader.assignments import instances
from grader.courses import access, audit
from grader.grading import mark_again, new_variants, passback, regrade_results, stale_dry_runs
from grader.grading.regrade_results import Result
from grader.grading.regrades import REGRADE
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Assignment, Instance, Job, Regrade
from grader_worker.kinds import Kind

STEP_SECONDS = 2.0
MAX_STEP = 200
MAX_ERRORS = 20

_NOT_SHOWN = "the score would have moved in a way that the dry run did not show"
_CORRECTED = "Your instructor corrected this problem before you began it."


def _only_as_shown(
    site: Site, regrade: Regrade, assignment: Assignment, result: Result, carried: float | None
) -> Result:
    outcome = result.outcome
    shift = regrade_results.shift_of(outcome, carried)
    if result.error or stale_dry_runs.was_shown(regrade, outcome.record.instance, shift):
        return result
    kept = regrade_results.left_alone(site, assignment, outcome.problem, outcome.record, _NOT_SHOWN)
    # A score that is only carried moves with the variant before, which was judged by itself.
    return result if regrade_results.shift_of(kept.outcome, carried) == shift else kept


def _store(session: Session, result: Result, carried: float | None) -> bool:
    outcome, case = result.outcome, result.decision and result.decision.case
    instance = outcome.record.instance
    # Staff can answer for a student, from a page that still shows the old question.
    seen_by_staff = case == "new" and instance.shown_to
    if seen_by_staff:
        outcome = replace(outcome, variant=None)
    if not mark_again.store(session, outcome, carried):
        return False
    if seen_by_staff:
        new_variants.replace(session, instance.id, instance.reason or _CORRECTED)
    elif case == "offered" and not instance.retired:
        session.execute(update(Instance).where(Instance.id == instance.id).values(offered=True))
    return True


def _count(regrade: Regrade, result: Result) -> None:
    outcome, decision, error = result.outcome, result.decision, result.error
    if error and (error in regrade.faults or len(regrade.faults) < MAX_ERRORS):
        regrade.faults = dict(Counter(regrade.faults) + Counter([error]))
    instance = outcome.record.instance
    if decision and not instance.retired and instance.id <= (regrade.last_id or instance.id):
        counts = Counter({tuple(each[:-1]): each[-1] for each in regrade.cases})
        counts[outcome.problem.position + 1, decision.case, decision.reason] += 1
        regrade.cases = [[*case, count] for case, count in counts.items()]


def _record(
    site: Site, session: Session, regrade: Regrade, assignment: Assignment, result: Result
) -> bool:
    """Note or store one result. False if its instance has changed, and must be done again."""
    instance = result.outcome.record.instance
    carried = regrade_results.carried(session, regrade, result.outcome)
    if applying := regrade.status == "applying":
        result = _only_as_shown(site, regrade, assignment, result, carried)
        if not _store(session, result, carried):
            return False
    shift = regrade_results.shift_of(result.outcome, carried)
    if applying and not instance.retired and regrade_results.differ(shift.before, shift.after):
        move = audit.move_text(shift.before, shift.after)
        detail = f"problem {result.outcome.problem.position + 1} {move}"
        audit.record(session, regrade.actor_id, assignment, "regrade", detail, instance.user_id)
    if instance.answered_at or shift.before is not None or shift.after is not None:
        regrade.scores[str(instance.id)] = shift
    _count(regrade, result)
    regrade.cursor, regrade.done = instance.id, min(regrade.done + 1, regrade.total)
    return True


def _finish(session: Session, regrade: Regrade, assignment: Assignment) -> None:
    regrade.done = regrade.total
    if regrade.status == "checking" or regrade.applied_at:
        regrade.moves = regrade_results.moves(session, regrade, assignment)
    if regrade.status == "checking":
        regrade.status = "checked"
    else:
        regrade.status, regrade.scores = "applied", {}
        new_variants.replace_if_keys_seen(session, regrade.actor_id, assignment)
        passback.queue(session, assignment)


def _step(site: Site, job: Job) -> None:
    ids: Sequence[int] = []
    with site.db.read() as session:
        found = session.get(Regrade, job.target_id)
        if found and found.status in ("checking", "applying"):
            ours = Instance.problem_id.in_(instances.problem_ids(found.assignment_id))
            query = select(Instance.id).where(ours, Instance.id > found.cursor)
            ids = session.scalars(query.order_by(Instance.id).limit(MAX_STEP)).all()
            course_id = session.get_one(Assignment, found.assignment_id).course_id
        else:
            found = None
    results: list[Result] = []
    stop = time.monotonic() + STEP_SECONDS
    for instance_id in ids:
        if found and (not results or time.monotonic() < stop):
            results.append(regrade_results.work_out(site, found, instance_id))
    with site.db.write() as session:
        if found:
            access.lock_course(session, course_id)
        regrade = session.get(Regrade, job.target_id)
        if not (jobs.end(session, job.id) and found and regrade):
            return
        if (regrade.status, regrade.cursor) != (found.status, found.cursor):
            return
        assignment = session.get_one(Assignment, regrade.assignment_id)
        regrade.scores = dict(regrade.scores)
        flag_modified(regrade, "scores")
        with session.no_autoflush:
            for result in results:
                if not _record(site, session, regrade, assignment, result):
                    break
        if ids:
            jobs.add(session, REGRADE, [regrade.id], jobs.Rank(job.rank))
        else:
            _finish(session, regrade, assignment)


KIND = Kind(REGRADE, _step)
