"""Marking a diagram stretch by stretch, for shape, sign and size."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from grader.answers.follow_through import EarlierAnswers, ValueMark, overall_credit
from grader.answers.formulas import parse_routes
from grader.answers.kinds.base import Kind
from grader.answers.kinds.sketch import curves
from grader.answers.kinds.sketch.diagram import (
    Diagram,
    key_diagram,
    mistaken_diagram,
    read_diagram,
    stretch_name,
    validate_sketch,
)
from grader.answers.kinds.sketch.paper import on_paper
from grader.answers.kinds.sketch.part import Shape, SketchPart, sketch_fields, sketch_text
from grader.answers.mistakes import WRONG_SIGN, recognise
from grader.answers.parts import Mistake, Tolerance
from grader.answers.reading.characters import UnreadableError
from grader.answers.reading.numbers import read_number
from grader.answers.reading.numerals import write_number
from grader.answers.tolerance import Target, in_words
from grader.answers.verdict import Verdict
from grader.answers.wording import CORRECT, followed_text, shown_key

STRETCHES_NAMED = 3

_MIRRORED = {"straight": "straight", "bulges_up": "bulges_down", "bulges_down": "bulges_up"}


class _Stretch(NamedTuple):
    mark: ValueMark
    on_axis: bool
    errors: str


class SketchKind(Kind[SketchPart, Diagram]):
    """A stretch is right when both its ends and its shape are."""

    default_tolerance = Tolerance(value=0.03)  # Nobody can drag a point to within 1 %.

    def validate(self, keys: dict[str, float]) -> None:
        validate_sketch(self.part, keys)

    def read(self, text: str) -> Diagram:
        return read_diagram(self.part, text, self.rules.decimal_mark)

    def describe(self, answer: Diagram) -> str:
        return self._write(answer, as_key=False)

    def mark(self, answer: Diagram, earlier: EarlierAnswers) -> Verdict:
        stretches = self._stretches(answer, self._carried(earlier) if answer.largest else ())
        credit = overall_credit((each.mark, each.on_axis) for each in stretches)
        right = all(each.mark.right for each in stretches)
        own = None if right else self._own_mistake(answer)
        if own and (share := self.rules.mistake_credit.get(own.name, 0.0)) > credit:
            stretches, credit = self._stretches(answer, ()), share
        marks = [each.mark for each in stretches]
        # A mistake that is carried forward is not a second mistake.
        mistakes = [mark.mistake for mark in marks if not (mark.right or mark.followed)]
        mistake = (own or _shared(mistakes)) if mistakes else None
        return Verdict(
            status="correct" if right else "incorrect",
            message=CORRECT if right else self._feedback(stretches, mistake),
            credit=credit,
            reading=self.describe(answer),
            mistake=mistake.name if mistake else None,
            followed=any(mark.followed and mark.credit for mark in marks),
            details={str(index): mark.status for index, mark in enumerate(marks)},
        )

    def key_text(self) -> str:
        return self._write(key_diagram(self.part), as_key=True)

    def rule(self) -> str:
        tolerance, mark = self.tolerance(), self.rules.decimal_mark
        if tolerance.kind != "relative":
            words = in_words(tolerance, self.part.unit, mark)
            return f"Each ordinate must be {words}, and each stretch must have the right shape."
        return (
            f"Each ordinate may be off by {write_number(100 * tolerance.value, mark=mark)} % of "
            "the largest ordinate, but one that is not zero must be on the right side of the axis. "
            "Each stretch must have the right shape."
        )

    def from_boxes(self, boxes: Mapping[str, str], values: Sequence[str]) -> str:
        return sketch_text(self.part, boxes)

    def to_boxes(self, text: str) -> Mapping[str, str]:
        return sketch_fields(self.part, text)

    def box_values(self, text: str) -> dict[str, float]:
        part, mark, values = self.part, self.rules.decimal_mark, {}
        for box, typed in sketch_fields(part, text).items():
            if not box.startswith("shape"):
                with suppress(UnreadableError):
                    values[box] = read_number(typed, part.unit, mark, part.sign).value
        return values

    def unfinished(self, text: str) -> str | None:
        """A finished sketch may leave points on the axis, above all its two ends."""
        fields = sketch_fields(self.part, text)
        stations = range(len(self.part.stations))
        is_set = [bool((fields[f"ordinate.{n}"] + fields[f"after.{n}"]).strip()) for n in stations]
        if all(is_set[1:-1]) or (2 * sum(is_set) >= len(is_set) and any(is_set[-2:])):
            return None
        return (
            "Check all left this sketch, because some points are not set. Set them, or press its "
            "own Check to count them as zero."
        )

    def outline(self) -> dict[str, Any]:
        return {"stations": [(station.label, station.x) for station in self.part.stations]}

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
            diagrams += [Diagram(*pair, key.shapes) for pair in sides]
        return [each for each in diagrams if each != key]

    def _own_mistake(self, answer: Diagram) -> Mistake | None:
        key, tolerance = key_diagram(self.part), self.tolerance()
        wrong = ((mistake, mistaken_diagram(self.part, mistake)) for mistake in self.part.mistakes)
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
            stretches.append(_Stretch(mark, on_axis, _errors(wrong, drawn != shape)))
        return stretches

    def _mark_stretch(
        self, wrong: list[tuple[float, Target]], drawn: Shape, shape: Shape
    ) -> ValueMark:
        if not wrong:
            return ValueMark(right=drawn == shape, credit=float(drawn == shape))
        mistake = _shared([recognise(value, target, self.part.unit) for value, target in wrong])
        if mistake and (
            drawn == shape or (mistake.name == WRONG_SIGN and drawn == _MIRRORED[shape])
        ):
            return ValueMark(False, self.rules.mistake_credit.get(mistake.name, 0.0), mistake)
        return ValueMark(right=False, credit=0.0)

    def _feedback(self, stretches: Sequence[_Stretch], mistake: Mistake | None) -> str:
        sentences = [
            f"From {stretch_name(self.part, index)}, {each.errors}."
            for index, each in enumerate(stretches)
            if each.mark.status == "incorrect"
        ]
        if len(sentences) > STRETCHES_NAMED:
            sentences[STRETCHES_NAMED:] = [f"In all, {len(sentences)} stretches are off."]
        if mistake:
            sentences.append(mistake.hint)
        if count := sum(each.mark.followed for each in stretches):
            sentences.append(followed_text(count, "stretch", "stretches", self.rules))
        return " ".join(sentences)

    def _write(self, diagram: Diagram, *, as_key: bool) -> str:
        mark, zero = self.rules.decimal_mark, diagram.zero(self.tolerance())
        fields: dict[str, str] = {f"shape.{i}": shape for i, shape in enumerate(diagram.shapes)}
        for index, pair in enumerate(zip(diagram.before, diagram.after, strict=True)):
            before, after = (
                shown_key(zero.at(value), mark) if as_key else write_number(value, mark=mark)
                for value in pair
            )
            fields[f"ordinate.{index}"] = before
            fields[f"after.{index}"] = "" if after == before else after
        return sketch_text(self.part, fields)


def _shared(mistakes: Sequence[Mistake | None]) -> Mistake | None:
    """The one mistake that they all are."""
    return mistakes[0] if len({mistake and mistake.name for mistake in mistakes}) == 1 else None


def _follows(ends: list[tuple[float, Target]], carried: list[tuple[float, Target]]) -> bool:
    """Either end may be right instead, so a diagram from wrong reactions may still be closed."""
    return all(
        key.accepts(value) or other.accepts(value)
        for (value, key), (_, other) in zip(ends, carried, strict=True)
    )


def _errors(wrong: list[tuple[float, Target]], misshapen: bool) -> str:
    found = {
        "shape": misshapen,
        "sign": any(value * key.value < 0 and not key.is_zero for value, key in wrong),
        "size": any(not key.accepts(-value) for value, key in wrong),
    }
    *others, last = [name for name, present in found.items() if present] or ["size"]
    return f"the {', '.join(others)} and {last} are off" if others else f"the {last} is off"
