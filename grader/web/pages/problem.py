"""One student's problem: the student answers it, and staff review it."""

import hashlib
from collections.abc import Collection
from typing import Any

from flask import Blueprint, render_template, request

from grader.errors import ConflictError, InvalidError
from grader.grading import instance_views, new_variants, overrides, submissions
from grader.grading.instance_views import Work
from grader.grading.specs import Answers
from grader.web import confirming, errors, forms, widgets
from grader.web.context import Reply, actor, from_htmx, go_to, received, site

pages = Blueprint("problem", __name__, url_prefix="/instances/<id:instance_id>")


def _page(shown: Work, template: str = "problem.html", **context: Any) -> str:
    return render_template(
        template, work=shown, assignment=shown.assignment, course=shown.assignment.course, **context
    )


def _submit(instance_id: int, typed: dict[str, str]) -> Collection[str]:
    """Send the part whose button was pressed, or else every part that has an answer.

    Returns the parts that were marked. A finished part's boxes are not posted at all.
    """
    only = request.form.get("only")
    chosen = {
        name: text for name, text in typed.items() if (name == only if only else text.strip())
    }
    if not chosen:
        raise InvalidError("Enter an answer first.")
    answers = forms.parse(Answers, {"answers": chosen})
    # The same answers from the same state of the page are a double click or a reload.
    state = f"{request.form.get('seen')} {answers.model_dump_json()}"
    key = f"page-{hashlib.sha256(state.encode()).hexdigest()}"
    return submissions.submit(site(), actor(), instance_id, answers, key, received()).marks.keys()


@pages.get("")
def problem(instance_id: int) -> Reply:
    shown = instance_views.get(site(), actor(), instance_id)
    if from_htmx():  # A waiting page asks whether it is ready.
        return "", 204, {} if shown.instance.status == "waiting" else {"HX-Refresh": "true"}
    return _page(shown, typed={})


@pages.post("")
def answer(instance_id: int) -> Reply:
    _, parts = submissions.parts(site(), actor(), instance_id)
    typed = {part.name: widgets.answer(part, request.form) for part in parts}
    drafts = {name: text for name, text in typed.items() if text}
    try:
        sent = _submit(instance_id, typed)
    except (InvalidError, ConflictError) as error:
        if from_htmx():
            raise
        unchanged = instance_views.get(site(), actor(), instance_id)
        return _page(unchanged, typed=drafts, error=str(error)), errors.status_of(error)
    after = instance_views.get(site(), actor(), instance_id)
    if not from_htmx():
        return _page(after, typed=drafts)
    if after.reveal:
        return "", 204, {"HX-Refresh": "true"}
    return _page(after, "marked.html", typed=drafts, sent=sent)


@pages.post("/echo/<name>")
def echo(instance_id: int, name: str) -> Reply:
    text = request.form.get(f"answer.{name}", "")
    reading = submissions.read_back(site(), actor(), instance_id, name, text)
    return render_template("parts/echo.html", echo=reading if text.strip() else None)


@pages.post("/variant")
def variant(instance_id: int) -> Reply:
    made = new_variants.new_variant(site(), actor(), instance_id)
    return go_to(".problem", instance_id=made)


@pages.post("/override")
def override(instance_id: int) -> Reply:
    try:
        spec = forms.override(request.form)
        changed = overrides.override(site(), actor(), instance_id, spec, confirming.review())
        if spec.score is None and not changed:
            raise InvalidError("There is no override to remove. To set one, enter a score.")
    except InvalidError as error:
        unchanged = instance_views.get(site(), actor(), instance_id)
        return _page(unchanged, typed={}, error=str(error)), 422
    return go_to(".problem", "Saved.", instance_id=instance_id)
