"""The shape of a curved member. A point is a complex offset from the member's first end."""

import math
from dataclasses import dataclass
from typing import Literal

Shape = Literal["parabola", "circle"]


@dataclass(frozen=True, slots=True)
class Curve:
    """Runs from 0 by way of `through` to `end`. `at` is a horizontal distance from 0.

    With `secant`, the member's EI holds where it is level, and grows as the secant of its slope.
    """

    shape: Shape
    through: complex
    end: complex
    secant: bool = False

    @property
    def heading(self) -> float:
        """1 if it runs to the right, and -1 if it runs to the left."""
        return math.copysign(1.0, self.end.real)

    @property
    def bend(self) -> float:
        """c in the parabola y = b x + c x² through the three points. It is negative for an arch."""
        end, through = self.end, self.through
        return (end.imag / end.real - through.imag / through.real) / (end.real - through.real)

    @property
    def centre(self) -> complex:
        """The centre of the circle through the three points."""
        end, through = self.end, self.through
        across = (through.conjugate() * end).imag
        return (abs(through) ** 2 * end - abs(end) ** 2 * through) / (2j * across)

    def offset(self, at: float) -> complex:
        x, end = self.heading * at, self.end
        if x == 0 or x == end.real:
            return end if x else 0j
        if self.shape == "parabola":
            return complex(x, x * (end.imag / end.real + self.bend * (x - end.real)))
        return complex(x, self.centre.imag + self._above_centre(x))

    def tangent(self, at: float) -> complex:
        """The unit vector along it, toward the second end."""
        x, end = self.heading * at, self.end
        if self.shape == "parabola":
            along = complex(1.0, end.imag / end.real + self.bend * (2 * x - end.real))
        else:
            along = 1j * self.bend * (self.offset(at) - self.centre)
        return self.heading * along / abs(along)

    def _above_centre(self, x: float) -> float:
        # Working from the nearer end keeps the digits where the tangent is vertical.
        centre, near = self.centre, 0j if abs(x) < abs(x - self.end.real) else self.end
        square = (near - centre).imag ** 2 + (near.real - x) * (near.real + x - 2 * centre.real)
        return math.copysign(math.sqrt(max(square, 0.0)), -self.bend)
