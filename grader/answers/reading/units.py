"""Showing and converting units. Pint sees only symbols from our tables and parts' own units."""

import math
import re
import threading
from collections import Counter
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from grader.answers.reading.characters import UnreadableError, normalise, quoted
from grader.answers.reading.unit_spellings import (
    JOULES,
    Terms,
    as_declared,
    as_general,
    as_structural,
    in_latin,
    parse_unit,
)

if TYPE_CHECKING:
    from pint import UnitRegistry

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SHOWN = {"deg": "°", "degree": "°", "degC": "°C", "degF": "°F"}
_NOT_IN_PINT = {
    "psf": "lbf/ft^2",
    "ksf": "kip/ft^2",
    "pcf": "lbf/ft^3",
    "kcf": "kip/ft^3",
    "plf": "lbf/ft",
    "klf": "kip/ft",
}
_PINT_LOCK = threading.Lock()


class _Measure(NamedTuple):
    """A unit's size in base units, and their exponents. The radian counts as one of them."""

    size: float
    bases: dict[str, float]


def unit_text(unit: str) -> str:
    """A unit as it is shown: `kN*m` is `kN·m` and `m^4` is `m⁴`."""
    text = re.sub(r"\s*([*/^])\s*", r"\1", unit.strip().replace("**", "^"))
    text = re.sub(r"\^(-?\d+)(?![\d.])", lambda found: found[1].translate(_SUPERSCRIPTS), text)
    return re.sub("[A-Za-z_]+", lambda word: _SHOWN.get(word[0], word[0]), text).replace("*", "·")


def with_unit(number: str, unit: str) -> str:
    """A written number followed by its unit as shown."""
    shown = unit_text(unit)
    return number + shown if shown in ("", "°") else f"{number} {shown}"


@lru_cache(maxsize=512)
def declared_terms(unit: str) -> Terms | None:
    """The terms of a part's unit, or None if only Pint could say what it is."""
    return parse_unit(normalise(unit), as_declared) if unit.strip() else ()


def is_known(unit: str) -> bool:
    """Whether a part may have this unit."""
    return declared_terms(unit) is not None or _ask_pint(unit) is not None


def conversion(typed: str, unit: str) -> tuple[float, str]:
    """The factor from a typed unit to a part's, and the typed one in symbols."""
    wanted = declared_terms(unit)
    readings = [parse_unit(typed, lookup) for lookup in (as_structural, as_general)]
    for terms in filter(None, readings):
        if wanted is not None and dict(terms) == dict(wanted):
            return 1.0, unit
        if (factor := _factor(terms, unit)) is not None:
            return factor, _in_symbols(terms)
    advice = f"Give the answer in {unit_text(unit)}." if unit else "Give a number with no unit."
    if any(readings):
        raise UnreadableError(f"{quoted(typed)} is the wrong kind of unit. {advice}")
    if re.search(r"(?i)\btons?\b", typed):
        raise UnreadableError(f"A ton could be short, long or metric. {advice}")
    if re.match(r"[^\W\d]+ ?(?:[+*/]|[-x] ) ?\d", typed):
        advice += " Write the unit once, after all the arithmetic."
    raise UnreadableError(f"{quoted(typed)} after the number is not a known unit. {advice}")


def k_as_kilo(typed: str, unit: str) -> float | None:
    """The factor to a metric part's unit if a lone `k` is a slip for kN. None if it is clear."""
    if not re.search(r"(?i)(?<![a-z])k(?![a-z])", in_latin(typed)) or typed == unit:
        return None
    terms = parse_unit(typed, as_structural) or ()
    symbols = {symbol for symbol, _ in terms}
    customary = {"ft", "in", "lbf", "kip"}
    if symbols & customary != {"kip"} or customary & dict(declared_terms(unit) or ()).keys():
        return None
    return _factor(tuple(("kN" if s == "kip" else s, power) for s, power in terms), unit)


def _factor(terms: Terms, unit: str) -> float | None:
    wanted = declared_terms(unit)
    if wanted is not None and any(symbol in JOULES for symbol, _ in terms):
        return None  # a moment has the dimensions of work, but is never given in joules
    source = _measure(terms)
    target = _ask_pint(unit) if wanted is None else _measure(wanted)
    if not source or not target:
        return None
    # A rotational stiffness in kN·m/rad is often written without the radian.
    per_radian = wanted is not None and ("rad", -1) in wanted
    if source.bases == target.bases or (
        per_radian
        and source.bases | {"radian": -1} == target.bases
        and "radian" not in source.bases
    ):
        return source.size / target.size
    return None


def _measure(terms: Terms) -> _Measure | None:
    size = 1.0
    bases: Counter[str] = Counter()
    for symbol, exponent in terms:
        one = _ask_pint(_NOT_IN_PINT.get(symbol, symbol))
        if one is None or abs(exponent) > 9:
            return None
        size *= one.size**exponent
        bases.update({base: power * exponent for base, power in one.bases.items()})
    return _Measure(size, {base: power for base, power in bases.items() if power})


def _in_symbols(terms: Terms) -> str:
    def side(sign: int) -> list[str]:
        powers = [(symbol, sign * exponent) for symbol, exponent in terms]
        return [s if power == 1 else f"{s}^{power}" for s, power in powers if power > 0]

    return "/".join(["*".join(side(1)) or "1", *side(-1)]) if side(1) or side(-1) else ""


@lru_cache(maxsize=1024)
def _ask_pint(unit: str) -> _Measure | None:
    with _PINT_LOCK:
        registry = _registry()
        try:
            parsed = registry.parse_units(unit)
            zero, one = (registry.Quantity(n, parsed).to_root_units() for n in (0.0, 1.0))
        except Exception:  # Pint's parser lets through errors of many unrelated types
            return None
        if zero.magnitude or not math.isfinite(one.magnitude):
            return _Measure(1.0, {unit: 1})  # no factor converts °C or decibels
        bases = {base: float(power.real) for base, power in one.unit_items()}
        return _Measure(float(one.magnitude), bases)


@cache
def _registry() -> "UnitRegistry[Any]":
    # Importing Pint loads NumPy, and with the registry takes about a second.
    from pint import UnitRegistry

    return UnitRegistry()
