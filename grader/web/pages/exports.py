"""Scores as files."""

from flask import Blueprint, render_template, request

from grader.errors import InvalidError
from grader.lms import gradebook_files
from grader.lms.gradebook_files import FillSpec
from grader.reports import exports
from grader.web import forms, uploads
from grader.web.context import Reply, actor, site

pages = Blueprint("exports", __name__, url_prefix="/courses/<id:course_id>")


@pages.get("/gradebook.csv")
def grades_csv(course_id: int) -> Reply:
    return uploads.attachment(exports.gradebook_csv(site(), actor(), course_id))


def _start(choices: exports.Choices, **context: str) -> str:
    return render_template(
        "exports/export.html",
        choices=choices,
        course=choices.course,
        assignments=[(each.id, each.title) for each in choices.assignments],
        sections=[(name, name) for name in exports.sections(choices.students)],
        **context,
    )


@pages.get("/export")
def export(course_id: int) -> Reply:
    return _start(exports.choices(site(), actor(), course_id))


@pages.get("/export/scores")
def scores(course_id: int) -> Reply:
    spec = forms.parse(exports.ExportSpec, uploads.filled(*exports.ExportSpec.model_fields))
    return uploads.attachment(exports.export(site(), actor(), course_id, spec))


@pages.post("/export/lms")
def fill(course_id: int) -> Reply:
    choices, context = exports.choices(site(), actor(), course_id), {}
    chosen = {"columns": forms.with_prefix(request.form, "column")}
    chosen["out_of"] = forms.with_prefix(request.form, "out_of")
    try:
        data = uploads.posted("Choose the file that you downloaded.")
        try:
            spec = forms.parse(FillSpec, {**chosen, "zero": "zero" in request.form})
            filling = gradebook_files.fill(site(), actor(), course_id, data, spec)
            if "download" in request.form:
                return uploads.attachment(filling.file())
        except InvalidError as error:
            # If the choices are wrong but the file is not, show the choices again.
            filling = gradebook_files.fill(site(), actor(), course_id, data, FillSpec())
            context["error"] = str(error)
    except InvalidError as error:
        return _start(choices, error=str(error)), 422
    columns = [(str(each.place + 1), each.heading) for each in filling.columns]
    columns += [(gradebook_files.NEW, "A new column"), (gradebook_files.SKIP, "Leave out")]
    page = render_template(
        "exports/fill.html",
        filling=filling,
        course=choices.course,
        carried=uploads.carried(data),
        columns=columns,
        **context,
    )
    return page, 422 if context else 200
