"""The unknowns of a structure, and how its geometry ties them together.

The unknowns are the nodes' displacements u, then the forces q: one along each member, up to two
bending modes in each beam, and one in each support direction. With B from the geometry and the
diagonal flexibility F,

    equilibrium     Bᵀ q       = loads on the nodes
    compatibility   B u - F q  = misfits (from loads within members, and settlements)

A member that keeps its length and a support that holds are rows whose F is exactly 0. Rotations are
multiplied by `lever`, and couples divided by it, so that B has no units.
"""

import math
from typing import NamedTuple

from .matrices import assemble
from .model import Dof, Member, Structure, Support


class Bending(NamedTuple):
    """Unknown number `unknown` multiplies the sagging moment `moment + shear * x` along a beam."""

    unknown: int
    moment: float
    shear: float


class Restraint(NamedTuple):
    """Unknown number `unknown` multiplies the reactions in `components`."""

    unknown: int
    components: dict[Dof, float]
    rigid: bool


class Equations:
    """`matrix` is [[0, Bᵀ], [B, 0]]; the other attributes say which unknown is which."""

    def __init__(self, structure: Structure) -> None:
        members = structure.members.values()
        self.lever = sum([member.length for member in members]) / len(members)
        self.freedoms = _number_freedoms(structure)
        self.freedom_count = sum(map(len, self.freedoms.values()))
        self.flexibility = [0.0] * self.freedom_count
        # Rows with no flexibility, each with its member's length, or 0 for a support.
        self.rigid: dict[int, float] = {}
        self._rows: list[int] = []
        self._columns: list[int] = []
        self._values: list[float] = []
        self.axial = {member.name: self._add_axial(member) for member in members}
        self.bending = {member.name: self._add_bending(member) for member in members}
        self.restraints = {
            node: self._add_support(node, support) for node, support in structure.supports.items()
        }
        self.size = len(self.flexibility)
        self.matrix = assemble(self._rows, self._columns, self._values, self.size)

    @property
    def indeterminacy(self) -> int:
        """Unknown forces less equations of equilibrium."""
        return self.size - 2 * self.freedom_count

    def scale(self, dof: Dof) -> float:
        """The factor from a node's unknown to its displacement, and from a load to its entry."""
        return 1 / self.lever if dof == "rz" else 1.0

    def _add_row(self, columns: list[int], values: list[float], flexibility: float) -> int:
        row = len(self.flexibility)
        self.flexibility.append(flexibility)
        self._rows += [row] * len(columns)
        self._columns += columns
        self._values += values
        return row

    def _add_axial(self, member: Member) -> int:
        """The unknown is the mean tension, which is all that the change of length depends on."""
        first, second = self.freedoms[member.ends[0]]["x"], self.freedoms[member.ends[1]]["x"]
        count = len(member.axis)
        row = self._add_row(
            [*range(first, first + count), *range(second, second + count)],
            [*[-cosine for cosine in member.axis], *member.axis],
            member.length / member.EA if member.EA else 0.0,
        )
        if member.EA is None:
            self.rigid[row] = member.length
        return row

    def _add_bending(self, member: Member) -> list[Bending]:
        """Uniform moment and pure shear do no work on each other, which keeps F diagonal."""
        if all(member.pinned):
            return []
        length, (cos, sin) = member.length, member.axis
        if any(member.pinned):
            shapes = [(0.0 if member.pinned[0] else -length, 1.0)]
        else:
            shapes = [(self.lever, 0.0), (-length / 2, 1.0)]
        first, second = self.freedoms[member.ends[0]], self.freedoms[member.ends[1]]
        modes = []
        for start, shear in shapes:
            end = start + shear * length
            columns = [first["x"], first["y"], second["x"], second["y"]]
            values = [-shear * sin, shear * cos, shear * sin, -shear * cos]
            for node, couple in ((first, -start), (second, end)):
                if couple:
                    columns.append(node["rz"])
                    values.append(couple / self.lever)
            flexibility = length * (start * start + start * end + end * end) / (3 * member.EI)
            modes.append(Bending(self._add_row(columns, values, flexibility), start, shear))
        return modes

    def _add_support(self, node: str, support: Support) -> list[Restraint]:
        restraints = [self._add_restraint(node, {dof: 1.0}) for dof in support.holds]
        if support.incline is not None:
            restraints.append(self._add_restraint(node, _normal(support.incline)))
        for dof, stiffness in support.springs.items():
            flexibility = 1 / (stiffness * self.scale(dof) ** 2)
            restraints.append(self._add_restraint(node, {dof: 1.0}, flexibility))
        return restraints

    def _add_restraint(self, node: str, way: dict[Dof, float], give: float = 0.0) -> Restraint:
        columns = [self.freedoms[node][dof] for dof in way]
        row = self._add_row(columns, [-cosine for cosine in way.values()], give)
        if not give:
            self.rigid[row] = 0.0
        return Restraint(row, {dof: way[dof] / self.scale(dof) for dof in way}, not give)


def _number_freedoms(structure: Structure) -> dict[str, dict[Dof, int]]:
    """A node has a rotation only if a member's end or its support can put a couple on it."""
    turning = {
        node
        for member in structure.members.values()
        if member.kind == "beam"
        for node, pinned in zip(member.ends, member.pinned, strict=True)
        if not pinned
    }
    for node, support in structure.supports.items():
        if "rz" in support.holds or "rz" in support.springs:
            turning.add(node)
    freedoms: dict[str, dict[Dof, int]] = {}
    count, in_space = 0, structure.in_space
    for node in structure.nodes:
        freedoms[node] = {"x": count, "y": count + 1}
        if in_space or node in turning:
            freedoms[node]["z" if in_space else "rz"] = count + 2
        count += len(freedoms[node])
    return freedoms


def _normal(degrees: float) -> dict[Dof, float]:
    """The normal to a sloping surface, exact for a floor or a wall."""
    angle = math.radians(degrees % 360)
    sin, cos = math.sin(angle), math.cos(angle)
    return {"x": -sin, "y": cos} if degrees % 90 else {"x": round(-sin), "y": round(cos)}
