"""Choosing the joints and sections that lead to each force with the least work."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from enum import IntEnum
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from grader_structures.mechanics import Effect, MemberEffect, NodeEffect
from grader_structures.methods.equilibrium.bodies import Balance, Body
from grader_structures.methods.equilibrium.planning import Move, Planner
from grader_structures.methods.equilibrium.truss import rows

Way = Literal["joints", "sections"]


class _Rank(IntEnum):
    SEEN = 0
    REACTION = 1
    PREFERRED = 2
    USUAL = 3


class Round(NamedTuple):
    """One unknown is `carried` through the `moves`, until the `last` equation gives it.

    `slopes` has how much of it is in each unknown on the way.
    """

    carried: Effect
    moves: list[Move[Balance]]
    last: Balance
    slopes: dict[Effect, float]


class TrussPlanner(Planner[Balance]):
    """It takes the equation that rests on the least work; or, `in_turn`, the first that serves.

    It uses the `later` equations only where no other will do. `centres` has the letters that
    the steps give to moment centres.
    """

    def __init__(
        self,
        way: Way,
        usual: Sequence[Balance],
        known: Collection[Effect],
        first: Sequence[Balance] = (),
        later: Iterable[Balance] = (),
        *,
        in_turn: bool = False,
    ) -> None:
        super().__init__([], known)
        self.way, self._first, self._later = way, first, iter(later)
        self._in_turn = in_turn
        self.centres: dict[Body, dict[complex, str]] = defaultdict(dict)
        self.rounds: dict[Effect, Round] = {}
        self._heap: list[tuple[float, float, tuple[int, ...], int]] = []
        self._pairs: dict[frozenset[Effect], list[int]] = defaultdict(list)
        self._costly: set[Effect] = set()
        self._awkward: set[Effect] = set()
        self._take([*first, *usual])

    def reach(self, unknown: Effect) -> bool:
        while unknown not in self.needs:
            if unknown not in self.unknowns:
                return False
            if self._step() or self._on_one_body() or self._take(self._later):
                continue
            if unknown not in self._determinate:
                return False
            if not (self._carry_round() or self._together(unknown)):
                return False
        return True

    def add(self, move: Move[Balance]) -> None:
        super().add(move)
        if not isinstance(move.rows[0], rows.Inspection):
            self._costly.update(each for each in move.shares if isinstance(each, MemberEffect))
        if any(isinstance(row, rows.OffJoint) for row in move.rows):
            self._awkward.update(move.shares)
        for index in {index for each in move.shares for index in self._holding.get(each, ())}:
            self._offer(index)

    def length(self, sought: Iterable[Effect]) -> int:
        """Of the working for these forces. A joint counts as two equations, and a part as four."""
        needed = {each for own in sought if self.reach(own) for each in self.needs[own]}
        used = {row for each in needed & self._costly for row in self.moves[each].rows}
        reactions = 4 if any(isinstance(each, NodeEffect) for each in needed) else 0
        return (
            reactions
            + len(used)
            + sum(4 if len(b.nodes) > 1 else 2 for b in {row.body for row in used})
        )

    def equations(self, shown: Collection[object]) -> list[Balance]:
        """All that a student might use: a section only if it crosses a bar that is shown."""
        return [
            row
            for row in (*self._rows, *self._later)
            if not isinstance(row, rows.Inspection)
            if len(row.body.nodes) == 1
            or not (bars := [each for each in row.factors if isinstance(each, MemberEffect)])
            or any(each in shown for each in bars)
        ]

    def _take(self, more: Iterable[Balance]) -> bool:
        count = len(self._rows)
        for index, row in enumerate((row for row in more if row.factors), count):
            self._rows.append(row)
            self._open.append({each for each in row.factors if each not in self.needs})
            for unknown in row.factors:
                self.unknowns[unknown] = None
                self._holding.setdefault(unknown, []).append(index)
            self._offer(index)
        return len(self._rows) > count

    def _offer(self, index: int) -> None:
        """Queues an equation that has one unknown left, or two that have the same two."""
        unknowns = self._open[index]
        if len(unknowns) == 1:
            self._queue((index,))
        elif len(unknowns) == 2 and not isinstance(self._rows[index], rows.Inspection):
            others = self._pairs[frozenset(unknowns)]
            for other in others:
                if self._pair([other, index]):
                    self._queue((min(other, index), max(other, index)))
            others.append(index)

    def _queue(self, indices: tuple[int, ...]) -> None:
        own = [self._rows[index] for index in indices]
        used, bodies = self.rests_on(own), {row.body for row in own}
        effort = len(used & self._costly) + 0.75 * (len(own) + len(bodies))
        effort += 0.6 * (len(used & self._awkward) + any(isinstance(r, rows.OffJoint) for r in own))
        if self.way == "joints":  # So a cantilever is worked from its free end.
            effort += any(isinstance(each, NodeEffect) for each in used)
        if self._in_turn and len(own[0].body.nodes) == 1:
            effort = indices[-1] + 3 * len(own)
        rank = _Rank.USUAL
        if isinstance(own[0], rows.Inspection):
            rank = _Rank.SEEN
        elif all(row in self._first for row in own):
            rank, effort = _Rank.PREFERRED, 0
        elif all(isinstance(each, NodeEffect) for each in self._open[indices[0]]):
            rank = _Rank.REACTION
        heapq.heappush(self._heap, (rank, effort, indices, len(indices)))

    def _step(self) -> bool:
        while self._heap:
            *_, indices, size = heapq.heappop(self._heap)
            row = self._rows[indices[0]]
            is_idle = all(self._is_idle(each) for each in row.factors if each in self.needs)
            if len(self._open[indices[0]]) == size and (
                is_idle or not isinstance(row, rows.Inspection)
            ):
                self.add(self._move(indices))
                return True
        return False

    def _is_idle(self, unknown: Effect) -> bool:
        return unknown in self.moves and isinstance(self.moves[unknown].rows[0], rows.Inspection)

    @cached_property
    def _determinate(self) -> Collection[Effect]:
        matrix, unknowns = self._matrix([n for n, each in enumerate(self._open) if each])
        _, sizes, ways = np.linalg.svd(matrix)
        free = abs(ways[int((sizes > 1e-10 * sizes[0]).sum()) :]).sum(axis=0)
        return {each for each, share in zip(unknowns, free, strict=True) if share < 1e-7}

    def _on_one_body(self) -> bool:
        """Takes a body's equations together if they give all its unknowns, as three legs do."""
        indices: dict[Body, list[int]] = defaultdict(list)
        for index, row in enumerate(self._rows):
            if self._open[index] and not isinstance(row, rows.Inspection):
                indices[row.body].append(index)
        for own in sorted(indices.values(), key=len):
            count, chosen = len(set().union(*(self._open[n] for n in own))), list[int]()
            for index in own if count <= len(own) else ():
                if np.linalg.matrix_rank(self._matrix([*chosen, index])[0], 1e-7) > len(chosen):
                    chosen.append(index)
            if len(chosen) == count:
                self.add(self._move(chosen))
                return True
        return False

    def _carry_round(self) -> bool:
        """For a complex truss, which no joint and no section will start."""
        indices = [
            index
            for index, row in enumerate(self._rows)
            if self._open[index] and len(row.body.nodes) == 1
            if not isinstance(row, rows.Inspection)
        ]
        joints = {self._rows[index]: index for index in indices}
        tried = (u for n in indices if len(self._open[n]) <= 3 for u in self._rows[n].factors)
        starts = [each for each in dict.fromkeys(tried) if each not in self.needs]
        rounds = [each for start in starts if (each := self._round(start, list(joints)))]
        if not rounds:
            return False
        best = min(rounds, key=lambda each: len(each.slopes))
        own = [*(row for move in best.moves for row in move.rows), best.last]
        move = self._move([joints[row] for row in own])
        if move.shares.keys() != best.slopes.keys():
            return False
        self.add(move)
        self.rounds |= dict.fromkeys(move.shares, best)
        return True

    def _round(self, carried: Effect, joints: Sequence[Balance]) -> Round | None:
        trial, slopes = TrussPlanner("joints", joints, [*self.needs, carried]), {carried: 1.0}

        def slope(row: Balance) -> float:
            return sum(factor * slopes.get(each, 0.0) for each, factor in row.factors.items())

        while trial._step():
            move = next(reversed(trial.moves.values()))
            sums = list(map(slope, move.rows))
            slopes |= {each: -float(np.dot(shares, sums)) for each, shares in move.shares.items()}
            for index in (n for each in move.shares for n in trial._holding[each]):
                if not trial._open[index] and abs(slope(last := trial._rows[index])) > 1e-6:
                    used = trial.rests_on([last])
                    moves = {id(m): m for each, m in trial.moves.items() if each in used}
                    own = {u: s for u, s in slopes.items() if u in used or u == carried}
                    return Round(carried, list(moves.values()), last, own)
        return None
