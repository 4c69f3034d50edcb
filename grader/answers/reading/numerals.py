"""One written number, under either decimal mark and any grouping of its digits."""

import re
from decimal import Decimal

from grader.answers.reading.characters import UnreadableError, quoted
from grader.answers.verdict import DecimalMark

# Enough to tell any two answers apart, and few enough to drop the noise of a unit conversion.
READ_FIGURES = 12

_PLAIN_POWERS = range(-4, 9)


def _convention(mark: str, other: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<gap>[{other}' ])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = r"[1-9]\d?(?:,\d\d)+,\d{3}" if mark == "." else "(?!)"
    decimals = r"\d*|(?:\d{3} )+\d{1,4}"
    return re.compile(rf"(?P<whole>\d*|{thousands}|{lakhs})(?:[{mark}](?P<decimals>{decimals}))?")


_POINT = _convention(".", ",")
_COMMA = _convention(",", ".")


def read_numeral(text: str, mark: DecimalMark | None) -> str:
    """`text` as digits with a decimal point and no grouping.

    Only a single mark before three digits has two readings. In a course that uses the decimal
    comma, calculators still show a point. So there `12.500` is refused, not guessed.
    """
    point, comma = _digits(_POINT, text), _digits(_COMMA, text)
    if point and comma and point != comma:
        if mark == "," and "," in text:
            return comma
        if mark == "." or (mark is None and "." in text):
            return point
        raise two_readings(text, float(point), float(comma), mark)
    if digits := point or comma:
        return digits
    raise UnreadableError(f"{quoted(text)} is not one number. Check its spaces, points and commas.")


def two_readings(
    text: str, first: float, second: float, mark: DecimalMark | None
) -> UnreadableError:
    """The refusal of a text that could mean either value."""
    both = f"{write_number(first, mark=mark)} or {write_number(second, mark=mark)}"
    return UnreadableError(f"{quoted(text)} could mean {both}. Type the one you mean.")


def write_number(value: float, figures: int = READ_FIGURES, mark: DecimalMark | None = None) -> str:
    """`value` to so many significant figures, without trailing zeros or grouping."""
    rounded = round_to(value, figures).normalize()
    if not rounded:
        return "0"
    text = f"{rounded:f}" if rounded.adjusted() in _PLAIN_POWERS else f"{rounded:e}"
    return text.replace("e+", "e").replace(".", mark or ".")


def round_to(value: float, figures: int) -> Decimal:
    """Round as by hand: halves go away from zero, even when stored a hair below the half."""
    exact = Decimal(f"{value:.15g}")
    return exact.quantize(Decimal(1).scaleb(exact.adjusted() - figures + 1), "ROUND_HALF_UP")


def _digits(convention: re.Pattern[str], text: str) -> str | None:
    found = convention.fullmatch(text)
    if not found:
        return None
    return ".".join(re.sub(r"\D", "", found[name] or "") for name in ("whole", "decimals"))
