"""Help with a problem: opening it, working a part in steps, and the similar problem."""

from functools import partial

from flask import Blueprint, render_template, request

from grader.errors import ConflictError
from grader.grading import help_requests, help_steps
from grader.grading.help_requests import NotAgreedError
from grader.grading.instance_views import Work
from grader.grading.specs import HelpRequest
from grader.web import forms, unmarked_forms
from grader.web.context import Reply, actor, go_to, site

pages = Blueprint("help", __name__, url_prefix="/instances/<id:instance_id>")

_STEPS = "help/steps.html"


def _page(template: str, work: Work, **context: object) -> str:
    assignment = work.assignment
    return render_template(
        f"help/{template}.html",
        work=work,
        assignment=assignment,
        course=assignment.course,
        **context,
    )


@pages.get("/help")
def back(instance_id: int) -> Reply:
    """The page that asks about a cost has this address, so it may be reloaded or bookmarked."""
    help_requests.ready_work(site(), actor(), instance_id)
    return go_to("problem.problem", instance_id=instance_id)


@pages.post("/help")
def open_help(instance_id: int) -> Reply:
    """The button that was pressed says `PART KIND`, and for a hint also its number."""
    words = zip(("part", "kind", "hint"), request.form.get("open", "").split(), strict=False)
    asked = forms.parse(HelpRequest, {**dict(words), "agreed": request.form.get("agreed", 0)})
    try:
        help_requests.open_help(site(), actor(), instance_id, asked)
    except NotAgreedError as question:
        work = help_requests.ready_work(site(), actor(), instance_id)
        return _page("cost", work, asked=asked, cost=question.cost, charged=question.parts)
    except ConflictError as error:
        return go_to("problem.problem", str(error), instance_id=instance_id)
    if asked.kind == "hint":
        anchor = f"hint-{asked.part}-{asked.hint}"
        return go_to("problem.problem", instance_id=instance_id, _anchor=anchor)
    if asked.kind == "steps":
        return go_to(".steps", instance_id=instance_id, name=asked.part)
    return go_to(".similar", instance_id=instance_id)


@pages.get("/similar")
def similar(instance_id: int) -> Reply:
    work = help_requests.ready_work(site(), actor(), instance_id)
    return _page("similar", work, variant=help_requests.similar(site(), actor(), work))


@pages.get("/steps/<name>")
def steps(instance_id: int, name: str) -> Reply:
    return unmarked_forms.page(_STEPS, help_steps.get(site(), actor(), instance_id, name))


@pages.post("/steps/<name>")
def answer(instance_id: int, name: str) -> Reply:
    practice = help_steps.get(site(), actor(), instance_id, name, to_answer=True)
    return unmarked_forms.check(_STEPS, practice, partial(help_steps.answer, site(), practice))


@pages.post("/steps/<name>/echo/<step>")
def echo(instance_id: int, name: str, step: str) -> Reply:
    text = request.form.get(f"answer.{step}", "")
    reading = help_steps.read_back(help_steps.get(site(), actor(), instance_id, name), step, text)
    return render_template("parts/echo.html", echo=reading if text.strip() else None)
