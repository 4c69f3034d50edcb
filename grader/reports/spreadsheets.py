"""Writing CSV and xlsx files in which a spreadsheet never runs a cell as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from grader.enrolment.class_list_file.workbook import Typed
from grader.errors import InvalidError
from grader.grading.gradebook import points_text

CSV = "text/csv; charset=utf-8"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MAX_XLSX_COLUMNS = 16_384

Cell = str | float | None

_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]")
_FORMULA_SIGNS = "=+-@＝＋－＠"
_INNER_START = re.compile(f'(?<=[;\t\r\n])(?=[\\s"]*[{re.escape(_FORMULA_SIGNS)}])')


@dataclass(frozen=True)
class File:
    """A download. `name` must never come from a user's text."""

    name: str
    media: str
    data: bytes


def _looks_like_formula(text: str) -> bool:
    return text.lstrip().startswith(tuple(_FORMULA_SIGNS))


def inert(text: str) -> str:
    """Escape text so that a spreadsheet does not run it as a formula when it opens a CSV file.

    Where the decimal mark is a comma, a spreadsheet splits at semicolons, so a new cell can start
    inside this one. An invisible word joiner is put there; our own reader removes it again.
    """
    text = _CONTROL.sub(" ", text)
    return ("'" if _looks_like_formula(text) else "") + _INNER_START.sub("\u2060", text)


def csv_file(name: str, rows: Iterable[Sequence[Cell]]) -> File:
    """Write CSV that Excel reads as UTF-8, with all text escaped."""
    out = io.BytesIO()
    with io.TextIOWrapper(out, "utf-8-sig", newline="", write_through=True) as text:
        csv.writer(text).writerows(
            [inert(cell) if isinstance(cell, str) else points_text(cell) for cell in row]
            for row in rows
        )
        return File(name, CSV, out.getvalue())


def workbook(rows: Iterable[Sequence[Cell]], title: str, *, header: bool = True) -> bytes:
    """One sheet, in which text is text and numbers are numbers."""
    from openpyxl import Workbook  # It is slow to import, and seldom needed.
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(re.sub(r"[\\*?:/\[\]]", " ", _CONTROL.sub(" ", title))[:31])

    def xlsx_cell(value: Cell) -> Any:
        if not isinstance(value, str):
            return None if value is None else round(value, 4)
        if isinstance(value, Typed):
            cell = WriteOnlyCell(sheet, value.value)
            cell.number_format = value.number_format
            return cell
        cell = WriteOnlyCell(sheet, text := _CONTROL.sub(" ", value))
        cell.data_type = "s"  # The library takes `=A1` for a formula, and `#N/A` for an error.
        if _looks_like_formula(text) or text[:1].isdigit():
            cell.number_format = "@"  # So it stays text when someone edits it.
        return cell

    for number, row in enumerate(rows):
        if len(row) > MAX_XLSX_COLUMNS:
            raise InvalidError(
                f"A sheet has at most {MAX_XLSX_COLUMNS:,} columns. Export one assignment, or CSV."
            )
        cells = [xlsx_cell(None if value == "" else value) for value in row]
        if header and not number:
            sheet.freeze_panes = "C2"
            for place, cell in enumerate(cells, 1):
                cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True)
                sheet.column_dimensions[get_column_letter(place)].width = 20
        sheet.append(cells)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
