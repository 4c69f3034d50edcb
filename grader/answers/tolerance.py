"""Whether a number is near enough to its key."""

import math
from dataclasses import dataclass, replace

from grader.answers.parts import Tolerance
from grader.answers.reading.numerals import round_to, write_number
from grader.answers.reading.units import with_unit
from grader.answers.verdict import DecimalMark

DEFAULT_TOLERANCE = Tolerance()
# This share of a part's scale is always allowed, so that a key near zero can be hit.
FLOOR = 0.001
# A key below this share of its scale is zero, apart from the solver's round-off.
ROUND_OFF = 1e-6

# Keeps the edge inside: in floats, 1.01 - 1 is more than 0.01.
_SLACK = 1e-11


@dataclass(frozen=True)
class Target:
    """A value with its tolerance.

    `negligible` lets zero stand for a value within the floor, as it does in a hand-worked table.
    `leeway` is an error that rounding by hand explains, and that is allowed too.
    """

    value: float
    tolerance: Tolerance
    scale: float = 0.0
    negligible: bool = False
    leeway: float = 0.0

    @property
    def is_zero(self) -> bool:
        """Whether the value is zero but for round-off."""
        return abs(self.value) <= ROUND_OFF * self.scale

    @property
    def allowance(self) -> float:
        """The error allowed on either side, leaving the floor aside."""
        if self.tolerance.kind == "absolute":
            return self.tolerance.value
        if self.tolerance.kind == "relative":
            return self.tolerance.value * abs(self.value)
        if self.is_zero:
            return 0.0
        return 0.5 * 10 ** (round_to(self.value, 12).adjusted() + 1 - self.tolerance.value)

    @property
    def working_figures(self) -> int:
        """How many significant figures a student must keep: four, or more if it is strict."""
        if self.is_zero or not self.allowance:
            return 4
        return min(15, max(4, 2 + math.floor(math.log10(abs(self.value) / self.allowance))))

    def at(self, value: float) -> "Target":
        """The same rule about another value."""
        return replace(self, value=value)

    def accepts(self, answer: float) -> bool:
        """Whether `answer` is near enough, the edge included."""
        if self._within(answer, max(self.allowance, self.leeway)):
            return True
        if self.tolerance.kind == "absolute":
            return False
        if self.tolerance.kind == "figures":
            if self.is_zero:
                return self._within(answer, FLOOR * self.scale)
            figures = int(self.tolerance.value)
            return round_to(answer, figures) == round_to(self.value, figures)
        if not (self.is_zero or self.negligible or answer / self.value >= 0.5):
            return False  # nearer to zero than to the key
        return self._within(answer, self._floor) or (self.is_zero and answer == 0)

    @property
    def _floor(self) -> float:
        # The floor tightens with the tolerance, or it would overrule a strict one.
        return FLOOR * min(1.0, self.tolerance.value / DEFAULT_TOLERANCE.value) * self.scale

    def _within(self, answer: float, error: float) -> bool:
        return abs(answer - self.value) <= error + _SLACK * max(abs(self.value), error)


def share_of(tolerance: Tolerance) -> float:
    """For an answer that has no one size, where an absolute tolerance gives way to the default."""
    if tolerance.kind == "figures":
        return 5 * 10**-tolerance.value
    return tolerance.value if tolerance.kind == "relative" else DEFAULT_TOLERANCE.value


def in_words(tolerance: Tolerance, unit: str, mark: DecimalMark | None) -> str:
    """What a value must be. The floor is left out, since it could give the key away."""
    if tolerance.kind == "figures":
        plural = "s" if tolerance.value > 1 else ""
        return f"right to {tolerance.value:g} significant figure{plural}"
    if tolerance.kind == "relative":
        return f"within {write_number(100 * tolerance.value, mark=mark)} % of the exact value"
    return f"within {with_unit(write_number(tolerance.value, mark=mark), unit)} of the exact value"
