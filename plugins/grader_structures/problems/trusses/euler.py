"""Euler buckling of a pin-ended tube, and the braces that keep a long one straight."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from grader_structures.methods.notation import UNITS, UnitSystem


class SectionUnits(NamedTuple):
    """Euler's formula is worked in `force` and the problem's small length."""

    modulus: str
    force: str
    per_modulus: float
    per_force: float


SECTION_UNITS: dict[UnitSystem, SectionUnits] = {
    "SI": SectionUnits("GPa", "N", 1000, 1000),
    "US": SectionUnits("ksi", "kip", 1, 1),
}


def second_moment(outer: float, inner: float) -> float:
    """Of a ring with these diameters."""
    return math.pi * (outer**4 - inner**4) / 64


@dataclass(frozen=True)
class Strut:
    """`thrust` is the size of the force that it carries, before the factor of safety."""

    system: UnitSystem
    length: float
    thrust: float
    safety: float
    modulus: float
    inertia: float

    @property
    def longest(self) -> float:
        """The length whose Euler load is the thrust times the factor of safety."""
        units = SECTION_UNITS[self.system]
        rigidity = self.modulus * units.per_modulus * self.inertia
        load = self.safety * self.thrust * units.per_force
        return math.pi * math.sqrt(rigidity / load) / UNITS[self.system].small_per_length

    @property
    def braces(self) -> int:
        """The fewest that are needed between the ends."""
        return math.ceil(self.length / self.longest) - 1
