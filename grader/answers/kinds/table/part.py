"""What a table part stores, and its answer as text."""

from collections.abc import Iterator, Mapping
from typing import Literal

from pydantic import Field

from grader.answers.kinds.boxes import escape, split, split_into, unescape
from grader.answers.parts import BasePart, Mistake, Name, Tolerance, Value
from grader.answers.reading.senses import Sense


class Cell(Value):
    """One number in a table. A `given` cell is shown filled in. `follows` may use its `name`."""

    key: float
    name: Name | None = None
    given: bool = False
    mistakes: tuple[Mistake, ...] = ()
    follows: str | None = None


class Row(Value):
    """One line of a table, with None where a column has nothing to fill in."""

    label: str
    cells: tuple[Cell | None, ...]
    unit: str = ""
    scale: float = Field(default=0.0, ge=0)
    sign: Sense | None = None


class TablePart(BasePart):
    """A table of numbers, marked cell by cell in reading order."""

    kind: Literal["table"] = "table"
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    tolerance: Tolerance | None = None


_CELL_ENDS = ";|\n"


def open_cells(part: TablePart) -> Iterator[tuple[str, Row, str, Cell]]:
    """Each cell to fill in, in reading order: its "ROW,COLUMN", its row and its column's label."""
    for r, row in enumerate(part.rows):
        for c, (column, cell) in enumerate(zip(part.columns, row.cells, strict=False)):
            if cell is not None and not cell.given:
                yield f"{r},{c}", row, column, cell


def count_cells(text: str) -> int:
    """How many cells a table's answer holds."""
    return len(split(text, _CELL_ENDS))


def table_cells(part: TablePart, text: str) -> dict[str, str]:
    """The text of every cell to fill in, by zero-based "ROW,COLUMN"."""
    places = [place for place, *_ in open_cells(part)]
    pieces = split_into(len(places), text, _CELL_ENDS)
    return {place: unescape(piece) for place, piece in zip(places, pieces, strict=False)}


def table_text(part: TablePart, cells: Mapping[str, str]) -> str:
    """The answer with these cells, such as `0.4; 0.6 | -30; 45`; empty if they all are."""
    rows: dict[str, list[str]] = {}
    for place, *_ in open_cells(part):
        rows.setdefault(place.split(",")[0], []).append(escape(cells.get(place, "")))
    if not any(any(row) for row in rows.values()):
        return ""
    return " | ".join("; ".join(row) for row in rows.values())
