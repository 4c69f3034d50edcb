"""What the standing loads put on the right-hand side of the equations."""

from collections.abc import Iterable, Iterator
from typing import assert_never

import numpy as np

from . import spans
from .curved_spans import CurvedSpan
from .equations import Equations
from .model import (
    Dof,
    FreeStrain,
    Load,
    Member,
    Misfit,
    NodeLoad,
    PointLoad,
    Settlement,
    SpreadLoad,
    StructureError,
    Temperature,
    by_kind,
    free_strain,
)
from .piecewise import net

_Entries = Iterator[tuple[int, float]]


class Loading:
    """`right` is one column. The other attributes hold, by name, what acts within each member."""

    def __init__(self, equations: Equations, loads: Iterable[Load]) -> None:
        self.equations, self._loads = equations, tuple(loads)
        self.on_member: dict[str, list[spans.MemberLoad]] = {}
        self.free: dict[str, FreeStrain] = {}
        self.spans: dict[str, spans.SimpleSpan] = {}
        self.curved: dict[str, CurvedSpan] = {}
        right = [0.0] * equations.size
        for row, amount in self._entries():
            right[row] = net(right[row] + amount, abs(amount)) if right[row] else amount + 0.0
        self.right, self.is_empty = np.array(right)[:, None], not any(right)

    def _entries(self) -> _Entries:
        members = self.equations.structure.members
        strains: dict[str, list[Load]] = {}
        for load in self._loads:
            match load:
                case NodeLoad():
                    yield from self._node_entries(load)
                case Settlement():
                    yield from self._settlement_entries(load)
                case PointLoad() | SpreadLoad():
                    self.on_member.setdefault(load.member, []).append(load)
                case Temperature() | Misfit():
                    strains.setdefault(load.member, []).append(load)
                case _:
                    assert_never(load)
        for name, causes in strains.items():
            self.free[name] = free_strain(members[name], causes)
            yield from self._strain_entries(members[name], self.free[name])
        for name, loads in self.on_member.items():
            if name not in self.equations.curved:
                yield from self._span_entries(members[name], loads)
        for name in self.equations.curved:
            yield from self._curved_entries(members[name])

    def _node_entries(self, load: NodeLoad) -> _Entries:
        freedoms = self.equations.freedoms[load.node]
        if load.mz and "rz" not in freedoms:
            raise StructureError(
                f"{load.place}.mz: node {load.node} is a hinge, where no member can take a couple; "
                "put the couple on one member's end instead"
            )
        amounts: dict[Dof, float] = {"x": load.fx, "y": load.fy, "z": load.fz, "rz": load.mz}
        for dof, row in freedoms.items():
            yield row, amounts[dof] * self.equations.scale(dof)

    def _settlement_entries(self, load: Settlement) -> _Entries:
        amounts: dict[Dof, float] = {"x": load.dx, "y": load.dy, "z": load.dz, "rz": load.rz}
        for restraint in self.equations.restraints.get(load.node, []):
            if restraint.unknown in self.equations.rigid:
                for dof, share in restraint.components.items():
                    yield restraint.unknown, -share * amounts[dof]

    def _strain_entries(self, member: Member, free: FreeStrain) -> _Entries:
        """Those of a straight member, unless it is slack."""
        if member.name in self.equations.axial:
            yield self.equations.axial[member.name], free.elongation
        for mode in self.equations.bending[member.name]:
            mean = mode.moment + mode.shear * member.length / 2
            yield mode.unknown, mean * member.length * free.curvature

    def _span_entries(self, member: Member, loads: list[spans.MemberLoad]) -> _Entries:
        span = self.spans[member.name] = spans.simple_span(member, loads)
        cos, sin = member.axis
        for node, (along, across) in ((member.ends[0], span.first), (member.ends[1], span.second)):
            freedoms, gross = self.equations.freedoms[node], abs(along) + abs(across)
            if x := along * cos - across * sin:
                yield freedoms["x"], net(x, gross)
            yield freedoms["y"], net(along * sin + across * cos, gross)
        for mode in self.equations.bending[member.name]:
            if mode.moment:
                yield mode.unknown, mode.moment * span.area / member.EI
            if mode.shear:
                yield mode.unknown, mode.shear * span.area_moment / member.EI
            if member.GA:
                # The area under a simple span's shear diagram is the sum of its couples.
                couples = sum(load.mz for load in by_kind(loads).points)
                yield mode.unknown, mode.shear * couples / member.GA

    def _curved_entries(self, member: Member) -> _Entries:
        name = member.name
        span = CurvedSpan(member, self.on_member.get(name, ()), self.free.get(name, FreeStrain()))
        self.curved[name] = span
        for node, force in zip(member.ends, (span.first, span.second), strict=True):
            yield self.equations.freedoms[node]["x"], force.real
            yield self.equations.freedoms[node]["y"], force.imag
        for mode in self.equations.curved[name]:
            yield mode.unknown, span.misfit(mode)

    def refusal(self, conflict: dict[int, float]) -> StructureError:
        """Names the load that does most to strain rigid rows. `conflict` has their forces."""
        members, kinds = self.equations.structure.members, by_kind(self._loads)

        def blame(load: Settlement | Temperature | Misfit) -> float:
            if isinstance(load, Settlement):
                entries = self._settlement_entries(load)
            else:
                member = members[load.member]
                entries = self._strain_entries(member, free_strain(member, [load]))
            return -sum(amount * conflict.get(row, 0.0) for row, amount in entries)

        causes: list[Settlement | Temperature | Misfit] = [*kinds.settlements, *kinds.strains]
        load = max(causes, key=blame)
        rigid = [name for name, row in self.equations.axial.items() if row in conflict]
        names = ", ".join(rigid if len(rigid) <= 10 else [*rigid[:10], "..."])
        if isinstance(load, Settlement):
            cause = f"the settlement of support {load.node} would change the length of"
        else:
            kind = "temperature" if isinstance(load, Temperature) else "misfit"
            cause = f"the {kind} of {load.member} cannot be taken up without straining"
        return StructureError(f"{load.place}: {cause} rigid members ({names}); give them an EA")
