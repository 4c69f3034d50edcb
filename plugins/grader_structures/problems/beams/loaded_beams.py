"""A straight beam of one section, its supports and the loads that stand on it.

Places are distances from the left end. Forces are positive downward, and couples clockwise.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal

from grader import Value
from grader_structures.methods.notation import UNITS, UnitSystem

LoadKind = Literal["point", "couple", "uniform", "rising", "falling"]

HINGE = "H"
_LETTERS = "ABCDEFGJKNQSTUYZ"
_CENTROIDS = {"uniform": 1 / 2, "rising": 2 / 3, "falling": 1 / 3}


class Load(Value):
    """A spread load runs from `at` to `to`. A triangle rises to `size`, or falls from it."""

    kind: LoadKind
    size: float
    at: float
    to: float | None = None

    @property
    def end(self) -> float:
        return self.at if self.to is None else self.to

    @property
    def extent(self) -> float:
        return self.end - self.at

    @property
    def is_triangle(self) -> bool:
        return self.kind in ("rising", "falling")

    @property
    def force(self) -> float:
        if self.to is None:
            return self.size if self.kind == "point" else 0.0
        return self.size * self.extent / (2 if self.is_triangle else 1)

    @property
    def centroid(self) -> float:
        return self.at + self.extent * _CENTROIDS.get(self.kind, 0.0)

    def intensity(self, x: float) -> float:
        """Of a spread load, at a place under it."""
        share = (x - self.at) / self.extent
        return self.size * {"rising": share, "falling": 1 - share}.get(self.kind, 1.0)

    def within(self, low: float, high: float) -> Iterator["Load"]:
        """The spread load between two places. A trapezium comes as a rectangle and a triangle."""
        start, end = max(low, self.at), min(high, self.end)
        if start < end:
            least, most = sorted((self.intensity(start), self.intensity(end)))
            if least:
                yield Load(kind="uniform", size=least, at=start, to=end)
            if most > least:
                yield Load(kind=self.kind, size=most - least, at=start, to=end)


class Support(Value):
    kind: Literal["pin", "roller", "fixed"]
    at: float


class Beam(Value):
    """`supports` are in order from the left."""

    units: UnitSystem = "SI"
    length: float
    supports: tuple[Support, ...]
    hinge: float | None = None
    loads: tuple[Load, ...] = ()

    @property
    def nodes(self) -> list[float]:
        hinges = () if self.hinge is None else (self.hinge,)
        return sorted({0.0, self.length, *hinges, *(support.at for support in self.supports)})

    @property
    def points(self) -> dict[float, str]:
        """Each place where something acts, starts or stops, from left to right, with its letter.

        Supports and then free ends are lettered first, so that loads do not change their names.
        """
        places = sorted({*self.nodes, *(x for load in self.loads for x in (load.at, load.end))})
        order = dict.fromkeys([*(each.at for each in self.supports), 0, self.length, *places])
        letters = dict(zip((x for x in order if x != self.hinge), _LETTERS, strict=False))
        return {x: letters.get(x, HINGE) for x in places}

    @property
    def members(self) -> dict[str, tuple[float, float]]:
        letter = self.points
        return {letter[start] + letter[end]: (start, end) for start, end in pairwise(self.nodes)}

    def locate(self, x: float) -> tuple[str, float]:
        """The first member that reaches a place, and the distance along it."""
        return next((name, x - start) for name, (start, end) in self.members.items() if x <= end)

    def mirrored(self) -> "Beam":
        def flipped(load: Load) -> Load:
            kinds: dict[LoadKind, LoadKind] = {"rising": "falling", "falling": "rising"}
            return Load(
                kind=kinds.get(load.kind, load.kind),
                size=-load.size if load.kind == "couple" else load.size,
                at=self.length - load.end,
                to=None if load.to is None else self.length - load.at,
            )

        supports = (Support(kind=each.kind, at=self.length - each.at) for each in self.supports)
        return Beam(
            units=self.units,
            length=self.length,
            supports=tuple(supports)[::-1],
            hinge=None if self.hinge is None else self.length - self.hinge,
            loads=tuple(map(flipped, self.loads))[::-1],
        )


def structure_of(beam: Beam, rigidity: float = 1.0) -> dict[str, Any]:
    """The beam as a structure file, without `find`."""
    letter = beam.points
    hinges = {} if beam.hinge is None else {"hinges": [HINGE]}
    return {
        "units": UNITS[beam.units].name,
        "nodes": {letter[x]: [x, 0.0] for x in beam.nodes},
        "members": {name: {"ends": [*name], "EI": rigidity} for name in beam.members},
        **hinges,
        "supports": {letter[support.at]: support.kind for support in beam.supports},
        "loads": [entry for load in beam.loads for entry in _entries(beam, load)],
    }


def _entries(beam: Beam, load: Load) -> Iterator[dict[str, Any]]:
    if load.to is None:
        member, at = beam.locate(load.at)
        on_node = load.at in beam.nodes
        place = {"node": beam.points[load.at]} if on_node else {"member": member, "at": at}
        yield {**place, "fy" if load.kind == "point" else "mz": -load.size}
    for name, (start, end) in beam.members.items():
        low, high = max(start, load.at), min(end, load.end)
        if low < high:
            ends = [0.0 - load.intensity(low), 0.0 - load.intensity(high)]
            wy = ends if load.is_triangle else -load.size
            yield {"member": name, "from": low - start, "to": high - start, "wy": wy}
