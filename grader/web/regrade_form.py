"""The Regrade form. It changes only what the instructor edited, however old the page is."""

from grader.grading import regrade_results
from grader.grading.specs import RegradeSpec
from grader.store.tables import Assignment, Regrade
from grader.web import forms
from grader.web.forms import Form

# The form sends back what it first showed, in hidden fields whose names begin with this.
SHOWN = "shown"


def _settings(assignment: Assignment) -> dict[str, str]:
    values = forms.marking_values(assignment)
    for place, problem in enumerate(assignment.problems, 1):
        values[f"{place}.points"] = f"{problem.points:.12g}"
        if problem.dropped:
            values[f"{place}.dropped"] = "on"
        for part, stored in problem.tolerances.items():
            values |= forms.tolerance_values(stored, f"{place}.tolerance.{part}")
    return values


def values(assignment: Assignment, like: Regrade | None, earlier: list[Regrade]) -> dict[str, str]:
    """The assignment as it is, or with the changes of the regrade that it should be `like`."""
    current = _settings(assignment)
    shown = {f"{SHOWN}.{name}": text for name, text in current.items()}
    if like is None:
        return current | shown
    # Its changes were made to what the assignment was then, and would undo a later regrade.
    if not any(each.id > like.id and each.status in ("applying", "applied") for each in earlier):
        current = _settings(regrade_results.corrected(assignment, like))
    for place, problem in enumerate(assignment.problems, 1):
        ticks = {"solve_again": like.solve_again, "offer_new": like.offer}
        current |= {f"{place}.{name}": "on" for name, ids in ticks.items() if problem.id in ids}
    return current | shown | {"reason": like.reason}


def _setting(name: str) -> str:
    """The setting that a field belongs to. A tolerance has two fields."""
    start, _, end = name.rpartition(".")
    return start if end in ("kind", "value") and start != "credit" else name


def _edits_applied(form: Form, assignment: Assignment) -> Form:
    """The assignment's present values, with the fields that were edited in the form."""
    if not (shown := forms.with_prefix(form, SHOWN)):
        return form
    edited = {_setting(n) for n in {*form, *shown} if form.get(n, "") != shown.get(n, "")}
    present = {n: text for n, text in _settings(assignment).items() if _setting(n) not in edited}
    return present | {name: text for name, text in form.items() if _setting(name) in edited}


def spec(form: Form, assignment: Assignment) -> RegradeSpec:
    form = _edits_applied(form, assignment)
    problems = [
        {
            "problem": place,
            "points": form.get(f"{place}.points") or None,
            "tolerances": forms.part_tolerances(form, f"{place}.tolerance", f"Problem {place}: "),
        }
        | {name: f"{place}.{name}" in form for name in ("dropped", "solve_again", "offer_new")}
        for place in range(1, len(assignment.problems) + 1)
    ]
    given = {"reason": form.get("reason", ""), "marking": forms.marking(form), "problems": problems}
    return forms.parse(RegradeSpec, given)
