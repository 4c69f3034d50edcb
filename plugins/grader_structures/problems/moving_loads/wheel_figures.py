"""Figures of a train of wheels on a simple span."""

from collections.abc import Sequence
from itertools import pairwise

from grader_structures.drawing import Figure, Symbol, Vehicle
from grader_structures.methods.notation import Units
from grader_structures.methods.wheel_trains import Position, Wheel, simple_span, standing
from grader_structures.numerals import with_unit


def train_on_span(span: float, train: Sequence[Wheel], units: Units) -> str:
    gaps = [round(b.offset - a.offset, 9) for a, b in pairwise(train)]
    vehicle = Vehicle([wheel.load for wheel in train], gaps, travel="left")
    return Figure(simple_span(span, units)).vehicle(vehicle, numbered=True).svg()


def position(at: Position, train: Sequence[Wheel], units: Units) -> str:
    """The train in place, with midspan between the wheel and the resultant."""
    resultant = at.section + at.eccentricity
    figure = Figure(simple_span(at.span, units), dimensions=False)
    figure.wheels(
        [(at.place(wheel), wheel.load) for wheel in train],
        critical=at.wheel.number - 1,
        numbers=[wheel.number for wheel in train],
    )
    figure.resultant(resultant, Symbol("R", after=f" = {with_unit(at.total, units.force)}"))
    figure.mark((at.span / 2, 0), "midspan", side="below")
    e = Symbol("e", after=f" = {with_unit(at.eccentricity, units.length)}")
    x = Symbol("x", after=f" = {with_unit(at.section, units.length)}")
    figure.dimension(sorted([at.section, resultant]), [e])
    rest = with_unit(at.span - at.section, units.length)
    return figure.dimension([0, at.section, at.span], [x, rest]).svg()


def moments(at: Position, units: Units) -> str:
    """The bending moment diagram with the train in place."""
    places = [at.place(wheel) for wheel in at.counted]
    under = [standing(at.span, at.counted, *pair) for pair in zip(at.counted, places, strict=True)]
    curve = [(0.0, 0.0), *((p.section, p.moment) for p in under), (at.span, 0.0)]
    figure = Figure(simple_span(at.span, units), dimensions=False)
    loads = [(x, wheel.load) for x, wheel in zip(places, at.counted, strict=True)]
    figure.wheels(loads, critical=at.counted.index(at.wheel), gaps=False)
    return figure.graph(curve, f"Bending moment ({units.moment})", ordinates=places).svg()
