"""A parallel-chord truss under joint loads: its first joints, one section, and its idle bars."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from grader_structures.drawing import Figure
from grader_structures.mechanics import MemberEffect, NodeEffect
from grader_structures.methods.equilibrium.bodies import Balance
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.symbols import Called
from grader_structures.methods.naming import position
from grader_structures.methods.notation import Units, listed
from grader_structures.methods.worksheet import Worksheet
from grader_structures.numerals import with_unit
from grader_structures.problems.trusses.free_bodies import Sum
from grader_structures.problems.trusses.trusses import Truss, idle_bars, tex_name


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
    def supports(self) -> dict[str, str]:
        return {"left": "L0", "right": self.truss.roller}

    @cached_property
    def left(self) -> set[str]:
        """The joints to the left of the section."""
        middle = self.truss.middle(self.cut_diagonal)
        return {joint for joint, point in self.truss.joints.items() if point.x < middle}

    @cached_property
    def joint_bars(self) -> dict[str, str]:
        """The members to find by joints, under the names of their parts."""
        return {"F_end_post": "L0U1", "F_end_chord": "L0L1", "F_web": diagonals(self.truss)[1]}

    @cached_property
    def section_bars(self) -> dict[str, str]:
        cut = (bar for bar, ends in self.truss.bars.items() if len(self.left & {*ends}) == 1)
        bottom, top = sorted(bar for bar in cut if bar != self.cut_diagonal)
        return {"F_top": top, "F_diagonal": self.cut_diagonal, "F_bottom": bottom}

    def sums(self) -> Iterator[Sum]:
        """The reactions, the joints in turn, and then the section."""
        truss, web = self.truss, self.joint_bars["F_web"]
        yield Sum(("L0", "y"), truss.joints, "z", truss.roller)
        yield Sum((truss.roller, "y"), truss.joints, "z", "L0")
        yield from (Sum("L0U1", ["L0"], "y"), Sum("L0L1", ["L0"], "x"))
        if web != "U1L1":
            yield Sum("U1L1", ["L1" if web == "U1L2" else "U1"], "y")
        yield Sum(web, [truss.bars[web][0]], "y")
        for bar in self.section_bars.values():
            pivots = {*truss.bars[self.cut_diagonal]} - {*truss.bars[bar]}
            yield Sum(bar, self.left, "z" if pivots else "y", *pivots)

    def write(self, sheet: Worksheet, bars: Collection[str], *, idle: bool) -> Statics:
        """The steps for the reactions, these bars, and perhaps those that carry nothing."""
        statics = Statics(sheet, way="sections")
        for side, joint in self.supports.items():
            statics.names[NodeEffect("reaction", joint, "y")] = Called("R", side)
        for _, joints, axis, about in self.sums():
            body = statics.bodies.holding(joints)
            pivot = position(sheet.structure, about) if about else 0j
            statics.prefer([Balance(body, {"x": 1, "y": 1j, "z": 0}[axis], pivot)])
        statics.show_reactions()
        for own in (self.joint_bars.values(), self.section_bars.values()):
            statics.show(*(statics.value(MemberEffect("axial", b, 0.0)) for b in own if b in bars))
        if idle:
            self._write_idle(sheet)
        return statics

    def describe(self) -> str:
        truss, units = self.truss, self.units
        panel, last = truss.joints["L1"].x, [*truss.joints][-1]
        above = "L1" if truss.joints["U1"].x == panel else "the middle of the first panel"
        sentences = [
            f"A pin-jointed truss spans {with_unit(truss.span, units.length)} from a pin at L0, on "
            f"the left, to a roller at {truss.roller}.",
            f"Its bottom chord joins L0 to {truss.roller} in {len(truss.deck) - 1} panels of "
            f"{with_unit(panel, units.length)}.",
            f"Its top chord is {with_unit(truss.depth, units.length)} higher, and joins U1 to "
            f"{last} at the same spacing, with U1 above {above}.",
        ]
        for kind in ("vertical", "diagonal"):
            if bars := sorted((b for b in truss.bars if truss.kind(b) == kind), key=truss.middle):
                sentences.append(f"The {kind}s are {listed(bars)}.")
        loads = (f"{with_unit(load, units.force)} at {joint}" for joint, load in self.loads.items())
        return " ".join([*sentences, f"The downward loads are {listed(loads)}."])

    def _write_idle(self, sheet: Worksheet) -> None:
        truss = self.truss
        idle, alone = idle_bars(truss, self.loads), idle_bars(truss, [])
        lines = [
            f"- At ${tex_name(joint)}$ there is no load and the two chords are in line, so "
            f"${tex_name(bar)}$ carries nothing."
            if bar in idle
            else f"- At ${tex_name(joint)}$ there is a load, which ${tex_name(bar)}$ must carry."
            for bar, joint in alone.items()
        ]
        rest = ["No panel is free of shear, so every diagonal carries a force."]
        if any(truss.kind(bar) == "vertical" and bar not in alone for bar in truss.bars):
            rest.append("Each remaining vertical balances a diagonal at an unloaded joint.")
        rest.append("No other member is idle." if idle else "The answer is **none**.")
        sheet.step(
            "Find the members that carry nothing",
            "Where all the other forces at a joint lie on one line, a member off that line has "
            "nothing to balance.",
            "\n".join(lines) or "This truss has no such joint.",
            " ".join(rest),
            figure=Figure(sheet.structure, highlight=idle, dimensions=False) if idle else None,
        )


def diagonals(truss: Truss) -> list[str]:
    """From left to right, with the end posts."""
    return sorted((bar for bar in truss.bars if truss.kind(bar) == "diagonal"), key=truss.middle)
