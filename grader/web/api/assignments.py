"""Assignments, and students' extensions."""

from datetime import datetime
from typing import Any, Self

from pydantic import BaseModel, Field

from grader.answers import Tolerance
from grader.assignments import assignments, instances, sittings
from grader.assignments.points import points_possible, pools_of
from grader.assignments.specs import AssignmentSettings, AssignmentSpec, Marking, SettingsChange
from grader.assignments.student_settings import StudentSettings
from grader.grading import extensions, settings_changes
from grader.grading.specs import ExtensionSpec
from grader.store.tables import Assignment
from grader.web.api.routing import operation, page
from grader.web.api.schemas import Created, Page, Paging, copied
from grader.web.context import actor, site


class AssignmentItem(AssignmentSettings):
    """An assignment with the class's settings."""

    id: int
    opens: datetime | None
    due: datetime | None
    closes: datetime | None
    published: bool
    points: float = Field(description="What a student can earn.")

    @classmethod
    def of(cls, assignment: Assignment, **more: Any) -> Self:
        return cls(
            id=assignment.id,
            published=assignment.published_at is not None,
            points=points_possible([assignment]),
            **assignments.settings_of(assignment),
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


class AssignmentDetail(AssignmentItem):
    marking: Marking
    pools: dict[str, int]
    problems: list[ProblemItem]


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
    return AssignmentDetail.of(
        found,
        marking=found.marking,
        pools={name: pool.count for name, pool in pools_of(found).items()},
        problems=[copied(ProblemItem, problem) for problem in found.problems],
    )


@operation("PATCH", "/assignments/<id:assignment_id>")
def change_assignment(assignment_id: int, body: SettingsChange) -> AssignmentDetail:
    """Change the settings that are sent. Scores are updated at once."""
    settings_changes.change(site(), actor(), assignment_id, body)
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
    assignments.withdraw(site(), actor(), assignment_id)
    return Created(id=assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/retry")
def retry_instances(assignment_id: int) -> Created:
    """Try the instances that failed again, with new numbers."""
    instances.retry_failed(site(), actor(), assignment_id)
    return Created(id=assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/publish")
def publish_assignment(assignment_id: int) -> Created:
    """Publish a draft."""
    assignments.publish(site(), actor(), assignment_id)
    return Created(id=assignment_id)


@operation("POST", "/assignments/<id:assignment_id>/close")
def close_assignment(assignment_id: int) -> Created:
    """Stop accepting answers, except from students with an extension."""
    settings_changes.close(site(), actor(), assignment_id)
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
