"""Slopes and deflections as the shears and moments of a beam that is loaded with M/EI.

The moment diagram is drawn by parts from the left end. Everything here is EI times its true size.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader_structures.methods.beam_statics import reactions_of
from grader_structures.methods.loaded_beams import Beam
from grader_structures.methods.standard_beams import is_cantilever

_HALVINGS = 50


class Piece(NamedTuple):
    """The part of the diagram that one cause gives, as far as some place."""

    cause: str
    degree: int
    base: float
    height: float

    @property
    def area(self) -> float:
        return self.base * self.height / (self.degree + 1)

    @property
    def arm(self) -> float:
        """From the centroid to the right-hand end."""
        return self.base / (self.degree + 2)


@dataclass(frozen=True)
class ConjugateBeam:
    """Of a `standard_beam`."""

    beam: Beam

    @cached_property
    def _terms(self) -> list[tuple[str, int, float, float]]:
        """Each cause, with the power, the start and the coefficient of its moment."""
        found, (load,) = reactions_of(self.beam), self.beam.loads
        terms = [("M_A", 0, 0.0, -found.get("M_A", 0.0)), ("R_A", 1, 0.0, found["R_A"])]
        if load.kind == "point":
            terms.append(("P", 1, load.at, -load.size))
        elif load.to is not None:
            first, last = load.intensity(load.at), load.intensity(load.to)
            terms += [("w", 2, 0.0, -first / 2), ("w", 3, 0.0, (first - last) / load.to / 6)]
        return [term for term in terms if term[-1]]

    def pieces(self, x: float) -> Iterator[Piece]:
        for cause, degree, start, coefficient in self._terms:
            if x > start:
                yield Piece(cause, degree, x - start, coefficient * (x - start) ** degree)

    def area(self, x: float) -> float:
        return sum(piece.area for piece in self.pieces(x))

    def area_moment(self, x: float) -> float:
        return sum(piece.area * piece.arm for piece in self.pieces(x))

    @cached_property
    def first_slope(self) -> float:
        """The conjugate beam's upward reaction at A, where a wall has become a free end."""
        length = self.beam.length
        return 0.0 if is_cantilever(self.beam) else -self.area_moment(length) / length

    def slope(self, x: float) -> float:
        return self.first_slope + self.area(x)

    def deflection(self, x: float) -> float:
        return self.first_slope * x + self.area_moment(x)

    @cached_property
    def lowest(self) -> float:
        """Where the beam stops falling."""
        low, high = 0.0, self.beam.length
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if self.slope(middle) < 0 else (low, middle)
        return high
