"""The givens of a rigid joint O that carries a couple, which is positive clockwise."""

from typing import Any, Literal

from grader import Value
from grader_structures.methods.notation import UNITS, UnitSystem

FarEnd = Literal["fixed", "pinned", "free", "symmetric", "antisymmetric"]

# The members run left, right, down and up from O.
WAYS = {"A": (-1, 0), "B": (1, 0), "C": (0, -1), "D": (0, 1)}
# In a frame with two like joints, O and B, these are the far ends of B's other members.
TWINS = {"A": "E", "C": "F", "D": "G"}


class Arm(Value):
    """A member at the joint. `rigidity` is a multiple of EI."""

    length: float
    rigidity: float
    far_end: FarEnd


class Joint(Value):
    """`arms` are in the order of `WAYS`. Only OB may be symmetric or antisymmetric."""

    units: UnitSystem = "SI"
    arms: tuple[Arm, ...]
    ei: float
    couple: float

    @property
    def members(self) -> dict[str, Arm]:
        return {f"O{end}": arm for end, arm in zip(WAYS, self.arms, strict=False)}

    @property
    def twin_couple(self) -> float:
        """The couple at B, if B is the mirror image of O."""
        return self.couple * {"symmetric": -1, "antisymmetric": 1}.get(self.arms[1].far_end, 0)


def structure_of(joint: Joint) -> dict[str, Any]:
    """The frame as a structure file, without `find`."""
    nodes, members, supports = {"O": [0.0, 0.0]}, {}, {}
    for name, arm in joint.members.items():
        x, y = (arm.length * way for way in WAYS[name[1]])
        ends = {name: [x, y]}
        if joint.twin_couple and name[1] in TWINS:
            ends[f"B{TWINS[name[1]]}"] = [joint.arms[1].length - x, y]
        for member, point in ends.items():
            nodes[member[1]] = point
            members[member] = {"ends": [*member], "EI": arm.rigidity * joint.ei}
            if arm.far_end in ("fixed", "pinned"):
                supports[member[1]] = "fixed" if arm.far_end == "fixed" else "pin"
    couples = {"O": joint.couple, "B": joint.twin_couple}
    return {
        "units": UNITS[joint.units].name,
        "nodes": nodes,
        "members": members,
        "supports": supports,
        "loads": [{"node": node, "mz": -couple} for node, couple in couples.items() if couple],
    }
