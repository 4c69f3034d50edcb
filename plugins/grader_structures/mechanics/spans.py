"""One member under its own loads, in its local axes.

A member carries its loads as a simple span would, and passes them to its nodes by the lever rule.
Its unknown forces then add a constant tension and a straight moment diagram.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from .model import Member, PointLoad, SpreadLoad
from .piecewise import Piecewise, total
from .polynomials import Polynomial, add, substitute

MemberLoad = PointLoad | SpreadLoad

# Three Gauss points integrate a parabolic load times a cubic exactly: (position, weight) on 0 to 1.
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


def _as_points(member: Member, loads: Sequence[MemberLoad]) -> list[tuple[float, ...]]:
    points: list[tuple[float, ...]] = []
    for load in loads:
        if isinstance(load, PointLoad):
            points.append((load.at, *member.local(load.fx, load.fy), load.mz))
            continue
        (a0, a1, a2), (c0, c1, c2) = _intensities(member, load)
        width = load.end - load.start
        for share, weight in _GAUSS:
            run, part = share * width, weight * width
            along, across = a0 + run * (a1 + run * a2), c0 + run * (c1 + run * c2)
            points.append((load.start + run, part * along, part * across, 0.0))
    return points


def _intensities(member: Member, load: SpreadLoad) -> tuple[Polynomial, Polynomial]:
    """Along and across the member, per length of it, in powers of the distance into the load."""
    cos, sin = member.axis
    for_x, for_y = (abs(sin), abs(cos)) if load.projected else (1.0, 1.0)
    along, across = member.local(for_x * load.wx[0], for_y * load.wy[0])
    if load.wx[0] == load.wx[1] and load.wy[0] == load.wy[1] and not any(load.bulge):
        return (along, 0.0, 0.0), (across, 0.0, 0.0)
    end = member.local(for_x * load.wx[1], for_y * load.wy[1])
    bulge = member.local(4 * for_x * load.bulge[0], 4 * for_y * load.bulge[1])
    width = load.end - load.start
    return (
        (along, (end[0] - along + bulge[0]) / width, -bulge[0] / width / width),
        (across, (end[1] - across + bulge[1]) / width, -bulge[1] / width / width),
    )


def axial(member: Member, loads: Sequence[MemberLoad], start: float) -> Piecewise:
    """The axial force. In each diagram, `start` is the value at the first end, before any load."""
    return _running_force(member, loads, -start, 0).scaled(-1.0) if loads else _level(member, start)


def shear(member: Member, loads: Sequence[MemberLoad], start: float) -> Piecewise:
    return _running_force(member, loads, start, 1) if loads else _level(member, start)


def moment(shear: Piecewise, loads: Sequence[MemberLoad], start: float) -> Piecewise:
    couples = [(load.at, -load.mz) for load in loads if isinstance(load, PointLoad)]
    return shear.integral(start, couples)


def _level(member: Member, value: float) -> Piecewise:
    return Piecewise((0.0, member.length), ((value,),))


def _running_force(
    member: Member, loads: Sequence[MemberLoad], start: float, component: int
) -> Piecewise:
    """`start` plus the loads passed so far: along the member (component 0) or across it (1)."""
    jumps, spread, places = [], [], {0.0, member.length}
    for load in loads:
        if isinstance(load, PointLoad):
            jumps.append((load.at, member.local(load.fx, load.fy)[component]))
            places.add(load.at)
        else:
            spread.append(load)
            places.update((load.start, load.end))
    breaks = sorted(places)
    pieces: list[Polynomial] = [()] * (len(breaks) - 1)
    for load in spread:
        intensity = _intensities(member, load)[component]
        if not intensity[2]:
            intensity = intensity[:2]
        for index in range(bisect_left(breaks, load.start), bisect_left(breaks, load.end)):
            run = breaks[index] - load.start
            shifted = substitute(intensity, run) if run else intensity
            pieces[index] = add(pieces[index], shifted) if pieces[index] else shifted
    return Piecewise(tuple(breaks), tuple(pieces)).integral(start, jumps)


def slope(member: Member, curvature: Piecewise, shear: Piecewise, rise: float) -> Piecewise:
    """The rotation of the sections, where the second end moves across by `rise` more."""
    bent = deflection(member, curvature.integral(), shear, 0.0).at(member.length)
    return curvature.integral(total(rise, -bent) / member.length)


def deflection(member: Member, slope: Piecewise, shear: Piecewise, first: float) -> Piecewise:
    """The slope less the shear strain, integrated from the movement of the first end."""
    if member.GA:
        pairs = zip(slope.pieces, shear.scaled(-1 / member.GA).pieces, strict=True)
        slope = Piecewise(slope.breaks, tuple(add(*pair) for pair in pairs))
    return slope.integral(first)
