"""Units, and the pieces of Markdown and LaTeX from which statements and steps are written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from grader_structures import mechanics
from grader_structures.numerals import letters_for, tex_numeral

UnitSystem = Literal["SI", "US"]


@dataclass(frozen=True)
class Units(mechanics.Units):
    """The units of one problem. Movements are quoted in `small_length`."""

    small_length: str
    small_per_length: float

    @property
    def name(self) -> str:
        """As a structure file spells them."""
        return f"{self.force}-{self.length}"

    @property
    def rigidity(self) -> str:
        return f"{self.moment}²"


UNITS: dict[UnitSystem, Units] = {
    "SI": Units("kN", "m", "mm", 1000),
    "US": Units("kip", "ft", "in", 12),
}
# In GPa and in ksi.
STEEL_MODULUS: dict[UnitSystem, float] = {"SI": 200.0, "US": 29000.0}


def tex(value: float, unit: str = "", figures: int = 4) -> str:
    """A number, with its unit if it has one, for use inside maths."""
    if letters := letters_for(value, tex=True):
        return letters
    number = tex_numeral(value, figures)
    if unit == "%":
        return rf"{number}\,\%"
    return rf"{number}\ \text{{{unit}}}" if unit else number


def movement(length: float, unit: str) -> str:
    """A movement as it is quoted, and then in the unit of length, for use inside maths."""
    quoted = [
        tex(length * units.small_per_length, units.small_length)
        for units in UNITS.values()
        if units.length == unit
    ]
    return " = ".join([*quoted, tex(length, unit)])


def factor(value: float) -> str:
    """A number that follows an operator: in brackets if it is negative."""
    return f"({{{tex(value)}}})" if value < 0 else tex(value)


def added(values: Iterable[float]) -> str:
    """A sum written out, such as `3 - 2 + 5`."""
    return " + ".join(tex(value) for value in values).replace("+ -", "- ")


def display(*sides: str) -> str:
    """One displayed equation, with `=` between the sides."""
    # In a group of its own, a leading minus is spaced as a sign and not as a subtraction.
    grouped = (f"{{{side}}}" if side.startswith("-") else side for side in sides)
    return f"$${' = '.join(grouped)}$$"


def paragraphs(*texts: str) -> str:
    """The texts that are not empty, a paragraph each."""
    return "\n\n".join(text for text in texts if text)


def listed(items: Iterable[object]) -> str:
    """The items as in a sentence: `A, B and C`."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A pipe table whose first column names the rows and whose others are set to the right."""
    rule = [":--", *["--:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))
