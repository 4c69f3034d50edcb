"""Replacing the look-alike characters of keyboards, phones and word processors by plain ones."""

import re
import unicodedata
from collections.abc import Iterable

FRACTION_SLASH = "⁄"

_SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOOKALIKES = {
    "-": "−˗⁒➖ー₋",
    "+": "➕",
    "*": "×✕✖⨯∗⁎",
    "·": "⋅∙•・‧",
    "/": "÷∕➗",
    "'": "’‘′ʼ`´٬",
    '"': "”“″„",
    ".": "٫。",
    ",": "،、",
    "°": "º˚",
    "=": "≈≃≅",
    "x": "хХ",
    "e": "еЕᴇ⏨",
    "C": "Сс",
    "T": "ТΤ",
}
_PLAIN = {ord(alike): plain for plain, alikes in _LOOKALIKES.items() for alike in alikes}


class UnreadableError(ValueError):
    """Text that cannot be read as an answer. The message says why, and `places` in which boxes."""

    def __init__(self, message: str, places: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.places = tuple(places)


def normalise(text: str) -> str:
    """The same text with ASCII digits, signs and spaces; `²` becomes `^(2)` and `½` ` 1⁄2`."""
    if not text.isascii():
        # These come first because compatibility folding would turn 10² into 102.
        text = re.sub(f"[{_SUPERSCRIPT_DIGITS}]+[⁄/](?=[₀-₉])", _numerator, text)
        text = re.sub(f"[⁺⁻¯]?[{_SUPERSCRIPT_DIGITS}]+", _exponent, text)
        text = re.sub("[¼-¾⅐-⅞]", r" \g<0>", text)
        text = unicodedata.normalize("NFKC", text.translate(_PLAIN)).translate(_PLAIN)
    if not (text.isascii() and text.isprintable()):
        text = "".join(map(_plain, text))
    text = re.sub(r"\\times|\\cdot", "*", text).replace("**", "^").replace("''", '"')
    return " ".join(text.split())


def quoted(text: str) -> str:
    """A short piece of normalised text, for a message."""
    return f"“{text[:30]}…”" if len(text) > 30 else f"“{text}”"


def _numerator(found: re.Match[str]) -> str:
    return f" {unicodedata.normalize('NFKC', found[0][:-1])}{FRACTION_SLASH}"


def _exponent(found: re.Match[str]) -> str:
    return f"^({unicodedata.normalize('NFKC', found[0].replace('¯', '-'))})"


def _plain(character: str) -> str:
    category = unicodedata.category(character)
    if character.isspace():
        return " "
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if category == "Pd":
        return "-"
    if category == "Cf" or "\ufe00" <= character <= "\ufe0f":
        return ""  # direction marks, zero-width spaces and emoji selectors are unseen
    return character if character.isprintable() else "\ufffd"
