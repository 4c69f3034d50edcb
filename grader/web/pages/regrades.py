"""Regrading an assignment, and the course's audit trail."""

from flask import Blueprint, make_response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.assignments import assignments, problem_types
from grader.courses import audit
from grader.courses.courses import get
from grader.grading import regrades
from grader.web import forms
from grader.web.api.operations import Paging
from grader.web.context import actor, form_page, from_htmx, site

pages = Blueprint("regrades", __name__)

_REGRADES = "/assignments/<id:assignment_id>/regrades"


def _to_report(assignment_id: int, regrade_id: int) -> ResponseReturnValue:
    return redirect(url_for(".report", assignment_id=assignment_id, regrade_id=regrade_id), 303)


@pages.route(_REGRADES, methods=["GET", "POST"])
def regrade(assignment_id: int) -> ResponseReturnValue:
    taught = assignments.get_taught(site(), actor(), assignment_id)
    earlier = regrades.of_assignment(site(), actor(), assignment_id)
    like = forms.chosen_id(request.args, "like")
    tried = next((each for each in earlier if each.id == like), None)

    def save() -> ResponseReturnValue:
        spec = forms.regrade(request.form, taught)
        return _to_report(assignment_id, regrades.check(site(), actor(), assignment_id, spec))

    return form_page(
        "regrades/new.html",
        save,
        assignment=taught,
        course=taught.course,
        values=request.form or forms.regrade_values(taught, tried),
        mistakes=problem_types.mistake_titles(site(), taught.problems),
        parts=regrades.part_labels(site(), actor(), assignment_id),
        earlier=earlier,
        tolerated_parts=forms.tolerated_parts,
    )


@pages.get(f"{_REGRADES}/<id:regrade_id>")
def report(assignment_id: int, regrade_id: int) -> ResponseReturnValue:
    found = regrades.report(site(), actor(), assignment_id, regrade_id)
    context = {"report": found, "assignment": found.assignment, "course": found.assignment.course}
    if not from_htmx():
        return render_template("regrades/report.html", **context)
    response = make_response(render_template("regrades/progress.html", **context))
    if not found.running:
        response.headers["HX-Refresh"] = "true"
    return response


@pages.post(f"{_REGRADES}/<id:regrade_id>/apply")
def apply(assignment_id: int, regrade_id: int) -> ResponseReturnValue:
    regrades.apply(site(), actor(), assignment_id, regrade_id)
    return _to_report(assignment_id, regrade_id)


@pages.get("/courses/<id:course_id>/audit")
def audit_trail(course_id: int) -> ResponseReturnValue:
    """Newest first, so `after` is the last id shown, and the next page lies below it."""
    paging = forms.parse(Paging, request.args.to_dict())
    student_id = forms.chosen_id(request.args, "student")
    events = audit.trail(
        site(), actor(), course_id, paging.limit + 1, before=paging.after, student_id=student_id
    )
    older = events[-2].id if len(events) > paging.limit else None
    return render_template(
        "regrades/audit.html",
        events=events[: paging.limit],
        names=audit.names(site(), actor(), course_id, events),
        older=older,
        student_id=student_id,
        course=get(site(), actor(), course_id).course,
    )
