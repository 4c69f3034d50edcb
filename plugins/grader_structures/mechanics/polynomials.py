"""Short polynomials as coefficients, constant term first.

These are plain Python because NumPy's overhead is many times the arithmetic at this size.
"""

import math
from collections.abc import Sequence
from itertools import pairwise, zip_longest

Polynomial = Sequence[float]

_MOST_STEPS = 100


def evaluate(polynomial: Polynomial, x: float) -> float:
    value = 0.0
    for coefficient in reversed(polynomial):
        value = value * x + coefficient
    return value


def derivative(polynomial: Polynomial) -> Polynomial:
    return [power * polynomial[power] for power in range(1, len(polynomial))]


def integral(polynomial: Polynomial, constant: float = 0.0) -> Polynomial:
    return (constant, *[c / power for power, c in enumerate(polynomial, 1)])


def add(first: Polynomial, second: Polynomial) -> Polynomial:
    return tuple([a + b for a, b in zip_longest(first, second, fillvalue=0.0)])


def substitute(polynomial: Polynomial, origin: float, rate: float = 1.0) -> Polynomial:
    """The polynomial in t that results from putting x = origin + rate * t."""
    shifted = list(polynomial)
    if origin:
        for lowest in range(len(shifted) - 1):
            for power in range(len(shifted) - 2, lowest - 1, -1):
                shifted[power] += origin * shifted[power + 1]
    return tuple([c * rate**power for power, c in enumerate(shifted)])


def crossings(polynomial: Polynomial, low: float, high: float) -> list[float]:
    """Where the polynomial changes sign strictly between `low` and `high`, in order."""
    if len(polynomial) < 2:
        return []
    if not polynomial[-1]:
        return crossings(polynomial[:-1], low, high)
    if len(polynomial) <= 3:
        return [root for root in _closed_form_roots(polynomial) if low < root < high]
    if len(polynomial) > 5 and _keeps_sign(polynomial, max(abs(low), abs(high))):
        return []
    # Between two turning points there is at most one root.
    slope = derivative(polynomial)
    points = [(x, evaluate(polynomial, x)) for x in (low, *crossings(slope, low, high), high)]
    return [
        _bracketed_root(polynomial, slope, *((a, b) if at_a < 0 else (b, a)))
        for (a, at_a), (b, at_b) in pairwise(points)
        if (at_a < 0) != (at_b < 0) and (at_a or a > low) and (at_b or b < high)
    ]


def turning_points(polynomial: Polynomial, low: float, high: float) -> list[float]:
    return crossings(derivative(polynomial), low, high)


def _keeps_sign(polynomial: Polynomial, reach: float) -> bool:
    """Whether the constant outweighs all the other terms, within `reach` of 0."""
    return 2 * abs(polynomial[0]) > evaluate([abs(c) for c in polynomial], reach)


def _closed_form_roots(polynomial: Polynomial) -> list[float]:
    if len(polynomial) == 2:
        return [-polynomial[0] / polynomial[1]]
    largest = max(map(abs, polynomial))
    c, b, a = (coefficient / largest for coefficient in polynomial)
    discriminant = b * b - 4 * a * c
    if discriminant <= 0:
        return []
    # This form loses no digits when the square term is only round-off.
    half = -(b + math.copysign(math.sqrt(discriminant), b)) / 2
    return sorted((c / half, half / a if a else math.inf))


def _bracketed_root(polynomial: Polynomial, slope: Polynomial, below: float, above: float) -> float:
    """Newton's method, bisecting whenever a step would leave the bracket."""
    close = 1e-14 * abs(above - below)
    x = (below + above) / 2
    for _ in range(_MOST_STEPS):
        value, gradient = evaluate(polynomial, x), evaluate(slope, x)
        below, above = (x, above) if value < 0 else (below, x)
        step = value / gradient if gradient else math.inf
        if not value or abs(step) <= close or abs(above - below) <= close:
            break
        inside = min(below, above) < x - step < max(below, above)
        x = x - step if inside else (below + above) / 2
    return x
