"""Placing a train on an influence line, in plain numbers. It is quick enough for fairness rules.

    crossing = Crossing(straight([(0, 0), (6, 3.75), (16, 0)]), train, sign=1)
    best = crossing.governing         # best.effect, best.wheel, best.places, best.covered
    crossing.trials("left")           # each wheel in turn on the line's peak

Every position is a deck position. The line may jump or curve, and is zero beyond its ends.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from grader_structures.mechanics import Direction, Piecewise, Side, Train, polynomials

# A share of the deck's length, or of the greatest effect, that is only round-off.
_SAME = 1e-9
Cover = Sequence[tuple[float, float]]


def straight(corners: Iterable[tuple[float, float]]) -> Piecewise:
    """The line through (position, ordinate) points, from 0. A jump repeats its position."""
    pieces = [(a, b, y, (z - y) / (b - a)) for (a, y), (b, z) in pairwise(corners) if a < b]
    return Piecewise((pieces[0][0], *(p[1] for p in pieces)), tuple(p[2:] for p in pieces))


def train_of(
    wheels: Sequence[float],
    gaps: Sequence[float],
    udl: float = 0.0,
    udl_gap: float = 0.0,
    travel: Direction | Literal["both"] = "both",
) -> Train:
    """Wheels from the leading one back, with any endless uniform load behind them."""
    offsets = tuple(accumulate(gaps, initial=0.0))
    ways: tuple[Direction, ...] = ("right", "left") if travel == "both" else (travel,)
    return Train(tuple(wheels), offsets, udl, offsets[-1] + udl_gap, math.inf, ways)


def behind(travel: Direction) -> int:
    """The way along the deck from the train's front to its back."""
    return 1 if travel == "left" else -1


class Stretch(NamedTuple):
    """A straight piece of the line, from one kink or jump to the next."""

    start: float
    end: float
    slope: float


@dataclass(frozen=True)
class Crossing:
    """Seeks the greatest value of `sign` times the effect.

    `tips` are the ordinates of a load on each end node, where the line jumps there.
    """

    line: Piecewise
    train: Train
    sign: int
    tips: tuple[float, float] | None = None

    @cached_property
    def near(self) -> float:
        return _SAME * self.line.breaks[-1]

    @cached_property
    def is_straight(self) -> bool:
        return not any(any(piece[2:]) for piece in self.line.pieces)

    @cached_property
    def height(self) -> float:
        return max([self.line.largest_magnitude(), *map(abs, self.tips or ())])

    @cached_property
    def round_off(self) -> float:
        weight = sum(self.train.wheels) + self.train.udl * self.line.breaks[-1]
        return _SAME * self.height * weight

    @cached_property
    def areas(self) -> Piecewise:
        return self.line.integral()

    def area(self, start: float, end: float) -> float:
        low, high = (min(max(x, 0.0), self.line.breaks[-1]) for x in (start, end))
        return self.areas.at(high) - self.areas.at(low)

    def ordinate(self, x: float, side: Side | None = None) -> float:
        """Just to one side of x. With no side it is at x, and on the worse side of a jump."""
        line, near, length = self.line, self.near, self.line.breaks[-1]
        if near < x < length - near:
            if side or not self.jumps:
                return line.at(x, side or "after")
            return self._worse(line.at(x, "before"), line.at(x, "after"))
        is_right = x > near
        if not -near <= x <= length + near or side == ("after" if is_right else "before"):
            return 0.0
        inner = line.at(x)
        return self._worse(inner, self.tips[is_right]) if self.tips and not side else inner

    def _worse(self, *ordinates: float) -> float:
        return max(ordinates) if self.sign > 0 else min(ordinates)

    @cached_property
    def jumps(self) -> list[float]:
        """Where a load's effect changes at once, as it does on coming onto a free end."""
        line, least = self.line, _SAME * self.height
        start, *inner, end = line.corners
        found = [x for x in inner if abs(line.at(x, "before") - line.at(x)) > least]
        tips = zip((start, end), self.tips or (0.0, 0.0), strict=True)
        return found + [x for x, tip in tips if abs(line.at(x)) + abs(tip) > least]

    @cached_property
    def stretches(self) -> list[Stretch]:
        """Those of a line that `is_straight`."""
        found: list[Stretch] = []
        for start, end, (_, slope, *_) in self.line.spans():
            is_in_line = (
                found and abs(found[-1].slope - slope) * self.near <= _SAME**2 * self.height
            )
            joins = is_in_line and start not in self.jumps
            found.append(found.pop()._replace(end=end) if joins else Stretch(start, end, slope))
        return found

    @cached_property
    def corners(self) -> list[float]:
        """The ends, and where the line kinks or jumps. The worst comes first, and so wins a tie."""
        kinks = [0.0, *(s.end for s in self.stretches)] if self.is_straight else self.line.corners
        return sorted(kinks, key=lambda x: -round(self.sign * self.ordinate(x), 12))

    @cached_property
    def peak(self) -> float:
        """Where the line is furthest to the side that is sought."""
        if self.is_straight:
            return self.corners[0]
        return self.line.extreme("max" if self.sign > 0 else "min")[0]

    def trials(self, travel: Direction, corner: float | None = None) -> list["Placing"]:
        """Each wheel in turn at a place, by default the line's peak."""
        x = self.peak if corner is None else corner
        return [
            Placing(self, travel, x - behind(travel) * offset, number)
            for number, offset in enumerate(self.train.offsets, 1)
        ]

    @cached_property
    def ranked(self) -> list["Placing"]:
        """The trials on the peak, in every way that the train may go, the worst first."""
        found = (each for way in self.train.directions for each in self.trials(way))
        return sorted(found, key=lambda each: -round(self.sign * each.effect, 9))

    @cached_property
    def ties(self) -> list["Placing"]:
        """Every candidate that gives the extreme."""
        ways = self.train.directions
        tops = [x for x in self.corners if x == self.corners[0] or self._may_peak(x)]
        every = [each for x in tops for way in ways for each in self.trials(way, x)]
        every += [each for way in ways for each in self._others(way)]
        enough = max(self.sign * each.effect for each in every) - self.round_off
        return [each for each in every if self.sign * each.effect >= enough]

    @property
    def governing(self) -> "Placing":
        return self.ties[0]

    def _may_peak(self, x: float) -> bool:
        """Whether the line jumps there, or its corner points to the side that is sought."""
        step = 1e3 * self.near
        bend = self.ordinate(x - step) + self.ordinate(x + step) - 2 * self.ordinate(x)
        return x in self.jumps or not self.is_straight or self.sign * bend < 0

    def _others(self, travel: Direction) -> Iterator["Placing"]:
        """The other places where the effect can peak, with no wheel exactly on a corner."""
        train, back = self.train, behind(travel)
        edges = [x for x in (train.udl_start, train.udl_end) if train.udl and x < math.inf]
        corners = self.corners if self.is_straight else self.line.breaks
        yield from (Placing(self, travel, x - back * edge) for x in corners for edge in edges)
        sides: tuple[Side, ...] = ("before", "after")
        for each in (each for x in self.jumps for each in self.trials(travel, x)):
            yield from (Placing(self, travel, each.front, each.wheel, side) for side in sides)
        if train.udl or not self.is_straight:
            fronts = sorted({x - back * mark for x in corners for mark in (*train.offsets, *edges)})
            for low, high in pairwise(fronts):
                middle, half = Placing(self, travel, (low + high) / 2), (high - low) / 2
                if self.is_straight:  # The effect is a parabola, which must bend the right way.
                    left, right = ((*self.around(x), 0.0, 0.0)[1] for x in middle.ends)
                    half = half if self.sign * (right - left) < 0 else 0.0
                if half > self.near:
                    runs = polynomials.crossings(middle.gradient, -half, half)
                    yield from (Placing(self, travel, middle.front + run) for run in runs)
                    yield from [Placing(self, travel, low)] if self.line.seams else []

    def around(self, x: float) -> polynomials.Polynomial:
        """The line near x, in the distance from x."""
        spans = ((start, piece) for start, end, piece in self.line.spans() if start <= x < end)
        return next((polynomials.substitute(piece, x - start) for start, piece in spans), ())


@dataclass(frozen=True)
class Placing:
    """The train with its front at `front`, or a hair to one `side` of that.

    `wheel`, from 1, is the one that was put on a corner or a peak, or else 0.
    """

    crossing: Crossing
    travel: Direction
    front: float
    wheel: int = 0
    side: Side | None = None

    def place(self, offset: float) -> float:
        return self.front + behind(self.travel) * offset

    @cached_property
    def places(self) -> list[float]:
        """Of every wheel, on the deck or not."""
        return [self.place(offset) for offset in self.crossing.train.offsets]

    @property
    def ends(self) -> list[float]:
        """The left and right ends of the uniform load, on the deck or not."""
        train = self.crossing.train
        return sorted(map(self.place, (train.udl_start, train.udl_end)))

    @property
    def covered(self) -> Cover:
        """The stretch of deck under the uniform load, if there is one."""
        crossing, (start, end) = self.crossing, self.ends
        start, end = max(start, 0.0), min(end, crossing.line.breaks[-1])
        return [(start, end)] if crossing.train.udl and end - start > crossing.near else []

    @cached_property
    def terms(self) -> list[float]:
        """What each wheel adds to the effect, and last the uniform load."""
        crossing, train = self.crossing, self.crossing.train
        pairs = zip(train.wheels, self.places, strict=True)
        wheels = [load * crossing.ordinate(x, self.side) for load, x in pairs]
        return [*wheels, train.udl and train.udl * crossing.area(*self.ends)]

    @property
    def effect(self) -> float:
        return sum(self.terms)

    @property
    def gradient(self) -> polynomials.Polynomial:
        """How fast the effect grows as the train moves right, in the distance that it moves."""
        train, around = self.crossing.train, self.crossing.around
        shares = [
            (load, polynomials.derivative(around(x)))
            for load, x in zip(train.wheels, self.places, strict=True)
        ]
        shares += zip((-train.udl, train.udl), map(around, self.ends), strict=True)
        return reduce(polynomials.add, ([load * c for c in each] for load, each in shares))

    def loads(self, side: Direction) -> list[float]:
        """The load on each stretch, with the train a hair to that side of where it stands."""
        crossing, train, (low, high) = self.crossing, self.crossing.train, self.ends
        hair = behind(side) * crossing.near
        return [
            sum(w for w, x in zip(train.wheels, self.places, strict=True) if a < x - hair < b)
            + train.udl * max(0.0, min(b, high) - max(a, low))
            for a, b, _ in crossing.stretches
        ]

    def rate(self, side: Direction) -> float:
        """The sum of load times slope: how a line without jumps gains as the train moves right.

        On a triangle, it is in proportion to the left average load less the right one.
        """
        pairs = zip(self.loads(side), self.crossing.stretches, strict=True)
        return round(sum(load * stretch.slope for load, stretch in pairs), 9) + 0.0

    @property
    def meets_criterion(self) -> bool:
        """Whether the rate changes sign, the right way round, as the wheel crosses the corner."""
        sign = self.crossing.sign
        before, after = sign * self.rate("left"), sign * self.rate("right")
        return before >= 0 >= after and before != after
