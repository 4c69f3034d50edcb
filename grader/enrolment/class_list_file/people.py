"""Turning a table's rows into students. One bad row refuses the list, and its line is named."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.accounts.users import MAX_LOGIN_LENGTH, is_email, normal_login
from grader.enrolment.class_list_file import columns, text
from grader.enrolment.class_list_file.non_students import NonStudentFinder
from grader.enrolment.class_list_file.table import MAX_STUDENTS, NEEDS_HEADER, Table, too_long
from grader.errors import InvalidError

MAX_ERRORS_SHOWN = 10
MAX_LEFT_OUT_SHOWN = 50
MAX_SECTION_LENGTH = 200

_PARTICLES = {"de", "del", "da", "di", "dos", "du", "la", "le", "van", "von", "bin", "al", "ter"}
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)
_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]")
_EMPTY_VALUE = re.compile(r"#?(?i:n/a)|NULL|#[A-Z]+[!?]|[-–—]+|No groups")
_BRACKETS = re.compile(r" \([^()]*\)$")
_SUFFIX = re.compile(r",? ((?:Jr|Sr)\.?|II|III|IV)$")
_NAME_AND_EMAIL = re.compile(r'"?([^<>"]*?)"? ?<([^<>]+)>')


@dataclass(frozen=True)
class Person:
    given: str | None
    family: str | None
    email: str | None
    username: str | None
    student_id: str | None
    line: int = field(default=0, compare=False)
    section: str | None = field(default=None, compare=False)

    @property
    def name(self) -> str:
        whole = " ".join(filter(None, (self.given, self.family)))
        return whole or self.email or self.username or self.student_id or ""


def _split_name(name: str) -> tuple[str, str]:
    """Given and family names from `Family, Given` or `Given Family`."""
    name = _BRACKETS.sub("", name)  # Pronouns, or the student's ID.
    if (suffix := _SUFFIX.search(name)) and all(names := _split_name(name[: suffix.start()])):
        return names[0], f"{names[1]} {suffix[1]}"
    if "," in name:
        family, _, given = name.rpartition(",")
        return given.strip(), family.strip()
    words = name.split()
    start = next((i for i, w in enumerate(words) if i and w in _PARTICLES), len(words) - 1)
    return " ".join(words[:start]), " ".join(words[start:])


def check_shape(cells: list[str], width: int, separator: str | None) -> None:
    """Refuse a text row whose cells were shifted by a stray separator or quotation mark."""
    if separator is None:
        return
    character = text.SEPARATORS[separator]
    for cell in cells:
        if "\n" in cell and any(
            line.count(character) >= width - 1 for line in cell.strip().split("\n")[1:]
        ):
            raise ValueError("a cell runs on into the next rows; is a quotation mark left open?")
    if any(cell.strip() for cell in cells[width:]):
        raise ValueError(
            f"it has {len(cells)} cells under {width} headings; "
            f"put text that holds {character!r} in quotes"
        )


def person(line: int, cells: list[str], places: Mapping[str, int]) -> Person:
    raw = {name: cells[place] for name, place in places.items() if place < len(cells)}
    raw["section"] = raw.get("section", "")[:MAX_SECTION_LENGTH]
    for name, cell in raw.items():
        if len(cell) > MAX_LOGIN_LENGTH:
            raise ValueError(f"its {columns.MEANINGS[name]} has over {MAX_LOGIN_LENGTH} characters")
    values = {name: text.tidy(cell) for name, cell in raw.items()}
    for name in values.keys() & {*columns.IDENTIFYING, "section"}:
        if _EMPTY_VALUE.fullmatch(values[name]):
            del values[name]
    if addressed := _NAME_AND_EMAIL.fullmatch(values.get("email", "")):
        values = {"name": addressed[1], **values, "email": addressed[2]}
    for name in values.keys() - columns.IDENTIFYING:
        values[name] = _CONTROL.sub("", values[name])
    given, family = values.get("given"), values.get("family")
    if not (given or family):
        given, family = _split_name(values.get("name", ""))
    # Brightspace starts its identifiers with a hash.
    username = normal_login(values.get("username", "").removeprefix("#"))
    student_id = values.get("student_id", "").removeprefix("#")
    email = normal_login(values.get("email", "")).removeprefix("mailto:")
    fields = (each or None for each in (given, family, email, username, student_id))
    given, family, address, login, number = fields
    return Person(given, family, address, login, number, line, values.get("section") or None)


def is_added_by_canvas(row: Person) -> bool:
    """A row that Canvas adds: posting policy, points possible, the test student."""
    anonymous = not (row.email or row.username or row.student_id)
    return anonymous or (row.given, row.family) == ("Test", "Student")


def _check(row: Person, seen: dict[tuple[str, str], Person]) -> None:
    if row.email and not is_email(row.email):
        raise ValueError(f"{row.email!r} is not an email address")
    if not (row.email or row.username or row.student_id):
        raise ValueError("it has no email, username or student ID")
    if not f"{row.username}{row.student_id}".isprintable():
        raise ValueError("its username or student ID holds a control character")
    for value in (row.username, row.student_id):
        if value and _ROUNDED.fullmatch(value):
            raise ValueError(f"a spreadsheet has rounded {value!r}; format that column as text")
    identities = [("login", row.email), ("login", row.username), ("ID", row.student_id)]
    for kind, value in identities:
        if value and (first := seen.setdefault((kind, value), row)) is not row:
            raise ValueError(f"{value!r} is also on line {first.line}, with other details")


def _merged(first: Person, again: Person) -> Person:
    """Join a student's sections. A registrar's list may have one row for each section."""
    if not again.section or f", {again.section}, " in f", {first.section}, ":
        return first
    both = ", ".join(filter(None, (first.section, again.section)))
    return replace(first, section=both[:MAX_SECTION_LENGTH])


def students(table: Table) -> list[Person]:
    """The students of a table, in its order, each once."""
    if not table.places.keys() & columns.IDENTIFYING:
        raise InvalidError(NEEDS_HEADER)
    headings, body = table.headings, table.body
    if len(body) > MAX_STUDENTS:
        raise too_long()
    canvas, width = columns.is_canvas(headings), len(headings)
    if body and not columns.recognise(headings):  # There is no header, or just a title.
        width = max(width, len(body[0][1]))
    people: dict[Person, Person] = {}
    seen: dict[tuple[str, str], Person] = {}
    finder, left_out, errors = NonStudentFinder(headings, table.places), [], []
    for line, cells in body:
        try:
            check_shape(cells, width, table.separator)
            if evidence := finder.evidence(cells, last=cells is body[-1][1]):
                left_out.append(f"line {line} ({evidence})")
                continue
            row = person(line, cells, table.places)
            if row in people:
                people[row] = _merged(people[row], row)
            elif cells != headings and not (canvas and is_added_by_canvas(row)):
                _check(row, seen)
                people[row] = row
        except ValueError as error:
            errors.append(f"Line {line}: {error}.")
            if len(errors) == MAX_ERRORS_SHOWN:
                break
    if errors:
        raise InvalidError(" ".join(errors))
    if left_out:
        if (more := len(left_out) - MAX_LEFT_OUT_SHOWN) > 0:
            left_out[MAX_LEFT_OUT_SHOWN:] = [f"and {more} more"]
        table.notes = [f"Left out: {', '.join(left_out)}."]
    if not people:
        raise InvalidError(" ".join(["The class list has a header but no students.", *table.notes]))
    return list(people.values())
