"""A calculator for normalised text. It works in floats, so its time is bounded by the length."""

import math
import re

from grader.answers.reading.characters import FRACTION_SLASH, UnreadableError, quoted
from grader.answers.reading.numerals import read_numeral, two_readings
from grader.answers.verdict import DecimalMark

MAX_NESTING = 20

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_ROOT = r"√|\\?(?i:sqrt)"
_PI = r"π|\\?(?i:pi)(?![^\W\dx])"
# An operator counts only before an operand, which leaves `/m` and `(kN)` to be read as units.
_OPERAND = rf"(?=[-+(\[{{ ]*(?:[.,]?\d|{_ROOT}|{_PI}))"
_FRACTION = rf"(\d+){FRACTION_SLASH}(\d+)(?![.,]?\d)"
_NUMERAL = (
    rf"((?:\d|[.,](?=\d)|(?<=\d)'(?=\d{{3}})|(?<=\d) (?=\d)(?!\d+{FRACTION_SLASH}))+(?:\.(?!\d))?)"
    r"(?: ?[eE] ?([-+]?) ?(\d+))?"
)
_CANCELLATION = 1e-14


def calculate(text: str, mark: DecimalMark | None) -> tuple[float, str]:
    """The value of the arithmetic that `text` starts with, and the text left after it."""
    text = re.sub(r"(?<=\d) (?=10 ?\^)", "*", text)
    text = re.sub(r"(?<=\d) (\d\d?)/(\d+)(?![.,]?\d)", _mixed_number, text)
    calculator = _Calculator(text, mark)
    try:
        value = calculator.sum()
    except ZeroDivisionError:
        raise UnreadableError("This divides by zero.") from None
    except OverflowError:
        raise UnreadableError("This number is too large.") from None
    _refuse_lookalikes(text[: calculator.position].strip(), value, mark)
    return value, text[calculator.position :].strip()


def _mixed_number(found: re.Match[str]) -> str:
    proper = int(found[1]) < int(found[2])
    return found[0].replace("/", FRACTION_SLASH) if proper else found[0]


def _refuse_lookalikes(text: str, value: float, mark: DecimalMark | None) -> None:
    """Refuse sums that are as likely a raised decimal point, or a power that lost its `^`."""
    if found := re.fullmatch(r"([-+]?) ?(\d+)·(\d+)", text):
        raise two_readings(text, float(f"{found[1]}{found[2]}.{found[3]}"), value, mark)
    if found := re.fullmatch(r"([-+]?) ?([\d.,]+) ?[xX*·] ?10(-\d\d?)", text):
        power = float(f"{found[1]}{read_numeral(found[2], mark)}e{found[3]}")
        raise two_readings(text, power, value, mark)


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise OverflowError
    return value


def _raise_to(base: float, exponent: float) -> float:
    if base < 0 and not exponent.is_integer():
        raise UnreadableError("A negative number has no such root.")
    return float(base**exponent)


class _Calculator:
    """Recursive descent, with a method for each level of precedence."""

    def __init__(self, text: str, mark: DecimalMark | None) -> None:
        self.text = text
        self.mark = mark
        self.position = 0
        self.depth = 0

    def take(self, pattern: str) -> re.Match[str] | None:
        start = self.position + self.text.startswith(" ", self.position)
        found = re.compile(pattern).match(self.text, start)
        if found:
            self.position = found.end()
        return found

    def sum(self) -> float:
        total = self.product()
        while operator := self.take(f"[-+]{_OPERAND}"):
            term = self.product()
            total = _finite(total + term if operator[0] == "+" else total - term)
            if abs(total) < _CANCELLATION * abs(term):
                total = 0.0
        return total

    def product(self) -> float:
        value = self.signed()
        divided = False
        implied = rf"(?=[(\[]|{_ROOT}|{_PI})"
        while operator := self.take(f"(?:[*·xX/{FRACTION_SLASH}]|{implied}){_OPERAND}"):
            if divided and not operator[0]:
                raise UnreadableError("Add brackets to show what the division covers.")
            divided = operator[0] in ("/", FRACTION_SLASH)
            factor = self.signed()
            value = _finite(value / factor if divided else value * factor)
        return value

    def signed(self) -> float:
        sign = self.take("[-+]")
        value = self.atom()
        if self.take(rf"\^{_OPERAND}"):
            self.descend()
            value = _raise_to(value, self.signed())
            self.depth -= 1
        return -value if sign and sign[0] == "-" else value

    def atom(self) -> float:
        self.descend()
        if bracket := self.take(r"[(\[{]"):
            value = self.sum()
            if not self.take(re.escape(_CLOSERS[bracket[0]])):
                raise UnreadableError("Close each bracket, and keep units outside brackets.")
        elif self.take(_ROOT):
            value = _raise_to(self.atom(), 0.5)
        elif self.take(_PI):
            value = math.pi
        else:
            value = _finite(self.number())
        self.depth -= 1
        return value

    def number(self) -> float:
        if fraction := self.take(_FRACTION):
            return float(fraction[1]) / float(fraction[2])
        found = self.take(_NUMERAL)
        if not found:
            rest = self.text[self.position :].strip()
            where = f" where it says {quoted(rest)}" if rest else ""
            raise UnreadableError(f"A number is needed{where}.")
        value = float(f"{read_numeral(found[1], self.mark)}e{found[2] or ''}{found[3] or 0}")
        if value.is_integer() and (fraction := self.take(_FRACTION)):
            value += float(fraction[1]) / float(fraction[2])
        return value

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING + 1:
            raise UnreadableError(f"Brackets and powers can be at most {MAX_NESTING} deep.")
