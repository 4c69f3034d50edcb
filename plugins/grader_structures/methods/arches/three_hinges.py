"""Influence lines of a span with a hinge at its middle, and a horizontal force H to hold it.

In an arch and in a stiffened cable alike, each effect is a multiple of the simple beam's moment
or shear plus a multiple of H.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from grader_structures.drawing import Figure
from grader_structures.mechanics import Effect, Find, MovingLoad, Piecewise, Side, Train
from grader_structures.methods.equilibrium.symbols import Called
from grader_structures.methods.expressions import (
    Amount,
    Expression,
    Number,
    Outcome,
    Result,
    amount,
    mistaken,
)
from grader_structures.methods.influence.line import Corner, Line
from grader_structures.methods.influence.moving import uniform, wheels
from grader_structures.methods.influence.moving.mistakes import ONE_DIRECTION, WHOLE_SPAN
from grader_structures.methods.influence.moving.placing import Crossing, straight
from grader_structures.methods.influence.moving.seeking import Seeking
from grader_structures.methods.naming import subscripted
from grader_structures.methods.working import Block, Cell, Equation, Table
from grader_structures.methods.worksheet import Worksheet

SIDES: tuple[Side, Side] = ("before", "after")
# The simple beam's moment or shear, and H.
Pair = tuple[float, float]


def simple_moment(span: float, x: float) -> Piecewise:
    return straight([(0, 0), (x, x * (span - x) / span), (span, 0)])


def simple_shear(span: float, left: float, right: float) -> Piecewise:
    """In the panel between two floor beams, or at a section if the two places are one."""
    return straight([(0, 0), (left, -left / span), (right, 1 - right / span), (span, 0)])


@dataclass(frozen=True)
class Blend:
    """An effect in plain numbers. `height` is an arch's rise or a cable's sag."""

    simple: Piecewise
    height: float
    of_simple: float
    of_horizontal: float

    @cached_property
    def horizontal(self) -> Piecewise:
        span = self.simple.breaks[-1]
        return simple_moment(span, span / 2).scaled(1 / self.height)

    def terms(self, pair: Pair) -> Pair:
        return self.of_simple * pair[0], self.of_horizontal * pair[1]

    def pair(self, x: float, side: Side = "before") -> Pair:
        """Under a unit load."""
        return self.simple.at(x, side), self.horizontal.at(x, side)

    @cached_property
    def line(self) -> Piecewise:
        places = sorted({*self.simple.breaks, *self.horizontal.breaks})
        return straight(
            (x, round(sum(self.terms(self.pair(x, s))), 12)) for x in places for s in SIDES
        )

    def worst(self, load: MovingLoad, sign: int) -> Pair:
        """With the load where the effect times the sign is greatest."""
        if not isinstance(load, Train):
            cover = [(a, b) for a, b, area in self.line.signed_areas() if sign * area > 0]
            areas = (each.integral() for each in (self.simple, self.horizontal))
            simple, thrust = (sum(each.at(b) - each.at(a) for a, b in cover) for each in areas)
            return load.udl * simple, load.udl * thrust
        best, span = Crossing(self.line, load, sign).governing, self.simple.breaks[-1]
        placed = zip(load.wheels, best.places, strict=True)
        thrust = sum(weight * self.horizontal.at(x) for weight, x in placed if 0 < x < span)
        rest = best.effect - self.of_horizontal * thrust
        return rest / self.of_simple if self.of_simple else 0.0, thrust


class Ordinate(NamedTuple):
    """One that is worked: its result's name, and where the unit load is, as in "at C"."""

    name: str
    words: str
    x: float
    side: Side = "before"


class Formula(NamedTuple):
    """`how` makes an effect from that of the `simple` beam and from H.

    `noun` names it in a figure, and `words` in a label.
    """

    letter: str
    noun: str
    words: str
    effect: Effect
    simple: Piecewise
    is_shear: bool
    how: Callable[[Expression, Expression], Expression]
    unit: str = ""
    sign: str | None = None


class Span:
    """Writes the lines of one span. `places` name its ends, its hinge and other corners, by x.

    A result whose name is that of a find is held to that find, and answers it.
    """

    def __init__(
        self,
        sheet: Worksheet,
        places: Mapping[float, str],
        height: Number,
        draw: Callable[[], Figure],
    ) -> None:
        self.sheet, self._places, self._height, self._draw = sheet, places, height, draw
        self.length = Number(max(places), "L")
        self._zero = sheet.result("zero", "0", 0.0)

    def result(self, name: str, symbol: str, how: Amount, unit: str = "", **more: Any) -> Result:
        find = self.sheet.asked.finds.get(name)
        find = find if isinstance(find, Find) else None
        result = self.sheet.result(name, symbol, how, unit, find=find, **more)
        if find:
            self.sheet.answer(find, result)
        return result

    def thrust(self, name: str, label: str, effect: Effect, title: str, *why: Block) -> Line:
        """The line for H, which the others are made from."""
        middle, how = self.length.value / 2, self.length / (4 * self._height)
        peak = self.result(name, self._symbol(middle), how, label=label, marked=True)
        self._peak = peak
        line = self._line(effect, "H", "horizontal force H", "", {middle: [peak]})
        shape = "Its influence line is a triangle, which peaks with the unit load at the hinge:"
        self.sheet.step(title, *why, shape, peak, figure=line.draw(self._draw()))
        return line

    def line(self, formula: Formula, ordinates: Iterable[Ordinate], *why: Block) -> Line:
        symbol, rows, found = "V_0" if formula.is_shear else "M_0", [], dict[float, list[Result]]()
        for name, words, x, side in ordinates:
            simple = formula.simple.at(x, side)
            thrust = (1 - abs(2 * x / self.length.value - 1)) * self._peak
            result = self.result(
                name,
                self._symbol(x),
                formula.how(Number(simple), thrust),
                formula.unit,
                label=f"Ordinate for {formula.words} with the unit load {words}",
                sign=formula.sign,
                marked=True,
                brief=True,
            )
            found.setdefault(x, []).append(result)
            row: list[Cell] = [words, simple, thrust.value, result]
            rows.append(row)
        letters = tuple(
            Result(1.0, "", each, "", Number(1.0)) for each in (formula.letter, symbol, "H")
        )
        left, right = ("-a/L", "1 - a/L") if formula.is_shear else ("a(L - x)/L", "x(L - a)/L")
        line = self._line(formula.effect, formula.letter, formula.noun, formula.unit, found)
        self.sheet.step(
            f"Draw the influence line for {formula.words.rstrip(',')}",
            *why,
            Equation(letters[0], formula.how(*letters[1:]), letters),
            f"The line is straight, except where that for ${symbol}$ or for $H$ turns. A unit load "
            f"at $a$ from the left end gives ${symbol} = {{{left}}}$ if it is left of the section, "
            f"and ${symbol} = {right}$ if it is to the right. $H$ is the load's distance from the "
            f"nearer end, divided by $2{self._height.symbol}$.",
            Table(["Unit load", f"${symbol}$", "$H$", f"${formula.letter}$"], rows),
            figure=line.draw(self._draw(), list(found)),
        )
        return line

    def extreme(self, line: Line, load: MovingLoad, which: str, words: str) -> Result:
        letter, sign = line.called.letter, 1 if which == "max" else -1
        name, symbol = f"{letter}_{which}", rf"{letter}_\text{{{which}}}"
        seeking = _Seeking(
            self.sheet, line, sign, None, name, symbol, words, self, load, self._draw
        )
        found = (
            wheels.write(seeking, load) if isinstance(load, Train) else uniform.write(seeking, load)
        )
        if letter == "H":
            self.sheet.relations.append(found - found.value / self._peak.value * self._peak)
        return found

    def _symbol(self, x: float) -> str:
        """Of an ordinate."""
        return subscripted(r"\eta", self._places[x])

    def _line(
        self, effect: Effect, letter: str, noun: str, unit: str, at: Mapping[float, list[Result]]
    ) -> Line:
        every = sorted({0.0: [self._zero], self.length.value: [self._zero], **at}.items())
        corners = [Corner(x, self._places[x], sides[0], sides[-1]) for x, sides in every]
        return Line(effect, Called(letter, ""), noun, unit, 0.0, corners)


@dataclass(frozen=True)
class _Seeking(Seeking):
    span: Span
    load: MovingLoad
    draw: Callable[[], Figure]

    def unloaded(self) -> Figure:
        return self.draw()

    def result(self, how: Amount, outcomes: Iterable[Outcome] = (), **more: Any) -> Result:
        """Whoever has a wrong line places the load for that line."""
        corners, wrong, load = self.line.corners, {}, self.load
        for mistake in amount(how).wrong:
            points = [(c.position, y.under(mistake)) for c in corners for y in (c.left, c.right)]
            value = self._on(straight(points), load)
            wrong[mistake] = value if abs(value) > 1e-9 else math.nan
        if isinstance(load, Train):
            ways = (replace(load, directions=(way,)) for way in ("left", "right"))
            confusions = [(ONE_DIRECTION, self._on(self.line.shape, each)) for each in ways]
        else:
            net = sum(area for *_, area in self.line.shape.signed_areas())
            confusions = [(WHOLE_SPAN, round(load.udl * net, 6) + 0.0)]
        how = mistaken(how, wrong)
        return self.span.result(
            self.name, self.symbol, how, self.unit, confusions=confusions, **more
        )

    def _on(self, line: Piecewise, load: MovingLoad) -> float:
        if isinstance(load, Train):
            return Crossing(line, load, self.sign).governing.effect
        return load.udl * sum(area for *_, area in line.signed_areas() if self.sign * area > 0)
