"""Functions of a polynomial between 0 and `end`, for `follows`. The constant comes first."""

from collections.abc import Sequence
from itertools import pairwise

MOST_COEFFICIENTS = 8
_HALVINGS = 50


def highest(end: float, *coefficients: float) -> float:
    return max(_value(coefficients, x) for x in _turns(end, coefficients))


def lowest(end: float, *coefficients: float) -> float:
    return min(_value(coefficients, x) for x in _turns(end, coefficients))


def root(end: float, *coefficients: float) -> float:
    """The first place where it changes sign. It is an error if there is none."""
    return min(_roots(end, coefficients))


def _value(coefficients: Sequence[float], x: float) -> float:
    return sum(each * x**power for power, each in enumerate(coefficients))


def _turns(end: float, coefficients: Sequence[float]) -> list[float]:
    """Both ends, and the turning points between them."""
    if len(coefficients) > MOST_COEFFICIENTS:
        raise ValueError("the polynomial has too many coefficients")
    slope = [power * each for power, each in enumerate(coefficients)][1:]
    return [0.0, *(_roots(end, slope) if len(slope) > 1 else ()), end]


def _roots(end: float, coefficients: Sequence[float]) -> list[float]:
    found = []
    for low, high in pairwise(_turns(end, coefficients)):
        first = _value(coefficients, low)
        if first * _value(coefficients, high) < 0:
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                is_short = first * _value(coefficients, middle) > 0
                low, high = (middle, high) if is_short else (low, middle)
            found.append(low)
    return found
