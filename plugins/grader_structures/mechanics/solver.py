"""Solving the equations: stability first, then rigid members that brace one another."""

import numpy as np

from .bracing import Bracing
from .equations import Equations
from .matrices import EPSILON, Array, Factors, factorise, null_space, probes
from .model import StructureError
from .unjoined import unjoined_nodes

ACCURACY = 1e-6
_MOST_NODES_NAMED = 40
# Flexibilities within this ratio of each other cannot cost the forces their accuracy.
_SAFE_RATIO = 1e5
_REFINEMENTS = 4


class UnstableError(StructureError):
    """Some nodes can move without straining anything."""


class Solver:
    """Turns loads and misfits into displacements and forces. The map is symmetric."""

    def __init__(self, equations: Equations) -> None:
        self._count = equations.freedom_count
        # The softest part is the unit of flexibility, so pivots never depend on the file's units.
        self._unit = max(equations.flexibility) or 1.0
        diagonal = np.array(equations.flexibility) / -self._unit
        factors = factorise(equations.matrix, diagonal)
        self._bracing = None
        # A mechanism or rigid bracing makes the matrix singular; most structures need no search.
        if not (factors and factors.far_from_singular()):
            _refuse_mechanism(equations)
            self._bracing = Bracing.of(equations)
        if self._bracing:
            # Cut rows carry nothing, whatever flexibility they are given, as nothing strains them.
            diagonal[self._bracing.redundants] = -1.0
            factors = factorise(equations.matrix, diagonal)
        if factors is None:
            raise _too_uneven()
        self._factors = factors
        stiffest = min(filter(None, equations.flexibility), default=1.0) / self._unit
        self._refinements = 1 if stiffest * _SAFE_RATIO >= 1 else _REFINEMENTS
        if equations.indeterminacy and self._refinements > 1:
            _refuse_inaccuracy(factors, self._count, stiffest)

    def solve(self, right: Array) -> Array:
        """The unknowns for each column of `right`; those that are only round-off come out as 0."""
        right = right.copy()
        right[self._count :] /= self._unit
        if self._bracing:
            self._bracing.make_compatible(right)
        unknowns, round_off = self._factors.solve(right, self._refinements)
        if self._bracing:
            self._bracing.share(unknowns, round_off)
        unknowns[abs(unknowns) <= 8 * round_off] = 0.0
        unknowns[: self._count] *= self._unit
        return unknowns

    def forbidden(self, right: Array) -> dict[int, float]:
        """The rigid rows whose misfits no movement can satisfy, with their forces for unit EA."""
        return self._bracing.forbidden(right) if self._bracing else {}


def _refuse_mechanism(equations: Equations) -> None:
    """Raises if some movement deforms nothing: that is a null vector of B, which has no units."""
    count = equations.freedom_count
    movements = null_space(equations.matrix[count:, :count])
    if not movements.size:
        return
    amounts = np.linalg.norm(movements, axis=1)
    travel = {
        node: max(amounts[index] for dof, index in freedoms.items() if dof != "rz")
        for node, freedoms in equations.freedoms.items()
    }
    noticeable = 1e-6 * max(travel.values())
    nodes = [node for node, amount in travel.items() if amount > noticeable]
    names = ", ".join(nodes[:_MOST_NODES_NAMED])
    if len(nodes) > _MOST_NODES_NAMED:
        names += f" and {len(nodes) - _MOST_NODES_NAMED:,} more"
    cause = "".join(f". See {warning}" for warning in unjoined_nodes(equations.structure)[:1])
    raise UnstableError(
        f"the structure is unstable: {'nodes' if len(nodes) > 1 else 'node'} {names} can move "
        f"without straining any member or support{cause}"
    )


def _refuse_inaccuracy(factors: Factors, count: int, stiffest: float) -> None:
    """Raises if floats have too few digits, as for a very stiff loop on something soft.

    The solution for test loads must satisfy each equation, and round-off must not move its forces.
    """
    loads = probes(factors.matrix.shape[0], 2)
    loads[count:] = 0.0
    unknowns, round_off = factors.solve(loads, _REFINEMENTS)
    force = abs(unknowns[count:]).max()
    gross = abs(factors.matrix).dot(abs(unknowns))
    gross[:count] += force
    gross[count:] += force * stiffest
    residual = abs(loads - factors.matrix.dot(unknowns))
    # The second term is what round-off in the residual itself leaves in every equation.
    satisfied = (residual <= 1e-10 * gross + 100 * EPSILON**2 * gross.max()).all()
    error = (round_off + factors.spread(residual))[count:].max()
    if not (satisfied and error <= ACCURACY * force):
        raise _too_uneven()


def _too_uneven() -> StructureError:
    return StructureError(
        "members: the stiffnesses differ too widely for the forces to be found to six figures; "
        "for a member that keeps its length, leave EA out instead of making it huge"
    )
