"""Stations along a member, at which smooth quantities are integrated and fitted by polynomials.

The member is cut into stretches. Each is short beside its distance from the nearest singular point
of the curve, such as a vertical tangent, so that one polynomial holds to about twelve figures.
"""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from .curves import Curve
from .matrices import Array
from .model import Member
from .piecewise import Piecewise

# Real or complex values, with a row for each stretch and a column for each of its stations.
Values = NDArray[Any]

DEGREE = 10
# A stretch below this share of the member is not halved, and a straight line is fitted to it.
_NARROW = 1e-7

_NODES = -np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)
_SHARES = (_NODES + 1) / 2
_RUNNING = (
    chebyshev.chebvander(_NODES, DEGREE + 1)
    @ chebyshev.chebint(np.linalg.inv(chebyshev.chebvander(_NODES, DEGREE)), lbnd=-1, scl=0.5)
).T
_RUNNING[:, 0] = 0.0


def _powers_of_share() -> Array:
    """Row k has the coefficients of the kth Chebyshev polynomial on 0 to 1."""
    rows = np.zeros((DEGREE + 1, DEGREE + 1))
    rows[0, 0], rows[1, :2] = 1.0, (-1.0, 2.0)
    for k in range(2, DEGREE + 1):
        rows[k] = 4 * np.roll(rows[k - 1], 1) - 2 * rows[k - 1] - rows[k - 2]
    return rows


_POWERS = _powers_of_share()


class Grid:
    """`at`, `points` and `tangents` are the stations' positions, offsets and unit tangents.

    `corners` are the positions at which a quantity may jump or kink.
    """

    def __init__(self, member: Member, corners: Iterable[float] = ()) -> None:
        self.member, self._corners = member, {0.0, member.length, *corners}
        self.breaks = _cut(member, sorted(self._corners))
        self.starts = np.array(self.breaks[:-1])[:, None]
        widths = np.diff(self.breaks)[:, None]
        self.at = self.starts + widths * _SHARES
        self.end = member.offset(member.length)
        curve = member.curve
        if curve is None:
            self.tangents = np.full(self.at.shape, member.tangent(0.0))
            self.points, self._rates = self.at * self.tangents, widths
        elif curve.shape == "parabola":
            x, slope = curve.heading * self.at, self.end.imag / self.end.real
            self.points = x + 1j * x * (slope + curve.bend * (x - self.end.real))
            along = curve.heading * (1 + 1j * (slope + curve.bend * (2 * x - self.end.real)))
            self.tangents, self._rates = along / abs(along), widths * abs(along)
        else:
            self._follow_circle(curve)

    def _follow_circle(self, curve: Curve) -> None:
        """Spaces the stations by angle, in which a circle is smooth even where it is vertical."""
        radius, turn = abs(curve.centre), math.copysign(1.0, curve.bend * curve.heading)
        tips = np.array([curve.offset(at) for at in self.breaks])[:, None]
        angles = 2 * np.arcsin(abs(np.diff(tips, axis=0)) / (2 * radius))
        spokes, half_turns = tips[:-1] - curve.centre, turn * angles * _SHARES / 2
        self.points = tips[:-1] + 2j * spokes * np.sin(half_turns) * np.exp(1j * half_turns)
        self.points[:, -1:] = tips[1:]
        self.tangents = 1j * turn * (self.points - curve.centre) / radius
        self.at[:, 1:-1] = curve.heading * self.points.real[:, 1:-1]
        self._rates = radius * angles

    def integral(self, values: Values) -> Values:
        """The running integral, by length along the curve, from the first end."""
        running: Values = (values * self._rates) @ _RUNNING
        running[1:] += running[:-1, -1:].cumsum(axis=0)
        return running

    def fitted(self, values: Array, backward: bool = False) -> Piecewise:
        """The values against position, or if `backward` against distance from the second end."""
        at, breaks, corners = self.at, self.breaks, self._corners
        length = self.member.length
        if backward:
            at, values = length - at[::-1, ::-1], values[::-1, ::-1]
            breaks, corners = [length - x for x in breaks[::-1]], {length - x for x in corners}
        widths = np.diff(breaks)[:, None]
        narrow = widths <= _NARROW * length
        nodes = np.where(narrow, _NODES, 2 * (at - at[:, :1]) / np.where(narrow, 1.0, widths) - 1)
        line = values[:, :1] + (values[:, -1:] - values[:, :1]) * _SHARES
        values = np.where(narrow, line, values)
        series = np.linalg.solve(chebyshev.chebvander(nodes, DEGREE), values[..., None])[..., 0]
        series[abs(series) <= 1e-14 * abs(values).max(axis=1, keepdims=True)] = 0.0
        table = series @ _POWERS
        table[:, 0] = values[:, 0]
        pieces = []
        for row, width in zip(table.tolist(), widths[:, 0].tolist(), strict=True):
            while len(row) > 1 and not row[-1]:
                row.pop()
            pieces.append(tuple([c / width**power if c else 0.0 for power, c in enumerate(row)]))
        return Piecewise(tuple(breaks), tuple(pieces), frozenset(breaks) - corners)


def _cut(member: Member, corners: list[float]) -> list[float]:
    curve, length = member.curve, member.length
    if curve is None:
        return corners
    if curve.shape == "circle":
        crown = curve.heading * curve.centre.real
        singular = [complex(crown - abs(curve.centre)), complex(crown + abs(curve.centre))]
    else:
        crown = curve.heading * (curve.end.real - curve.end.imag / curve.end.real / curve.bend) / 2
        singular = [complex(crown, 0.5 / curve.bend)]
    # A load per unit of height has a kink at the crown.
    if 0 < crown < length and min(abs(crown - x) for x in corners) > _NARROW * length:
        corners = sorted([*corners, crown])
    breaks, waiting = [0.0], list(pairwise(corners))[::-1]
    while waiting:
        start, end = waiting.pop()
        middle = (start + end) / 2
        widest = min(length / 4, *[0.4 * abs(middle - point) for point in singular])
        if end - start > max(widest, _NARROW * length):
            waiting += [(middle, end), (start, middle)]
        else:
            breaks.append(end)
    return breaks
