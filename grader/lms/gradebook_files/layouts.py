"""How Canvas, Moodle, Blackboard and Brightspace lay out a gradebook."""

import re
from collections import Counter
from dataclasses import dataclass

from grader.enrolment.class_list_file import Table, people
from grader.enrolment.class_list_file.text import Row, tidy
from grader.errors import InvalidError

_CANVAS = re.compile(r"(.*) \(\d+\)")
_BLACKBOARD = re.compile(r"(.*?) ?\[[^\[\]:]*: ?(\d[\d.,]*+) ?([^\[\]]*)\] ?\|\d+")
_BRIGHTSPACE = re.compile(r"(.*) Points Grade(?: <(.*)>)?")
_MOODLE = re.compile(r"(.*) \(([^()]*)\)")
_NOT_POINTS = re.compile(
    r"letter|lettre|letra|text|compl|feedback|percent|pourcent|porcent|prozent|procent|note$",
    re.IGNORECASE,
)
_MOODLE_TOTAL = re.compile(r"[^:]*\b(total|totaal|totale|gesamt|summe)\b[^:]*", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """A column that takes points. An assignment matches it by any of its `titles`."""

    place: int
    heading: str
    titles: tuple[str, ...]
    out_of: float | None


class System:
    """The gradebook file of one LMS. `advice` says how to upload it again."""

    name: str
    advice: str
    new_advice = ""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.headings = [tidy(cell[:400]) for cell in table.headings]
        self.places = dict(table.places)
        self.decimal_mark = self._decimal_mark()

    def _decimal_mark(self) -> str:
        """Guess the mark. Numbers such as `1,499` are ignored: that mark may group thousands."""
        decimal = re.compile(r"-?\d+([.,])(?:\d\d?|\d{4,})(?: ?%)?")
        marks = Counter(
            found[1]
            for _, cells in self.table.body[:500]
            for place, cell in enumerate(cells)
            if place not in self.places.values() and (found := decimal.fullmatch(cell))
        )
        marks.update(re.findall(r"(?::|: )\d+([.,])\d\d?\b", " ".join(self.headings)))
        return "," if marks[","] > marks["."] else "."

    def number(self, text: str) -> float | None:
        text = "".join(text.split())
        if not re.fullmatch(r"\d[\d.,]{0,20}", text):
            return None
        *whole, last = re.split(r"[.,]", text)
        grouped = len(last) == 3 and whole and text[-4] != self.decimal_mark
        return float("".join(whole) + last if grouped or not whole else f"{''.join(whole)}.{last}")

    def recognised(self) -> bool:
        raise NotImplementedError

    def columns(self) -> list[Column]:
        raise NotImplementedError

    def student_rows(self) -> list[Row]:
        return self.table.body

    def new_place(self) -> int:
        """The position at which new columns are inserted."""
        return len(self.headings)

    def new_cells(self, title: str, out_of: str) -> dict[int, str]:
        """The cells of a new column that are not scores, by line."""
        return {self.table.header: title}

    def left_out(self) -> set[int]:
        """The columns that the LMS does not want in the upload."""
        return set()


class Canvas(System):
    name = "Canvas"
    advice = "In Canvas, open Grades and choose Import."

    def recognised(self) -> bool:
        start = self.headings[:2] == ["Student", "ID"] or self.headings[1:3] == ["FirstName", "ID"]
        return start and "Section" in self.headings

    def _points_row(self) -> Row | None:
        first_rows = self.table.body[:3]
        return next((row for row in first_rows if "Points Possible" in tidy(row[1][0][:400])), None)

    def columns(self) -> list[Column]:
        points = dict(enumerate((self._points_row() or (0, []))[1]))
        return [
            Column(place, heading, (found[1] if found else heading,), out_of)
            for place, heading in enumerate(self.headings)
            if place > self.headings.index("Section")
            # A column that we added has points, but no ID yet.
            for found, out_of in [(_CANVAS.fullmatch(heading), self.number(points.get(place, "")))]
            if (found or out_of) and not re.search(r"(Current|Final|Override) Score", heading)
        ]

    def student_rows(self) -> list[Row]:
        places = self.places | {"student_id": self.headings.index("ID")}
        return [
            (line, cells)
            for line, cells in self.table.body
            for person in [people.person(line, [cell[:200] for cell in cells], places)]
            if not people.is_added_by_canvas(person)
        ]

    def new_place(self) -> int:
        totals = re.compile(r"(Current|Final|Override) (Score|Points|Grade)")
        places = (place for place, each in enumerate(self.headings) if totals.search(each))
        return next(places, len(self.headings))

    def new_cells(self, title: str, out_of: str) -> dict[int, str]:
        # Canvas would read the 2 in `Week (2)` as the ID of an existing assignment.
        cells = {self.table.header: re.sub(r"\((\d+)\)$", r"[\1]", title)}
        return cells | ({row[0]: out_of} if (row := self._points_row()) else {})


class Blackboard(System):
    name = "Blackboard"
    advice = "In Blackboard's gradebook, choose Upload (under Work Offline in the Grade Center)."
    new_advice = (
        "Blackboard takes a new column as text, worth 0 points. After the upload, edit it to "
        "show a score and give it its points; or make the column first, and download again."
    )

    def recognised(self) -> bool:
        marked = any(re.search(r"\| ?\d+$", heading) for heading in self.headings)
        return "username" in self.places and (marked or "Availability" in self.headings)

    def columns(self) -> list[Column]:
        """Skip calculated columns, which say `up to`, and percentages that are not out of 100."""
        return [
            Column(place, heading, (found[1],), out_of)
            for place, heading in enumerate(self.headings)
            if (found := _BLACKBOARD.fullmatch(heading))
            for out_of in [self.number(found[2])]
            if not _NOT_POINTS.search(found[3]) or (found[3] == "Percentage" and out_of == 100)
        ]


class Brightspace(System):
    name = "Brightspace"
    advice = (
        "In Brightspace, open Grades and choose Import. "
        "Names and emails are left out of the file, as Brightspace asks."
    )
    new_advice = (
        "Let Brightspace create new grade items as it imports, and give each its maximum points."
    )

    def recognised(self) -> bool:
        return "End-of-Line Indicator" in self.headings

    def columns(self) -> list[Column]:
        return [
            Column(place, heading, (found[1],), self.number(points[1]) if points else None)
            for place, heading in enumerate(self.headings)
            if (found := _BRIGHTSPACE.fullmatch(heading))
            if (found[2] or "Numeric").startswith("Numeric")
            for points in [re.search(r"MaxPoints:(\S+)", found[2] or "")]
        ]

    def new_place(self) -> int:
        return self.headings.index("End-of-Line Indicator")

    def new_cells(self, title: str, out_of: str) -> dict[int, str]:
        return {self.table.header: f"{title} Points Grade"}

    def left_out(self) -> set[int]:
        return {self.places[name] for name in self.places.keys() & {"given", "family", "email"}}


class Moodle(System):
    name = "Moodle"
    advice = (
        "In Moodle, open Grades and choose Import: CSV file, or for xlsx, Paste from spreadsheet. "
        "Map users by email address or ID number, and each filled column to its grade item."
    )
    new_advice = "Map a new column to New grade item. Moodle makes it out of 100: change that."

    def recognised(self) -> bool:
        named = self.places.keys() >= {"given", "family"}
        graded = any(
            (found := _MOODLE.fullmatch(heading)) and not re.search(r"\d", found[2])
            for place, heading in enumerate(self.headings)
            if place not in self.places.values()
        )
        return named and (graded or "Institution" in self.headings)

    def columns(self) -> list[Column]:
        """A heading is like `Assignment: Title (Real)`, in any language. It gives no maximum."""
        first_rows = [cells for _, cells in self.table.body[:100]]
        return [
            Column(place, heading, (found[1], found[1].partition(": ")[2]), None)
            for place, heading in enumerate(self.headings)
            if place not in self.places.values() and (found := _MOODLE.fullmatch(heading))
            if not (_NOT_POINTS.search(found[2]) or _MOODLE_TOTAL.fullmatch(found[1]))
            if not any("%" in cells[place] for cells in first_rows if place < len(cells))
        ]


def recognise(table: Table) -> System:
    for kind in (Canvas, Brightspace, Blackboard, Moodle):
        if (system := kind(table)).recognised():
            return system
    raise InvalidError(
        "This is not a gradebook from Canvas, Moodle, Blackboard or Brightspace. "
        "Download the grades there, and send that file as it is."
    )
