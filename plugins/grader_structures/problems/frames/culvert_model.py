"""A strip of a box culvert: walls AB and CD, a top slab BC and a base slab AD."""

from typing import Any

from grader import Value
from grader_structures.methods.notation import UNITS, UnitSystem, tex
from grader_structures.problems.frames.frames import Far, Frame, FrameEnd, Term, load_terms
from grader_structures.problems.indeterminate.continuous_beams import Span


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


def wall_terms(culvert: Culvert, sense: int, divisor: int) -> dict[str, Term]:
    """At the wall's bottom, where `sense` is -1, or its top. The triangle gives WL/`divisor`."""
    terms, height = load_terms(culvert.wall, sense), culvert.wall.length
    if total := culvert.increase * height / 2:
        working = rf"\frac{{{tex(total, figures=6)} \times {tex(height)}}}{{{divisor}}}"
        terms["triangle"] = Term(sense * total * height / divisor, working)
    return terms


def frame_of(culvert: Culvert) -> Frame:
    """The left half, or the top left quarter if the loads are symmetric about mid-height too."""
    slab, wall = culvert.slab, culvert.wall
    top = FrameEnd("BC", slab, Far.SYMMETRIC, load_terms(slab, -1))
    if not culvert.increase:
        return Frame((FrameEnd("BA", wall, Far.SYMMETRIC, load_terms(wall, 1)), top), ("B",))
    ends = (
        FrameEnd("AD", slab, Far.SYMMETRIC, load_terms(slab, 1)),
        FrameEnd("AB", wall, Far.CLAMPED, wall_terms(culvert, -1, 10)),
        FrameEnd("BA", wall, Far.CLAMPED, wall_terms(culvert, 1, 15)),
        top,
    )
    return Frame(ends, ("A", "B"))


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
