"""Errors that stop a draft from being published, and warnings about an assignment's settings."""

from grader.assignments import student_settings
from grader.assignments.points import check_pools
from grader.errors import InvalidError
from grader.store.tables import Assignment, now


def check(draft: Assignment) -> None:
    if not draft.problems:
        raise InvalidError("An assignment needs at least one problem before it is published.")
    if student_settings.of(draft).is_closed(now()):
        raise InvalidError("The due time has passed. Change it before you publish.")
    check_pools(draft)


def obstacle(draft: Assignment) -> str | None:
    """Why the draft cannot be published, or None if it can."""
    try:
        check(draft)
    except InvalidError as error:
        return str(error)
    return None


def warnings(assignment: Assignment) -> list[str]:
    """Warnings about settings that are allowed, but usually mean that a time was forgotten."""
    settings, found = student_settings.of(assignment), []
    if settings.late_penalty and settings.due_at in (None, settings.closes_at):
        found.append("The late penalty needs a due time, and a later closing time.")
    if not assignment.published_at and settings.is_late(now()) and not settings.is_closed(now()):
        found.append("Its due time has passed, so every answer will be late.")
    held = {
        "marks": settings.feedback == "after_close",
        "hints": settings.feedback != "full",
        "solutions": settings.solutions == "after_close",
    }
    if not settings.closes_at and (what := next((name for name in held if held[name]), None)):
        found.append(f"With no due time, students see no {what} until you close it yourself.")
    return found
