"""From rows to students. A list with a bad row is refused whole, with the lines named."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from grader.course.accounts import MAX_LOGIN_LENGTH, is_email, normal_login
from grader.course.roster import columns, text
from grader.errors import InvalidError

MAX_STUDENTS = 20_000
MAX_TITLE_ROWS = 30
MAX_FAULTS_NAMED = 10

_PARTICLES = {"de", "del", "da", "di", "dos", "du", "la", "le", "van", "von", "bin", "al", "ter"}
_CANVAS_TEST_STUDENT = {("Test", "Student")}


@dataclass(frozen=True)
class Person:
    given: str | None
    family: str | None
    email: str | None
    username: str | None
    student_id: str | None
    line: int = field(default=0, compare=False)


@dataclass(frozen=True)
class _Header:
    separator: str
    line: int
    cells: list[str]
    places: dict[str, int]


def _header(content: str) -> _Header:
    """The early row, under any separator, that names the most fields."""
    candidates = []
    for separator in text.SEPARATORS:
        with suppress(InvalidError):  # Under the wrong separator, a file need not parse.
            for line, cells in islice(text.rows(content, separator), MAX_TITLE_ROWS):
                candidates.append(_Header(separator, line, cells, columns.recognise(cells)))
    best = max(candidates, key=lambda header: len(header.places), default=None)
    if best is None:
        raise InvalidError("The class list is empty.")
    if not best.places.keys() & {"email", "username", "student_id"}:
        raise InvalidError(
            "The class list needs a header row with a column named Email or Username, "
            "as in: First name,Last name,Email,Student ID"
        )
    return best


def _split_name(name: str) -> tuple[str, str]:
    """Given and family names from `Family, Given` or `Given Family`."""
    if "," in name:
        family, _, given = name.rpartition(",")
        return given.strip(), family.strip()
    words = name.split()
    start = next((i for i, w in enumerate(words) if i and w in _PARTICLES), len(words) - 1)
    return " ".join(words[:start]), " ".join(words[start:])


def _swallows_rows(cell: str, header: _Header) -> bool:
    later_lines = cell.strip().split("\n")[1:]
    return any(line.count(header.separator) >= len(header.cells) - 1 for line in later_lines)


def _person(line: int, cells: list[str], header: _Header) -> Person:
    if any(_swallows_rows(cell, header) for cell in cells):
        raise ValueError("a cell runs on into the next rows; is a quotation mark left open?")
    if any(cell.strip() for cell in cells[len(header.cells) :]):
        raise ValueError(
            f"it has {len(cells)} cells under {len(header.cells)} headings; "
            f"put text that holds {header.separator!r} in quotes"
        )
    raw = {name: cells[place] for name, place in header.places.items() if place < len(cells)}
    for name, cell in raw.items():
        if len(cell) > MAX_LOGIN_LENGTH:
            raise ValueError(f"its {name} has over {MAX_LOGIN_LENGTH} characters")
    values = {name: text.tidy(cell) for name, cell in raw.items()}
    given, family = values.get("given"), values.get("family")
    if not (given or family):
        given, family = _split_name(values.get("name", ""))
    # Brightspace starts its identifiers with a hash.
    username = normal_login(values.get("username", "").removeprefix("#"))
    student_id = values.get("student_id", "").removeprefix("#")
    email = normal_login(values.get("email", "")).removeprefix("mailto:")
    return Person(
        given or None, family or None, email or None, username or None, student_id or None, line
    )


def _is_furniture(person: Person, cells: list[str], header: _Header) -> bool:
    """A repeated header, or a row that Canvas adds: posting policy, points, the test student."""
    if cells == header.cells:
        return True
    if not columns.is_canvas(header.cells):
        return False
    if (person.given, person.family) in _CANVAS_TEST_STUDENT:
        return True
    return not (person.email or person.username or person.student_id)


def _check(person: Person, seen: dict[tuple[str, str], Person]) -> None:
    if person.email and not is_email(person.email):
        raise ValueError(f"{person.email!r} is not an email address")
    if not (person.email or person.username or person.student_id):
        raise ValueError("it has no email, username or student ID")
    if not f"{person.username}{person.student_id}".isprintable():
        raise ValueError("its username or student ID holds a control character")
    identities = [("login", person.email), ("login", person.username), ("ID", person.student_id)]
    for kind, value in identities:
        if value and (first := seen.setdefault((kind, value), person)) is not person:
            raise ValueError(f"{value!r} is also on line {first.line}, with other details")


def _rows_under(content: str, header: _Header) -> Iterator[tuple[int, list[str]]]:
    return (row for row in text.rows(content, header.separator) if row[0] > header.line)


def read(data: bytes) -> list[Person]:
    """The students of a class list, in its order, each once."""
    content = text.decode(data)
    header = _header(content)
    people: dict[Person, None] = {}
    seen: dict[tuple[str, str], Person] = {}
    faults = []
    for count, (line, cells) in enumerate(_rows_under(content, header), 1):
        if count > MAX_STUDENTS:
            raise InvalidError(f"A class list may have at most {MAX_STUDENTS:,} rows.")
        try:
            person = _person(line, cells, header)
            if person not in people and not _is_furniture(person, cells, header):
                _check(person, seen)
                people[person] = None
        except ValueError as error:
            faults.append(f"Line {line}: {error}.")
            if len(faults) == MAX_FAULTS_NAMED:
                break
    if faults:
        raise InvalidError(" ".join(faults))
    if not people:
        raise InvalidError("The class list has a header but no students.")
    return list(people)
