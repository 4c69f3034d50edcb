"""Arithmetic and conditions, parsed by recursive descent and never executed.

Python's own parser is not used: it would refuse a value named `lambda`, and has limits of its own.
Everything is worked in floats, so no operation takes more than a moment.
"""

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

LONGEST_EXPRESSION = 500
DEEPEST_BRACKETS = 20
LARGEST = 1e30
NAME = r"[^\W\d]\w*"
WORDS = ("and", "or", "not")

# Sums and comparisons treat as equal what differs only by round-off, as 0.1 + 0.2 and 0.3 do.
_ROUND_OFF = 1e-13
_TOKEN = re.compile(
    rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|{NAME}|\*\*|[<>=!]=|\S", re.UNICODE
)
PASTED = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!="}
    | {"²": "^2", "³": "^3"}
)
_HINTS = {"=": "; write == to compare", "&": "; write and", "|": "; write or", "!": "; write not"}
_HINTS["°"] = "; write an angle in degrees as in sin(radians(60))"
_OF_AN_ANGLE = ("sin", "cos", "tan")

Values = Mapping[str, float]
_Term = Callable[[Values], float]


class ExpressionError(ValueError):
    """The message completes a sentence that begins with the expression."""


def _add(a: float, b: float) -> float:
    return 0.0 if abs(a + b) <= _ROUND_OFF * abs(a) else a + b


def _trigonometric(function: Callable[[float], float]) -> Callable[[float], float]:
    """Makes `cos(pi / 2)` exactly 0, so that a vertical member is exactly vertical."""
    return lambda angle: 0.0 if abs(v := function(angle)) < 1e-15 * abs(angle) else v


def _tidy(value: float) -> float:
    return float(f"{value:.13g}") + 0.0


_SUMS: dict[str, Callable[[float, float], float]] = {"+": _add, "-": lambda a, b: _add(a, -b)}
_PRODUCTS: dict[str, Callable[[float, float], float]] = {"*": operator.mul, "/": operator.truediv}
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_OF_ONE: dict[str, Callable[..., float]] = {
    "abs": abs,
    "round": lambda value: math.copysign(math.floor(_tidy(abs(value)) + 0.5), value),
    "floor": lambda value: math.floor(_tidy(value)),
    "ceil": lambda value: math.ceil(_tidy(value)),
    **{name: _trigonometric(getattr(math, name)) for name in _OF_AN_ANGLE},
    **{n: getattr(math, n) for n in ("sqrt", "asin", "acos", "atan", "radians", "degrees")},
}
_OF_SEVERAL: dict[str, Callable[..., float]] = {"min": min, "max": max, "hypot": math.hypot}
FUNCTIONS = _OF_ONE | _OF_SEVERAL


@dataclass(frozen=True)
class Expression:
    """A parsed expression. `angles` are the arguments of its sines, cosines and tangents.

    `names` are those that need a value. `pi` is built in, unless the file draws its own.
    """

    text: str
    names: frozenset[str]
    size: int
    term: _Term = field(compare=False)
    angles: tuple[_Term, ...] = field(default=(), compare=False)

    def value(self, values: Values) -> float:
        """A condition's value is 1 or 0."""
        try:
            return _tidy(_bounded(self.term(values)))
        except ZeroDivisionError:
            raise ExpressionError("divides by zero") from None
        except OverflowError:
            raise ExpressionError(f"is larger than the limit of {LARGEST:g}") from None
        except ValueError:
            raise ExpressionError("has no value, like the root of a negative number") from None


def tokens_of(text: str) -> list[str]:
    return _TOKEN.findall(text.translate(PASTED))


def parse_expression(text: str, *, condition: bool = False) -> Expression:
    if len(text) > LONGEST_EXPRESSION:
        raise ExpressionError(f"is longer than the limit of {LONGEST_EXPRESSION} characters")
    tokens = tokens_of(text)
    parser = _Parser(tokens[::-1])
    term = parser.either()
    if parser.tokens:
        raise parser.unexpected()
    if parser.is_condition(term) != condition:
        raise ExpressionError(
            "is a number, where a condition such as 'a < L' belongs"
            if condition
            else "is a condition, where a number belongs"
        )
    return Expression(text, frozenset(parser.names), len(tokens), term, tuple(parser.angles))


def _bounded(value: float) -> float:
    if not abs(value) <= LARGEST:
        raise OverflowError
    return value


class _Parser:
    """One method for each level of precedence, loosest first. `tokens` are in reverse order."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens = tokens
        self.names: set[str] = set()
        self.angles: list[_Term] = []
        self._conditions: set[_Term] = set()
        self._depth = 0

    def is_condition(self, term: _Term) -> bool:
        return term in self._conditions

    def unexpected(self) -> ExpressionError:
        if not self.tokens:
            return ExpressionError("is unfinished")
        token = self.tokens[-1]
        hint = "; write * to multiply" if re.match(r"[\w(]", token) else _HINTS.get(token, "")
        return ExpressionError(f"cannot be read at {token[:20]!r}{hint}")

    def either(self) -> _Term:
        return self._joined("or", any, lambda: self._joined("and", all, self._negation))

    def _take(self, *tokens: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in tokens else ""

    def _nested(self, read: Callable[[], _Term]) -> _Term:
        self._depth += 1
        if self._depth > DEEPEST_BRACKETS:
            raise ExpressionError(f"is nested deeper than the limit of {DEEPEST_BRACKETS}")
        term = read()
        self._depth -= 1
        return term

    def _condition(self, term: _Term) -> _Term:
        self._conditions.add(term)
        return term

    def _expect(self, *terms: _Term, condition: bool = False) -> None:
        if any(self.is_condition(term) != condition for term in terms):
            raise ExpressionError(
                "needs a comparison for each and, or and not"
                if condition
                else "does arithmetic on a condition"
            )

    def _joined(self, word: str, join: Callable[..., bool], read: Callable[[], _Term]) -> _Term:
        terms = [read()]
        while self._take(word):
            terms.append(read())
        if len(terms) == 1:
            return terms[0]
        self._expect(*terms, condition=True)
        return self._condition(lambda values: join(term(values) for term in terms))

    def _negation(self) -> _Term:
        if not self._take("not"):
            return self._comparison()
        term = self._nested(self._negation)
        self._expect(term, condition=True)
        return self._condition(lambda values: not term(values))

    def _comparison(self) -> _Term:
        first, links = self._sum(), []
        while sign := self._take(*_COMPARISONS):
            links.append((_COMPARISONS[sign], self._sum()))
        if not links:
            return first
        self._expect(first, *(term for _, term in links))

        def holds(values: Values) -> bool:
            left = first(values)
            for compare, term in links:
                right = term(values)
                if not compare(_add(left, -right), 0):
                    return False
                left = right
            return True

        return self._condition(holds)

    def _sum(self) -> _Term:
        return self._chain(_SUMS, lambda: self._chain(_PRODUCTS, self._signed))

    def _chain(
        self, operations: Mapping[str, Callable[[float, float], float]], read: Callable[[], _Term]
    ) -> _Term:
        first, links = read(), []
        while sign := self._take(*operations):
            links.append((operations[sign], read()))
        if not links:
            return first
        self._expect(first, *(term for _, term in links))

        def result(values: Values) -> float:
            value = first(values)
            for operate, term in links:
                value = _bounded(operate(value, term(values)))
            return value

        return result

    def _signed(self) -> _Term:
        if sign := self._take("+", "-"):
            term = self._nested(self._signed)
            self._expect(term)
            return term if sign == "+" else lambda values: -term(values)
        base = self._atom()
        if not self._take("^", "**"):
            return base
        power = self._nested(self._signed)
        self._expect(base, power)
        return lambda values: _bounded(math.pow(base(values), power(values)))

    def _atom(self) -> _Term:
        if self._take("("):
            return self._closed(self._nested(self.either))
        if not self.tokens or self.tokens[-1] in WORDS:
            raise self.unexpected() if not self.tokens else ExpressionError("lacks a number")
        if re.match(r"\.?[0-9]", self.tokens[-1]):
            if (number := float(self.tokens.pop())) > LARGEST:
                raise ExpressionError(f"is larger than the limit of {LARGEST:g}")
            return lambda _: number
        if not re.fullmatch(NAME, self.tokens[-1]):
            raise self.unexpected()
        name = self.tokens.pop()
        if self._take("("):
            return self._call(name)
        if name == "pi":
            return lambda values: values.get("pi", math.pi)
        self.names.add(name)
        return operator.itemgetter(name)

    def _closed(self, term: _Term) -> _Term:
        if not self._take(")"):
            raise self.unexpected() if self.tokens else ExpressionError("lacks a closing bracket")
        return term

    def _call(self, name: str) -> _Term:
        if name not in FUNCTIONS:
            raise ExpressionError(
                f"has the unknown function {name[:40]!r}; write * to multiply, or use one of "
                f"{', '.join(sorted(FUNCTIONS))}"
            )
        function, terms = FUNCTIONS[name], [self._nested(self.either)]
        while self._take(","):
            terms.append(self._nested(self.either))
        self._expect(*terms)
        if (len(terms) == 1) != (name in _OF_ONE):
            needed = "one number" if name in _OF_ONE else "two or more numbers"
            raise ExpressionError(f"must give {name} {needed}")
        self.angles += terms if name in _OF_AN_ANGLE else ()
        return self._closed(lambda values: function(*[term(values) for term in terms]))
