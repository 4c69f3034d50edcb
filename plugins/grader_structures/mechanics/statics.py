"""The structure under its standing loads."""

from collections.abc import Iterator
from typing import assert_never

import numpy as np

from . import spans
from .equations import Equations
from .model import (
    Dof,
    Member,
    Misfit,
    NodeEffect,
    NodeLoad,
    PointLoad,
    Quantity,
    Settlement,
    SpreadLoad,
    Structure,
    StructureError,
    Temperature,
)
from .piecewise import Piecewise, net, total
from .solver import Solver

# A quantity as a weighted sum of unknowns: an unknown's number to its weight.
Reading = dict[int, float]
_Entries = Iterator[tuple[int, float]]


def node_reading(equations: Equations, effect: NodeEffect) -> Reading:
    node, dof = effect.node, effect.dof
    if effect.quantity == "reaction":
        held = equations.restraints.get(node, [])
        return {each.unknown: each.components[dof] for each in held if dof in each.components}
    if dof not in equations.freedoms[node]:
        raise StructureError(f"node {node} is a hinge, so it has no single rotation")
    return {equations.freedoms[node][dof]: equations.scale(dof)}


class Statics:
    """The solved unknowns, and each member's diagrams when they are first asked for."""

    def __init__(self, structure: Structure, equations: Equations, solver: Solver) -> None:
        self._structure, self._equations = structure, equations
        self._diagrams: dict[tuple[str, Quantity], Piecewise] = {}
        self._loads: dict[str, list[spans.MemberLoad]] = {}
        self._spans: dict[str, spans.SimpleSpan] = {}
        right = [0.0] * equations.size
        for row, amount in self._entries():
            right[row] = net(right[row] + amount, abs(amount))
        self._unknowns = right
        if any(right):
            column = np.array(right)[:, None]
            self._refuse_settlement(solver.forbidden(column))
            self._unknowns = solver.solve(column)[:, 0].tolist()

    def at_node(self, effect: NodeEffect) -> float:
        amount = 0.0
        for index, weight in node_reading(self._equations, effect).items():
            amount = net(amount + weight * self._unknowns[index], abs(amount))
        return amount

    def diagram(self, member: Member, quantity: Quantity) -> Piecewise:
        key = member.name, quantity
        if key not in self._diagrams:
            self._diagrams[key] = self._draw(member, quantity)
        return self._diagrams[key]

    def axial_displacement(self, member: Member) -> Piecewise:
        strain = self.diagram(member, "axial").scaled(1 / member.EA if member.EA else 0.0)
        return strain.integral(self._movement(member, member.ends[0])[0])

    def _movement(self, member: Member, node: str) -> tuple[float, float]:
        freedoms = self._equations.freedoms[node]
        return member.local(self._unknowns[freedoms["x"]], self._unknowns[freedoms["y"]])

    def _draw(self, member: Member, quantity: Quantity) -> Piecewise:
        name, unknowns = member.name, self._unknowns
        loads, modes = self._loads.get(name, ()), self._equations.bending[name]
        along, across = self._spans[name].first if loads else (0.0, 0.0)
        match quantity:
            case "axial":
                start = total(along, unknowns[self._equations.axial[name]])
                return spans.axial(member, loads, start)
            case "shear":
                start = total(-across, *[unknowns[mode.unknown] * mode.shear for mode in modes])
                return spans.shear(member, loads, start)
            case "moment":
                start = total(*[unknowns[mode.unknown] * mode.moment for mode in modes])
                return spans.moment(self.diagram(member, "shear"), loads, start)
            case "deflection":
                first, second = (self._movement(member, node)[1] for node in member.ends)
                return spans.deflection(member, self.diagram(member, "moment"), first, second)
            case "slope":
                raise StructureError("a slope cannot be solved yet")
            case _:
                assert_never(quantity)

    def _entries(self) -> _Entries:
        """What each load adds to the right-hand side of the equations."""
        for load in self._structure.loads:
            match load:
                case NodeLoad():
                    yield from self._node_entries(load)
                case Settlement():
                    yield from self._settlement_entries(load)
                case PointLoad() | SpreadLoad():
                    self._loads.setdefault(load.member, []).append(load)
                case Temperature() | Misfit():
                    raise StructureError(f"{load.place}: this load cannot be solved yet")
                case _:
                    assert_never(load)
        for name, loads in self._loads.items():
            member = self._structure.members[name]
            span = self._spans[name] = spans.simple_span(member, loads)
            cos, sin = member.axis
            for node, (along, across) in zip(member.ends, (span.first, span.second), strict=True):
                freedoms, gross = self._equations.freedoms[node], abs(along) + abs(across)
                yield freedoms["x"], net(along * cos - across * sin, gross)
                yield freedoms["y"], net(along * sin + across * cos, gross)
            for mode in self._equations.bending[name]:
                yield mode.unknown, mode.moment * span.area / member.EI
                yield mode.unknown, mode.shear * span.area_moment / member.EI

    def _node_entries(self, load: NodeLoad) -> _Entries:
        freedoms = self._equations.freedoms[load.node]
        if load.mz and "rz" not in freedoms:
            raise StructureError(
                f"{load.place}.mz: node {load.node} is a hinge, where no member can take a couple; "
                "put the couple on one member's end instead"
            )
        amounts: dict[Dof, float] = {"x": load.fx, "y": load.fy, "z": load.fz, "rz": load.mz}
        for dof, row in freedoms.items():
            yield row, amounts[dof] * self._equations.scale(dof)

    def _settlement_entries(self, load: Settlement) -> _Entries:
        amounts: dict[Dof, float] = {"x": load.dx, "y": load.dy, "z": load.dz, "rz": load.rz}
        for restraint in self._equations.restraints.get(load.node, []):
            if restraint.unknown in self._equations.rigid:
                for dof, share in restraint.components.items():
                    yield restraint.unknown, -share * amounts[dof]

    def _refuse_settlement(self, rows: list[int]) -> None:
        if not rows:
            return
        conflict = set(rows)
        members = [name for name, row in self._equations.axial.items() if row in conflict]
        load = max(
            self._structure.loads_by_kind.settlements,
            key=lambda load: sum(
                abs(d) for row, d in self._settlement_entries(load) if row in conflict
            ),
        )
        names = ", ".join(members if len(members) <= 10 else [*members[:10], "..."])
        raise StructureError(
            f"{load.place}: the settlement of support {load.node} would change the length of rigid "
            f"members ({names}); give them an EA"
        )
