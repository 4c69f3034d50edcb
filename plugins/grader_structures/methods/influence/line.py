"""An influence line whose ordinates are results. Every position is a deck position."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from grader_structures.drawing import Figure, Symbol
from grader_structures.mechanics import Effect, Piecewise, Side
from grader_structures.mechanics.model import SAME_PLACE
from grader_structures.methods.equilibrium.stretches import shifted, value_at
from grader_structures.methods.equilibrium.symbols import Called
from grader_structures.methods.expressions import ZERO, Amount, Expression, Result, amount, total


class Corner(NamedTuple):
    """A place where the line may kink or jump. `left` is `right`, unless it jumps.

    A jump at an end of the deck has the ordinate of a load on the end node on its outer side.
    """

    position: float
    name: str
    left: Result
    right: Result


class Area(NamedTuple):
    start: float
    end: float
    size: Expression


@dataclass(frozen=True)
class Line:
    """`unit` is that of an ordinate. `origin` is the x of the deck's first node.

    The line is straight from corner to corner, unless it has `curves`. Each of those is a
    polynomial in the distance from its corner, with its constant first.
    """

    effect: Effect
    called: Called
    unit: str
    origin: float
    corners: Sequence[Corner]
    curves: Sequence[Sequence[Expression]] = ()

    @cached_property
    def shape(self) -> Piecewise:
        """The line in plain numbers, to search and to draw."""
        pieces = [tuple(each.value for each in curve) for curve in self.curves] or [
            (a.right.value, (b.left.value - a.right.value) / (b.position - a.position))
            for a, b in pairwise(self.corners)
        ]
        return Piecewise(tuple(each.position for each in self.corners), tuple(pieces))

    def at(self, position: Amount, side: Side = "after") -> Expression:
        """The ordinate just left of ("before") or right of a position. It is 0 off the deck."""
        x = amount(position)
        if corner := self.corner_at(x.value):
            return corner.left if side == "before" else corner.right
        for index, (a, b) in enumerate(pairwise(self.corners)):
            if a.position < x.value < b.position:
                run, rest = (x - a.position, b.position - x)
                if not x.results:
                    run, rest = amount(run.value), amount(rest.value)
                if self.curves:
                    return value_at(self.curves[index], run)
                if a.right.value and a.right.value == b.left.value:
                    return a.right
                shares = ((a.right, rest), (b.left, run))
                return total(y * share for y, share in shares if y.value) / (
                    b.position - a.position
                )
        return ZERO

    def corner_at(self, position: float) -> Corner | None:
        near = SAME_PLACE * self.corners[-1].position
        return next((c for c in self.corners if abs(c.position - position) <= near), None)

    def area(self, start: float, end: float) -> Expression:
        """The signed area between two positions, as a sum over its pieces."""
        return total(self._pieces(start, end))

    def areas(self) -> list[Area]:
        """The stretches that each keep one sign, from left to right. Those of zero are left out."""
        signed = self.shape.signed_areas()
        least, runs = SAME_PLACE * sum(abs(size) for *_, size in signed), list[list[float]]()
        for start, end, size in signed:
            if abs(size) > least:
                if runs and runs[-1][1] == start and runs[-1][2] * size > 0:
                    runs[-1][1] = end
                else:
                    runs.append([start, end, size])
        return [Area(start, end, self.area(start, end)) for start, end, _ in runs]

    def draw(
        self,
        figure: Figure,
        ordinates: Sequence[float] = (),
        shade: Sequence[tuple[float, float]] | None = None,
    ) -> Figure:
        """Adds the line beneath a figure, with its values at its peaks and at these positions."""
        origin, unit = self.origin, f" ({self.unit})" if self.unit else ""
        return figure.graph(
            [(origin + x, y) for x, y in self.shape.outline()],
            Symbol(*self.called, f": influence line{unit}"),
            ordinates=[origin + x for x in ordinates],
            shade=shade and [(origin + start, origin + end) for start, end in shade],
        )

    def _pieces(self, start: float, end: float) -> Iterator[Expression]:
        for index, (a, b) in enumerate(pairwise(self.corners)):
            low, high = max(start, a.position), min(end, b.position)
            if high - low <= SAME_PLACE * self.corners[-1].position:
                continue
            if self.curves:
                curve = enumerate(shifted(self.curves[index], low - a.position), 1)
                yield total(each * amount(high - low) ** n / n for n, each in curve if each.value)
                continue
            least = SAME_PLACE * (abs(a.right.value) + abs(b.left.value))
            heights = (self.at(low, "after"), self.at(high, "before"))
            yield total(y for y in heights if abs(y.value) > least) * (high - low) / 2
