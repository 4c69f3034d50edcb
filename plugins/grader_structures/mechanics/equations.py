"""The unknowns of a structure, and how its geometry ties them together.

The unknowns are the nodes' displacements u, then the forces q: one along each member, up to two
bending modes in each beam, and one in each support direction. With B from the geometry and the
diagonal flexibility F,

    equilibrium     Bᵀ q       = loads on the nodes
    compatibility   B u - F q  = misfits (from what acts within members, and settlements)

A member that keeps its length and a support that holds are rows whose F is exactly 0. Rotations are
multiplied by `lever`, and couples divided by it, so that B has no units.
"""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from .curved_spans import Mode, modes_of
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


class Equations:
    """`matrix` is [[0, Bᵀ], [B, 0]]; the other attributes say which unknown is which.

    A curved member's unknowns are all in `curved`. A `slack` bar has none.
    """

    def __init__(self, structure: Structure, slack: Collection[str] = ()) -> None:
        self.structure, members = structure, structure.members.values()
        self.lever = sum([member.length for member in members]) / len(members)
        self.freedoms = _number_freedoms(structure)
        self.freedom_count = sum(map(len, self.freedoms.values()))
        self.flexibility = [0.0] * self.freedom_count
        # Rows with no flexibility, each with its member's length, or 0 for a support.
        self.rigid: dict[int, float] = {}
        self._rows: list[dict[int, float]] = []
        self.axial: dict[str, int] = {}
        self.bending: dict[str, list[Bending]] = {}
        self.curved: dict[str, list[Mode]] = {}
        for member in members:
            if member.curve:
                self.curved[member.name] = self._add_curved(member)
            elif member.name not in slack:
                self.axial[member.name] = self._add_axial(member)
        for member in members:
            self.bending[member.name] = self._add_bending(member)
        self.restraints = {
            node: self._add_support(node, support) for node, support in structure.supports.items()
        }
        self.size = len(self.flexibility)
        self.matrix = assemble(self._rows, self.size)

    @property
    def indeterminacy(self) -> int:
        """Unknown forces less equations of equilibrium."""
        return self.size - 2 * self.freedom_count

    def scale(self, dof: Dof) -> float:
        """The factor from a node's unknown to its displacement, and from a load to its entry."""
        return 1 / self.lever if dof == "rz" else 1.0

    def entries(self, row: int) -> dict[int, float]:
        """A force's row of B, as a map from freedom to entry."""
        return self._rows[row - self.freedom_count]

    def modes(self, member: Member) -> list[Mode]:
        """Each unknown of a plane member, straight or curved."""
        if member.curve:
            return self.curved[member.name]
        axis, bending = complex(*member.axis), self.bending[member.name]
        modes = [Mode(mode.unknown, 1j * axis * mode.shear, mode.moment) for mode in bending]
        return [*modes, Mode(self.axial[member.name], -axis, 0.0)]

    def at_first_end(self, member: Member, unknowns: Sequence[float]) -> tuple[complex, float]:
        """The force and the sagging moment that its unknowns give a plane member there."""
        modes = self.modes(member)
        force = sum(unknowns[mode.unknown] * mode.force for mode in modes)
        return force, sum(unknowns[mode.unknown] * mode.moment for mode in modes)

    def end_movements(self, member: Member, unknowns: Sequence[float]) -> tuple[complex, complex]:
        first, second = (self.freedoms[node]["x"] for node in member.ends)
        return complex(*unknowns[first : first + 2]), complex(*unknowns[second : second + 2])

    def _add_row(self, entries: dict[int, float], flexibility: float) -> int:
        self._rows.append(entries)
        self.flexibility.append(flexibility)
        return len(self.flexibility) - 1

    def _add_axial(self, member: Member) -> int:
        """Adds a row for the mean tension, which alone decides the change of length."""
        first, second = self.freedoms[member.ends[0]]["x"], self.freedoms[member.ends[1]]["x"]
        entries = {}
        for axis, cosine in enumerate(member.axis):
            if cosine:
                entries[first + axis], entries[second + axis] = -cosine, cosine
        row = self._add_row(entries, member.length / member.EA if member.EA else 0.0)
        if member.EA is None:
            self.rigid[row] = member.length
        return row

    def _add_bending(self, member: Member) -> list[Bending]:
        """Adds rows for uniform moment and pure shear. They are orthogonal, so F stays diagonal."""
        if member.pinned == (True, True) or member.curve:
            return []
        length, lever, (cos, sin) = member.length, self.lever, member.axis
        first, second = self.freedoms[member.ends[0]], self.freedoms[member.ends[1]]
        modes = []
        if member.pinned == (False, False):
            turn = {first["rz"]: -1.0, second["rz"]: 1.0}
            modes.append(Bending(self._add_row(turn, lever**2 * length / member.EI), lever, 0.0))
            start = -length / 2
        else:
            start = 0.0 if member.pinned[0] else -length
        # A unit shear, with the moment zero at the pinned end or else at the middle.
        end = start + length
        sway = {first["x"]: -sin, first["y"]: cos, second["x"]: sin, second["y"]: -cos}
        if start:
            sway[first["rz"]] = -start / lever
        if end:
            sway[second["rz"]] = end / lever
        flexibility = length * (start * start + start * end + end * end) / (3 * member.EI)
        if member.GA:
            flexibility += length / member.GA
        modes.append(Bending(self._add_row(sway, flexibility), start, 1.0))
        return modes

    def _add_curved(self, member: Member) -> list[Mode]:
        first, second = self.freedoms[member.ends[0]], self.freedoms[member.ends[1]]
        modes = []
        for force, moment, flexibility in modes_of(member, self.lever):
            mode = Mode(len(self.flexibility), force, moment)
            entries = {first["x"]: force.real, first["y"]: force.imag}
            entries |= {second["x"]: -force.real, second["y"]: -force.imag}
            if not member.pinned[0]:
                entries[first["rz"]] = -moment / self.lever
            if not member.pinned[1]:
                entries[second["rz"]] = mode.moment_at(member.offset(member.length)) / self.lever
            self._add_row(entries, flexibility)
            modes.append(mode)
        return modes

    def _add_support(self, node: str, support: Support) -> list[Restraint]:
        """Each direction of a support is a row; the unknown in it is the reaction."""
        freedoms, restraints = self.freedoms[node], []
        for dof in (*support.holds, *support.springs):
            scale = self.scale(dof)
            give = 1 / (support.springs[dof] * scale**2) if dof in support.springs else 0.0
            row = self._add_row({freedoms[dof]: -1.0}, give)
            restraints.append(Restraint(row, {dof: 1 / scale}))
            if not give:
                self.rigid[row] = 0.0
        if support.incline is not None:
            normal = _normal(support.incline)
            row = self._add_row({freedoms[dof]: -share for dof, share in normal.items()}, 0.0)
            restraints.append(Restraint(row, normal))
            self.rigid[row] = 0.0
        return restraints


def _number_freedoms(structure: Structure) -> dict[str, dict[Dof, int]]:
    """Numbers the freedoms. A node has a rotation only if a member or support gives it a couple."""
    turning = set()
    for member in structure.members.values():
        if not member.pinned[0]:
            turning.add(member.ends[0])
        if not member.pinned[1]:
            turning.add(member.ends[1])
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
