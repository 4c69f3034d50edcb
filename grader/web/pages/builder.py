"""One problem's options beside a live preview. They can be edited only in a draft."""

from typing import Any

from flask import Blueprint, render_template, request
from werkzeug.datastructures import MultiDict

from grader.assignments import assignments
from grader.assignments.specs import ProblemSpec
from grader.errors import ConflictError, InvalidError
from grader.grading import mark_answers, previews
from grader.plugin.records import TypeInfo
from grader.store.tables import Assignment, Problem
from grader.web import forms, option_form
from grader.web.context import Reply, actor, from_htmx, site
from grader.web.option_form import Option
from grader.web.pages.assignments import back

pages = Blueprint("builder", __name__, url_prefix="/assignments/<id:assignment_id>/problems")

_TOLERANCE = "tolerance"


def _starting_values(options: list[Option], problem: Problem | None) -> MultiDict[str, str]:
    values = option_form.values(options, problem.options if problem else {})
    values["points"] = f"{problem.points:.12g}" if problem else "1"
    values["pool"] = (problem and problem.pool) or ""
    for part, stored in problem.tolerances.items() if problem else ():
        values.update(forms.tolerance_values(stored, f"{_TOLERANCE}.{part}"))
    return values


def _spec(info: TypeInfo, options: list[Option], values: MultiDict[str, str]) -> ProblemSpec:
    tolerances = forms.part_tolerances(values, _TOLERANCE)
    given = {"options": option_form.read(options, values), "points": values.get("points")}
    given["pool"] = values.get("pool", "").strip() or None
    return forms.parse(ProblemSpec, {"type": info.name, "tolerances": tolerances, **given})


def _edit(assignment: Assignment, info: TypeInfo, problem: Problem | None) -> Reply:
    options = option_form.fields(info.options)
    editing = request.method == "POST" and not assignment.published_at
    values = request.form if editing else _starting_values(options, problem)
    action = request.form.get("action")
    seed = forms.seed(request.form, another=action == "another")
    context: dict[str, Any] = {
        "assignment": assignment,
        "course": assignment.course,
        "info": info,
        "problem": problem,
        "options": options,
        "values": values,
        "seed": seed,
        "tolerated": forms.tolerated_parts(values, _TOLERANCE),
    }
    try:
        spec = _spec(info, options, values)
        context["variant"] = previews.variant(
            site(), actor(), spec, seed, assignment.conventions, assignment.course_id
        )
        context["rules"] = mark_answers.rules(assignment, spec.tolerances)
        if action == "save":
            problem_id = problem.id if problem else None
            assignments.save_problem(site(), actor(), assignment.id, spec, problem_id)
            return back(assignment.id, "Saved." if problem else f"Added: {info.title}.")
    except (InvalidError, ConflictError) as error:
        context["preview_error"] = str(error)
    if from_htmx():
        return render_template("preview.html", **context)
    status = 422 if "preview_error" in context else 200
    return render_template("assignments/builder.html", **context), status


@pages.route("/new/<type_name>", methods=["GET", "POST"])
def add(assignment_id: int, type_name: str) -> Reply:
    assignment = assignments.get_taught(site(), actor(), assignment_id)
    assignments.require_draft(assignment)
    info = previews.describe(site(), actor(), type_name, assignment.course_id)
    return _edit(assignment, info, None)


@pages.route("/<id:problem_id>", methods=["GET", "POST"])
def edit(assignment_id: int, problem_id: int) -> Reply:
    assignment = assignments.get_taught(site(), actor(), assignment_id)
    problem = assignments.problem_of(assignment, problem_id)
    info = previews.describe(site(), actor(), problem.type, assignment.course_id)
    return _edit(assignment, info, problem)


@pages.post("/<id:problem_id>/<any(up, down, remove):move>")
def move(assignment_id: int, problem_id: int, move: str) -> Reply:
    places = {"up": -1, "down": 1}.get(move)
    try:
        assignments.move_problem(site(), actor(), assignment_id, problem_id, places)
    except assignments.NoSuchProblemError:  # The button was on a stale page.
        return back(assignment_id, "That problem is no longer in this draft. Nothing was changed.")
    return back(assignment_id)
