"""Giving a student new numbers for a problem."""

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.assignments import instances
from grader.assignments.instance_access import locked
from grader.courses import access, audit
from grader.errors import ConflictError
from grader.grading import score_updates
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Assignment, Instance, User, now

MAX_VARIANTS = 10_000
_REOPENED = "You have new numbers, because this problem was reopened after you saw its solution."
_MISSED = "You have new numbers, because this problem was reopened after you read it."
_BY_PART = (
    "You keep the credit of each part, so you need not answer again the parts that were right."
)
_BY_STAFF = "Your course's staff gave you new numbers. The better of your scores counts."
_TAKEN = "This is the corrected problem. The better of your two scores counts."


def replace(
    session: Session,
    instance_id: int,
    reason: str | None,
    rank: jobs.Rank = jobs.Rank.NORMAL,
    *,
    by_part: bool = False,
) -> int:
    """Retire an instance and return the id of its replacement. An override moves to the new one.

    With `by_part`, the better of old and new counts for each part, and not only for the whole
    problem. Once a problem counts that way, it does so in every later variant.
    """
    old = session.scalar(
        update(Instance)
        .where(Instance.id == instance_id, ~Instance.retired)
        .values(retired=True, revision=Instance.revision + 1)
        .returning(Instance)
        .execution_options(populate_existing=True)
    )
    if old is None:
        raise ConflictError("This variant has been replaced already.")
    if old.generation + 1 >= MAX_VARIANTS:
        raise ConflictError(f"A student has at most {MAX_VARIANTS:,} variants of a problem.")
    kept = None
    if by_part or old.kept is not None:
        kept = score_updates.scorecard_of(session, old).to_keep()
    new = Instance(
        problem_id=old.problem_id,
        user_id=old.user_id,
        seed=instances.new_seed(),
        generation=old.generation + 1,
        reason=reason,
        carried=old.score,
        kept=kept,
        score=old.score,
        override=old.override,
        override_reason=old.override_reason,
    )
    session.add(new)
    session.flush()
    jobs.add(session, instances.BUILD, [new.id], rank)
    if old.override is not None:  # Carry the earned score, not the override.
        old.override = old.override_reason = None
        score_updates.recompute(session, score_updates.assignment_of(session, old), old.user_id)
    return new.id


def replace_if_keys_seen(
    session: Session, actor_id: int, assignment: Assignment, user_id: int | None = None
) -> int:
    """Give new numbers to students who saw a problem's keys and can now answer it again."""
    session.flush()
    revealed = Instance.revealed & ~Instance.retired
    score_updates.outdate(session, assignment, user_id, revealed)
    found = score_updates.scorecards(session, assignment, user_id, revealed)
    exposed = [
        (instance, scorecard)
        for instance, settings, scorecard in found
        if not (settings.is_over(now()) or scorecard.finished or instance.carried == 1)
    ]
    places = {problem.id: problem.position + 1 for problem in assignment.problems}
    for instance, scorecard in exposed:
        missed_sitting = assignment.minutes and not scorecard.started
        reason = _MISSED if missed_sitting else _REOPENED
        if scorecard.started and not assignment.practice:
            reason = f"{reason} {_BY_PART}"
        replace(session, instance.id, reason, by_part=not assignment.practice)
        detail = (
            f"new variant of problem {places[instance.problem_id]}, because the student had seen it"
        )
        audit.record(session, actor_id, assignment, "variant", detail, instance.user_id)
    return len(exposed)


def new_variant(site: Site, actor: User, instance_id: int) -> int:
    """Give a student new numbers and fresh attempts. A student needs practice, or an offer."""
    with site.db.write() as session:
        viewer = locked(session, actor, instance_id)
        if viewer.staff:
            access.require_someone_else(actor, viewer.instance.user_id)
            detail = f"new variant of problem {viewer.problem.position + 1}"
            student_id = viewer.instance.user_id
            audit.record(session, actor.id, viewer.assignment, "variant", detail, student_id)
        elif not (viewer.assignment.practice or viewer.instance.offered):
            viewer.require_staff()
        elif viewer.settings.is_over(now()):
            raise ConflictError("This assignment is closed.")
        if viewer.instance.status == "waiting":
            raise ConflictError("This variant is still being prepared.")
        reason = _BY_STAFF if viewer.staff else None
        if viewer.instance.offered and not viewer.staff:
            reason, detail = _TAKEN, f"took the corrected problem {viewer.problem.position + 1}"
            audit.record(session, actor.id, viewer.assignment, "variant", detail, actor.id)
        return replace(session, instance_id, reason, jobs.Rank.AWAITED)


def offered_to(site: Site, actor: User, assignment_id: int) -> set[int]:
    """The ids of the student's own instances that they may swap for a corrected question."""
    query = select(Instance.id).filter_by(user_id=actor.id, offered=True, retired=False)
    ours = Instance.problem_id.in_(instances.problem_ids(assignment_id))
    with site.db.quick_read() as session:
        return set(session.scalars(query.where(ours)))
