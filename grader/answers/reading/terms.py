"""A formula as a tree: its value, its terms when multiplied out, and how it is written."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Literal, NamedTuple

from grader.answers.reading.numerals import write_number
from grader.answers.reading.symbols import in_latex
from grader.answers.verdict import DecimalMark

MOST_TERMS = 200
FUNCTIONS = {"sqrt": math.sqrt, "sin": math.sin, "cos": math.cos, "tan": math.tan}

Kind = Literal["number", "symbol", "sum", "minus", "product", "over", "power", "call"]
# The power of each symbol in a term, in the order of their names.
Powers = tuple[tuple[str, float], ...]


class Node(NamedTuple):
    """A number has a `value`, as has a power. `name` is a symbol's or a function's.

    A number that was worked out from a function of numbers keeps its LaTeX as its `name`.
    """

    kind: Kind
    parts: tuple["Node", ...] = ()
    value: float = 0.0
    name: str = ""

    @property
    def symbols(self) -> set[str]:
        own = {self.name} if self.kind == "symbol" else set()
        return own.union(*(part.symbols for part in self.parts))

    def at(self, values: Mapping[str, float], *, gross: bool = False) -> float:
        """Its value, or NaN if it has none. A `gross` value has every term taken as positive."""
        try:
            return self._at(values, gross)
        except (ArithmeticError, ValueError):
            return math.nan

    def _at(self, values: Mapping[str, float], gross: bool) -> float:
        parts = self.parts
        match self.kind:
            case "number":
                found = self.value
            case "symbol":
                found = values[self.name]
            case "sum":
                found = math.fsum(part._at(values, gross) for part in parts)
            case "minus":
                found = -parts[0]._at(values, gross)
            case "product":
                found = math.prod(part._at(values, gross) for part in parts)
            case "over":
                found = parts[0]._at(values, gross) / parts[1]._at(values, False)
            case "power":
                found = math.pow(parts[0]._at(values, gross and self.value > 0), self.value)
            case "call":
                found = FUNCTIONS[self.name](parts[0]._at(values, False))
        return abs(found) if gross else found


def expanded(node: Node) -> dict[Powers, float] | None:
    """The coefficient of each term, or None if it does not multiply out to a few such terms."""
    if not node.symbols:
        return _tidy([((), node.at({}))])
    if node.kind == "symbol":
        return {((node.name, 1.0),): 1.0}
    parts = [terms for part in node.parts if (terms := expanded(part)) is not None]
    if len(parts) < len(node.parts) or (node.kind == "call" and node.name != "sqrt"):
        return None
    if node.kind == "sum":
        return _tidy([term for terms in parts for term in terms.items()])
    if node.kind == "minus":
        return {powers: -size for powers, size in parts[0].items()}
    if node.kind != "product":
        power = {"over": -1.0, "call": 0.5}.get(node.kind, node.value)
        if (raised := _raised(parts[-1], power)) is None:
            return None
        parts[-1:] = raised
    found: dict[Powers, float] = {(): 1.0}
    for terms in parts:
        if len(found) * len(terms) > MOST_TERMS:
            return None
        found = _tidy([(times(a, b), x * y) for a, x in found.items() for b, y in terms.items()])
    return found


def times(first: Powers, second: Powers) -> Powers:
    powers = dict(first)
    for name, power in second:
        powers[name] = round(powers.get(name, 0.0) + power, 9)
    return tuple(sorted((name, power) for name, power in powers.items() if power))


def _raised(terms: dict[Powers, float], power: float) -> list[dict[Powers, float]] | None:
    """The factors that make the power."""
    if power >= 0 and power == int(power):
        return [terms] * int(power)
    if len(terms) != 1:
        return None
    ((powers, size),) = terms.items()
    raised = Node("power", (Node("number", value=size),), power).at({})
    return None if math.isnan(raised) else [{tuple((n, p * power) for n, p in powers): raised}]


def _tidy(terms: list[tuple[Powers, float]]) -> dict[Powers, float]:
    sizes = defaultdict(list)
    for powers, size in terms:
        sizes[powers].append(size)
    sums = ((powers, sum(each), sum(map(abs, each))) for powers, each in sizes.items())
    return {powers: net for powers, net, gross in sums if not abs(net) <= 1e-12 * gross}


def in_text(node: Node, mark: DecimalMark | None = None) -> str:
    """With a sign for every product, and brackets wherever there could be doubt."""

    def held(part: Node, *bare: Kind) -> str:
        text = in_text(part, mark)
        return text if part.kind in ("number", "symbol", "call", *bare) else f"({text})"

    match node.kind:
        case "number":
            text = write_number(abs(node.value), mark=mark)
            return f"(-{text})" if node.value < 0 else text
        case "symbol":
            return node.name
        case "sum":
            terms = (held(part, "minus", "product", "over", "power") for part in node.parts)
            return " + ".join(terms).replace("+ -", "- ")
        case "minus":
            return f"-{held(node.parts[0], 'product', 'over', 'power')}"
        case "product":
            return "*".join(held(part, "power", "product") for part in node.parts)
        case "over":
            return f"{held(node.parts[0], 'product', 'power')}/{held(node.parts[1], 'power')}"
        case "power":
            power = write_number(node.value, mark=mark)
            return f"{held(node.parts[0])}^{f'({power})' if node.value < 0 else power}"
        case "call":
            return f"{node.name}({in_text(node.parts[0], mark)})"


def typeset(node: Node, mark: DecimalMark | None = None) -> str:
    """In LaTeX."""

    def held(part: Node, *bare: Kind) -> str:
        text = typeset(part, mark)
        return text if part.kind in ("number", "symbol", "call", *bare) else rf"\left({text}\right)"

    def number(value: float) -> str:
        digits, _, power = write_number(value, 6, mark).replace(",", "{,}").partition("e")
        return rf"{digits} \times 10^{{{power}}}" if power else digits

    match node.kind:
        case "number":
            return node.name or number(node.value)
        case "symbol":
            return in_latex(node.name)
        case "sum":
            terms = (held(part, "minus", "product", "over", "power") for part in node.parts)
            return " + ".join(terms).replace("+ -", "- ")
        case "minus":
            return f"-{held(node.parts[0], 'product', 'over', 'power')}"
        case "product":
            first, *others = (held(part, "power", "product", "over") for part in node.parts)
            starts = ("\\frac", *"0123456789")
            return first + "".join(
                rf" \times {each}" if each.startswith(starts) else f" {each}" for each in others
            )
        case "over":
            return rf"\frac{{{typeset(node.parts[0], mark)}}}{{{typeset(node.parts[1], mark)}}}"
        case "power":
            return f"{{{held(node.parts[0])}}}^{{{number(node.value)}}}"
        case "call" if node.name == "sqrt":
            return rf"\sqrt{{{typeset(node.parts[0], mark)}}}"
        case "call":
            return rf"\{node.name}\left({typeset(node.parts[0], mark)}\right)"
