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


def _bare(heading: str) -> str:
    """Without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", heading[:100].casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if letter.isalnum())


_SPELLINGS = {
    field: [_bare(heading) for heading in headings.split(", ")]
    for field, headings in HEADINGS.items()
}
_KNOWN = {spelling for spellings in _SPELLINGS.values() for spelling in spellings}
# A given name beside a family name, and the whole name otherwise.
_WHOLE = {_bare(each) for each in ("nombre", "nome", "jméno", "meno", "имя", "όνομα", "ime", "ad")}
_OWNER = re.compile(r"^(students?|learner|user|primary|university|school|campus|preferred|legal)")
_ANOTHERS = re.compile(r"advis[eo]r|parent|guardian|instructor|teacher|supervisor|emergency")


def is_about_someone_else(heading: str) -> bool:
    """Whether a column is about someone other than the student, as `Email (advisor)` is."""
    return bool(_ANOTHERS.search(_bare(heading)))


def is_heading(text: str) -> bool:
    return _bare(text) in _KNOWN


def _loosely(cell: str) -> str:
    """The known heading within `Email (university)`, `Vorname / First name` or `Student email`."""
    if "@" in cell or is_about_someone_else(cell):
        return ""
    for piece in (cell, *re.split(r"[/(\[\n]", cell[:100])[:1]):
        for bare in (_bare(piece), _OWNER.sub("", _bare(piece))):
            # Alone, these are also the titles of grade columns: `Group (12)`.
            if bare in _KNOWN and not re.search(r"\d", cell):
                return bare
    return ""


def recognise(cells: Sequence[str]) -> dict[str, int]:
    """The column of each field that this row names, were it the header."""
    found: dict[str, int] = {}
    for headings in ([_bare(cell) for cell in cells], [_loosely(cell) for cell in cells]):
        first = {each: place for place, each in reversed(list(enumerate(headings)))}
        for field, spellings in _SPELLINGS.items():
            places = (first[each] for each in spellings if each in first)
            place = next((each for each in places if each not in found.values()), None)
            if place is not None:
                found.setdefault(field, place)
    if "name" in found and ("given" in found) != ("family" in found):
        # Beside "Vorname" or "Prénom", "Name" is the family name; beside "Surname", the given.
        found["family" if "given" in found else "given"] = found.pop("name")
    elif "given" in found and "family" not in found and _bare(cells[found["given"]]) in _WHOLE:
        found["name"] = found.pop("given")
    return found


def is_canvas(cells: Sequence[str]) -> bool:
    return "sisloginid" in map(_bare, cells)
