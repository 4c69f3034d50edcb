"""An influence line whose ordinates are results. Every position is a deck position."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from grader_structures.drawing import Figure, Symbol
from grader_structures.mechanics import Effect, Piecewise, Side
from grader_structures.mechanics.model import SAME_PLACE
from grader_structures.methods.equilibrium.symbols import Called
from grader_structures.methods.expressions import (
    ZERO,
    Amount,
    Expression,
    Mistake,
    Outcome,
    Result,
    amount,
    mistaken,
    total,
)

_LONGEST_TITLE = 24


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


# For a load at a position, or just left (-1) or right (1) of it: what each mistake would give.
Confusions = Callable[[float, int], Sequence[Outcome]]


@dataclass(frozen=True, eq=False)
class Line:
    """`words` name the effect, as in "shear at C". `unit` is that of an ordinate. `origin` is the
    x of the deck's first node.

    The line is straight from corner to corner, unless it has `curves`. Each of those is a
    polynomial, with its constant first, in the share of the way from its corner to the next.
    """

    effect: Effect
    called: Called
    words: str
    unit: str
    origin: float
    corners: Sequence[Corner]
    curves: Sequence[Sequence[Expression]] = ()
    confusions: Confusions = lambda position, side: ()

    @cached_property
    def shape(self) -> Piecewise:
        """The line in plain numbers, to search and to draw."""
        return self._shape(lambda each: each.value)

    def misdrawn(self, mistake: Mistake) -> Piecewise:
        """The line that someone draws who makes this mistake."""
        if self.curves:
            return self._shape(lambda each: each.under(mistake))
        confused = {
            (y, side): dict(self.confusions(corner.position, side)).get(mistake, y.under(mistake))
            for corner in self.corners
            for y, side in ((corner.left, -1), (corner.right, 1))
        }
        pieces = [
            (y := confused[a.right, 1], (confused[b.left, -1] - y) / (b.position - a.position))
            for a, b in pairwise(self.corners)
        ]
        return Piecewise(self.shape.breaks, tuple(pieces))

    def at(self, position: Amount, side: Side = "after") -> Expression:
        """The ordinate just left of ("before") or right of a position. It is 0 off the deck."""
        x = amount(position)
        if corner := self.corner_at(x.value):
            return corner.left if side == "before" else corner.right
        for index, (a, b) in enumerate(pairwise(self.corners)):
            if a.position < x.value < b.position:
                if not self.curves:
                    return on_a_line((a.position, a.right), (b.position, b.left), x)
                share = (x - a.position) / (b.position - a.position)
                share = share if x.results else amount(share.value)
                terms = (c * share**n if n else c for n, c in enumerate(self.curves[index]))
                return without_zeros(list(terms))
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
        exact = [(x, self.shape.at(x)) for x in ordinates if self.curves and not self.corner_at(x)]
        points = sorted([*self.shape.outline(), *exact], key=lambda point: point[0])
        return figure.graph(
            [(origin + x, y) for x, y in points],
            f"Influence line for the {self.words}{unit}"
            if len(self.words) <= _LONGEST_TITLE
            else Symbol(*self.called, f": influence line{unit}"),
            ordinates=[origin + x for x in ordinates],
            shade=shade and [(origin + start, origin + end) for start, end in shade],
        )

    def _shape(self, read: Callable[[Expression], float]) -> Piecewise:
        pieces = []
        for index, (a, b) in enumerate(pairwise(self.corners)):
            straight = [read(a.right), read(b.left) - read(a.right)]
            terms = map(read, self.curves[index]) if self.curves else straight
            pieces.append(tuple(c / (b.position - a.position) ** n for n, c in enumerate(terms)))
        return Piecewise(tuple(each.position for each in self.corners), tuple(pieces))

    def _pieces(self, start: float, end: float) -> Iterator[Expression]:
        for index, (a, b) in enumerate(pairwise(self.corners)):
            low, high = max(start, a.position), min(end, b.position)
            if high - low <= SAME_PLACE * self.corners[-1].position:
                continue
            if self.curves:
                length = b.position - a.position
                first, last = ((x - a.position) / length for x in (low, high))
                curve = enumerate(self.curves[index], 1)
                yield length * without_zeros([c * ((last**n - first**n) / n) for n, c in curve])
            else:
                heights = [self.at(low, "after"), self.at(high, "before")]
                yield without_zeros(heights) * (high - low) / 2


def on_a_line(first: tuple[float, Amount], second: tuple[float, Amount], x: Amount) -> Expression:
    """The height at x of the straight line through two points, by similar triangles."""
    (a, at_a), (b, at_b) = sorted((first, second), key=lambda point: point[0])
    at_a, at_b, run, rest = amount(at_a), amount(at_b), amount(x) - a, b - amount(x)
    if not run.results:
        run, rest = amount(run.value), amount(rest.value)
    both = without_zeros([at_a * rest, at_b * run]) / (b - a)
    is_level = abs(at_a.value - at_b.value) <= SAME_PLACE * abs(at_a.value)
    return mistaken(at_a, both.wrong) if is_level else both


def without_zeros(terms: Sequence[Expression]) -> Expression:
    """The sum. A term that is zero is not written, but a mistake in it still counts."""
    least = SAME_PLACE * sum(abs(each.value) for each in terms)
    return mistaken(total(each for each in terms if abs(each.value) > least), total(terms).wrong)
