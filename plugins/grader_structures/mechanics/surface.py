"""A quantity as a function of both the section x and the deck position of a unit load."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .matrices import Array, horner
from .model import SAME_PLACE, Side
from .piecewise import ROUND_OFF, Piecewise, net
from .polynomials import Polynomial, add, evaluate, substitute

# A load this near a jump, as a share of the deck's length, stands on it.
ON_THE_JUMP = 1e-10


class Panel(NamedTuple):
    """The deck panel that a member lies along.

    A load at distance t into it is at `origin + rate * t` along the member. `step` is 0 if the
    load does not bear on the member itself.
    """

    number: int
    origin: float
    rate: float
    step: float


class Surface:
    """`terms[k][i]` is the cubic, in the distance into panel i, that multiplies x to the power k.

    A load on the member itself, at a, adds `step * (x - a) ** power` wherever x is beyond a.
    """

    def __init__(
        self,
        positions: tuple[float, ...],
        terms: Sequence[Sequence[Polynomial]],
        member_length: float = 0.0,
        power: int = 0,
        panel: Panel | None = None,
    ) -> None:
        self.positions, self.terms, self.member_length = positions, terms, member_length
        self.power, self.panel = power, panel
        self.step = panel.step if panel else 0.0
        self.deck_length = positions[-1]
        self.near = ON_THE_JUMP * self.deck_length
        self._starts = np.array(positions[:-1])
        # Indexed by the power of the distance into the panel, the power of x, and the panel.
        table = np.array(terms).transpose(2, 0, 1)
        self.degree = len(table) - 1 if self.power == 3 or table[2:].any() else 1
        self.section_degree = len(terms) - 1
        self._table = np.ascontiguousarray(table[: self.degree + 1])
        self.size = self._size()

    def _size(self) -> float:
        """The size of the terms in an ordinate, beside which round-off is judged."""
        gross = horner(horner(abs(self._table), np.diff(self.positions)), self.member_length)
        return float(gross.max()) + abs(self.step) * self.member_length**self.power

    @cached_property
    def corners(self) -> list[float]:
        """The deck positions at which the lines pass from one polynomial to another."""
        corners = [0.0]
        for index, (start, node) in enumerate(pairwise(self.positions[:-1])):
            changes = [
                evaluate([abs(c) for c in change], self.deck_length)
                for term in self.terms
                for change in [add(substitute(term[index], node - start), _minus(term[index + 1]))]
            ]
            beside = self.panel is not None and self.panel.number in (index, index + 1)
            if beside or evaluate(changes, self.member_length) > 10 * ROUND_OFF * self.size:
                corners.append(node)
        return [*corners, self.deck_length]

    def place_of(self, x: float) -> float | None:
        """The deck position of a section, if the member lies along the deck."""
        if self.panel is None:
            return None
        return self.positions[self.panel.number] + (x - self.panel.origin) / self.panel.rate

    def line(self, x: float) -> Piecewise:
        """The influence line at section x."""
        breaks = list(self.positions)
        pieces: list[Polynomial] = [
            tuple(
                net(evaluate(c, x), evaluate([abs(k) for k in c], x))
                for c in zip(*panel, strict=True)
            )
            for panel in zip(*self.terms, strict=True)
        ]
        place = self.place_of(x)
        if self.panel and self.step and place is not None:
            index, origin, rate, step = self.panel
            start, end = breaks[index : index + 2]
            passed = add(pieces[index], substitute((*[0.0] * self.power, step), x - origin, -rate))
            left, right = (passed, pieces[index]) if rate > 0 else (pieces[index], passed)
            if min(place - start, end - place) <= SAME_PLACE * (end - start):
                pieces[index] = left if place - start > end - place else right
            else:
                pieces[index : index + 1] = left, substitute(right, place - start)
                breaks.insert(index + 1, place)
        return Piecewise(tuple(breaks), tuple(pieces))

    def ordinate(self, x: float, position: float, side: Side) -> float:
        """With the section on the given `side` of a load there, or just inside a member's end."""
        passed = x == 0 or (side == "after" and x != self.member_length)
        value = self.ordinates(np.array([x]), np.array([position]), passed)
        return net(float(value[0]), self.size)

    def ordinates(self, x: Array, positions: Array, passed: bool) -> Array:
        """The effects of unit loads. If `passed`, a load at the section counts as before it."""
        panels = self._starts[1:].searchsorted(positions)
        if self.panel and self.step:
            index, origin, rate, step = self.panel
            start, end = self.positions[index : index + 2]
            bears = (positions >= start - self.near) & (positions <= end + self.near)
            panels[bears] = index
        values = horner(horner(self._table.take(panels, 2), positions - self._starts[panels]), x)
        if self.step:
            beyond = (x - origin) - rate * (positions - start)
            if self.power:
                values += step * (bears * np.maximum(beyond, 0.0)) ** self.power
            else:
                values += step * (bears & (beyond > abs(rate) * self.near * (-1 if passed else 1)))
        values *= (positions >= -self.near) & (positions <= self.deck_length + self.near)
        return values

    def worst_ordinates(self, x: Array, positions: Array, sign: float) -> Array:
        """As `ordinates`. A load at the section counts where `sign` times its effect is greater."""
        return self.ordinates(x, positions, sign * self.step > 0)

    def areas(self, x: Array, positions: Array) -> Array:
        """The areas under the lines from the start of the deck up to `positions`."""
        positions = positions.clip(0.0, self.deck_length)
        panels = self._starts[1:].searchsorted(positions)
        runs = positions - self._starts[panels]
        areas = horner(horner(self._area_table.take(panels, 2), runs), x)
        if self.panel and self.step:
            index, origin, rate, step = self.panel
            start, end = self.positions[index : index + 2]
            reached = origin + rate * (positions.clip(start, end) - start)
            power = self.power + 1
            swept = np.maximum(x - origin, 0.0) ** power - np.maximum(x - reached, 0.0) ** power
            areas += step / (power * rate) * swept
        return areas

    @cached_property
    def _area_table(self) -> Array:
        table = np.zeros((self.degree + 2, *self._table.shape[1:]))
        table[1:] = self._table / np.arange(1, self.degree + 2)[:, None, None]
        table[0, :, 1:] = horner(table, np.diff(self.positions)).cumsum(axis=1)[:, :-1]
        return table


def _minus(polynomial: Polynomial) -> Polynomial:
    return [-coefficient for coefficient in polynomial]
