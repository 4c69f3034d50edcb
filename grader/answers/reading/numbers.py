"""From typed text to a value in the part's unit. Nothing here knows the key."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from grader.answers.reading.arithmetic import calculate
from grader.answers.reading.characters import FRACTION_SLASH, UnreadableError, normalise, quoted
from grader.answers.reading.numerals import READ_FIGURES, two_readings, write_number
from grader.answers.reading.units import conversion, unit_text, with_unit
from grader.answers.verdict import DecimalMark

MAX_NUMBER_LENGTH = 200

_ECHO_FIGURES = 6
# The words for each positive sense and for its opposite; messages use the first of each.
_SENSES = {
    "tension": ("tension|tensile|tens|t", "compression|compressive|compr|comp|c"),
    "sagging": ("sagging|sag", "hogging|hog"),
}
_LABEL = re.compile(r"(?:(?:[^\W\d]|[∆|\\])[\w ,.'|(){}\[\]^/+-]{0,30}[=:]|=)? ?~? ?")
# Words, habits of handwriting and a phone keyboard's additions, each with what it stands for.
_HABITS = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"(?<=[^ ,;]) ?[,;]$", ""),
        (r"^(?:about|approx(?:imately|\.)?) ?", ""),
        (r"^(?:minus |negative |\(-\) ?)(?=[.,]?\d)", "-"),
        (r"^\(\+\) ?(?=[.,]?\d)", ""),
        (r"^(?:zero|nil)\b", "0"),
        (r"^([-+]? ?\d+\.) (?=\d+(?![\d.,/⁄]| ?\^))", r"\1"),
        (r"(\d[.,]\d+)\.\.\.(?= ?[^\W\d]|$)", r"\1"),
    ]
]
# What follows a number and is no unit, with what to do about it. The first match is shown.
_NO_UNITS = [
    (re.compile(pattern, re.IGNORECASE), advice)
    for pattern, advice in [
        (r"[=;]|\b(?:or|and)\b|\bto\b(?! the)", "Give one value only."),
        (
            r"\b(?:(?:up|down|left|right|in|out)wards?|up|down|left|right|a?c?cw"
            r"|(?:anti|counter)?clockwise)\b|[←-↓↺↻⟲⟳⬅-⬇➡]",
            "Show the direction by the sign alone: the question says which way is positive.",
        ),
        (
            r"(?<![a-z])(?:a|arc)?(?:sin|cos|tan)(?![a-z])",
            "Work out sines, cosines and tangents first, and type their values.",
        ),
        (r"^[.,]? ?\d", "This is not one number. Check its spaces, points and commas."),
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
    """A value in the part's unit, and what was typed if that was in another unit."""

    value: float
    original: str = ""


@lru_cache(maxsize=8192)  # Each submission reads its problem's earlier answers again.
def read_number(
    typed: str, unit: str, mark: DecimalMark | None, sign: str | None = None
) -> Reading:
    """Read one quantity, or raise `UnreadableError`."""
    if len(typed) > MAX_NUMBER_LENGTH:
        raise UnreadableError(f"A number can be at most {MAX_NUMBER_LENGTH} characters long.")
    text, sense = _split_sense(normalise(typed), sign)
    text = _LABEL.sub("", text, count=1)
    if not sense:
        text, sense = _split_sense(text, sign)
    for habit, replacement in _HABITS:
        text = habit.sub(replacement, text)
    if not text:
        raise UnreadableError("Type a number.")
    number, typed_unit = _split_unit(text, unit, mark)
    factor, symbols = _convert(typed_unit, unit)
    if sense > 0 > number:
        raise UnreadableError(f"The minus sign contradicts “{sign}”. Keep one of the two.")
    if sense:
        number = math.copysign(number, sense)
    # Rounded so that two texts with one reading also have one verdict.
    value = float(f"{number * factor:.{READ_FIGURES}g}")
    if not math.isfinite(value):
        raise UnreadableError("This number is too large.")
    if symbols == unit:
        return Reading(value)
    return Reading(value, with_unit(write_number(number, _ECHO_FIGURES, mark), symbols))


def describe(reading: Reading, unit: str, mark: DecimalMark | None, sign: str | None) -> str:
    """A reading in words, such as `-10 kip = -44.4822 kN (compression)`."""
    figures = _ECHO_FIGURES if reading.original else READ_FIGURES
    text = with_unit(write_number(reading.value, figures, mark), unit)
    if sign and reading.value:
        text += f" ({_SENSES[sign][reading.value < 0].partition('|')[0]})"
    return f"{reading.original} = {text}" if reading.original else text


def _split_sense(text: str, sign: str | None) -> tuple[str, int]:
    """The text without its word for the sense, and +1, -1 or 0 for that word."""
    for words, sense in zip(_SENSES.get(sign or "", ()), (1, -1), strict=False):
        word = rf"[(\[]?(?:in )?(?:{words})\.?[)\]]?"
        found = re.fullmatch(
            rf"(?i)(.*?),? ?(?:(?<![a-z°])|(?=[(\[])){word}", text
        ) or re.fullmatch(
            rf"(?i){word}[ ,:=]*(?<![a-z])(?=[-+.,\d(√])([^=]*)|(?:{words})([\d.,][^=]*)", text
        )
        if found:
            return found[found.lastindex or 1], sense
    return text, 0


def _split_unit(text: str, unit: str, mark: DecimalMark | None) -> tuple[float, str]:
    """The number, and the unit after it unless that is the part's own as shown."""
    if found := _FEET_AND_INCHES.fullmatch(text):
        return _subdivided(found, 12, mark), "ft"
    if found := _DEGREES_AND_MINUTES.fullmatch(text):
        return _subdivided(found, 60, mark), "deg"
    if unit and (found := _as_shown(unit).fullmatch(text)):
        number, rest = calculate(found[1], mark)
        if not rest:
            _refuse_hyphenated_fraction(found[1], unit, mark)
            return number, ""
    text = re.sub(r"(?<=[\d)]) 1 ?/(?= ?[^\W\d])", " /", text)  # as in 0.002 1/mm
    number, rest = calculate(text, mark)
    _refuse_hyphenated_fraction(text.removesuffix(rest), rest or unit, mark)
    return number, rest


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
        amount, rest = calculate(text.replace("-", " "), mark)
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
    if not typed_unit:
        return 1.0, unit
    try:
        return conversion(typed_unit, unit)
    except UnreadableError:
        if any(_split_sense(typed_unit, sign)[1] for sign in _SENSES):
            raise UnreadableError("Show the sense of this answer by its sign alone.") from None
        for pattern, advice in _NO_UNITS:
            if pattern.search(typed_unit):
                raise UnreadableError(advice) from None
        raise
