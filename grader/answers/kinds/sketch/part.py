"""What a sketch part stores, and its answer as text."""

from collections.abc import Mapping
from typing import Literal

from grader.answers.kinds.boxes import escape, split, split_into, unescape
from grader.answers.parts import BasePart, Mistake, Tolerance, Value
from grader.answers.reading.senses import Sense

Shape = Literal["straight", "bulges_up", "bulges_down"]


class Station(Value):
    """A place on a sketch's axis, with the ordinate there and, at a jump, just after it.

    `follows` is the formula for `ordinate`, and `after_follows` that for `after`.
    `between` holds the ordinates at even steps on the way to the next station, without either end.
    It serves only to draw the key's curve.
    """

    x: float
    label: str
    ordinate: float
    after: float | None = None
    follows: str | None = None
    after_follows: str | None = None
    between: tuple[float, ...] = ()


class SketchPart(BasePart):
    """A diagram: ordinates at stations from left to right, and the shape of each stretch.

    Students see the stations' places and labels. With no `shapes`, every stretch is straight.
    A relative tolerance is a share of the largest ordinate. `positive_down` plots positive
    ordinates below the axis. It changes no answer: a shape is named as if positive were up.
    """

    kind: Literal["sketch"] = "sketch"
    stations: tuple[Station, ...]
    shapes: tuple[Shape, ...] = ()
    unit: str = ""
    x_unit: str = ""
    sign: Sense | None = None
    positive_down: bool = False
    tolerance: Tolerance | None = None
    mistakes: tuple[Mistake, ...] = ()


def count_stations(text: str) -> int:
    """How many stations a sketch's answer holds."""
    return len(split(split(text, "|")[0], ";"))


def sketch_fields(part: SketchPart, text: str) -> dict[str, str]:
    """The texts `ordinate.N` and `after.N` of each station, and `shape.N` of each stretch."""
    ordinates, shapes = split_into(2, text, "|")
    fields = {}
    for index, station in enumerate(split_into(len(part.stations), ordinates, ";")):
        before, after = split_into(2, station, ">")
        fields[f"ordinate.{index}"] = unescape(before)
        fields[f"after.{index}"] = unescape(after)
    for index, shape in enumerate(split_into(len(part.stations) - 1, shapes, ";")):
        fields[f"shape.{index}"] = unescape(shape)
    return fields


def sketch_text(part: SketchPart, fields: Mapping[str, str]) -> str:
    """The answer with these fields, such as `0; -0.4 > 0.6; 0 | straight; straight`.

    It is empty if nothing was entered: a page's shape menus start at `straight`.
    """
    stations = []
    for index in range(len(part.stations)):
        before = escape(fields.get(f"ordinate.{index}", ""))
        after = escape(fields.get(f"after.{index}", ""))
        stations.append(f"{before} > {after}" if after else before)
    shapes = [escape(fields.get(f"shape.{index}", "")) for index in range(len(stations) - 1)]
    if not any(stations) and set(shapes) <= {"", "straight"}:
        return ""
    return "; ".join(stations) + (" | " + "; ".join(shapes) if any(shapes) else "")
