"""One member under its own loads, in its local axes.

A member carries its loads as a simple span would, and passes them to its nodes by the lever rule.
Its unknown forces then add a constant tension and a straight moment diagram.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .model import Member, PointLoad, Quantity, SpreadLoad
from .piecewise import Piecewise, total, value_at
from .polynomials import Polynomial, add, evaluate, integral, substitute

MemberLoad = PointLoad | SpreadLoad

# Three Gauss points integrate a linear load times a cubic exactly: (position, weight) on 0 to 1.
_GAUSS = ((0.5 - math.sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + math.sqrt(0.15), 5 / 18))


class SimpleSpan(NamedTuple):
    """What a member's loads do to it as a simple span.

    `first` and `second` are the (along, across) forces passed to its nodes. `area` and
    `area_moment` belong to its moment diagram, the latter about the first end.
    """

    first: tuple[float, float]
    second: tuple[float, float]
    area: float
    area_moment: float


def simple_span(member: Member, loads: Sequence[MemberLoad]) -> SimpleSpan:
    length = member.length
    along_1 = across_1 = along_2 = across_2 = area = area_moment = 0.0
    for a, along, across, couple in _as_points(member, loads):
        b = length - a
        along_1 += along * b / length
        along_2 += along * a / length
        across_1 += (across * b - couple) / length
        across_2 += (across * a + couple) / length
        area -= (across * a * b + couple * (b - a)) / 2
        area_moment -= (across * a * b * (length + a) + couple * (length**2 - 3 * a * a)) / 6
    return SimpleSpan((along_1, across_1), (along_2, across_2), area, area_moment)


def _as_points(member: Member, loads: Sequence[MemberLoad]) -> Iterator[tuple[float, ...]]:
    for load in loads:
        if isinstance(load, PointLoad):
            yield load.at, *member.local(load.fx, load.fy), load.mz
            continue
        along, across = _intensities(member, load)
        width = load.end - load.start
        for share, weight in _GAUSS:
            run, part = share * width, weight * width
            yield load.start + run, part * evaluate(along, run), part * evaluate(across, run), 0.0


def _intensities(member: Member, load: SpreadLoad) -> tuple[Polynomial, Polynomial]:
    """Along and across the member, per length of it, in powers of distance from the load's start."""
    cos, sin = member.axis
    for_x, for_y = (abs(sin), abs(cos)) if load.projected else (1.0, 1.0)
    start = member.local(for_x * load.wx[0], for_y * load.wy[0])
    end = member.local(for_x * load.wx[1], for_y * load.wy[1])
    width = load.end - load.start
    return (start[0], (end[0] - start[0]) / width), (start[1], (end[1] - start[1]) / width)


def force_diagrams(
    member: Member, loads: Sequence[MemberLoad], axial: float, shear: float, moment: float
) -> dict[Quantity, Piecewise]:
    """Walks along the member from the forces at its first end, before any load there."""
    points: dict[float, list[PointLoad]] = {0.0: [], member.length: []}
    starts: dict[float, list[SpreadLoad]] = {}
    for load in loads:
        if isinstance(load, PointLoad):
            points.setdefault(load.at, []).append(load)
        else:
            starts.setdefault(load.start, []).append(load)
            points.setdefault(load.start, [])
            points.setdefault(load.end, [])
    breaks = tuple(sorted(points))
    axials, shears, moments = [], [], []
    acting: list[SpreadLoad] = []
    for start, end in pairwise(breaks):
        for point in points[start]:
            along, across = member.local(point.fx, point.fy)
            axial, shear = total(axial, -along), total(shear, across)
            moment = total(moment, -point.mz)
        acting = [load for load in (*acting, *starts.get(start, ())) if load.end > start]
        pull: Polynomial = ()
        lift: Polynomial = ()
        for load in acting:
            lengthwise, crosswise = _intensities(member, load)
            pull = add(pull, substitute(lengthwise, start - load.start))
            lift = add(lift, substitute(crosswise, start - load.start))
        axials.append(integral([-coefficient for coefficient in pull], axial))
        shears.append(integral(lift, shear))
        moments.append(integral(shears[-1], moment))
        axial, shear, moment = (value_at(p[-1], end - start) for p in (axials, shears, moments))
    return {
        "axial": Piecewise(breaks, tuple(axials)),
        "shear": Piecewise(breaks, tuple(shears)),
        "moment": Piecewise(breaks, tuple(moments)),
    }


def deflection(member: Member, moment: Piecewise, first: float, second: float) -> Piecewise:
    """The curvature integrated twice, through the given movements of the two ends."""
    curvature = moment.scaled(1 / member.EI)
    bent = curvature.integral().integral().at(member.length)
    return curvature.integral((second - first - bent) / member.length).integral(first)
