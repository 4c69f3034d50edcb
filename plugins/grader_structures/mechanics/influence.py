"""Influence lines by the reciprocal theorem: one solution gives a quantity's whole line.

A quantity is a weighted sum of unknowns. The equations are symmetric, so solving them with those
weights as the right-hand side gives the quantity's response to a load in any place at all.
"""

import numpy as np

from .equations import Equations
from .model import Deck, Effect, Member, NodeEffect, Quantity
from .polynomials import Polynomial, add, substitute
from .solver import Solver
from .statics import Reading, node_reading
from .surface import Panel, Surface

# A load adds `step * (x - a) ** power` to the sections x beyond its own place a.
_POWER: dict[Quantity, int] = {"axial": 0, "shear": 0, "moment": 1, "deflection": 3}


def influence_surface(deck: Deck, equations: Equations, solver: Solver, effect: Effect) -> Surface:
    """The lines of the effect's quantity at every section of its member, or its one at a node."""
    if isinstance(effect, NodeEffect):
        readings = [node_reading(equations, effect)]
    else:
        member = equations.structure.members[effect.member]
        readings = _member_readings(equations, member, effect.quantity)
    terms = [
        [response(deck, equations, shape, index) for index in range(len(deck.beams))]
        for shape in reciprocal_shapes(equations, solver, readings)
    ]
    if isinstance(effect, NodeEffect):
        return Surface(deck.positions, terms)
    power, index = _POWER[effect.quantity], deck.panel_of(member)
    if index is None:
        return Surface(deck.positions, terms, member.length, power)
    origin, rate = panel_mapping(deck, index, member)
    step = 0.0
    if deck.beams[index] == member.name:
        step, direct = _as_simple_span(member, effect.quantity)
        for term, extra in zip(terms, direct, strict=True):
            term[index] = add(term[index], substitute(extra, member.length - origin, -rate))
    return Surface(deck.positions, terms, member.length, power, Panel(index, origin, rate, step))


def reciprocal_shapes(
    equations: Equations, solver: Solver, readings: list[Reading]
) -> list[list[float]]:
    """For each reading, the unknowns when its weights are the right-hand side."""
    weights = np.zeros((equations.size, len(readings)))
    for column, reading in enumerate(readings):
        for row, weight in reading.items():
            weights[row, column] = weight
    return list(solver.solve(weights).T.tolist())


def panel_mapping(deck: Deck, index: int, member: Member) -> tuple[float, float]:
    """The distance along the member at the panel's left end, and its rate across the panel."""
    rate = member.length / (deck.positions[index + 1] - deck.positions[index])
    return (0.0, rate) if member.ends[0] == deck.nodes[index] else (member.length, -rate)


def _member_readings(equations: Equations, member: Member, quantity: Quantity) -> list[Reading]:
    """The quantity in an unloaded member, as one reading for each power of the section's x."""
    modes = equations.bending[member.name]
    moment = {mode.unknown: mode.moment for mode in modes}
    shear = {mode.unknown: mode.shear for mode in modes}
    match quantity:
        case "axial":
            return [{equations.axial[member.name]: 1.0}]
        case "shear":
            return [shear]
        case "moment":
            return [moment, shear]
        case "deflection":
            return _deflection_readings(equations, member, moment, shear)
        case _:
            raise ValueError(f"a {quantity} needs a fitted surface")


def _deflection_readings(
    equations: Equations, member: Member, moment: Reading, shear: Reading
) -> list[Reading]:
    length, stiffness, (cos, sin) = member.length, member.EI, member.axis
    first, second = (
        {equations.freedoms[node]["x"]: -sin, equations.freedoms[node]["y"]: cos}
        for node in member.ends
    )
    slope = {
        row: -length * (moment[row] / 2 + shear[row] * length / 6) / stiffness for row in shear
    }
    slope |= {row: -weight / length for row, weight in first.items()}
    slope |= {row: weight / length for row, weight in second.items()}
    return [
        first,
        slope,
        {row: weight / (2 * stiffness) for row, weight in moment.items()},
        {row: weight / (6 * stiffness) for row, weight in shear.items()},
    ]


def response(deck: Deck, equations: Equations, shape: list[float], index: int) -> Polynomial:
    """The work that a unit downward load in one panel does on the reciprocal `shape`."""
    left = -shape[equations.freedoms[deck.nodes[index]]["y"]]
    right = -shape[equations.freedoms[deck.nodes[index + 1]]["y"]]
    chord = (left, (right - left) / (deck.positions[index + 1] - deck.positions[index]), 0.0, 0.0)
    name = deck.beams[index]
    if name is None:
        return chord
    member, modes = equations.structure.members[name], equations.bending[name]
    moment = sum([shape[mode.unknown] * mode.moment for mode in modes])
    shear = sum([shape[mode.unknown] * mode.shear for mode in modes])
    length, scale = member.length, member.axis[0] / (6 * member.EI)
    sag = (0.0, scale * length * (3 * moment + shear * length), -3 * scale * moment, -scale * shear)
    return add(chord, substitute(sag, *panel_mapping(deck, index, member)))


def _as_simple_span(member: Member, quantity: Quantity) -> tuple[float, list[Polynomial]]:
    """A unit load's step, and its effect before it for each power of x.

    The polynomials are in the load's distance from the member's second end.
    """
    along, across = member.local(0.0, -1.0)
    length = member.length
    match quantity:
        case "axial":
            return -along, [(0.0, along / length)]
        case "shear":
            return across, [(0.0, -across / length)]
        case "moment":
            return across, [(), (0.0, -across / length)]
        case "deflection":
            step = across / (6 * member.EI)
            return step, [(), (0.0, step * length, 0.0, -step / length), (), (0.0, -step / length)]
        case _:
            raise ValueError(f"a {quantity} needs a fitted surface")
