"""An answer is one string. These go between that string and the texts in a page's boxes.

A backslash keeps the next character from separating, so any text survives the round trip.
"""

import re
from collections.abc import Iterable, Iterator, Mapping

from grader.answers.parts import Cell, ChoicePart, Row, SketchPart, TablePart

NONE_OF_THEM = "none"

_CELL_ENDS = ";|\n"


def chosen(part: ChoicePart, text: str) -> tuple[str, ...]:
    """The values picked, spelt as the part spells them. "None of them" is `NONE_OF_THEM`."""
    values = [choice.value for choice in part.choices]
    spelling = {value.lower(): value for value in [NONE_OF_THEM, *values]}
    exact = set(values)
    words = re.findall(r"[^\s,;]+", text)
    return tuple(dict.fromkeys(w if w in exact else spelling.get(w.lower(), w) for w in words))


def choice_text(part: ChoicePart, values: Iterable[str]) -> str:
    """The answer that picks these values. Picking nothing leaves the part unanswered."""
    order = {choice.value: index for index, choice in enumerate(part.choices)}
    picked = dict.fromkeys(value for value in values if value)
    return ", ".join(sorted(picked, key=lambda value: order.get(value, len(order))))


def open_cells(part: TablePart) -> Iterator[tuple[str, Row, str, Cell]]:
    """Each cell to fill in, in reading order: its "ROW,COLUMN", its row and its column's label."""
    for r, row in enumerate(part.rows):
        for c, (column, cell) in enumerate(zip(part.columns, row.cells, strict=False)):
            if cell is not None and not cell.given:
                yield f"{r},{c}", row, column, cell


def count_cells(text: str) -> int:
    """How many cells a table's answer holds."""
    return len(_split(text, _CELL_ENDS))


def table_cells(part: TablePart, text: str) -> dict[str, str]:
    """The text of every cell to fill in, by zero-based "ROW,COLUMN"."""
    places = [place for place, *_ in open_cells(part)]
    pieces = _exactly(len(places), text, _CELL_ENDS)
    return {place: _unescape(piece) for place, piece in zip(places, pieces, strict=False)}


def table_text(part: TablePart, cells: Mapping[str, str]) -> str:
    """The answer with these cells, such as `0.4; 0.6 | -30; 45`; empty if they all are."""
    rows: dict[str, list[str]] = {}
    for place, *_ in open_cells(part):
        rows.setdefault(place.split(",")[0], []).append(_escape(cells.get(place, "")))
    if not any(any(row) for row in rows.values()):
        return ""
    return " | ".join("; ".join(row) for row in rows.values())


def count_stations(text: str) -> int:
    """How many stations a sketch's answer holds."""
    return len(_split(_split(text, "|")[0], ";"))


def sketch_fields(part: SketchPart, text: str) -> dict[str, str]:
    """The texts `ordinate.N` and `after.N` of each station, and `shape.N` of each stretch."""
    ordinates, shapes = _exactly(2, text, "|")
    fields = {}
    for index, station in enumerate(_exactly(len(part.stations), ordinates, ";")):
        before, after = _exactly(2, station, ">")
        fields[f"ordinate.{index}"] = _unescape(before)
        fields[f"after.{index}"] = _unescape(after)
    for index, shape in enumerate(_exactly(len(part.stations) - 1, shapes, ";")):
        fields[f"shape.{index}"] = _unescape(shape)
    return fields


def sketch_text(part: SketchPart, fields: Mapping[str, str]) -> str:
    """The answer with these fields, such as `0; -0.4 > 0.6; 0 | straight; straight`.

    It is empty if nothing was entered: a page's shape menus start at `straight`.
    """
    stations = []
    for index in range(len(part.stations)):
        before = _escape(fields.get(f"ordinate.{index}", ""))
        after = _escape(fields.get(f"after.{index}", ""))
        stations.append(f"{before} > {after}" if after else before)
    shapes = [_escape(fields.get(f"shape.{index}", "")) for index in range(len(stations) - 1)]
    if not any(stations) and set(shapes) <= {"", "straight"}:
        return ""
    return "; ".join(stations) + (" | " + "; ".join(shapes) if any(shapes) else "")


def _escape(text: str) -> str:
    return re.sub(r"[\\;|>\n]|\A\s|\s\Z", lambda found: "\\" + found[0], text)


def _unescape(piece: str) -> str:
    characters = re.findall(r"\\.|.", piece.lstrip(), re.DOTALL)
    while characters and characters[-1].isspace():
        characters.pop()
    return "".join(character[-1] for character in characters)


def _split(text: str, separators: str, most: int | None = None) -> list[str]:
    pieces: list[str] = []
    start = 0
    for found in re.finditer(rf"\\.|[{separators}]", text, re.DOTALL):
        if len(found[0]) == 1 and len(pieces) + 1 != most:
            pieces.append(text[start : found.start()])
            start = found.end()
    return [*pieces, text[start:]]


def _exactly(count: int, text: str, separators: str) -> list[str]:
    """Split into `count` pieces. Any surplus stays in the last, so that nothing typed is lost."""
    pieces = _split(text, separators, count)
    return pieces + [""] * (count - len(pieces))
