"""The size of quantities like the one asked, which gives a key near zero its tolerance."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from grader_structures.mechanics import (
    Analysis,
    AnyFind,
    Dof,
    Effect,
    Find,
    MemberEffect,
    Piecewise,
    PositionOf,
    Quantity,
    Result,
    StructureError,
    Zero,
    free_strain,
)
from grader_structures.mechanics.model import is_movement, is_turning, needs_section
from grader_structures.report.wording import member_of

_ROUND_OFF = 1e-7


class Scales:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._structure = analysis, analysis.structure
        self._length = max(member.length for member in self._structure.members.values())
        self._peaks: dict[Quantity, float] = {}

    def of(self, find: AnyFind, result: Result) -> float:
        """The size of quantities of the same kind. If all are zero, an estimate from the loads."""
        if isinstance(find, PositionOf | Zero):
            return member_of(self._structure, find).length
        if not isinstance(find, Find):
            return abs(result.value) or 1.0
        effect = find.effect
        if needs_section(effect):
            effect = replace(effect, at=result.section or 0.0)
        if find.unit_load_at is not None:
            size, force = self._analysis.influence_line(effect).largest_magnitude(), 1.0
        elif find.under:
            opposite = Find(effect, None, "min" if find.extreme == "max" else "max", find.under)
            size, force = abs(self._analysis.result(opposite).value), self._weight(find.under)
        else:
            size, force = self._standing(effect), self._force
        size, general = max(size, abs(result.value)), self._general(effect, force)
        return size if size > _ROUND_OFF * general else general or 1.0

    def _standing(self, effect: Effect) -> float:
        if isinstance(effect, MemberEffect):
            return self._peak(effect.quantity)
        if effect.quantity == "reaction":
            return self._reactions([effect.dof])
        sizes = [0.0]
        for node in self._structure.nodes:
            with suppress(StructureError):  # A hinge has no rotation.
                sizes.append(abs(self._analysis.displacement(node, effect.dof)))
        return max(sizes)

    def _general(self, effect: Effect, force: float) -> float:
        lever = self._length if is_turning(effect) else 1
        if is_movement(effect):
            return max(force * self._flexibility, self._free_movement) / lever
        return force * lever

    def _peak(self, quantity: Quantity) -> float:
        if quantity not in self._peaks:
            members = self._structure.members.values()
            names = [m.name for m in members if m.bends or quantity == "axial"]
            curves = (self._analysis.diagram(name, quantity) for name in names)
            self._peaks[quantity] = max(map(Piecewise.largest_magnitude, curves), default=0.0)
        return self._peaks[quantity]

    def _reactions(self, dofs: Iterable[Dof]) -> float:
        supports = self._structure.supports
        return max(abs(self._analysis.reaction(node, dof)) for dof in dofs for node in supports)

    @cached_property
    def _force(self) -> float:
        inside = self._peak("axial"), self._peak("shear"), self._peak("moment") / self._length
        return max(*inside, self._reactions(["x", "y"]))

    @cached_property
    def _flexibility(self) -> float:
        """The stiffest member's flexibility, so that no real movement is taken for round-off."""
        members = self._structure.members.values()
        stretching = [m.length / m.EA for m in members if m.EA]
        bending = [m.length**3 / (48 * m.EI) for m in self._structure.beams]
        return min([*stretching, *bending], default=0.0)

    @cached_property
    def _free_movement(self) -> float:
        """The most that temperature or misfit would move a member that nothing holds."""
        loads, sizes = self._structure.loads_by_kind.strains, [0.0]
        for member in (self._structure.members[load.member] for load in loads):
            elongation, curvature = free_strain(member, loads)
            sizes += [abs(elongation), abs(curvature) * member.length**2 / 8]
        return max(sizes)

    def _weight(self, names: Iterable[str]) -> float:
        loads = [self._structure.moving[name] for name in names]
        wheels = sum(sum(load.wheels) for load in loads)
        return wheels + self._length * sum(load.udl for load in loads)
