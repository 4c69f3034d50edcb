"""A parallel-chord truss under joint loads: its reactions, its first joints, and one section."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from grader_structures.methods.notation import Units
from grader_structures.problems.trusses.free_bodies import Statics
from grader_structures.problems.trusses.sections import Section, section_through
from grader_structures.problems.trusses.trusses import Truss


@dataclass(frozen=True)
class LoadedTruss:
    """`loads` act downward. The section is cut through the diagonal `cut_diagonal`."""

    truss: Truss
    loads: Mapping[str, float]
    cut_diagonal: str
    units: Units

    @cached_property
    def structure(self) -> dict[str, Any]:
        frame = {key: v for key, v in self.truss.structure(self.units).items() if key != "deck"}
        return frame | {"loads": [{"node": j, "fy": -load} for j, load in self.loads.items()]}

    @property
    def reactions(self) -> dict[str, tuple[str, str]]:
        return {"R_left": ("L0", "y"), "R_right": (self.truss.roller, "y")}

    @cached_property
    def section(self) -> Section:
        if section := section_through(self.truss, self.cut_diagonal):
            return section
        raise ValueError(f"no section through three members cuts {self.cut_diagonal}")

    @property
    def joint_bars(self) -> dict[str, str]:
        """The members to find by joints, under the names of their parts."""
        return {"F_end_post": "L0U1", "F_end_chord": "L0L1", "F_web": diagonals(self.truss)[1]}

    @property
    def section_bars(self) -> dict[str, str]:
        chords = (bar for bar in self.section.cut if bar != self.cut_diagonal)
        bottom, top = sorted(chords)
        return {"F_top": top, "F_diagonal": self.cut_diagonal, "F_bottom": bottom}

    @property
    def route(self) -> dict[str, list[tuple[str, str]]]:
        """The joints in turn, each with the members that it gives and the axis to resolve along."""
        route = {"L0": [("L0U1", "y"), ("L0L1", "x")]}
        web = self.joint_bars["F_web"]
        if web == "U1L1":
            return route | {"U1": [(web, "y")]}
        first, second = ("L1", "U1") if web == "U1L2" else ("U1", "L1")
        return route | {first: [("U1L1", "y")], second: [(web, "y")]}

    @cached_property
    def statics(self) -> Statics:
        truss, statics = self.truss, Statics(self.structure, self.reactions)
        statics.find("R_left", truss.joints, "z", about=truss.roller)
        statics.find("R_right", truss.joints, "z", about="L0")
        for joint, unknowns in self.route.items():
            for bar, axis in unknowns:
                statics.find(bar, [joint], axis)
        left = self.section.left
        for bar in self.section_bars.values():
            if bar == self.cut_diagonal:
                statics.find(bar, left, "y")
            else:
                statics.find(bar, left, "z", about=Section(truss, bar, left).pivot)
        return statics


def diagonals(truss: Truss) -> list[str]:
    """From left to right, with the end posts."""
    return sorted((bar for bar in truss.bars if truss.kind(bar) == "diagonal"), key=truss.middle)
