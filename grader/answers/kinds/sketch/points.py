"""Reading a sketch's answer as the points that the student drew."""

import re
from itertools import pairwise
from typing import NamedTuple

from grader.answers.kinds.sketch.diagram import key_diagram, key_shapes
from grader.answers.kinds.sketch.part import MIRRORED, Shape, SketchPart
from grader.answers.kinds.sketch.rows import Entry, Row, count_stations, entries_of, joined, room
from grader.answers.reading.characters import UnreadableError
from grader.answers.reading.numbers import read_number
from grader.answers.reading.senses import Sense
from grader.answers.verdict import DecimalMark
from grader.answers.wording import plain

_ESCAPED = re.compile(r"\\([`*$<>\[\]|&#_])")
_PLAIN = re.compile(r"-?[0-9]{1,6}(\.[0-9]{1,6})?")
_SHAPES: dict[str, Shape] = {
    "": "straight",
    "up": "bulges_up",
    "down": "bulges_down",
    **{shape.replace("_", ""): shape for shape in MIRRORED},
}


class Point(NamedTuple):
    """A station of an answer, with the `shape` on to the next one on its axis, if there is one."""

    row: int
    axis: int
    x: float
    name: str
    is_added: bool
    before: float = 0.0
    after: float = 0.0
    shape: Shape | None = None


def shapes_of(part: SketchPart) -> list[Shape]:
    """Those that a student may choose."""
    return [shape for shape in MIRRORED if part.by_sense or "then" not in shape]


def key_points(part: SketchPart) -> list[Point]:
    key, shapes = key_diagram(part), dict(zip(part.starts, key_shapes(part), strict=True))
    return [
        Point(n, each.axis, each.x, "", each.hidden, key.before[n], key.after[n], shapes.get(n))
        for n, each in enumerate(part.stations)
    ]


def read_points(part: SketchPart, text: str, mark: DecimalMark | None) -> list[Point]:
    """The points in order along each axis, or `UnreadableError`. A blank ordinate is zero."""
    entries = entries_of(part, text)
    if not joined([entry for _, entry in entries]):
        raise UnreadableError("Give an ordinate at each station. At least one must be entered.")
    _check_counts(part, text, [row for row, _ in entries])
    read = [
        (_point(part, row, entry, mark), entry.shape or "")
        for row, entry in entries
        if row.station or f"{entry.x}{entry.before}{entry.after}".strip()
    ]
    read.sort(key=lambda each: (each[0].axis, each[0].x))
    points = []
    for (point, shape), (following, _) in pairwise(read):
        is_joined = point.axis == following.axis
        points.append(_shaped(part, point, following, shape) if is_joined else point)
    return [*points, read[-1][0]]


def stretch_name(part: SketchPart, start: Point, end: Point) -> str:
    """Such as "A to C"."""
    return f"{start.name} to {end.name}{_on(part, start.axis)}"


def _as_text(label: str) -> str:
    """A sign that Markdown escapes stands for itself."""
    pieces = _ESCAPED.split(label)
    return "".join(piece if n % 2 else plain(piece) for n, piece in enumerate(pieces))


def _on(part: SketchPart, axis: int) -> str:
    return f" on {_as_text(part.axes[axis].label)}" if part.axes else ""


def _check_counts(part: SketchPart, text: str, rows: list[Row]) -> None:
    given, added = count_stations(part, text)
    if given != (count := sum(1 for row in rows if row.station)):
        more = " Give each added one its place, as in 2.5: 10." if part.place_stations else ""
        raise UnreadableError(f"The sketch has {count} stations, not {given}.{more}")
    if added > len(rows) - count:
        raise UnreadableError(
            f"List each added station between the ends of its axis, and at most {room(part)} there."
        )


def _number(text: str, unit: str, mark: DecimalMark | None, sign: Sense | None = None) -> float:
    """A plain decimal is read at once, since each mistake of a large sketch has very many."""
    if mark == "." and _PLAIN.fullmatch(text):
        return float(text) + 0.0
    return read_number(text, unit, mark, sign).value


def _point(part: SketchPart, row: Row, entry: Entry, mark: DecimalMark | None) -> Point:
    if row.station:
        x, name = row.station.x, _as_text(row.station.label) or f"station {row.number + 1}"
    else:
        x = _place(part, row, entry.x or "", mark)
        name = f"{x:.6g} {part.x_unit}".strip()

    def ordinate(box: str, text: str) -> float:
        try:
            return _number(text.strip() or "0", part.unit, mark, part.sign)
        except UnreadableError as error:
            message = f"At {name}{_on(part, row.axis)}: {error}"
            raise UnreadableError(message, [f"{box}.{row.number}"]) from None

    before = ordinate("ordinate", entry.before)
    after = ordinate("after", entry.after) if entry.after.strip() else before
    return Point(row.number, row.axis, x, name, not row.station, before, after)


def _place(part: SketchPart, row: Row, text: str, mark: DecimalMark | None) -> float:
    box, own = f"x.{row.number}", [each.x for each in part.stations if each.axis == row.axis]
    where = f"A station that you added{_on(part, row.axis)}"
    if not text.strip():
        raise UnreadableError(f"{where} has no place. Give one, or remove it.", [box])
    try:
        x = _number(text, part.x_unit, mark)
    except UnreadableError as error:
        raise UnreadableError(f"{where}: {error}", [box]) from None
    if not own[0] < x < own[-1]:
        ends = f"{own[0]:.6g} and {own[-1]:.6g} {part.x_unit}".strip()
        raise UnreadableError(f"{where} must lie between {ends}.", [box])
    return x


def _shaped(part: SketchPart, point: Point, following: Point, text: str) -> Point:
    if point.x == following.x:
        message = f"There are two stations at {point.name}. For a jump, one is enough."
        raise UnreadableError(message, [f"x.{following.row}"])
    shape = _SHAPES.get(re.sub(r"[-_\s]", "", text.lower()))
    if shape not in shapes_of(part):
        where, shapes = stretch_name(part, point, following), ", ".join(shapes_of(part))
        raise UnreadableError(f"From {where}, give one of: {shapes}.", [f"shape.{point.row}"])
    return point._replace(shape=shape)
