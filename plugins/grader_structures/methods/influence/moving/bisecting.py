"""The greatest moment under a wheel on a simple span: midspan bisects wheel and resultant.

This is in plain numbers. Places are measured from the support toward which the train travels, and
wheels are numbered from 1, the leading one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from grader_structures.mechanics import Train
from grader_structures.methods.expressions import Mistake, Outcome
from grader_structures.methods.influence.moving import mistakes
from grader_structures.methods.misreading import WRONG_END


class Wheel(NamedTuple):
    """A load, and how far it stands behind wheel 1."""

    number: int
    load: float
    offset: float


def resultant(wheels: Sequence[Wheel]) -> tuple[float, float]:
    """The total load, and its distance behind wheel 1."""
    total = sum(wheel.load for wheel in wheels)
    return total, sum(wheel.load * wheel.offset for wheel in wheels) / total


@dataclass(frozen=True)
class Span:
    """`udl` covers the whole span, wherever the wheels are."""

    length: float
    wheels: tuple[Wheel, ...]
    udl: float = 0.0

    @classmethod
    def under(cls, length: float, train: Train, udl: float = 0.0) -> "Span":
        pairs = enumerate(zip(train.wheels, train.offsets, strict=True), 1)
        return cls(length, tuple(Wheel(number, *pair) for number, pair in pairs), udl)

    def standing(self, wheel: Wheel, section: float) -> "Position":
        """`wheel` at `section`, counting the wheels that are then on the span."""
        on = (w for w in self.wheels if 0 <= section + w.offset - wheel.offset <= self.length)
        return Position(self, tuple(on), wheel, section)

    def bisecting(self, wheel: Wheel, counted: Sequence[Wheel] = ()) -> "Position":
        """Where the moment under `wheel` would peak if those `counted`, or all, stayed on."""
        total, offset = resultant(counted or self.wheels)
        shift = (offset - wheel.offset) / (2 + self.udl * self.length / total)
        return Position(self, tuple(counted or self.wheels), wheel, self.length / 2 - shift)

    def peaks(self, wheel: Wheel) -> list["Position"]:
        """Every position at which the moment under `wheel` peaks, the greatest first.

        A wheel that rolls on or off only ever steepens the moment's rise, so each peak is a
        bisecting position of some run of wheels that leaves exactly that run on the span.
        """
        trials = (
            self.bisecting(wheel, self.wheels[first:last])
            for first in range(wheel.number)
            for last in range(wheel.number, len(self.wheels) + 1)
        )
        real = [t for t in trials if t.counted == self.standing(wheel, t.section).counted]
        return sorted(real, key=lambda position: -position.moment)

    def ranked(self) -> list["Position"]:
        """The peaks under all the wheels. The first is the absolute maximum."""
        found = (position for wheel in self.wheels for position in self.peaks(wheel))
        return sorted(found, key=lambda position: -position.moment)


class Position(NamedTuple):
    """`wheel` standing at `section`, with the wheels in `counted` taken to be on the span."""

    span: Span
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
        """How far the resultant lies behind the wheel."""
        return resultant(self.counted)[1] - self.wheel.offset

    @property
    def reactions(self) -> tuple[float, float]:
        span, half = self.span.length, self.span.udl * self.span.length / 2
        near = self.total * (span - self.section - self.eccentricity) / span
        return near + half, self.total - near + half

    def moment_at(self, x: float) -> float:
        passed = sum(w.load * max(x - self.place(w), 0.0) for w in self.counted)
        return self.reactions[0] * x - passed - self.span.udl * x**2 / 2

    @property
    def moment(self) -> float:
        return self.moment_at(self.section)

    def rivals(self) -> list["Position"]:
        """The peaks under the other wheels that tempt: the heaviest, and those by the resultant."""
        wheels = self.span.wheels
        offset, heaviest = resultant(wheels)[1], max(wheel.load for wheel in wheels)
        before = sum(wheel.offset < offset for wheel in wheels)
        tempting = (w for w in wheels if w.load == heaviest or w.number in (before, before + 1))
        return [self.span.peaks(wheel)[0] for wheel in tempting if wheel != self.wheel]

    def wrong_sections(self, *, is_critical: bool) -> Iterator[Outcome]:
        yield from ((mistake, wrong.section) for mistake, wrong in self._misplaced())
        yield from ((mistakes.WRONG_WHEEL, p.section) for p in self.rivals() if is_critical)
        yield WRONG_END, self.span.length - self.section

    def wrong_moments(self, *, is_critical: bool) -> Iterator[Outcome]:
        yield from ((mistake, wrong.moment) for mistake, wrong in self._misplaced())
        yield mistakes.WHEELS_LEFT_OUT, self.reactions[0] * self.section
        yield mistakes.WHEELS_LEFT_OUT, self.reactions[1] * (self.span.length - self.section)
        yield from ((mistakes.WRONG_WHEEL, p.moment) for p in self.rivals() if is_critical)

    def _misplaced(self) -> Iterator[tuple[Mistake, "Position"]]:
        span, wheel = self.span, self.wheel
        yield mistakes.AT_MIDSPAN, span.standing(wheel, span.length / 2)
        if 0 <= (section := span.length / 2 - self.eccentricity) <= span.length:
            yield mistakes.AT_MIDSPAN, span.standing(wheel, section)
        yield mistakes.OFF_SPAN_WHEEL, span.bisecting(wheel)
