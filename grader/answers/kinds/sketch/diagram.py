"""A sketch as numbers: reading and checking one, and comparing it with another."""

import re
from itertools import pairwise
from typing import NamedTuple

from grader.answers.kinds.sketch.part import (
    Shape,
    SketchPart,
    Station,
    count_stations,
    sketch_fields,
    sketch_text,
)
from grader.answers.parts import Mistake, Tolerance
from grader.answers.reading.characters import UnreadableError
from grader.answers.reading.numbers import read_number
from grader.answers.tolerance import Target
from grader.answers.validation import located, validate_formula, validate_unit
from grader.answers.verdict import DecimalMark
from grader.answers.wording import plain

# With this many, the key of the largest sketch still fits in one answer.
MAX_STATIONS = 200

_SHAPES: dict[str, Shape] = {
    "": "straight",
    "straight": "straight",
    "bulgesup": "bulges_up",
    "up": "bulges_up",
    "bulgesdown": "bulges_down",
    "down": "bulges_down",
}


class Ordinate(Target):
    """A sketch's ordinate. A relative tolerance is a share of `scale`, the largest of them.

    A point near the axis is no easier to drag, so it gets the same allowance as the others. But it
    must be on the right side of the axis.
    """

    @property
    def allowance(self) -> float:
        if self.tolerance.kind == "relative":
            return self.tolerance.value * self.scale
        return super().allowance

    def accepts(self, answer: float) -> bool:
        if self.tolerance.kind == "relative":
            same_side = answer > 0 if self.value > 0 else answer < 0
            if not (same_side or self.is_zero or self._within(0.0, self._floor)):
                return False
        return super().accepts(answer)


class Diagram(NamedTuple):
    """The ordinates just before and just after each station, and each stretch's shape."""

    before: tuple[float, ...]
    after: tuple[float, ...]
    shapes: tuple[Shape, ...]

    @property
    def largest(self) -> float:
        """The size of the largest ordinate."""
        return max(map(abs, self.before + self.after))

    def zero(self, tolerance: Tolerance) -> Target:
        """A zero ordinate of this diagram, from which `at` gives the others."""
        return Ordinate(0.0, tolerance, self.largest, negligible=True)

    def ends(self, answer: "Diagram", index: int, zero: Target) -> list[tuple[float, Target]]:
        """The ordinates of `answer` at the ends of a stretch, each with this diagram's.

        Off the ends of the axis a diagram may close to zero or stay open, as textbooks differ.
        """
        ends = [
            (answer.after[index], self.after[index]),
            (answer.before[index + 1], self.before[index + 1]),
        ]
        for is_outer, outside, inside, exact in (
            (index == 0, answer.before[0], answer.after[0], self.before[0]),
            (index == len(self.shapes) - 1, answer.after[-1], answer.before[-1], self.after[-1]),
        ):
            if is_outer and outside != inside:
                ends.append((outside, 0.0 if zero.accepts(outside) else exact))
        return [(value, zero.at(exact)) for value, exact in ends]

    def accepts(self, answer: "Diagram", tolerance: Tolerance) -> bool:
        """Whether the whole of `answer` is this diagram."""
        zero = self.zero(tolerance)
        ends = (end for index in range(len(self.shapes)) for end in self.ends(answer, index, zero))
        return answer.shapes == self.shapes and all(target.accepts(value) for value, target in ends)


def key_diagram(part: SketchPart) -> Diagram:
    """The diagram that is right."""
    return Diagram(
        tuple(station.ordinate for station in part.stations),
        tuple(s.ordinate if s.after is None else s.after for s in part.stations),
        part.shapes or (_SHAPES["straight"],) * (len(part.stations) - 1),
    )


def mistaken_diagram(part: SketchPart, mistake: Mistake) -> Diagram:
    """The diagram that a mistake leads to. Types write a decimal point, whatever the course's."""
    return read_diagram(part, str(mistake.value), ".")


def read_diagram(part: SketchPart, text: str, mark: DecimalMark | None) -> Diagram:
    """Understand a sketch's text, or raise `UnreadableError`. A blank ordinate is zero."""
    if not sketch_text(part, sketch_fields(part, text)):
        raise UnreadableError("Give an ordinate at each station. At least one must be entered.")
    stations = range(len(part.stations))
    if (count := count_stations(text)) != len(stations):
        raise UnreadableError(f"The sketch has {len(stations)} stations, not {count}.")
    fields = sketch_fields(part, text)

    def ordinate(side: str, index: int) -> float:
        name = f"{side}.{index}"
        try:
            return read_number(fields[name].strip() or "0", part.unit, mark, part.sign).value
        except UnreadableError as error:
            raise UnreadableError(f"At {_station_name(part, index)}: {error}", [name]) from None

    def shape(index: int) -> Shape:
        name = f"shape.{index}"
        if found := _SHAPES.get(re.sub(r"[-_\s]", "", fields[name].lower())):
            return found
        where = stretch_name(part, index)
        message = f"From {where}, give one of: straight, bulges_up, bulges_down."
        raise UnreadableError(message, [name])

    before = tuple(ordinate("ordinate", index) for index in stations)
    after = (ordinate("after", i) if fields[f"after.{i}"].strip() else before[i] for i in stations)
    return Diagram(before, tuple(after), tuple(map(shape, stations[:-1])))


def stretch_name(part: SketchPart, index: int) -> str:
    """Such as "A to C"."""
    return f"{_station_name(part, index)} to {_station_name(part, index + 1)}"


def _station_name(part: SketchPart, index: int) -> str:
    return plain(part.stations[index].label) or f"station {index + 1}"


def validate_sketch(part: SketchPart, keys: dict[str, float]) -> None:
    if not 2 <= (count := len(part.stations)) <= MAX_STATIONS:
        raise ValueError(f"a sketch needs 2 to {MAX_STATIONS} stations, not {count}")
    for left, right in pairwise(part.stations):
        if right.x <= left.x:
            raise ValueError(f"station {right.label!r} is not to the right of {left.label!r}")
    if part.shapes and len(part.shapes) != count - 1:
        raise ValueError(f"there are {len(part.shapes)} shapes for {count - 1} stretches")
    validate_unit(part.unit)
    validate_unit(part.x_unit)
    scale = key_diagram(part).largest
    for station in part.stations:
        with located(f"station {station.label!r}:"):
            _validate_station(station, scale, keys)
    for mistake in part.mistakes:
        with located(f"mistake {mistake.name!r} must lead to a sketch."):
            mistaken_diagram(part, mistake)


def _validate_station(station: Station, scale: float, keys: dict[str, float]) -> None:
    validate_formula("follows", station.follows, station.ordinate, scale, keys)
    if station.after is not None:
        validate_formula("after_follows", station.after_follows, station.after, scale, keys)
    elif station.after_follows is not None:
        raise ValueError("after_follows needs a jump, but there is no ordinate after one")
