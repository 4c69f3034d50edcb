"""A sketch as numbers: reading one, and setting it beside another."""

import re
from typing import NamedTuple

from grader.answers.kinds.boxes import count_stations, sketch_fields
from grader.answers.parts import Mistake, Shape, SketchPart, Tolerance
from grader.answers.reading.characters import UnreadableError
from grader.answers.reading.numbers import read_number
from grader.answers.tolerance import Ordinate, Target
from grader.answers.verdict import DecimalMark
from grader.answers.wording import plain

_SHAPES: dict[str, Shape] = {
    "": "straight",
    "straight": "straight",
    "bulgesup": "bulges_up",
    "up": "bulges_up",
    "bulgesdown": "bulges_down",
    "down": "bulges_down",
}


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
        """The ordinates of `answer` that a stretch answers for, each with this diagram's.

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
    """Understand a sketch's text, or raise `UnreadableError`."""
    if not text.strip():
        raise UnreadableError("Give an ordinate at each station.")
    stations = range(len(part.stations))
    if (count := count_stations(text)) != len(stations):
        raise UnreadableError(f"The sketch has {len(stations)} stations, not {count}.")
    fields = sketch_fields(part, text)

    def ordinate(side: str, index: int) -> float:
        name = f"{side}.{index}"
        try:
            return read_number(fields[name], part.unit, mark).value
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
