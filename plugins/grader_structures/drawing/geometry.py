"""Plane geometry on the sheet. A point is a complex number, x + iy, with y up."""

import cmath
import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

UP, DOWN, LEFT, RIGHT = 1j, -1j, -1 + 0j, 1 + 0j


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else RIGHT


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def turned(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def arc(centre: complex, radius: float, start: float = 0, sweep: float = 360) -> list[complex]:
    """Points along an arc; angles are in degrees, anticlockwise."""
    return [centre + radius * way for way in _fan(start, sweep)]


@lru_cache(maxsize=64)
def _fan(start: float, sweep: float) -> tuple[complex, ...]:
    steps = max(2, round(abs(sweep) / 12))
    return tuple(turned(start + sweep * i / steps) for i in range(steps + 1))


def clearest(choices: Iterable[complex], taken: Sequence[complex]) -> complex:
    """The first of the directions that stands furthest from all those already taken."""
    return min(choices, key=lambda way: round(max((dot(way, t) for t in taken), default=-1), 3))


def extent(points: Iterable[complex]) -> tuple[float, float, float, float]:
    """Left, bottom, right and top. A loop is quicker than `min` and `max` for a few points."""
    left = bottom = math.inf
    right = top = -math.inf
    for point in points:
        x, y = point.real, point.imag
        if x < left:
            left = x
        if x > right:
            right = x
        if y < bottom:
            bottom = y
        if y > top:
            top = y
    return left, bottom, right, top


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[complex]) -> "Box":
        return cls(*extent(points))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.bottom + self.top) / 2

    @property
    def corners(self) -> tuple[complex, complex]:
        return complex(self.left, self.bottom), complex(self.right, self.top)

    def grown(self, x: float, y: float) -> "Box":
        return Box(self.left - x, self.bottom - y, self.right + x, self.top + y)

    def nearest(self, point: complex) -> complex:
        x = min(max(point.real, self.left), self.right)
        return complex(x, min(max(point.imag, self.bottom), self.top))

    def is_cut_by(self, a: complex, b: complex) -> bool:
        """Whether any of the segment from `a` to `b` lies in the box."""
        return self.crossing(a, b) is not None

    def crossing(self, a: complex, b: complex) -> tuple[float, float] | None:
        """The shares of the way from `a` to `b` at which it enters and leaves the box, if it does.

        This is Liang and Barsky's clip.
        """
        left, bottom, right, top = self
        enter, leave = 0.0, 1.0
        for start, run, low, high in (
            (a.real, b.real - a.real, left, right),
            (a.imag, b.imag - a.imag, bottom, top),
        ):
            if run:
                near, far = (low - start) / run, (high - start) / run
                if far < near:
                    near, far = far, near
                if near > leave or far < enter:
                    return None
                if near > enter:
                    enter = near
                if far < leave:
                    leave = far
            elif not low <= start <= high:
                return None
        return enter, leave
