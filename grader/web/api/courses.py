"""Courses."""

from typing import Any

from pydantic import BaseModel, Field

from grader.accounts import roles
from grader.answers import DecimalMark
from grader.assignments.copying import CopySpec, copy
from grader.courses.courses import CourseChange, CourseSpec, create, get, mine
from grader.grading.course_changes import change
from grader.plugin import conventions
from grader.web import convention_form
from grader.web.api.routing import operation, page
from grader.web.api.schemas import Created, Page, Paging, copied
from grader.web.context import actor, site


class CourseItem(BaseModel):
    id: int
    title: str
    timezone: str
    role: str = Field(json_schema_extra={"enum": ["instructor", "assistant", "student"]})


class CourseDetail(CourseItem):
    decimal_mark: DecimalMark | None
    free_practice: bool
    conventions: dict[str, Any] = Field(
        description="Those of drafts, and of what is published next."
    )


class Convention(BaseModel):
    name: str
    title: str
    description: str
    default: Any
    choices: list[Any] = Field(description="Its values, if it has a list of them.")


class Conventions(BaseModel):
    items: list[Convention]


@operation("GET", "/conventions")
def list_conventions() -> Conventions:
    """What the installed problem types let a course choose."""
    roles.require_instructor(actor())
    fields = convention_form.fields()
    return Conventions(items=[copied(Convention, f, default=f.schema["default"]) for f in fields])


@operation("GET", "/courses")
def list_courses(paging: Paging) -> Page[CourseItem]:
    """The courses that you teach or take."""
    items = (copied(CourseItem, each.course, role=each.role) for each in mine(site(), actor()))
    return page(items, paging)


@operation("POST", "/courses", 201)
def create_course(body: CourseSpec) -> Created:
    """Create a course."""
    return Created(id=create(site(), actor(), body).id)


@operation("GET", "/courses/<id:course_id>")
def get_course(course_id: int) -> CourseDetail:
    """A course with its settings."""
    found = get(site(), actor(), course_id)
    chosen = conventions.with_defaults(site().types, found.course.conventions)
    return copied(CourseDetail, found.course, role=found.role, conventions=chosen)


@operation("PATCH", "/courses/<id:course_id>")
def change_course(course_id: int, body: CourseChange) -> CourseDetail:
    """Change the settings that are sent. Published assignments keep their conventions."""
    change(site(), actor(), course_id, body)
    return get_course(course_id)


@operation("POST", "/courses/<id:course_id>/copy", 201)
def copy_course(course_id: int, body: CopySpec) -> Created:
    """Copy a course's settings and assignments, as drafts, to a new term."""
    return Created(id=copy(site(), actor(), course_id, body))
