"""Placing a train on an influence line of straight pieces: the average-load criterion.

    train = Train(wheels_of(loads, gaps), udl=2, udl_gap=8)
    best = governing(line, train, sign, ["left"])    # `sign` is 1 for the maximum, -1 the minimum
    best.effect, best.wheel, best.places, best.covered
    trials(line, train, sign, "left", best.corner)   # each wheel in turn on that corner

Wheel 1 leads, and a wheel's `offset` is its distance behind wheel 1. Places are those of the line.
The line may jump, and is zero beyond its ends. criterion_steps.py writes the working out.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.wheel_trains import Wheel

Way = Literal["left", "right"]

# Places are rounded so that a wheel put on a corner compares equal to it.
_PLACES = 9


@dataclass(frozen=True)
class Train:
    """Wheels, and an endless uniform load that starts `udl_gap` behind the last of them."""

    wheels: tuple[Wheel, ...]
    udl: float = 0.0
    udl_gap: float = 0.0

    @property
    def udl_offset(self) -> float:
        return self.wheels[-1].offset + self.udl_gap

    @property
    def gaps(self) -> list[float]:
        return [round(b.offset - a.offset, _PLACES) for a, b in pairwise(self.wheels)]

    def moving(self, travel: Way | Literal["both"]) -> dict[str, Any]:
        """The train as an entry of a structure file's `moving`."""
        trailing = {"udl": self.udl, "udl_gap": self.udl_gap} if self.udl else {}
        loads = [wheel.load for wheel in self.wheels]
        return {"wheels": loads, "gaps": self.gaps, **trailing, "travel": travel}


class Stretch(NamedTuple):
    """A straight piece of the line, from one kink or jump to the next."""

    start: float
    end: float
    slope: float


def stretches(line: InfluenceLine) -> list[Stretch]:
    found: list[Stretch] = []
    for (x1, y1), (x2, y2) in pairwise(line.corners):
        if x1 == x2:
            continue
        slope = (y2 - y1) / (x2 - x1)
        if found and _same(found[-1].slope, slope) and _same(*line.sides(x1)):
            found[-1] = found[-1]._replace(end=round(x2, _PLACES))
        else:
            found.append(Stretch(round(x1, _PLACES), round(x2, _PLACES), slope))
    return found


@dataclass(frozen=True)
class Placing:
    """The train with wheel 1 at `front`, and `wheel` on `corner` if it was placed so.

    A wheel on a jump counts on the side that is worse for the extreme of this `sign`.
    """

    line: InfluenceLine
    train: Train
    sign: int
    travel: Way
    front: float
    wheel: Wheel | None = None
    corner: float | None = None

    @property
    def number(self) -> int:
        """That of the wheel on the corner, or 0 if there is none."""
        return self.wheel.number if self.wheel else 0

    def place(self, offset: float) -> float:
        return round(self.front + _behind(self.travel) * offset, _PLACES)

    @property
    def places(self) -> list[float]:
        """Of every wheel, on the line or not."""
        return [self.place(wheel.offset) for wheel in self.train.wheels]

    @property
    def ordinates(self) -> list[float]:
        worse = max if self.sign > 0 else min
        return [worse(self.line.sides(x)) for x in self.places]

    @property
    def covered(self) -> tuple[float, float] | None:
        """The stretch of the line under the uniform load."""
        start, end = self.line.corners[0][0], self.line.corners[-1][0]
        head = self.place(self.train.udl_offset)
        start, end = (max(head, start), end) if self.travel == "left" else (start, min(head, end))
        return (start, end) if self.train.udl and start < end else None

    @property
    def area(self) -> float:
        """The area of the line under the uniform load."""
        return self.line.between(*covered).net_area if (covered := self.covered) else 0.0

    @cached_property
    def terms(self) -> list[float]:
        """What each wheel adds to the effect, and last the uniform load."""
        pairs = zip(self.train.wheels, self.ordinates, strict=True)
        return [*(wheel.load * ordinate for wheel, ordinate in pairs), self.train.udl * self.area]

    @property
    def effect(self) -> float:
        return sum(self.terms)

    def loads(self, side: Way) -> list[float]:
        """The load on each stretch, with the train a hair to that side of where it stands."""
        low, high = self.covered or (0.0, 0.0)
        pairs = list(zip(self.train.wheels, self.places, strict=True))
        return [
            sum(w.load for w, x in pairs if (a < x <= b if side == "left" else a <= x < b))
            + self.train.udl * max(0.0, min(b, high) - max(a, low))
            for a, b, _ in stretches(self.line)
        ]

    def rate(self, side: Way) -> float:
        """The sum of load times slope: how a line without jumps gains as the train moves right.

        On a triangle, it is in proportion to the left average load less the right one.
        """
        pairs = zip(self.loads(side), stretches(self.line), strict=True)
        return sum(load * stretch.slope for load, stretch in pairs)

    @property
    def meets_criterion(self) -> bool:
        """Whether the rate changes sign, the right way round, as the wheel crosses the corner."""
        before, after = (round(self.sign * self.rate(side), _PLACES) for side in ("left", "right"))
        return before >= 0 >= after and before != after


def trials(
    line: InfluenceLine, train: Train, sign: int, travel: Way, corner: float | None = None
) -> list[Placing]:
    """Each wheel in turn on `corner`, by default the line's peak of that sign."""
    if corner is None:
        corner = max(line.corners, key=lambda vertex: sign * vertex[1])[0]
    return [
        Placing(line, train, sign, travel, corner - _behind(travel) * wheel.offset, wheel, corner)
        for wheel in train.wheels
    ]


def governing(line: InfluenceLine, train: Train, sign: int, travels: Iterable[Way]) -> Placing:
    """The worst of all positions.

    Its `wheel` is None if no wheel is then on a corner, as can happen with a uniform load.
    """
    placings = (each for travel in travels for each in _candidates(line, train, sign, travel))
    return max(placings, key=lambda placing: round(sign * placing.effect, _PLACES))


def _candidates(line: InfluenceLine, train: Train, sign: int, travel: Way) -> Iterator[Placing]:
    """Those with a wheel on the highest corner come first, and so win a tie."""
    pieces = stretches(line)
    corners = [pieces[0].start, *(piece.end for piece in pieces)]
    corners.sort(key=lambda x: -max(sign * y for y in line.sides(x)))
    on_corners = [each for x in corners for each in trials(line, train, sign, travel, x)]
    yield from on_corners
    fronts = {each.front for each in on_corners}
    if train.udl:
        fronts |= {x - _behind(travel) * train.udl_offset for x in corners}
    free = Placing(line, train, sign, travel, 0.0)
    yield from (replace(free, front=x) for x in (min(fronts) - 1, max(fronts) + 1))
    if not train.udl:
        return
    # Between these positions the effect is a parabola, which may peak with no wheel on a corner.
    for low, high in pairwise(sorted(fronts)):
        yield replace(free, front=low)
        middle, step = (low + high) / 2, (high - low) / 4
        a, b, c = (replace(free, front=middle + n * step).effect for n in (-1, 0, 1))
        bend = a - 2 * b + c
        if sign * bend < 0 and abs(shift := (a - c) / (2 * bend)) < 2:
            yield replace(free, front=middle + shift * step)


def _behind(travel: Way) -> int:
    return 1 if travel == "left" else -1


def _same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-7, abs_tol=1e-11)
