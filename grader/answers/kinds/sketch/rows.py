"""The rows of a sketch's table, and its answer as text.

An answer is like `0; -0.4 > 0.6; 0 | straight; straight`. A station that the student adds has its
place in front, as in `2.5: -0.4 > 0.6`.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from grader.answers.kinds.boxes import escape, split, split_into, unescape
from grader.answers.kinds.sketch.part import SketchPart, Station

# Room for added stations comes in lots, so that it does not tell how many are needed.
_LOT, _TO_SPARE = 10, 3


class Row(NamedTuple):
    """A station that is given, or room for one to be added. `number` is in its boxes' names."""

    number: int
    axis: int
    station: Station | None
    is_first: bool
    is_last: bool


class Entry(NamedTuple):
    """The texts of one station. Only an added one has `x`. The last on an axis has no `shape`."""

    x: str | None
    before: str
    after: str
    shape: str | None


def room(part: SketchPart) -> int:
    """How many stations may be added to each axis."""
    if not part.place_stations:
        return 0
    needed = max(sum(each.hidden for each in own) for own in part.on_axes()) + _TO_SPARE
    return _LOT * -(-needed // _LOT)


def rows_of(part: SketchPart) -> list[Row]:
    rows, spare = list[Row](), [None] * room(part)
    for axis, own in enumerate(part.on_axes()):
        *given, last = (each for each in own if not each.hidden)
        for each in (*given, *spare, last):
            rows.append(Row(len(rows), axis, each, each is own[0], each is last))
    return rows


def used_rows(part: SketchPart, fields: Mapping[str, str]) -> list[Row]:
    filled = {box.partition(".")[2] for box, text in fields.items() if _fills(box, text)}
    return [row for row in rows_of(part) if row.station or str(row.number) in filled]


def _fills(box: str, text: str) -> bool:
    return bool(text.strip()) and not box.startswith("shape")


def count_stations(part: SketchPart, text: str) -> tuple[int, int]:
    """How many given stations an answer holds, and how many added ones."""
    pieces = split(split(text, "|")[0], ";")
    added = sum(map(_is_added, pieces)) if part.place_stations else 0
    return len(pieces) - added, added


def entries_of(part: SketchPart, text: str) -> list[tuple[Row, Entry]]:
    """The rows that an answer fills, with their texts as they were typed."""
    rows, (ordinates, shapes) = rows_of(part), split_into(2, text, "|")
    if part.place_stations:
        placed = _in_rows(rows, split(ordinates, ";", 2 * len(rows)))
    else:
        placed = list(zip(rows, split_into(len(rows), ordinates, ";"), strict=True))
    named = iter(split_into(sum(not row.is_last for row, _ in placed), shapes, ";"))
    found = []
    for row, piece in placed:
        x, sides = (None, piece) if row.station else split_into(2, piece, ":")
        before, after = map(unescape, split_into(2, sides, ">"))
        shape = None if row.is_last else unescape(next(named))
        found.append((row, Entry(x and unescape(x), before, after, shape)))
    return found


def sketch_fields(part: SketchPart, text: str) -> dict[str, str]:
    """The texts `ordinate.N` and `after.N` of each row, its `shape.N`, and an added one's `x.N`."""
    filled, fields = {row.number: entry for row, entry in entries_of(part, text)}, {}
    for row in rows_of(part):
        entry = filled.get(row.number) or Entry("", "", "", "")
        for box, typed in zip(("x", "ordinate", "after", "shape"), entry, strict=True):
            if typed is not None:
                fields[f"{box}.{row.number}"] = typed
    return fields


def sketch_text(part: SketchPart, fields: Mapping[str, str]) -> str:
    """It is empty if nothing was entered: a page's shape menus start at `straight`."""

    def text(box: str, row: Row) -> str:
        escaped = escape(fields.get(f"{box}.{row.number}", ""))
        return escaped.replace(":", r"\:") if part.place_stations else escaped

    return joined(
        [
            Entry(
                None if row.station else text("x", row),
                text("ordinate", row),
                text("after", row),
                None if row.is_last else text("shape", row),
            )
            for row in used_rows(part, fields)
        ]
    )


def joined(entries: Sequence[Entry]) -> str:
    """The answer from texts that are already escaped."""
    stations = []
    for x, before, after, _ in entries:
        ordinates = f"{before} > {after}" if after else before
        stations.append(ordinates if x is None else f"{x}: {ordinates}")
    shapes = [each.shape for each in entries if each.shape is not None]
    if not any(stations) and set(shapes) <= {"", "straight"}:
        return ""
    return "; ".join(stations) + (" | " + "; ".join(shapes) if any(shapes) else "")


def _is_added(piece: str) -> bool:
    return ":" in piece and len(split(piece, ":")) > 1


def _in_rows(rows: Sequence[Row], pieces: Sequence[str]) -> list[tuple[Row, str]]:
    """An added station is on the axis of the given one before it. One with no room is dropped."""
    given, placed = (row for row in rows if row.station), []
    spare: Iterator[Row] = iter(())
    for piece in pieces:
        if row := next(spare if _is_added(piece) else given, None):
            placed.append((row, piece))
            if row.is_first or row.is_last:
                later = takewhile(lambda each: not each.is_first, rows[row.number + 1 :])
                spare = (each for each in later if not each.station)
    return placed + [(row, "") for row in given]
