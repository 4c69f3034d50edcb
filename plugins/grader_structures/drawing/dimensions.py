"""Chained dimension lines, set outside everything that is already drawn."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from grader_structures.drawing.canvas import THIN, Pen
from grader_structures.drawing.geometry import DOWN, LEFT, RIGHT, UP, dot
from grader_structures.drawing.labels import Label
from grader_structures.drawing.lettering import Text, runs_of, text_box
from grader_structures.drawing.sheet import Sheet
from grader_structures.numerals import given

Side = Literal["below", "above", "left", "right"]

SIDES: dict[str, complex] = {"below": DOWN, "above": UP, "left": LEFT, "right": RIGHT}
_SIZE = 15.0
_EXTENSION = Pen(0.6, faint=True)
_MOST_LABELS = 16
_TICK = 2.5 + 2.5j


class _Link(NamedTuple):
    start: float
    end: float
    text: Text


def chain(
    sheet: Sheet,
    points: Sequence[complex],
    side: Side,
    unit: str,
    *,
    lengths: Sequence[float] | None = None,
    texts: Sequence[Text] | None = None,
    level: float | None = None,
) -> None:
    """Dimension the gaps between points on the sheet, given in order along the chain.

    `lengths` is for a drawing that is not to scale, `texts` replaces the lengths altogether, and
    `level` is the line's distance towards `side`.
    """
    out = SIDES[side]
    along = RIGHT if out.imag else UP
    stations = [dot(point, along) for point in points]
    if level is None:
        outermost = max(dot(corner, out) for corner in sheet.canvas.bounds.corners)
        level = outermost + (23 if side == "below" else 12)
    line = [station * along + level * out for station in stations]
    for point, foot in zip(points, line, strict=True):
        _extension(sheet, foot, point, out)
    sheet.canvas.line([line[0], line[-1]], THIN)
    for foot in line:
        sheet.canvas.line([foot - _TICK, foot + _TICK], Pen(1.4))

    if texts is not None:
        links = [_Link(*ends, text) for ends, text in zip(pairwise(stations), texts, strict=True)]
    else:
        lengths = lengths or [abs(b - a) / sheet.scale for a, b in pairwise(stations)]
        links, bare = _links(stations, lengths, unit, along, spare=side == "below")
        if bare:
            last = max(line, key=lambda foot: dot(foot, along))
            sheet.label(Label(f"({unit})", [(last, along)], gap=8, size=_SIZE), rank=1)
    best = UP if along == RIGHT else out
    optional = sheet.crowded or len(links) > _MOST_LABELS
    for link in links:
        middle = (link.start + link.end) / 2 * along + level * out
        spots = [(middle, best), (middle, -best)]
        sheet.label(Label(link.text, spots, gap=3.9 if best == UP else 6, size=_SIZE,
                          optional=optional and not _fits(link, along), turn=0))  # fmt: skip
    sheet.place_labels()


def _links(
    stations: Sequence[float], lengths: Sequence[float], unit: str, along: complex, *, spare: bool
) -> tuple[list[_Link], bool]:
    """The fullest labels that fit, and whether they omit the unit, which is then written once.

    With room to `spare` on the line's far side, one label may go there.
    """
    gaps = list(zip(pairwise(stations), lengths, strict=True))
    full: list[_Link] = []
    for words, equal in groupby(gaps, key=lambda gap: given(gap[1], unit)):
        run = list(equal)
        singly = [_Link(*ends, words) for ends, _ in run]
        total = given(math.fsum(length for _, length in run), unit)
        together = _Link(singly[0].start, singly[-1].end, f"{len(run)} × {words} = {total}")
        if not _fits(together, along):
            together = together._replace(text=f"{len(run)} × {words}")
        collapse = len(run) > 8 or (len(run) > 2 and not _fits(singly[0], along))
        full += [together] if collapse else singly
    if sum(not _fits(link, along) for link in full) <= spare or along == UP:
        return full, False
    return [_Link(*ends, given(length)) for ends, length in gaps], True


def _fits(link: _Link, along: complex) -> bool:
    box = text_box(runs_of(link.text), _SIZE)
    return (box.width if along == RIGHT else box.height) + 5 <= abs(link.end - link.start)


def _extension(sheet: Sheet, foot: complex, point: complex, out: complex) -> None:
    """From the dimension line towards the point measured, stopping short of anything in the way."""
    reach = min(dot(foot - point, out) - 6, 400)
    if reach > 4:
        reach = sheet.canvas.obstacles.clear_run(foot - 5.5 * out, foot - (reach + 5.5) * out, 2.5)
    if reach > 6:
        sheet.canvas.line([foot + 3 * out, foot - reach * out], _EXTENSION)
