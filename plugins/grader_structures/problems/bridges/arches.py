"""A parabolic three-hinged arch: each effect at a section from the simple beam's and from H.

Sagging is positive. Normal thrust is positive in compression, and radial shear is positive when
the forces to the left of the section act outward, away from the centre of curvature.
"""

import math
from itertools import pairwise
from typing import Any, Literal

from grader import Value
from grader_structures.methods import three_hinges
from grader_structures.methods.notation import Units
from grader_structures.methods.three_hinges import Effect

Letter = Literal["H", "M", "N", "Q"]


class Arch(Value):
    """From A on the left, over the crown C, to B. The section D is `section` from A."""

    span: float
    rise: float
    section: float

    def height(self, x: float) -> float:
        return 4 * self.rise * x * (self.span - x) / self.span**2

    @property
    def slope(self) -> float:
        """The tangent of the rib's angle at D, which is negative beyond the crown."""
        return 4 * self.rise * (self.span - 2 * self.section) / self.span**2

    @property
    def angle(self) -> float:
        return math.atan(self.slope)

    @property
    def places(self) -> dict[str, float]:
        """E mirrors D, so that the polygon which stands for the rib is symmetric."""
        places = {"A": 0.0, "D": self.section, "C": self.span / 2, "B": self.span}
        places["E"] = self.span - self.section
        return dict(sorted(places.items(), key=lambda place: place[1]))

    @property
    def members(self) -> list[str]:
        return [first + second for first, second in pairwise(self.places)]

    @property
    def after_section(self) -> str:
        return next(name for name in self.members if name[0] == "D")

    def effect(self, letter: Letter) -> Effect:
        sine, cosine, x = math.sin(self.angle), math.cos(self.angle), self.section
        thrust = three_hinges.horizontal_force(self.span, self.rise)
        if letter == "H":
            return Effect(thrust, thrust, 0, 1)
        if letter == "M":
            return Effect(three_hinges.simple_moment(self.span, x), thrust, 1, -self.height(x))
        multiples = (sine, cosine) if letter == "N" else (cosine, -sine)
        return Effect(three_hinges.simple_shear(self.span, x, x), thrust, *multiples)

    def structure(self, units: Units) -> dict[str, Any]:
        """Under vertical loads, a polygon has the rib's reactions, and its moments at the nodes."""
        return {
            "units": units.name,
            "nodes": {name: [x, self.height(x)] for name, x in self.places.items()},
            "members": {name: {"ends": list(name)} for name in self.members},
            "supports": {"A": "pin", "B": "pin"},
            "hinges": ["C"],
        }
