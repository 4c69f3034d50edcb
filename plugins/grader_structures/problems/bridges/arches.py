"""A parabolic three-hinged arch and its loads: as structure files, in a figure and in numbers."""

import math
from itertools import pairwise
from typing import Any, Literal

from grader import Value
from grader_structures.drawing import Figure, Symbol, Vehicle
from grader_structures.methods.arches.ribs import Letter
from grader_structures.methods.arches.three_hinges import Blend, simple_moment, simple_shear
from grader_structures.methods.notation import Units
from grader_structures.numerals import with_unit


class StandingLoads(Value):
    """A uniform load on one half of the span, and a point load `at` from A."""

    kind: Literal["standing loads"] = "standing loads"
    udl: float
    half: Literal["left", "right"]
    point: float
    at: float

    def cover(self, span: float) -> tuple[float, float]:
        return (0, span / 2) if self.half == "left" else (span / 2, span)


class UnitLoad(Value):
    kind: Literal["influence lines"] = "influence lines"


class MovingWheels(Value):
    """Wheels from the leading one back, which may cross in either direction."""

    kind: Literal["moving wheels"] = "moving wheels"
    wheels: tuple[float, ...]
    gaps: tuple[float, ...]


class MovingUdl(Value):
    """A uniform load that may cover any parts of the span."""

    kind: Literal["moving uniform load"] = "moving uniform load"
    udl: float


Loading = StandingLoads | UnitLoad | MovingWheels | MovingUdl


class Arch(Value):
    """From A on the left, over the crown C, to B. The section D is `section` from A."""

    span: float
    rise: float
    section: float

    def height(self, x: float) -> float:
        return 4 * self.rise * x * (self.span - x) / self.span**2

    @property
    def angle(self) -> float:
        """Of the rib at D. It is negative beyond the crown."""
        return math.atan(4 * self.rise * (self.span - 2 * self.section) / self.span**2)

    @property
    def places(self) -> dict[str, float]:
        places = {"A": 0.0, "D": self.section, "C": self.span / 2, "B": self.span}
        return dict(sorted(places.items(), key=lambda place: place[1]))

    def locate(self, x: float) -> tuple[str, float]:
        """The member of the rib, and the position on it."""
        return ("AC", x) if 2 * x < self.span else ("CB", x - self.span / 2)

    def blend(self, letter: Letter) -> Blend:
        sine, cosine, x = math.sin(self.angle), math.cos(self.angle), self.section
        if letter in "HM":
            multiples = (0.0, 1.0) if letter == "H" else (1.0, -self.height(x))
            at = self.span / 2 if letter == "H" else x
            return Blend(simple_moment(self.span, at), self.rise, *multiples)
        multiples = (sine, cosine) if letter == "N" else (cosine, -sine)
        return Blend(simple_shear(self.span, x, x), self.rise, *multiples)

    def rib(self, units: Units) -> dict[str, Any]:
        file = self._through({"A": 0.0, "C": self.span / 2, "B": self.span}, units)
        for member, x in zip(file["members"].values(), (0.25, 0.75), strict=True):
            member |= {"curve": "parabola", "through": [x * self.span, 0.75 * self.rise]}
        return file

    def structure(self, loading: Loading, units: Units) -> dict[str, Any]:
        """Under moving loads it is a polygon, which is far quicker to solve.

        That has the rib's reactions, and its moments at the nodes. E mirrors D.
        """
        if isinstance(loading, StandingLoads):
            member, at = self.locate(loading.at)
            half = "AC" if loading.half == "left" else "CB"
            spread = {"member": half, "wy": -loading.udl, "projected": True}
            return self.rib(units) | {
                "loads": [spread, {"member": member, "at": at, "fy": -loading.point}]
            }
        places = sorted((self.places | {"E": self.span - self.section}).items(), key=lambda p: p[1])
        file = self._through(dict(places), units) | {"deck": [name for name, _ in places]}
        if isinstance(loading, MovingWheels):
            file["moving"] = {"live": {"wheels": [*loading.wheels], "gaps": [*loading.gaps]}}
        elif isinstance(loading, MovingUdl):
            file["moving"] = {"live": {"udl": loading.udl, "pattern": True}}
        return file

    def effects(self, loading: Loading) -> dict[Letter, dict[str, Any]]:
        """What its `structure` can be asked. A polygon has not the rib's slope."""
        thrust, (member, at) = {"reaction": "A", "dof": "x"}, self.locate(self.section)
        if not isinstance(loading, StandingLoads):
            return {"H": thrust, "M": {"moment": "DC" if member == "AC" else "DB", "at": 0}}
        moment, axial, shear = ({each: member, "at": at} for each in ("moment", "axial", "shear"))
        return {"H": thrust, "M": moment, "N": axial, "Q": shear}

    def drawn(self, units: Units) -> Figure:
        figure = Figure(self.rib(units), names=False, dimensions=False)
        figure.label("A", Symbol("A"), side="left").label("B", Symbol("B"), side="right")
        figure.label("C", Symbol("C"), side="below")
        return figure.mark((self.section, self.height(self.section)), Symbol("D"), side="below")

    def figure(self, loading: Loading, units: Units) -> str:
        figure, stations = self.drawn(units), {*self.places.values()}
        if isinstance(loading, StandingLoads):
            point = (loading.at, self.height(loading.at))
            figure.force(point, (0, -1), with_unit(loading.point, units.force))
            figure.patch(*loading.cover(self.span), loading.udl)
            stations.add(loading.at)
        elif isinstance(loading, MovingWheels):
            figure.vehicle(Vehicle(loading.wheels, loading.gaps), numbered=True)
        elif isinstance(loading, MovingUdl):
            figure.vehicle(Vehicle(udl=loading.udl, pattern=True))
        return figure.dimension(sorted(stations)).dimension([0, self.rise], side="right").svg()

    def _through(self, places: dict[str, float], units: Units) -> dict[str, Any]:
        return {
            "units": units.name,
            "nodes": {name: [x, self.height(x)] for name, x in places.items()},
            "members": {a + b: {"ends": [a, b]} for a, b in pairwise(places)},
            "supports": {"A": "pin", "B": "pin"},
            "hinges": ["C"],
        }
