"""Marking a diagram stretch by stretch, for shape, sign and size."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from grader.answers.follow_through import EarlierAnswers, ValueMark, overall_credit
from grader.answers.formulas import parse_routes
from grader.answers.kinds.base import Kind
from grader.answers.kinds.sketch import curves
from grader.answers.kinds.sketch.diagram import Diagram, key_diagram
from grader.answers.kinds.sketch.matching import Match, matched
from grader.answers.kinds.sketch.paper import on_paper
from grader.answers.kinds.sketch.part import MIRRORED, Shape, SketchPart
from grader.answers.kinds.sketch.points import Point, key_points, read_points, stretch_name
from grader.answers.kinds.sketch.rows import (
    Entry,
    Row,
    joined,
    rows_of,
    sketch_fields,
    sketch_text,
    used_rows,
)
from grader.answers.kinds.sketch.validation import validate_sketch
from grader.answers.kinds.sketch.wording import rule, shape_menu
from grader.answers.mistakes import WRONG_SIGN, recognise
from grader.answers.parts import Mistake, Tolerance
from grader.answers.reading.characters import UnreadableError
from grader.answers.reading.numbers import read_number
from grader.answers.reading.numerals import write_number
from grader.answers.tolerance import Target
from grader.answers.verdict import Verdict
from grader.answers.wording import CORRECT, followed_text, shown_key

STRETCHES_NAMED = 3

_DRAGGED = Tolerance(value=0.03)  # Nobody can drag a point to within 1 %.
_WORST_FIRST = ("incorrect", "followed", "correct")


class _Stretch(NamedTuple):
    mark: ValueMark
    on_axis: bool
    errors: str


class SketchKind(Kind[SketchPart, Sequence[Point]]):
    """A stretch is right when both its ends and its shape are."""

    default_tolerance = _DRAGGED

    def validate(self, keys: dict[str, float]) -> None:
        validate_sketch(self.part, keys)

    def read(self, text: str) -> Sequence[Point]:
        return read_points(self.part, text, self.rules.decimal_mark)

    def describe(self, answer: Sequence[Point]) -> str:
        return self._write(answer, as_key=False)

    def tolerance(self) -> Tolerance:
        return _DRAGGED if self.part.by_sense else super().tolerance()

    def mark(self, answer: Sequence[Point], earlier: EarlierAnswers) -> Verdict:
        match = matched(self.part, answer, self.tolerance())
        drawn = match.diagram
        stretches = self._stretches(drawn, self._carried(earlier) if drawn.largest else ())
        credit = overall_credit((each.mark, each.on_axis) for each in stretches)
        right = all(each.mark.right for each in stretches)
        own = None if right else self._own_mistake(drawn)
        if own and (share := self.rules.mistake_credit.get(own.name, 0.0)) > credit:
            stretches, credit = self._stretches(drawn, ()), share
        marks = [each.mark for each in stretches]
        # A mistake that is carried forward is not a second mistake.
        mistakes = [mark.mistake for mark in marks if not (mark.right or mark.followed)]
        mistake = (own or _shared(mistakes)) if mistakes else None
        return Verdict(
            status="correct" if right else "incorrect",
            message=CORRECT if right else self._feedback(stretches, match, mistake),
            credit=credit,
            reading=self.describe(answer),
            mistake=mistake.name if mistake else None,
            followed=any(mark.followed and mark.credit for mark in marks),
            details=_details(marks, match),
        )

    def key_text(self) -> str:
        return self._write(key_points(self.part), as_key=True)

    def rule(self) -> str:
        return rule(self.part, self.tolerance(), self.rules.decimal_mark)

    def from_boxes(self, boxes: Mapping[str, str], values: Sequence[str]) -> str:
        return sketch_text(self.part, boxes)

    def to_boxes(self, text: str) -> Mapping[str, str]:
        return sketch_fields(self.part, text)

    def box_values(self, text: str) -> dict[str, float]:
        part, mark, values = self.part, self.rules.decimal_mark, {}
        for box, typed in sketch_fields(part, text).items():
            if typed and not box.startswith("shape"):
                unit, sign = (part.x_unit, None) if box.startswith("x") else (part.unit, part.sign)
                with suppress(UnreadableError):
                    values[box] = read_number(typed, unit, mark, sign).value
        return values

    def unfinished(self, text: str) -> str | None:
        """A finished sketch may leave points on the axis, above all its two ends."""
        fields = sketch_fields(self.part, text)
        stations = [row.number for row in used_rows(self.part, fields)]
        is_set = [bool((fields[f"ordinate.{n}"] + fields[f"after.{n}"]).strip()) for n in stations]
        if all(is_set[1:-1]) or (2 * sum(is_set) >= len(is_set) and any(is_set[-2:])):
            return None
        return (
            "Check all left this sketch, because some points are not set. Set them, or press its "
            "own Check to count them as zero."
        )

    def outline(self) -> dict[str, Any]:
        part, on_axes = self.part, self.part.on_axes()
        found: dict[str, Any] = {
            "stations": [(s.label, s.x) for s in part.stations if not s.hidden]
        }
        if part.axes:
            counts = (sum(not each.hidden for each in own) for own in on_axes)
            found["axes"] = [(a.label, n, a.note) for a, n in zip(part.axes, counts, strict=True)]
        if part.place_stations:
            found["add_between"] = [(own[0].x, own[-1].x) for own in on_axes]
        return found

    def rows(self, text: str, *, spare: bool) -> list[Row]:
        """Those of the widget's table, with or without the blank ones for added stations."""
        return rows_of(self.part) if spare else used_rows(self.part, self.to_boxes(text))

    def shape_menu(self, axis: int) -> list[tuple[Shape, str]]:
        return shape_menu(self.part, axis)

    def on_paper(self) -> dict[str, Any]:
        return on_paper(self.part)

    def has_guessed_curves(self) -> bool:
        return curves.has_guessed_curves(self.part)

    def key_curves(self) -> list[list[float]]:
        return curves.key_curves(self.part)

    def first_axis(self) -> float:
        return curves.first_axis(self.part)

    def _carried(self, earlier: EarlierAnswers) -> list[Diagram]:
        """The diagrams that the student's own earlier values lead to, by each route."""
        stations, key, diagrams = self.part.stations, key_diagram(self.part), []
        formulas = (text for each in stations for text in (each.follows, each.after_follows))
        for route in range(max(len(parse_routes(text)) for text in formulas)):
            before = [earlier.carried(each.follows, each.ordinate, route) for each in stations]
            after = [
                same
                if each.after is None
                else earlier.carried(each.after_follows, each.after, route)
                for each, same in zip(stations, before, strict=True)
            ]
            sides = zip(zip(*before, strict=True), zip(*after, strict=True), strict=True)
            diagrams += [Diagram(*pair, key.shapes, key.starts) for pair in sides]
        return [each for each in diagrams if each != key]

    def _own_mistake(self, answer: Diagram) -> Mistake | None:
        key, tolerance = key_diagram(self.part), self.tolerance()
        # Types write a decimal point, whatever the course's.
        read = ((m, read_points(self.part, str(m.value), ".")) for m in self.part.mistakes)
        wrong = ((m, matched(self.part, points, tolerance).diagram) for m, points in read)
        return _shared(
            [
                mistake
                for mistake, diagram in wrong
                if diagram.accepts(answer, tolerance) and not key.accepts(diagram, tolerance)
            ]
        )

    def _stretches(self, answer: Diagram, carried: Sequence[Diagram]) -> list[_Stretch]:
        key, tolerance = key_diagram(self.part), self.tolerance()
        zero, stretches = key.zero(tolerance), []
        others = [(other, other.zero(tolerance)) for other in carried]
        for index, (drawn, shape) in enumerate(zip(answer.shapes, key.shapes, strict=True)):
            ends = key.ends(answer, index, zero)
            wrong = [(value, target) for value, target in ends if not target.accepts(value)]
            mark = self._mark_stretch(wrong, drawn, shape)
            may_follow = wrong and drawn == shape and mark.credit <= self.rules.follow_through
            if may_follow and any(_follows(ends, o.ends(answer, index, z)) for o, z in others):
                mark = ValueMark(right=False, credit=self.rules.follow_through, followed=True)
            on_axis = shape == "straight" and all(end.accepts(0) for _, end in ends[:2])
            errors = _errors(wrong, drawn != shape, by_sense=self.part.by_sense)
            stretches.append(_Stretch(mark, on_axis, errors))
        return stretches

    def _mark_stretch(
        self, wrong: list[tuple[float, Target]], drawn: Shape | None, shape: Shape | None
    ) -> ValueMark:
        if not wrong:
            return ValueMark(right=drawn == shape, credit=float(drawn == shape))
        mistake = _shared([recognise(value, target, self.part.unit) for value, target in wrong])
        if mistake and (
            drawn == shape or (mistake.name == WRONG_SIGN and shape and drawn == MIRRORED[shape])
        ):
            return ValueMark(False, self.rules.mistake_credit.get(mistake.name, 0.0), mistake)
        return ValueMark(right=False, credit=0.0)

    def _feedback(
        self, stretches: Sequence[_Stretch], match: Match, mistake: Mistake | None
    ) -> str:
        """It names only the student's own stations, so it gives no hidden one away."""
        said = (
            f"From {stretch_name(self.part, cover.points[0], cover.points[-1])}, "
            f"{each.errors if cover.has_ends else 'a station is missing or out of place'}."
            for each, cover in zip(stretches, match.covers, strict=True)
            if each.mark.status == "incorrect"
        )
        sentences = list(dict.fromkeys(said) if self.part.place_stations else said)
        if len(sentences) > STRETCHES_NAMED:
            sentences[STRETCHES_NAMED:] = [f"In all, {len(sentences)} stretches are off."]
        if mistake:
            sentences.append(mistake.hint)
        if count := sum(each.mark.followed for each in stretches):
            sentences.append(followed_text(count, "stretch", "stretches", self.rules))
        return " ".join(sentences)

    def _write(self, points: Sequence[Point], *, as_key: bool) -> str:
        mark, zero = self.rules.decimal_mark, key_diagram(self.part).zero(self.tolerance())
        written = []
        for point in points:
            before, after = (
                shown_key(zero.at(value), mark) if as_key else write_number(value, mark=mark)
                for value in (point.before, point.after)
            )
            x = write_number(point.x, mark=mark) if point.is_added else None
            written.append(Entry(x, before, "" if after == before else after, point.shape))
        return joined(written)


def _details(marks: Sequence[ValueMark], match: Match) -> dict[str, str]:
    """The status of each of the student's stretches, by the row at which it starts."""
    found: dict[str, str] = {}
    for mark, cover in zip(marks, match.covers, strict=True):
        for row in (str(point.row) for point in cover.points[:-1]):
            found[row] = min(found.get(row, "correct"), mark.status, key=_WORST_FIRST.index)
    return found


def _shared(mistakes: Sequence[Mistake | None]) -> Mistake | None:
    """The one mistake that they all are."""
    return mistakes[0] if len({mistake and mistake.name for mistake in mistakes}) == 1 else None


def _follows(ends: list[tuple[float, Target]], carried: list[tuple[float, Target]]) -> bool:
    """Either end may be right instead, so a diagram from wrong reactions may still be closed."""
    return all(
        key.accepts(value) or other.accepts(value)
        for (value, key), (_, other) in zip(ends, carried, strict=True)
    )


def _errors(wrong: list[tuple[float, Target]], misshapen: bool, *, by_sense: bool) -> str:
    if by_sense and wrong:
        return "the shape and a movement are off" if misshapen else "a movement is off"
    found = {
        "shape": misshapen,
        "sign": any(value * key.value < 0 and not key.is_zero for value, key in wrong),
        "size": any(not key.accepts(-value) for value, key in wrong),
    }
    *others, last = [name for name, present in found.items() if present] or ["size"]
    return f"the {', '.join(others)} and {last} are off" if others else f"the {last} is off"
