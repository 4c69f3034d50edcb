"""Choosing equations of equilibrium in an order that a person would, and writing them out."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from grader_structures.methods.free_bodies import Term
from grader_structures.methods.free_body_steps import wrapped, written
from grader_structures.methods.notation import display, paragraphs, tex
from grader_structures.problem_file.by_hand.working import total

_WAYS = {"x": "horizontally, with right positive", "y": "vertically, with up positive"}


class Balance(NamedTuple):
    """The forces on a body along an axis, or their moments about it through a node.

    `words` introduce the body, and `members` are whole beams in it.
    """

    words: str
    nodes: frozenset[str]
    axis: str
    about: str | None = None
    members: frozenset[str] = frozenset()


class Body(Protocol):
    def terms(self, balance: Balance) -> list[Term]:
        """A term with a `name` is an unknown's, and its `force` is not to be read."""


class Move(NamedTuple):
    """One equation that gives one unknown, or two that give two."""

    unknowns: tuple[str, ...]
    balances: tuple[Balance, ...]


def plan(
    body: Body, balances: Sequence[Balance], first: Collection[str], wanted: Collection[str]
) -> list[Move]:
    """The fewest moves that this search finds: for all of `first`, then those `wanted`."""
    factors = [{t.name: t.factor for t in body.terms(b) if t.name} for b in balances]
    moves: dict[str, Move] = {}
    needs: dict[str, set[str]] = {}
    while not needs.keys() >= {*first, *wanted}:
        open_: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for index, row in enumerate(factors):
            if 0 < len(unknowns := row.keys() - needs.keys()) <= 2:
                open_[tuple(sorted(unknowns))].append(index)
        options = []
        for names, indices in open_.items():
            for chosen in (
                [[i] for i in indices] if len(names) == 1 else _pair(names, indices, factors)
            ):
                used = {n for i in chosen for known in factors[i] for n in needs.get(known, ())}
                later = any(name not in first for name in names)
                rank = (later, len(names), len(used.difference(first)), chosen)
                options.append((rank, names, used))
        if not options:
            raise ValueError("no equation has few enough unknowns")
        (*_, chosen), names, used = min(options, key=lambda option: option[0])
        for name in names:
            moves[name] = Move(names, tuple(balances[i] for i in chosen))
            needs[name] = used | {*names}
    needed = {name for target in (*first, *wanted) for name in needs[target]}
    return list(dict.fromkeys(move for name, move in moves.items() if name in needed))


def _pair(
    names: Sequence[str], indices: Sequence[int], factors: Sequence[Mapping[str, float]]
) -> list[list[int]]:
    a, b = (factors[indices[0]][name] for name in names)
    for index in indices[1:]:
        c, d = (factors[index][name] for name in names)
        if abs(a * d - b * c) > 1e-6 * abs(a * d):
            return [[indices[0], index]]
    return []


def solved(body: Body, moves: Sequence[Move]) -> dict[str, float]:
    found: dict[str, float] = {}
    for move in moves:
        rows = [_split(body.terms(balance), move, found) for balance in move.balances]
        matrix = [[factors[name] for name in move.unknowns] for factors, _ in rows]
        values = np.linalg.solve(matrix, [-total(known) for _, known in rows])
        near = 1e-11 * max(abs(values))
        found |= {
            n: float(v) if abs(v) > near else 0.0
            for n, v in zip(move.unknowns, values, strict=True)
        }
    return found


def _split(
    terms: Sequence[Term], move: Move, found: Mapping[str, float]
) -> tuple[dict[str, float], list[Term]]:
    factors = {term.name: term.factor for term in terms if term.name in move.unknowns}
    known = [
        t._replace(force=found[t.name]) if t.name else t for t in terms if t.name not in factors
    ]
    return factors, known


def explain(
    body: Body,
    moves: Sequence[Move],
    found: Mapping[str, float],
    unit: Callable[[str], str],
    *,
    in_space: bool = False,
) -> str:
    """Unknowns are named by their LaTeX."""
    texts, introduced = [], ""
    for move in moves:
        for balance in move.balances:
            opening = f"{balance.words}, " if balance.words != introduced else "Then "
            texts.append(f"{opening}{_how(balance, in_space)}:")
            introduced = balance.words
            factors, known = _split(body.terms(balance), move, found)
            pieces = [_unknown(name, factor) for name, factor in factors.items()]
            pieces += [written(term) for term in known if term.force]
            if len(pieces) > 1:
                texts.append(wrapped([pieces[0].removeprefix("+ "), *pieces[1:], "= 0"]))
        texts += ["Together these give"] * (len(move.unknowns) > 1)
        texts += [display(name, tex(found[name], unit(name))) for name in move.unknowns]
    return paragraphs(*texts)


def _how(balance: Balance, in_space: bool) -> str:
    if balance.about is None:
        return f"resolve along {balance.axis}" if in_space else f"resolve {_WAYS[balance.axis]}"
    if in_space:
        return f"take moments about the {balance.axis} axis through {balance.about}"
    return f"take anticlockwise moments about {balance.about}"


def _unknown(name: str, factor: float) -> str:
    size = "" if abs(abs(factor) - 1) < 1e-9 else rf"{tex(abs(factor))}\,"
    return f"{'-' if factor < 0 else '+'} {size}{name}"
