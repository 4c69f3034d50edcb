"""Converting between forms and specs. Forms show shares as percentages."""

import re
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from grader import inputs
from grader.assignments import assignments, specs
from grader.assignments.specs import Marking, SettingsChange
from grader.courses.courses import CourseChange, CourseSpec
from grader.errors import InvalidError
from grader.grading.specs import ExtensionSpec, Override
from grader.labels import FIELDS, label
from grader.store.tables import MAX_ID, Assignment, Course, Extension

Form = Mapping[str, str]

COURSE_FIELDS = ("title", "timezone", "decimal_mark")
_PENALTIES = ("late_penalty", "attempt_penalty", "help_cost")


def parse(spec: type[inputs.SpecT], given: Mapping[str, Any], **labels: str) -> inputs.SpecT:
    """Check a page's values against a spec. Errors name each field as the form does."""
    names = {*spec.model_fields, "points"} - {"problems"}  # A regrade's points are in its problems.
    return inputs.parse(spec, given, {name: label(name) for name in names} | FIELDS | labels)


def _number(text: str, what: str) -> float:
    try:
        return float(text)
    except ValueError:
        typed = f", not {text[:40]!r}" if text else ""
        raise InvalidError(f"{what} must be a number{typed}.") from None


def _share(text: str, what: str) -> float:
    percent = _number(text, what)
    if not 0 <= percent <= 100:
        raise InvalidError(f"{what} must be from 0 to 100 %.")
    return float(f"{percent / 100:.12g}")


def _percent(share: float) -> str:
    return f"{100 * share:.12g}"


def with_prefix(form: Form, prefix: str) -> dict[str, str]:
    """The fields named `PREFIX.KEY` that are not blank, by key."""
    found = ((*name.partition("."), text) for name, text in form.items())
    return {key: text for first, _, key, text in found if first == prefix and text}


def seed(form: Form, *, another: bool) -> int:
    """The variant that a preview shows."""
    text = form.get("seed", "")
    return (int(text) if re.fullmatch(r"[0-9]{1,18}", text) else 1) + another


def chosen_id(form: Form, name: str) -> int | None:
    """The id that was chosen in a list or given in a link, if any."""
    text = form.get(name, "")
    if text and not (re.fullmatch(r"[0-9]{1,18}", text) and int(text) <= MAX_ID):
        raise InvalidError("That choice is not valid. Reload the page and choose again.")
    return int(text) if text else None


def course(form: Form) -> CourseSpec:
    return parse(CourseSpec, {name: form[name] for name in COURSE_FIELDS if form.get(name)})


def course_change(form: Form, conventions: Mapping[str, Any]) -> CourseChange:
    """The user's edits. A field that was emptied gets its default, if it has one."""
    blank = {"title": None, "timezone": "UTC", "decimal_mark": None}
    given = {name: text or blank[name] for name, text in edited(form, COURSE_FIELDS).items()}
    given |= edited(form, ["free_practice"])
    return parse(CourseChange, given | {"conventions": conventions})


def tolerance(form: Form, field: str) -> dict[str, Any] | None:
    kind, text = form.get(f"{field}.kind"), form.get(f"{field}.value", "")
    if not (kind or text):
        return None
    if not kind:
        raise InvalidError(
            f"Choose whether the tolerance {text[:40]} is per cent, an amount or significant "
            "figures. For the usual tolerance, empty its box."
        )
    value = _number(text, "Tolerance")
    if kind == "relative":
        value = float(f"{value / 100:.12g}")
        if not 0 < value < 1:
            raise InvalidError("Tolerance must be more than 0 % and less than 100 %.")
    return {"kind": kind, "value": value}


def tolerance_values(stored: Mapping[str, Any] | None, field: str) -> dict[str, str]:
    if not stored:
        return {}
    value = stored["value"] * (100 if stored["kind"] == "relative" else 1)
    return {f"{field}.kind": stored["kind"], f"{field}.value": f"{value:.12g}"}


def tolerated_parts(form: Form, prefix: str) -> list[str]:
    """The parts whose tolerance is set, in fields named `PREFIX.PART`."""
    found = (re.fullmatch(rf"{re.escape(prefix)}\.(.+)\.(kind|value)", name) for name in form)
    return list(dict.fromkeys(match[1] for match in found if match and form[match[0]]))


def part_tolerances(form: Form, prefix: str, where: str = "") -> dict[str, Any]:
    """An error starts with `where`."""
    try:
        return {part: tolerance(form, f"{prefix}.{part}") for part in tolerated_parts(form, prefix)}
    except InvalidError as error:
        raise InvalidError(f"{where}{error}") from None


def _time_text(time: datetime | None, course: Course) -> str:
    return f"{time.astimezone(ZoneInfo(course.timezone)):%Y-%m-%dT%H:%M}" if time else ""


def _with_original(name: str, text: str) -> dict[str, str]:
    return {name: text, f"{name}_shown": text}


def _untouched(form: Form, name: str) -> bool:
    """An untouched field is not saved: it may be out of date, and shows no seconds or offset."""
    return form.get(name) == form.get(f"{name}_shown")


def edited(form: Form, names: Iterable[str]) -> dict[str, str]:
    """Those of the named fields that the user changed."""
    return {name: form[name] for name in names if name in form and not _untouched(form, name)}


def texts_of(row: object, names: Iterable[str]) -> dict[str, str]:
    return {name: getattr(row, name) or "" for name in names}


def edit_values(stored: Form, posted: Form) -> dict[str, str]:
    """What an edit form shows. After a refusal it keeps both the edits and what they replaced."""
    values: dict[str, str] = {}
    for name, text in stored.items():
        values |= _with_original(name, text)
    return {name: posted.get(name, text) for name, text in values.items()}


def settings(form: Form) -> SettingsChange:
    given: dict[str, Any] = {
        name: _share(text or "0", label(name)) if name in _PENALTIES else text or None
        for name, text in form.items()
        if name in SettingsChange.model_fields and not _untouched(form, name)
    }
    return parse(SettingsChange, given)


def marking(form: Form) -> Marking:
    typed = with_prefix(form, "credit")
    credit = {name: _share(text, "Credit for a mistake") for name, text in typed.items()}
    given = {
        "tolerance": tolerance(form, "tolerance"),
        "follow_through": _share(form.get("follow_through", ""), "Follow-through credit"),
        "mistake_credit": {name: share for name, share in credit.items() if share},
    }
    return parse(Marking, given)


def marking_values(assignment: Assignment) -> dict[str, str]:
    rules = Marking.model_validate(assignment.marking)
    return {
        "follow_through": _percent(rules.follow_through),
        **tolerance_values(assignment.marking.get("tolerance"), "tolerance"),
        **{f"credit.{name}": _percent(share) for name, share in rules.mistake_credit.items()},
    }


def assignment_values(assignment: Assignment) -> dict[str, str]:
    values = marking_values(assignment)
    for name, value in assignments.settings_of(assignment).items():
        if name in assignments.TIMES:
            text = _time_text(value, assignment.course)
        elif name in _PENALTIES:
            text = _percent(value)
        else:
            text = "" if value is None else str(value)
        values |= _with_original(name, text)
    return values


def pools(form: Form) -> dict[str, int]:
    counts = {name.removeprefix("pool."): form[name] for name in form if name.startswith("pool.")}
    return parse(specs.AssignmentSpec, {"title": "Pools", "pools": counts}).pools


def extension(form: Form, before: Extension) -> ExtensionSpec:
    given: dict[str, Any] = {
        name: form[name] for name in ExtensionSpec.model_fields if form.get(name)
    }
    for name, time in (("due", before.due_at), ("closes", before.closes_at)):
        if _untouched(form, name):
            given[name] = time
    return parse(ExtensionSpec, given)


def extension_values(extension: Extension, course: Course) -> dict[str, str]:
    return {
        **_with_original("due", _time_text(extension.due_at, course)),
        **_with_original("closes", _time_text(extension.closes_at, course)),
        "extra_attempts": str(extension.extra_attempts or ""),
        "extra_minutes": str(extension.extra_minutes or ""),
    }


def override(form: Form) -> Override:
    score = _share(text, "Score") if (text := form.get("score", "").strip()) else None
    return parse(Override, {"score": score, "reason": form.get("reason", "")})
