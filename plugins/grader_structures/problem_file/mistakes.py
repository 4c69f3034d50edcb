"""Mistakes that are possible in any structure. Each is found by solving the misread problem."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import assert_never

from grader_structures.mechanics import (
    Analysis,
    Find,
    Load,
    MemberEffect,
    Misfit,
    NodeEffect,
    NodeLoad,
    Pattern,
    PointLoad,
    Settlement,
    SpreadLoad,
    Structure,
    StructureError,
    Temperature,
    Train,
)
from grader_structures.mechanics.model import needs_section
from grader_structures.methods.naming import is_sloping
from grader_structures.problems.common import Outcome, Slip, Slips

# With more loads than this, leaving one out would explain wrong answers by coincidence.
_MOST_LOADS = 6
_MOST_WHEELS = 20

MISTAKES = Slips(
    {
        "load-left-out": Slip(
            "A load left out", "You seem to have left out a load. Count every one that is shown."
        ),
        "spread-load-lumped": Slip(
            "Spread load replaced by its resultant",
            "You seem to have replaced a spread load by its resultant. That holds only for the "
            "equilibrium of a piece that carries the whole of it.",
        ),
        "varying-load-reversed": Slip(
            "Varying load taken the wrong way round",
            "Check which end of the varying load is the heavy one. Its resultant is nearer that.",
        ),
        "length-of-load": Slip(
            "Sloping and projected length confused",
            "Check whether the load on the sloping member is per length of the member or of its "
            "projection.",
        ),
        "couple-sign": Slip(
            "Couple with the wrong sign",
            "Check which way the couple turns, against the sense that you took as positive.",
        ),
        "settlement-ignored": Slip(
            "Support movement left out", "You seem to have left out the movement of the support."
        ),
        "settlement-sign": Slip(
            "Support movement with the wrong sign",
            "Check which way the support moves, and which way that turns each member's chord.",
        ),
        "stiffness-ignored": Slip(
            "Members taken as equally stiff", "The members do not all have the same EI."
        ),
        "fixed-end-as-pin": Slip(
            "Fixed support taken as a pin", "A fixed support resists rotation, and takes a moment."
        ),
        "reactions-swapped": Slip(
            "Reactions swapped",
            "You seem to have swapped the reactions. Moments about one support give the reaction "
            "at the other.",
        ),
        "component-only": Slip(
            "A component taken for the bar's force",
            "This is one component of the force. Resolve it along the bar.",
        ),
        "wrong-side": Slip(
            "Wrong side of a load", "The value jumps at this section. Check which side is asked."
        ),
        "other-extreme": Slip(
            "The other extreme", "This is the extreme in the other sense. Check which is asked."
        ),
        "midspan-for-peak": Slip(
            "Midspan taken for the worst section",
            "This is the value at the middle of the member. Another section is worse.",
        ),
        "one-direction": Slip(
            "Only one direction of travel tried",
            "The load can cross in either direction. Try it the other way round too.",
        ),
        "standing-loads-left-out": Slip(
            "Standing loads left out", "Add the effect of the standing loads to the moving ones."
        ),
    }
)


class Misreadings:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._structure = analysis, analysis.structure
        self._misread: list[tuple[str, Analysis]] = []
        for mistake, structure in _misread(self._structure):
            with suppress(StructureError):
                self._misread.append((mistake, Analysis(structure)))

    def outcomes(self, find: Find) -> list[Outcome]:
        """Each mistake's value. Zero is left out, as students type it for many reasons."""
        tries = [
            (mistake, analysis, find) for mistake, analysis in self._misread if find.is_standing
        ]
        tries += [(mistake, self._analysis, other) for mistake, other in self._other_finds(find)]
        tries += [("one-direction", analysis, find) for analysis in self._one_way(find)]
        found = list(self._components(find))
        for mistake, analysis, asked in tries:
            with suppress(StructureError):
                found.append((mistake, analysis.result(asked).value))
        return [(mistake, value) for mistake, value in found if value]

    def _other_finds(self, find: Find) -> Iterator[tuple[str, Find]]:
        effect, supports = find.effect, self._structure.supports
        if find.with_loads:
            yield "standing-loads-left-out", replace(find, with_loads=False)
        if find.extreme and self._is_quick(find):
            yield "other-extreme", replace(find, extreme="min" if find.extreme == "max" else "max")
        if isinstance(effect, NodeEffect):
            if effect.quantity == "reaction" and effect.dof == "y" and len(supports) == 2:
                other = next(node for node in supports if node != effect.node)
                yield "reactions-swapped", replace(find, effect=replace(effect, node=other))
        elif effect.at is not None:
            across = replace(effect, side="before" if effect.side == "after" else "after")
            yield "wrong-side", replace(find, effect=across)
        elif effect.quantity in ("moment", "deflection") and not find.wheel:
            middle = replace(effect, at=self._structure.members[effect.member].length / 2)
            yield "midspan-for-peak", replace(find, effect=middle)

    def _is_quick(self, find: Find) -> bool:
        """False if both sections and positions must be searched: too slow for a hint."""
        return not (find.under and needs_section(find.effect))

    def _one_way(self, find: Find) -> Iterator[Analysis]:
        if len(find.under) != 1 or not self._is_quick(find):
            return
        match load := self._structure.moving[find.under[0]]:
            case Train() if len(load.directions) > 1 and len(load.wheels) <= _MOST_WHEELS:
                for direction in load.directions:
                    moving = {find.under[0]: replace(load, directions=(direction,))}
                    yield Analysis(replace(self._structure, moving=moving))
            case Train() | Pattern():
                pass
            case _:
                assert_never(load)

    def _components(self, find: Find) -> Iterator[Outcome]:
        effect = find.effect
        if isinstance(effect, MemberEffect) and effect.quantity == "axial":
            bar = self._structure.members[effect.member]
            if not bar.bends:
                force = self._analysis.result(find).value
                yield from (("component-only", force * abs(share)) for share in bar.axis)


def _misread(structure: Structure) -> Iterator[tuple[str, Structure]]:
    loads, settlements = structure.loads, structure.loads_by_kind.settlements
    forces = [load for load in loads if load.is_force]
    if not loads:
        return
    for index, load in enumerate(loads if len(forces) <= _MOST_LOADS else ()):
        before, after = loads[:index], loads[index + 1 :]
        if len(loads) > 1 and load.is_force:
            yield "load-left-out", replace(structure, loads=(*before, *after))
        for mistake, wrong in _misread_load(structure, load):
            yield mistake, replace(structure, loads=(*before, wrong, *after))
    if settlements:
        others = tuple(load for load in loads if load not in settlements)
        yield "settlement-ignored", replace(structure, loads=others)
        back = [replace(s, dx=-s.dx, dy=-s.dy, dz=-s.dz, rz=-s.rz) for s in settlements]
        yield "settlement-sign", replace(structure, loads=(*others, *back))
    rigidities = {beam.EI for beam in structure.beams}
    if len(rigidities) > 1:
        alike = {name: replace(m, EI=min(rigidities)) for name, m in structure.members.items()}
        yield "stiffness-ignored", replace(structure, members=alike)
    if any("rz" in support.holds for support in structure.supports.values()):
        pins = {
            node: replace(support, holds=tuple(dof for dof in support.holds if dof != "rz"))
            for node, support in structure.supports.items()
        }
        if not any(settlement.rz for settlement in settlements):
            yield "fixed-end-as-pin", replace(structure, supports=pins)


def _misread_load(structure: Structure, load: Load) -> Iterator[tuple[str, Load]]:
    match load:
        case NodeLoad() | PointLoad():
            if load.mz:
                yield "couple-sign", replace(load, mz=-load.mz)
        case SpreadLoad():
            yield from _misread_spread_load(structure, load)
        case Settlement():
            pass  # `_misread` changes all of them together.
        case Temperature() | Misfit():
            pass
        case _:
            assert_never(load)


def _misread_spread_load(structure: Structure, load: SpreadLoad) -> Iterator[tuple[str, Load]]:
    member, (a, b) = structure.members[load.member], load.wy if any(load.wy) else load.wx
    if a != b:
        yield "varying-load-reversed", replace(load, wx=load.wx[::-1], wy=load.wy[::-1])
    if is_sloping(member):
        yield "length-of-load", replace(load, projected=not load.projected)
    elif a * b >= 0 and a + b and not (load.projected or (any(load.wx) and any(load.wy))):
        run = load.end - load.start
        at = load.start + run * (a + 2 * b) / (3 * (a + b))
        fx, fy = (run * sum(w) / 2 for w in (load.wx, load.wy))
        yield "spread-load-lumped", PointLoad(load.member, at, fx, fy)
