"""Each way in which a support holds the structure."""

import math
from typing import NamedTuple

from grader_structures.mechanics import NodeEffect, NodeLoad, Structure
from grader_structures.methods.equilibrium.bodies import NORMAL

# Along x, y and z, and turning.
Way = tuple[float, float, float, float]
WAYS: dict[str, Way] = {
    "x": (1, 0, 0, 0),
    "y": (0, 1, 0, 0),
    "z": (0, 0, 1, 0),
    "rz": (0, 0, 0, 1),
}


class Restraint(NamedTuple):
    """`stiffness` is that of a spring. The support moves by `settlement` along `way`."""

    effect: NodeEffect
    way: Way
    stiffness: float | None
    settlement: float

    def load(self, size: float) -> NodeLoad:
        x, y, z, turn = (size * each for each in self.way)
        return NodeLoad(self.effect.node, x, y, z, turn)


def restraints(structure: Structure) -> dict[NodeEffect, Restraint]:
    """By its reaction."""
    found, settlements = {}, structure.loads_by_kind.settlements
    for node, support in structure.supports.items():
        ways = {dof: WAYS[dof] for dof in (*support.holds, *support.springs)}
        if support.incline is not None:
            angle = math.radians(support.incline)
            ways[NORMAL] = (-math.sin(angle), math.cos(angle), 0, 0)
        moves = [(s.dx, s.dy, s.dz, s.rz) for s in settlements if s.node == node]
        for dof, way in ways.items():
            moved = sum(a * b for move in moves for a, b in zip(way, move, strict=True))
            effect = NodeEffect("reaction", node, dof)
            found[effect] = Restraint(effect, way, support.springs.get(dof), moved)
    return found
