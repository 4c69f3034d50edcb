"""The parts of a question on a space truss, and the mistakes made in it."""

import math
from collections.abc import Iterable, Iterator, Mapping

from grader import Part
from grader_structures.problems.common import Outcome, Slip, Slips
from grader_structures.problems.trusses.bar_parts import SENSE, SENSE_SLIP, axial_part, follows
from grader_structures.problems.trusses.free_bodies import AXES, Statics
from grader_structures.problems.trusses.free_body_steps import symbol
from grader_structures.problems.trusses.space_trusses import BASE, LEGS

SLIPS = Slips(
    {
        "direction-cosine-left-out": Slip(
            "A direction cosine left out",
            "This is the force's component along one axis. Divide a component by the bar's "
            "direction cosine for that axis to get the force.",
        ),
        "projected-length": Slip(
            "A bar's length taken from one view",
            "Check the bar's length. Neither the plan nor the elevation shows it in full: it needs "
            "all three projections.",
        ),
        "leg-left-out": Slip(
            "A leg's horizontal component left out",
            "A force is missing at the joint. The leg slopes, so it also acts in the plane of the "
            "base.",
        ),
        "horizontal-load-moment-left-out": Slip(
            "The horizontal load's moment left out",
            "This is the reaction under the vertical load alone. A horizontal load at the apex "
            "also tends to tip the truss over.",
        ),
        SENSE: SENSE_SLIP,
    }
)
_BARS = {bar: f"F_{bar}" for bar in (*LEGS, *BASE)}


def reactions(
    statics: Statics, upright: Statics, axes: str, keys: Mapping[str, float], unit: str
) -> Iterator[Part]:
    """Those along `axes`. `upright` is the working with the vertical loads alone."""
    scale = max(abs(keys[name]) for name in statics.reactions)
    for name, (joint, axis) in statics.reactions.items():
        if axis in axes:
            wrong = [("horizontal-load-moment-left-out", upright[name])] * (axis == "y")
            label = f"Reaction at {joint} along $+{axis}$, ${symbol(name)}$"
            formula = follows(statics, name, _names(statics))
            sign = {"x": "right", "y": "up"}.get(axis)
            yield SLIPS.part(
                name, label, keys[name], unit, scale, wrong, sign=sign, follows=formula
            )


def forces(
    statics: Statics, bars: Iterable[str], keys: Mapping[str, float], unit: str
) -> Iterator[Part]:
    scale = max(abs(keys[name]) for name in _BARS.values())
    for bar in bars:
        name, formula = _BARS[bar], follows(statics, bar, _names(statics))
        wrong = _wrong(statics, bar, keys[name])
        yield axial_part(SLIPS, name, f"Force in {bar}", keys[name], unit, scale, wrong, formula)


def _names(statics: Statics) -> dict[str, str]:
    return {name: name for name in statics.reactions} | _BARS


def _wrong(statics: Statics, bar: str, key: float) -> Iterator[Outcome]:
    equation = statics.equations[bar]
    cosines = dict(zip(AXES, map(abs, statics.cosines(bar)), strict=True))
    components = [key * cosine for cosine in cosines.values() if cosine]
    yield from (("direction-cosine-left-out", component) for component in components)
    if bar in LEGS:
        others = [("projected-length", key * math.hypot(cosines["x"], cosines["y"]))]
    else:
        rest = sum(term.product for term in equation.terms if term.name not in LEGS)
        others = [("leg-left-out", -rest / equation.factor)] if rest else []
    # A value close to a component would leave both mistakes unnamed.
    for name, value in others:
        if not any(math.isclose(value, each, rel_tol=0.03) for each in components):
            yield name, value
