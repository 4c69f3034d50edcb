"""A straight run of beam with its loads. Vectors are complex numbers; couples are anticlockwise."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, assert_never

from grader_structures.mechanics import (
    Member,
    MemberEffect,
    Misfit,
    NodeLoad,
    PointLoad,
    Settlement,
    Side,
    SpreadLoad,
    Structure,
    Temperature,
)

SAME = 1e-9


class Point(NamedTuple):
    at: float
    force: complex
    couple: float = 0.0


class Spread(NamedTuple):
    """The intensities are per length of the run."""

    start: float
    end: float
    first: complex
    last: complex

    def intensity(self, x: float) -> complex:
        return self.first + (self.last - self.first) * (x - self.start) / (self.end - self.start)

    def resultants(self, low: float, high: float) -> Iterator[Point]:
        """Of what lies between two places, as a rectangle and a triangle."""
        start, end = max(low, self.start), min(high, self.end)
        if (length := end - start) > SAME * self.end:
            (light, _), (heavy, x) = sorted(
                ((self.intensity(x), x) for x in (start, end)), key=lambda pair: abs(pair[0])
            )
            middle = (start + end) / 2
            if abs(light) > SAME * abs(heavy):
                yield Point(middle, light * length)
            if abs(heavy - light) > SAME * abs(heavy):
                yield Point(middle + (x - middle) / 3, (heavy - light) * length / 2)


@dataclass(frozen=True)
class Run:
    """`members` gives each one's first end as a place along the run, and 1 or -1 for its way."""

    ends: tuple[str, str]
    origin: complex
    axis: complex
    length: float
    members: Mapping[str, tuple[float, int]]
    points: Sequence[Point]
    spreads: Sequence[Spread]

    def place(self, at: float) -> complex:
        return self.origin + at * self.axis

    def across(self, force: complex) -> float:
        """Its component along local -y, which is downward on a beam that runs to the right."""
        pressing = -(force / self.axis).imag
        return pressing if abs(pressing) > SAME * abs(force) else 0.0

    def loads(self) -> list[Point]:
        return self.before(self.length, "after")

    def before(self, x: float, side: Side) -> list[Point]:
        """The resultants between the first end and a section on that side of `x`."""
        edge = x + SAME * self.length * (1 if side == "after" else -1)
        spread = [point for each in self.spreads for point in each.resultants(0, x)]
        return sorted([*(p for p in self.points if p.at < edge), *spread], key=lambda p: p.at)

    def beyond(self, x: float, side: Side) -> list[Point]:
        edge = x + SAME * self.length * (1 if side == "after" else -1)
        spread = [point for each in self.spreads for point in each.resultants(x, self.length)]
        return sorted([*(p for p in self.points if p.at >= edge), *spread], key=lambda p: p.at)

    def locate(self, member: Member, effect: MemberEffect) -> tuple[float, Side]:
        """A member's section as a place along the run. At its ends, the section is just inside."""
        (start, way), at = self.members[member.name], effect.at or 0.0
        onward = at == 0 or (effect.side == "after" and at < member.length)
        return start + way * at, "after" if onward == (way > 0) else "before"


def position(structure: Structure, node: str) -> complex:
    return complex(*structure.nodes[node])


def at_nodes(structure: Structure) -> dict[str, Point]:
    """The load on each node, with what acts at the very end of a member there."""
    forces: dict[str, complex] = defaultdict(complex)
    couples: dict[str, float] = defaultdict(float)
    for load in structure.loads:
        match load:
            case NodeLoad():
                node: str | None = load.node
            case PointLoad():
                node = _end_under(structure.members[load.member], load)
            case SpreadLoad() | Settlement() | Temperature() | Misfit():
                continue
            case _:
                assert_never(load)
        if node is not None:
            forces[node] += complex(load.fx, load.fy)
            couples[node] += load.mz
    return {node: Point(0.0, forces[node], couples[node]) for node in forces}


def _end_under(member: Member, load: PointLoad) -> str | None:
    if 0 < load.at < member.length:
        return None
    if load.mz and member.pinned[load.at > 0]:
        raise ValueError("a couple on a pinned end is left to the solver")
    return member.ends[load.at > 0]


def run_of(structure: Structure, members: Sequence[Member], ends: tuple[str, str]) -> Run:
    """Members that lie in line between those ends, with the loads on the nodes between them."""
    origin, reach = position(structure, ends[0]), position(structure, ends[1])
    length = abs(reach - origin)
    axis = (reach - origin) / length
    places = {
        m.name: (
            abs(position(structure, m.ends[0]) - origin),
            1 if (complex(*m.axis) / axis).real > 0 else -1,
        )
        for m in members
    }
    inner = {end for member in members for end in member.ends}.difference(ends)
    points = [
        load._replace(at=abs(position(structure, node) - origin))
        for node, load in at_nodes(structure).items()
        if node in inner
    ]
    _, _, point_loads, spread_loads, _ = structure.loads_by_kind
    for point in point_loads:
        if point.member in places and _end_under(structure.members[point.member], point) is None:
            start, way = places[point.member]
            points.append(Point(start + way * point.at, complex(point.fx, point.fy), point.mz))
    spreads = []
    for load in spread_loads:
        if load.member in places:
            member, (start, way) = structure.members[load.member], places[load.member]
            cos, sin = map(abs, member.axis) if load.projected else (1, 1)
            a, b = (complex(x * sin, y * cos) for x, y in zip(load.wx, load.wy, strict=True))
            low, high = start + way * load.start, start + way * load.end
            spreads.append(Spread(low, high, a, b) if way > 0 else Spread(high, low, b, a))
    return Run(ends, origin, axis, length, places, points, spreads)
