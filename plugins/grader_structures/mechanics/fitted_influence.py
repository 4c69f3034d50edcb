"""Influence lines that are not plain cubics: with curves, of a slope, or with shear strain.

Six values at a member's first end fix all of it while it is unloaded: the force in x and y, the
moment, the movement in x and y, and the rotation. Each has one influence line. A load on the member
changes these six, as the sections beyond it see them.
"""

from collections.abc import Sequence

from .curved_spans import Shape, State, bent, carried, placed, read
from .equations import Equations
from .fitted_surface import FittedSurface
from .grid import Grid, Values
from .influence import panel_mapping, reciprocal_shapes, response
from .model import Deck, Effect, Member, NodeEffect, is_movement
from .piecewise import Piecewise
from .polynomials import substitute
from .solver import Solver
from .statics import Reading, node_reading
from .surface import Panel

# A unit in x, in y, and of turning.
_UNITS = ((1 + 0j, 0.0), (1j, 0.0), (0j, 1.0))


def needs_fitting(deck: Deck, equations: Equations, effect: Effect) -> bool:
    if any(name in equations.curved for name in deck.beams):
        return True
    if isinstance(effect, NodeEffect):
        return False
    member = equations.structure.members[effect.member]
    shears = effect.quantity == "deflection" and member.GA is not None
    return shears or effect.quantity == "slope" or member.curve is not None


def fitted_surface(
    deck: Deck, equations: Equations, solver: Solver, effect: Effect
) -> FittedSurface:
    if isinstance(effect, NodeEffect):
        (shape,) = reciprocal_shapes(equations, solver, [node_reading(equations, effect)])
        only = _joined(deck, _responses(deck, equations, shape))
        return FittedSurface([only], [], [Piecewise((0.0, 0.0), ((1.0,),))], None)
    member = equations.structure.members[effect.member]
    grid, count = Grid(member), 6 if is_movement(effect) else 3
    states = [carried(grid, *unit) for unit in _UNITS]
    shapes = [bent(grid, state) for state in states]
    readings = _readings(equations, member, grid, shapes)[:count]
    reciprocals = reciprocal_shapes(equations, solver, readings)
    lines = [_responses(deck, equations, shape) for shape in reciprocals]
    nothing = State(0j * grid.at, 0 * grid.at)
    rigid = [Shape(move + 1j * turn * grid.points, turn + 0 * grid.at) for move, turn in _UNITS]
    units = [*zip(states, shapes, strict=True), *[(nothing, shape) for shape in rigid]]
    weights = [grid.fitted(read(grid, effect.quantity, *unit)) for unit in units[:count]]
    index, steps, panel = deck.panel_of(member), [], None
    if index is not None:
        origin, rate = panel_mapping(deck, index, member)
        bears = deck.beams[index] == member.name
        width = deck.positions[index + 1] - deck.positions[index]
        direct, jumps = _as_simple_span(grid, shapes)
        for k, (line, shape) in enumerate(zip(lines, reciprocals, strict=True)):
            if bears:
                values = direct[k] + _sag(equations, grid, shape)
                jump = _across_panel(grid, jumps[k], width, rate)
                steps.append(
                    [jump if i == index else each.scaled(0) for i, each in enumerate(line)]
                )
            else:
                values = line[index].sample((grid.at - origin) / rate)
            line[index] = _across_panel(grid, values, width, rate)
        first = sum(len(each.pieces) for each in lines[0][:index])
        panel = Panel(first, origin, rate, float(bears))
    terms, added = ([_joined(deck, line) for line in each] for each in (lines, steps))
    return FittedSurface(terms, added, weights, panel)


def _readings(
    equations: Equations, member: Member, grid: Grid, shapes: list[Shape]
) -> list[Reading]:
    """The six values at the first end, as sums of unknowns."""
    modes = equations.modes(member)
    forces = [
        {mode.unknown: mode.force.real for mode in modes},
        {mode.unknown: mode.force.imag for mode in modes},
        {mode.unknown: mode.moment for mode in modes},
    ]
    turns = [(shape.movement[-1, -1] / grid.end).imag for shape in shapes]
    rotation = {
        row: -sum(turn * force[row] for turn, force in zip(turns, forces, strict=True))
        for row in forces[0]
    }
    first, second = (equations.freedoms[node] for node in member.ends)
    for freedoms, sign in ((first, -1), (second, 1)):
        rotation[freedoms["x"]] = sign * (1 / grid.end).imag
        rotation[freedoms["y"]] = sign * (1 / grid.end).real
    return [*forces, {first["x"]: 1.0}, {first["y"]: 1.0}, rotation]


def _as_simple_span(grid: Grid, shapes: list[Shape]) -> tuple[list[Values], list[Values]]:
    """What a unit load at each station adds to the six values, and what more for those beyond."""
    points, zero = grid.points, 0 * grid.at
    along_x, along_y, couple = shapes
    # The load acts as a force and a moment at the first end would, but bends nothing before itself.
    turn = along_y.rotation - points.real * couple.rotation
    move = along_y.movement - points.real * couple.movement - 1j * turn * points
    support = 1j * (1 - points / grid.end).conj()
    tip = move + 1j * turn * grid.end + points.real * couple.movement[-1, -1]
    tip += support.real * along_x.movement[-1, -1] + (support.imag - 1) * along_y.movement[-1, -1]
    direct = [support.real, support.imag, zero, zero, zero, -(tip / grid.end).imag]
    return direct, [zero, zero - 1, points.real, move.real, move.imag, turn]


def _responses(deck: Deck, equations: Equations, shape: list[float]) -> list[Piecewise]:
    """For each panel, the work of a unit downward load on the reciprocal `shape`."""
    lines = []
    for index, name in enumerate(deck.beams):
        width = deck.positions[index + 1] - deck.positions[index]
        if name is not None and name in equations.curved:
            grid = Grid(equations.structure.members[name])
            rate = panel_mapping(deck, index, grid.member)[1]
            lines.append(_across_panel(grid, _sag(equations, grid, shape), width, rate))
        else:
            lines.append(Piecewise((0.0, width), (response(deck, equations, shape, index),)))
    return lines


def _sag(equations: Equations, grid: Grid, shape: list[float]) -> Values:
    own = bent(grid, carried(grid, *equations.at_first_end(grid.member, shape)))
    return -placed(grid, own, *equations.end_movements(grid.member, shape)).movement.imag


def _across_panel(grid: Grid, values: Values, width: float, rate: float) -> Piecewise:
    """Values along a member, against the distance into its panel of the deck."""
    line = grid.fitted(values, backward=rate < 0)
    if grid.member.curve:
        return line
    return Piecewise((0.0, width), (substitute(line.pieces[0], 0.0, abs(rate)),))


def _joined(deck: Deck, lines: Sequence[Piecewise]) -> Piecewise:
    starts = [
        start + x
        for start, line in zip(deck.positions, lines, strict=False)
        for x in line.breaks[:-1]
    ]
    pieces = tuple(piece for line in lines for piece in line.pieces)
    return Piecewise((*starts, deck.length), pieces, frozenset(starts) - set(deck.positions))
