"""The structure under its standing loads."""

from typing import assert_never

from . import spans
from .equations import Equations
from .loading import Loading
from .model import FreeStrain, Member, NodeEffect, Quantity, StructureError
from .piecewise import Piecewise, net, total
from .solver import Solver

# A quantity as a weighted sum of unknowns: an unknown's number to its weight.
Reading = dict[int, float]


def node_reading(equations: Equations, effect: NodeEffect) -> Reading:
    node, dof = effect.node, effect.dof
    if effect.quantity == "reaction":
        held = equations.restraints.get(node, [])
        return {each.unknown: each.components[dof] for each in held if dof in each.components}
    if dof not in equations.freedoms[node]:
        raise StructureError(f"node {node} is a hinge, so it has no single rotation")
    return {equations.freedoms[node][dof]: equations.scale(dof)}


class Statics:
    """The values of the unknowns, and each member's diagrams when they are first asked for."""

    def __init__(self, loading: Loading, unknowns: list[float]) -> None:
        self._loading, self._equations, self._unknowns = loading, loading.equations, unknowns
        self._diagrams: dict[tuple[str, Quantity], Piecewise] = {}

    @classmethod
    def solved(cls, loading: Loading, solver: Solver) -> "Statics":
        if loading.is_empty:
            return cls(loading, [0.0] * len(loading.right))
        if conflict := solver.forbidden(loading.right):
            raise loading.refusal(conflict)
        return cls(loading, solver.solve(loading.right)[:, 0].tolist())

    def at_node(self, effect: NodeEffect) -> float:
        amount = 0.0
        for index, weight in node_reading(self._equations, effect).items():
            part = weight * self._unknowns[index]
            amount = net(amount + part, abs(amount)) if amount else part + 0.0
        return amount

    def diagram(self, member: Member, quantity: Quantity) -> Piecewise:
        key = member.name, quantity
        if key not in self._diagrams:
            draw = self._draw_curved if member.curve else self._draw
            self._diagrams[key] = draw(member, quantity)
        return self._diagrams[key]

    def axial_displacement(self, member: Member) -> Piecewise:
        if member.curve:
            return self._draw_curved(member, None)
        (first, _), (second, _) = (self._movement(member, node) for node in member.ends)
        # The ends of a slack bar move as the rest of the structure lets them.
        slack = member.name not in self._equations.axial
        elongation = second - first if slack else self._free(member).elongation
        strain = self.diagram(member, "axial").scaled(1 / member.EA if member.EA else 0.0)
        return strain.raised(elongation / member.length).integral(first)

    def _free(self, member: Member) -> FreeStrain:
        return self._loading.free.get(member.name) or FreeStrain()

    def _movement(self, member: Member, node: str) -> tuple[float, float]:
        freedoms = self._equations.freedoms[node]
        return member.local(self._unknowns[freedoms["x"]], self._unknowns[freedoms["y"]])

    def _draw(self, member: Member, quantity: Quantity) -> Piecewise:
        name, unknowns = member.name, self._unknowns
        loads, modes = self._loading.on_member.get(name, ()), self._equations.bending[name]
        along, across = self._loading.spans[name].first if loads else (0.0, 0.0)
        match quantity:
            case "axial":
                row = self._equations.axial.get(name)
                return spans.axial(
                    member, loads, 0.0 if row is None else total(along, unknowns[row])
                )
            case "shear":
                start = total(-across, *[unknowns[mode.unknown] * mode.shear for mode in modes])
                return spans.shear(member, loads, start)
            case "moment":
                start = total(*[unknowns[mode.unknown] * mode.moment for mode in modes])
                return spans.moment(self.diagram(member, "shear"), loads, start)
            case "slope":
                first, second = (self._movement(member, node)[1] for node in member.ends)
                curvature = self.diagram(member, "moment").scaled(1 / member.EI)
                curvature = curvature.raised(self._free(member).curvature)
                return spans.slope(member, curvature, self.diagram(member, "shear"), second - first)
            case "deflection":
                slope, shear = self.diagram(member, "slope"), self.diagram(member, "shear")
                first = self._movement(member, member.ends[0])[1]
                return spans.deflection(member, slope, shear, first)
            case _:
                assert_never(quantity)

    def _draw_curved(self, member: Member, quantity: Quantity | None) -> Piecewise:
        return self._loading.curved[member.name].diagram(
            quantity,
            self._equations.at_first_end(member, self._unknowns),
            self._equations.end_movements(member, self._unknowns),
        )
