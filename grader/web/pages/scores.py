"""The class's scores, on the course and on one assignment."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from grader.course import dealing, gradebook
from grader.web.context import actor, site

pages = Blueprint("scores", __name__)


@pages.get("/courses/<id:course_id>/gradebook")
def grades(course_id: int) -> ResponseReturnValue:
    book = gradebook.of_course(site(), actor(), course_id, whole_class=True)
    return render_template("gradebook.html", book=book, course=book.course)


def dashboard(assignment_id: int) -> ResponseReturnValue:
    """What staff see at a published assignment's own address."""
    # Read before the grid, so that a finished bar never stands above an unfinished grid.
    progress = dealing.progress(site(), actor(), assignment_id)
    book = gradebook.of_assignment(site(), actor(), assignment_id)
    context = {"assignment": book.assignments[0], "course": book.course}
    return render_template("dashboard.html", book=book, progress=progress, **context)
