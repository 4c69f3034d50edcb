"""The parts of a question on a standard beam's deflection, and the mistakes made in them."""

from collections.abc import Iterator, Mapping
from typing import get_args

from grader import NumberPart
from grader_structures.methods.loaded_beams import Beam
from grader_structures.methods.notation import UNITS
from grader_structures.methods.standard_beams import (
    Arrangement,
    Formulae,
    Loading,
    formulae,
    is_cantilever,
    standard_beam,
)
from grader_structures.problems.common import FROM_A, Outcome, Slip, Slips

SLIPS = Slips(
    {
        "wrong-case": Slip(
            "Another case's coefficient",
            "This is what the formula of another standard case gives. Check the supports, and the "
            "load's kind and place, against your table.",
        ),
        "lengths-mixed": Slip(
            "Metres and millimetres, or feet and inches",
            "You seem to have mixed large and small units of length. Put E and I into the units of "
            "the span and the load, and check the unit of your answer.",
        ),
        "wrong-end": Slip(
            "Worked from the wrong end",
            "You seem to have exchanged the beam's two ends. Check from which end your formula "
            "measures.",
        ),
        "largest-at-wrong-place": Slip(
            "Largest deflection taken at midspan or under the load",
            "The deflection is largest at a free end or where the slope is zero. That need be "
            "neither at midspan nor under a load.",
        ),
    }
)
_LABELS = {
    "theta_A": r"Slope $\theta_A$ at A",
    "theta_B": r"Slope $\theta_B$ at B",
    "y_X": "Deflection $y_X$ at X",
    "x_max": "Distance $x_m$ from A to the largest deflection",
    "y_max": "Largest deflection $y_m$",
}
_LIKE_LOADS: dict[str, tuple[Loading, ...]] = {
    "point": ("tip or midspan load",),
    "couple": ("couple",),
}


def by_name(standard: Formulae) -> dict[str, float]:
    names = ("theta_A", "theta_B", "y_X", "y_max", "x_max")
    return {name: each.value for name, each in zip(names, standard, strict=True) if each}


def deflection_parts(
    beam: Beam, rigidity: float, section: float, keys: Mapping[str, float]
) -> dict[str, NumberPart]:
    """All but the place are in proportion to 1/EI, so they follow from the first slope."""
    first = "theta_A" if "theta_A" in keys else "theta_B"
    wrong = list(_outcomes(beam, rigidity, section, keys))
    parts = {}
    for name in (name for name in _LABELS if name in keys):
        is_slope = name.startswith("theta")
        scale = beam.length if name == "x_max" else abs(keys["theta_B" if is_slope else "y_max"])
        parts[name] = SLIPS.part(
            name,
            _LABELS[name],
            keys[name],
            "rad" if is_slope else UNITS[beam.units].length,
            scale,
            [outcome for part, outcome in wrong if part == name],
            sign="anticlockwise" if is_slope else None if name == "x_max" else "up",
            origins=FROM_A if name == "x_max" else (),
            follows=None
            if name in (first, "x_max")
            else f"{keys[name] / keys[first]:.12g}*{first}",
        )
    return parts


def _outcomes(
    beam: Beam, rigidity: float, section: float, keys: Mapping[str, float]
) -> Iterator[tuple[str, Outcome]]:
    (load,), length = beam.loads, beam.length
    for arrangement in get_args(Arrangement):
        for loading in _LIKE_LOADS.get(load.kind, ("uniform", "triangular")):
            other = standard_beam(beam.units, arrangement, loading, length, abs(load.size))
            for name, value in by_name(formulae(other, rigidity, section)).items():
                if name in keys and name != "x_max":
                    # The student knows which way the real beam bends.
                    yield name, ("wrong-case", abs(value) * (1 if keys[name] > 0 else -1))

    ratio = UNITS[beam.units].small_per_length
    for name in ("y_X", "y_max"):
        yield name, ("lengths-mixed", keys[name] * ratio)
        yield name, ("lengths-mixed", keys[name] / ratio)
    if beam.units == "US":
        for name in (name for name in keys if name != "x_max"):
            yield name, ("lengths-mixed", keys[name] / ratio**2)

    yield "y_X", ("wrong-end", formulae(beam, rigidity, length - section).y.value)
    if "x_max" in keys:
        yield "theta_A", ("wrong-end", -keys["theta_B"])
        yield "theta_B", ("wrong-end", -keys["theta_A"])
        yield "x_max", ("wrong-end", length - keys["x_max"])
    for place in [length / 2] * (not is_cantilever(beam)) + [load.at] * (load.kind == "point"):
        yield "x_max", ("largest-at-wrong-place", place)
        yield "y_max", ("largest-at-wrong-place", formulae(beam, rigidity, place).y.value)
