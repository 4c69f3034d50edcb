"""One curved member under its own loads. Forces and movements are complex, in global axes.

As a straight member does, it carries its loads as a simple span, and its unknowns add the rest.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, assert_never

import numpy as np

from .grid import Grid, Values
from .model import FreeStrain, Member, PointLoad, Quantity, SpreadLoad, by_kind
from .piecewise import ROUND_OFF, Piecewise, net

_UNSTRAINED = FreeStrain()


class Mode(NamedTuple):
    """Unknown number `unknown` multiplies this force on the first end, and sagging moment there."""

    unknown: int
    force: complex
    moment: float

    def moment_at(self, offset: complex) -> float:
        return self.moment + (offset.conjugate() * self.force).imag


class State(NamedTuple):
    """At each station: the sum of the forces up to it, and the sagging moment."""

    force: Values
    moment: Values


class Shape(NamedTuple):
    """At each station: the movement, and the rotation of the section."""

    movement: Values
    rotation: Values


def carried(grid: Grid, force: complex, moment: float) -> State:
    """The state of an unloaded member, from the force and the moment at its first end."""
    return State(np.full(grid.at.shape, force + 0j), moment + (grid.points.conj() * force).imag)


def _strains(grid: Grid, state: State, free: FreeStrain) -> tuple[Values, Values]:
    """Per unit length: the movement from stretch and shear, and the rotation."""
    member, local = grid.member, state.force / grid.tangents
    stretch = free.elongation / member.chord - local.real / (member.EA or np.inf)
    slide = -local.imag / (member.GA or np.inf)
    softness = abs(grid.tangents.real) if member.curve and member.curve.secant else 1.0
    curvature = softness * state.moment / member.EI + free.curvature
    return (stretch + 1j * slide) * grid.tangents, curvature


def work(grid: Grid, virtual: State, real: State, free: FreeStrain = _UNSTRAINED) -> float:
    """The work that the `virtual` forces do on the `real` strains."""
    strain, curvature = _strains(grid, real, free)
    density = virtual.moment * curvature - (virtual.force.conj() * strain).real
    return net(float(grid.integral(density)[-1, -1]), float(grid.integral(abs(density))[-1, -1]))


def bent(grid: Grid, state: State, free: FreeStrain = _UNSTRAINED) -> Shape:
    """The shape if the first end is fixed."""
    strain, curvature = _strains(grid, state, free)
    rotation = grid.integral(curvature)
    return Shape(grid.integral(strain + 1j * rotation * grid.tangents), rotation)


def placed(grid: Grid, shape: Shape, first: complex, second: complex) -> Shape:
    """A shape from `bent`, carried onto the given movements of the two ends."""
    turn = (second - first - shape.movement[-1, -1]) / grid.end
    return Shape(first + shape.movement + turn * grid.points, shape.rotation + turn.imag)


def read(grid: Grid, quantity: Quantity, state: State, shape: Shape) -> Values:
    match quantity:
        case "axial":
            return -(state.force / grid.tangents).real
        case "shear":
            return (state.force / grid.tangents).imag
        case "moment":
            return state.moment
        case "deflection":
            return (shape.movement / grid.tangents).imag
        case "slope":
            return shape.rotation
        case _:
            assert_never(quantity)


def modes_of(member: Member, lever: float) -> list[tuple[complex, float, float]]:
    """The (force, moment, flexibility) of each unknown. None does work on another's strains."""
    grid, axis = Grid(member), complex(*member.axis)
    wanted = [(0j, lever)] if not any(member.pinned) else []
    if not all(member.pinned):
        wanted.append((1j * axis, -member.chord if member.pinned[1] else 0.0))
    modes: list[tuple[complex, float, float]] = []
    for force, moment in [*wanted, (-axis, 0.0)]:
        for other_force, other_moment, flexibility in modes:
            other = carried(grid, other_force, other_moment)
            share = work(grid, other, carried(grid, force, moment)) / flexibility
            force, moment = force - share * other_force, moment - share * other_moment
        state = carried(grid, force, moment)
        modes.append((force, moment, work(grid, state, state)))
    return modes


class CurvedSpan:
    """`first` and `second` are the forces that the loads pass to the member's nodes."""

    def __init__(
        self, member: Member, loads: Sequence[PointLoad | SpreadLoad], free: FreeStrain
    ) -> None:
        _, _, points, spread, _ = by_kind(loads)
        edges = [edge for load in spread for edge in (load.start, load.end)]
        grid = self.grid = Grid(member, [*edges, *[load.at for load in points]])
        force = grid.integral(sum((intensity(grid, load) for load in spread), 0j * grid.at))
        whole, couples = complex(force[-1, -1]), np.zeros(grid.starts.shape)
        for load in points:
            force += complex(load.fx, load.fy) * (grid.starts >= load.at)
            couples += load.mz * (grid.starts >= load.at)
            whole += complex(load.fx, load.fy)
        # The imaginary part is the moment of the loads passed. The whole gives the lever rule.
        levered = grid.integral(grid.tangents.conj() * force)
        couple = sum(load.mz for load in points)
        first = (complex(levered[-1, -1]) - 1j * couple) / grid.end.conjugate()
        gross = float(abs(force).max()) + abs(first)
        self.first, self.second = (
            complex(net(each.real, gross), net(each.imag, gross)) for each in (first, whole - first)
        )
        support = carried(grid, -self.first, 0.0)
        self._state = State(force + support.force, levered.imag - couples + support.moment)
        self._free = free

    def misfit(self, mode: Mode) -> float:
        """How far the loads open the member in the sense of one of its unknowns."""
        virtual = carried(self.grid, mode.force, mode.moment)
        return work(self.grid, virtual, self._state, self._free)

    def diagram(
        self,
        quantity: Quantity | None,
        start: tuple[complex, float],
        ends: tuple[complex, complex],
    ) -> Piecewise:
        """A quantity, or for None the movement along the tangent.

        `start` is the force and moment that the unknowns add, and `ends` are the nodes' movements.
        """
        grid, own, added = self.grid, self._state, carried(self.grid, *start)
        force = abs(own.force).max() + abs(start[0])
        moment = abs(own.moment).max() + abs(added.moment).max()
        state = State(own.force + added.force, _net(own.moment + added.moment, moment))
        shape = placed(grid, bent(grid, state, self._free), *ends)
        # Moments that cancel, and free curvature that is wholly resisted, leave only round-off.
        chord = grid.member.chord
        cancelled = 1e-3 * moment / grid.member.EI + abs(self._free.curvature)
        turning = abs(shape.rotation).max() + abs(shape.movement).max() / chord + cancelled * chord
        if quantity is None:
            values = (shape.movement / grid.tangents).real
        else:
            values = read(grid, quantity, state, shape)
        sizes = {"axial": force, "shear": force, "moment": moment, "slope": turning}
        return grid.fitted(_net(values, sizes.get(quantity or "", turning * chord)))


def intensity(grid: Grid, load: SpreadLoad) -> Values:
    """The load per unit length along the curve."""
    covered = (grid.starts >= load.start) & (grid.starts < load.end)
    places: Any = grid.at.clip(load.start, load.end)
    given = load.intensity(places) * covered
    if not load.projected:
        return np.asarray(given)
    tangents = grid.tangents
    return np.asarray(given.real * abs(tangents.imag) + 1j * given.imag * abs(tangents.real))


def _net(values: Values, gross: float) -> Values:
    return np.where(abs(values) > ROUND_OFF * gross, values, 0.0)
