"""Dealing with one student: extensions, timed sittings, new variants and overrides."""

from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments import specs, student_settings
from grader.assignments.specs import ArrangementSpec, Override
from grader.assignments.student_settings import Conditions
from grader.courses import access, audit
from grader.courses.access import InstanceAccess
from grader.errors import ConflictError, ForbiddenError, InvalidError
from grader.grading import new_variants, score_updates
from grader.site import Site
from grader.store.jobs import Rank
from grader.store.tables import Arrangement, Assignment, Enrolment, User, now


@dataclass(frozen=True)
class Arranged:
    """A student's arrangement, blank if they have none, and the conditions that it gives them."""

    assignment: Assignment
    student: Enrolment
    arrangement: Arrangement
    conditions: Conditions


def _arrangement(session: Session, assignment: Assignment, user_id: int) -> Arrangement:
    ids = {"assignment_id": assignment.id, "user_id": user_id}
    found = session.scalar(select(Arrangement).filter_by(**ids))
    return found or Arrangement(extra_attempts=0, extra_minutes=0, **ids)


def get(site: Site, actor: User, assignment_id: int, user_id: int) -> Arranged:
    """For staff, or for the student it concerns."""
    with site.db.read() as session:
        seen = access.assignment(session, actor, assignment_id)
        if user_id != actor.id:
            seen.require_staff()
        student = access.student(session, seen.assignment.course_id, user_id)
        own = _arrangement(session, seen.assignment, user_id)
        return Arranged(seen.assignment, student, own, student_settings.of(seen.assignment, own))


def _check(assignment: Assignment, own: Arrangement) -> None:
    """Refuse what would be stored and yet change nothing."""
    common = student_settings.of(assignment)
    for name, time, usual in (
        ("due", own.due_at, common.due_at),
        ("closing", own.closes_at, common.closes_at),
    ):
        if time and not usual:
            raise InvalidError(f"This assignment has no {name} time to extend.")
        if time and usual and time < usual:
            raise InvalidError(f"That {name} time is earlier than the class's.")
    if own.due_at and own.closes_at and own.closes_at < own.due_at:
        raise InvalidError("That closing time is earlier than the due time.")
    if own.extra_minutes and not assignment.minutes:
        raise InvalidError("This assignment is not timed. Extend its due time instead.")


def arrange(
    site: Site, actor: User, assignment_id: int, user_id: int, spec: ArrangementSpec
) -> int:
    """Replace a student's arrangement, and their scores with it.

    Returns how many of their problems got new numbers because they had seen the keys.
    """
    with site.db.write() as session:
        assignment = access.staffed_assignment(session, actor, assignment_id, lock=True)
        course = assignment.course
        access.student(session, course.id, user_id)
        own = _arrangement(session, assignment, user_id)
        columns: dict[str, object] = {
            "due_at": specs.instant(spec.due, course.timezone),
            "closes_at": specs.instant(spec.closes, course.timezone),
            "extra_attempts": spec.extra_attempts,
            "extra_minutes": spec.extra_minutes,
            "started_at": None if spec.restart else own.started_at,
        }
        if not (changes := audit.set_and_tell(own, columns, course)):
            return 0
        _check(assignment, own)
        session.add(own)
        detail = "; ".join(changes) + (f". Reason: {spec.reason}" if spec.reason else "")
        audit.record(session, actor.id, assignment, "arrangement", detail, user_id)
        score_updates.recompute(session, assignment, user_id)
        return new_variants.renew_revealed(session, actor.id, assignment, user_id)


def start(site: Site, actor: User, assignment_id: int) -> Conditions:
    """Begin the actor's timed sitting. Once it has begun, this changes nothing."""
    with site.db.write() as session:
        seen = access.assignment(session, actor, assignment_id, lock=True)
        assignment = seen.assignment
        if seen.staff:
            raise ForbiddenError("Only a student can start their sitting.")
        if not assignment.minutes:
            raise ConflictError("This assignment is not timed, so it needs no starting.")
        own = _arrangement(session, assignment, actor.id)
        if not own.started_at:
            before = student_settings.of(assignment, own)
            if before.is_closed(now()) or not before.is_open_yet(now()):
                raise ConflictError("This assignment is not open.")
            own.started_at = now()
            session.add(own)
        return student_settings.of(assignment, own)


def _locked(session: Session, actor: User, instance_id: int) -> InstanceAccess:
    """Read again under the course's lock, since the terms may change while we wait for it."""
    seen = access.instance(session, actor, instance_id, now())
    access.lock_course(session, seen.assignment.course_id)
    session.expunge_all()
    return access.instance(session, actor, instance_id, now())


def new_variant(site: Site, actor: User, instance_id: int) -> int:
    """Give the student new numbers, and their attempts afresh. In practice they ask themselves."""
    with site.db.write() as session:
        seen = _locked(session, actor, instance_id)
        if seen.staff:
            detail = f"new variant of problem {seen.problem.position + 1}"
            student_id = seen.instance.user_id
            audit.record(session, actor.id, seen.assignment, "variant", detail, student_id)
        elif not seen.assignment.practice:
            seen.require_staff()
        elif seen.conditions.is_over(now()):
            raise ConflictError("This assignment is closed.")
        if seen.instance.status == "waiting":
            raise ConflictError("This variant is still being prepared.")
        return new_variants.replace(session, instance_id, Rank.AWAITED)


def override(site: Site, actor: User, instance_id: int, spec: Override) -> None:
    """Set a problem's score by hand. It stands through later answers and regrades."""
    with site.db.write() as session:
        seen = _locked(session, actor, instance_id)
        seen.require_staff()
        instance, assignment = seen.instance, seen.assignment
        if instance.retired:
            raise ConflictError("This variant has been replaced. Override the current one.")
        score_updates.outdate(session, assignment, instance.user_id)
        session.refresh(instance)
        before = instance.score
        instance.override = spec.score
        instance.override_reason = None if spec.score is None else spec.reason
        score_updates.recompute(session, assignment, instance.user_id)
        detail = (
            f"problem {seen.problem.position + 1} from {audit.score_text(before)} to "
            f"{audit.score_text(instance.score)}"
            f"{', override removed' if spec.score is None else ''}. Reason: {spec.reason}"
        )
        audit.record(session, actor.id, assignment, "override", detail, instance.user_id)
