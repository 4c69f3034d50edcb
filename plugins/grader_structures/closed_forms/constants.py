"""The exact way to write a number that was worked out in floating point."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

_SURDS = {f"sqrt({n})": math.sqrt(n) for n in (2, 3, 5, 6, 10, 13, 17)} | {"pi": math.pi}
_LARGEST_TOP, _LARGEST_BOTTOM = 2000, 100_000


def fraction(value: float) -> Fraction | None:
    """The fraction that it is, if that is nearer than one so simple would be by chance."""
    for largest in (100, 10_000, 1_000_000):
        near = Fraction(value).limit_denominator(largest)
        error = max(abs(near / value - 1), 1e-13)
        if error < 1e-7 and error * abs(near.numerator) * near.denominator < 1e-4:
            return near
    return None


@lru_cache(maxsize=1024)
def constant(value: float, *, decimal: bool = False) -> tuple[list[str], list[str]]:
    """The factors of a positive number, above the line and below it.

    With `decimal`, a fraction is written so wherever six figures give it exactly.
    """
    rounded = f"{value:.6g}"
    if decimal and math.isclose(float(rounded), value, rel_tol=1e-10):
        return _factors(rounded), []
    trials = [(value, "", ""), (value * math.pi, "", "pi")]
    trials += [(value / size, surd, "") for surd, size in _SURDS.items()]
    for rest, above, below in trials:
        if near := fraction(rest):
            if near.denominator == 1 or (
                near.numerator <= _LARGEST_TOP and near.denominator <= _LARGEST_BOTTOM
            ):
                return _factors(near.numerator, above), _factors(near.denominator, below)
            return _factors(rounded), []
    return _sum(value) or (_factors(rounded), [])


def _factors(*factors: object) -> list[str]:
    return [text for text in map(str, factors) if text not in ("", "1")]


def _sum(value: float) -> tuple[list[str], list[str]] | None:
    """Such as (1 + 2*sqrt(2))/4."""
    bottoms, counts = np.arange(1, 97)[:, None], np.arange(-48, 49)
    for surd, size in _SURDS.items() if 1e-3 < value < 1e3 else ():
        wholes = value * bottoms - counts * size
        for row, column in np.argwhere(abs(wholes - np.round(wholes)) < 1e-11 * value * bottoms):
            whole, count = round(wholes[row, column]), int(counts[column])
            term = "*".join(_factors(abs(count), surd))
            text = f"{whole} {'+' if count > 0 else '-'} {term}"
            return [f"({text if whole > 0 else f'{term} - {-whole}'})"], _factors(row + 1)
    return None
