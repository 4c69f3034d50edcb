"""Plane geometry on the sheet. A point is a complex number, x + iy, with y up."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

UP, DOWN, LEFT, RIGHT = 1j, -1j, -1 + 0j, 1 + 0j
_CELL = 80.0
# The most segments of a line that are filed together.
_RUN = 32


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


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[complex]) -> "Box":
        listed = list(points)
        xs, ys = [point.real for point in listed], [point.imag for point in listed]
        return cls(min(xs), min(ys), max(xs), max(ys))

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

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.bottom < other.top
            and other.bottom < self.top
        )

    def is_cut_by(self, a: complex, b: complex) -> bool:
        """Whether any of the segment from `a` to `b` lies in the box (Liang and Barsky's clip)."""
        enter, leave = 0.0, 1.0
        for start, run, low, high in (
            (a.real, b.real - a.real, self.left, self.right),
            (a.imag, b.imag - a.imag, self.bottom, self.top),
        ):
            if run:
                near, far = (low - start) / run, (high - start) / run
                if far < near:
                    near, far = far, near
                if near > leave or far < enter:
                    return False
                enter, leave = max(enter, near), min(leave, far)
            elif not low <= start <= high:
                return False
        return True


class _Stroke(NamedTuple):
    """Joined segments, half their width, and the box that holds them."""

    points: Sequence[complex]
    half: float
    bounds: Box


class Obstacles:
    """The lines and text boxes on a sheet, filed by grid cell so that big sheets stay quick."""

    def __init__(self) -> None:
        self._lines: dict[tuple[int, int], list[_Stroke]] = defaultdict(list)
        self._boxes: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def add_line(self, points: Sequence[complex], width: float = 0.0) -> None:
        half = width / 2
        for start in range(0, len(points) - 1, _RUN):
            run = points[start : start + _RUN + 1]
            # With room to spare, so that only `is_cut_by` decides whether a line touches a box.
            stroke = _Stroke(run, half, Box.around(run).grown(half + 0.01, half + 0.01))
            for cell in _cells(stroke.bounds):
                self._lines[cell].append(stroke)

    def add_box(self, box: Box) -> None:
        for cell in _cells(box):
            self._boxes[cell].append(box)

    def lines_in(self, box: Box) -> Iterator[tuple[complex, complex]]:
        for cell in _cells(box):
            for points, half, bounds in self._lines.get(cell, ()):
                if box.meets(bounds):
                    grown = box.grown(half, half)
                    yield from (ends for ends in pairwise(points) if grown.is_cut_by(*ends))

    def boxes_in(self, box: Box) -> Iterator[Box]:
        near = (other for cell in _cells(box) for other in self._boxes.get(cell, ()))
        return (other for other in near if box.meets(other))

    def is_free(self, box: Box) -> bool:
        return not any(self.boxes_in(box)) and not any(self.lines_in(box))

    def crosses_text(self, a: complex, b: complex) -> bool:
        near = self.boxes_in(Box.around((a, b)).grown(1, 1))
        return any(box.grown(1, 1).is_cut_by(a, b) for box in near)


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    columns = range(int(box.left // _CELL), int(box.right // _CELL) + 1)
    return product(columns, range(int(box.bottom // _CELL), int(box.top // _CELL) + 1))
