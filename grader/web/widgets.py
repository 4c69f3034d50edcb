"""A part's widget: its template, and reading the answer from its boxes."""

from flask import current_app
from jinja2.environment import TemplateModule
from werkzeug.datastructures import MultiDict

from grader.answers import Part, kind_of


def template(part: Part) -> TemplateModule:
    """The macros that show a part of this kind."""
    return current_app.jinja_env.get_template(f"kinds/{part.kind}.html").module


def answer(part: Part, form: MultiDict[str, str]) -> str:
    """What was entered for a part; blank if nothing was."""
    field = f"answer.{part.name}"
    boxes = {
        name.removeprefix(f"{field}."): text
        for name, text in form.items()
        if name.startswith(f"{field}.")
    }
    return kind_of(part).from_boxes(boxes, form.getlist(field))
