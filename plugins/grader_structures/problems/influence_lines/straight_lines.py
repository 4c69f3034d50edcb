"""An influence line of straight pieces in plain numbers, for the fairness rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

Vertex = tuple[float, float]


@dataclass(frozen=True)
class InfluenceLine:
    """The place and ordinate of each corner, from left to right."""

    corners: tuple[Vertex, ...]

    def pieces(self) -> Iterator[tuple[Vertex, Vertex]]:
        """The straight pieces, divided where they cross the axis."""
        for (x1, y1), (x2, y2) in pairwise(self.corners):
            crossing = [(x1 + (x2 - x1) * y1 / (y1 - y2), 0.0)] if y1 * y2 < 0 else []
            yield from pairwise([(x1, y1), *crossing, (x2, y2)])

    def area(self, sign: int) -> float:
        """The signed area above the axis (`sign` 1) or below it (-1)."""
        areas = (_area(*piece) for piece in self.pieces())
        return sum(area for area in areas if area * sign > 0)

    @property
    def net_area(self) -> float:
        return self.area(1) + self.area(-1)

    def peak(self, sign: int) -> float:
        """The ordinate furthest to that side of the axis, or 0 if there is none."""
        return sign * max(0.0, *(sign * ordinate for _, ordinate in self.corners))

    def sides(self, x: float) -> tuple[float, float]:
        """The ordinates just left and just right of `x`. Beyond the line's ends they are 0."""
        (start, _), (end, _) = self.corners[0], self.corners[-1]
        closed = [(start, 0.0), *self.corners, (end, 0.0)]
        if here := [y for place, y in closed if abs(place - x) <= 1e-9 * (end - start)]:
            return here[0], here[-1]
        for (x1, y1), (x2, y2) in pairwise(self.corners):
            if x1 < x < x2:
                y = y1 + (y2 - y1) * (x - x1) / (x2 - x1)
                return y, y
        return 0.0, 0.0

    def between(self, start: float, end: float) -> "InfluenceLine":
        """The part of the line under a load from `start` to `end`."""
        inside = (corner for corner in self.corners if start < corner[0] < end)
        return InfluenceLine(((start, self.sides(start)[1]), *inside, (end, self.sides(end)[0])))


def _area(start: Vertex, end: Vertex) -> float:
    return (end[0] - start[0]) * (start[1] + end[1]) / 2
