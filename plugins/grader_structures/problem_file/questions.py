"""What an entry of `find` adds as a question: its part's name, label, points and tolerance."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import ValidationError

from grader import NumberPart, Solution, Tolerance
from grader_structures.mechanics.expressions import Values
from grader_structures.mechanics.parsing.fields import Table, choice, error_at, fields, quoted
from grader_structures.problem_file.line_numbers import LineNumbers
from grader_structures.problem_file.numeric_fields import Amount, Reader, with_names
from grader_structures.problem_file.placeholders import Text, checked_text, read_text

LONGEST_LABEL = 500
MOST_POINTS = 1000
KEYS = ("label", "points", "tolerance")

_Kind = Literal["relative", "absolute", "figures"]
_KINDS: tuple[_Kind, ...] = ("relative", "absolute", "figures")
_LONGEST_PART_NAME = 40


@dataclass(frozen=True)
class Question:
    """`find` is the entry's name in the file, and `name` that of its part."""

    find: str
    name: str
    label: Text | None
    weight: Amount
    tolerance_field: tuple[_Kind, Amount] | None

    def points(self, values: Values) -> float:
        points = self.weight.value(values)
        if not 0 < points <= MOST_POINTS:
            rule = f"must be above 0 and at most {MOST_POINTS:,}"
            raise error_at(self.weight.place, f"{rule}, not {quoted(points)}")
        return points

    def tolerance(self, values: Values) -> Tolerance | None:
        if self.tolerance_field is None:
            return None
        kind, amount = self.tolerance_field
        if (value := amount.value(values)) <= 0:
            raise error_at(amount.place, f"must be positive, not {quoted(value)}")
        try:
            return Tolerance(kind=kind, value=value)
        except ValidationError as error:
            raise error_at(amount.place, str(error.errors()[0]["ctx"]["error"])) from None


def read_question(
    find: str, name: str, entry: Table, reader: Reader, lines: LineNumbers
) -> Question:
    place = f"find.{find}"
    if isinstance(unit := entry.get("unit"), str):
        _check_unit(unit, f"{place}.unit")
    label = " ".join(checked_text(entry.get("label", ""), f"{place}.label", LONGEST_LABEL).split())
    return Question(
        find,
        name,
        read_text(label, f"{place}.label", reader, lines) if label else None,
        reader.amount(entry.get("points", 1), f"{place}.points"),
        _read_tolerance(entry["tolerance"], f"{place}.tolerance", reader)
        if "tolerance" in entry
        else None,
    )


def _check_unit(unit: str, place: str) -> None:
    try:
        Solution(parts=(NumberPart(name="part", label="part", key=1, unit=unit),), steps=())
    except ValidationError:
        cause = f"{quoted(unit)} is not a unit that answers can be marked in"
        raise error_at(
            place, f"{cause}; write one such as 'MPa' or 'kN*m', or leave it out"
        ) from None


def under_part_names(finds: Mapping[str, Any], questions: Iterable[Question]) -> dict[str, Any]:
    """A variant's entries of `find`, named as their parts are, also where they refer to others."""
    names: dict[str, str] = {}
    renamed = {}
    for question in questions:
        entry = dict(finds[question.find])
        if "position_of" in entry:
            entry["position_of"] = names[entry["position_of"]]
        if "formula" in entry:
            entry["formula"] = with_names(entry["formula"], names)
        names[question.find], renamed[question.name] = question.name, entry
    return renamed


def _read_tolerance(value: object, place: str, reader: Reader) -> tuple[_Kind, Amount]:
    kind: _Kind = "relative"
    if isinstance(value, dict):
        entry = fields(value, place, ("kind", "value"), ("value",))
        kind = choice(entry.get("kind", kind), f"{place}.kind", _KINDS)
        value, place = entry["value"], f"{place}.value"
    if kind == "relative" and isinstance(value, str) and value.rstrip().endswith("%"):
        value = f"({value.rstrip()[:-1].strip()}) / 100"
    return kind, reader.amount(value, place)


def part_names(finds: Iterable[str]) -> dict[str, str]:
    """The part name of each find: its own name if that is valid. "θ B" becomes `theta_B`."""
    names = {find: _ascii_name(find) for find in finds}
    taken = {find for find, name in names.items() if find == name}
    for find, name in names.items():
        if find != name:
            names[find] = _unused(name, taken)
            taken.add(names[find])
    return names


def _ascii_name(find: str) -> str:
    if re.fullmatch(r"[A-Za-z]\w*", find, re.ASCII):
        return find[:_LONGEST_PART_NAME]
    letters = "".join(map(_letter, unicodedata.normalize("NFKD", find)))
    name = re.sub(r"[^A-Za-z0-9]+", "_", letters).strip("_")
    return (name if name[:1].isalpha() else f"part_{name}".rstrip("_"))[:_LONGEST_PART_NAME]


def _letter(letter: str) -> str:
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
    if greek:
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    return "" if unicodedata.combining(letter) else letter


def _unused(name: str, taken: Collection[str]) -> str:
    numbered = (f"{name[: _LONGEST_PART_NAME - 4]}_{n}" for n in range(2, len(taken) + 3))
    return next(each for each in (name, *numbered) if each not in taken)
