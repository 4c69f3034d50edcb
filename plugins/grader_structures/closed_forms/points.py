"""Values of the symbols at which a function is tried. They are always the same."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from random import Random

Point = tuple[float, ...]

# A symbol is tried at up to e to this power times its first value, and down to the same share.
_WIDEST = 2.3
_TRIES = 40
_ON_A_LINE = 26


class NoFormError(ArithmeticError):
    """No formula was found that gives the function at every point."""


class Points:
    """Around `first`, and only those that are `allowed`."""

    def __init__(
        self, names: Sequence[str], first: Point, allowed: Callable[[Point], bool]
    ) -> None:
        self.names, self.first, self._allowed = names, first, allowed
        self._scattered: list[Point] = []
        self._more = self._drawn(range(len(names)))
        self.line = cache(self._line)

    def scattered(self, count: int) -> list[Point]:
        self._scattered += islice(self._more, max(0, count - len(self._scattered)))
        if len(self._scattered) < count:
            raise NoFormError
        return self._scattered[:count]

    def _line(self, index: int) -> list[Point]:
        """Points that differ in only one symbol."""
        line = list(islice(self._drawn([index]), _ON_A_LINE))
        if len(line) < _ON_A_LINE:
            raise NoFormError
        return line

    def _drawn(self, varied: Sequence[int]) -> Iterator[Point]:
        """Where few points are allowed, they are sought nearer to the first."""
        chance, tries = Random(len(varied)), 0
        while tries < 10 * _TRIES:
            width = _WIDEST * 0.6 ** (tries // (_TRIES // 4))
            point = tuple(
                float(f"{value * math.exp(chance.uniform(-width, width)):.9g}")
                if index in varied
                else value
                for index, value in enumerate(self.first)
            )
            tries += 1
            if width > 0.01 and self._allowed(point):
                tries = 0
                yield point
