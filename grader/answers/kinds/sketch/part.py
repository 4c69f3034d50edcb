"""What a sketch part stores."""

from itertools import pairwise
from typing import Literal

from grader.answers.parts import BasePart, Mistake, Tolerance, Value
from grader.answers.reading.senses import Sense

Shape = Literal["straight", "bulges_up", "bulges_down", "up_then_down", "down_then_up"]
Place = tuple[float, float]

MIRRORED: dict[Shape, Shape] = {
    "straight": "straight",
    "bulges_up": "bulges_down",
    "bulges_down": "bulges_up",
    "up_then_down": "down_then_up",
    "down_then_up": "up_then_down",
}


class Axis(Value):
    """One of several straight lines in a plane that a sketch is drawn along.

    Its positive side is on the left of someone who walks from `start` to `end`, with y up.
    `note` says what a positive ordinate means on it.
    """

    label: str
    start: Place
    end: Place
    note: str = ""


class Station(Value):
    """A place on a sketch's axis, with the ordinate there and, at a jump, just after it.

    `follows` is the formula for `ordinate`, and `after_follows` that for `after`.
    `between` holds the ordinates at even steps on the way to the next station, without either end.
    It draws the key's curve, and says where a station that the student adds must lie.
    `also` has other shapes that are right on the way there. `axis` counts in the part's `axes`.
    A `hidden` station is for the student to place.
    """

    x: float
    label: str
    ordinate: float
    after: float | None = None
    follows: str | None = None
    after_follows: str | None = None
    between: tuple[float, ...] = ()
    also: tuple[Shape, ...] = ()
    axis: int = 0
    hidden: bool = False


class SketchPart(BasePart):
    """A diagram: ordinates at stations from left to right, and the shape of each stretch.

    Students see the stations' places and labels. With no `shapes`, every stretch is straight.
    A relative tolerance is a share of the largest ordinate. `positive_down` plots positive
    ordinates below the axis. It changes no answer: a shape is named as if positive were up.

    With `axes`, each has its own stations, and the lines of `backdrop` are drawn behind them.
    With `place_stations`, students add stations. With `by_sense`, no ordinate's size is marked.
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
    axes: tuple[Axis, ...] = ()
    backdrop: tuple[tuple[Place, Place], ...] = ()
    place_stations: bool = False
    by_sense: bool = False

    @property
    def starts(self) -> tuple[int, ...]:
        """The index of the station at which each stretch starts."""
        pairs = enumerate(pairwise(self.stations))
        return tuple(index for index, (one, following) in pairs if one.axis == following.axis)

    def on_axes(self) -> list[list[Station]]:
        """The stations of each axis."""
        axes = range(len(self.axes) or 1)
        return [[each for each in self.stations if each.axis == axis] for axis in axes]
