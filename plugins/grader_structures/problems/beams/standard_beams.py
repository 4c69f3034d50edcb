"""A cantilever or a simple span under one load, as in a table of deflections."""

from typing import Literal

from grader_structures.methods.deflection.standard_cases import Case
from grader_structures.methods.notation import UnitSystem
from grader_structures.problems.beams.loaded_beams import Beam, Load, Support

Arrangement = Literal["cantilever", "simple span"]
Loading = Literal["tip or midspan load", "point load elsewhere", "uniform", "triangular", "couple"]


def standard_beam(
    units: UnitSystem,
    arrangement: Arrangement,
    loading: Loading,
    length: float,
    size: float,
    at: float | None = None,
) -> Beam:
    """A triangle is heaviest at a wall, or else at B. A couple at B bends the beam downward."""
    fixed = arrangement == "cantilever"
    if loading == "couple":
        load = Load(kind="couple", size=size if fixed else -size, at=length)
    elif loading == "uniform":
        load = Load(kind="uniform", size=size, at=0, to=length)
    elif loading == "triangular":
        load = Load(kind="falling" if fixed else "rising", size=size, at=0, to=length)
    else:
        load = Load(kind="point", size=size, at=at or (length if fixed else length / 2))
    ends = (Support(kind="pin", at=0), Support(kind="roller", at=length))
    supports = (Support(kind="fixed", at=0),) if fixed else ends
    return Beam(units=units, length=length, supports=supports, loads=(load,))


def case_of(beam: Beam) -> Case:
    """Of a `standard_beam`."""
    (load,) = beam.loads
    kind = "triangular" if load.is_triangle else load.kind
    return Case(len(beam.supports) == 1, kind, abs(load.size), beam.length, load.at)
