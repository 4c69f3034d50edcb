"""Seeded draws.

Built on PCG64's raw integers, because the methods of `random` and of NumPy's `Generator` may
change between versions, and a seed must give the same problem for ever.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import TypeVar

T = TypeVar("T")

_RAW_VALUES = 2**64


class Draw:
    """A stream of draws that depends on its seed alone."""

    def __init__(self, seed: int) -> None:
        # Imported here so that the web process, which never draws, starts without it.
        from numpy.random import PCG64

        self._bits = PCG64(seed)

    def integer(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        count = high - low + 1
        if not 1 <= count <= _RAW_VALUES:
            raise ValueError(f"cannot draw a whole number from {low} to {high}")
        unbiased = _RAW_VALUES - _RAW_VALUES % count
        while (raw := int(self._bits.random_raw())) >= unbiased:
            pass
        return low + raw % count

    def number(self, low: float, high: float, step: float) -> float:
        """One of `low`, `low + step`, ... up to `high`, as a textbook would print it."""
        if step <= 0 or high < low:
            raise ValueError(f"cannot draw a number from {low} to {high} in steps of {step}")
        first, last, stride = (Decimal(f"{value:.12g}") for value in (low, high, step))
        return float(first + stride * self.integer(0, int((last - first) / stride)))

    def choice(self, items: Sequence[T]) -> T:
        """One of `items`."""
        return self.sample(items, 1)[0]

    def sample(self, items: Sequence[T], count: int) -> list[T]:
        """`count` of `items`, in random order, none taken twice."""
        if not 0 <= count <= len(items):
            raise ValueError(f"cannot draw {count} of {len(items)} items")
        left = list(items)
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(count)]
