"""Influence lines of a beam on two supports, from the statics of a unit load at `x`."""

from typing import Literal

from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.lettered_beams import Beam, Effect
from grader_structures.methods.notation import display, factor, paragraphs, table, tex
from grader_structures.numerals import numeral

Side = Literal["left", "right"]


def side_of(beam: Beam, x: float) -> Side:
    return "left" if x < beam.x("C") else "right"


def ordinate(beam: Beam, effect: Effect, x: float, side: Side | None = None) -> float:
    """By the formula for a load on that `side` of the section, by default the side it is on."""
    span, section = beam.x("B"), beam.x("C")
    at_a, at_b = 1 - x / span, x / span
    if effect.quantity == "reaction":
        return at_a if effect.point == "A" else at_b
    if (side or side_of(beam, x)) == "left":
        return -at_b if effect.quantity == "shear" else at_b * (span - section)
    return at_a if effect.quantity == "shear" else at_a * section


def influence_line(beam: Beam, effect: Effect) -> InfluenceLine:
    corners = []
    for point in beam.points:
        if point.kind == "section" and effect.quantity == "shear":
            corners.append((point.x, ordinate(beam, effect, point.x, "left")))
        corners.append((point.x, ordinate(beam, effect, point.x)))
    return InfluenceLine(tuple(corners))


def explain_reactions(beam: Beam) -> str:
    span = tex(beam.x("B"))
    beyond = ["is negative"] * (beam.start < 0) + ["exceeds the span"] * (beam.end > beam.x("B"))
    return paragraphs(
        f"Let a unit load stand at $x$, measured in {beam.units.length} to the right from A. "
        "Moments about each support give",
        display("R_A", rf"1 - \frac{{x}}{{{span}}}"),
        display("R_B", rf"\frac{{x}}{{{span}}}"),
        f"These hold on an overhang too, where $x$ {' or '.join(beyond)}, so every line runs "
        "straight on past the support."
        if beyond
        else "",
    )


def explain_line(beam: Beam, effect: Effect) -> str:
    """The formula on each side of the section, and the ordinates at the lettered points."""
    ordinates = ordinate_table(beam, effect, influence_line(beam, effect))
    if effect.quantity == "reaction":
        other = "B" if effect.point == "A" else "A"
        shape = f"The line is straight throughout, through 1 at {effect.point} and 0 at {other}."
        return paragraphs(shape, ordinates)
    a, b = tex(beam.x("C")), tex(beam.x("B") - beam.x("C"))
    shear = effect.quantity == "shear"
    left, right = ("-R_B", "R_A") if shear else (rf"{b}\,R_B", rf"{a}\,R_A")
    return paragraphs(
        "While the load is left of C, the only force to the right of C is $R_B$:",
        display(effect.symbol, left, _formula(beam, effect, "left", "x")),
        "While it is right of C, the only force to the left of C is $R_A$:",
        display(effect.symbol, right, _formula(beam, effect, "right", "x")),
        "The two pieces are parallel, and the line jumps up by 1 at C."
        if shear
        else "The two pieces meet in a peak at C.",
        ordinates,
    )


def summarise(beam: Beam, effect: Effect) -> str:
    """The line for shear or moment, from its known shape."""
    span, a, unit = beam.x("B"), beam.x("C"), beam.units.length
    b, over = tex(span - a), f"{{{tex(span)}}}"
    start = (
        f"C is {numeral(a)} {unit} from A and {numeral(span - a)} {unit} from B. The line is zero "
        "at the supports"
    )
    left, right = influence_line(beam, effect).sides(a)
    if effect.quantity == "shear":
        texts = [
            f"{start}, and jumps at C between",
            display(rf"-\frac{{{tex(a)}}}{over}", tex(left)),
            display(rf"\frac{{{b}}}{over}", tex(right)),
        ]
    else:
        peak = display(rf"\frac{{{tex(a)} \times {b}}}{over}", tex(left, unit))
        texts = [f"{start}, and rises to a peak at C of", peak]
    overhang = "It runs straight on past a support to the tip of an overhang."
    return paragraphs(*texts, overhang * bool(beam.having("free end")))


def explain_ordinate(beam: Beam, effect: Effect, x: float) -> str:
    value = tex(ordinate(beam, effect, x), effect.ordinate_unit(beam.units))
    return display(effect.symbol, _formula(beam, effect, side_of(beam, x), factor(x)), value)


def ordinate_table(beam: Beam, effect: Effect, line: InfluenceLine) -> str:
    rows = []
    for point in beam.points:
        values = [numeral(y, scale=1) for x, y in line.corners if x == point.x]
        sides = ["just left of ", "just right of "] if values[1:] else [""]
        rows += [[side + point.name, value] for side, value in zip(sides, values, strict=True)]
    unit = effect.ordinate_unit(beam.units)
    return table(["Unit load at", f"${effect.symbol}$" + f" ({unit})" * bool(unit)], rows)


def _formula(beam: Beam, effect: Effect, side: Side, x: str) -> str:
    span, section = beam.x("B"), beam.x("C")
    at_b = rf"\frac{{{x}}}{{{tex(span)}}}"
    at_a = f"1 - {at_b}"
    if effect.quantity == "reaction":
        return at_a if effect.point == "A" else at_b
    if effect.quantity == "shear":
        return f"-{at_b}" if side == "left" else at_a
    if side == "left":
        return rf"{tex(span - section)} \times {at_b}"
    return rf"{tex(section)} \left({at_a}\right)"
