"""Importing a class list: choose the file, preview the changes, and save them."""

from typing import Any

from flask import Blueprint, render_template, request

from grader.courses.courses import get_taught
from grader.enrolment import class_list_file, class_list_import
from grader.enrolment.class_list_file import Layout, Table
from grader.errors import ConflictError, InvalidError
from grader.lms.lti import course_status
from grader.web import errors, forms, uploads
from grader.web.context import Reply, actor, go_to, site

pages = Blueprint("class_list", __name__)

_COLUMNS_SHOWN = 40


def _changed(*names: str) -> bool:
    return any(request.form.get(name) != request.form.get(f"was.{name}") for name in names)


def _layout() -> Layout:
    """How to read the file. If the sheet, separator or encoding changed, find the header again."""
    given = uploads.filled("encoding", "separator", "sheet", "header")
    if _changed("sheet", "separator", "encoding") and not _changed("header"):
        given.pop("header", None)
    return forms.parse(Layout, given)


def _column_meanings(table: Table) -> list[str]:
    """What each column holds. Unless the user changed them, they follow the file's new reading."""
    if "column.0" not in request.form or _changed("sheet", "separator"):
        return table.meanings
    chosen = [request.form.get(f"column.{place}", "") for place in range(len(table.meanings))]
    touched = ",".join(chosen).rstrip(",") != request.form.get("was.columns")
    return chosen if touched or not _changed("header", "encoding") else table.meanings


def _reading(table: Table) -> dict[str, Any]:
    """The settings that were used to read this file, with the columns that were recognised."""
    source = table.source
    settings = {
        "sheet": table.sheet if len(table.sheets) > 1 else None,
        "encoding": source.encoding if source and not source.declared else None,
        "separator": table.separator,
        "header": table.header,
        "columns": ",".join(table.meanings).rstrip(","),
    }
    return {name: value for name, value in settings.items() if value is not None}


def _preview(course_id: int, data: bytes, table: Table, **context: Any) -> Reply:
    drop = bool(request.form.get("set_drop", request.form.get("drop")))
    reading, meanings, status = _reading(table), _column_meanings(table), 200
    try:
        table.places = forms.parse(Layout, {"columns": ",".join(meanings)}).places()
        people = class_list_file.students(table)
        context["plan"] = class_list_import.preview(site(), actor(), course_id, people, drop=drop)
        if previewed := request.form.get("previewed"):
            done = class_list_import.enrol(
                site(), actor(), course_id, people, drop=drop, previewed=previewed
            )
            dropped = f", {done.dropped} dropped" if drop else ""
            text = (
                f"{done.added} added, {done.updated} updated, {done.unchanged} unchanged{dropped}."
            )
            return go_to("people.people", text, course_id=course_id)
    except (InvalidError, ConflictError) as error:
        context["error"], status = str(error), errors.status_of(error)
    page = render_template(
        "class_list/preview.html",
        table=table,
        carried=uploads.carried(data),
        reading=reading,
        sheets=[(name, name) for name in table.sheets],
        columns=[(n, each) for n, each in enumerate(meanings) if each or n < _COLUMNS_SHOWN],
        meanings=class_list_file.MEANINGS,
        mapped="carried" in request.form and "set_drop" not in request.form,
        drop=drop,
        linked=course_status.is_linked(site(), actor(), course_id),
        **context,
    )
    return page, status


@pages.route("/courses/<id:course_id>/class-list", methods=["GET", "POST"])
def upload(course_id: int) -> Reply:
    course = get_taught(site(), actor(), course_id)
    context = {"course": course, "encodings": class_list_file.ENCODINGS}
    if request.method != "POST":
        return render_template("class_list/upload.html", **context)
    try:
        data = uploads.posted("Choose a file, or paste the list.")
        table = class_list_file.read_table(data, _layout())
    except InvalidError as error:
        ask = isinstance(error, class_list_file.EncodingError)
        page = render_template(
            "class_list/upload.html", error=str(error), ask_encoding=ask, **context
        )
        return page, 422
    return _preview(course_id, data, table, **context)
