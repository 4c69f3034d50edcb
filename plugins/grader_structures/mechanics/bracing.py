"""Rigid members that brace one another, so that no deformation decides their forces.

Some sets of forces among them and the supports balance by themselves. In the limit of equal,
growing EA, those take the amounts that make the sum of length times mean tension squared least.
That is the problem of a truss with EA = 1, which is as sparse as the structure.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .equations import Equations
from .matrices import Array, Factors, assemble, factorise, pivots, probes
from .model import StructureError


class _Truss(NamedTuple):
    """`rows` are the rigid rows that take part, and `places` are their rows in `factors`."""

    factors: Factors
    rows: list[int]
    places: list[int]
    lengths: Array

    def locked_in(self, misfits: Array) -> Array:
        """The self-balancing forces that misfits leave."""
        right = np.zeros((self.factors.matrix.shape[0], misfits.shape[1]))
        right[self.places] = misfits
        return np.asarray(self.factors.solve(right, 1)[0][self.places])


class Bracing:
    """The rigid members that brace one another. Cutting the `redundants` removes all bracing.

    The truss is made only when needed: most beams have no axial force to share, and no misfit.
    """

    def __init__(self, equations: Equations) -> None:
        self._equations, self._rigid = equations, list(equations.rigid)
        self._members = [row for row, length in equations.rigid.items() if length]
        self._pivots = pivots([equations.entries(row) for row in self._rigid])
        self.redundants = [row for i, row in enumerate(self._rigid) if i not in self._pivots]

    @classmethod
    def of(cls, equations: Equations) -> "Bracing | None":
        if not equations.indeterminacy or not any(equations.rigid.values()):
            return None
        bracing = cls(equations)
        return bracing if bracing.redundants else None

    def share(self, unknowns: Array, round_off: Array) -> None:
        if not unknowns[self._members].any():
            return
        truss, rows = self._truss, self._truss.rows
        forces = unknowns[rows]
        unknowns[rows] = forces - truss.locked_in(truss.lengths * forces)
        round_off[rows] = round_off[rows].max(axis=0) + 1e-14 * abs(forces).max(axis=0)

    def make_compatible(self, right: Array) -> None:
        """The transpose of `share`: spreads a misfit as members of equal EA would take it up."""
        if right[self._rigid].any():
            truss = self._truss
            right[truss.rows] -= truss.lengths * truss.locked_in(right[truss.rows])

    def forbidden(self, right: Array) -> dict[int, float]:
        if not right[self._rigid].any():
            return {}
        truss = self._truss
        misfits = right[truss.rows]
        conflict = (-truss.locked_in(misfits)[:, 0]).tolist()
        limit = 1e-9 * abs(misfits).max(initial=0.0)
        return {row: f for row, f in zip(truss.rows, conflict, strict=True) if abs(f) > limit}

    @cached_property
    def _truss(self) -> _Truss:
        equations = self._equations
        # Holding every freedom that has no pivot makes the truss stable, and takes no force.
        free = {column: number for number, column in enumerate(sorted(self._pivots.values()))}
        rows = [
            {free[c]: entry for c, entry in equations.entries(row).items() if c in free}
            for row in self._rigid
        ]
        first = len(free)
        diagonal = np.array([*[0.0] * first, *equations.rigid.values()]) / equations.lever
        factors = factorise(assemble(rows, len(diagonal)), diagonal)
        if factors is None:
            raise StructureError("members: those without EA are too nearly in line; give them one")
        # The rows that take part are those that arbitrary misfits strain.
        forces, round_off = factors.solve(probes(len(diagonal), 2) * (diagonal > 0)[:, None], 1)
        strained = abs(forces) > np.maximum(8 * round_off, 1e-12)
        places = (first + np.flatnonzero(strained[first:].any(axis=1))).tolist()
        return _Truss(
            factors, [self._rigid[p - first] for p in places], places, diagonal[places, None]
        )
