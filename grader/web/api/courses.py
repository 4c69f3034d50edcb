"""Courses."""

from pydantic import BaseModel, Field

from grader.assignments.copying import CopySpec, copy
from grader.courses.courses import CourseSpec, create, mine
from grader.web.api.routing import operation, page
from grader.web.api.schemas import Created, Page, Paging, copied
from grader.web.context import actor, site


class CourseItem(BaseModel):
    id: int
    title: str
    timezone: str
    role: str = Field(json_schema_extra={"enum": ["instructor", "assistant", "student"]})


@operation("GET", "/courses")
def list_courses(paging: Paging) -> Page[CourseItem]:
    """The courses that you teach or take."""
    items = (copied(CourseItem, each.course, role=each.role) for each in mine(site(), actor()))
    return page(items, paging)


@operation("POST", "/courses", 201)
def create_course(body: CourseSpec) -> Created:
    """Create a course."""
    return Created(id=create(site(), actor(), body).id)


@operation("POST", "/courses/<id:course_id>/copy", 201)
def copy_course(course_id: int, body: CopySpec) -> Created:
    """Copy a course's settings and assignments, as drafts, to a new term."""
    return Created(id=copy(site(), actor(), course_id, body))
