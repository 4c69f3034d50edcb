"""Help with a problem: opening it, working a part in steps, and the similar problem."""

from flask import Blueprint, render_template, request

from grader.answers import kind_of
from grader.errors import ConflictError, InvalidError
from grader.grading import help_requests, help_steps
from grader.grading.help_requests import NotAgreedError
from grader.grading.help_steps import Practice
from grader.grading.instance_views import Work
from grader.grading.specs import Answers, HelpRequest
from grader.web import forms, widgets
from grader.web.context import Reply, actor, from_htmx, go_to, site

pages = Blueprint("help", __name__, url_prefix="/instances/<id:instance_id>")


def _page(template: str, work: Work, **context: object) -> str:
    assignment = work.assignment
    return render_template(
        f"help/{template}.html",
        work=work,
        assignment=assignment,
        course=assignment.course,
        **context,
    )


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
    practice = help_steps.get(site(), actor(), instance_id, name)
    return _page("steps", practice.work, practice=practice, typed={})


def _chosen(practice: Practice, typed: dict[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """The answers to check, and why Check all leaves each step that is only begun."""
    if only := request.form.get("only"):
        return {name: text for name, text in typed.items() if name == only}, {}
    filled = [step for step in practice.parts if typed[step.name].strip()]
    begun = {s.name: why for s in filled if (why := kind_of(s).unfinished(typed[s.name]))}
    return {step.name: typed[step.name] for step in filled if step.name not in begun}, begun


@pages.post("/steps/<name>")
def answer(instance_id: int, name: str) -> Reply:
    before = after = help_steps.get(site(), actor(), instance_id, name, to_answer=True)
    typed = {step.name: widgets.answer(step, request.form) for step in before.parts}
    chosen, begun = _chosen(before, typed)
    if not (chosen or begun):
        raise InvalidError("Enter an answer first.")
    if chosen:
        after = help_steps.answer(site(), before, forms.parse(Answers, {"answers": chosen}))
    if from_htmx():
        was = before.marks
        news = [
            step for step, mark in after.marks.items() if step in chosen or mark != was.get(step)
        ]
        return render_template("marked.html", work=after, typed={}, sent=news, begun=begun)
    drafts = {step: text for step, text in typed.items() if text}
    return _page("steps", after.work, practice=after, typed=drafts, begun=begun)


@pages.post("/steps/<name>/echo/<step>")
def echo(instance_id: int, name: str, step: str) -> Reply:
    text = request.form.get(f"answer.{step}", "")
    reading = help_steps.read_back(help_steps.get(site(), actor(), instance_id, name), step, text)
    return render_template("parts/echo.html", echo=reading if text.strip() else None)
