"""A hand method's steps, in letters.

The method is worked on the stand-ins, and each number that it writes is noted. The same number at
other points gives its formula. The steps are then written again, with those formulas.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import product

from grader import Step
from grader_structures.closed_forms.points import NoFormError, Point
from grader_structures.mechanics import StructureError, Units
from grader_structures.methods.working import Working
from grader_structures.numerals import Lettering, in_letters
from grader_structures.problem_file.symbolic.letters import UNKNOWN, Letters
from grader_structures.problem_file.symbolic.stand_ins import StandIns
from grader_structures.questions import solution

# The others round as they go, or are too long to follow in letters.
METHODS = (
    "equilibrium",
    "joints",
    "sections",
    "virtual-work",
    "castigliano",
    "force",
    "integration",
    "moment-area",
    "conjugate-beam",
    "slope-deflection",
    "three-moment",
)
# Of numbers written, at all the points together. It keeps a variant quick to make.
MOST_NUMBERS = 12_000
_FEWEST_POINTS = 28
_PRIVATE_LETTERS = 0xF0000
_UNKNOWN_LABEL = re.compile(rf"<text(?:(?!</text>).)*{UNKNOWN}.*?</text>")


def lettered_steps(
    stand_ins: StandIns, letters: Letters, work: Callable[[Point], Working], *, is_drawn: bool
) -> tuple[str | None, list[Step]]:
    """The method's name and its steps. There are none if any number has no formula.

    A file whose values are drawn has many variants to make, so each is given less time.
    """
    most = MOST_NUMBERS / 3 if is_drawn else MOST_NUMBERS
    noted: dict[Point, list[float]] = {}

    def texts(point: Point) -> list[Step]:
        working = work(point)
        if working.missing or working.method not in METHODS:
            raise NoFormError
        bare = tuple(replace(step, figure=None) for step in working.steps)
        return solution.steps(replace(working, steps=bare))

    def numbers(point: Point) -> list[float]:
        if point not in noted:
            with in_letters(partial(_note, noted.setdefault(point, []))):
                texts(point)
        own, first = noted[point], noted[stand_ins.first]
        if len(own) != len(first) or len(noted) * len(first) > most:
            raise NoFormError
        return own

    @cache
    def key(index: int, sign: int) -> str | None:
        return letters.key_of(lambda point: sign * numbers(point)[index])

    def written(point: Point, value: float, in_maths: bool) -> str | None:
        for sign, (index, number) in product((1, -1), enumerate(numbers(point))):
            if abs(sign * number - value) <= 1e-10 * abs(value):
                return letters.printed(key(index, sign), in_maths)
        return letters.written(value, in_maths)

    first, brackets = stand_ins.first, _Brackets()
    nearby = tuple(size * (1 + 0.001 * n**1.5) for n, size in enumerate(first, 1))
    try:
        if _FEWEST_POINTS * len(numbers(first)) > most:
            raise NoFormError
        with in_letters(partial(brackets.marked, partial(written, nearby))):
            others = texts(nearby)
        with in_letters(partial(brackets.marked, partial(written, first))):
            steps = texts(first)
        with in_letters(partial(written, first)):
            working = work(first)
            figures = [step.figure.svg() if step.figure else None for step in working.steps]
    except (NoFormError, StructureError):
        return None, []
    # A stand-in that slipped through would differ between the two.
    if steps != others or any(UNKNOWN in step.title + step.text for step in steps):
        return None, []
    units = None if letters.has_numbers else working.structure.units
    return working.method, [
        Step(
            title=brackets.closed(step.title),
            text=_tidied(brackets.closed(step.text), units),
            figure=svg and letters.in_figure(_UNKNOWN_LABEL.sub("", svg)),
            figure_first=step.figure_first,
        )
        for step, svg in zip(steps, figures, strict=True)
    ]


def _note(numbers: list[float], value: float, _: bool) -> str:
    """Every number is given one width, so that the steps are laid out alike at every point."""
    numbers.append(value)
    return "n"


class _Brackets:
    """A number needs none under a power or after a stroke, but its formula may.

    So each formula is followed by a mark of its own, until the text around it is known.
    """

    def __init__(self) -> None:
        self._marks: dict[str, str] = {}

    def marked(self, lettering: Lettering, value: float, in_maths: bool) -> str | None:
        text = lettering(value, in_maths)
        if not text or re.fullmatch(r"\\?[^\W\d]+(_\{\w+\})?|\([^()]*\)", text):
            return text
        if not in_maths and re.search("[+−]", re.sub(r"\([^()]*\)", "", text[1:])):
            return f"({text})"
        return text + self._marks.setdefault(text, chr(_PRIVATE_LETTERS + len(self._marks)))

    def closed(self, text: str) -> str:
        for formula, mark in self._marks.items():
            text = text.replace(f"{formula}{mark}^", f"({formula})^")
            text = text.replace(f"/{formula}{mark}", f"/({formula})").replace(mark, "")
        return text


def _tidied(text: str, unwanted: Units | None) -> str:
    """Without what letters make needless. A bar's length is not called L, a likely symbol."""
    text = text.replace(r"$$L = \sqrt", r"$$\ell = \sqrt")
    text = re.sub(r"(, |Here )\$EI = (?=[\d.\\,]*EI\$)", r"\1the stiffness is $", text)
    text = re.sub(r" = ([^=$]+)(?:\$\$\n\n\$\$\{\})? = \1\$\$", r" = \1$$", text)
    if unwanted:
        force, length = unwanted.force, unwanted.length
        text = re.sub(rf"\\ \\text\{{(?:{force}|{length})\b[^{{}}]*\}}", "", text)
        text = text.replace(f", in {force} and {length}", "")
        text = re.sub(rf" \((?:{force}|{length})\b[^()]*\) \|", " |", text)
    return text
