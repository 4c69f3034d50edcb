"""How near is near enough."""

from dataclasses import dataclass, replace

from grader.answers.parts import NumberPart, SketchPart, TablePart, Tolerance
from grader.answers.reading.numerals import round_to, write_number
from grader.answers.reading.units import with_unit
from grader.answers.verdict import DecimalMark, Rules

DEFAULT_TOLERANCE = Tolerance()
SKETCH_TOLERANCE = Tolerance(value=0.03)
FLOOR = 0.001
# A key this small beside its scale is a solver's zero.
ROUND_OFF = 1e-6

# Keeps the edge inside: in floats, 1.01 - 1 is more than 0.01.
_SLACK = 1e-11


@dataclass(frozen=True)
class Target:
    """A value to hit, and how nearly.

    `negligible` lets zero stand for a value within the floor, as it does in a hand-worked table.
    """

    value: float
    tolerance: Tolerance
    scale: float = 0.0
    negligible: bool = False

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

    def at(self, value: float) -> "Target":
        """The same rule about another value."""
        return replace(self, value=value)

    def accepts(self, answer: float) -> bool:
        """Whether `answer` is near enough, the edge included."""
        if self._within(answer, self.allowance):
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


class Ordinate(Target):
    """A sketch's ordinate. A relative tolerance is a share of `scale`, the largest of them.

    A point is dragged no more finely for being near the axis, but it can be put on the right side.
    """

    @property
    def allowance(self) -> float:
        if self.tolerance.kind == "relative":
            return self.tolerance.value * self.scale
        return super().allowance

    def accepts(self, answer: float) -> bool:
        if self.tolerance.kind == "relative":
            same_side = answer > 0 if self.value > 0 else answer < 0
            if not (same_side or self.is_zero or self._within(0.0, self._floor)):
                return False
        return super().accepts(answer)


def tolerance_of(part: NumberPart | TablePart | SketchPart, rules: Rules) -> Tolerance:
    """The tolerance that applies to a part."""
    chosen = rules.part_tolerances.get(part.name) or rules.tolerance or part.tolerance
    return chosen or (SKETCH_TOLERANCE if isinstance(part, SketchPart) else DEFAULT_TOLERANCE)


def in_words(tolerance: Tolerance, unit: str, mark: DecimalMark | None) -> str:
    """What a value must be. The floor goes unsaid, since a scale can betray the key."""
    if tolerance.kind == "figures":
        plural = "s" if tolerance.value > 1 else ""
        return f"right to {tolerance.value:g} significant figure{plural}"
    if tolerance.kind == "relative":
        return f"within {write_number(100 * tolerance.value, mark=mark)} % of the exact value"
    return f"within {with_unit(write_number(tolerance.value, mark=mark), unit)} of the exact value"
