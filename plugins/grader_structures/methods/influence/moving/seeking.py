"""One extreme that is sought on one line: what it is called, and how its steps are written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from grader_structures.drawing import Figure
from grader_structures.mechanics import Find, Train
from grader_structures.mechanics.results import unit_of
from grader_structures.methods import labels
from grader_structures.methods.expressions import Amount, Outcome, Result, amount
from grader_structures.methods.influence import figures
from grader_structures.methods.influence.line import Line
from grader_structures.methods.influence.moving.mistakes import carried
from grader_structures.methods.influence.moving.placing import Cover, Crossing
from grader_structures.methods.naming import escaped
from grader_structures.methods.worksheet import Worksheet
from grader_structures.numerals import numeral, with_unit

# A position below this share of the deck is too near zero to be marked.
LEAST_MARKED = 0.02
GOING = {"left": "from right to left", "right": "from left to right"}


@dataclass(frozen=True)
class Seeking:
    """`find` is what the result will answer. `words` name it, as in "maximum shear at C".

    `name` and `symbol` are the result's. The names of the results that lead to it end in `name`.
    One load's share of an extreme is marked on its own scale, as it may be small.
    """

    sheet: Worksheet
    line: Line
    sign: int
    find: Find | None
    name: str
    symbol: str
    words: str
    is_a_share: bool = field(default=False, kw_only=True)

    @property
    def side(self) -> str:
        return "positive" if self.sign > 0 else "negative"

    @property
    def unit(self) -> str:
        return unit_of(Find(self.line.effect), self.sheet.units).replace("*", "·")

    @property
    def length(self) -> str:
        return self.sheet.units.length

    @property
    def start(self) -> str:
        """The node from which positions are measured."""
        return escaped(self.line.corners[0].name)

    def crossing(self, train: Train) -> Crossing:
        first, *_, last = self.line.corners
        return Crossing(self.line.shape, train, self.sign, (first.left.value, last.right.value))

    def place(self, x: float) -> str:
        """Such as "C", or "3 m from A"."""
        if corner := self.line.corner_at(x):
            return escaped(corner.name)
        return f"{with_unit(abs(x), self.length)} {'left of' if x < 0 else 'from'} {self.start}"

    def between(self, start: float, end: float) -> str:
        return f"between {self.place(start)} and {self.place(end)}"

    def is_clear(self, x: float) -> bool:
        """Whether a position may be marked: it is not near zero, nor a length in the figure."""
        places = [corner.position for corner in self.line.corners]
        is_shown = any(abs(abs(x) - (b - a)) < 1e-6 * b for a, b in combinations(places, 2))
        return abs(x) > LEAST_MARKED * places[-1] and not is_shown

    def reach(self, start: float, end: float) -> str:
        """Such as "A to C", or "3 to C", for a table."""
        corners = ((x, self.line.corner_at(x)) for x in (start, end))
        return " to ".join(escaped(corner.name) if corner else numeral(x) for x, corner in corners)

    def result(self, how: Amount, outcomes: Iterable[Outcome] = (), **more: Any) -> Result:
        sense = labels.convention(self.sheet.structure, self.line.effect)
        return self.sheet.result(
            self.name,
            self.symbol,
            how,
            self.unit,
            label=f"{self.words[0].upper()}{self.words[1:]} (positive {sense.positive})",
            sign=sense.sign,
            find=self.find,
            mistakes=carried(outcomes),
            marked=bool(size := abs(amount(how).value)),
            scale=size if size and self.is_a_share else None,
            **more,
        )

    def unloaded(self) -> Figure:
        return figures.unloaded(self.sheet, self.line.effect)

    def figure(
        self,
        udl: float,
        cover: Cover,
        wheels: Sequence[tuple[int, float, float]] = (),
        critical: int = 0,
    ) -> Figure:
        """The loads in place over the line. Each wheel is its number, position and load."""
        figure, line = self.unloaded(), self.line
        numbers = [number for number, _, _ in wheels]
        figure.wheels(
            [(line.origin + x, load) for _, x, load in wheels],
            critical=numbers.index(critical) if critical in numbers else None,
            numbers=numbers,
        )
        for start, end in cover:
            figure.patch(line.origin + start, line.origin + end, udl)
        ends = [x for stretch in cover for x in stretch]
        return line.draw(figure, [x for _, x, _ in wheels] or ends, cover or None)
