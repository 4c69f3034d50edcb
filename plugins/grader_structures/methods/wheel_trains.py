"""The greatest moment under a wheel on a simple span: midspan bisects wheel and resultant.

Wheels are numbered from 1, from the left. Places are measured from the left support.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from grader_structures.methods.notation import Units


@dataclass(frozen=True)
class Wheel:
    """A load, and how far it stands to the right of wheel 1."""

    number: int
    load: float
    offset: float


def wheels_of(loads: Sequence[float], gaps: Sequence[float]) -> tuple[Wheel, ...]:
    offsets = accumulate(gaps, initial=0.0)
    return tuple(Wheel(n, *pair) for n, pair in enumerate(zip(loads, offsets, strict=True), 1))


def resultant(wheels: Sequence[Wheel]) -> tuple[float, float]:
    """The total load, and its distance to the right of wheel 1."""
    total = sum(wheel.load for wheel in wheels)
    return total, sum(wheel.load * wheel.offset for wheel in wheels) / total


@dataclass(frozen=True)
class Position:
    """`wheel` standing at `section`, with the wheels in `counted` taken to be on the span."""

    span: float
    counted: tuple[Wheel, ...]
    wheel: Wheel
    section: float

    def place(self, wheel: Wheel) -> float:
        return self.section + wheel.offset - self.wheel.offset

    @property
    def total(self) -> float:
        return resultant(self.counted)[0]

    @property
    def eccentricity(self) -> float:
        """How far the resultant lies to the right of the wheel."""
        return resultant(self.counted)[1] - self.wheel.offset

    @property
    def left_reaction(self) -> float:
        return self.total * (self.span - self.section - self.eccentricity) / self.span

    @property
    def levers(self) -> list[tuple[float, float]]:
        """The load and lever arm of each wheel between the left support and the section."""
        left = (wheel for wheel in self.counted if wheel.number < self.wheel.number)
        return [(wheel.load, self.wheel.offset - wheel.offset) for wheel in left]

    @property
    def relief(self) -> float:
        """The moment of those wheels about the section."""
        return sum(load * arm for load, arm in self.levers)

    @property
    def moment(self) -> float:
        return self.left_reaction * self.section - self.relief


def standing(span: float, train: Sequence[Wheel], wheel: Wheel, section: float) -> Position:
    """`wheel` at `section`, counting the wheels that are then on the span."""
    on_span = (w for w in train if 0 <= section + w.offset - wheel.offset <= span)
    return Position(span, tuple(on_span), wheel, section)


def bisecting(span: float, counted: Sequence[Wheel], wheel: Wheel) -> Position:
    """Midspan halfway between `wheel` and the resultant of `counted`, whether or not they fit."""
    eccentricity = resultant(counted)[1] - wheel.offset
    return Position(span, tuple(counted), wheel, (span - eccentricity) / 2)


def peaks(span: float, train: Sequence[Wheel], wheel: Wheel) -> list[Position]:
    """Every position at which the moment under `wheel` peaks, the greatest first.

    A wheel that rolls on or off only ever steepens the moment's rise, so each peak is a
    bisecting position of some run of wheels that leaves exactly that run on the span.
    """
    trials = (
        bisecting(span, train[first:last], wheel)
        for first in range(wheel.number)
        for last in range(wheel.number, len(train) + 1)
    )
    real = [trial for trial in trials if trial == standing(span, train, wheel, trial.section)]
    return sorted(real, key=lambda position: -position.moment)


def ranked_peaks(span: float, train: Sequence[Wheel]) -> list[Position]:
    """The peaks under all the wheels. The first is the absolute maximum."""
    found = (position for wheel in train for position in peaks(span, train, wheel))
    return sorted(found, key=lambda position: -position.moment)


def simple_span(span: float, units: Units) -> dict[str, Any]:
    """The girder's own keys of a structure file."""
    return {
        "units": units.name,
        "nodes": {"A": [0.0, 0.0], "B": [span, 0.0]},
        "members": {"AB": {"ends": ["A", "B"]}},
        "supports": {"A": "pin", "B": "roller"},
        "deck": ["A", "B"],
    }
