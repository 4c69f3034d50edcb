"""Where a uniform load does most, and its effect there: intensity times area of the line."""

from collections.abc import Sequence

from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.lettered_beams import Beam, Effect
from grader_structures.methods.notation import display, factor, listed, paragraphs, table, tex
from grader_structures.numerals import numeral, with_unit

# The stretches of beam that are under load, each as its start and end.
Cover = Sequence[tuple[float, float]]

EXTREMES = {"max": 1, "min": -1}


def same_sign(line: InfluenceLine, sign: int) -> Cover:
    """The stretches where the line is above the axis (`sign` 1) or below it (-1)."""
    ends = [x for x, _ in line.stretch(sign)]
    cover: list[tuple[float, float]] = []
    for start, end in zip(ends[::2], ends[1::2], strict=True):
        cover.append((cover.pop()[0] if cover and cover[-1][1] == start else start, end))
    return cover


def beside(span: float, section: float, length: float, sign: int) -> Cover:
    """For shear in a simple span: one end at the section, and the rest on the side of that sign."""
    if sign > 0:
        return [(section, min(span, section + length))]
    return [(max(0.0, section - length), section)]


def dividing(span: float, section: float, length: float) -> Cover:
    """For moment in a simple span: the section divides the load as it does the span."""
    start = section - length * section / span
    return [(start, start + length)]


def area(line: InfluenceLine, cover: Cover) -> float:
    return sum(line.between(start, end).net_area for start, end in cover)


def area_table(beam: Beam, effect: Effect, line: InfluenceLine, cover: Cover) -> str:
    """A row for each straight piece of the line that is under the load."""
    rows = [
        [
            _named(beam, x1, x2),
            numeral(x2 - x1),
            f"{numeral(y1, scale=1)}, {numeral(y2, scale=1)}",
            numeral((x2 - x1) * (y1 + y2) / 2),
        ]
        for stretch in cover
        for (x1, y1), (x2, y2) in line.between(*stretch).pieces()
        if x2 - x1 > 1e-9
    ]
    length, unit = beam.units.length, effect.area_unit(beam.units)
    lettered = all(beam.name_at(x) for stretch in cover for x in stretch)
    first = "Stretch" if lettered else "Stretch, from A"
    return table([first, f"Length ({length})", "End ordinates", f"Area ({unit})"], rows)


def explain_effect(
    beam: Beam, effect: Effect, line: InfluenceLine, cover: Cover, udl: float, symbol: str
) -> str:
    under = area(line, cover)
    result = tex(udl * under, effect.unit(beam.units))
    return paragraphs(
        area_table(beam, effect, line, cover),
        "The effect is the load's intensity times the area beneath it:",
        display(symbol, rf"{tex(udl)} \times {factor(under)}", result),
    )


def explain_pattern(
    beam: Beam, effect: Effect, line: InfluenceLine, udl: float, extreme: str
) -> str:
    """The load on just those parts where the line has the sign of the extreme."""
    symbol = extreme_symbol(effect, extreme)
    side = "positive" if extreme == "max" else "negative"
    if not (cover := same_sign(line, EXTREMES[extreme])):
        why = f"The line is nowhere {side}, so leave the load off:"
        return paragraphs(why, display(symbol, "0"))
    stretches = listed(f"from {_named(beam, *stretch)}" for stretch in cover)
    return paragraphs(
        f"Load the beam only where the line is {side}: {stretches}.",
        explain_effect(beam, effect, line, cover, udl, symbol),
    )


def extreme_symbol(effect: Effect, extreme: str) -> str:
    return rf"{effect.letter}_\text{{{extreme}}}"


def _named(beam: Beam, *ends: float) -> str:
    return " to ".join(beam.name_at(x) or with_unit(x, beam.units.length) for x in ends)
