"""Dashboards: of a course, an assignment, a problem and a student, and their lists of students."""

from typing import Any

from flask import Blueprint, render_template, request, url_for

from grader.reports.dashboards import (
    assignment_results,
    averages,
    counts,
    course_overview,
    participation,
    problem_results,
    student_results,
)
from grader.reports.dashboards.counts import Count, Dashboard, Pick
from grader.web import charts, forms, paging
from grader.web.context import Reply, actor, site
from grader.web.garbage_collection import collector_paused

MOST_PIECES = 10

pages = Blueprint("dashboards", __name__)

_PROBLEM = "/assignments/<id:assignment_id>/problems/<id:problem_id>/statistics"
_COMMON = {
    "share": charts.share,
    "timeline": charts.timeline,
    "MIN_CORRELATED": averages.MIN_CORRELATED,
    "MOST_ATTEMPTS": problem_results.MOST_ATTEMPTS,
    "MOST_PIECES": MOST_PIECES,
    "SECURE": student_results.SECURE,
    "STUCK_AFTER": participation.STUCK_AFTER,
}


def _pick() -> Pick:
    return forms.parse(Pick, request.args.to_dict())


def _address(endpoint: str, **query: Any) -> str:
    """The address of another page, with this page's ids and section."""
    section = request.args.get("section") or None
    return url_for(endpoint, **(request.view_args or {}), section=section, **query)


def _render(name: str, dashboard: Dashboard[Any], **context: Any) -> str:
    if "assignment_id" in (request.view_args or {}):
        context["assignment"] = dashboard.assignments[0]
    return render_template(
        f"dashboards/{name}.html",
        course=dashboard.course,
        sections=dashboard.selection.sections,
        section=request.args.get("section") or None,
        **_COMMON,
        **context,
    )


def _page(name: str, dashboard: Dashboard[Any]) -> str:
    def students_url(figure: Count) -> str:
        return _address(f".{name}_students", figure=figure.key)

    by_id = {each.id: each for each in dashboard.assignments}
    return _render(
        name, dashboard, report=dashboard.report, students_url=students_url, assignments=by_id
    )


def _students(name: str, dashboard: Dashboard[Any], pick: Pick) -> str:
    listing = counts.listing(dashboard, pick)
    page = paging.current_page(listing.students)
    return _render("students", dashboard, listing=listing, page=page, back=_address(f".{name}"))


@pages.get("/courses/<id:course_id>/statistics")
@collector_paused()
def course(course_id: int) -> Reply:
    return _page("course", course_overview.of_course(site(), actor(), course_id, _pick()))


@pages.get("/courses/<id:course_id>/statistics/students")
@collector_paused()
def course_students(course_id: int) -> Reply:
    pick = _pick()
    found = course_overview.of_course(site(), actor(), course_id, pick, pick.figure)
    return _students("course", found, pick)


@pages.get("/assignments/<id:assignment_id>/statistics")
@collector_paused()
def assignment(assignment_id: int) -> Reply:
    found = assignment_results.of_assignment(site(), actor(), assignment_id, _pick())
    return _page("assignment", found)


@pages.get("/assignments/<id:assignment_id>/statistics/students")
@collector_paused()
def assignment_students(assignment_id: int) -> Reply:
    pick = _pick()
    found = assignment_results.of_assignment(site(), actor(), assignment_id, pick, pick.figure)
    return _students("assignment", found, pick)


@pages.get(_PROBLEM)
@collector_paused()
def problem(assignment_id: int, problem_id: int) -> Reply:
    found = problem_results.of_problem(site(), actor(), assignment_id, problem_id, _pick())
    return _page("problem", found)


@pages.get(f"{_PROBLEM}/students")
@collector_paused()
def problem_students(assignment_id: int, problem_id: int) -> Reply:
    pick = _pick()
    found = problem_results.of_problem(
        site(), actor(), assignment_id, problem_id, pick, pick.figure
    )
    return _students("problem", found, pick)


@pages.get("/courses/<id:course_id>/students/<id:user_id>/standing")
def student(course_id: int, user_id: int) -> Reply:
    profile = student_results.of(site(), actor(), course_id, user_id)
    return render_template(
        "dashboards/student.html", profile=profile, course=profile.course, **_COMMON
    )
