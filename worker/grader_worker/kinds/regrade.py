"""A regrade or its dry run. Each job works for a few seconds and then queues the next."""

import time
from collections import Counter
from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import flag_modified

from grader.assignments import instances
from grader.courses import access, audit
from grader.grading import gradebook, mark_again, new_variants, passback, regrades
from grader.grading.mark_again import Outcome
from grader.grading.regrades import REGRADE
from grader.plugin.records import PluginError
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Assignment, Instance, Job, Problem, Regrade
from grader_worker.kinds import Kind

STEP_SECONDS = 2.0
MAX_STEP = 200
MAX_ERRORS = 20

# An instance's outcome, its problem, and the error if it could not be marked again.
Result = tuple[Outcome, Problem, str | None]


def _rework(site: Site, regrade: Regrade, instance_id: int) -> Result:
    with site.db.read() as session:
        assignment, _, record = mark_again.read(session, instance_id)
    assignment, instance = regrades.corrected(assignment, regrade), record.instance
    problem = next(each for each in assignment.problems if each.id == instance.problem_id)
    matters = record.history or regrade.status == "applying"
    try:
        variant = None
        if record.parts and matters and problem.id in regrade.solve_again:
            variant = site.types.rework(
                problem.plugin, instance.seed, problem.options, record.givens
            )
        return mark_again.mark(site, assignment, problem, record, variant), problem, None
    except PluginError as error:
        kept = mark_again.mark(site, assignment, problem, record, keep=len(record.history))
        return kept, problem, f"Problem {problem.position + 1}: {error}"


def _rework_with_kept(site: Site, regrade: Regrade, instance_id: int) -> Result:
    """A reopened problem keeps the credit of the variant before, which the regrade changes too."""
    outcome, problem, error = _rework(site, regrade, instance_id)
    if outcome.scorecard.kept is not None and (before := outcome.record.before):
        earlier, _, _ = _rework_with_kept(site, regrade, before.id)
        outcome.scorecard.keep(earlier.scorecard.to_keep())
    return outcome, problem, error


def _differ(before: float | None, after: float | None) -> bool:
    return gradebook.points_text(before) != gradebook.points_text(after)


def _record(session: Session, regrade: Regrade, assignment: Assignment, result: Result) -> bool:
    """Note or store one outcome. False if its instance has changed, and must be done again."""
    outcome, problem, error = result
    instance, carried = outcome.record.instance, None
    if before := outcome.record.before:
        stored = session.scalar(select(Instance.score).where(Instance.id == before.id))
        carried = regrade.scores.get(str(before.id), stored)
    score = outcome.scorecard.score(instance.override, carried)
    if regrade.status == "checking":
        if score != instance.score:
            regrade.scores[str(instance.id)] = score
    elif not mark_again.store(session, outcome, carried):
        return False
    elif not instance.retired and _differ(instance.score, score):
        was, became = audit.score_text(instance.score), audit.score_text(score)
        detail = f"problem {problem.position + 1} from {was} to {became}"
        audit.record(session, regrade.actor_id, assignment, "regrade", detail, instance.user_id)
    if error and (error in regrade.faults or len(regrade.faults) < MAX_ERRORS):
        regrade.faults = dict(Counter(regrade.faults) + Counter([error]))
    regrade.cursor, regrade.done = instance.id, min(regrade.done + 1, regrade.total)
    return True


def _moves(session: Session, regrade: Regrade, assignment: Assignment) -> list[list[float | None]]:
    book = gradebook.fill(session, assignment.course, [assignment])
    after, moves = regrades.corrected(assignment, regrade), []
    for student in book.students:
        was, row = book.points(student.user_id, [assignment]), book.entries[student.user_id]
        for problem, entry in book.problems_of(student.user_id, assignment):
            score = regrade.scores.get(str(entry.instance_id), entry.score)
            row.put(problem.id, entry.instance_id, entry.status, score)
        if _differ(was, becomes := book.points(student.user_id, [after])):
            moves.append([student.user_id, was, becomes])
    return moves


def _finish(session: Session, regrade: Regrade, assignment: Assignment) -> None:
    if regrade.status == "checking":
        regrade.status, regrade.moves = "checked", _moves(session, regrade, assignment)
    else:
        regrade.status = "applied"
        new_variants.replace_if_keys_seen(session, regrade.actor_id, assignment)
        passback.queue(session, assignment)
    regrade.scores, regrade.done = {}, regrade.total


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
            results.append(_rework_with_kept(site, found, instance_id))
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
                if not _record(session, regrade, assignment, result):
                    break
        if ids:
            jobs.add(session, REGRADE, [regrade.id], jobs.Rank(job.rank))
        else:
            _finish(session, regrade, assignment)


KIND = Kind(REGRADE, _step)
