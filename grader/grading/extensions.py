"""Giving one student extra time or attempts."""

from dataclasses import dataclass

from grader.assignments import student_settings
from grader.assignments.student_settings import StudentSettings, extension_of
from grader.courses import access, audit
from grader.errors import InvalidError
from grader.grading import new_variants, score_updates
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


def _check(assignment: Assignment, extension: Extension) -> None:
    """Refuse an extension that would have no effect."""
    common = student_settings.of(assignment)
    for name, time, usual in (
        ("due", extension.due_at, common.due_at),
        ("closing", extension.closes_at, common.closes_at),
    ):
        if time and not usual:
            raise InvalidError(f"This assignment has no {name} time to extend.")
        if time and usual and time < usual:
            raise InvalidError(f"That {name} time is earlier than the class's.")
    if extension.due_at and extension.closes_at and extension.closes_at < extension.due_at:
        raise InvalidError("That closing time is earlier than the due time.")
    if extension.extra_minutes and not assignment.minutes:
        raise InvalidError("This assignment is not timed. Extend its due time instead.")


def save(site: Site, actor: User, assignment_id: int, user_id: int, spec: ExtensionSpec) -> int:
    """Replace a student's extension and update their scores.

    Returns how many of their problems got new numbers because they had seen the keys.
    """
    with site.db.write() as session:
        assignment = access.staffed_assignment(session, actor, assignment_id, lock=True)
        course = assignment.course
        access.student(session, course.id, user_id)
        extension = extension_of(session, assignment, user_id)
        columns: dict[str, object] = {
            "due_at": instant(spec.due, course.timezone),
            "closes_at": instant(spec.closes, course.timezone),
            "extra_attempts": spec.extra_attempts,
            "extra_minutes": spec.extra_minutes,
            "started_at": None if spec.restart else extension.started_at,
        }
        if not (changes := audit.set_and_describe(extension, columns, course)):
            return 0
        _check(assignment, extension)
        session.add(extension)
        detail = "; ".join(changes) + (f". Reason: {spec.reason}" if spec.reason else "")
        audit.record(session, actor.id, assignment, "arrangement", detail, user_id)
        score_updates.recompute(session, assignment, user_id)
        return new_variants.replace_if_keys_seen(session, actor.id, assignment, user_id)
