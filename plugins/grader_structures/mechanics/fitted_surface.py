"""An influence surface whose parts are fitted by polynomials, as they must be for curves."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from .matrices import Array, horner
from .model import SAME_PLACE
from .piecewise import ROUND_OFF, Piecewise
from .polynomials import Polynomial, substitute
from .surface import Panel, Surface


class FittedSurface(Surface):
    """Each of `terms`, along the deck, multiplies one of `weights`, along the member.

    A load on the member itself, before the section, adds `steps` to the terms. They have the
    terms' breaks, and `panel.number` is that of the first break on the member.
    """

    def __init__(
        self,
        terms: Sequence[Piecewise],
        steps: Sequence[Piecewise],
        weights: Sequence[Piecewise],
        panel: Panel | None,
    ) -> None:
        self._count, self._seams = len(terms), terms[0].seams
        self._weights, self._sections = _table(weights), np.array(weights[0].breaks)
        self._last = panel.number + len(weights[0].pieces) - 1 if panel else 0
        rows = _table([*terms, *steps]).transpose(1, 2, 0).tolist()
        super().__init__(terms[0].breaks, rows, weights[0].breaks[-1], 3, panel)
        # Between breaks, all is so smooth that moving the section adds little to the degree.
        self.section_degree = 3

    def _size(self) -> float:
        heights = horner(abs(self._table), np.diff(self.positions)).max(axis=1)
        weights = horner(abs(self._weights), np.diff(self._sections)).max(axis=1)
        return float((heights.reshape(-1, self._count) * weights).sum())

    @cached_property
    def corners(self) -> list[float]:
        return list(self.positions)

    def line(self, x: float) -> Piecewise:
        weights = self._weights_at(np.array(x))
        ahead = np.einsum("k,dkp->pd", weights, self._table[:, : self._count])
        breaks, seams, pieces = list(self.positions), self._seams, self._tidied(ahead)
        place = self.place_of(x)
        if self.panel and self.step and place is not None:
            step = np.einsum("k,dkp->pd", weights, self._table[:, self._count :])
            passed = self._tidied(ahead + step)
            left, right = (passed, pieces) if self.panel.rate > 0 else (pieces, passed)
            near = SAME_PLACE * self.deck_length
            index = bisect_left(breaks, place - near)
            if breaks[index] > place + near:
                right.insert(index, substitute(right[index - 1], place - breaks[index - 1]))
                breaks.insert(index, place)
            pieces, seams = left[:index] + right[index:], seams - {breaks[index]}
        return Piecewise(tuple(breaks), tuple(pieces), seams)

    def _tidied(self, rows: Array) -> list[Polynomial]:
        """The pieces, without the terms that are only round-off."""
        reach = np.diff(self.positions)[:, None] ** np.arange(rows.shape[1])
        rows = np.where(abs(rows) * reach > 0.01 * ROUND_OFF * self.size, rows, 0.0)
        return [tuple(row) for row in rows.tolist()]

    def ordinates(self, x: Array, positions: Array, passed: bool) -> Array:
        ahead, step, beyond = self._parts(x, positions)
        return np.asarray(ahead + step * (beyond > (-self.near if passed else self.near)))

    def worst_ordinates(self, x: Array, positions: Array, sign: float) -> Array:
        # On a curve, which side of the jump is worse depends on the section.
        ahead, step, beyond = self._parts(x, positions)
        return np.asarray(
            ahead + step * (beyond > np.where(sign * step > 0, -self.near, self.near))
        )

    def _parts(self, x: Array, positions: Array) -> tuple[Array, Array, Array]:
        """The ordinates, their steps, and how far along the deck the section is beyond the load."""
        on_deck = (positions >= -self.near) & (positions <= self.deck_length + self.near)
        positions = positions.clip(0.0, self.deck_length)
        pieces = self._starts[1:].searchsorted(positions)
        if not (self.panel and self.step):
            values = self._weighted(self._table, 0, x, positions, pieces) * on_deck
            return values, np.zeros_like(values), np.zeros_like(values)
        first, origin, rate, _ = self.panel
        start, end = self.positions[first], self.positions[self._last + 1]
        bears = (positions >= start - self.near) & (positions <= end + self.near)
        pieces = np.where(bears, pieces.clip(first, self._last), pieces)
        ahead, step = (
            self._weighted(self._table, part, x, positions, pieces) * on_deck for part in (0, 1)
        )
        return ahead, step, (x - origin) / abs(rate) - np.sign(rate) * (positions - start)

    def areas(self, x: Array, positions: Array) -> Array:
        def up_to(part: int, places: Array) -> Array:
            pieces = self._starts[1:].searchsorted(places)
            return self._weighted(self._area_table, part, x, places, pieces)

        positions = positions.clip(0.0, self.deck_length)
        areas = up_to(0, positions)
        if self.panel and self.step:
            first, origin, rate, _ = self.panel
            before = up_to(1, np.minimum(positions, self.positions[first] + (x - origin) / rate))
            areas += before if rate > 0 else up_to(1, positions) - before
        return areas

    def _weighted(
        self, table: Array, part: int, x: Array, places: Array, pieces: NDArray[np.intp]
    ) -> Array:
        """The sum of the terms (part 0) or of the steps (part 1), each times its weight."""
        chosen = table[:, part * self._count : (part + 1) * self._count]
        runs = places - self._starts[pieces]
        if x.min() == x.max():
            # For one section, adding the terms first saves most of the work.
            line = np.einsum("k,dkp->dp", self._weights_at(np.array(x.min())), chosen)
            return horner(line.take(pieces, 1), runs)
        values = horner(chosen.take(pieces, 2), runs)
        return np.asarray(sum(w * v for w, v in zip(self._weights_at(x), values, strict=True)))

    def _weights_at(self, x: Array) -> Array:
        pieces = self._sections[1:-1].searchsorted(x)
        return horner(self._weights[:, :, pieces], x - self._sections[pieces])


def _table(curves: Sequence[Piecewise]) -> Array:
    """Coefficients, indexed by power, curve and piece. There are at least four powers."""
    pieces = [piece for curve in curves for piece in curve.pieces]
    table = np.array(list(zip_longest(*pieces, [0.0] * 4, fillvalue=0.0)))[:, :-1]
    return table.reshape(len(table), len(curves), -1)
