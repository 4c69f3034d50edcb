"""Linear equations, solved in the order that a person would take them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from grader_structures.mechanics import Effect
from grader_structures.methods.equilibrium.planning import Planner
from grader_structures.methods.expressions import (
    ZERO,
    Amount,
    Expression,
    Result,
    amount,
    combined,
    solved,
    total,
)
from grader_structures.methods.working import Block, Equation, UnsuitedError

# Of this many equations, a person may solve any few together; of this many, all that are left.
_MOST_TO_CHOOSE_FROM, _MOST_BY_HAND = 4, 10


class Sum(NamedTuple):
    """Each unknown times its factor, plus `rest`, is zero. `words` introduce the equation."""

    words: str
    factors: Mapping[Effect, float]
    rest: Expression


def in_turn(
    sums: Sequence[Sum],
    unknowns: Sequence[Effect],
    named: Callable[[Effect, Expression], Result],
) -> tuple[dict[Effect, Result], list[Block]]:
    """Each unknown, as the result that `named` makes, and the equations that gave them."""
    planner = Planner(sums, ())
    if not all(map(planner.reach, unknowns)):
        raise UnsuitedError("its equations cannot be solved to four figures")
    moves = list({id(move): move for move in planner.moves.values()}.values())
    found: dict[Effect, Result] = {}
    for move in moves:
        rests = [
            total([*(f * found[u] for u, f in row.factors.items() if u in found), row.rest])
            for row in move.rows
        ]
        found |= {u: named(u, -combined(shares, rests)) for u, shares in move.shares.items()}
    blocks, waiting = list[Block](), dict(found)
    for move in moves:
        for row in move.rows:
            left = total([*(f * found[u] for u, f in row.factors.items()), row.rest])
            blocks += [row.words, Equation(left, ZERO, tuple(waiting.values()))]
        if len(move.rows) > 1:
            blocks.append(f"Together, these {len(move.rows)} equations give:")
        blocks += map(waiting.pop, move.shares)
    return found, blocks


def substituted(
    matrix: Sequence[Sequence[Amount]], constants: Sequence[Amount], found: Sequence[Expression]
) -> Iterator[Expression]:
    """Each route to the next unknown of `solved`, with those `found` put back in some equations."""
    if not found:
        return
    first, rows = len(found), [list(map(amount, row)) for row in matrix]
    left = [{n for n, each in enumerate(row) if n >= first and each.value} for row in rows]
    used: list[set[int]] = []
    for chosen in _choices(len(rows), first):
        size, columns = len(chosen), sorted({n for i in chosen for n in left[i]})
        if len(columns) != size or first not in columns or any(s <= {*chosen} for s in used):
            continue
        square = [[rows[i][n] for n in columns] for i in chosen]
        values = [[each.value for each in row] for row in square]
        least = 1e-9 * max(abs(each.value) for i in chosen for each in rows[i])
        if np.linalg.matrix_rank(values, tol=least) < size:
            continue
        used.append({*chosen})
        rests = [
            total([constants[i], *(k * x for k, x in zip(rows[i], found, strict=False))])
            for i in chosen
        ]
        yield solved(square, rests)[0]


def _choices(count: int, first: int) -> Iterator[Sequence[int]]:
    """The equations that a person might solve together for what is left, the likeliest first."""
    if count <= _MOST_BY_HAND:
        yield range(first, count)
    for size in range(1, count - first + 1 if count <= _MOST_TO_CHOOSE_FROM else 2):
        yield from combinations(range(count), size)
