"""Finding the rows of a class list that are not students: staff, dropped students, footers."""

import re
from collections.abc import Mapping, Sequence

from grader.enrolment.class_list_file.text import tidy

_STATUS = re.compile(r"((enrol+ment|registration|reg\.?|student) )?status( note)?|roles?", re.I)
_NO_STUDENT = re.compile(
    r"\W*(dropped|(web )?drop(/delete)?|withdrawn|withdrew|deleted|cancell?ed|unenrolled|"
    r"(non-editing )?teacher|instructor|ta|teaching assistant|observer|designer)\W*",
    re.I,
)
_FOOTER = re.compile(r"(total|count|number of|generated|printed)\b[^@]*[ :][^@]*", re.I)


class NonStudentFinder:
    """A whole cell must match a known word, so that an unclear row stays a student."""

    def __init__(self, headings: Sequence[str], places: Mapping[str, int]) -> None:
        words = (tidy(cell[:100].replace("_", " ")) for cell in headings)
        self._statuses = [place for place, cell in enumerate(words) if _STATUS.fullmatch(cell)]
        self._username = places.get("username")

    def evidence(self, cells: Sequence[str], *, last: bool) -> str | None:
        """The cell that shows that this row is not a student, if there is one."""

        def cell(place: int | None) -> str:
            return tidy(cells[place][:100]) if place is not None and place < len(cells) else ""

        if found := next(filter(_NO_STUDENT.fullmatch, map(cell, self._statuses)), None):
            return found
        if cell(self._username).endswith("_previewuser"):  # Blackboard's test student.
            return cell(self._username)
        filled = list(filter(None, map(cell, range(len(cells))))) if last else []
        return filled[0] if len(filled) == 1 and _FOOTER.fullmatch(filled[0]) else None
