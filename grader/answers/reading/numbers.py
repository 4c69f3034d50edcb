"""From typed text to a value in the part's unit. Nothing here knows the key."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from grader.answers.reading import senses
from grader.answers.reading.angles import FUNCTION, PI, AngleUnit
from grader.answers.reading.arithmetic import Calculation, calculate
from grader.answers.reading.characters import FRACTION_SLASH, UnreadableError, normalise, quoted
from grader.answers.reading.notes import without_notes, without_origin
from grader.answers.reading.numerals import READ_FIGURES, two_readings, write_number
from grader.answers.reading.senses import Sense
from grader.answers.reading.units import conversion, k_as_kilo, unit_text, with_unit
from grader.answers.verdict import DecimalMark

MAX_NUMBER_LENGTH = 200

_ECHO_FIGURES = 6
# How nearly the steps of `60/7 = 8.57` must agree, and a value that is repeated in brackets.
_STEPS_AGREE, _REPEATS_AGREE = 0.005, 0.001
_EQUALS = re.compile(r"(?:(?:=>|[⇒⟹])(?=.*\w)|=)(?![^()]*\))")
_COLON = re.compile(r"^([^\d=][^=:]*):=?")
_LABEL = re.compile(r"(?:[^\W\d]|[∆|\\∑])(?:[\w ,.'|(){}\[\]^/+↑↓→←↺↻-]|=(?=.*\))){0,40}")
# A step in letters, such as `R_B`, `-wL^2/8` or `5wL^4/384EI`. It is not checked.
_FORMULA = re.compile(r"(?!.*\b(?:or|and)\b)-?\(?(?:[^\W\d][\w ()^/*·+-]*|\d+[^\W\d][\w()^*]*/\w+)")
_CALLS = re.compile(rf"-?\(?(?:{FUNCTION}|{PI}|\\?(?i:sqrt))")
# Words, habits of handwriting and a phone keyboard's additions, each with what it stands for.
_HABITS = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"^(?:~|about|around|roughly|approx(?:imately|\.)?) ?", ""),
        (r"^(?:minus |negative |\(-\) ?)(?=[.,]?\d)", "-"),
        (r"^(?:zero|nil)\b", "0"),
        (r"^0(?:[ ,-]+zero)?[ -]force(?: member| bar)?$", "0"),
        (r"(?<=\d)(?<!\b10) ?\^ ?(?:[0o]|\\circ|[({](?:0|o|\\circ)[)}])(?![\w.,])", "°"),
        (r"^([-+]? ?\d+\.) (?=\d+(?![\d.,/⁄]| ?\^))", r"\1"),
        (r"(\d[.,]\d+)\.\.\.(?= ?[^\W\d]|$)", r"\1"),
    ]
]
_SEVERAL = r"(?i)[=;]|\b(?:or|and)\b|\bto\b(?! (?:the|left|right))"
# What follows a number and is no unit, with what to do about it. The first match is shown.
_NO_UNITS = [
    (re.compile(pattern, re.IGNORECASE), advice)
    for pattern, advice in [
        (_SEVERAL, "Give one value only."),
        (r"(?<![a-z])(?:a|arc)?(?:sin|cos|tan)", "Write a function like this: 20*sin(60°)."),
        (r"^[.,]? ?\d", "This is not one number. Check its spaces, points and commas."),
        (r"[(\[][^)\]]*[^\W\d]{4}", "The words in brackets are not understood. Leave them out."),
    ]
]
_AMOUNT = rf"(?:\d+[- ])?\d+[/{FRACTION_SLASH}]\d+|\d+(?:[.,]\d+)?"
_FEET_AND_INCHES = re.compile(
    rf"([-+]?) ?(\d+) ?(?:'(?!\d{{3}})|ft\.?|feet|foot)(?:-| - |,? ?| and )({_AMOUNT})"
    r" ?(?:\"|in\.?|inch|inches)?",
    re.IGNORECASE,
)
_DEGREES_AND_MINUTES = re.compile(rf"([-+]?) ?(\d+) ?° ?({_AMOUNT}) ?'(?: ?({_AMOUNT}) ?\")?")


class Reading(NamedTuple):
    """A value in the part's unit, what was typed if that was in another, and its angles' units."""

    value: float
    original: str = ""
    angles: frozenset[AngleUnit] = frozenset()


class _Asked(NamedTuple):
    """All that reading knows of a part."""

    unit: str
    mark: DecimalMark | None
    sign: Sense | None
    origins: tuple[str, ...]


class _Quantity(NamedTuple):
    """A reading, with its number as typed and whether a unit or a sense came with that."""

    reading: Reading
    number: float
    has_unit: bool
    has_sense: bool


@lru_cache(maxsize=8192)  # Each submission reads its problem's earlier answers again.
def read_number(
    typed: str,
    unit: str,
    mark: DecimalMark | None,
    sign: Sense | None = None,
    origins: tuple[str, ...] = (),
) -> Reading:
    """Read one quantity, or raise `UnreadableError`. `origins` name where it is measured from."""
    if len(typed) > MAX_NUMBER_LENGTH:
        raise UnreadableError(f"A number can be at most {MAX_NUMBER_LENGTH} characters long.")
    asked, text = _Asked(unit, mark, sign, origins), without_notes(normalise(typed))
    *before, last = (piece.strip() for piece in _EQUALS.split(_COLON.sub(r"\1=", text)))
    steps, ways = _steps(before, asked)
    answer = _with_brackets(last, ways, asked)
    for step in steps:
        if not _agree(step, answer, _STEPS_AGREE):
            raise two_readings(text, step.reading.value, answer.reading.value, mark)
    return answer.reading


def describe(reading: Reading, unit: str, mark: DecimalMark | None, sign: Sense | None) -> str:
    """A reading in words, such as `-10 kip = -44.4822 kN (compression)`."""
    figures = _ECHO_FIGURES if reading.original or reading.angles else READ_FIGURES
    text = with_unit(write_number(reading.value, figures, mark), unit)
    if sign and reading.value:
        text += f" ({senses.in_words(sign, reading.value)})"
    if reading.angles:
        text += f", with {angles_in_words(reading)}"
    return f"{reading.original} = {text}" if reading.original else text


def angles_in_words(reading: Reading) -> str:
    return f"angles in {' and '.join(sorted(reading.angles))}"


def _steps(pieces: Sequence[str], asked: _Asked) -> tuple[list[_Quantity], set[int]]:
    """The values before the last `=`, and the senses that the labels among them name."""
    steps, ways = [], set()
    for place, piece in enumerate(filter(None, pieces)):
        is_name = (_FORMULA if place else _LABEL).fullmatch(piece)
        # A name such as T1 could also be read as a number.
        if (_CALLS.match(piece) or not is_name) and (step := _if_readable(piece, set(), asked)):
            steps.append(step)
        elif is_name:
            if asked.origins:
                without_origin(piece, asked.origins)  # refuses `x from B`
            ways |= senses.senses_in_label(piece, asked.sign)
        else:
            raise UnreadableError(
                f"{quoted(piece)} before “=” is not understood. Give one value only."
            )
    return steps, ways


def _agree(step: _Quantity, answer: _Quantity, share: float) -> bool:
    """A step may leave its unit and its sense to the answer, as in `52/5 = 10.4 mm down`."""
    pairs = [(step.reading.value, answer.reading.value)]
    if not step.has_unit:
        pairs.append((step.number, answer.number))
    if answer.has_sense and not step.has_sense:
        pairs = [(abs(first), abs(second)) for first, second in pairs]
    return any(math.isclose(first, second, rel_tol=share) for first, second in pairs)


def _with_brackets(text: str, ways: set[int], asked: _Asked) -> _Quantity:
    """A quantity, which may end in a bracket that repeats it or says why it is zero."""
    try:
        return _quantity(text, ways, asked)
    except UnreadableError:
        found = re.fullmatch(r"(.*[^ ]) ?[(\[]([^()\[\]]+)[)\]]", text)
        answer = found and _if_readable(found[1], ways, asked)
        if not (found and answer):
            raise
        if not (answer.number or re.search(r"\d", found[2])):
            return answer
        again = _if_readable(found[2].lstrip("= "), ways, asked)
        if not (again and (answer.has_unit or again.has_unit)):
            raise
    if _agree(again, answer, _REPEATS_AGREE):
        return answer
    raise two_readings(text, answer.reading.value, again.reading.value, asked.mark)


def _if_readable(text: str, ways: set[int], asked: _Asked) -> _Quantity | None:
    with suppress(UnreadableError):
        return _quantity(text, ways, asked)
    return None


def _quantity(typed: str, named: set[int], asked: _Asked) -> _Quantity:
    """One number, with its unit and sense. `named` holds the senses in its label."""
    unit, mark, sign, origins = asked
    text, ways = senses.split_senses(without_origin(without_notes(typed), origins), sign, unit)
    text, ways = without_notes(text), ways | named
    for habit, replacement in _HABITS:
        text = habit.sub(replacement, text)
    if not text:
        raise UnreadableError("Type a number.")
    try:
        number, typed_unit, angles = _split_unit(text, unit, mark)
        factor, symbols = _convert(typed_unit, unit)
    except UnreadableError:
        if not re.search(_SEVERAL, text):
            senses.refuse_other_senses(text, sign)
        raise
    if (kilo := k_as_kilo(typed_unit, unit)) is not None:
        raise UnreadableError(
            f"“k” could mean kilo or kips: {with_unit(write_number(number * kilo, 6, mark), unit)} "
            f"or {with_unit(write_number(number * factor, 6, mark), unit)}. Write the unit in full."
        )
    if len(ways) > 1 or (1 in ways and number < 0):
        size = write_number(abs(number), _ECHO_FIGURES, mark)
        raise UnreadableError(
            f"{quoted(typed)} contradicts itself: it could mean {size} or -{size}. "
            "Give the sense by one word, or by the sign alone."
        )
    if ways:
        number = math.copysign(number, *ways)
    # Rounded so that two texts with one reading also have one verdict.
    value = float(f"{number * factor:.{READ_FIGURES}g}")
    if not math.isfinite(value):
        raise UnreadableError("This number is too large.")
    as_typed = with_unit(write_number(number, _ECHO_FIGURES, mark), symbols)
    reading = Reading(value, "" if symbols == unit else as_typed, angles)
    return _Quantity(reading, number, bool(typed_unit), bool(ways))


def _split_unit(text: str, unit: str, mark: DecimalMark | None) -> Calculation:
    """The number, and the unit after it."""
    if found := _FEET_AND_INCHES.fullmatch(text):
        return Calculation(_subdivided(found, 12, mark), "ft", frozenset())
    if found := _DEGREES_AND_MINUTES.fullmatch(text):
        return Calculation(_subdivided(found, 60, mark), "deg", frozenset())
    if unit and (found := _as_shown(unit).fullmatch(text)):
        result = calculate(found[1], mark, unit)
        if not result.rest:
            _refuse_hyphenated_fraction(found[1], unit, mark)
            return result._replace(rest=unit)
    text = re.sub(r"(?<=[\d)]) 1 ?/(?= ?[^\W\d])", " /", text)  # as in 0.002 1/mm
    result = calculate(text, mark, unit)
    _refuse_hyphenated_fraction(text.removesuffix(result.rest), result.rest or unit, mark)
    return result


@lru_cache(maxsize=512)
def _as_shown(unit: str) -> re.Pattern[str]:
    """Matches a number followed by this very unit, which need not be in the spelling tables."""
    forms = {normalise(form).replace(" ", "") for form in (unit, unit_text(unit))}
    spelt = "|".join(" ?".join(map(re.escape, form)) for form in sorted(forms))
    return re.compile(rf"(.*?(?:[\d.)\]}}π]|pi))(?: |(?!\d))(?:{spelt})")


def _subdivided(found: re.Match[str], base: int, mark: DecimalMark | None) -> float:
    """Feet and inches, or degrees, minutes and seconds. One sign covers them all."""
    total = float(found[2])
    for place, text in enumerate(filter(None, found.groups()[2:]), start=1):
        amount, rest, _ = calculate(text.replace("-", " "), mark)
        if rest or amount >= base:
            raise UnreadableError(f"{quoted(text)} should be less than {base}.")
        total += amount / base**place
    return -total if found[1] == "-" else total


def _refuse_hyphenated_fraction(text: str, unit: str, mark: DecimalMark | None) -> None:
    """On American drawings `6-1/2"` is six and a half inches; on a calculator it is not."""
    found = re.fullmatch(r"(-?)(\d+)-(\d\d?)/([1-9]\d?) ?", text)
    if found and re.fullmatch(r"(?i)['\"]|(?:in|ft)\.?|inch|inches|feet", unit):
        sign = -1 if found[1] else 1
        whole, fraction = float(found[2]), int(found[3]) / int(found[4])
        raise two_readings(text.strip(), sign * (whole + fraction), sign * whole - fraction, mark)


def _convert(typed_unit: str, unit: str) -> tuple[float, str]:
    if typed_unit in ("", unit):
        return 1.0, unit
    try:
        return conversion(typed_unit, unit)
    except UnreadableError:
        for pattern, advice in _NO_UNITS:
            if pattern.search(typed_unit):
                raise UnreadableError(advice) from None
        raise
