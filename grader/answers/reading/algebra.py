"""From typed text to a formula. It is parsed by recursive descent, and never executed.

Writing side by side binds tighter than `/`, so `5wL^4/384EI` has EI below the line.
"""

import math
import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from grader.answers.reading.arithmetic import MAX_NESTING, calculate
from grader.answers.reading.characters import FRACTION_SLASH, UnreadableError, normalise, quoted
from grader.answers.reading.numerals import read_numeral
from grader.answers.reading.symbols import spellings
from grader.answers.reading.terms import Node, in_text, typeset
from grader.answers.verdict import DecimalMark

MAX_FORMULA_LENGTH = 300
MAX_POWER = 12

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_NUMERAL = re.compile(r"(?:\d|[.,](?=\d))+\.?")
_FUNCTION = re.compile(r"\\?(sqrt|sin|cos|tan)|√", re.IGNORECASE)
_PI = re.compile(r"\\?[pP]i(?![a-z])|π")
_PART_OF_A_NAME = re.compile(r"[^\W\d]\w*|\S")
_LIKE_EI = re.compile(r"[Ee](?: ?l|[L1|])")
_TIMES = re.compile(r"[xX](?= ?[-(\d.])|(?<= )[xX](?= )")


class Reading(NamedTuple):
    """`doubts` counts the divisions that have more than one factor side by side below the line."""

    formula: Node
    doubts: int


class _Token(NamedTuple):
    """`kind` is a sign, or else `number`, `symbol` or `function`."""

    kind: str
    text: str = ""
    value: float = 0.0


@lru_cache(maxsize=2048)  # Each submission reads its problem's earlier answers again.
def read_formula(
    typed: str,
    symbols: tuple[str, ...],
    mark: DecimalMark | None = None,
    loosely: frozenset[int] = frozenset(),
) -> Reading:
    """Raises `UnreadableError`. In the doubts that are read `loosely`, one factor divides."""
    if len(typed) > MAX_FORMULA_LENGTH:
        raise UnreadableError(f"A formula can be at most {MAX_FORMULA_LENGTH} characters long.")
    text = re.sub(r"\\left|\\right|\\[,;! ]|\$", " ", normalise(typed)).strip()
    text = re.sub(rf"(\d+){FRACTION_SLASH}(\d+)", r"(\1/\2)", text)
    if not text:
        raise UnreadableError("Type a formula.")
    tokens = list(_tokens(text, symbols, mark))
    parser = _Parser(tokens, mark, loosely)
    formula = parser.sum()
    if parser.tokens:
        raise parser.unexpected()
    if parser.refused:
        other = _Parser(tokens, mark, loosely | parser.refused).sum()
        both = f"{in_text(other, mark)} or {in_text(formula, mark)}"
        raise UnreadableError(f"This could mean {both}. Add brackets to say which.")
    return Reading(formula, parser.doubts)


def _tokens(text: str, symbols: tuple[str, ...], mark: DecimalMark | None) -> Iterator[_Token]:
    ways, at = spellings(symbols), 0
    power_of_ten = re.compile(rf"[e{'' if 'E' in symbols else 'E'}]([-+]?\d{{1,3}})(?![\d.])")
    while at < len(text):
        way = next((way for way in ways if text.startswith(way, at)), "")
        if text[at] == " ":
            at += 1
        elif found := _NUMERAL.match(text, at):
            digits, at = read_numeral(found[0], mark), found.end()
            if "e" not in symbols and (power := power_of_ten.match(text, at)):
                digits, at = f"{digits}e{power[1]}", power.end()
            yield _Token("number", found[0], float(digits))
        elif (found := _FUNCTION.match(text, at)) and len(found[0]) > len(way):
            at = found.end()
            yield _Token("function", (found[1] or "sqrt").lower())
        elif (found := _PI.match(text, at)) and len(found[0]) > len(way) and found[0] not in ways:
            at = found.end()
            yield _Token("pi", found[0], math.pi)
        elif text.startswith("\\frac", at):
            at += len("\\frac")
            yield _Token("fraction", "\\frac")
        elif ways.get(way) == "E" and "I" in symbols and (found := _LIKE_EI.match(text, at)):
            raise UnreadableError(
                f"{quoted(found[0])} looks like EI. Write EI with the capital of the letter i. "
                "If you mean another product, put * after the E."
            )
        elif way and not text.startswith("_", at + len(way)):
            at += len(way)
            yield _Token("symbol", ways[way])
        elif text[at] in "+-*/^()[]{}°·" or _TIMES.match(text, at):
            yield _Token("*" if text[at] in "·xX" else text[at], text[at])
            at += 1
        else:
            raise _unknown(text, at, symbols)


def _unknown(text: str, at: int, symbols: Collection[str]) -> UnreadableError:
    word = next(found[0] for found in _PART_OF_A_NAME.finditer(text) if found.end() > at)
    if not word[0].isalpha():
        return UnreadableError(f"{quoted(word)} cannot stand in a formula.")
    use = f"Use only {', '.join(symbols)}." if symbols else "Use only numbers."
    return UnreadableError(f"{quoted(word)} has a symbol that is not in this problem. {use}")


class _Parser:
    """One method for each level of precedence, loosest first. `tokens` are in reverse order."""

    def __init__(
        self, tokens: list[_Token], mark: DecimalMark | None, loosely: frozenset[int]
    ) -> None:
        self.tokens, self._mark, self._loosely = tokens[::-1], mark, loosely
        self.doubts = self._depth = 0
        self.refused: set[int] = set()

    def unexpected(self) -> UnreadableError:
        if not self.tokens:
            return UnreadableError("The formula is unfinished.")
        return UnreadableError(f"The formula cannot be read at {quoted(self.tokens[-1].text)}.")

    def sum(self) -> Node:
        terms = [self._term()]
        while self._next in ("+", "-"):
            terms.append(self._term())
        return _joined("sum", terms)

    @property
    def _next(self) -> str:
        return self.tokens[-1].kind if self.tokens else ""

    def _take(self, *kinds: str) -> _Token | None:
        return self.tokens.pop() if self._next in kinds else None

    def _is_negative(self) -> bool:
        signs = []
        while sign := self._take("+", "-"):
            signs.append(sign.kind)
        return signs.count("-") % 2 == 1

    def _term(self) -> Node:
        is_negative, found = self._is_negative(), _joined("product", self._side_by_side())
        while sign := self._take("*", "/"):
            is_negative ^= self._is_negative()
            factors, after = self._side_by_side(), list[Node]()
            if sign.kind == "*":
                found = Node("product", (*_factors(found), *factors))
                continue
            if len(factors) > 1:
                if self.doubts in self._loosely:
                    factors, after = factors[:1], factors[1:]
                elif _is_likely_a_fraction(found, factors):
                    self.refused.add(self.doubts)
                self.doubts += 1
            found = self._over(found, _joined("product", factors))
            found = _joined("product", [found, *after])
        return Node("minus", (found,)) if is_negative else found

    def _over(self, top: Node, bottom: Node) -> Node:
        if not (bottom.symbols or bottom.at({})):
            raise UnreadableError("The formula divides by zero.")
        return self._bounded(Node("over", (top, bottom)))

    def _side_by_side(self) -> list[Node]:
        factors = [self._power()]
        while self._next in ("symbol", "function", "pi", "fraction", "number", *_CLOSERS):
            if self._next == "number" and factors[-1].kind in ("symbol", "number", "power"):
                before, number = in_text(factors[-1], self._mark), self.tokens[-1].text
                advice = f"Write {before}*{number} for a product, or {before}^{number} for a power."
                raise UnreadableError(f"A sign is missing before {quoted(number)}. {advice}")
            factors.append(self._power())
        return factors

    def _power(self) -> Node:
        base = self._atom()
        if not self._take("^"):
            return base
        sign, power = -1 if self._is_negative() else 1, self._atom()
        if power.symbols or self._next == "^":
            raise UnreadableError("A power must be one number.")
        if base.symbols and not abs(power.at({})) <= MAX_POWER:
            raise UnreadableError(f"A power of a symbol can be at most {MAX_POWER}.")
        return self._bounded(Node("power", (base,), sign * power.at({})))

    def _atom(self) -> Node:
        if not (token := self._take("number", "pi", "symbol", "function", "fraction", *_CLOSERS)):
            raise self.unexpected()
        if token.kind == "symbol":
            return Node("symbol", name=token.text)
        if token.kind in ("number", "pi"):
            name = r"\pi" if token.kind == "pi" else ""
            return self._bounded(Node("number", value=token.value, name=name))
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise UnreadableError(f"A formula can be nested at most {MAX_NESTING} deep.")
        if token.kind == "function":
            found = self._call(token.text)
        elif token.kind == "fraction":
            found = self._over(self._atom(), self._atom())
        else:
            found = self.sum()
            if not self._take(_CLOSERS[token.kind]):
                raise (
                    self.unexpected()
                    if self.tokens
                    else UnreadableError("A bracket is not closed.")
                )
        self._depth -= 1
        return found

    def _call(self, name: str) -> Node:
        """The angle of a function of a number is read as it is in any number."""
        if [token.kind for token in self.tokens[-4:]] == [")", "°", "number", "("]:
            self.tokens[-4:-2] = self.tokens[-4:-2][::-1]
        inside = self._atom()
        degrees = "°" if self._take("°") else ""
        if name == "sqrt" or inside.symbols:
            return self._bounded(Node("call", (inside,), name=name))
        angle = in_text(inside).replace("3.14159265359", "pi")
        value = calculate(f"{name}({angle}{degrees})", ".").value
        sign = r"^\circ" if degrees else ""
        return Node("number", value=value, name=rf"\{name}({typeset(inside, self._mark)}{sign})")

    def _bounded(self, node: Node) -> Node:
        if not (node.symbols or abs(node.at({})) < 1e100):
            raise UnreadableError("A number in the formula is too large, or has no value.")
        return node


def _is_likely_a_fraction(top: Node, factors: list[Node]) -> bool:
    """`1/2wL` is more likely a half of wL. `100/3EI` is not."""
    first, *others = factors
    rest = _joined("product", others).symbols - {"E", "I", "A"}
    return bool(rest) and not (top.symbols or first.symbols)


def _factors(node: Node) -> tuple[Node, ...]:
    return node.parts if node.kind == "product" else (node,)


def _joined(kind: str, parts: list[Node]) -> Node:
    if len(parts) == 1:
        return parts[0]
    return Node("sum" if kind == "sum" else "product", tuple(parts))
