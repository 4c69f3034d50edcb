"""Formulae that write themselves out, so that what is shown is what was worked out."""

import math
from dataclasses import dataclass
from enum import IntEnum

from grader_structures.methods.notation import display, paragraphs, tex

# Characters of LaTeX that fit on one line of a phone.
_LINE = 50


class Binding(IntEnum):
    """How tightly an expression holds together, which decides where brackets are needed."""

    SUM = 0
    PRODUCT = 1
    ATOM = 2


@dataclass(frozen=True)
class Expression:
    """`symbols` and `numbers` are LaTeX: the formula, and the formula with its values put in."""

    value: float
    symbols: str
    numbers: str
    binding: Binding = Binding.ATOM

    @classmethod
    def symbol(cls, name: str, value: float, figures: int = 5) -> "Expression":
        number = tex(value, figures=figures)
        plain = value >= 0 and "times" not in number
        return cls(value, name, number if plain else f"({{{number}}})")

    def __add__(self, other: "Expression") -> "Expression":
        return self._joined(other, self.value + other.value, " + ", " + ", Binding.SUM)

    def __sub__(self, other: "Expression") -> "Expression":
        other = other._held(Binding.PRODUCT)
        return self._joined(other, self.value - other.value, " - ", " - ", Binding.SUM)

    def __mul__(self, other: "Expression") -> "Expression":
        first, second = self._held(Binding.PRODUCT), other._held(Binding.PRODUCT)
        times = " " if second.numbers.startswith("(") else r" \times "
        return first._joined(second, self.value * other.value, " ", times, Binding.PRODUCT)

    def __rmul__(self, number: int) -> "Expression":
        return constant(number) * self

    def __truediv__(self, other: "Expression | int") -> "Expression":
        under = constant(other) if isinstance(other, int) else other
        return Expression(
            self.value / under.value,
            rf"\frac{{{self.symbols}}}{{{under.symbols}}}",
            rf"\frac{{{self.numbers}}}{{{under.numbers}}}",
            Binding.PRODUCT,
        )

    def __pow__(self, power: float) -> "Expression":
        base = self._held(Binding.ATOM)
        return base._wrapped(math.pow(self.value, power), "", f"^{{{power}}}", Binding.PRODUCT)

    def __neg__(self) -> "Expression":
        return self._held(Binding.PRODUCT)._wrapped(-self.value, "-", "", Binding.SUM)

    def root(self) -> "Expression":
        return self._wrapped(math.sqrt(self.value), r"\sqrt{", "}", Binding.PRODUCT)

    def _held(self, binding: Binding) -> "Expression":
        return self._wrapped(self.value, "(", ")", Binding.ATOM) if self.binding < binding else self

    def _wrapped(self, value: float, before: str, after: str, binding: Binding) -> "Expression":
        texts = (before + text + after for text in (self.symbols, self.numbers))
        return Expression(value, next(texts), next(texts), binding)

    def _joined(
        self, other: "Expression", value: float, sign: str, spelt: str, binding: Binding
    ) -> "Expression":
        symbols, numbers = self.symbols + sign + other.symbols, self.numbers + spelt + other.numbers
        return Expression(value, symbols, numbers, binding)


def constant(number: int) -> Expression:
    return Expression(number, str(number), str(number))


def worked(name: str, formula: Expression, unit: str) -> str:
    """The formula, then its numbers, then its result."""
    result = tex(formula.value, unit)
    if len(formula.numbers + result) > _LINE:
        lines = [display("", formula.numbers), display("", result)]
    else:
        lines = [display("", formula.numbers, result)]
    return paragraphs(display(name, formula.symbols), *lines)
