"""Where each result stands in a working, what gives it, and which steps lead to it."""

import math
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from grader_structures.drawing import Figure
from grader_structures.methods.expressions import Expression, Result
from grader_structures.methods.working import Equation, Step, Table, results_in


class Place(NamedTuple):
    step: int
    block: int


class Paths:
    """`asked` are the results that parts ask for. A path starts after them."""

    def __init__(self, steps: Sequence[Step], asked: Collection[Result]) -> None:
        self.steps, self.asked = steps, asked
        self.places: dict[Result, Place] = {}
        self._equations: dict[Place, Equation] = {}
        for n, step in enumerate(steps):
            for index, block in enumerate(step.blocks):
                for result in results_in(block):
                    self.places.setdefault(result, Place(n, index))
                if isinstance(block, Equation):
                    self._equations[Place(n, index)] = block
        self.giving = cache(self._giving)

    def steps_of(self, results: Iterable[Result]) -> set[int]:
        return {self.places[each].step for each in results if each in self.places}

    def places_of(self, result: Result) -> list[Place]:
        """Those of the equations that it comes from, and its own unless they are solved for it."""
        if result not in self.places:
            return []
        return list(self.giving(result)) or [*self.rules(result), self.places[result]]

    def rules(self, result: Result) -> dict[Place, Equation]:
        """For a result in a table: the equations above, which the table puts numbers into."""
        if result not in self.places:
            return {}
        n, index = self.places[result]
        tables = [k for k, each in enumerate(self.steps[n].blocks) if isinstance(each, Table)]
        start = max((k for k in tables if k < index), default=-1)
        above = (Place(n, k) for k in range(start + 1, index) if index in tables)
        found = {at: self._equations[at] for at in above if at in self._equations}
        return {at: each for at, each in found.items() if not all(u.name for u in _open(each))}

    def sources(self, result: Result) -> list[Result]:
        """Those that it is worked from, other than any that are found after it."""
        sides = [side for each in self.giving(result).values() for side in (each.left, each.right)]
        found = dict.fromkeys(r for side in (*sides, result.how) for r in side.results)
        if (own := self.places.get(result)) is None:
            return list(found)
        return [each for each in found if each is not result and self.places.get(each, own) <= own]

    def needed(self, own: Sequence[Result]) -> list[Result]:
        """The results that these rest on and that no part asks for, the nearest first."""
        found = dict.fromkeys(own)
        for result in (waiting := list(own)):
            for source in self.sources(result):
                if source not in found and source not in self.asked:
                    found[source] = None
                    waiting.append(source)
        return list(found)[len(set(own)) :]

    def leading_to(self, last: int, results: Iterable[Result]) -> list[int]:
        """The steps of these results as far as the `last`, with those that only prepare for one."""
        found = {last, *(place.step for each in results for place in self.places_of(each))}
        is_leading = True
        for n in reversed(range(last)):
            shown = [result for block in self.steps[n].blocks for result in results_in(block)]
            is_other = any(each.marked or each in self.asked for each in shown)
            is_leading = n in found or (is_leading and not is_other)
            if is_leading and _prepares(self.steps[n]):
                found.add(n)
        return sorted(n for n in found if n <= last)

    def showing(self, values: Collection[float]) -> int | None:
        """The first of the steps that show most of these values, such as a sketch's ordinates."""

        def count(n: int) -> int:
            blocks = self.steps[n].blocks
            cells = [c for b in blocks if isinstance(b, Table) for row in b.rows for c in row]
            shown = [c.value if isinstance(c, Expression) else c for c in (*blocks, *cells)]
            numbers = [each for each in shown if isinstance(each, float)]
            return sum(any(math.isclose(v, x, rel_tol=1e-6) for x in numbers) for v in values if v)

        best = max(range(len(self.steps)), key=count, default=None)
        return best if best is not None and count(best) else None

    def _giving(self, result: Result) -> dict[Place, Equation]:
        """The equations that are solved for it, with any that must be solved together with them."""
        if not result.brief or result not in self.places:
            return {}
        unknowns = {
            at: {self._meant(each, at) for each in _open(equation)}
            for at, equation in self._equations.items()
            if at < self.places[result]
        }
        sought, found = {result}, set[Place]()
        while more := [at for at in unknowns.keys() - found if sought & unknowns[at]]:
            found.update(more)
            sought.update(u for at in more for u in unknowns[at] if self.places.get(u, at) > at)
        # An equation that stands straight under another is a second form of it.
        found |= {Place(n, index - 1) for n, index in found} & unknowns.keys()
        return {at: self._equations[at] for at in sorted(found)}

    def _meant(self, unknown: Result, at: Place) -> Result:
        """A result with no name only stands for the next one that has its symbol."""
        later = (each for each, place in self.places.items() if place > at)
        same = (each for each in later if each.symbol == unknown.symbol)
        return unknown if unknown.name else next(same, unknown)


def has_plot(step: Step) -> bool:
    return isinstance(step.figure, Figure) and step.figure.has_plot


def _open(equation: Equation) -> list[Result]:
    return [each for each in equation.unknowns if isinstance(each, Result)]


def _prepares(step: Step) -> bool:
    """It names no result, and does more than draw those of the steps before it."""
    if any(map(results_in, step.blocks)):
        return False
    return not has_plot(step) or not all(isinstance(each, str) for each in step.blocks)
