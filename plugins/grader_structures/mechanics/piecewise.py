"""Piecewise polynomials: the form of every diagram and influence line."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise, zip_longest

import numpy as np

from . import polynomials
from .matrices import Array, horner
from .model import SAME_PLACE, Extreme, Side
from .polynomials import Polynomial, evaluate

# A value below this share of the terms that were added to make it is zero.
ROUND_OFF = 1e-12

SIGN: dict[Extreme, float] = {"max": 1.0, "min": -1.0}


@dataclass(frozen=True, slots=True)
class Piecewise:
    """`pieces[i]` holds from `breaks[i]` to `breaks[i + 1]`, in powers of `x - breaks[i]`.

    The curve may jump at a break. `seams` are the breaks that only join the pieces of a fitted
    curve, which is smooth across them.
    """

    breaks: tuple[float, ...]
    pieces: tuple[Polynomial, ...]
    seams: frozenset[float] = frozenset()

    @property
    def corners(self) -> tuple[float, ...]:
        """The two ends, and the breaks at which the curve may jump or kink."""
        return tuple(x for x in self.breaks if x not in self.seams) if self.seams else self.breaks

    def spans(self) -> Iterator[tuple[float, float, Polynomial]]:
        """Each piece as (start, end, coefficients)."""
        return zip(self.breaks, self.breaks[1:], self.pieces, strict=False)

    def at(self, x: float, side: Side = "after") -> float:
        """The value at x: on the given side of a jump, and just inside at either end."""
        if len(self.pieces) == 1:
            return value_at(self.pieces[0], x - self.breaks[0])
        near = SAME_PLACE * self.breaks[-1]
        if side == "after":
            index = bisect_right(self.breaks, x + near, 1, len(self.pieces)) - 1
        else:
            index = bisect_left(self.breaks, x - near, 1, len(self.pieces)) - 1
        return value_at(self.pieces[index], x - self.breaks[index])

    def sample(self, x: Array) -> Array:
        """The values at many points at once."""
        starts = np.array(self.breaks[:-1])
        indices = starts[1:].searchsorted(x)
        table = np.array(list(zip_longest(*self.pieces, fillvalue=0.0)))
        return horner(table[:, indices], x - starts[indices])

    def key_points(self) -> list[tuple[float, float]]:
        """(x, value) on both sides of each corner and at every turning point, in order."""
        points = []
        for start, end, piece in self.spans():
            turns = polynomials.turning_points(piece, 0.0, end - start)
            points.append((start, piece[0]))
            points += [(start + turn, value_at(piece, turn)) for turn in turns]
            if end not in self.seams:
                points.append((end, value_at(piece, end - start)))
        if not self.seams:
            return points
        inner = [
            (x, value)
            for (_, before), (x, value), (_, after) in zip(
                points, points[1:], points[2:], strict=False
            )
            if x not in self.seams or before < value >= after or before > value <= after
        ]
        return [points[0], *inner, points[-1]]

    def sign_changes(self) -> list[float]:
        """Where the sign changes, by a jump too. Across a stretch of zeros, that is its start."""
        least = 1e-9 * self.largest_magnitude()
        signed = [
            (end, area > 0)
            for start, end, area in self.signed_areas()
            if abs(area) > least * (end - start)
        ]
        return [end for (end, sign), (_, following) in pairwise(signed) if sign != following]

    def extreme(self, which: Extreme) -> tuple[float, float]:
        """(x, value) of the signed extreme; the first, if several are equal."""
        sign, points = SIGN[which], self.key_points()
        values = [sign * value for _, value in points]
        enough = max(values) - ROUND_OFF * max(map(abs, values))
        return next(point for point in points if sign * point[1] >= enough)

    def largest_magnitude(self) -> float:
        return max(abs(value) for _, value in self.key_points())

    def outline(self, steps: int = 16) -> list[tuple[float, float]]:
        """(x, value) points to draw through, with both sides of every jump."""
        points = []
        for start, end, piece in self.spans():
            count = steps if any(piece[2:]) else 1
            if self.seams:
                count = math.ceil(2 * count * (end - start) / self.breaks[-1])
            distances = [(end - start) * step / count for step in range(count + 1)]
            distances += polynomials.turning_points(piece, 0.0, end - start)
            points += [(start + run, value_at(piece, run)) for run in sorted(distances)]
        return points

    def signed_areas(self) -> list[tuple[float, float, float]]:
        """(start, end, area) of stretches that each lie in one piece and keep one sign."""
        areas = []
        for start, end, piece in self.spans():
            # Where the curve only touches zero at a break, round-off may put a root this near.
            near = 1e-6 * (end - start)
            zeros = polynomials.crossings(piece, near, end - start - near)
            area = polynomials.integral(piece)
            stops = [(start, 0.0), *[(start + z, evaluate(area, z)) for z in zeros]]
            stops.append((end, evaluate(area, end - start)))
            areas += [(a, b, to_b - to_a) for (a, to_a), (b, to_b) in pairwise(stops)]
        return areas

    def integral(
        self, constant: float = 0.0, jumps: Iterable[tuple[float, float]] = ()
    ) -> "Piecewise":
        """The running area from `constant`, stepping by each (break, amount) of `jumps`."""
        steps: dict[float, list[float]] = {}
        for x, amount in jumps:
            steps.setdefault(x, []).append(amount)
        pieces: list[Polynomial] = []
        for index, piece in enumerate(self.pieces):
            start = self.breaks[index]
            if index:
                constant = value_at(pieces[-1], start - self.breaks[index - 1])
            if start in steps:
                constant = total(constant, *steps[start])
            pieces.append(polynomials.integral(piece, constant))
        return Piecewise(self.breaks, tuple(pieces), self.seams)

    def scaled(self, factor: float) -> "Piecewise":
        pieces = tuple([tuple([factor * c for c in piece]) for piece in self.pieces])
        return Piecewise(self.breaks, pieces, self.seams)

    def raised(self, amount: float) -> "Piecewise":
        if not amount:
            return self
        pieces = tuple((total(piece[0], amount), *piece[1:]) for piece in self.pieces)
        return Piecewise(self.breaks, pieces, self.seams)


def net(amount: float, gross: float) -> float:
    """`amount`, or exactly 0 if it is what round-off leaves of terms of size `gross`."""
    return amount if abs(amount) > ROUND_OFF * gross else 0.0


def total(*terms: float) -> float:
    """The sum, which is exactly 0 when the terms cancel."""
    return net(sum(terms), sum(map(abs, terms)))


def value_at(piece: Polynomial, run: float) -> float:
    """The polynomial's value, which is exactly 0 when its terms cancel."""
    amount = gross = 0.0
    for coefficient in reversed(piece):
        amount = amount * run + coefficient
        gross = gross * abs(run) + abs(coefficient)
    return net(amount, gross)
