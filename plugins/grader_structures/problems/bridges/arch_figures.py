"""Figures of a three-hinged arch, drawn as the smooth parabola."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from grader_structures.drawing import Figure, Symbol, Vehicle
from grader_structures.methods.notation import Units
from grader_structures.numerals import with_unit
from grader_structures.problems.bridges.arch_loads import (
    Loading,
    MovingUdl,
    MovingWheels,
    StandingLoads,
)
from grader_structures.problems.bridges.arches import Arch

_PIECES = 24


def given(arch: Arch, loading: Loading, units: Units) -> str:
    figure, stations = rib(arch, units), {0, arch.section, arch.span / 2, arch.span}
    if isinstance(loading, StandingLoads):
        point = (loading.at, arch.height(loading.at))
        figure.force(point, (0, -1), with_unit(loading.point, units.force))
        figure.patch(*loading.cover(arch.span), loading.udl)
        stations.add(loading.at)
    elif isinstance(loading, MovingWheels):
        figure.vehicle(Vehicle(loading.wheels, loading.gaps), numbered=True)
    elif isinstance(loading, MovingUdl):
        figure.vehicle(Vehicle(udl=loading.udl, pattern=True))
    figure.dimension(sorted(stations))
    return figure.dimension([0, arch.rise], side="right").svg()


def rib(arch: Arch, units: Units) -> Figure:
    structure = _structure(arch, {"A": 0, "C": arch.span / 2, "B": arch.span}, units)
    figure = Figure(structure, names=False, dimensions=False)
    figure.curve("AC", _curve(arch, 0, arch.span / 2))
    figure.curve("CB", _curve(arch, arch.span / 2, arch.span))
    figure.label("A", Symbol("A"), side="left").label("B", Symbol("B"), side="right")
    figure.label("C", Symbol("C"), side="below")
    return figure.mark((arch.section, arch.height(arch.section)), Symbol("D"), side="below")


def under_road(arch: Arch, units: Units) -> Figure:
    """With a level line over the crown, for moving loads to stand on."""
    return rib(arch, units).line([(0, arch.rise), (arch.span, arch.rise)], dashed=False)


def free_body(arch: Arch, units: Units) -> str:
    """The rib to the left of D, with each action at the cut in its positive sense."""
    places = {name: x for name, x in arch.places.items() if x <= arch.section and name != "E"}
    structure = _structure(arch, places, units)
    figure = Figure(structure, names=False, supports=False, dimensions=False)
    for name in structure["members"]:
        figure.curve(name, _curve(arch, places[name[0]], places[name[1]]))
    sine, cosine = math.sin(arch.angle), math.cos(arch.angle)
    figure.force("A", (0, 1), Symbol("V", "A")).force("A", (1, 0), Symbol("H"))
    figure.force("D", (-cosine, -sine), Symbol("N"))
    figure.force("D", (sine, -cosine), Symbol("Q"), pulls=True).couple("D", 1, Symbol("M"))
    figure.dimension([0, arch.section], [Symbol("x")])
    return figure.dimension([0, arch.height(arch.section)], [Symbol("y")], side="right").svg()


def _curve(arch: Arch, start: float, end: float) -> list[tuple[float, float]]:
    places = (start + (end - start) * n / _PIECES for n in range(_PIECES + 1))
    return [(x, arch.height(x)) for x in places]


def _structure(arch: Arch, places: Mapping[str, float], units: Units) -> dict[str, Any]:
    return {
        "units": units.name,
        "nodes": {name: [x, arch.height(x)] for name, x in places.items()},
        "members": {a + b: {"ends": [a, b]} for a, b in pairwise(places)},
        "supports": {name: "pin" for name in places if name in "AB"},
        "hinges": [name for name in places if name == "C"],
    }
