"""Assignments, and students' extensions."""

from datetime import datetime
from typing import Any, Self

from pydantic import BaseModel, Field

from grader.answers import Tolerance
from grader.assignments import assignments, instances, problem_types, sittings, student_settings
from grader.assignments.points import points_possible, pools_of
from grader.assignments.specs import AssignmentSettings, AssignmentSpec, Marking, SettingsChange
from grader.assignments.student_settings import StudentSettings
from grader.grading import extensions, settings_changes
from grader.grading.specs import ExtensionSpec
from grader.inputs import instant
from grader.plugin import conventions
from grader.store.tables import Assignment
from grader.web.api.routing import operation, page
from grader.web.api.schemas import Created, Page, Paging, copied
from grader.web.context import actor, site


class AssignmentItem(AssignmentSettings):
    """An assignment with the class's settings."""

    id: int
    opens: datetime | None
    due: datetime | None
    closes: datetime | None = Field(description="If it was closed by hand, the time of that.")
    planned_closes: datetime | None = Field(
        description="While it is closed by hand, `closes` as it was set."
    )
    closed_by_hand: datetime | None = Field(description="Null again once it is reopened.")
    published: bool
    points: float = Field(description="What a student can earn.")

    @classmethod
    def of(cls, assignment: Assignment, **more: Any) -> Self:
        settings = assignments.settings_of(assignment)
        if assignment.closed_at:
            settings["closes"] = student_settings.of(assignment).closes_at
        return cls(
            id=assignment.id,
            planned_closes=assignment.closed_at and assignment.closes_at,
            closed_by_hand=assignment.closed_at,
            published=assignment.published_at is not None,
            points=points_possible([assignment]),
            **settings,
            **more,
        )


class ProblemItem(BaseModel):
    type: str
    title: str
    points: float
    pool: str | None
    dropped: bool
    options: dict[str, Any]
    tolerances: dict[str, Tolerance]
    file_version: int | None = Field(description="The version of its problem file.")
    newer_version: int | None = Field(description="The file's newest version, if that is newer.")


class AssignmentDetail(AssignmentItem):
    marking: Marking
    pools: dict[str, int]
    problems: list[ProblemItem]
    conventions: dict[str, Any] = Field(description="Its course's, fixed when it is published.")


class Published(Created):
    warnings: list[str] = Field(description="The problems whose files have a newer version.")


class StudentTerms(BaseModel):
    """The settings that apply to one student."""

    attempts: int | None
    due: datetime | None
    closes: datetime | None
    minutes: int | None
    started: datetime | None = Field(description="When their timed sitting began.")
    ends: datetime | None = Field(description="When their answers stop being accepted.")

    @classmethod
    def of(cls, settings: StudentSettings) -> Self:
        return cls(
            attempts=settings.attempts,
            due=settings.due_at,
            closes=settings.closes_at,
            minutes=settings.minutes,
            started=settings.started_at,
            ends=settings.ends_at,
        )


def as_meant(assignment_id: int, body: SettingsChange) -> SettingsChange:
    """Read a change as its program means it, given that `closes` shows a close by hand.

    Times that are only sent back change nothing. A new `closes` alone takes a later `due` with it.
    """
    assignment = assignments.get_taught(site(), actor(), assignment_id)
    given, zone = body.model_dump(exclude_unset=True), assignment.course.timezone
    if not (assignment.closed_at and (closes := instant(body.closes, zone))):
        return body
    if closes == student_settings.of(assignment).closes_at:
        del given["closes"]
        if instant(body.due, zone) == assignment.due_at:
            given.pop("due", None)
    elif assignment.due_at and assignment.closed_at < closes < assignment.due_at:
        given.setdefault("due", closes)
    return SettingsChange(**given)


@operation("GET", "/courses/<id:course_id>/assignments")
def list_assignments(course_id: int, paging: Paging) -> Page[AssignmentItem]:
    """A course's assignments. Students see those that are published."""
    return page(map(AssignmentItem.of, assignments.of_course(site(), actor(), course_id)), paging)


@operation("POST", "/courses/<id:course_id>/assignments", 201)
def create_assignment(course_id: int, body: AssignmentSpec) -> Created:
    """Create an assignment, published or as a draft."""
    return Created(id=assignments.create(site(), actor(), course_id, body))


@operation("GET", "/assignments/<id:assignment_id>")
def get_assignment(assignment_id: int) -> AssignmentDetail:
    """An assignment with its problems and marking, for staff."""
    access = assignments.get(site(), actor(), assignment_id)
    access.require_staff()
    found = access.assignment
    newer = problem_types.newer_versions(site(), found.problems)
    return AssignmentDetail.of(
        found,
        marking=found.marking,
        conventions=conventions.with_defaults(site().types, found.conventions),
        pools={name: pool.count for name, pool in pools_of(found).items()},
        problems=[copied(ProblemItem, p, newer_version=newer.get(p.id)) for p in found.problems],
    )


@operation("PATCH", "/assignments/<id:assignment_id>")
def change_assignment(assignment_id: int, body: SettingsChange) -> AssignmentDetail:
    """Change the settings that are sent. Scores are updated at once."""
    settings_changes.change(site(), actor(), assignment_id, as_meant(assignment_id, body))
    return get_assignment(assignment_id)


@operation("PUT", "/assignments/<id:assignment_id>")
def rewrite_draft(assignment_id: int, body: AssignmentSpec) -> AssignmentDetail:
    """Replace a draft's settings, problems and marking."""
    assignments.rewrite(site(), actor(), assignment_id, body)
    return get_assignment(assignment_id)


@operation("DELETE", "/assignments/<id:assignment_id>")
def delete_draft(assignment_id: int) -> Created:
    """Delete a draft."""
    assignments.delete_draft(site(), actor(), assignment_id)
    return Created(id=assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/withdraw")
def withdraw_assignment(assignment_id: int) -> Created:
    """Turn an assignment that nobody has answered back into a draft."""
    settings_changes.withdraw(site(), actor(), assignment_id)
    return Created(id=assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/retry")
def retry_instances(assignment_id: int) -> Created:
    """Try the instances that failed again, with new numbers."""
    instances.retry_failed(site(), actor(), assignment_id)
    return Created(id=assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/publish")
def publish_assignment(assignment_id: int) -> Published:
    """Publish a draft."""
    assignments.publish(site(), actor(), assignment_id)
    problems = assignments.get_taught(site(), actor(), assignment_id).problems
    return Published(id=assignment_id, warnings=problem_types.version_warnings(site(), problems))


@operation("POST", "/assignments/<id:assignment_id>/close")
def close_assignment(assignment_id: int) -> Created:
    """Stop accepting answers, except from students with an extension."""
    settings_changes.close(site(), actor(), assignment_id)
    return Created(id=assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/reopen")
def reopen_assignment(assignment_id: int) -> Created:
    """Undo a close by hand, so that the assignment's own times hold again."""
    settings_changes.reopen(site(), actor(), assignment_id)
    return Created(id=assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/start")
def start_sitting(assignment_id: int) -> StudentTerms:
    """Begin your timed sitting."""
    return StudentTerms.of(sittings.start(site(), actor(), assignment_id))


@operation("GET", "/assignments/<id:assignment_id>/students/<id:user_id>/terms")
def get_student_terms(assignment_id: int, user_id: int) -> StudentTerms:
    """The settings that apply to a student of yours, or for you."""
    return StudentTerms.of(extensions.get(site(), actor(), assignment_id, user_id).settings)


@operation("PUT", "/assignments/<id:assignment_id>/students/<id:user_id>/terms")
def arrange(assignment_id: int, user_id: int, body: ExtensionSpec) -> StudentTerms:
    """Give a student an extension, or extra attempts or time, in place of any they had."""
    extensions.save(site(), actor(), assignment_id, user_id, body)
    return get_student_terms(assignment_id, user_id)
