"""The effects of loads, from the ordinates and areas of an influence line of straight pieces."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from grader import Value
from grader_structures.methods.notation import Units, added, display, factor, paragraphs, table, tex
from grader_structures.numerals import numeral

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

    def stretch(self, sign: int) -> list[Vertex]:
        """The ends of the pieces that lie above the axis (`sign` 1) or below it (-1)."""
        return [end for piece in self.pieces() if _area(*piece) * sign > 0 for end in piece]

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


class Loading(Value):
    """A uniform dead load, a uniform live load on any parts of the deck, and a moving point."""

    dead: float
    live: float
    point: float

    def terms(self, line: InfluenceLine, sign: int) -> tuple[float, float, float]:
        """What each of the three adds to the maximum (`sign` 1) or the minimum (-1)."""
        return self.dead * line.net_area, self.live * line.area(sign), self.point * line.peak(sign)

    def explain_dead(self, line: InfluenceLine, units: Units) -> str:
        net, areas = line.net_area, [area for area in (line.area(1), line.area(-1)) if area]
        area = f"({added(areas)})" if len(areas) > 1 else factor(net)
        return paragraphs(
            "A uniform load gives its intensity times the area under it. The dead load covers the "
            "whole deck, so",
            display(r"F_\text{dead}", rf"{tex(self.dead)} \times {area}"),
            display(r"F_\text{dead}", _axial(self.dead * net, units)),
        )

    def explain_live(self, line: InfluenceLine, sign: int, units: Units) -> str:
        symbol, side = (r"F_\text{max}", "positive") if sign > 0 else (r"F_\text{min}", "negative")
        dead, live, point = self.terms(line, sign)
        result = display(symbol, _axial(dead + live + point, units))
        if not live:
            why = f"The line is nowhere {side}, so leave the live load off. The dead load remains:"
            return paragraphs(why, result)
        reverses = sign < 0 and sum(self.terms(line, 1)) > 0 > dead + live + point
        return paragraphs(
            f"Put the uniform live load only where the line is {side}, and the point load at the "
            f"{side} peak. They add",
            display(rf"{tex(self.live)} \times {factor(line.area(sign))}", tex(live, units.force)),
            display(
                rf"{tex(self.point)} \times {factor(line.peak(sign))}", tex(point, units.force)
            ),
            "With the dead load,",
            display(symbol, added([dead, live, point])),
            result,
            "The force reverses, so the member must resist tension and compression." * reverses,
        )


def explain(line: InfluenceLine, origin: str, units: Units, area_unit: str = "") -> str:
    """The areas are lengths unless `area_unit` says otherwise."""
    area_unit = area_unit or units.length
    crossings = [
        paragraphs(
            f"By similar triangles, the line crosses the axis at this distance from {origin}:",
            display(
                rf"{tex(x1)} + \frac{{{tex(x2 - x1)} \times {tex(abs(y1))}}}"
                rf"{{{tex(abs(y1))} + {tex(abs(y2))}}}",
                tex(x1 + (x2 - x1) * y1 / (y1 - y2), units.length),
            ),
        )
        for (x1, y1), (x2, y2) in pairwise(line.corners)
        if y1 * y2 < 0 and x1 < x2
    ]
    areas = {"A_{+}": line.area(1), "A_{-}": line.area(-1)}
    rows = [
        [
            f"{numeral(start[0])} to {numeral(end[0])}",
            f"{numeral(start[1])}, {numeral(end[1])}",
            numeral(_area(start, end)),
        ]
        for start, end in line.pieces()
        if start[0] < end[0]
    ]
    return paragraphs(
        *crossings,
        "The area under each straight piece is its length times the mean of its end ordinates.",
        table([f"From {origin} ({units.length})", "Ordinates", f"Area ({area_unit})"], rows),
        "Above and below the axis they add up to" if all(areas.values()) else "They add up to",
        *(display(symbol, tex(area, area_unit)) for symbol, area in areas.items() if area),
    )


def _area(start: Vertex, end: Vertex) -> float:
    return (end[0] - start[0]) * (start[1] + end[1]) / 2


def _axial(force: float, units: Units) -> str:
    return tex(force, f"{units.force} ({'tension' if force > 0 else 'compression'})")
