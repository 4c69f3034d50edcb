"""Marking a problem's parts."""

import math
from collections.abc import Mapping, Sequence

from grader.answers import forms
from grader.answers.parts import ChoicePart, NumberPart, Part, TablePart
from grader.answers.verdict import Echo, Rules, Verdict

MAX_NUMBER_LENGTH = 200
MAX_ANSWER_LENGTH = 20_000
GENERAL_MISTAKES: Mapping[str, str] = {
    "wrong-sign": "Wrong sign",
    "power-of-ten": "Out by a power of ten",
    "other-unit-system": "The other unit system",
    "rounded-early": "Close: rounded too early",
}


def check_number(typed: str, expected: float, unit: str = "", *, scale: float = 0.0) -> Verdict:
    """Mark one typed number."""
    try:
        value = float(typed)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        return Verdict(status="unreadable", message="Type a number.")
    right = abs(value - expected) <= max(0.01 * abs(expected), 0.001 * scale)
    reading = f"{value:.12g} {unit_text(unit)}".strip()
    return Verdict(status="correct" if right else "incorrect", reading=reading)


def check_parts(
    parts: Sequence[Part], answers: Mapping[str, str], rules: Rules
) -> dict[str, Verdict]:
    """Give a verdict for each answer."""
    return {part.name: _check(part, answers[part.name]) for part in parts if part.name in answers}


def _check(part: Part, text: str) -> Verdict:
    if isinstance(part, NumberPart):
        return check_number(text, part.key, part.unit, scale=part.scale)
    return Verdict(status="correct" if text == key_text(part) else "incorrect", reading=text)


def validate_parts(parts: Sequence[Part]) -> None:
    """Refuse parts that cannot be marked."""
    if len({part.name for part in parts}) < len(parts):
        raise ValueError("two parts have the same name")


def echo(part: Part, text: str, rules: Rules) -> Echo:
    """Say how a text is read."""
    verdict = _check(part, text)
    return Echo(readable=verdict.status != "unreadable", message=verdict.reading or verdict.message)


def key_text(part: Part, rules: Rules | None = None) -> str:
    """The key as displayed."""
    if isinstance(part, NumberPart):
        return f"{part.key:.6g}"
    if isinstance(part, ChoicePart):
        return forms.choice_text(part, part.key if part.many else part.key[:1]) or "none"
    if isinstance(part, TablePart):
        cells = {place: f"{cell.key:.6g}" for place, _, _, cell in forms.open_cells(part)}
        return forms.table_text(part, cells)
    fields: dict[str, str] = {f"shape.{i}": shape for i, shape in enumerate(part.shapes)}
    for i, station in enumerate(part.stations):
        fields[f"ordinate.{i}"] = f"{station.ordinate:.6g}"
        fields[f"after.{i}"] = "" if station.after is None else f"{station.after:.6g}"
    return forms.sketch_text(part, fields)


def key_value(part: Part) -> float | str:
    """The key for JSON."""
    return part.key if isinstance(part, NumberPart) else key_text(part)


def tolerance_text(part: Part, rules: Rules) -> str:
    """The rule in plain words."""
    return "" if isinstance(part, ChoicePart) else "Answers within 1 % are accepted."


def unit_text(unit: str) -> str:
    """A unit as it is shown."""
    return unit.replace("*", "·").replace("^2", "²").replace("^3", "³").replace("^4", "⁴")
