"""A continuous beam's spans as simple beams: their load terms and their reactions."""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from grader_structures.methods.equilibrium.level_beam import LevelBeam
from grader_structures.methods.equilibrium.loading import Action, Spread
from grader_structures.methods.expressions import Expression, Number, total
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.writing import figure

_GAUSS = [((1 + x) / 2, w / 2) for x, w in zip(*np.polynomial.legendre.leggauss(3), strict=True)]
_SHARES = {"uniform": (1, 1), "triangular": (1, 2), "parabolic": (2, 3)}


class End(NamedTuple):
    """A span seen from one of its supports. Both are given by their x."""

    near: float
    far: float

    @property
    def length(self) -> float:
        return abs(self.far - self.near)

    @property
    def way(self) -> int:
        """1 if the span lies to the right."""
        return 1 if self.far > self.near else -1

    @property
    def other(self) -> "End":
        return End(self.far, self.near)


def supports_of(beam: LevelBeam) -> dict[float, str]:
    """From the left. Raises `UnsuitedError` unless the beam is continuous over rigid supports."""
    found, supports = {}, beam.structure.supports
    for node, x in beam.nodes.items():
        holds = supports[node].holds if node in supports else ()
        is_pinned = beam.is_pinned(x, "before") or beam.is_pinned(x, "after")
        if is_pinned and (0 < x < beam.length or "rz" in holds):
            raise UnsuitedError(f"the beam has a hinge at {node}")
        if node in supports and (supports[node].springs.keys() - {"x"}):
            raise UnsuitedError(f"the support at {node} is a spring")
        if "y" in holds:
            found[x] = node
        elif node in supports and ("rz" in holds or supports[node].incline is not None):
            raise UnsuitedError(f"the support at {node} lets the beam move up and down")
    if any(member.GA for member in beam.members):
        raise UnsuitedError("it counts only bending, and a member has GA")
    for low, high in pairwise(found):
        if len({piece.member.EI for piece in beam.pieces(low, high)}) > 1:
            raise UnsuitedError(f"EI changes between {found[low]} and {found[high]}")
    return found


def loads_on(beam: LevelBeam, low: float, high: float) -> list[Action]:
    """Those strictly between two places, with a spread load as its resultants."""
    actions = beam.loading.actions(beam.nodes, beam.pieces(low, high))
    found = [each for each in actions if not each.spread and low < beam.x_of(each.place) < high]
    for load in beam.spreads(low, high):
        for each in load.resultants():
            top, bottom = _SHARES[each.shape]
            size = top * Number(abs(each.height)) * load.length / bottom
            found.append(Action(each.place, 1j if each.height > 0 else -1j, size))
    return found


def simple_reaction(beam: LevelBeam, end: End) -> Expression:
    pivot, loads = beam.origin + end.far, loads_on(beam, *sorted(end))
    return total(each.about(pivot, end.way, beam.length) / end.length for each in loads)


def carried(beam: LevelBeam, x: float, ways: Collection[int]) -> Expression:
    """The load over a support and on any overhang. Its spans lie in these `ways` from it."""
    beyond = (loads_on(beam, *sorted((x, way * math.inf))) for way in (-1, 1) if way not in ways)
    over = (-each.size for each in beam.point_terms if each.start == x and each.power)
    return total([*over, *(each.along(-1j) for loads in beyond for each in loads)])


def load_terms(beam: LevelBeam, end: End) -> Iterator[tuple[str, Expression]]:
    """Each load's share of 6Ax/L, with x from the far end, after the sentence with its formula."""
    length, (low, high) = Number(end.length), sorted(end)
    for load in beam.spreads(low, high):
        yield from _spread(beam, end, load)
    for size, start, power in beam.point_terms:
        if low < start < high:
            a = Number(abs(start - end.far))
            if power:
                rule = "A point load at $a$ from the far end gives $Pa(L^2 - a^2)/L$."
                yield rule, Number(-size.value) * a * (length**2 - a**2) / length
            else:
                rule = (
                    "A clockwise couple at $a$ from the far end gives $C(L^2 - 3a^2)/L$ at a "
                    "span's right end, and the negative of that at its left end."
                )
                yield rule, -end.way * size * (length**2 - 3 * a**2) / length
    for member, *_ in beam.pieces(low, high):
        if curvature := beam.thermal_curvature(member):
            start, stop = sorted(abs(x - end.far) for x in beam.reach(member))
            rule = (
                r"Heat gives the curvature $\kappa = \alpha(T_\text{bottom} - T_\text{top})/d$. "
                r"From $a$ to $b$, measured from the far end, that adds $3EI\kappa(b^2 - a^2)/L$."
            )
            squares = Number(stop) ** 2 - (Number(start) ** 2 if start else 0.0)
            yield rule, 3 * Number(member.EI) * curvature * squares / length


def _spread(beam: LevelBeam, end: End, load: Spread) -> Iterator[tuple[str, Expression]]:
    length = Number(end.length)
    ends = ((load.start, load.first), (load.end, load.last))
    (a, far), (b, near) = sorted((abs(beam.x_of(at) - end.far), -w) for at, w in ends)
    if b - a > (1 - 1e-9) * end.length:
        light = min(near, far, key=abs)
        triangle = (
            "A triangular load gives $2wL^3/15$ at its heavy end, and $7wL^3/60$ at the other."
        )
        for rule, w, top, bottom in (
            ("A uniform load gives $wL^3/4$.", light, 1, 4),
            (triangle, near - light, 2, 15),
            (triangle, far - light, 7, 60),
            ("A parabolic load that is zero at both ends gives $wL^3/5$.", -load.bulge, 1, 5),
        ):
            if w:
                yield rule, top * Number(w) * length**3 / bottom
        return
    term = 0.0
    for part, weight in _GAUSS:
        x, w = a + part * (b - a), far + part * (near - far) - 4 * load.bulge * part * (1 - part)
        term += float(weight * (b - a) * w * x * (end.length**2 - x**2) / end.length)
    height = figure(abs(near)) if near == far and not load.bulge else "w"
    whole, limits = figure(end.length), f"_{{{figure(round(a, 9))}}}^{{{figure(b)}}}"
    integral = rf"\int{limits} \frac{{{height}\,x({whole}^2 - x^2)}}{{{whole}}}\,dx"
    rule = "A load on part of a span gives the integral of $wx(L^2 - x^2)/L$ from the far end."
    yield (
        rule,
        (-1 if term < 0 and height != "w" else 1)
        * Number(abs(term) if height != "w" else term, integral),
    )
