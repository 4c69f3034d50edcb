"""Regrading an assignment, and the course's audit trail."""

from flask import Blueprint, flash, render_template, request

from grader.assignments import assignments, problem_types
from grader.courses import audit
from grader.courses.courses import get
from grader.grading import regrade_views, regrades
from grader.web import forms, regrade_form
from grader.web.api.schemas import Paging
from grader.web.context import Reply, actor, form_page, from_htmx, go_to, site

pages = Blueprint("regrades", __name__)

_REGRADES = "/assignments/<id:assignment_id>/regrades"


@pages.route(_REGRADES, methods=["GET", "POST"])
def regrade(assignment_id: int) -> Reply:
    taught = assignments.get_taught(site(), actor(), assignment_id)
    earlier = regrade_views.of_assignment(site(), actor(), assignment_id)
    like = forms.chosen_id(request.args, "like")
    dry_run = next((each for each in earlier if each.id == like), None)

    def save() -> Reply:
        spec = regrade_form.spec(request.form, taught)
        regrade_id = regrades.check(site(), actor(), assignment_id, spec)
        return go_to(".report", assignment_id=assignment_id, regrade_id=regrade_id)

    return form_page(
        "regrades/new.html",
        save,
        assignment=taught,
        course=taught.course,
        values=request.form or regrade_form.values(taught, dry_run, earlier),
        newer=problem_types.newer_versions(site(), taught.problems),
        held=regrade_views.file_versions_held(site(), actor(), assignment_id),
        mistakes=problem_types.mistake_titles(site(), taught.problems),
        parts=regrade_views.part_labels(site(), actor(), assignment_id),
        earlier=earlier,
        tolerated_parts=forms.tolerated_parts,
    )


@pages.get(f"{_REGRADES}/<id:regrade_id>")
def report(assignment_id: int, regrade_id: int) -> Reply:
    found = regrade_views.report(site(), actor(), assignment_id, regrade_id)
    context = {"report": found, "assignment": found.assignment, "course": found.assignment.course}
    if not from_htmx():
        return render_template("regrades/report.html", **context)
    page = render_template("regrades/progress.html", **context)
    return page, {} if found.running else {"HX-Refresh": "true"}


@pages.post(f"{_REGRADES}/<id:regrade_id>/apply")
def apply(assignment_id: int, regrade_id: int) -> Reply:
    try:
        regrades.apply(site(), actor(), assignment_id, regrade_id)
    except regrades.StaleError as stale:
        regrade_id = stale.repeat_id
        flash(stale.why)
    return go_to(".report", assignment_id=assignment_id, regrade_id=regrade_id)


@pages.get("/courses/<id:course_id>/audit")
def audit_trail(course_id: int) -> Reply:
    """Newest first. `after` is the last id shown, so the next page has lower ids."""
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
