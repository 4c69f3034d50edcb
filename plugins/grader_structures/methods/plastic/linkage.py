"""How a frame of rigid pieces moves when it hinges, and the work that its loads then do."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from grader_structures.mechanics import Dof, Mechanism, Member, PlasticHinge, Structure
from grader_structures.methods.equilibrium.loading import Action, Loading, Piece
from grader_structures.methods.naming import position
from grader_structures.methods.plastic.sites import Site

Array = NDArray[np.float64]
# The hinges of a mechanism, each with its position on its member.
Places = Mapping[Site, float]
# Each hinge's rotation, which is positive with a positive bending moment.
Turns = Mapping[Site, float]

_DOFS: tuple[Dof, ...] = ("x", "y", "rz")
_NOTHING = 1e-8


class Linkage:
    """Its unknowns are each node's movements, and the turn of each member's first piece.

    A spring holds, since it does not yield. Lengths are in the longest member's.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure, self.loading = structure, Loading(structure)
        self.size = max(member.length for member in structure.members.values())
        self._node = {node: 3 * n for n, node in enumerate(structure.nodes)}
        self._first_row: dict[str, int] = {}
        matrix = np.array(list(self._rows()))
        left, sizes, _ = np.linalg.svd(matrix)
        self._misfits = left[:, int(np.sum(sizes > _NOTHING)) :].T
        self._inverse = np.linalg.pinv(matrix, rcond=1e-10)

    def misfits(self, places: Places) -> Array:
        """A column for each hinge. Its rotations make a mechanism if the columns then cancel."""
        return np.asarray(self._misfits @ self._kinks(places))

    def modes(self, places: Places) -> Array:
        """A row of rotations for each independent mechanism that these hinges allow."""
        if not places:
            return np.zeros((0, 0))
        _, sizes, right = np.linalg.svd(np.vstack([self.misfits(places), np.zeros(len(places))]))
        return right[int(np.sum(sizes > _NOTHING)) :]

    def turns(self, places: Places) -> Turns | None:
        """None unless they make just one mechanism, in which all of them turn."""
        modes = self.modes(places)
        if len(modes) != 1 or abs(modes).min() < 1e-7:
            return None
        return dict(zip(places, (modes[0] / abs(modes).min()).tolist(), strict=True))

    def moved(self, places: Places, turns: Turns) -> Mechanism:
        unknowns = self._inverse @ self._kinks(places) @ [turns[site] for site in places]
        unknowns[abs(unknowns) < 1e-10 * max(map(abs, turns.values()))] = 0.0
        movements = {
            node: {
                dof: float(unknowns[first + n]) * (1 if dof == "rz" else self.size)
                for n, dof in enumerate(_DOFS)
            }
            for node, first in self._node.items()
        }
        hinges = (PlasticHinge(s.member.name, at, turns[s], s.side) for s, at in places.items())
        return Mechanism(0.0, tuple(hinges), movements, {})

    def work(self, places: Places, turns: Turns) -> float:
        return sum(
            load.size.value * move for load, move, _ in self.loads(self.moved(places, turns))
        )

    def loads(self, moved: Mechanism) -> Iterator[tuple[Action, float, float]]:
        """Each load that works, how far it moves, and how far the end of its piece does.

        A spread load is its resultant on each rigid piece.
        """
        least = 1e-9 * max(abs(hinge.rotation) for hinge in moved.hinges)
        for load, move, furthest in self._loads(moved):
            if abs(move) > least * (self.size if load.way else 1):
                yield load, move, furthest

    def _loads(self, moved: Mechanism) -> Iterator[tuple[Action, float, float]]:
        for node, own in moved.movements.items():
            for load in self.loading.actions([node], []):
                move = (complex(own["x"], own["y"]) / load.way).real if load.way else own["rz"]
                yield load, move, move
        for member in self.structure.beams:
            yield from self._on_a_member(moved, member)

    def _on_a_member(
        self, moved: Mechanism, member: Member
    ) -> Iterator[tuple[Action, float, float]]:
        hinges = [hinge for hinge in moved.hinges if hinge.member == member.name]
        origin = position(self.structure, member.ends[0])
        for low, high in pairwise(sorted({0.0, member.length, *(hinge.at for hinge in hinges)})):
            first, last = moved.movement(member, low), moved.movement(member, high)
            for load in self.loading.actions((), [Piece(member, low, high)]):
                at = abs(load.place - origin)
                if load.way:
                    move = (moved.movement(member, at) / load.way).real
                    ends = ((end / load.way).real for end in (first, last))
                    yield load, move, max(ends, key=abs) if load.spread else move
                else:  # A couple at an end of the piece may lie beyond the hinge there.
                    turn = ((last - first) / member.offset(high - low)).imag
                    if high - at < 1e-9 * member.length:
                        turn += sum(
                            h.rotation for h in hinges if (h.at, h.side) == (high, "before")
                        )
                    elif at < 1e-9 * member.length:
                        turn -= sum(h.rotation for h in hinges if not h.at)
                    yield load, turn, turn

    def _kinks(self, places: Places) -> Array:
        columns = np.zeros((self._inverse.shape[1], len(places)))
        for index, (site, at) in enumerate(places.items()):
            member, row = site.member, self._first_row[site.member.name]
            swing = 1j * member.offset(member.length - at) / self.size
            columns[row : row + 4, index] = swing.real, swing.imag, 0.0, not member.pinned[1]
        return columns

    def _rows(self) -> Iterator[Sequence[float]]:
        members, nodes = self.structure.members.values(), self._node

        def row(entries: Mapping[int, float]) -> list[float]:
            return [entries.get(n, 0.0) for n in range(3 * len(nodes) + len(members))]

        for index, member in enumerate(members):
            self._first_row[member.name], turn = 4 * index, 3 * len(nodes) + index
            first, second = (nodes[node] for node in member.ends)
            swing = 1j * member.offset(member.length) / self.size
            yield row({second: 1, first: -1, turn: -swing.real})
            yield row({second + 1: 1, first + 1: -1, turn: -swing.imag})
            for end, is_pinned in zip((first, second), member.pinned, strict=True):
                yield row({} if is_pinned else {end + 2: 1, turn: -1})
        for node, support in self.structure.supports.items():
            for dof in (*support.holds, *support.springs):
                yield row({nodes[node] + _DOFS.index(dof): 1})
            if support.incline is not None:
                angle = np.radians(support.incline)
                yield row({nodes[node]: -np.sin(angle), nodes[node] + 1: np.cos(angle)})
