"""The moments at the ends of a span that is clamped at both, positive clockwise."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grader_structures.mechanics import Member, free_strain
from grader_structures.methods.displacement.skeleton import End, Skeleton
from grader_structures.methods.equilibrium.loading import Loading, Spread
from grader_structures.methods.expressions import Expression, Mistake, Number, mistaken, total
from grader_structures.methods.naming import position
from grader_structures.methods.writing import figure

WRONG_FORMULA = Mistake(
    "wrong-fixed-end-formula",
    "wL²/8, PL/4 or a propped span's fixed-end moment",
    "You seem to have used the moment of a simply supported or propped span. Start from a span "
    "that is clamped at both ends.",
)
A_AND_B_SWAPPED = Mistake(
    "a-and-b-swapped",
    "a and b swapped",
    "You seem to have exchanged the two ends, or a and b. The end nearer the bulk of the load "
    "takes the larger moment.",
)
SETTLEMENT_LEFT_OUT = Mistake(
    "settlement-left-out",
    "Settlement left out",
    "This is what the loads alone would give. Add the effect of the support that moves.",
)
SETTLEMENT_SIGN = Mistake(
    "settlement-sign",
    "Support movement with the wrong sign",
    "Check which way the support moves, and the sign of each term that its movement adds.",
)
TRIANGLE_SWAPPED = Mistake(
    "triangle-moments-swapped",
    "wL²/20 and wL²/30 swapped",
    "Check the fixed-end moments of the triangular load. The end where it is heavier takes the "
    "larger moment.",
)
AVERAGED = Mistake(
    "pressure-averaged",
    "A varying load taken as uniform",
    "You seem to have spread a varying load evenly over its member. It grows toward one end, so "
    "the two fixed-end moments differ.",
)
MISTAKES = (
    WRONG_FORMULA,
    A_AND_B_SWAPPED,
    SETTLEMENT_LEFT_OUT,
    SETTLEMENT_SIGN,
    TRIANGLE_SWAPPED,
    AVERAGED,
)

_POINT_FORMULA = WRONG_FORMULA.made(1)
_GAUSS = [((1 + x) / 2, w / 2) for x, w in zip(*np.polynomial.legendre.leggauss(3), strict=True)]


class Cause(NamedTuple):
    """One share of a fixed-end moment, and the sentence that gives its formula."""

    rule: str
    moment: Expression


def causes(skeleton: Skeleton, end: End, with_movements: bool) -> list[Cause]:
    found = list(_warmth(skeleton, end))
    if with_movements:
        found += _movements(skeleton, end)
    # On a beam, the formula for point loads may be mistaken apart from that for uniform ones.
    loads = of_loads(skeleton.loading, end, WRONG_FORMULA.made(int(skeleton.is_beam)))
    return [*loads, *(each for each in found if each.moment.value)]


def of_loads(loading: Loading, end: End, formula: Mistake = _POINT_FORMULA) -> list[Cause]:
    """The causes that are forces and couples. `formula` is the wrong one for a point load."""
    found = [cause for spread in loading.spreads(end.span.pieces) for cause in _spread(end, spread)]
    return [each for each in (*found, *_points(loading, end, formula)) if each.moment.value]


def of_cantilever(skeleton: Skeleton, joint: str, arm: Member) -> Expression:
    """The moment at its root."""
    root = position(skeleton.structure, joint)
    loads = skeleton.carried(joint, arm)
    return total(each.about(root, 1, arm.length) for each in loads)


def imposed(skeleton: Skeleton, amount: Expression) -> Expression:
    """What the supports' movements cause, with the mistakes that are made in it."""
    is_moved = skeleton.structure.loads_by_kind.settlements
    return _times(amount, {SETTLEMENT_LEFT_OUT: 0.0, SETTLEMENT_SIGN: -1.0} if is_moved else {})


def _from(end: End, place: complex) -> float:
    at = ((place - end.span.origin) / end.span.axis).real
    return at if end.is_first else end.span.length - at


def _times(moment: Expression, factors: dict[Mistake, float]) -> Expression:
    return mistaken(moment, {each: factor * moment.value for each, factor in factors.items()})


def _points(loading: Loading, end: End, formula: Mistake) -> Iterator[Cause]:
    span, sense = end.span, -1 if end.is_first else 1
    length = Number(span.length)
    for load in loading.actions(span.inner_nodes, span.pieces):
        a, size = _from(end, load.place), Number(span.across(load.way) * load.size.value)
        b = Number(span.length - a)
        if not load.way:
            rule = (
                "A clockwise couple $a$ from an end and $b$ from the other gives $Cb(2a - b)/L^2$."
            )
            yield Cause(rule, -load.size * b * (2 * Number(a) - b) / length**2)
        elif load.spread or not size.value:
            continue
        elif abs(a - b.value) < 1e-9 * span.length:
            moment = _times(sense * size * length / 8, {formula: 2})
            yield Cause("A central point load gives $PL/8$.", moment)
        else:
            factors = {formula: span.length / b.value, A_AND_B_SWAPPED: a / b.value}
            rule = "A point load $a$ from an end and $b$ from the other gives $Pab^2/L^2$ there."
            yield Cause(rule, _times(sense * size * a * b**2 / length**2, factors))


def _spread(end: End, load: Spread) -> Iterator[Cause]:
    span, sense, length = end.span, -1 if end.is_first else 1, Number(end.span.length)
    share = span.across(load.way) * load.length / abs(load.end - load.start)
    ends = ((load.start, load.first), (load.end, load.last))
    (low, near), (high, far) = sorted((_from(end, at), share * w) for at, w in ends)
    if high - low < (1 - 1e-9) * span.length:
        moment = 0.0
        for part, weight in _GAUSS:
            x = low + part * (high - low)
            w = near + part * (far - near) + 4 * share * load.bulge * part * (1 - part)
            moment += float(weight * (high - low) * w * x * (1 - x / span.length) ** 2)
        height = figure(abs(near)) if near == far and not load.bulge else "w"
        whole, limits = figure(span.length), f"_{{{figure(round(low, 9))}}}^{{{figure(high)}}}"
        integral = rf"\int{limits} \frac{{{height}\,x({whole} - x)^2}}{{{whole}^2}}\,dx"
        rule = "A load on part of a span gives the integral of $wx(L - x)^2/L^2$ from that end."
        yield Cause(rule, sense * float(np.sign(moment)) * Number(abs(moment), integral))
        return
    light = min(near, far, key=abs)
    uniform = _times(sense * Number(light) * length**2 / 12, {WRONG_FORMULA: 12 / 8})
    yield Cause("A uniform load gives $wL^2/12$.", uniform)
    rule = "A triangular load gives $wL^2/20$ at its heavy end and $wL^2/30$ at the other."
    if light:
        rule += " Split a load that varies into a uniform and a triangular one."
    for heavy, divisor, other in ((near, 20, 30), (far, 30, 20)):
        if heavy == light:
            continue
        way = math.copysign(1, heavy)
        peak = way * (Number(abs(heavy)) - way * light)
        under = Number(divisor, mistakes={TRIANGLE_SWAPPED: other, AVERAGED: 24})
        yield Cause(rule, sense * peak * length**2 / under)
    if load.bulge:
        rule = "A parabolic load that is zero at both ends gives $wL^2/15$."
        yield Cause(rule, sense * Number(share * load.bulge) * length**2 / 15)


def _movements(skeleton: Skeleton, end: End) -> Iterator[Cause]:
    if not (any(skeleton.settled.values()) or skeleton.structure.loads_by_kind.settlements):
        return
    span = end.span
    rigidity, length = Number(span.rigidity), Number(span.length)
    drift = Number(span.turn(skeleton.settled) * span.length)
    rule = (
        r"Ends that move $\Delta$ apart across a span give $6EI\Delta/L^2$ at both, against the "
        "span's turn."
    )
    yield Cause(rule, imposed(skeleton, -6 * rigidity * drift / length**2))
    for turned, times in ((end, 4), (end.far, 2)):
        angle = Number(skeleton.support_turn(turned.joint))
        rule = r"A support's turn gives $4EI\theta/L$ in its own sense, and half at the far end."
        if not turned.is_released:
            yield Cause(rule, imposed(skeleton, times * rigidity * angle / length))


def _warmth(skeleton: Skeleton, end: End) -> Iterator[Cause]:
    if curvature := free_strain(end.member, skeleton.structure.loads).curvature:
        member, sense = end.member, -1 if end.is_first else 1
        alpha, depth = Number(member.alpha or 0.0), Number(member.depth or 0.0)
        sagging = curvature * (member.tangent(0) / end.span.axis).real
        difference = Number(sagging * depth.value / alpha.value)
        rule = r"Faces that differ in temperature by $\Delta T$ give $EI\alpha\,\Delta T/d$."
        yield Cause(rule, sense * Number(member.EI) * alpha * difference / depth)
