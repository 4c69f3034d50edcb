"""From rows to students. A list with a bad row is refused whole, with the lines named."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.accounts.users import MAX_LOGIN_LENGTH, is_email, normal_login
from grader.enrolment.class_list_file import columns, text
from grader.enrolment.class_list_file.non_students import NonStudentFinder
from grader.enrolment.class_list_file.table import (
    MAX_STUDENTS,
    NEEDS_HEADER,
    Layout,
    Table,
    read_table,
    too_long,
)
from grader.errors import InvalidError

MAX_ERRORS_SHOWN = 10
MAX_LEFT_OUT_SHOWN = 50
MAX_SECTION_LENGTH = 200

_PARTICLES = {"de", "del", "da", "di", "dos", "du", "la", "le", "van", "von", "bin", "al", "ter"}
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)
_CONTROL = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]")
_NOTHING = re.compile(r"#?(?i:n/a)|NULL|#[A-Z]+[!?]|[-–—]+|No groups")
_ASIDE = re.compile(r" \([^()]*\)$")
_SUFFIX = re.compile(r",? ((?:Jr|Sr)\.?|II|III|IV)$")
_ADDRESSED = re.compile(r'"?([^<>"]*?)"? ?<([^<>]+)>')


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
    name = _ASIDE.sub("", name)  # Pronouns, or the student's ID.
    if (suffix := _SUFFIX.search(name)) and all(names := _split_name(name[: suffix.start()])):
        return names[0], f"{names[1]} {suffix[1]}"
    if "," in name:
        family, _, given = name.rpartition(",")
        return given.strip(), family.strip()
    words = name.split()
    start = next((i for i, w in enumerate(words) if i and w in _PARTICLES), len(words) - 1)
    return " ".join(words[:start]), " ".join(words[start:])


def check_shape(cells: list[str], width: int, separator: str | None) -> None:
    """In a text file, a stray separator or quotation mark shifts cells under other headings."""
    if separator is None:
        return
    mark = text.SEPARATORS[separator]
    for cell in cells:
        if "\n" in cell and any(
            line.count(mark) >= width - 1 for line in cell.strip().split("\n")[1:]
        ):
            raise ValueError("a cell runs on into the next rows; is a quotation mark left open?")
    if any(cell.strip() for cell in cells[width:]):
        raise ValueError(
            f"it has {len(cells)} cells under {width} headings; "
            f"put text that holds {mark!r} in quotes"
        )


def person(line: int, cells: list[str], places: Mapping[str, int]) -> Person:
    raw = {name: cells[place] for name, place in places.items() if place < len(cells)}
    raw["section"] = raw.get("section", "")[:MAX_SECTION_LENGTH]
    for name, cell in raw.items():
        if len(cell) > MAX_LOGIN_LENGTH:
            raise ValueError(f"its {name} has over {MAX_LOGIN_LENGTH} characters")
    values = {name: text.tidy(cell) for name, cell in raw.items()}
    for name in values.keys() & {*columns.IDENTIFYING, "section"}:
        if _NOTHING.fullmatch(values[name]):
            del values[name]
    if addressed := _ADDRESSED.fullmatch(values.get("email", "")):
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
    """A registrar's list may have a row for each of a student's sections."""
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
    sieve, left_out, faults = NonStudentFinder(headings, table.places), [], []
    for line, cells in body:
        try:
            check_shape(cells, width, table.separator)
            if sign := sieve.sign(cells, last=cells is body[-1][1]):
                left_out.append(f"line {line} ({sign})")
                continue
            row = person(line, cells, table.places)
            if row in people:
                people[row] = _merged(people[row], row)
            elif cells != headings and not (canvas and is_added_by_canvas(row)):
                _check(row, seen)
                people[row] = row
        except ValueError as error:
            faults.append(f"Line {line}: {error}.")
            if len(faults) == MAX_ERRORS_SHOWN:
                break
    if faults:
        raise InvalidError(" ".join(faults))
    if left_out:
        more = len(left_out) - MAX_LEFT_OUT_SHOWN
        named = left_out[:MAX_LEFT_OUT_SHOWN] + [f"and {more} more"] * (more > 0)
        table.notes = [f"Left out: {', '.join(named)}."]
    if not people:
        raise InvalidError(" ".join(["The class list has a header but no students.", *table.notes]))
    return list(people.values())


def read_table_strictly(data: bytes, layout: Layout | None = None) -> Table:
    """For a caller who shows no preview: a doubt is a refusal."""
    table = read_table(data, layout)
    if table.warnings:
        raise InvalidError(" ".join(table.warnings))
    return table
