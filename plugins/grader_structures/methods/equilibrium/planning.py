"""Choosing equations in an order that a person would: one unknown at a time, if that can be."""

from collections.abc import Collection, Mapping, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from grader_structures.mechanics import Effect, NodeEffect

_NOTHING = 1e-9


class Row(Protocol):
    @property
    def factors(self) -> Mapping[Effect, float]: ...


RowT = TypeVar("RowT", bound=Row)


class Move(NamedTuple, Generic[RowT]):
    """Equations, and the unknowns that they give.

    Each unknown has the `shares` in which to add the equations, so that it alone is left, once.
    """

    rows: tuple[RowT, ...]
    shares: Mapping[Effect, Sequence[float]]


class Planner(Generic[RowT]):
    """Plans only as far as it is asked. `needs` has all the unknowns that each one rests on."""

    def __init__(self, rows: Sequence[RowT], known: Collection[Effect]) -> None:
        self._rows = [row for row in rows if row.factors]
        self.unknowns = {unknown: None for row in self._rows for unknown in row.factors}
        self.moves: dict[Effect, Move[RowT]] = {}
        self.needs: dict[Effect, frozenset[Effect]] = dict.fromkeys(known, frozenset())
        self._open = [set(row.factors).difference(known) for row in self._rows]
        self._holding: dict[Effect, list[int]] = {unknown: [] for unknown in self.unknowns}
        for index, row in enumerate(self._rows):
            for unknown in row.factors:
                self._holding[unknown].append(index)
        self._fixed: set[Effect] | None = None

    def reach(self, unknown: Effect) -> bool:
        """Plans until the unknown is found. False if equilibrium does not fix it."""
        while unknown not in self.needs:
            if unknown not in self.unknowns or not (self._step() or self._together(unknown)):
                return False
        return True

    def rests_on(self, rows: Sequence[RowT]) -> frozenset[Effect]:
        found = (self.needs.get(unknown) for row in rows for unknown in row.factors)
        return frozenset().union(*filter(None, found))

    def add(self, move: Move[RowT]) -> None:
        needs = self.rests_on(move.rows).union(move.shares)
        for unknown in move.shares:
            self.moves[unknown], self.needs[unknown] = move, needs
            for index in self._holding.get(unknown, ()):
                self._open[index].discard(unknown)

    def _step(self) -> bool:
        """Takes the best equation with one unknown, or pair with two. Reactions come first."""
        groups: dict[frozenset[Effect], list[int]] = {}
        for index, unknowns in enumerate(self._open):
            if 0 < len(unknowns) <= 2:
                groups.setdefault(frozenset(unknowns), []).append(index)
        options = []
        for group, indices in groups.items():
            is_inner = not all(isinstance(each, NodeEffect) for each in group)
            for chosen in [[i] for i in indices] if len(group) == 1 else self._pair(indices):
                used = self.rests_on([self._rows[index] for index in chosen])
                effort = sum(not isinstance(each, NodeEffect) for each in used)
                options.append((is_inner, len(group), effort, chosen))
        if options:
            self.add(self._move(min(options)[-1]))
        return bool(options)

    def _pair(self, indices: Sequence[int]) -> list[list[int]]:
        unknowns = list(self._open[indices[0]])
        a, b = (self._rows[indices[0]].factors[each] for each in unknowns)
        for index in indices[1:]:
            c, d = (self._rows[index].factors[each] for each in unknowns)
            if abs(a * d - b * c) > 1e-6 * abs(a * d):
                return [[indices[0], index]]
        return []

    def _together(self, unknown: Effect) -> bool:
        """Takes as few equations at once as will give the unknown."""
        if self._fixed is not None and unknown not in self._fixed:
            return False
        indices = [index for index, unknowns in enumerate(self._open) if unknowns]
        indices.sort(key=lambda index: len(self._open[index]))
        matrix, _ = self._matrix(indices)
        basis, chosen = np.zeros((0, matrix.shape[1])), []
        for index, row in zip(indices, matrix, strict=True):
            rest = row / np.linalg.norm(row)
            for _ in range(2):  # Twice, so that round-off leaves nothing of the others.
                rest = rest - basis.T @ (basis @ rest)
            if (size := np.linalg.norm(rest)) > 1e-7:
                basis = np.vstack([basis, rest / size])
                chosen.append(index)
        shares = self._move(chosen).shares
        self._fixed = set(shares)
        if unknown not in shares:
            return False
        least = _NOTHING * max(map(abs, shares[unknown]))
        used = (i for i, share in zip(chosen, shares[unknown], strict=True) if abs(share) > least)
        self.add(self._move(sorted(used)))
        return unknown in self.needs

    def _matrix(self, indices: Sequence[int]) -> tuple[np.ndarray, list[Effect]]:
        rows = [self._rows[index].factors for index in indices]
        unknowns = list({each: None for row in rows for each in row if each not in self.needs})
        return np.array([[row.get(each, 0.0) for each in unknowns] for row in rows]), unknowns

    def _move(self, indices: Sequence[int]) -> Move[RowT]:
        rows = tuple(self._rows[index] for index in indices)
        if len(rows) == 1 and len(self._open[indices[0]]) == 1:
            (unknown,) = self._open[indices[0]]
            return Move(rows, {unknown: [1 / rows[0].factors[unknown]]})
        matrix, unknowns = self._matrix(indices)
        inverse = np.linalg.pinv(matrix, rcond=1e-12)
        is_fixed = abs(inverse @ matrix - np.eye(len(unknowns))).max(axis=1) < 1e-7
        shares = zip(unknowns, inverse.tolist(), is_fixed, strict=True)
        return Move(rows, {unknown: each for unknown, each, fixed in shares if fixed})
