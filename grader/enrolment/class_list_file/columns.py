"""Which column of a class list holds what."""

import re
import unicodedata
from collections.abc import Sequence

from grader.enrolment.class_list_file.headings import HEADINGS

MEANINGS = {
    "given": "First name",
    "family": "Last name",
    "name": "Full name",
    "email": "Email",
    "username": "Username",
    "student_id": "Student ID",
    "section": "Section",
}
IDENTIFYING = frozenset({"email", "username", "student_id"})


def _plain(heading: str) -> str:
    """A heading without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", heading[:100].casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if letter.isalnum())


_SPELLINGS = {
    field: [_plain(heading) for heading in headings.split(", ")]
    for field, headings in HEADINGS.items()
}
_KNOWN = {spelling for spellings in _SPELLINGS.values() for spelling in spellings}
# These mean the given name if there is a family name column, and the full name otherwise.
_AMBIGUOUS = set(map(_plain, ("nombre", "nome", "jméno", "meno", "имя", "όνομα", "ime", "ad")))
_PREFIX = re.compile(r"^(students?|learner|user|primary|university|school|campus|preferred|legal)")
_SOMEONE_ELSE = re.compile(r"advis[eo]r|parent|guardian|instructor|teacher|supervisor|emergency")


def is_about_someone_else(heading: str) -> bool:
    """Whether a column is about someone other than the student, as `Email (advisor)` is."""
    return bool(_SOMEONE_ELSE.search(_plain(heading)))


def is_heading(text: str) -> bool:
    return _plain(text) in _KNOWN


def _heading_within(cell: str) -> str:
    """The known heading within `Email (university)`, `Vorname / First name` or `Student email`."""
    if "@" in cell or is_about_someone_else(cell):
        return ""
    for piece in (cell, *re.split(r"[/(\[\n]", cell[:100])[:1]):
        for simple in (_plain(piece), _PREFIX.sub("", _plain(piece))):
            # With a number, it may be the title of a grade column, such as `Group (12)`.
            if simple in _KNOWN and not re.search(r"\d", cell):
                return simple
    return ""


def recognise(cells: Sequence[str]) -> dict[str, int]:
    """Read a row as the header, and return the column of each field that it names."""
    found: dict[str, int] = {}
    for headings in ([_plain(cell) for cell in cells], [_heading_within(cell) for cell in cells]):
        first = {each: place for place, each in reversed(list(enumerate(headings)))}
        for field, spellings in _SPELLINGS.items():
            places = (first[each] for each in spellings if each in first)
            place = next((each for each in places if each not in found.values()), None)
            if place is not None:
                found.setdefault(field, place)
    if "name" in found and ("given" in found) != ("family" in found):
        # Beside "Vorname" or "Prénom", "Name" is the family name; beside "Surname", the given.
        found["family" if "given" in found else "given"] = found.pop("name")
    elif "given" in found and "family" not in found and _plain(cells[found["given"]]) in _AMBIGUOUS:
        found["name"] = found.pop("given")
    return found


def is_canvas(cells: Sequence[str]) -> bool:
    return "sisloginid" in map(_plain, cells)
