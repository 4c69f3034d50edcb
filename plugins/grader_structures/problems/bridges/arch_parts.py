"""The parts of a question on a three-hinged arch, and its mistakes."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, Literal

from grader import Part, SketchPart, Station
from grader_structures.methods.notation import Units
from grader_structures.methods.uniform_loads import EXTREMES
from grader_structures.methods.wheel_criterion import governing
from grader_structures.problems.bridges.arch_loads import (
    WAYS,
    Case,
    Loading,
    MovingUdl,
    MovingWheels,
    UnitLoad,
)
from grader_structures.problems.bridges.arches import Arch, Letter
from grader_structures.problems.common import Outcome, Slip, Slips

# An inward thrust and a radial shear have no one word for their sense.
_SIGNS: dict[Letter, Literal["sagging", "compression"]] = {"M": "sagging", "N": "compression"}
SLIPS = Slips(
    {
        "hy-left-out": Slip(
            "Hy left out of the moment",
            "That is the moment in a simple beam. The horizontal thrust also has a moment about D.",
        ),
        "rise-as-height": Slip(
            "The rise used as the section's height",
            "The thrust's lever arm is the height of D, and D is lower than the crown.",
        ),
        "sine-and-cosine": Slip(
            "Sine and cosine swapped",
            "Check your resolving. On a level rib, the normal thrust would be horizontal and the "
            "radial shear vertical.",
        ),
        "component-left-out": Slip(
            "One force left unresolved",
            "The horizontal thrust and the vertical shear each have a component along the rib and "
            "one across it.",
        ),
        "whole-span-loaded": Slip(
            "The whole span loaded",
            "Load on a part where the influence line has the other sign reduces the effect.",
        ),
        "one-direction-only": Slip(
            "One direction only", "The wheels may cross either way. Try them turned round."
        ),
    }
)
WORDS: dict[Letter, str] = {
    "H": "horizontal thrust",
    "M": "moment at D",
    "N": "normal thrust at D",
    "Q": "radial shear at D",
}


def unit_of(letter: Letter, units: Units, *, ordinate: bool = False) -> str:
    if letter == "M":
        return units.length if ordinate else units.moment
    return "" if ordinate else units.force


def finds(arch: Arch, loading: Loading) -> dict[str, Any]:
    """Normal thrust and radial shear depend on the smooth curve's slope, which no file has."""
    quantities: dict[Letter, dict[str, Any]] = {
        "H": {"reaction": "A", "dof": "x"},
        "M": {"moment": arch.after_section, "at": 0},
    }
    return {
        case.name: quantity | case.find
        for letter, quantity in quantities.items()
        for case in loading.cases(arch, letter)
    }


def geometry(arch: Arch, units: Units) -> list[Part]:
    height, angle = arch.height(arch.section), abs(math.degrees(arch.angle))
    label = "Acute angle between the rib at D and the horizontal"
    return [
        SLIPS.part("y_D", "Height of D above AB, $y$", height, units.length, arch.rise),
        SLIPS.part("angle", label, angle, "deg", angle),
    ]


def values(
    arch: Arch, loading: Loading, letter: Letter, keys: Mapping[str, float], units: Units
) -> list[Part]:
    effect, cases = arch.effect(letter), list(loading.cases(arch, letter))
    found = {case.name: keys[case.name] if letter in "HM" else case.value(effect) for case in cases}
    return [
        SLIPS.part(
            case.name,
            _label(letter, case),
            found[case.name],
            unit_of(letter, units, ordinate=isinstance(loading, UnitLoad)),
            max(map(abs, found.values())),
            _outcomes(arch, loading, letter, case),
            sign=_SIGNS.get(letter),
            follows=_follows(arch, loading, letter, case),
        )
        for case in cases
    ]


def sketch(arch: Arch, letter: Letter, units: Units) -> Part:
    line = arch.effect(letter).line
    stations = []
    for name, x in arch.places.items():
        before, after = line.sides(x)
        if name != "E":
            jump = after if after != before else None
            stations.append(Station(x=x, label=name, ordinate=before, after=jump))
    return SketchPart(
        name=f"{letter}_line",
        label=f"Influence line for the {WORDS[letter]}, under a downward unit load",
        stations=tuple(stations),
        unit=unit_of(letter, units, ordinate=True),
        x_unit=units.length,
        sign=_SIGNS.get(letter),
        points=2,
    )


def _label(letter: Letter, case: Case) -> str:
    words = WORDS[letter]
    if case.words in EXTREMES:
        return rf"{case.words.title()}imum {words}, ${letter}_\text{{{case.words}}}$"
    if case.words:
        return f"Ordinate for the {words}, with the unit load {case.words}"
    return f"{words[0].upper()}{words[1:]}, ${letter}$"


def _outcomes(arch: Arch, loading: Loading, letter: Letter, case: Case) -> Iterator[Outcome]:
    effect = arch.effect(letter)
    slips = []
    if letter == "M":
        slips.append(("hy-left-out", replace(effect, of_horizontal=0)))
        slips.append(("rise-as-height", replace(effect, of_horizontal=-arch.rise)))
    elif letter != "H":
        shear, thrust = effect.of_simple, effect.of_horizontal
        swapped = replace(
            effect,
            of_simple=math.copysign(thrust, shear),
            of_horizontal=math.copysign(shear, thrust),
        )
        alone = replace(effect, of_simple=0) if letter == "N" else replace(effect, of_horizontal=0)
        slips += [("sine-and-cosine", swapped), ("component-left-out", alone)]
    yield from ((slip, value) for slip, wrong in slips if (value := case.value(wrong)))
    if isinstance(loading, MovingUdl):
        yield "whole-span-loaded", round(loading.udl * effect.line.net_area, 6) + 0.0
    if isinstance(loading, MovingWheels):
        for way in WAYS:
            one_way = governing(effect.line, loading.train, EXTREMES[case.words], [way])
            yield "one-direction-only", one_way.effect


def _follows(arch: Arch, loading: Loading, letter: Letter, case: Case) -> str | None:
    """With the load where it belongs, from the student's own H, height and angle."""
    if letter == "H":
        return None
    (first,) = loading.cases(arch, "H")
    simple, thrust = case.pair(arch.effect(letter))
    scaled = f"{thrust / first.value(arch.effect('H')):.12g}*{first.name}"
    sine = f"({math.copysign(1, arch.slope)})*sin(radians(angle))"
    cosine, shear = "cos(radians(angle))", f"({simple:.12g})"
    return {
        "M": f"{shear} - {scaled}*y_D",
        "N": f"{scaled}*{cosine} + {shear}*{sine}",
        "Q": f"{shear}*{cosine} - {scaled}*{sine}",
    }[letter]
