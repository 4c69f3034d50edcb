"""A calculator for normalised text. It works in floats, so its time is bounded by the length."""

import math
import re
from contextlib import suppress
from typing import NamedTuple

from grader.answers.reading import angles
from grader.answers.reading.angles import FUNCTION, PI, AngleUnit
from grader.answers.reading.characters import FRACTION_SLASH, UnreadableError, quoted
from grader.answers.reading.numerals import read_numeral, two_readings, write_number
from grader.answers.verdict import DecimalMark

MAX_NESTING = 20

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_ROOT = r"√|\\?(?i:sqrt)"
# An operator counts only before an operand, which leaves `/m` and `(kN)` to be read as units.
_OPERAND = rf"(?=[-+(\[{{ ]*(?:[.,]?\d|{_ROOT}|{PI}|{FUNCTION}))"
_FRACTION = rf"(\d+){FRACTION_SLASH}(\d+)(?![.,]?\d)"
_NUMERAL = (
    rf"((?:\d|[.,](?=\d)|(?<=\d)'(?=\d{{3}})|(?<=\d) (?=\d)(?!\d+{FRACTION_SLASH}))+(?:\.(?!\d))?)"
    r"(?: ?[eE] ?([-+]?) ?(\d+))?"
)
_CANCELLATION = 1e-14
_MANTISSA = r"^([-+]? ?[\d.,]+)"
_TIMES_TEN = r" ?[xX*·] ?10"
_POWER = r"(0?[1-9]|1[0-2])"
# Arithmetic that may well be meant otherwise, each with that other meaning.
_LOOKALIKES = [
    (re.compile(pattern), meaning)
    for pattern, meaning in [
        # A raised decimal point, and a point for "times"
        (r"^([-+]? ?\d+)·(\d+)$", r"\1.\2"),
        (r"(?<=\d)[.,]10 ?\^", "*10^"),
        (rf"^([-+]? ?\d+)\.10-{_POWER}$", r"\1*10^-\2"),
        # A power of ten that has lost its `^`, as it does when it is pasted
        (rf"{_MANTISSA}{_TIMES_TEN}(-\d\d?)$", r"\1*10^\2"),
        (rf"{_MANTISSA}{_TIMES_TEN} ?- ?{_POWER}$", r"\1*10^-\2"),
        (rf"^([-+]? ?\d[.,]\d+){_TIMES_TEN}\+{_POWER}$", r"\1*10^\2"),
        (rf"{_MANTISSA}{_TIMES_TEN}([1-9]|1[0-2])$", r"\1*10^\2"),
        (rf"{_MANTISSA}{_TIMES_TEN} ?\((-?){_POWER}\)$", r"\1*10^\2\3"),
        (rf"{_MANTISSA} ?\(10(-?)([1-9])\)$", r"\1*10^\2\3"),
        (rf"(\d[.,]\d+){_TIMES_TEN}([1-9]|-[1-9](?! ?[xX*·(]))(?![\d.,^])", r"\1*10^\2"),
        # One that has lost its "times" or its ten, or has the ten twice
        (r"(\d[.,]\d+)10 ?\^", r"\1*10^"),
        (r"(?<=\d)10 ?\^(?= ?\(?-)", "*10^"),
        (r"^([-+]? ?\d[.,]\d+) ?\^ ?\(?(-\d\d?)\)?$", r"\1*10^\2"),
        (r"^([-+]? ?\d[.,]\d+) ?([-+]0\d)$", r"\1*10^\2"),
        (rf"{_TIMES_TEN} ?[eE](?= ?[-+]? ?\d)", "*10^"),
    ]
]
# A number in brackets that is this near in size to the one before it may be a second answer.
_NEAR = 0.1


class Calculation(NamedTuple):
    """A value, the text left after its arithmetic, and the units that its angles were taken in."""

    value: float
    rest: str
    angles: frozenset[AngleUnit]


def calculate(text: str, mark: DecimalMark | None, unit: str = "") -> Calculation:
    """Work out the arithmetic that `text` starts with. `unit` is the one that the part asks for."""
    text = re.sub(r"(?<=\d) (?=10 ?\^)", "*", text)
    text = re.sub(r"(\d[.,]\d+)\.(?=10 ?\^)", r"\1*", text)
    text = re.sub(r"(?<=\d) (\d\d?)/(\d+)(?![.,]?\d)", _mixed_number, text)
    result = _Calculator(text, mark).run()
    written = text.removesuffix(result.rest).strip()
    if result.angles:
        result = _with_certain_angles(text, written, result.rest or unit, mark)
    _refuse_lookalikes(written, result.value, mark)
    _refuse_second_answer(written, result.value, mark)
    return result


def _with_certain_angles(
    text: str, written: str, unit: str, mark: DecimalMark | None
) -> Calculation:
    """Work it out both ways where the text shows no angle unit. The two must agree."""
    inverses = angles.unit_of_inverses(written, unit)
    degrees = _Calculator(text, mark, "degrees", inverses).run()
    radians = _Calculator(text, mark, "radians", inverses).run()
    if math.isclose(degrees.value, radians.value, rel_tol=1e-12):
        return degrees
    first, second = (write_number(each.value, 6, mark) for each in (degrees, radians))
    raise UnreadableError(
        f"{quoted(written)} could mean {first} (in degrees) or {second} (in radians). "
        "Write ° or rad after each angle, or type the value you mean."
    )


def _mixed_number(found: re.Match[str]) -> str:
    proper = int(found[1]) < int(found[2])
    return found[0].replace("/", FRACTION_SLASH) if proper else found[0]


def _value(text: str, mark: DecimalMark | None) -> float | None:
    """The value of a text that is arithmetic and nothing else."""
    with suppress(UnreadableError):
        result = _Calculator(text, mark).run()
        return None if result.rest else result.value
    return None


def _refuse_lookalikes(text: str, value: float, mark: DecimalMark | None) -> None:
    for pattern, meaning in _LOOKALIKES:
        if pattern.search(text):
            # A raised point is a decimal point, whatever the course's mark.
            other = _value(pattern.sub(meaning, text), "." if "." in meaning else mark)
            if other is not None and other != value:
                raise two_readings(text, other, value, mark)


def _refuse_second_answer(text: str, value: float, mark: DecimalMark | None) -> None:
    """`5(2.5)` is a product. `12.5 (12.47)` and `12 (60/5)` may each be one answer, given twice."""
    found = re.fullmatch(r"([-+]? ?[\d.,]+(?:[eE][-+]?\d+)?)( ?)[(\[](.+)[)\]]", text)
    if not found or (found[1] == found[3] and not found[2]):
        return
    first, second = _value(found[1], mark), _value(found[3], mark)
    if first is None or second is None or first == value:
        return
    apart = found[2] and re.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?", found[3])
    if apart or math.isclose(abs(first), abs(second), rel_tol=_NEAR):
        one, other, product = (write_number(each, mark=mark) for each in (first, second, value))
        both = one if one == other else f"{one} or {other},"
        raise UnreadableError(
            f"{quoted(text)} could mean {both} or the product {product}. Type the one you mean."
        )


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise OverflowError
    return value


def _raise_to(base: float, exponent: float) -> float:
    if base < 0 and not exponent.is_integer():
        raise UnreadableError("A negative number has no such root.")
    return float(base**exponent)


class _Calculator:
    """Recursive descent, with a method for each level of precedence.

    `guess` is the unit of an angle that shows none, and `inverses` what inverse functions give.
    """

    def __init__(
        self,
        text: str,
        mark: DecimalMark | None,
        guess: AngleUnit = "degrees",
        inverses: AngleUnit | None = None,
    ) -> None:
        self.text = text
        self.mark = mark
        self.guess = guess
        self.inverses = inverses or guess
        self.angles: set[AngleUnit] = set()
        self.in_angle = False
        self.position = 0
        self.depth = 0

    def run(self) -> Calculation:
        try:
            value = self.sum()
        except ZeroDivisionError:
            raise UnreadableError("This divides by zero.") from None
        except OverflowError:
            raise UnreadableError("This number is too large.") from None
        return Calculation(value, self.text[self.position :].strip(), frozenset(self.angles))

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
        implied = rf"(?=[(\[]|{_ROOT}|{PI}|{FUNCTION})"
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
        elif self.take(PI):
            value = math.pi
        elif function := self.take(FUNCTION):
            value = self.function(function)
        else:
            value = _finite(self.number())
        if self.in_angle and not bracket:
            if minutes := self.take(r"° ?([0-5]?\d) ?'"):
                value += int(minutes[1]) / 60
            self.take(f"{angles.DEGREES}|{angles.RADIANS}")
        self.depth -= 1
        return value

    def function(self, found: re.Match[str]) -> float:
        name, power = found[2].lower(), found[3] or ""
        if found[1] and "-1" in power:
            raise UnreadableError(f"{quoted(found[0])} is an inverse twice over.")
        if found[1] or "-1" in power:
            self.angles.add(self.inverses)
            value = angles.inverse(name, self.argument(in_angle=False), self.inverses)
        else:
            text, outside = self.argument_text(), self.inverses
            shown = angles.unit_of_argument(text)
            self.inverses = shown or self.guess
            angle = self.argument(in_angle=True)
            self.inverses = outside
            unit = angles.unit_by_size(text, angle, shown) or self.guess
            self.angles.add(unit)
            value = angles.ratio(name, angle, unit)
        return value**2 if "2" in power else value

    def argument_text(self) -> str:
        """A function's bracket, or else the number and the word that come next."""
        text, depth = self.text[self.position :].lstrip(), 0
        if bare := re.match(rf"[\d.,]* ?(?:{angles.DEGREES}|{angles.RADIANS}|{PI})|[\d.,]+", text):
            return bare[0]
        for end, character in enumerate(text, start=1):
            depth += (character in _CLOSERS) - (character in _CLOSERS.values())
            if not depth:
                return text[:end]
        return text

    def argument(self, *, in_angle: bool) -> float:
        bracketed = self.argument_text()[0] in _CLOSERS
        outside, self.in_angle = self.in_angle, in_angle
        value = self.atom()
        self.in_angle = outside
        # As in `sin pi/3` and `atan 3/4`. But `sin 30/sin 60` is clear.
        more = rf"[/{FRACTION_SLASH}](?! ?{FUNCTION})|\^|\*? ?(?:{PI})"
        if not bracketed and self.take(more):
            raise UnreadableError("Add brackets to show what the function covers: sin(60)/2.")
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
