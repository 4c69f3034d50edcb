"""How units are written, and the symbols that each spelling stands for."""

import re
from collections import Counter
from collections.abc import Callable

from grader.answers.reading.characters import normalise

# Symbols with their exponents, in the order written.
Terms = tuple[tuple[str, int], ...]
Lookup = Callable[[str], tuple[str, ...] | None]

MAX_UNIT_WORDS = 8

# Each symbol, then its other spellings. A name ending in `+` also takes a plural s.
_SI_FORCES = {
    "N": "newton+",
    "daN": "decanewton+",
    "kN": "kilonewton+",
    "MN": "meganewton+",
    "GN": "giganewton+",
    "kgf": "kilogramforce kilogramsforce",
    "tf": "t tonne+ tonnef tonneforce tonnesforce",
}
_SI_LENGTHS = {
    "mm": "millimetre+ millimeter+",
    "cm": "centimetre+ centimeter+",
    "m": "metre+ meter+",
}
_US_FORCES = {
    "lbf": "lb+ # pound+ poundforce poundsforce lbforce",
    "kip": "k kips kipf klb+ klbf kilopound+",
}
_US_LENGTHS = {"in": 'inch inches "', "ft": "foot feet '"}
_OTHERS = {
    "μm": "um micron+ micrometre+ micrometer+",
    "dm": "decimetre+ decimeter+",
    "km": "kilometre+ kilometer+",
    "yd": "yard+",
    "mi": "mile+",
    "Pa": "pascal+",
    "kPa": "kilopascal+",
    "MPa": "megapascal+",
    "GPa": "gigapascal+",
    "rad": "rads radian+",
    "mrad": "milliradian+",
    "μrad": "urad microradian+",
    "deg": "° degs degree+",
    "%": "percent",
    **dict.fromkeys(["bar", "psi", "ksi", "psf", "ksf", "pcf", "kcf", "plf", "klf"], ""),
}
# Real, but never what a mistyped capital means: `mpa` is MPa, and only `mPa` is not.
_CASE_SENSITIVE = ("mN", "mPa", "Mm")

_PREFIXES = {
    "p": "pico",
    "n": "nano",
    "μ": "micro",
    "m": "milli",
    "": "",
    "k": "kilo",
    "M": "mega",
    "G": "giga",
}
_PREFIXED = {
    "s": "second+",
    "g": "gram+",
    "J": "joule+",
    "W": "watt+",
    "Wh": "",
    "V": "volt+",
    "A": "ampere+ amp+",
    "Ω": "ohm+",
    "F": "farad+",
    "H": "henry",
    "Hz": "hertz",
    "L": "litre+ liter+",
    "mol": "mole+",
}
_UNPREFIXED = {
    "s": "sec+",
    "min": "minute+",
    "h": "hr+ hour+",
    "nm": "nanometre+ nanometer+",
    "L": "l",
    "mL": "ml",
    "lb": "lbs lbm pound+",
    "t": "tonne+",
    "mph": "",
    "rpm": "",
}
JOULES = frozenset(prefix + "J" for prefix in _PREFIXES)


def _spell(*tables: dict[str, str]) -> dict[str, tuple[str, ...]]:
    return {
        word: (symbol,)
        for table in tables
        for symbol, names in table.items()
        for name in [symbol, *names.split()]
        for word in (name.rstrip("+"), name.replace("+", "s"))
    }


def _run_together(first: dict[str, str], second: dict[str, str]) -> dict[str, tuple[str, ...]]:
    seconds = _spell(second).items()
    return {a + b: x + y for a, x in _spell(first).items() for b, y in seconds}


_FOLDABLE = (
    _run_together(_SI_FORCES, _SI_LENGTHS)
    | _run_together(_US_FORCES, _US_LENGTHS)
    | _run_together(_US_LENGTHS, _US_FORCES)
    | _spell(_SI_FORCES, _SI_LENGTHS, _US_FORCES, _US_LENGTHS, _OTHERS)
)
_STRUCTURAL = _FOLDABLE | _spell(dict.fromkeys(_CASE_SENSITIVE, "")) | {"mNm": ("mN", "m")}
_FOLDED = {word.lower(): symbols for word, symbols in _FOLDABLE.items()}
_GENERAL = _spell(
    *(
        {
            prefix + symbol: " ".join(spelt + name for name in names.split())
            for symbol, names in _PREFIXED.items()
        }
        for prefix, spelt in _PREFIXES.items()
    ),
    _UNPREFIXED,
)


def as_declared(word: str) -> tuple[str, ...] | None:
    """A word in a part's own unit. Case counts, and a tonne stays the mass that Pint makes it."""
    return None if word in ("t", "tonne", "tonnes") else _STRUCTURAL.get(word)


def as_structural(word: str) -> tuple[str, ...] | None:
    """A word as a structural engineer means it: pounds and tonnes are forces."""
    if word == "T":  # tension, far more often than tonnes
        return None
    if word == "Mm":  # a phone's capital, not a megametre
        return ("mm",)
    return _STRUCTURAL.get(word) or _FOLDED.get(word.lower())


def as_general(word: str) -> tuple[str, ...] | None:
    """A word as other subjects mean it: pounds and tonnes are masses."""
    folded = word.lower() if len(word) > 3 or word.lower() == "kg" else word
    return _GENERAL.get(word) or _GENERAL.get(folded) or as_structural(word)


# The pieces of unit names in other scripts. Each is tried before those below it.
_OTHER_SCRIPTS = [
    (re.compile(normalise(names)), symbol)
    for symbol, names in [
        ("deg", "град(?:ус(?:а|ов)?)?|(?<!弧)度|도|درجة|درجه|डिग्री|μοίρες"),
        ("rad", "рад(?:иана?)?|弧度|ラジアン|라디안|راديان|رادیان|रेडियन"),
        ("kgf", "кгс"),
        ("tf", "тс"),
        ("cm", "см|厘米"),
        ("k", "(?:[Кк]ило|[Кк]іло|千|キロ|킬로|كيلو|کیلو|किलो|কিলো|กิโล) ?"),
        ("m", "(?:милли|毫|ミリ|밀리|ملي|میلی|मिली) ?"),
        ("c", "(?:санти|センチ|센티|سنتي|سانتی|सेंटी) ?"),
        ("M", "(?:мега|兆|メガ|메가) ?"),
        ("N", "[Нн]ьютон(?:а|ов)?|牛[顿頓]?|ニュートン|뉴턴|نيوتن|نیوتن|न्यूटन|নিউটন|นิวตัน"),
        ("m", "метр(?:а|ов|ы)?|米|公尺|メートル|미터|متر|मीटर|মিটার|เมตร"),
        ("Pa", "[Пп][Аа]|帕"),
        ("k", "[кКκΚ]"),
        ("N", "[нНΝ]"),
        ("m", "м"),
        ("M", "[МΜ]"),
        ("G", "Г"),
        ("t", "т"),
    ]
]


def in_latin(text: str) -> str:
    """A normalised unit with the names of other scripts as symbols: `кН·м` is `kN·m`."""
    for names, symbol in () if text.isascii() else _OTHER_SCRIPTS:
        text = names.sub(symbol, text)
    return text


_WORD = r"(?:[^\W\d_]|['\"#])+|[°%]"
_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"\b(kilo|mega|giga|milli|centi|micro)[- ]", r"\1"),
        (r"\bk (?=N|Pa)", "k"),
        (r"[-_ ](force|f)\b", r"\1"),
        (r"\bmetric[- ]tons?", "tonne"),
        (r"\bper cent\b", "%"),
        (r"\bper\b", "/"),
        (r" x ", "*"),
        (r" squared\b", "^2"),
        (r" cubed\b", "^3"),
        (rf"\b(?:square|sq)[. ]*({_WORD})", r"\1^2"),
        (rf"\b(?:cubic|cu)[. ]+({_WORD})", r"\1^3"),
        (r"^1 ?/", "/"),
    ]
]
_TOKEN = re.compile(rf"({_WORD})\.?(?: ?\^ ?[({{]?([-+]?\d)[)}}]?|(-?\d))?|(.)")


def parse_unit(text: str, lookup: Lookup) -> Terms | None:
    """The terms of normalised `text`, or None if it is not a unit.

    A denominator runs on as it does in print, so `kN/kN·m` is per metre. Only `*` ends it.
    """
    text = in_latin(text)
    for phrase, replacement in _PHRASES:
        text = phrase.sub(replacement, text)
    terms: Counter[str] = Counter()
    outer, side, words, awaited = [1], 1, 0, True
    for word, raised, attached, other in _TOKEN.findall(text):
        if word:
            symbols = lookup(word)
            words += 1
            if not symbols or words > MAX_UNIT_WORDS:
                return None
            for symbol in symbols[:-1]:
                terms[symbol] += side
            terms[symbols[-1]] += side * int(raised or attached or 1)
            awaited = False
        elif other in "/*":
            side, awaited = -outer[-1] if other == "/" else outer[-1], True
        elif other in "([":
            outer.append(side)
        elif other in ")]" and len(outer) > 1:
            side = outer.pop()
        elif other not in " ·.-":
            return None
    return None if awaited or len(outer) > 1 else tuple(terms.items())
