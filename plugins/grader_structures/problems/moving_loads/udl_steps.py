"""The worked solution for a moving uniform load."""

from collections.abc import Iterator

from grader import Step
from grader_structures.methods import uniform_loads, unit_load
from grader_structures.methods.lettered_beams import MOMENT, SHEAR, Effect
from grader_structures.methods.notation import display, paragraphs, tex
from grader_structures.methods.udl_crossing import Crossing
from grader_structures.numerals import with_unit
from grader_structures.problems.influence_lines import line_figures, line_parts


def at_section(load: Crossing, effect: Effect) -> Iterator[Step]:
    beam, line = load.beam, load.line(effect)
    yield Step(
        title=f"Draw the influence line for the {effect.words}",
        text=unit_load.summarise(beam, effect),
        figure=line_figures.influence_line(beam, effect, line),
    )
    for extreme in load.extremes(effect):
        if not load.length:
            yield line_parts.pattern_step(beam, effect, line, load.udl, extreme)
            continue
        cover, symbol = load.cover(effect, extreme), uniform_loads.extreme_symbol(effect, extreme)
        place = _divide(load, load.length) if effect == MOMENT else _beside(load, extreme)
        working = uniform_loads.explain_effect(beam, effect, line, cover, load.udl, symbol)
        yield Step(
            title=line_parts.extreme_title(effect, extreme),
            text=paragraphs(place, working),
            figure=line_figures.loaded(beam, effect, line, cover, load.udl),
        )


def absolute(load: Crossing) -> Step:
    w, span, symbol = tex(load.udl), tex(load.beam.x("B")), r"M_\text{abs}"
    if load.length:
        where = "with the load, of length $c$, centred on it"
        c = tex(load.length)
        formula = r"\frac{wc}{8}(2L - c)"
        numbers = rf"\frac{{{w} \times {c}}}{{8}}(2 \times {span} - {c})"
    else:
        where = "with all of AB loaded" + " and no load on an overhang" * load.pattern
        formula, numbers = r"\frac{wL^2}{8}", rf"\frac{{{w} \times {span}^2}}{{8}}"
    moment = load.at_midspan.extreme(MOMENT, "max")
    text = paragraphs(
        "The maximum moment at a section is in proportion to the product of its distances from "
        f"the supports. So it is greatest at midspan, {where}:",
        display(symbol, formula),
        display(symbol, numbers),
        display(symbol, tex(moment, load.beam.units.moment)),
    )
    return Step(title="Find the greatest moment at any section", text=text)


def _beside(load: Crossing, extreme: str) -> str:
    ((start, end),) = load.cover(SHEAR, extreme)
    side, sign = ("right", "positive") if extreme == "max" else ("left", "negative")
    fits = with_unit(end - start, load.beam.units.length)
    return (
        f"The line is {sign} to the {side} of C, and largest at C. So put the load on that side, "
        "with one end at C."
        + f" Only {fits} of it is then on the span."
        * (end - start != load.length)
    )


def _divide(load: Crossing, length: float) -> str:
    span, section, unit = load.beam.x("B"), load.beam.x("C"), load.beam.units.length
    ((start, _),) = load.cover(MOMENT, "max")
    return paragraphs(
        "The area is greatest when the ordinates at the load's two ends are equal. Then C divides "
        "the load as it divides the span, and the length of load to the left of C is",
        display(
            rf"{tex(length)} \times \frac{{{tex(section)}}}{{{tex(span)}}}",
            tex(section - start, unit),
        ),
        "So the load starts at this distance from A:",
        display("x", f"{tex(section)} - {tex(section - start)}", tex(start, unit)),
    )
