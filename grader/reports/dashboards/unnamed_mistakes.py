"""Wrong answers that no named mistake explains, as multiples of the key.

Every student has other numbers, so a mistake that many share shows only in the ratio.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import median_low
from typing import Any, NamedTuple

from pydantic import BaseModel, Field, TypeAdapter

from grader.answers import DecimalMark, Part, kind_of
from grader.answers.reading.characters import UnreadableError
from grader.answers.reading.numbers import read_number
from grader.answers.tolerance import ROUND_OFF
from grader.reports.dashboards.class_work import InstanceRow
from grader.reports.dashboards.counts import Count, Counts

# A cluster's ratios lie within this share of each other: 1 % either side, as answers are marked.
WIDTH = 0.02
MAX_CLUSTERS = 12

_NOTE_LENGTH = 60
_PART: TypeAdapter[Part] = TypeAdapter(Part)

# A part's name, the answer's text, and the verdict on each cell if it is a table.
Answer = tuple[str, str, Mapping[str, str]]


class Wrong(NamedTuple):
    """A wrong answer. It has no `ratio` if it is not a number, or if its key is zero."""

    row: InstanceRow
    part: str
    text: str
    ratio: float | None = None
    zero_key: bool = False


class Cluster(BaseModel):
    part: str
    ratio: float = Field(description="The median of answer ÷ key, rounded.")
    students: Count


class UnnamedAnswers(BaseModel):
    students: Count = Field(description="All with such an answer. One may be in several groups.")
    clusters: list[Cluster] = Field(description="Ratios that students share, the commonest first.")
    scattered: Count
    zero_key: Count
    not_numbers: Count = Field(description="Choices, sketches, and what only the type can read.")


def _read(
    row: InstanceRow, part: Part, text: str, cells: Mapping[str, str], mark: DecimalMark | None
) -> Wrong:
    name, number = part.name, kind_of(part).wrong_number(text, cells)
    if number is None:
        return Wrong(row, name, text)
    text = number.text
    if abs(number.key) <= ROUND_OFF * number.scale:
        return Wrong(row, name, text, zero_key=True)
    try:
        ratio = read_number(text, number.unit, mark, number.sign, number.origins).value / number.key
    except UnreadableError:
        return Wrong(row, name, text)
    return Wrong(row, name, text, ratio + 0.0 if math.isfinite(ratio) else None)


def unexplained(sent: Iterable[tuple[dict[str, str], dict[str, Any]]]) -> list[Answer]:
    """The wrong answers with no named mistake, from an instance's submissions in order."""
    latest = {
        (name, mark.get("revisited") or answers[name]): mark
        for answers, marks in sent
        for name, mark in marks.items()
        if mark.get("stands")
    }
    found: list[Answer] = []
    for (name, text), mark in latest.items():
        cells = mark.get("details", {})  # A table may hold an error, and cells that follow from it.
        followed = "incorrect" not in cells.values() if cells else mark.get("followed")
        if mark["status"] == "incorrect" and not (mark.get("mistake") or followed):
            found.append((name, text, cells))
    return found


def unnamed(
    row: InstanceRow, parts: list[dict[str, Any]], answers: list[Answer], mark: DecimalMark | None
) -> Iterator[Wrong]:
    """Compare an instance's `unexplained` answers with the keys in its stored parts."""
    asked = {part["name"]: part for part in parts}
    for name, text, cells in answers:
        if name in asked:
            yield _read(row, _PART.validate_python(asked[name]), text, cells, mark)


def _fullest(points: Sequence[tuple[float, int]]) -> tuple[int, slice]:
    """Of sorted ratios with their students, the window that holds most students, and how many."""
    best, inside, start = (0, 0.0, slice(0)), Counter[int](), 0
    for end, (high, user_id) in enumerate(points):
        inside[user_id] += 1
        while high - (low := points[start][0]) > WIDTH * min(abs(low), abs(high)):
            inside[leaver := points[start][1]] -= 1
            if not inside[leaver]:
                del inside[leaver]
            start += 1
        if (len(inside), low - high) > best[:2]:  # Of two as full, the narrower.
            best = len(inside), low - high, slice(start, end + 1)
    return best[0], best[2]


def clusters(answers: Iterable[Wrong]) -> tuple[list[list[Wrong]], list[Wrong]]:
    """The groups that share a part and a ratio, the largest first, and the answers left over."""
    left = defaultdict[str, list[Wrong]](list)
    for each in sorted(answers, key=lambda each: each.ratio or 0.0):
        left[each.part].append(each)

    def fullest(part: str) -> tuple[int, slice]:
        return _fullest([(each.ratio or 0.0, each.row.user_id) for each in left[part]])

    windows, found = {part: fullest(part) for part in sorted(left)}, list[list[Wrong]]()
    while windows and len(found) < MAX_CLUSTERS:
        part = max(windows, key=lambda name: windows[name][0])
        students, window = windows[part]
        if students < 2:
            break
        found.append(left[part][window])
        del left[part][window]
        windows[part] = fullest(part)
    return found, [each for rest in left.values() for each in rest]


def _rounded(ratio: float) -> float:
    """Two figures, if the third could be the students' own rounding."""
    short, longer = float(f"{ratio:.2g}"), float(f"{ratio:.3g}")
    rounded = short if abs(short - ratio) <= 0.004 * abs(ratio) else longer
    return rounded if math.isfinite(rounded) else ratio


def _count(figures: Counts, key: str, title: str, answers: Sequence[Wrong]) -> Count:
    notes = defaultdict(list)
    for each in answers if key == figures.wanted else ():
        text = each.text if len(each.text) <= _NOTE_LENGTH else f"{each.text[:_NOTE_LENGTH]}…"
        ratio = "" if each.ratio is None else f" ({each.ratio:.3g} × the key)"
        notes[each.row.id].append(f"{each.part}: {text}{ratio}")
    rows = list(dict.fromkeys(each.row for each in answers))
    return figures.add(key, title, rows, {id_: "; ".join(n) for id_, n in notes.items()})


def summary(figures: Counts, answers: Sequence[Wrong]) -> UnnamedAnswers:
    groups, rest = clusters(each for each in answers if each.ratio is not None)
    found = []
    for group in groups:
        part, middle = group[0].part, median_low(each.ratio or 0.0 for each in group)
        title = f"Answered {_rounded(middle):g} × the key for {part}"
        students = _count(figures, f"ratio.{part}.{middle!r}", title, group)
        found.append(Cluster(part=part, ratio=_rounded(middle), students=students))
    zero = [each for each in answers if each.zero_key]
    others = [each for each in answers if each.ratio is None and not each.zero_key]
    return UnnamedAnswers(
        students=_count(figures, "ratio", "Gave a wrong answer that has no name", answers),
        clusters=found,
        scattered=_count(figures, "ratio-scattered", "Gave some other multiple of the key", rest),
        zero_key=_count(figures, "ratio-zero-key", "Were wrong where the key is zero", zero),
        not_numbers=_count(figures, "ratio-none", "Gave a wrong answer that is no number", others),
    )
