"""The tabulated slopes and deflections of a cantilever and of a simple span under one load.

A cantilever is fixed at its left end. Slopes are positive anticlockwise, and deflections upward.
"""

from typing import Literal, NamedTuple

from grader_structures.methods.algebra import Expression, constant
from grader_structures.methods.loaded_beams import Beam, Load, Support
from grader_structures.methods.notation import UnitSystem

Arrangement = Literal["cantilever", "simple span"]
Loading = Literal["tip or midspan load", "point load elsewhere", "uniform", "triangular", "couple"]


class Formulae(NamedTuple):
    """`y` is at the section. `x_max` is given only where it is neither the tip nor midspan."""

    theta_a: Expression | None
    theta_b: Expression
    y: Expression
    y_max: Expression
    x_max: Expression | None = None


def standard_beam(
    units: UnitSystem,
    arrangement: Arrangement,
    loading: Loading,
    length: float,
    size: float,
    at: float | None = None,
) -> Beam:
    """A triangle is heaviest at a wall, or else at B. A couple at B bends the beam downward."""
    fixed = arrangement == "cantilever"
    if loading == "couple":
        load = Load(kind="couple", size=size if fixed else -size, at=length)
    elif loading == "uniform":
        load = Load(kind="uniform", size=size, at=0, to=length)
    elif loading == "triangular":
        load = Load(kind="falling" if fixed else "rising", size=size, at=0, to=length)
    else:
        load = Load(kind="point", size=size, at=at or (length if fixed else length / 2))
    ends = (Support(kind="pin", at=0), Support(kind="roller", at=length))
    supports = (Support(kind="fixed", at=0),) if fixed else ends
    return Beam(units=units, length=length, supports=supports, loads=(load,))


def is_cantilever(beam: Beam) -> bool:
    return len(beam.supports) == 1


def formulae(beam: Beam, rigidity: float, section: float) -> Formulae:
    """Of a `standard_beam`."""
    (load,) = beam.loads
    size = Expression.symbol({"point": "P", "couple": "M"}.get(load.kind, "w"), abs(load.size))
    values = {"L": beam.length, "EI": rigidity, "x": section}
    symbols = (Expression.symbol(name, value) for name, value in values.items())
    return (_cantilever if is_cantilever(beam) else _simple_span)(load, size, *symbols)


def _cantilever(
    load: Load, q: Expression, span: Expression, ei: Expression, x: Expression
) -> Formulae:
    if load.kind == "couple":
        slope, y, tip = q * span / ei, q * x**2 / (2 * ei), q * span**2 / (2 * ei)
    elif load.kind == "uniform":
        slope, tip = q * span**3 / (6 * ei), q * span**4 / (8 * ei)
        y = q * x**2 / (24 * ei) * (6 * span**2 - 4 * span * x + x**2)
    elif load.kind == "falling":
        slope, tip = q * span**3 / (24 * ei), q * span**4 / (30 * ei)
        y = q / (120 * span * ei) * (5 * span**4 * x - span**5 + (span - x) ** 5)
    elif load.at == span.value:
        slope, tip = q * span**2 / (2 * ei), q * span**3 / (3 * ei)
        y = q * x**2 * (3 * span - x) / (6 * ei)
    else:
        a = Expression.symbol("a", load.at)
        near, far = (x, a) if x.value <= a.value else (a, x)
        slope, tip = q * a**2 / (2 * ei), q * a**2 * (3 * span - a) / (6 * ei)
        y = q * near**2 * (3 * far - near) / (6 * ei)
    return Formulae(None, -slope, -y, -tip)


def _simple_span(
    load: Load, q: Expression, span: Expression, ei: Expression, x: Expression
) -> Formulae:
    root_3, place = constant(3).root(), None
    if load.kind == "couple":
        left, right = q * span / (6 * ei), q * span / (3 * ei)
        y = q * x * (span**2 - x**2) / (6 * span * ei)
        sag, place = q * span**2 / (9 * root_3 * ei), span / root_3
    elif load.kind == "uniform":
        left = right = q * span**3 / (24 * ei)
        y = q * x / (24 * ei) * (span**3 - 2 * span * x**2 + x**3)
        sag = 5 * q * span**4 / (384 * ei)
    elif load.kind == "rising":
        left, right = 7 * q * span**3 / (360 * ei), q * span**3 / (45 * ei)
        place = span * (constant(1) - (constant(8) / 15).root()).root()
        y, sag = (
            q * at * (span**2 - at**2) * (7 * span**2 - 3 * at**2) / (360 * span * ei)
            for at in (x, Expression.symbol("x_m", place.value))
        )
    elif 2 * load.at == span.value:
        left = right = q * span**2 / (16 * ei)
        near = x if x.value <= load.at else Expression.symbol("u", span.value - x.value)
        y = q * near * (3 * span**2 - 4 * near**2) / (48 * ei)
        sag = q * span**3 / (48 * ei)
    else:
        a, b = Expression.symbol("a", load.at), Expression.symbol("b", span.value - load.at)
        left, right = (q * a * b * (span + far) / (6 * span * ei) for far in (b, a))
        u = Expression.symbol("u", span.value - x.value)
        near, far = (x, b) if x.value <= a.value else (u, a)
        y = q * far * near * (span**2 - far**2 - near**2) / (6 * span * ei)
        short = min(a, b, key=lambda side: side.value)
        sag = q * short * (span**2 - short**2) ** 1.5 / (9 * root_3 * span * ei)
        reach = ((span**2 - short**2) / 3).root()
        place = reach if short is b else span - reach
    return Formulae(-left, right, -y, -sag, place)
