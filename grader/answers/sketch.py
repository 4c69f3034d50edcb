"""Marking a diagram stretch by stretch, for shape, sign and size."""

import re
from typing import NamedTuple

from grader.answers.characters import UnreadableError
from grader.answers.checker import Checker
from grader.answers.forms import count_stations, sketch_fields, sketch_text
from grader.answers.ledger import Ledger, Mark, overall_credit
from grader.answers.mistakes import WRONG_SIGN, recognise
from grader.answers.numerals import write_number
from grader.answers.parts import Shape, SketchPart
from grader.answers.reading import read_number
from grader.answers.tolerance import Target, in_words, tolerance_of
from grader.answers.verdict import Verdict
from grader.answers.wording import CORRECT, plain, shown_key

STRETCHES_NAMED = 3

_SHAPES: dict[str, Shape] = {
    "": "straight",
    "straight": "straight",
    "bulgesup": "bulges_up",
    "up": "bulges_up",
    "bulgesdown": "bulges_down",
    "down": "bulges_down",
}
_MIRRORED = {"straight": "straight", "bulges_up": "bulges_down", "bulges_down": "bulges_up"}


class Diagram(NamedTuple):
    """The ordinates just before and just after each station, and each stretch's shape."""

    before: tuple[float, ...]
    after: tuple[float, ...]
    shapes: tuple[Shape, ...]


class SketchChecker(Checker[SketchPart, Diagram]):
    """A stretch is right when both its ends and its shape are."""

    def read(self, text: str) -> Diagram:
        if not text.strip():
            raise UnreadableError("Give an ordinate at each station.")
        stations = range(len(self.part.stations))
        if (count := count_stations(text)) != len(stations):
            raise UnreadableError(f"The sketch has {len(stations)} stations, not {count}.")
        fields = sketch_fields(self.part, text)
        before = tuple(self._read_ordinate(fields, "ordinate", index) for index in stations)
        after = tuple(
            self._read_ordinate(fields, "after", i) if fields[f"after.{i}"].strip() else before[i]
            for i in stations
        )
        return Diagram(before, after, tuple(self._read_shape(fields, i) for i in stations[:-1]))

    def describe(self, answer: Diagram) -> str:
        return self._write(answer, as_key=False)

    def mark(self, answer: Diagram, ledger: Ledger) -> Verdict:
        key, rule = self._key(), self._rule()
        marks, trivial, sentences = [], [], []
        for index, (drawn, shape) in enumerate(zip(answer.shapes, key.shapes, strict=True)):
            ends = _ends(answer, key, index, rule)
            wrong = [(value, target) for value, target in ends if not target.accepts(value)]
            marks.append(self._mark_stretch(wrong, drawn, shape))
            trivial.append(shape == "straight" and all(end.accepts(0) for _, end in ends[:2]))
            if not marks[-1].right:
                sentences.append(f"From {self._stretch(index)}, {_faults(wrong, drawn != shape)}.")
        slips = [mark.mistake for mark in marks if not mark.right]
        slip = slips[0] if len({slip and slip.name for slip in slips}) == 1 else None
        if len(sentences) > STRETCHES_NAMED:
            sentences[STRETCHES_NAMED:] = [f"In all, {len(sentences)} stretches are off."]
        if slip:
            sentences.append(slip.hint)
        return Verdict(
            status="incorrect" if slips else "correct",
            message=" ".join(sentences) or CORRECT,
            credit=overall_credit(zip(marks, trivial, strict=True)),
            reading=self.describe(answer),
            mistake=slip.name if slip else None,
            details={str(i): "correct" if m.right else "incorrect" for i, m in enumerate(marks)},
        )

    def key_text(self) -> str:
        return self._write(self._key(), as_key=True)

    def rule(self) -> str:
        words = in_words(self._rule().tolerance, self.part.unit, self.rules.decimal_mark)
        return f"Each ordinate must be {words}, and each stretch must have the right shape."

    def _read_ordinate(self, fields: dict[str, str], side: str, index: int) -> float:
        name = f"{side}.{index}"
        try:
            return read_number(fields[name], self.part.unit, self.rules.decimal_mark).value
        except UnreadableError as error:
            raise UnreadableError(f"At {self._station(index)}: {error}", [name]) from None

    def _read_shape(self, fields: dict[str, str], index: int) -> Shape:
        name = f"shape.{index}"
        if shape := _SHAPES.get(re.sub(r"[-_\s]", "", fields[name].lower())):
            return shape
        message = f"From {self._stretch(index)}, give one of: straight, bulges_up, bulges_down."
        raise UnreadableError(message, [name])

    def _mark_stretch(self, wrong: list[tuple[float, Target]], drawn: Shape, shape: Shape) -> Mark:
        if not wrong:
            return Mark(right=drawn == shape, credit=float(drawn == shape))
        slips = [recognise(value, target, self.part.unit) for value, target in wrong]
        slip = slips[0] if len({slip and slip.name for slip in slips}) == 1 else None
        if slip and (drawn == shape or (slip.name == WRONG_SIGN and drawn == _MIRRORED[shape])):
            return Mark(False, self.rules.mistake_credit.get(slip.name, 0.0), slip)
        return Mark(right=False, credit=0.0)

    def _key(self) -> Diagram:
        stations = self.part.stations
        return Diagram(
            tuple(station.ordinate for station in stations),
            tuple(s.ordinate if s.after is None else s.after for s in stations),
            self.part.shapes or (_SHAPES["straight"],) * (len(stations) - 1),
        )

    def _rule(self) -> Target:
        key = self._key()
        scale = max(map(abs, key.before + key.after))
        return Target(0.0, tolerance_of(self.part, self.rules), scale, negligible=True)

    def _write(self, diagram: Diagram, *, as_key: bool) -> str:
        mark, rule = self.rules.decimal_mark, self._rule()
        fields: dict[str, str] = {f"shape.{i}": shape for i, shape in enumerate(diagram.shapes)}
        for index, pair in enumerate(zip(diagram.before, diagram.after, strict=True)):
            before, after = (
                shown_key(rule.at(value), mark) if as_key else write_number(value, mark=mark)
                for value in pair
            )
            fields[f"ordinate.{index}"] = before
            fields[f"after.{index}"] = "" if after == before else after
        return sketch_text(self.part, fields)

    def _station(self, index: int) -> str:
        return plain(self.part.stations[index].label) or f"station {index + 1}"

    def _stretch(self, index: int) -> str:
        return f"{self._station(index)} to {self._station(index + 1)}"


def _ends(answer: Diagram, key: Diagram, index: int, rule: Target) -> list[tuple[float, Target]]:
    """The ordinates that a stretch answers for, each with its key.

    Off the ends of the axis a diagram may close to zero or stay open, as textbooks differ.
    """
    ends = [
        (answer.after[index], key.after[index]),
        (answer.before[index + 1], key.before[index + 1]),
    ]
    if index == 0 and answer.before[0] not in (0, answer.after[0]):
        ends.append((answer.before[0], key.before[0]))
    if index == len(key.shapes) - 1 and answer.after[-1] not in (0, answer.before[-1]):
        ends.append((answer.after[-1], key.after[-1]))
    return [(value, rule.at(exact)) for value, exact in ends]


def _faults(wrong: list[tuple[float, Target]], misshapen: bool) -> str:
    found = {
        "shape": misshapen,
        "sign": any(value * key.value < 0 and not key.is_zero for value, key in wrong),
        "size": any(not key.accepts(-value) for value, key in wrong),
    }
    *others, last = [fault for fault, present in found.items() if present] or ["size"]
    return f"the {', '.join(others)} and {last} are off" if others else f"the {last} is off"
