"""Writes the gradebook file again. Cells that were not filled stay exactly as they were."""

import codecs
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from grader.enrolment import class_list_file
from grader.enrolment.class_list_file.text import Text
from grader.errors import InvalidError
from grader.grading.gradebook import points_text
from grader.reports import spreadsheets
from grader.reports.spreadsheets import Cell, File

CellT = TypeVar("CellT")

_LINE_END = re.compile(r"\r\n|\r|\n")


@dataclass
class Edits:
    """`cells` is by column, then line. Each `new` column is by line, and goes at `new_place`."""

    width: int
    new_place: int
    left_out: set[int]
    cells: dict[int, dict[int, Cell]] = field(default_factory=dict)
    new: list[dict[int, Cell]] = field(default_factory=list)

    def apply(self, line: int, row: list[CellT], write: Callable[[Cell], CellT]) -> list[CellT]:
        row = row + [write(None)] * (self.width - len(row))
        for place, column in self.cells.items():
            if line in column:
                row[place] = write(column[line])
        kept = [(place, cell) for place, cell in enumerate(row) if place not in self.left_out]
        return [
            *(cell for place, cell in kept if place < self.new_place),
            *(write(column.get(line)) for column in self.new),
            *(cell for place, cell in kept if place >= self.new_place),
        ]


def _records(content: str, separator: str) -> Iterator[tuple[int, list[str], str]]:
    """Yield each row's line number, its cells with their quotation marks, and its line ending."""
    plain = f"[^{re.escape(separator)}\\r\\n]*+"
    cell = re.compile(f'((?: *+"(?:[^"]++|"")*+")?{plain})(\\r\\n|.|\\Z)', re.DOTALL)
    line, cells = 1, []
    for found in cell.finditer(content):
        cells.append(found[1])
        if found[2] != separator:
            yield line, cells, found[2]
            line, cells = line + 1 + len(_LINE_END.findall(",".join(cells))), []


def _as_text(table: class_list_file.Table, source: Text, edits: Edits, decimal_mark: str) -> bytes:
    separator = class_list_file.SEPARATORS[table.separator or "comma"]
    lines = {line for line, _ in table.rows if line >= table.header}
    out, quote_all = bytearray(source.mark), False
    encoder = codecs.getincrementalencoder(source.encoding)()

    def write(value: Cell) -> str:
        if isinstance(value, str):
            text = spreadsheets.inert(value)
        else:
            text = points_text(value).replace(".", decimal_mark)
        quoted = quote_all or separator in text or '"' in text
        return '"' + text.replace('"', '""') + '"' if quoted else text

    try:  # Encode row by row: one wide character makes a whole string four times as large.
        for line, cells, end in _records(source.content, separator):
            if line == table.header:
                quote_all = all(cell.startswith('"') for cell in cells)
            row = edits.apply(line, cells, write) if line in lines else cells
            out += encoder.encode(separator.join(row) + end)
        return bytes(out + encoder.encode("", final=True))
    except UnicodeEncodeError as error:
        raise InvalidError(
            f"The file's encoding cannot hold the {error.object[error.start]!r} of a new column's "
            "title. Create that column in the LMS first, or save the file as UTF-8."
        ) from error


def save(table: class_list_file.Table, edits: Edits, decimal_mark: str, stem: str) -> File:
    if source := table.source:
        # Blackboard expects the extension .xls on tab-separated text.
        tabbed = "xls" if stem.startswith("blackboard") else "txt"
        name = f"{stem}.{tabbed if table.separator == 'tab' else 'csv'}"
        return File(name, "application/octet-stream", _as_text(table, source, edits, decimal_mark))
    rows: list[list[Cell]] = []
    for line, cells in table.rows:
        row: list[Cell] = [*cells]
        rows.append(edits.apply(line, row, lambda value: value) if line >= table.header else row)
    data = spreadsheets.workbook(rows, table.sheet or "Grades", header=False)
    return File(f"{stem}.xlsx", spreadsheets.XLSX, data)
