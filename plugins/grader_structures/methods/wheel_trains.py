"""The greatest moment under a wheel on a simple span: midspan bisects wheel and resultant.

Wheels are numbered from 1, from the left. Places are measured from the left support.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from grader_structures.methods.notation import Units, added, display, listed, paragraphs, table, tex
from grader_structures.numerals import numeral


@dataclass(frozen=True)
class Wheel:
    """A load, and how far it stands to the right of wheel 1."""

    number: int
    load: float
    offset: float


def wheels_of(loads: Sequence[float], gaps: Sequence[float]) -> tuple[Wheel, ...]:
    offsets = accumulate(gaps, initial=0.0)
    return tuple(Wheel(n, *pair) for n, pair in enumerate(zip(loads, offsets, strict=True), 1))


def resultant(wheels: Sequence[Wheel]) -> tuple[float, float]:
    """The total load, and its distance to the right of wheel 1."""
    total = sum(wheel.load for wheel in wheels)
    return total, sum(wheel.load * wheel.offset for wheel in wheels) / total


@dataclass(frozen=True)
class Position:
    """`wheel` standing at `section`, with the wheels in `counted` taken to be on the span."""

    span: float
    counted: tuple[Wheel, ...]
    wheel: Wheel
    section: float

    def place(self, wheel: Wheel) -> float:
        return self.section + wheel.offset - self.wheel.offset

    @property
    def total(self) -> float:
        return resultant(self.counted)[0]

    @property
    def eccentricity(self) -> float:
        """How far the resultant lies to the right of the wheel."""
        return resultant(self.counted)[1] - self.wheel.offset

    @property
    def left_reaction(self) -> float:
        return self.total * (self.span - self.section - self.eccentricity) / self.span

    @property
    def levers(self) -> list[tuple[float, float]]:
        """The load and lever arm of each wheel between the left support and the section."""
        left = (wheel for wheel in self.counted if wheel.number < self.wheel.number)
        return [(wheel.load, self.wheel.offset - wheel.offset) for wheel in left]

    @property
    def relief(self) -> float:
        """The moment of those wheels about the section."""
        return sum(load * arm for load, arm in self.levers)

    @property
    def moment(self) -> float:
        return self.left_reaction * self.section - self.relief


def standing(span: float, train: Sequence[Wheel], wheel: Wheel, section: float) -> Position:
    """`wheel` at `section`, counting the wheels that are then on the span."""
    on_span = (w for w in train if 0 <= section + w.offset - wheel.offset <= span)
    return Position(span, tuple(on_span), wheel, section)


def bisecting(span: float, counted: Sequence[Wheel], wheel: Wheel) -> Position:
    """Midspan halfway between `wheel` and the resultant of `counted`, whether or not they fit."""
    eccentricity = resultant(counted)[1] - wheel.offset
    return Position(span, tuple(counted), wheel, (span - eccentricity) / 2)


def peaks(span: float, train: Sequence[Wheel], wheel: Wheel) -> list[Position]:
    """Every position at which the moment under `wheel` peaks, the greatest first.

    A wheel that rolls on or off only ever steepens the moment's rise, so each peak is a
    bisecting position of some run of wheels that leaves exactly that run on the span.
    """
    trials = (
        bisecting(span, train[first:last], wheel)
        for first in range(wheel.number)
        for last in range(wheel.number, len(train) + 1)
    )
    real = [trial for trial in trials if trial == standing(span, train, wheel, trial.section)]
    return sorted(real, key=lambda position: -position.moment)


def ranked_peaks(span: float, train: Sequence[Wheel]) -> list[Position]:
    """The peaks under all the wheels. The first is the absolute maximum."""
    found = (position for wheel in train for position in peaks(span, train, wheel))
    return sorted(found, key=lambda position: -position.moment)


def simple_span(span: float, units: Units) -> dict[str, Any]:
    """The girder's own keys of a structure file."""
    return {
        "units": units.name,
        "nodes": {"A": [0.0, 0.0], "B": [span, 0.0]},
        "members": {"AB": {"ends": ["A", "B"]}},
        "supports": {"A": "pin", "B": "roller"},
        "deck": ["A", "B"],
    }


def explain_resultant(wheels: Sequence[Wheel], units: Units) -> str:
    total, offset = resultant(wheels)
    rows = [
        [str(w.number), numeral(w.load), numeral(w.offset), numeral(w.load * w.offset, 5)]
        for w in wheels
    ]
    header = ["Wheel", f"$W$ ({units.force})", f"$d$ ({units.length})", f"$Wd$ ({units.moment})"]
    return paragraphs(
        "Add the loads, and take moments about wheel 1, from which each wheel is $d$ away.",
        table(header, [*rows, ["Sum", numeral(total), "", numeral(total * offset, 5)]]),
        display("R", tex(total, units.force)),
        display(
            r"\bar{x}",
            rf"\frac{{{tex(total * offset, figures=5)}}}{{{tex(total)}}}",
            tex(offset, units.length),
        ),
    )


def explain_trials(span: float, train: Sequence[Wheel], units: Units) -> str:
    best = [peaks(span, train, wheel)[0] for wheel in train]
    critical = max(best, key=lambda position: position.moment)
    rows = [
        [
            str(p.wheel.number),
            _run(p.counted),
            numeral(p.eccentricity, scale=span),
            numeral(p.section),
            numeral(p.moment),
        ]
        for p in best
    ]
    length = units.length
    header = ["Wheel", "On the span", f"$e$ ({length})", f"$x$ ({length})", f"$M$ ({units.moment})"]
    return paragraphs(
        "The moment under a wheel peaks when midspan is halfway between that wheel and the "
        "resultant of the wheels on the span. If the resultant is $e$ to the right of the wheel, "
        "the wheel's distance from A is then",
        display("x", r"\frac{L - e}{2}"),
        "Place each wheel in turn. Wherever a wheel is off the span, or near enough to an end to "
        "roll off, try again with the resultant of the others and keep the greater moment."
        if any(len(p.counted) < len(train) for p in best)
        else "Place each wheel in turn, and check that all the wheels stay on the span.",
        table(header, rows),
        f"The greatest of these moments is under **wheel {critical.wheel.number}**.",
    )


def explain_position(position: Position, train: Sequence[Wheel], units: Units) -> str:
    span, wheel, e = position.span, position.wheel, position.eccentricity
    total, offset = resultant(position.counted)
    off = [w for w in train if w not in position.counted]
    first, last = (position.place(position.counted[i]) for i in (0, -1))
    return paragraphs(
        f"Here {_named(off)} {'is' if len(off) == 1 else 'are'} off the span. That leaves "
        f"{_named(position.counted)}, with a resultant of ${tex(total, units.force)}$ at "
        f"${tex(offset, units.length)}$ from wheel 1."
        if off
        else "",
        f"Wheel {wheel.number} is ${tex(wheel.offset, units.length)}$ from wheel 1, so"
        if wheel.offset
        else "Distances are measured from this wheel, so",
        display("e", f"{tex(offset)} - {tex(wheel.offset)}", tex(e, units.length)),
        display("x", rf"\frac{{{added([span, -e])}}}{{2}}", tex(position.section, units.length)),
        f"The wheels that were counted stand between ${tex(first, units.length)}$ and "
        f"${tex(last, units.length)}$ from A, so they are on the span."
        if len(position.counted) > 1
        else "",
        *(
            f"Wheel {w.number} is ${tex(max(-x, x - span), units.length)}$ "
            f"{'to the left of A' if x < 0 else 'to the right of B'}, and carries nothing to it."
            for w, x in ((w, position.place(w)) for w in off)
        ),
    )


def explain_moment(position: Position, symbol: str, units: Units) -> str:
    """The left reaction, then the moment under the wheel, for a bisecting position."""
    reaction, x = position.left_reaction, position.section
    ratio = rf"\frac{{{tex(position.total)} \times {tex(x)}}}{{{tex(position.span)}}}"
    products = " + ".join(rf"{tex(load)} \times {tex(arm)}" for load, arm in position.levers)
    relief = f" - {tex(position.relief)}" if products else ""
    return paragraphs(
        "The resultant is as far from B as the wheel is from A. Moments about B give",
        display("R_A", ratio, tex(reaction, units.force)),
        f"About the section, the wheels on the span to its left have a moment of ${products}$, "
        f"or ${tex(position.relief, units.moment)}$. So"
        if products
        else "No wheel stands between A and the section, so",
        display(symbol, rf"{tex(reaction)} \times {tex(x)}{relief}"),
        display(symbol, tex(position.moment, units.moment)),
    )


def _run(wheels: Sequence[Wheel]) -> str:
    first, last = wheels[0].number, wheels[-1].number
    return f"{first} to {last}" if last > first else f"{first} only"


def _named(wheels: Sequence[Wheel]) -> str:
    return f"wheel{'s' * (len(wheels) > 1)} {listed(wheel.number for wheel in wheels)}"
