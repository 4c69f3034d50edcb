"""The worked solution for a three-hinged arch."""

import math
from collections.abc import Iterator, Sequence

from grader import Step
from grader_structures.methods import criterion_steps, influence_areas, three_hinges
from grader_structures.methods.notation import Units, display, factor, paragraphs, table, tex
from grader_structures.methods.uniform_loads import same_sign
from grader_structures.methods.wheel_criterion import trials
from grader_structures.numerals import numeral
from grader_structures.problems.bridges import arch_figures as figures
from grader_structures.problems.bridges.arch_loads import (
    WAYS,
    Loading,
    MovingUdl,
    MovingWheels,
    StandingLoads,
    UnitLoad,
    extremes_of,
)
from grader_structures.problems.bridges.arch_parts import WORDS, unit_of
from grader_structures.problems.bridges.arch_statics import explain_section, explain_thrust
from grader_structures.problems.bridges.arches import Arch, Letter


def steps(
    arch: Arch, loading: Loading, letters: Sequence[Letter], units: Units, *, sketch: bool
) -> Iterator[Step]:
    yield _geometry(arch, units)
    at_section = [letter for letter in letters if letter != "H"]
    if isinstance(loading, StandingLoads):
        if letters:
            yield Step(title="Find the reactions", text=explain_thrust(arch, loading, units))
        if at_section:
            text = explain_section(arch, loading, at_section, units)
            yield Step(title="Find the actions at D", text=text)
        if not sketch:
            return
    drawn: list[Letter] = ["H", *at_section] if letters else []
    for letter in drawn:
        yield _line(arch, letter, units)
        if letter in letters and isinstance(loading, MovingUdl):
            yield _uniform(arch, loading, letter, units)
        if letter in letters and isinstance(loading, MovingWheels):
            yield from _wheels(arch, loading, letter, units)


def _geometry(arch: Arch, units: Units) -> Step:
    span, x, rise = tex(arch.span), tex(arch.section), rf"4 \times {tex(arch.rise)}"
    height = rf"\frac{{{rise} \times {x} \times {tex(arch.span - arch.section)}}}{{{span}^2}}"
    slope = rf"\frac{{{rise} \times {factor(arch.span - 2 * arch.section)}}}{{{span}^2}}"
    falling = (
        r" Here $\theta$ is negative because the rib falls to the right. The acute angle is its "
        rf"size, ${{{tex(abs(math.degrees(arch.angle)))}}}^\circ$."
    )
    return Step(
        title="Cut the rib at D",
        text=paragraphs(
            "With span $L$ and rise $h$, the parabola is $y = 4hx(L - x)/L^2$, and its slope is "
            r"$\tan\theta = 4h(L - 2x)/L^2$. At D,",
            display("y", height, tex(arch.height(arch.section), units.length)),
            display(r"\tan\theta", slope, tex(arch.slope)),
            rf"So $\theta = {{{tex(math.degrees(arch.angle))}}}^\circ$, with $\sin\theta = "
            rf"{{{tex(math.sin(arch.angle))}}}$ and $\cos\theta = {tex(math.cos(arch.angle))}$."
            + falling
            * (arch.slope < 0),
            "The vertical reactions are those of a simple beam of the same span. Let $M_0$ and "
            "$V_0$ be that beam's moment and shear at D. The thrust $H$ is the only other force "
            "on the part to the left of D, drawn here without its loads, so",
            display("M", "M_0 - Hy"),
            display("N", r"H\,\cos\theta + V_0\,\sin\theta"),
            display("Q", r"V_0\,\cos\theta - H\,\sin\theta"),
        ),
        figure=figures.free_body(arch, units),
    )


def _title(letter: Letter, units: Units) -> str:
    return f"Influence line for {letter}" + f" ({units.length})" * (letter == "M")


def _line(arch: Arch, letter: Letter, units: Units) -> Step:
    effect = arch.effect(letter)
    if letter == "H":
        peak = rf"\frac{{{tex(arch.span)}}}{{4 \times {tex(arch.rise)}}}"
        text = paragraphs(
            "The moment at the hinge C is zero, so $H$ is the simple beam's midspan moment "
            "divided by the rise. The line is a triangle, which peaks with the unit load at C:",
            display("H", r"\frac{L}{4h}", peak, tex(effect.line.peak(1))),
        )
    else:
        simple = "M_0" if letter == "M" else "V_0"
        first = simple if letter == "M" else rf"{tex(effect.of_simple)}\,{simple}"
        rows = [
            [case.words, *(numeral(y, scale=1) for y in (*case.pair(effect), case.value(effect)))]
            for case in UnitLoad().cases(arch, letter)
        ]
        text = paragraphs(
            display(letter, rf"{first} + {tex(effect.of_horizontal)}\,H".replace("+ -", "- ")),
            f"The lines for ${simple}$ and $H$ are straight except at D and C, so this one is too.",
            three_hinges.explain_unit_load(simple, "h"),
            table(["Unit load", f"${simple}$", "$H$", f"${letter}$"], rows),
        )
    corners = effect.line.corners
    figure = figures.rib(arch, units)
    figure.graph(corners, _title(letter, units), ordinates=[x for x, _ in corners])
    title = f"Draw the influence line for the {WORDS[letter]}"
    return Step(title=title, text=text, figure=figure.svg())


def _uniform(arch: Arch, loading: MovingUdl, letter: Letter, units: Units) -> Step:
    line, unit = arch.effect(letter).line, unit_of(letter, units)
    texts = [influence_areas.explain(line, "A", units, units.length + "²" * (letter == "M"))]
    for extreme, sign in extremes_of(letter).items():
        symbol = rf"{letter}_\text{{{extreme}}}"
        texts.append(three_hinges.explain_uniform(line, sign, loading.udl, symbol, unit, units))
    step = Step(title=f"Place the load for the {WORDS[letter]}", text=paragraphs(*texts))
    if letter in "HN":
        return step
    figure, cover = figures.under_road(arch, units), same_sign(line, 1)
    for start, end in cover:
        figure.patch(start, end, loading.udl)
    figure.graph(line.corners, f"{_title(letter, units)}, loaded for the maximum", shade=cover)
    return step.model_copy(update={"figure": figure.svg()})


def _wheels(arch: Arch, loading: MovingWheels, letter: Letter, units: Units) -> Iterator[Step]:
    line, unit = arch.effect(letter).line, unit_of(letter, units)
    names = {round(x, 9): name for name, x in arch.places.items()}
    for extreme, sign in extremes_of(letter).items():
        best = loading.worst(line, sign)
        peaks = {round(x, 9) for x, y in line.corners if sign * y > 0} | {best.corner or 0.0}
        rows = [
            [f"{row[0].number} at {names[x]}", *(numeral(trial.effect, scale=1) for trial in row)]
            for x in sorted(peaks)
            for row in zip(*(trials(line, best.train, sign, way, x) for way in WAYS), strict=True)
        ]
        on_span = [(n, x) for n, x in enumerate(best.places, 1) if 0 <= x <= arch.span]
        numbers = [n for n, _ in on_span]
        figure = figures.under_road(arch, units).wheels(
            [(x, loading.wheels[n - 1]) for n, x in on_span],
            critical=numbers.index(best.number),
            numbers=numbers,
        )
        figure.graph(line.corners, _title(letter, units), ordinates=[x for _, x in on_span])
        symbol = rf"{letter}_\text{{{extreme}}}"
        yield Step(
            title=f"Find the {extreme}imum {WORDS[letter]}",
            text=paragraphs(
                "An extreme has a wheel on a corner of the line"
                + ", and on the worse side of a jump" * (letter in "NQ")
                + f". Adding up load times ordinate for each trial gives, in {unit}:",
                table(["Wheel", *(f"Going {way}" for way in WAYS)], rows),
                f"Put wheel {best.number} at {names[best.corner or 0.0]}, going {best.travel}.",
                criterion_steps.explain_effect(best, symbol, unit, "A", units),
            ),
            figure=figure.svg(),
        )
