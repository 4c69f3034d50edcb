"""Between instructors' forms and the specs. Shares are shown as percentages."""

import re
from collections.abc import Mapping
from typing import Any
from zoneinfo import ZoneInfo

from grader.course import specs
from grader.course.specs import CourseSpec, Marking, TermsChange
from grader.errors import InvalidError
from grader.store.tables import Assignment

Form = Mapping[str, str]


def _number(text: str, what: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InvalidError(f"{what} needs a number, not {text[:40]!r}.") from None


def _share(text: str, what: str) -> float:
    percent = _number(text, what)
    if not 0 <= percent <= 100:
        raise InvalidError(f"{what} must be from 0 to 100 %.")
    return percent / 100


def seed(form: Form, *, another: bool) -> int:
    """The variant that a preview shows."""
    text = form.get("seed", "")
    return (int(text) if re.fullmatch(r"[0-9]{1,18}", text) else 1) + another


def course(form: Form) -> CourseSpec:
    names = ("title", "timezone", "decimal_mark")
    return specs.parse(CourseSpec, {name: form[name] for name in names if form.get(name)})


def tolerance(form: Form, field: str) -> dict[str, Any] | None:
    kind = form.get(f"{field}.kind")
    if not kind:
        return None
    value = _number(form.get(f"{field}.value", ""), "A tolerance")
    return {"kind": kind, "value": value / 100 if kind == "relative" else value}


def tolerance_values(stored: Mapping[str, Any] | None, field: str) -> dict[str, str]:
    if not stored:
        return {}
    value = stored["value"] * (100 if stored["kind"] == "relative" else 1)
    return {f"{field}.kind": stored["kind"], f"{field}.value": f"{value:.12g}"}


def terms(form: Form, assignment: Assignment) -> TermsChange:
    given: dict[str, Any] = {name: form.get(name) or None for name in ("attempts", "due")}
    # Untouched, it stays: the form shows no seconds or offset, and may predate "Close now".
    if form.get("due") == form.get("due_shown"):
        given["due"] = assignment.due_at
    return specs.parse(
        TermsChange, given | {name: form.get(name, "") for name in ("title", "solutions")}
    )


def marking(form: Form) -> Marking:
    credit = {
        name.removeprefix("credit."): _share(text, "Credit for a mistake")
        for name, text in form.items()
        if name.startswith("credit.") and text
    }
    return specs.parse(
        Marking,
        {
            "tolerance": tolerance(form, "tolerance"),
            "follow_through": _share(form.get("follow_through", ""), "Follow-through credit"),
            "mistake_credit": {name: share for name, share in credit.items() if share},
        },
    )


def assignment_values(assignment: Assignment) -> dict[str, str]:
    due = assignment.due_at and assignment.due_at.astimezone(ZoneInfo(assignment.course.timezone))
    rules = Marking.model_validate(assignment.marking)
    return {
        "title": assignment.title,
        "attempts": str(assignment.attempts or ""),
        **dict.fromkeys(("due", "due_shown"), f"{due:%Y-%m-%dT%H:%M}" if due else ""),
        "solutions": assignment.solutions,
        "follow_through": f"{100 * rules.follow_through:.12g}",
        **tolerance_values(assignment.marking.get("tolerance"), "tolerance"),
        **{f"credit.{name}": f"{100 * share:.12g}" for name, share in rules.mistake_credit.items()},
    }
