"""Macaulay's terms as a function that is written out, and as a polynomial."""

from collections.abc import Iterable, Sequence
from math import factorial

from grader_structures.methods.equilibrium.level_beam import Term
from grader_structures.methods.equilibrium.stretches import shifted
from grader_structures.methods.expressions import ZERO, Expression, Number, Result, total
from grader_structures.methods.working import Equation
from grader_structures.methods.writing import figure


def stand_in(symbol: str) -> Result:
    """Stands in an equation for something that is only written."""
    return Result(1.0, "", symbol, "", Number(1.0))


def written(
    terms: Iterable[Term],
    letter: str,
    other: Expression,
    *,
    brackets: Sequence[str] = (r"\langle ", r"\rangle "),
    is_left: bool = False,
    unknowns: Iterable[Result] = (),
) -> Equation:
    """The terms as a function of the letter, equal to `other`."""
    symbols, shown = [*unknowns, *other.results], []
    for size, start, power in terms:
        if not (size.value or size in symbols):
            continue
        base = f"{brackets[0]}{letter} - {figure(start)}{brackets[1]}" if start else letter
        factor = stand_in(base if power == 1 else f"{base}^{{{power}}}")
        symbols.append(factor)
        size = size if size in symbols else Number(size.value)
        is_bare = not power and (not start or brackets == "()")
        shown.append(size if is_bare else size * factor / factorial(power))
    sides = (total(shown), other) if is_left else (other, total(shown))
    return Equation(*sides, tuple(symbols))


def expanded(terms: Sequence[Term], origin: float) -> list[Expression]:
    """As a polynomial in the distance from the origin."""
    each = [
        shifted([*[ZERO] * power, size / factorial(power)], origin - start)
        for size, start, power in terms
    ]
    return [total(own[n] for own in each if n < len(own)) for n in range(max(map(len, each)))]
