"""The class's scores, on the course and on one assignment."""

from flask import Blueprint, render_template, request

from grader.assignments import instances
from grader.reports.dashboards import score_grids, score_notes
from grader.reports.dashboards.class_work import Search
from grader.reports.dashboards.score_grids import Grid
from grader.web import forms, paging
from grader.web.context import Reply, actor, site
from grader.web.garbage_collection import collector_paused

pages = Blueprint("scores", __name__)


def _search() -> Search:
    return forms.parse(Search, request.args.to_dict())


def _render(template: str, grid: Grid, **context: object) -> str:
    book, page = grid.book, paging.current_page(grid.students)
    context["notes"] = score_notes.read(site(), book, page.rows)
    html = render_template(template, grid=grid, book=book, course=book.course, page=page, **context)
    book.entries.clear()  # The template's context is a cycle, so it would be slow to free them.
    return html


@pages.get("/courses/<id:course_id>/gradebook")
@collector_paused()
def grades(course_id: int) -> Reply:
    return _render(
        "scores/gradebook.html", score_grids.of_course(site(), actor(), course_id, _search())
    )


@collector_paused()
def dashboard(assignment_id: int) -> Reply:
    """What staff see at a published assignment's own address."""
    # Read before the grid, so that a finished bar is never shown above an unfinished grid.
    progress = instances.progress(site(), actor(), assignment_id)
    grid = score_grids.of_assignment(site(), actor(), assignment_id, _search())
    return _render(
        "scores/assignment.html", grid, progress=progress, assignment=grid.book.assignments[0]
    )
