"""A strip of a box culvert: walls AB and CD, a top slab BC and a base slab AD."""

from typing import Any, Literal

from grader import Draw, Value
from grader_structures.methods.notation import UNITS, UnitSystem
from grader_structures.numerals import with_unit
from grader_structures.problems.indeterminate.beams import rigidity_text
from grader_structures.problems.indeterminate.continuous_beams import Span

Arrangement = Literal[
    "top and bottom load",
    "uniform earth pressure",
    "triangular earth pressure",
    "trapezoidal earth pressure",
]

# From, to and step.
_WIDTHS = {"SI": (2.5, 6, 0.25), "US": (8, 20, 1)}
_HEIGHTS = {"SI": (2.5, 5, 0.25), "US": (8, 16, 1)}
_SLAB_LOADS = {"SI": (20, 60, 2), "US": (0.4, 1.4, 0.05)}
_TOP_PRESSURES = {"SI": (6, 24, 2), "US": (0.15, 0.5, 0.05)}
# Per unit of depth, as an earth pressure coefficient times a soil's weight.
_GRADIENTS = {"SI": (6, 12, 1), "US": (0.04, 0.08, 0.005)}
_PRESSURE_STEP = {"SI": 1, "US": 0.05}
_RIGIDITIES = (1, 1, 1.5, 2)


class Culvert(Value):
    """Both slabs are `slab`, pressed inward by its `udl`. Both walls are `wall`.

    The earth pressure is the wall's `udl` at the top, and `foot_pressure` at the bottom.
    """

    units: UnitSystem = "SI"
    slab: Span
    wall: Span
    foot_pressure: float = 0.0

    @property
    def increase(self) -> float:
        """How much greater the earth pressure is at the bottom than at the top."""
        return self.foot_pressure - self.wall.udl


def structure_of(culvert: Culvert) -> dict[str, Any]:
    """The culvert as a structure file, without `find`. Its supports carry nothing."""
    slab, wall, foot = culvert.slab, culvert.wall, culvert.foot_pressure
    width, height = slab.length, wall.length
    members = {"AB": wall, "BC": slab, "CD": wall, "AD": slab}
    loads: list[dict[str, Any]] = [
        {"member": "BC", "wy": -slab.udl},
        {"member": "AD", "wy": slab.udl},
    ]
    if foot or wall.udl:
        loads.append({"member": "AB", "wx": [foot, wall.udl]})
        loads.append({"member": "CD", "wx": [0.0 - wall.udl, -foot]})
    return {
        "units": UNITS[culvert.units].name,
        "nodes": {"A": [0.0, 0.0], "B": [0.0, height], "C": [width, height], "D": [width, 0.0]},
        "members": {name: {"ends": [*name], "EI": s.rigidity} for name, s in members.items()},
        "supports": {"A": "pin", "D": "roller"},
        "loads": loads,
    }


def random_culvert(
    draw: Draw, units: UnitSystem, arrangement: Arrangement, *, differing_ei: bool
) -> Culvert:
    slab = Span(
        length=draw.number(*_WIDTHS[units]),
        rigidity=draw.choice(_RIGIDITIES) if differing_ei else 1,
        udl=draw.number(*_SLAB_LOADS[units]),
    )
    height, step, top = draw.number(*_HEIGHTS[units]), _PRESSURE_STEP[units], 0.0
    if arrangement in ("uniform earth pressure", "trapezoidal earth pressure"):
        least, most, stride = _TOP_PRESSURES[units]
        top = draw.number(least, min(most, slab.udl / 2), stride)
    foot = top
    if arrangement in ("triangular earth pressure", "trapezoidal earth pressure"):
        foot = round(top + step * round(draw.number(*_GRADIENTS[units]) * height / step), 2)
    return Culvert(units=units, slab=slab, wall=Span(length=height, udl=top), foot_pressure=foot)


def describe(culvert: Culvert) -> str:
    """Everything that the figure shows."""
    units, slab, wall = UNITS[culvert.units], culvert.slab, culvert.wall
    top, foot = (with_unit(w, units.intensity) for w in (wall.udl, culvert.foot_pressure))
    if culvert.increase:
        earth = (
            f"an inward pressure that grows linearly from {top} at the top to {foot} at the base"
        )
    else:
        earth = f"a uniform inward pressure of {top}" if wall.udl else "no load"
    return (
        f"A closed rectangular frame, {with_unit(slab.length, units.length)} wide and "
        f"{with_unit(wall.length, units.length)} high, has rigid corners: A at the bottom left, B "
        "at the top left, C at the top right and D at the bottom right. The slabs BC and AD have "
        f"rigidity {rigidity_text(slab)}, and the walls AB and CD have {rigidity_text(wall)}. "
        f"A uniform {with_unit(slab.udl, units.intensity)} acts downward on BC, and the same acts "
        f"upward on AD. Each wall carries {earth}."
    )
