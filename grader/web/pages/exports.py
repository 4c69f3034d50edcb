"""Scores as files."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from grader.course import exports
from grader.web.context import actor, download, site

pages = Blueprint("exports", __name__)


@pages.get("/courses/<id:course_id>/gradebook.csv")
def grades_csv(course_id: int) -> ResponseReturnValue:
    return download(exports.gradebook_csv(site(), actor(), course_id), f"gradebook-{course_id}.csv")
