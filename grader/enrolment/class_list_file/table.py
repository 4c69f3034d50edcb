"""An uploaded file as a table: its rows, its header, and what each column holds."""

import io
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Annotated, Literal

from pydantic import Field, field_validator

from grader.accounts.users import is_email
from grader.answers import Value
from grader.enrolment.class_list_file import columns, text
from grader.enrolment.class_list_file.memory_limit import MemoryBudget
from grader.enrolment.class_list_file.text import Row
from grader.enrolment.class_list_file.workbook import Typed, Workbook
from grader.errors import InvalidError

MAX_STUDENTS = 20_000
MAX_TITLE_ROWS = 30
MAX_CELLS = 2_000_000
MAX_LINES = 2**20

_MAX_SHARED = 20_000

# An empty row, or the border of a table that was pasted from a message.
_BLANK_OR_BORDER = re.compile(r"|```\w*|:?---[-: +|]*")
_RECIPIENT = re.compile(r'([^@<>;\t]{0,200}<[^<>]+>|[^\s@,;<>"|]++@[^\s@,;<>"|]+)(?:[,; ]+|$)')

NEEDS_HEADER = (
    "The class list needs a header row with a column named Email or Username, as in: "
    "First name,Last name,Email,Student ID. Or say what each column holds."
)


class Layout(Value):
    """How the instructor says to read a file. Anything left out is detected."""

    encoding: str | None = Field(default=None, json_schema_extra={"enum": [*text.ENCODINGS, None]})
    separator: Literal["comma", "semicolon", "tab", "bar"] | None = None
    sheet: Annotated[str, Field(max_length=200)] | None = None
    header: Annotated[int, Field(ge=0, le=MAX_LINES)] | None = Field(
        default=None, description="The header's line; 0 if there is none."
    )
    columns: Annotated[str, Field(max_length=2 * text.MAX_COLUMNS)] | None = Field(
        default=None, description="What each column holds, as in `given,family,,email`."
    )

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        if name is not None and name not in text.ENCODINGS:
            raise ValueError(f"use one of {', '.join(text.ENCODINGS)}")
        return name

    def places(self) -> dict[str, int]:
        found: dict[str, int] = {}
        for place, meaning in enumerate(map(str.strip, (self.columns or "").split(","))):
            if meaning and meaning not in columns.MEANINGS:
                raise InvalidError(f"A column holds one of: {', '.join(columns.MEANINGS)}.")
            if meaning and found.setdefault(meaning, place) != place:
                raise InvalidError(f"Only one column can be the {columns.MEANINGS[meaning]}.")
        return found


@dataclass
class Table:
    """A file's rows, without the empty ones. `header` is the header's line number, or 0.

    A text file has `source` and `separator`; a workbook has `sheets` and `sheet`.
    `warnings` describe guesses that someone should check before the import.
    `notes` name the rows that were left out, once the students have been read.
    """

    rows: list[Row]
    source: text.Text | None = None
    separator: str | None = None
    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    header: int = 0
    places: dict[str, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def headings(self) -> list[str]:
        return next((cells for line, cells in self.rows if line == self.header), [])

    @property
    def body(self) -> list[Row]:
        return [row for row in self.rows if row[0] > self.header]

    @property
    def meanings(self) -> list[str]:
        """For each column, what it holds, or nothing."""
        width = max(len(cells) for cells in (self.headings, *(c for _, c in self.body[:100])))
        named = {place: meaning for meaning, place in self.places.items()}
        return [named.get(place, "") for place in range(width)]


def _is_blank_or_border(cells: list[str]) -> bool:
    """The row is measured before it is joined, since a workbook can repeat one long string."""
    short = sum(map(len, cells)) <= text.MAX_ROW_LENGTH
    return short and bool(_BLANK_OR_BORDER.fullmatch("".join(cells).strip()))


def _filled_rows(rows: Iterable[Row]) -> Iterator[Row]:
    for line, cells in rows:
        if len(cells) > text.MAX_COLUMNS and any(cells[text.MAX_COLUMNS :]):
            raise InvalidError(f"Line {line}: a table has at most {text.MAX_COLUMNS:,} columns.")
        if not _is_blank_or_border(cells):
            yield line, cells[: text.MAX_COLUMNS]


def _collect_rows(rows: Iterable[Row], budget: MemoryBudget) -> list[Row]:
    shared: dict[object, str] = {}

    def stored(cell: str) -> str:
        """Store equal short cells once, since a gradebook repeats the same few scores."""
        key = (cell, type(cell.value), cell.number_format) if isinstance(cell, Typed) else cell
        if key in shared:
            return shared[key]
        # Tidying makes a copy, which matters where a letter can take four bytes.
        copies = 1 if cell.isascii() else 2
        budget.take(copies * sys.getsizeof(cell) + (64 if isinstance(cell, Typed) else 8))
        if len(cell) <= 8 and len(shared) < _MAX_SHARED:
            shared[key] = cell
        return cell

    kept, width = [], 0
    for line, cells in _filled_rows(rows):
        budget.take(160 + sys.getsizeof(cells))
        cells[:] = map(stored, cells)
        kept.append((line, cells))
        width = max(width, len(cells))
        if len(kept) > MAX_STUDENTS + MAX_TITLE_ROWS or width * len(kept) > MAX_CELLS:
            raise too_long()
    if not kept:
        raise InvalidError("The file is empty.")
    return kept


def too_long() -> InvalidError:
    return InvalidError(f"A table may have at most {MAX_STUDENTS:,} rows, and {MAX_CELLS:,} cells.")


def _holds_email(cell: str) -> bool:
    return "@" in cell and is_email(text.tidy(cell[:400]).rpartition("<")[2].removesuffix(">"))


def _header_score(cells: list[str]) -> tuple[bool, int]:
    """How much a row looks like a header. A row with an address in it is a student's."""
    places = {} if any(map(_holds_email, cells)) else columns.recognise(cells)
    return len(places) > 1 or bool(places.keys() & columns.IDENTIFYING), len(places)


def _class_list_score(rows: Iterable[Row]) -> tuple[int, int, int]:
    """How much the first rows look like a class list."""
    named, emails, widths = 0, 0, []
    with suppress(InvalidError):  # Under the wrong separator, a file need not parse.
        for _, cells in islice(_filled_rows(rows), MAX_TITLE_ROWS):
            is_header, count = _header_score(cells)
            named = max(named, count if is_header else 0)
            emails += any(map(_holds_email, cells))
            widths.append(len(cells))
    return named, emails, min(widths, default=0)


def _recipients(line: str) -> list[Row]:
    """If the text is one line of addresses, like a mail's `To`, return a row for each."""
    if "\n" in line or len(line) > text.MAX_ROW_LENGTH:
        return []
    found, place = [], 0
    while recipient := _RECIPIENT.match(line, place):
        found.append((1, [recipient[1]]))
        place = recipient.end()
    return found if place == len(line) and len(found) > 1 else []


def _read_text(data: bytes, layout: Layout) -> Table:
    budget, decoded = MemoryBudget(), text.decode(data, layout.encoding)
    budget.take(0 if decoded.data is data else len(data))
    if text.count_lines(decoded) > MAX_LINES:
        raise too_long()
    with decoded.open() as stream:
        start = stream.read(2**20)
    names = [layout.separator] if layout.separator else list(text.SEPARATORS)
    name = max(
        names,
        key=lambda each: _class_list_score(text.rows(io.StringIO(start), text.SEPARATORS[each])),
    )
    with decoded.open() as stream:
        specified = layout.separator or "," in (layout.columns or "")
        listed = not specified and len(start) < 2**20 and _recipients(start.strip())
        rows = _collect_rows(listed or text.rows(stream, text.SEPARATORS[name]), budget)
    table = Table(rows, decoded, None if listed else name)
    if not decoded.sure:
        table.warnings.append(
            f"The file does not say its encoding, and may be {text.ENCODINGS[decoded.encoding]}. "
            "Choose the encoding in which the names look right, or save it as CSV UTF-8."
        )
    return table


def _read_workbook(data: bytes, layout: Layout) -> Table:
    budget = MemoryBudget()
    book = Workbook(data, budget)
    if not book.names:
        raise InvalidError("The file is empty.")
    if layout.sheet is not None and layout.sheet not in book.names:
        raise InvalidError(f"The workbook's sheets are: {', '.join(book.names)}.")
    name, rivals = layout.sheet or book.names[0], []
    if layout.sheet is None and len(book.names) > 1:
        scores = {each: _class_list_score(book.rows(each)) for each in book.names}
        name = max(book.names, key=scores.__getitem__)
        rivals = [each for each in book.names if scores[each][0] >= max(1, scores[name][0])]
    table = Table(_collect_rows(book.rows(name), budget), sheets=book.names, sheet=name)
    if len(rivals) > 1:
        table.warnings.append(
            f"Several sheets look like class lists: {', '.join(rivals)}. Choose one at a time."
        )
    return table


def _email_columns(body: list[Row]) -> list[int]:
    early = [cells for _, cells in body[:MAX_TITLE_ROWS]]
    return [
        place
        for place in range(max(map(len, early), default=0))
        if 2 * sum(_holds_email(cells[place]) for cells in early if place < len(cells)) > len(early)
    ]


def _guess_places(table: Table) -> None:
    """Guess the columns from their cells (emails, words, numbers) when there are no headings."""
    emails, last = _email_columns(table.body), table.rows[-1][1]
    filled = [place for place, cell in enumerate(last) if cell.strip() and place not in emails]
    numbers = [place for place in filled if any(map(str.isdigit, last[place]))]
    words = [place for place in filled if place not in numbers]
    table.places = dict(zip(("email",), emails, strict=False))
    if emails:
        names = ("given", "family") if len(words) > 1 else ("name",)
        table.places |= zip(names, words, strict=False)
        table.places |= zip(("student_id",), numbers, strict=False)
    if len(emails) != 1 or filled:
        table.warnings.append(NEEDS_HEADER)


def _find_header(table: Table) -> int:
    line, cells = max(table.rows[:MAX_TITLE_ROWS], key=lambda row: _header_score(row[1]))
    if _header_score(cells)[0]:
        return line
    # For headings in an unknown language, the header is the row above the first address.
    above = 0
    for line, cells in table.rows[:MAX_TITLE_ROWS]:
        if any("@" in cell for cell in cells):
            return above
        above = line
    return 0


def _find_places(table: Table) -> None:
    table.places = columns.recognise(table.headings)
    if not table.places:
        _guess_places(table)
    elif not table.places.keys() & {"email", "username"}:
        others = [i for i, cell in enumerate(table.headings) if columns.is_about_someone_else(cell)]
        emails = set(_email_columns(table.body)) - {*table.places.values(), *others}
        if len(emails) == 1:
            table.places["email"] = emails.pop()


def read_table(data: bytes, layout: Layout | None = None, *, strict: bool = False) -> Table:
    """Read a file and find its columns. With `strict` (no preview), a warning is an error."""
    layout = layout or Layout()
    if len(data) > text.MAX_BYTES:
        raise InvalidError(f"A file may be at most {text.MAX_BYTES // 2**20} MB.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InvalidError(
            f"The file is an old Excel workbook (.xls), or has a password. {text.SAVE_AS}"
        )
    table = (_read_workbook if data.startswith(b"PK\x03\x04") else _read_text)(data, layout)
    table.header = _find_header(table) if layout.header is None else layout.header
    if layout.columns is None:
        _find_places(table)
    else:
        table.places = layout.places()
    if strict and table.warnings:
        raise InvalidError(" ".join(table.warnings))
    return table
