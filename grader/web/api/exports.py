"""Scores as files."""

from flask import Response

from grader.course import exports
from grader.web.api.routing import operation
from grader.web.context import actor, download, site


@operation("GET", "/courses/<id:course_id>/gradebook.csv")
def export_gradebook(course_id: int) -> Response:
    """The gradebook: a header, and a row a student."""
    return download(exports.gradebook_csv(site(), actor(), course_id), f"gradebook-{course_id}.csv")
