"""Text in a figure: how much room it takes, and its SVG."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from typing import NamedTuple

from grader_structures.drawing.geometry import Box

FONT = "Helvetica, Arial, 'Liberation Sans', Roboto, sans-serif"
SIZE = 16.0
_LONGEST = 60
_ASCENT, _DESCENT = 0.95, 0.25
_SUBSCRIPT_SIZE, _SUBSCRIPT_DROP = 0.75, 0.25
# Advance widths in ems of Helvetica and the fonts that share its metrics, rounded up.
_WIDTHS = {
    letter: width
    for width, letters in {
        0.23: "′'il",
        0.28: "| !,./:;I[\\]ft·",
        0.34: "()-`r{}²³¹",
        0.42: '"″*°j',
        0.50: "^Jcksvxyz",
        0.56: "±#$0123456789?L_abdeghnopqu–δθ",
        0.62: "+<=>~×−FTZ",
        0.68: "&ABEKPSVXYΔ",
        0.73: "CDHNRUw",
        0.84: "GOQMm",
    }.items()
    for letter in letters
}
_WIDEST = 1.05
# Room for a substitute font, and for italics that lean out of their advance width.
_SPARE, _LEAN = 1.04, 0.15
_NOT_PRINTABLE = re.compile("[\\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


class Run(NamedTuple):
    text: str
    italic: bool = False
    subscript: bool = False


@dataclass(frozen=True)
class Symbol:
    """An italic letter, its subscript and what follows: `Symbol("R", "A", " = 30 kN")`."""

    letter: str
    subscript: str = ""
    after: str = ""


Text = str | Symbol
Runs = tuple[Run, ...]


@lru_cache(maxsize=4096)
def runs_of(text: Text) -> Runs:
    """Plain strings are never read as markup, so any name can be shown."""
    if isinstance(text, str):
        return (Run(_tidy(text)),)
    runs = (
        Run(_tidy(text.letter), italic=True),
        Run(_tidy(text.subscript), subscript=True),
        Run(_tidy(text.after)),
    )
    return tuple(run for run in runs if run.text)


@lru_cache(maxsize=1024)
def node_name(name: str) -> Symbol:
    """A name such as "U2" is set as a letter with a subscript."""
    numbered = re.fullmatch(r"([A-Za-z])(\d+)", name)
    return Symbol(*numbered.groups()) if numbered else Symbol(name)


def text_box(runs: Runs, size: float, origin: complex = 0j) -> Box:
    """The room for text whose baseline has its middle at `origin`."""
    half, descent = _measure(runs)
    x, y = origin.real, origin.imag
    return Box(x - half * size, y - descent * size, x + half * size, y + _ASCENT * size)


@lru_cache(maxsize=4096)
def _measure(runs: Runs) -> tuple[float, float]:
    """Half the width, and the depth below the baseline, in ems."""
    ems = sum(
        _width(letter) * (_SUBSCRIPT_SIZE if run.subscript else 1)
        for run in runs
        for letter in run.text
    )
    descent = _DESCENT + _SUBSCRIPT_DROP if any(run.subscript for run in runs) else _DESCENT
    return (ems * _SPARE + _LEAN) / 2, descent


@lru_cache(maxsize=4096)
def text_markup(runs: Runs, size: float) -> str:
    pieces, lowered = [], False
    for run in runs:
        attributes = ' font-style="italic"' if run.italic else ""
        if run.subscript:
            attributes += f' font-size="{size * _SUBSCRIPT_SIZE:g}"'
        if run.subscript != lowered:
            lowered = run.subscript
            attributes += f' dy="{size * _SUBSCRIPT_DROP * (1 if lowered else -1):g}"'
        words = escape(run.text, quote=False)
        pieces.append(f"<tspan{attributes}>{words}</tspan>" if attributes else words)
    return "".join(pieces)


def _width(letter: str) -> float:
    if letter in _WIDTHS:
        return _WIDTHS[letter]
    return 1.3 if unicodedata.category(letter) == "So" else _WIDEST


def _tidy(text: str) -> str:
    text = _NOT_PRINTABLE.sub(" ", text)
    return text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "…"
