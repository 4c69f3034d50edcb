"""Turning the points that a student drew into a diagram on the key's own stations."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from grader.answers.kinds.sketch.curves import key_curves
from grader.answers.kinds.sketch.diagram import Diagram, Ordinate, key_diagram, key_shapes
from grader.answers.kinds.sketch.part import MIRRORED, Shape, SketchPart
from grader.answers.kinds.sketch.points import Point
from grader.answers.parts import Tolerance
from grader.answers.tolerance import Target

# An added station is the key's if it is within this share of the axis.
NEAR = 0.02
# By sense, a key below this share of the largest may be drawn as zero.
_SLIGHT = 0.1
# A share of the largest ordinate that is wrong, and that no known mistake leads to.
_ASTRAY = 0.377


class Cover(NamedTuple):
    """The student's points that span a stretch of the key, and whether two are at its ends."""

    points: Sequence[Point]
    has_ends: bool


class Match(NamedTuple):
    diagram: Diagram
    covers: Sequence[Cover]


def matched(part: SketchPart, points: Sequence[Point], tolerance: Tolerance) -> Match:
    """Whatever is as good as the key becomes the key's, such as another shape that is right."""
    key, around = key_diagram(part), _around(part, points)
    before, after = [], []
    for station, (low, high) in zip(part.stations, around, strict=True):
        a, b = points[low], points[high]
        passing = a.after + (b.before - a.after) * (station.x - a.x) / (b.x - a.x or 1.0)
        before.append(a.before if low == high else passing)
        after.append(a.after if low == high else passing)
    curves = key_curves(part) if part.place_stations else []
    zero = Ordinate(0.0, tolerance, max((abs(y) for c in curves for y in c), default=0.0), True)
    shapes, covers = list[Shape | None](), []
    for index, (n, shape) in enumerate(zip(key.starts, key_shapes(part), strict=True)):
        (low, past), (short, high) = around[n : n + 2]
        covers.append(cover := Cover(points[low : high + 1], low == past and short == high))
        drawn = points[low].shape
        if len(cover.points) > 2 or not cover.has_ends:
            ends = part.stations[n].x, part.stations[n + 1].x
            stretch = _Stretch(*ends, curves[index], shape, zero)
            drawn = stretch.shape_of(cover, after[n], before[n + 1])
        right = (shape, *part.stations[n].also)
        if drawn and drawn not in right and MIRRORED[drawn] in right:
            drawn = MIRRORED[shape]
        shapes.append(shape if drawn in right else drawn)
    if part.by_sense:
        size = max(map(abs, before + after))
        before, after = (
            [_by_sense(*pair, tolerance.value * size, key.largest) for pair in zip(*s, strict=True)]
            for s in ((before, key.before), (after, key.after))
        )
    return Match(Diagram(tuple(before), tuple(after), tuple(shapes), key.starts), covers)


def _around(part: SketchPart, points: Sequence[Point]) -> list[tuple[int, int]]:
    """For each station of the key, the point that is at it, twice; or else the two beside it."""
    given, found = (n for n, point in enumerate(points) if not point.is_added), []
    for axis, own in enumerate(part.on_axes()):
        on_it = [n for n, point in enumerate(points) if point.axis == axis]
        for index, station in enumerate(own):
            if not station.hidden:
                found.append((n := next(given), n))
                continue
            gaps = station.x - own[index - 1].x, own[index + 1].x - station.x
            reach = min(NEAR * (own[-1].x - own[0].x) * (1 + 1e-9), 0.499 * min(gaps))
            gap, n = min((abs(points[n].x - station.x), n) for n in on_it)
            if gap <= reach:
                found.append((n, n))
            else:
                found.append((n := max(n for n in on_it if points[n].x < station.x), n + 1))
    return found


class _Stretch(NamedTuple):
    """A stretch of the key. `curve` has its ordinates at even steps."""

    start: float
    end: float
    curve: Sequence[float]
    shape: Shape
    zero: Target

    def shape_of(self, cover: Cover, first: float, last: float) -> Shape | None:
        """The key's shape or its mirror image, if the points are on that between these ends."""
        if not cover.has_ends and {self.shape, *(p.shape for p in cover.points[:-1])} != {
            "straight"
        }:
            return None
        for shape, sign in ((self.shape, 1), (MIRRORED[self.shape], -1)):
            on_it = all(self._is_on(point, first, last, sign) for point in cover.points[1:-1])
            if on_it and all(a.shape in self._bends(a, b, sign) for a, b in pairwise(cover.points)):
                return shape
        return None

    def _is_on(self, point: Point, first: float, last: float, sign: int) -> bool:
        """On the key's curve, or on that curve carried to the student's own ends."""
        share, curve = (point.x - self.start) / (self.end - self.start), self.curve
        step = min(int(along := share * (len(curve) - 1)), len(curve) - 2)
        exact = sign * (curve[step] + (along - step) * (curve[step + 1] - curve[step]))
        carried = (
            exact + (1 - share) * (first - sign * curve[0]) + share * (last - sign * curve[-1])
        )
        return all(
            any(abs(value - y) <= self._allowance(y) for y in (exact, carried))
            for value in (point.before, point.after)
        )

    def _allowance(self, ordinate: float) -> float:
        return self.zero.at(ordinate).allowance + 1e-3 * self.zero.scale

    def _bends(self, a: Point, b: Point, sign: int) -> set[Shape]:
        """Each way that the curve bulges between two points."""
        if self.shape == "straight":
            return {"straight"}
        y, steps = self.curve, len(self.curve) - 1
        low, high = ((p.x - self.start) / (self.end - self.start) * steps for p in (a, b))
        near = range(max(1, math.floor(low)), min(steps - 1, math.ceil(high)) + 1)
        bulges = (2 * y[n] - y[n - 1] - y[n + 1] for n in near)
        ups = {bulge > 0 for bulge in bulges if abs(bulge) > 1e-5 * self.zero.scale}
        ups = ups or {self.shape == "bulges_up"}
        return {"bulges_up" if is_up == (sign > 0) else "bulges_down" for is_up in ups}


def _by_sense(drawn: float, key: float, least: float, largest: float) -> float:
    """The key if the sense is right. `least` is how near the axis a point counts as on it."""
    is_slight = abs(key) <= _SLIGHT * largest
    if drawn * key > 0 or (is_slight and abs(drawn) <= least):
        return key
    if is_slight:
        return math.copysign(_ASTRAY * (largest or 1.0), drawn)
    return -key if drawn else 0.0
