"""Giving one student extra time or attempts."""

from dataclasses import dataclass

from grader.assignments import student_settings
from grader.assignments.student_settings import StudentSettings, extension_of
from grader.courses import access, audit
from grader.errors import InvalidError
from grader.grading import new_variants, score_updates
from grader.grading.consequences import Review, reviewed
from grader.grading.specs import ExtensionSpec
from grader.inputs import instant
from grader.site import Site
from grader.store.tables import Assignment, Enrolment, Extension, User


@dataclass(frozen=True)
class StudentExtension:
    """A student's extension, blank if they have none, and the settings that it gives them."""

    assignment: Assignment
    student: Enrolment
    extension: Extension
    settings: StudentSettings


def get(site: Site, actor: User, assignment_id: int, user_id: int) -> StudentExtension:
    """For staff, or for the student it concerns."""
    with site.db.read() as session:
        viewer = access.assignment(session, actor, assignment_id)
        if user_id != actor.id:
            viewer.require_staff()
        student = access.student(session, viewer.assignment.course_id, user_id)
        extension = extension_of(session, viewer.assignment, user_id)
        settings = student_settings.of(viewer.assignment, extension)
        return StudentExtension(viewer.assignment, student, extension, settings)


def _check(assignment: Assignment, new: Extension, changed: set[str]) -> None:
    """Refuse a change that would have no effect. What is left as it was may have been overtaken."""
    common = student_settings.of(assignment)
    usual_due = common.deadline if assignment.closed_at else common.due_at
    for column, name, time, usual in (
        ("due_at", "due", new.due_at, usual_due),
        ("closes_at", "closing", new.closes_at, common.closes_at),
    ):
        if time and column in changed:
            if not usual:
                raise InvalidError(f"This assignment has no {name} time to extend.")
            if time < usual:
                raise InvalidError(f"That {name} time is earlier than the class's.")
    given = student_settings.beyond_class(assignment, new).keys() | changed
    crossed = new.due_at and new.closes_at and new.closes_at < new.due_at
    if crossed and given >= {"due_at", "closes_at"}:
        raise InvalidError("That closing time is earlier than the due time.")
    if new.extra_minutes and "extra_minutes" in changed and not assignment.minutes:
        raise InvalidError("This assignment is not timed. Extend its due time instead.")


def save(
    site: Site,
    actor: User,
    assignment_id: int,
    user_id: int,
    spec: ExtensionSpec,
    review: Review | None = None,
) -> int | None:
    """Replace a student's extension and update their scores.

    Returns how many of their problems got new numbers because they had seen the keys, or None if
    the extension is as it was.
    """
    with site.db.write() as session:
        assignment = access.staffed_assignment(session, actor, assignment_id, lock=True)
        course = assignment.course
        access.require_someone_else(actor, user_id)
        access.student(session, course.id, user_id)
        extension = extension_of(session, assignment, user_id)
        columns: dict[str, object] = {
            "due_at": instant(spec.due, course.timezone),
            "closes_at": instant(spec.closes, course.timezone),
            "extra_attempts": spec.extra_attempts,
            "extra_minutes": spec.extra_minutes,
            "started_at": None if spec.restart else extension.started_at,
        }
        changed = {name for name, value in columns.items() if value != getattr(extension, name)}
        with reviewed(session, assignment, review, user_id) as changes:
            if not changed:
                return None
            changes += audit.set_and_describe(extension, columns, course)
            _check(assignment, extension, changed)
            session.add(extension)
            detail = "; ".join(changes) + (f". Reason: {spec.reason}" if spec.reason else "")
            audit.record(session, actor.id, assignment, "arrangement", detail, user_id)
            moves = score_updates.recompute(session, assignment, user_id)
            score_updates.record(session, actor.id, assignment, moves, "the extension changed")
            return new_variants.replace_if_keys_seen(session, actor.id, assignment, user_id)
