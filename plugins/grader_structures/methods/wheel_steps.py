"""Placing a train of wheels for the greatest moment, written out in the train's own numbers."""

from collections.abc import Sequence

from grader_structures.methods.notation import Units, added, display, listed, paragraphs, table, tex
from grader_structures.methods.wheel_trains import Position, Wheel, bisecting, peaks, resultant
from grader_structures.numerals import numeral


def explain_resultant(wheels: Sequence[Wheel], units: Units) -> str:
    total, offset = resultant(wheels)
    rows = [
        [str(w.number), numeral(w.load), numeral(w.offset), numeral(w.load * w.offset, 5)]
        for w in wheels
    ]
    header = ["Wheel", f"$W$ ({units.force})", f"$d$ ({units.length})", f"$Wd$ ({units.moment})"]
    return paragraphs(
        "Add the loads $W$, and take their moments about wheel 1 with lever arms $d$.",
        table(header, [*rows, ["Sum", numeral(total), "", numeral(total * offset, 5)]]),
        *_locating(wheels, units),
    )


def explain_trials(span: float, train: Sequence[Wheel], units: Units) -> str:
    best = [peaks(span, train, wheel)[0] for wheel in train]
    critical = max(best, key=lambda position: position.moment)
    rows = [
        [
            str(p.wheel.number),
            _run(p.counted),
            *(numeral(n, scale=span) for n in (p.total, p.eccentricity, p.section, p.moment)),
        ]
        for p in best
    ]
    columns = {"R": units.force, "e": units.length, "x": units.length, "M": units.moment}
    header = ["Wheel", "On span", *(f"${symbol}$ ({unit})" for symbol, unit in columns.items())]
    return paragraphs(
        "The moment under a wheel peaks when midspan is halfway between that wheel and the "
        "resultant of the wheels on the span. If the resultant is $e$ to the right of the wheel, "
        "the wheel's distance from A is then",
        display("x", r"\frac{L - e}{2}"),
        "and the moment under it is $R_A x$, less the moment of the wheels to its left.",
        "Place each wheel in turn. Wherever a wheel is off the span, or near enough to an end to "
        "roll off, try again with the resultant of the others and keep the greater moment."
        if any(len(p.counted) < len(train) for p in best)
        else "Place each wheel in turn, and check that all the wheels stay on the span.",
        table(header, rows),
        f"The greatest of these moments is under **wheel {critical.wheel.number}**.",
    )


def explain_position(position: Position, train: Sequence[Wheel], units: Units) -> str:
    """The whole train is tried first, and then without any wheel that has left the span."""
    wheel, first_try = position.wheel, bisecting(position.span, train, position.wheel)
    texts = [
        f"Wheel {wheel.number} is ${tex(wheel.offset, units.length)}$ from wheel 1. "
        * (wheel.number > 1)
        + "With all the wheels counted,",
        *_placing(first_try, units),
    ]
    if off := [w for w in train if w not in position.counted]:
        outside = [w for w in train if not 0 <= first_try.place(w) <= position.span]
        why = (
            f"But {_outside(first_try, outside, units)}, off the span."
            if outside
            else f"The moment peaks higher with {_named(off)} off the span."
        )
        texts += [
            f"{why} Start again without {_named(off)}, still measuring from wheel 1:",
            *_locating(position.counted, units),
            *_placing(position, units),
        ]
    places = [tex(position.place(w), units.length) for w in position.counted]
    check = f"Check: the wheels counted stand at {listed(f'${x}$' for x in places)} from A"
    return paragraphs(
        *texts,
        f"{check}, and {_outside(position, off, units)}."
        if off
        else f"{check}, so all are on the span.",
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


def _locating(wheels: Sequence[Wheel], units: Units) -> list[str]:
    total, offset = resultant(wheels)
    quotient = rf"\frac{{{tex(total * offset, figures=5)}}}{{{tex(total)}}}"
    return [
        display("R", tex(total, units.force)),
        display("x_R", quotient, tex(offset, units.length)),
    ]


def _placing(position: Position, units: Units) -> list[str]:
    e, offset = position.eccentricity, resultant(position.counted)[1]
    halved = rf"\frac{{{added([position.span, -e])}}}{{2}}"
    return [
        display("e", f"{tex(offset)} - {tex(position.wheel.offset)}", tex(e, units.length)),
        display("x", halved, tex(position.section, units.length)),
    ]


def _outside(position: Position, wheels: Sequence[Wheel], units: Units) -> str:
    return listed(
        f"wheel {wheel.number} is then ${tex(max(-x, x - position.span), units.length)}$ "
        + ("to the left of A" if x < 0 else "to the right of B")
        for wheel, x in ((wheel, position.place(wheel)) for wheel in wheels)
    )


def _run(wheels: Sequence[Wheel]) -> str:
    first, last = wheels[0].number, wheels[-1].number
    return f"{first} to {last}" if last > first else f"{first} only"


def _named(wheels: Sequence[Wheel]) -> str:
    return f"wheel{'s' * (len(wheels) > 1)} {listed(wheel.number for wheel in wheels)}"
