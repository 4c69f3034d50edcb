"""A free body's equations, written out with their numbers."""

import re
from collections.abc import Iterable

from grader_structures.methods.notation import Units, display, factor, paragraphs, tex
from grader_structures.problems.trusses.free_bodies import Equation, Term
from grader_structures.problems.trusses.trusses import tex_name

# As many characters as fit on one line of a phone.
_WIDEST = 32


def symbol(name: str) -> str:
    """That of a reaction, which is named like `R_ay`, or of the force in a bar."""
    return rf"R_\text{{{name[2:]}}}" if _is_reaction(name) else f"F_{{{tex_name(name)}}}"


def explain(equation: Equation, units: Units) -> str:
    """The equation, and the force that it gives."""
    name, value = symbol(equation.unknown), equation.value
    size = "" if _is_one(equation.factor) else rf"{tex(abs(equation.factor))}\,"
    sense = "" if _is_reaction(equation.unknown) or not value else " (T)" if value > 0 else " (C)"
    result = display(name, tex(value, units.force + sense))
    if not equation.terms:
        return result
    first = f"{'-' * (equation.factor < 0)}{size}{name}"
    known = (written(term) for term in equation.terms if term.force)
    return paragraphs(wrapped([first, *known, "= 0"]), result)


def explain_check(terms: Iterable[Term]) -> str:
    """An equation that was not needed, with every force put in."""
    first, *others = map(written, terms)
    return wrapped([first.removeprefix("+ "), *others, r"\approx 0"])


def _is_reaction(name: str) -> bool:
    return name.startswith("R_")


def _is_one(value: float) -> bool:
    return abs(abs(value) - 1) < 1e-9


def written(term: Term) -> str:
    times = "" if _is_one(term.factor) else rf"{tex(abs(term.factor))} \times "
    return f"{'-' if term.factor < 0 else '+'} {times}{factor(term.force)}"


def wrapped(pieces: list[str]) -> str:
    """Displayed on as many lines as it needs. The last piece stays with the one before."""
    *terms, last = pieces
    terms[-1] += f" {last}"
    lines = [terms[0]]
    for term in terms[1:]:
        longer = f"{lines[-1]} {term}"
        if len(re.sub(r"\\text|\\[a-z]+(?= )|\\,|[{}_ ]", "", longer)) > _WIDEST:
            lines.append(term)
        else:
            lines[-1] = longer
    # Without the dots, the last line would read as an equation by itself.
    joined = "\\;\\cdots\n\\cdots ".join(lines)
    return paragraphs(*map(display, joined.splitlines()))
