"""The symbols of a formula, and the ways in which students spell them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache

_GREEK_NAMES = "alpha beta gamma delta Delta epsilon theta kappa lambda mu nu rho sigma tau phi psi"
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδΔεθκλμνρστφψ", strict=True))
# Each of these is the product of two symbols.
STIFFNESSES = ("EI", "EA")
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
_NOT_SYMBOLS = ("pi", "sqrt", "sin", "cos", "tan")


def symbols_in(expected: str) -> tuple[str, ...]:
    """Those of a key, in which a sign stands between any two."""
    names = (name for name in _NAME.findall(expected) if name not in _NOT_SYMBOLS)
    return tuple({s: None for name in names for s in (name if name in STIFFNESSES else [name])})


@lru_cache(maxsize=256)
def spellings(symbols: tuple[str, ...]) -> Mapping[str, str]:
    """The symbol that each spelling means, the longest first. Case counts only where it must."""
    found: dict[str, str] = {}
    exact = [(way, symbol) for symbol in symbols for way in _ways(symbol)]
    cases = [(case, s) for way, s in exact for case in (way.lower(), way.upper(), way.capitalize())]
    for pairs in ([(symbol, symbol) for symbol in symbols], exact, cases):
        meanings = defaultdict(set)
        for way, symbol in pairs:
            meanings[way].add(symbol)
        found = {way: own.pop() for way, own in meanings.items() if len(own) == 1} | found
    return dict(sorted(found.items(), key=lambda each: -len(each[0])))


def in_latex(symbol: str) -> str:
    letter, subscript = _split(symbol)
    if letter in GREEK:
        letter = f"\\{letter}"
    elif len(letter) > 1:
        letter = rf"\text{{{letter}}}"
    return f"{letter}_{{{subscript.replace('_', ',')}}}" if subscript else letter


def _ways(symbol: str) -> Iterable[str]:
    letter, subscript = _split(symbol)
    names = {sign: name for name, sign in GREEK.items()}
    name = names.get(letter, letter)
    letters = (name, GREEK[name], f"\\{name}") if name in GREEK else (letter,)
    tails = (
        (f"_{subscript}", subscript, f"_{{{subscript}}}", f"_({subscript})") if subscript else [""]
    )
    return [each + tail for each in letters for tail in tails]


def _split(symbol: str) -> tuple[str, str]:
    numbered = re.fullmatch(r"([^\W\d_]+)(\d+)", symbol)
    letter, _, subscript = symbol.partition("_")
    return (numbered[1], numbered[2]) if numbered else (letter, subscript)
