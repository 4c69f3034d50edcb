"""Correcting a published assignment: first a dry run that shows what changes, then the regrade."""

from sqlalchemy import exists, func, select, update
from sqlalchemy.orm import Session

from grader.assignments import instances
from grader.courses import access, audit
from grader.errors import ConflictError, NotFoundError
from grader.grading import passback, regrade_drafts, regrade_results, score_updates, stale_dry_runs
from grader.grading.specs import RegradeSpec
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Assignment, Instance, Regrade, User, now

REGRADE = "regrade"


class StaleError(ConflictError):
    """A dry run was out of date, so it was not applied. `repeat_id` is the new dry run."""

    def __init__(self, why: str, repeat_id: int) -> None:
        super().__init__(f"Nothing was applied. {why} A new dry run has started: id {repeat_id}.")
        self.why, self.repeat_id = why, repeat_id


def _begin(session: Session, regrade: Regrade, status: str) -> None:
    ours = Instance.problem_id.in_(instances.problem_ids(regrade.assignment_id))
    extent = select(func.count(), func.max(Instance.id)).where(ours)
    regrade.total, regrade.last_id = session.execute(extent).one()
    regrade.status, regrade.cursor, regrade.done = status, 0, 0
    regrade.cases, regrade.faults = [], {}
    session.add(regrade)
    session.flush()
    # Someone is watching a dry run, and must not wait for another class's problems to be prepared.
    rank = jobs.Rank.AWAITED if status == "checking" else jobs.Rank.NORMAL
    jobs.add(session, REGRADE, [regrade.id], rank)


def failure(session: Session, regrade: Regrade) -> str | None:
    job = jobs.latest(session, REGRADE, regrade.id)
    return job.error if job and job.status == "failed" else None


def check(
    site: Site, actor: User, assignment_id: int, spec: RegradeSpec, repeats: int | None = None
) -> int:
    """Start a dry run. It changes no score, and replaces any dry run that was not applied."""
    with site.db.read() as session:
        taught = access.taught_assignment(session, actor, assignment_id)
        ours = Regrade.assignment_id == assignment_id
        count_applied = select(func.count()).where(ours, Regrade.status == "applied")
        applied_before = session.scalar(count_applied)
    regrade = regrade_drafts.from_spec(site, taught, spec)
    regrade.actor_id, regrade.repeats, regrade.moves, regrade.scores = actor.id, repeats, [], {}
    with site.db.write() as session:
        if not access.taught_assignment(session, actor, assignment_id, lock=True).published_at:
            raise ConflictError("This is a draft, so it needs no regrade. Edit it instead.")
        busy = session.scalar(select(exists().where(ours, Regrade.status == "applying")))
        if busy or session.scalar(count_applied) != applied_before:
            raise ConflictError("Another regrade is being applied. Wait for it to finish.")
        unused = Regrade.status.in_(("checking", "checked"))
        session.execute(update(Regrade).where(ours, unused).values(status="replaced", scores={}))
        _begin(session, regrade, "checking")
        return regrade.id


def find(session: Session, assignment: Assignment, regrade_id: int) -> Regrade:
    regrade = session.get(Regrade, regrade_id)
    if regrade is None or regrade.assignment_id != assignment.id:
        raise NotFoundError("This assignment has no such regrade.")
    return regrade


def repeat_of(session: Session, regrade_id: int) -> int | None:
    return session.scalar(select(func.max(Regrade.id)).where(Regrade.repeats == regrade_id))


def _repeat_if_stale(site: Site, actor: User, assignment_id: int, regrade_id: int) -> str:
    """Refuse a dry run that is out of date, and start it again. Otherwise return its status."""
    with site.db.read() as session:
        assignment = access.taught_assignment(session, actor, assignment_id)
        regrade = find(session, assignment, regrade_id)
    if regrade.status == "checked" and (why := stale_dry_runs.why_stale(site, assignment, regrade)):
        with site.db.read() as session:  # The other half of a double click may have been faster.
            status = find(session, assignment, regrade_id).status
        if status == "checked":
            spec = regrade_drafts.to_spec(assignment, regrade)
            raise StaleError(why, check(site, actor, assignment_id, spec, regrade_id))
    return regrade.status


def apply(site: Site, actor: User, assignment_id: int, regrade_id: int) -> None:
    """Make the corrections and start marking again. If the regrade's job failed, restart it."""
    status = _repeat_if_stale(site, actor, assignment_id, regrade_id)
    with site.db.write() as session:
        assignment = access.taught_assignment(session, actor, assignment_id, lock=True)
        regrade = find(session, assignment, regrade_id)
        if regrade.status in ("applying", "applied"):
            jobs.add(session, REGRADE, [regrade.id] if failure(session, regrade) else [])
            return
        if repeat := repeat_of(session, regrade_id):
            raise StaleError("That dry run was out of date.", repeat)
        if regrade.status == "replaced":
            raise ConflictError("A later dry run has replaced this one.")
        if status != "checked":
            raise ConflictError("The dry run has not finished.")
        regrade.actor_id, regrade.applied_at = actor.id, now()
        changes = "; ".join(regrade.changes) or "marked again"
        detail = f"{changes}. Reason: {regrade.reason}"
        audit.record(session, actor.id, assignment, "regrade", detail)
        score_updates.outdate(session, assignment)
        for student_id, move in regrade_results.reweighings(session, regrade, assignment):
            audit.record(session, actor.id, assignment, "regrade", move, student_id)
        assignment.marking = regrade.marking
        for problem in assignment.problems:
            for name, value in regrade.problems.get(str(problem.id), {}).items():
                setattr(problem, name, value)
        to_solve = Instance.problem_id.in_(regrade.solve_again) & ~Instance.retired
        instances.rebuild_failed(session, to_solve)
        passback.queue(session, assignment)
        _begin(session, regrade, "applying")
