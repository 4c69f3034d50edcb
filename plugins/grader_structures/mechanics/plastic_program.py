"""The linear programs of plastic collapse. SciPy is loaded only when one is solved."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .loading import Loading
from .matrices import Array
from .model import Member, Side, StructureError

TOLERANCE = 1e-10


class Section(NamedTuple):
    """`sign` times the moment is limited here. `simple` is the moment as a simple span."""

    member: Member
    at: float
    side: Side
    sign: float
    simple: float


def strength(beam: Member) -> float:
    assert beam.Mp is not None
    return beam.Mp


class Program:
    """The forces balance the loads, and at each section the moment is within one share of Mp.

    To keep its numbers near 1, it works in units of a typical `moment` and `plastic` moment.
    """

    def __init__(
        self, loading: Loading, sections: Sequence[Section], moment: float, plastic: float
    ) -> None:
        equations = loading.equations
        first, count = equations.freedom_count, equations.size - equations.freedom_count
        self._lever, self._force, self._share = (
            equations.lever,
            moment / equations.lever,
            moment / plastic,
        )
        rows = [
            {
                mode.unknown - first: sign * mode.moment_at(member.offset(at)) / self._lever
                for mode in equations.modes(member)
            }
            for member, at, _, sign, _ in sections
        ]
        # Its variables are the forces. A bar that can go slack limits the sign of one of them.
        signs = [
            {equations.axial[bar.name] - first: -1.0 if bar.only == "tension" else 1.0}
            for bar in equations.structure.members.values()
            if bar.only
        ]
        self._limits, zeros = _sparse(rows + signs, count), [0.0] * len(signs)
        self._room = np.array([-each.sign * each.simple / moment for each in sections] + zeros)
        self._plastic = np.array(
            [min(strength(each.member) / plastic, 1e12) for each in sections] + zeros
        )
        self._balance = _sparse([equations.entries(first + i) for i in range(count)], first).T
        self._loads = loading.right[:first, 0] / self._force
        self._section_count = len(sections)

    def least_share(self) -> tuple[float, Array, Array, Array]:
        """The share and the forces; then the mechanism's movements and rotations."""
        count = self._limits.shape[1]
        answer = _minimised(
            [*[0.0] * count, 1.0],
            ([self._limits, -self._plastic[:, None]], self._room),
            ([self._balance, np.zeros((len(self._loads), 1))], self._loads),
            [*[(None, None)] * count, (0.0, None)],
        )
        if not answer.success:
            raise StructureError(
                "collapse cannot be found, as sizes, loads or Mp differ too widely"
            )
        rotations = -answer.ineqlin.marginals[: self._section_count]
        rotations[rotations <= 10 * TOLERANCE * rotations.max()] = 0.0
        share, forces = float(answer.x[-1]) * self._share, answer.x[:-1] * self._force
        return share, forces, answer.eqlin.marginals * self._lever, rotations

    def nearest(self, forces: Array, share: float) -> Array | None:
        """The forces within `share` that differ least from those given, if they can be found."""
        start = forces / self._force
        room = self._room + self._plastic * share / self._share - self._limits @ start
        answer = _minimised(
            [1.0] * 2 * len(start),
            ([self._limits, -self._limits], room + TOLERANCE),
            ([self._balance, -self._balance], self._loads - self._balance @ start),
            (0.0, None),
        )
        if not answer.success:
            return None
        more, less = np.split(answer.x, 2)
        return np.asarray(forces + (more - less) * self._force)


def _minimised(
    costs: list[float],
    at_most: tuple[list[Any], Array],
    equal: tuple[list[Any], Array],
    bounds: object,
) -> Any:
    """Each condition is the blocks of a matrix, from left to right, and a right-hand side."""
    from scipy.optimize import linprog
    from scipy.sparse import csr_array, hstack

    upper, level = (hstack([csr_array(b) for b in blocks]) for blocks, _ in (at_most, equal))
    options = {"primal_feasibility_tolerance": TOLERANCE, "dual_feasibility_tolerance": TOLERANCE}
    return linprog(costs, upper, at_most[1], level, equal[1], bounds, "highs-ds", options=options)


def _sparse(rows: list[dict[int, float]], width: int) -> Any:
    from scipy.sparse import csr_array

    values = [entry for row in rows for entry in row.values()]
    columns = np.array([column for row in rows for column in row], np.int32)
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return csr_array((values, columns, starts), shape=(len(rows), width))
