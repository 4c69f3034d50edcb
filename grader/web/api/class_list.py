"""Class lists."""

from dataclasses import asdict

from flask import request
from pydantic import BaseModel

from grader.course import (
    class_list,
    courses,
    roster,
)
from grader.web.api.routing import operation
from grader.web.context import actor, site


class RosterCounts(BaseModel):
    added: int
    updated: int
    unchanged: int


@operation("POST", "/courses/<id:course_id>/roster")
def import_roster(course_id: int, body: bytes) -> RosterCounts:
    """Add the students of a class list, sent as the file's bytes."""
    courses.get_taught(site(), actor(), course_id)
    if upload := next(iter(request.files.values()), None):
        body = upload.stream.read()
    return RosterCounts(**asdict(class_list.enrol(site(), actor(), course_id, roster.read(body))))
