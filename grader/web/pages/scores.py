"""The class's scores, on the course and on one assignment."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.assignments import instances
from grader.reports.dashboards import score_grids
from grader.reports.dashboards.class_work import Search
from grader.reports.dashboards.score_grids import Grid
from grader.web import forms, paging
from grader.web.context import actor, site
from grader.web.garbage_collection import collector_paused

pages = Blueprint("scores", __name__)


def _search() -> Search:
    return forms.parse(Search, request.args.to_dict())


def _render(template: str, grid: Grid, **context: object) -> str:
    book, leaf = grid.book, paging.leaf(grid.students)
    page = render_template(template, grid=grid, book=book, course=book.course, leaf=leaf, **context)
    book.entries.clear()  # Left in the template's context, a cycle, they would be slow to free.
    return page


@pages.get("/courses/<id:course_id>/gradebook")
@collector_paused()
def grades(course_id: int) -> ResponseReturnValue:
    return _render(
        "scores/gradebook.html", score_grids.of_course(site(), actor(), course_id, _search())
    )


@collector_paused()
def dashboard(assignment_id: int) -> ResponseReturnValue:
    """What staff see at a published assignment's own address."""
    # Read before the grid, so that a finished bar never stands above an unfinished grid.
    progress = instances.progress(site(), actor(), assignment_id)
    grid = score_grids.of_assignment(site(), actor(), assignment_id, _search())
    return _render(
        "scores/assignment.html", grid, progress=progress, assignment=grid.book.assignments[0]
    )
