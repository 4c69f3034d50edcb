"""Marking a diagram stretch by stretch, for shape, sign and size."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.answers.follow_through import Ledger, Mark, overall_credit
from grader.answers.kinds.base import Checker
from grader.answers.kinds.boxes import sketch_text
from grader.answers.kinds.sketch.diagram import (
    Diagram,
    key_diagram,
    mistaken_diagram,
    read_diagram,
    stretch_name,
)
from grader.answers.mistakes import WRONG_SIGN, recognise
from grader.answers.parts import Mistake, Shape, SketchPart, Tolerance
from grader.answers.reading.numerals import write_number
from grader.answers.tolerance import Target, in_words, tolerance_of
from grader.answers.verdict import Verdict
from grader.answers.wording import CORRECT, carried_text, shown_key

STRETCHES_NAMED = 3

_MIRRORED = {"straight": "straight", "bulges_up": "bulges_down", "bulges_down": "bulges_up"}


class _Stretch(NamedTuple):
    mark: Mark
    on_axis: bool
    faults: str


class SketchChecker(Checker[SketchPart, Diagram]):
    """A stretch is right when both its ends and its shape are."""

    def read(self, text: str) -> Diagram:
        return read_diagram(self.part, text, self.rules.decimal_mark)

    def describe(self, answer: Diagram) -> str:
        return self._write(answer, as_key=False)

    def mark(self, answer: Diagram, ledger: Ledger) -> Verdict:
        stretches = self._stretches(answer, self._carried(ledger) if answer.largest else ())
        credit = overall_credit((each.mark, each.on_axis) for each in stretches)
        right = all(each.mark.right for each in stretches)
        own = None if right else self._own_mistake(answer)
        if own and (share := self.rules.mistake_credit.get(own.name, 0.0)) > credit:
            stretches, credit = self._stretches(answer, ()), share
        marks = [each.mark for each in stretches]
        # A slip carried forward is not a second slip.
        slips = [mark.mistake for mark in marks if not (mark.right or mark.carried)]
        slip = (own or _shared(slips)) if slips else None
        return Verdict(
            status="correct" if right else "incorrect",
            message=CORRECT if right else self._feedback(stretches, slip),
            credit=credit,
            reading=self.describe(answer),
            mistake=slip.name if slip else None,
            followed=any(mark.carried and mark.credit for mark in marks),
            details={str(index): mark.status for index, mark in enumerate(marks)},
        )

    def key_text(self) -> str:
        return self._write(key_diagram(self.part), as_key=True)

    def rule(self) -> str:
        tolerance, mark = self._tolerance(), self.rules.decimal_mark
        if tolerance.kind != "relative":
            words = in_words(tolerance, self.part.unit, mark)
            return f"Each ordinate must be {words}, and each stretch must have the right shape."
        return (
            f"Each ordinate may be off by {write_number(100 * tolerance.value, mark=mark)} % of "
            "the largest ordinate, but one that is not zero must be on the right side of the axis. "
            "Each stretch must have the right shape."
        )

    def _tolerance(self) -> Tolerance:
        return tolerance_of(self.part, self.rules)

    def _carried(self, ledger: Ledger) -> list[Diagram]:
        """The diagrams that the student's own earlier values lead to."""
        before, after = [], []
        for station in self.part.stations:
            before.append(ledger.carried(station.follows, station.ordinate))
            after.append(
                before[-1]
                if station.after is None
                else ledger.carried(station.after_follows, station.after)
            )
        key = key_diagram(self.part)
        sides = zip(zip(*before, strict=True), zip(*after, strict=True), strict=True)
        return [each for pair in sides if (each := Diagram(*pair, key.shapes)) != key]

    def _own_mistake(self, answer: Diagram) -> Mistake | None:
        key, tolerance = key_diagram(self.part), self._tolerance()
        wrong = ((slip, mistaken_diagram(self.part, slip)) for slip in self.part.mistakes)
        return _shared(
            [
                slip
                for slip, diagram in wrong
                if diagram.accepts(answer, tolerance) and not key.accepts(diagram, tolerance)
            ]
        )

    def _stretches(self, answer: Diagram, carried: Sequence[Diagram]) -> list[_Stretch]:
        key, tolerance = key_diagram(self.part), self._tolerance()
        zero, stretches = key.zero(tolerance), []
        others = [(other, other.zero(tolerance)) for other in carried]
        for index, (drawn, shape) in enumerate(zip(answer.shapes, key.shapes, strict=True)):
            ends = key.ends(answer, index, zero)
            wrong = [(value, target) for value, target in ends if not target.accepts(value)]
            mark = self._mark_stretch(wrong, drawn, shape)
            may_follow = wrong and drawn == shape and mark.credit <= self.rules.follow_through
            if may_follow and any(_follows(ends, o.ends(answer, index, z)) for o, z in others):
                mark = Mark(right=False, credit=self.rules.follow_through, carried=True)
            on_axis = shape == "straight" and all(end.accepts(0) for _, end in ends[:2])
            stretches.append(_Stretch(mark, on_axis, _faults(wrong, drawn != shape)))
        return stretches

    def _mark_stretch(self, wrong: list[tuple[float, Target]], drawn: Shape, shape: Shape) -> Mark:
        if not wrong:
            return Mark(right=drawn == shape, credit=float(drawn == shape))
        slip = _shared([recognise(value, target, self.part.unit) for value, target in wrong])
        if slip and (drawn == shape or (slip.name == WRONG_SIGN and drawn == _MIRRORED[shape])):
            return Mark(False, self.rules.mistake_credit.get(slip.name, 0.0), slip)
        return Mark(right=False, credit=0.0)

    def _feedback(self, stretches: Sequence[_Stretch], slip: Mistake | None) -> str:
        sentences = [
            f"From {stretch_name(self.part, index)}, {each.faults}."
            for index, each in enumerate(stretches)
            if each.mark.status == "incorrect"
        ]
        if len(sentences) > STRETCHES_NAMED:
            sentences[STRETCHES_NAMED:] = [f"In all, {len(sentences)} stretches are off."]
        if slip:
            sentences.append(slip.hint)
        if count := sum(each.mark.carried for each in stretches):
            sentences.append(carried_text(count, "stretch", "stretches", self.rules))
        return " ".join(sentences)

    def _write(self, diagram: Diagram, *, as_key: bool) -> str:
        mark, zero = self.rules.decimal_mark, diagram.zero(self._tolerance())
        fields: dict[str, str] = {f"shape.{i}": shape for i, shape in enumerate(diagram.shapes)}
        for index, pair in enumerate(zip(diagram.before, diagram.after, strict=True)):
            before, after = (
                shown_key(zero.at(value), mark) if as_key else write_number(value, mark=mark)
                for value in pair
            )
            fields[f"ordinate.{index}"] = before
            fields[f"after.{index}"] = "" if after == before else after
        return sketch_text(self.part, fields)


def _shared(slips: Sequence[Mistake | None]) -> Mistake | None:
    """The one slip that they all are."""
    return slips[0] if len({slip and slip.name for slip in slips}) == 1 else None


def _follows(ends: list[tuple[float, Target]], carried: list[tuple[float, Target]]) -> bool:
    """Either end may be right instead, so a diagram from wrong reactions may still be closed."""
    return all(
        key.accepts(value) or other.accepts(value)
        for (value, key), (_, other) in zip(ends, carried, strict=True)
    )


def _faults(wrong: list[tuple[float, Target]], misshapen: bool) -> str:
    found = {
        "shape": misshapen,
        "sign": any(value * key.value < 0 and not key.is_zero for value, key in wrong),
        "size": any(not key.accepts(-value) for value, key in wrong),
    }
    *others, last = [fault for fault, present in found.items() if present] or ["size"]
    return f"the {', '.join(others)} and {last} are off" if others else f"the {last} is off"
