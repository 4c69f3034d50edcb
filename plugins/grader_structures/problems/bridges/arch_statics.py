"""The working for a three-hinged arch under standing loads."""

from collections.abc import Sequence

from grader_structures.methods.notation import Units, added, display, factor, paragraphs, tex
from grader_structures.methods.three_hinges import four_figures, survives_rounding
from grader_structures.problems.bridges.arch_loads import StandingLoads
from grader_structures.problems.bridges.arches import Arch, Letter

# A load, and its lever arm.
Levers = list[tuple[float, float]]

# For the values whose differences are taken, so that the printed arithmetic comes out.
_FIGURES = 6


def levers(arch: Arch, loads: StandingLoads, x: float) -> Levers:
    """The loads to the left of `x`, with the uniform load's part there as its resultant."""
    start, end = loads.cover(arch.span)
    end = min(end, x)
    spread = [(loads.udl * (end - start), x - (start + end) / 2)] if start < end else []
    return spread + [(loads.point, x - loads.at)] * (loads.at < x)


def left_reaction(arch: Arch, loads: StandingLoads) -> float:
    return sum(load * arm for load, arm in levers(arch, loads, arch.span)) / arch.span


def simple_beam(arch: Arch, loads: StandingLoads, x: float) -> tuple[float, float]:
    """The moment and the shear at `x` in a simple beam of the same span."""
    reaction, left = left_reaction(arch, loads), levers(arch, loads, x)
    moment = reaction * x - sum(load * arm for load, arm in left)
    return moment, reaction - sum(load for load, _ in left)


def thrust(arch: Arch, loads: StandingLoads) -> float:
    return simple_beam(arch, loads, arch.span / 2)[0] / arch.rise


def four_figures_suffice(arch: Arch, loads: StandingLoads, letter: Letter) -> bool:
    """Long lever arms magnify the rounding of the reaction, and the differences that follow too."""
    reaction, middle = left_reaction(arch, loads), arch.span / 2
    error, effect = four_figures(reaction) - reaction, arch.effect(letter)
    moment, shear = simple_beam(arch, loads, arch.section)
    simple, lever = (moment, arch.section) if letter == "M" else (shear, 1)
    horizontal = thrust(arch, loads)
    by_hand = (simple + error * lever, horizontal + error * middle / arch.rise)
    return survives_rounding(effect, (simple, horizontal), by_hand, effect.of_horizontal)


def explain_thrust(arch: Arch, loads: StandingLoads, units: Units) -> str:
    whole = levers(arch, loads, arch.span)
    return paragraphs(
        f"The uniform load amounts to ${tex(whole[0][0], units.force)}$. Take moments about B for "
        "the whole arch:",
        display(rf"{tex(arch.span)}\,V_A", " + ".join(_products(whole))),
        display("V_A", tex(left_reaction(arch, loads), units.force, _FIGURES)),
        "The hinge passes no moment, so take moments about C for the left half:",
        display(rf"{tex(arch.rise)}\,H", _moment(arch, loads, arch.span / 2)),
        display("H", tex(thrust(arch, loads), units.force, _FIGURES)),
    )


def explain_section(
    arch: Arch, loads: StandingLoads, letters: Sequence[Letter], units: Units
) -> str:
    x, horizontal = arch.section, thrust(arch, loads)
    moment, shear = simple_beam(arch, loads, x)
    forces = [left_reaction(arch, loads), *(-load for load, _ in levers(arch, loads, x))]
    start, end = loads.cover(arch.span)
    texts = ["From the forces to the left of D, the simple beam has"]
    if start < x < end:
        part = f"The uniform load to the left of D amounts to ${tex(-forces[1], units.force)}$."
        texts.insert(0, part)
    if "M" in letters:
        texts += [display("M_0", _moment(arch, loads, x))]
        texts += [display("M_0", tex(moment, units.moment, _FIGURES))]
    if {*letters} - {"M"}:
        texts.append(display("V_0", *[added(forces)] * (len(forces) > 1), tex(shear, units.force)))
    texts.append("Then in the arch,")
    for letter in letters:
        effect = arch.effect(letter)
        if letter == "M":
            simple, unit, first = moment, units.moment, tex(moment, figures=_FIGURES)
        else:
            simple, unit = shear, units.force
            first = rf"{tex(effect.of_simple)} \times {factor(shear)}"
        multiple = tex(effect.of_horizontal, figures=_FIGURES if letter == "M" else 4)
        second = rf"{multiple} \times {tex(horizontal, figures=_FIGURES)}"
        texts += [
            display(letter, f"{first} + {second}".replace("+ -", "- ")),
            display(letter, tex(sum(effect.terms(simple, horizontal)), unit)),
        ]
    return paragraphs(*texts)


def _products(pairs: Levers) -> list[str]:
    return [rf"{tex(load, figures=_FIGURES)} \times {tex(arm)}" for load, arm in pairs]


def _moment(arch: Arch, loads: StandingLoads, x: float) -> str:
    return " - ".join(_products([(left_reaction(arch, loads), x), *levers(arch, loads, x)]))
