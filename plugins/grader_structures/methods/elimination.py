"""Linear equations, solved in the order that a person would take them."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from grader_structures.mechanics import Effect
from grader_structures.methods.equilibrium.planning import Planner
from grader_structures.methods.expressions import ZERO, Expression, Result, combined, total
from grader_structures.methods.working import Block, Equation, UnsuitedError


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
