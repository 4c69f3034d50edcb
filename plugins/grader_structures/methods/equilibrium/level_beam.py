"""A straight, level beam read from left to right, whichever way its members run.

Here x is the distance from the left end. Upward and sagging are positive.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from math import factorial
from typing import NamedTuple

from grader_structures.mechanics import Member, MemberEffect, NodeEffect, Side, free_strain
from grader_structures.methods.equilibrium.loading import Loading, Piece, Spread
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.expressions import Amount, Expression, Mistake, Number, total
from grader_structures.methods.naming import escaped, is_level_beam, place, position, subscripted
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet
from grader_structures.numerals import numeral, with_unit

NOT_STOPPED = Mistake(
    "load-not-stopped",
    "Spread load carried on past its end",
    "A Macaulay bracket carries a spread load on to the end of the beam. Add an opposite load "
    "from where the real one stops.",
)


class Term(NamedTuple):
    """Macaulay's term: `size` times (x - `start`) to the `power`, over the power's factorial."""

    size: Expression
    start: float
    power: int

    def at(self, x: Amount) -> Expression:
        run = x - self.start if isinstance(x, Expression) else Number(x - self.start)
        return self.size * run**self.power / factorial(self.power) if self.power else self.size

    def has_begun(self, x: float, side: Side) -> bool:
        return self.start < x or (self.start == x and side == "after" and not self.power)


def integrated(terms: Iterable[Term], times: int) -> list[Term]:
    """A negative number of `times` differentiates."""
    return [each._replace(power=each.power + times) for each in terms if each.power + times >= 0]


class LevelBeam:
    """`members` and `nodes` are in order from the left."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.structure = sheet, sheet.structure
        structure = sheet.structure
        if structure.in_space or not is_level_beam(structure):
            raise UnsuitedError("the structure is not a straight, level beam")
        order = sorted(structure.nodes, key=lambda node: position(structure, node).real)
        self.origin, self.loading = position(structure, order[0]), Loading(structure)
        self.nodes = {node: self.x_of(position(structure, node)) for node in order}
        self.members = sorted(structure.beams, key=self.reach)
        if [set(each.ends) for each in self.members] != list(map(set, pairwise(order))):
            raise UnsuitedError("the members do not join end to end in one beam")
        self.first, self.length = order[0], self.nodes[order[-1]]

    def x_of(self, point: complex) -> float:
        """It is rounded, so that one place has one x."""
        return round((point - self.origin).real, 11) + 0.0

    def x_at(self, member: str, at: float) -> float:
        return self.x_of(place(self.structure, member, at))

    def reach(self, member: Member) -> tuple[float, float]:
        low, high = sorted(self.nodes[node] for node in member.ends)
        return low, high

    def member_at(self, x: float, side: Side) -> Member:
        """The one to the left of x, if `side` is "before", or else the one to its right."""
        for member in self.members:
            if x < (high := self.reach(member)[1]) or (x == high and side == "before"):
                return member
        return self.members[-1]

    def along(self, member: Member, x: float) -> float:
        """The distance from the member's first end."""
        is_at_end = x == self.nodes[member.ends[1]]
        return member.length if is_at_end else abs(x - self.nodes[member.ends[0]])

    def section(self, x: float, side: Side) -> tuple[MemberEffect, int]:
        """The solver's bending moment on that side of x, and its factor to a sagging one."""
        member = self.member_at(x, side)
        way = round(member.axis[0])
        is_after = (side == "after") == (way > 0) or x in self.reach(member)
        own: Side = "after" if is_after else "before"
        return MemberEffect("moment", member.name, self.along(member, x), own), way

    def is_pinned(self, x: float, side: Side) -> bool:
        member = self.member_at(x, side)
        return any(member.pinned[n] and self.nodes[end] == x for n, end in enumerate(member.ends))

    def thermal_curvature(self, member: Member) -> float:
        return member.axis[0] * free_strain(member, self.structure.loads).curvature

    def places(self, more: Iterable[float] = ()) -> list[float]:
        """Each node, and wherever a load acts, starts or stops."""
        loads = (self.x_at(*each) for each in self.structure.load_positions())
        return sorted({*self.nodes.values(), *loads, *more})

    def pieces(self, low: float, high: float) -> list[Piece]:
        found = []
        for member in self.members:
            left, right = self.reach(member)
            if max(low, left) < min(high, right):
                ends = sorted(self.along(member, x) for x in (max(low, left), min(high, right)))
                found.append(Piece(member, ends[0], ends[1]))
        return found

    def spreads(self, low: float, high: float) -> list[Spread]:
        """The upward spread loads between two places."""
        return [each for each in self.loading.spreads(self.pieces(low, high)) if each.way == 1j]

    @cached_property
    def point_terms(self) -> list[Term]:
        """What each point load and couple adds to the moment on its right."""
        loads = self.loading.actions(self.nodes, self.pieces(0, self.length))
        return [
            Term(
                each.along(1j) if each.way else -each.size,
                self.x_of(each.place),
                round(abs(each.way)),
            )
            for each in loads
            if not (each.spread or each.way.real)
        ]

    def spread_terms(self, low: float, high: float) -> Iterator[Term]:
        """The same for the spread loads between two places. An opposite load stops each."""
        for load in self.spreads(low, high):
            rise, bend = (load.last - load.first) / load.length, 4 * load.bulge / load.length
            starting = load.first, rise + bend, -2 * bend / load.length
            stopping = -load.last, bend - rise, 2 * bend / load.length
            for power, (first, last) in enumerate(zip(starting, stopping, strict=True), 2):
                if first:
                    yield Term(Number(first), self.x_of(load.start), power)
                if last:
                    yield Term(
                        Number(last, mistakes={NOT_STOPPED: 0.0}), self.x_of(load.end), power
                    )

    def terms(self, statics: Statics, before: float = float("inf")) -> list[Term]:
        """The moment from the left, with every load and reaction that starts `before` a place."""
        found = [*self.point_terms, *self.spread_terms(0, self.length)]
        for each in statics.bodies.reactions:
            assert isinstance(each, NodeEffect)
            if (x := self.nodes[each.node]) < before and each.dof != "x":
                share = statics.bodies.reactions[each].way.imag
                size = share * statics.value(each) if share else -statics.value(each)
                found.insert(0, Term(size, x, 1 if share else 0))
        return sorted((each for each in found if each.start < before), key=lambda t: t.start)

    def settled(self, node: str, dof: str) -> float:
        moved = (each for each in self.structure.loads_by_kind.settlements if each.node == node)
        return sum((each.rz if dof == "rz" else each.dy for each in moved), 0.0)

    def letter(self, x: float) -> str | None:
        return self.sheet.letter_at(self.origin + x)

    def name(self, x: float) -> str:
        """A place with no letter is called by its x."""
        return self.letter(x) or numeral(x)

    def symbol(self, letter: str, x: float) -> str:
        return subscripted(letter, self.name(x))

    def words(self, x: float) -> str:
        """In Markdown."""
        distance = with_unit(x, self.sheet.units.length)
        return escaped(self.letter(x) or f"the point {distance} from {self.first}")


def from_the_left(terms: Iterable[Term], x: float, side: Side) -> Expression:
    return total(each.at(x) for each in terms if each.has_begun(x, side))


def from_the_right(terms: Iterable[Term], x: float, side: Side) -> Expression:
    """The same by equilibrium, if the terms are those of the whole beam."""
    return -total(each.at(x) for each in terms if not each.has_begun(x, side))
