"""The terms in a determinate beam's equations, in plain numbers, for the rules on fair variants.

Reactions are positive upward and anticlockwise. Shear is the upward force to the left of a
section, and sagging moment is positive.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from grader_structures.problems.beams.loaded_beams import Beam, Load

Side = Literal["left", "right"]
Reactions = Mapping[str, float]

_SAME_PLACE = 1e-9


def resultant(load: Load) -> Load:
    return load if load.to is None else Load(kind="point", size=load.force, at=load.centroid)


class Term(NamedTuple):
    """A reaction's name or a load's size, and the sign and lever arm that it is multiplied by."""

    weight: float
    size: str | float

    def value(self, reactions: Reactions) -> float:
        return self.weight * (reactions[self.size] if isinstance(self.size, str) else self.size)


@dataclass(frozen=True)
class Sum:
    terms: tuple[Term, ...]

    @property
    def names(self) -> list[str]:
        return [term.size for term in self.terms if isinstance(term.size, str)]

    def values(self, reactions: Reactions) -> list[float]:
        return [term.value(reactions) for term in self.terms]

    def value(self, reactions: Reactions) -> float:
        return sum(self.values(reactions))

    def without(self, name: str) -> "Sum":
        return Sum(tuple(term for term in self.terms if term.size != name))


@dataclass(frozen=True)
class FreeBody:
    """What lies between two places. A `closed` body includes what acts at them."""

    beam: Beam
    low: float = -math.inf
    high: float = math.inf
    closed: bool = False

    def holds(self, x: float) -> bool:
        return self.low < x < self.high or (self.closed and x in (self.low, self.high))

    @property
    def loads(self) -> list[Load]:
        spread = [part for load in self.beam.loads for part in load.within(self.low, self.high)]
        standing = [load for load in self.beam.loads if load.to is None and self.holds(load.at)]
        return sorted([*spread, *standing], key=lambda load: load.at)

    def forces(self, sign: float = 1) -> Sum:
        """Upward, or downward with a negative sign."""
        acting = [(sense, size) for kind, sense, size, _ in self._actions() if kind == "point"]
        return Sum(tuple(Term(sign * sense, size) for sense, size in acting))

    def moments(self, pivot: float, sign: float = 1) -> Sum:
        """Clockwise, or anticlockwise with a negative sign."""
        terms = []
        for kind, sense, size, x in self._actions():
            if kind == "couple":
                terms.append(Term(sign * sense, size))
            elif abs(pivot - x) > _SAME_PLACE:
                terms.append(Term(sign * sense * (pivot - x), size))
        return Sum(tuple(terms))

    def _actions(self) -> Iterator[tuple[str, float, str | float, float]]:
        """Each one's kind, sense, size and place. Upward and clockwise are the positive senses."""
        for letter, support in zip("ABC", self.beam.supports, strict=False):
            if self.holds(support.at):
                yield "point", 1, f"R_{letter}", support.at
                if support.kind == "fixed":
                    yield "couple", -1, f"M_{letter}", support.at
        for load in map(resultant, self.loads):
            sense = math.copysign(1, load.size) if load.kind == "couple" else -1
            yield load.kind, sense, abs(load.size), load.at


class Equation(NamedTuple):
    """A sum that is zero, and what it gives."""

    unknown: str
    total: Sum

    @property
    def weight(self) -> float:
        return next(term.weight for term in self.total.terms if term.size == self.unknown)

    @property
    def known(self) -> Sum:
        return self.total.without(self.unknown)


def equations(beam: Beam) -> Iterator[Equation]:
    """In an order in which each has one unknown: the hinge's first, then the whole beam's."""
    whole = FreeBody(beam)
    unsolved = dict(zip("ABC", beam.supports, strict=False))
    if beam.hinge is not None:
        hung = Cut(beam, beam.hinge)
        (name,) = hung.moment.names
        yield Equation(name, hung.body.moments(beam.hinge))
        del unsolved[name[-1]]
    *first, last = unsolved
    unknown = f"R_{first[0]}" if first else f"M_{last}"
    yield Equation(unknown, whole.moments(unsolved[last].at))
    yield Equation(f"R_{last}", whole.forces())


def reactions_of(beam: Beam) -> dict[str, float]:
    found: dict[str, float] = {}
    for equation in equations(beam):
        found[equation.unknown] = -equation.known.value(found) / equation.weight
    return found


@dataclass(frozen=True)
class Cut:
    """A section just to one side, `beside`, of whatever acts at `x`."""

    beam: Beam
    x: float
    beside: Side = "right"

    @property
    def side(self) -> Side:
        """The side with fewer reactions, which is the one to work on."""
        count = sum(
            (2 if support.kind == "fixed" else 1) * (1 if self._is_left(support.at) else -1)
            for support in self.beam.supports
        )
        return "right" if count > 0 else "left"

    @property
    def body(self) -> FreeBody:
        low, high = (-math.inf, self.x) if self.side == "left" else (self.x, math.inf)
        return FreeBody(self.beam, low, high, closed=self.beside != self.side)

    @property
    def shear(self) -> Sum:
        return self.body.forces(1 if self.side == "left" else -1)

    @property
    def moment(self) -> Sum:
        return self.body.moments(self.x, 1 if self.side == "left" else -1)

    def _is_left(self, x: float) -> bool:
        return x < self.x or (x == self.x and self.beside == "right")
