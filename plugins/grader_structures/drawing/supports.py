"""Chooses each support's symbol, and the side of its node on which it stands."""

from collections.abc import Sequence

from grader_structures.drawing import symbols
from grader_structures.drawing.canvas import THIN
from grader_structures.drawing.geometry import DOWN, LEFT, RIGHT, UP, arc, clearest, dot, turned
from grader_structures.drawing.labels import Label
from grader_structures.drawing.lettering import Symbol
from grader_structures.drawing.views import View
from grader_structures.mechanics import Dof, Support
from grader_structures.numerals import given

_SQUARE = (DOWN, LEFT, RIGHT, UP)


def draw_supports(view: View, *, labelled: bool) -> None:
    for node, support in view.structure.supports.items():
        if node not in view.points:
            continue
        if view.structure.in_space:
            _links(view, node, support)
        else:
            _bearing(view, node, support, labelled)
        for dof, stiffness in support.springs.items():
            _spring(view, node, dof, stiffness if labelled else None)


def _bearing(view: View, node: str, support: Support, labelled: bool) -> None:
    canvas, point, taken = view.sheet.canvas, view.points[node], view.taken[node]
    held = [view.axes[dof] for dof in support.holds if dof != "rz"]
    if support.incline is not None:
        held.append(UP * turned(support.incline))
    clamped = "rz" in support.holds
    if not held:
        if clamped:
            symbols.clamp(canvas, point)
        return
    if clamped and len(held) == 2:
        way = -taken[0] if len(taken) == 1 else clearest(_SQUARE, taken)
        symbols.wall(canvas, point, way)
        _occupy(view, node, way, 10, sideways=24)
    elif clamped:
        way = clearest((-held[0], held[0]), taken)
        symbols.guide(canvas, point, way)
        _occupy(view, node, way, 24, sideways=4)
    else:
        way = _footing(_SQUARE if len(held) == 2 else (-held[0], held[0]), taken)
        (symbols.pin if len(held) == 2 else symbols.roller)(canvas, point + way, way)
        _occupy(view, node, way, 32)
    if support.incline and labelled:
        _slope(view, point + 22 * way, support.incline)


def _slope(view: View, ground: complex, incline: float) -> None:
    """Extends the surface uphill, and labels its angle to the horizontal."""
    angle = (incline + 90) % 180 - 90
    level = RIGHT if angle > 0 else LEFT
    corner = ground + 20 * level * turned(angle)
    view.sheet.canvas.line([corner + 34 * level, corner, corner + 34 * level * turned(angle)], THIN)
    view.sheet.canvas.line(arc(corner, 24, 0 if angle > 0 else 180, angle), THIN)
    between = level * turned(angle / 2)
    text = f"{given(abs(angle))}°"
    view.sheet.label(Label(text, [(corner + 30 * between, between)], size=15))


def _footing(ways: Sequence[complex], taken: Sequence[complex]) -> complex:
    """The usual side, which is the first, unless a member runs that way."""
    return ways[0] if all(dot(ways[0], way) < 0.75 for way in taken) else clearest(ways, taken)


def _links(view: View, node: str, support: Support) -> None:
    for dof in support.holds:
        if dof in view.axes:
            way = clearest((-view.axes[dof], view.axes[dof]), view.taken[node])
            symbols.link(view.sheet.canvas, view.points[node], way)
            _occupy(view, node, way, 32)


def _spring(view: View, node: str, dof: Dof, stiffness: float | None) -> None:
    canvas, point, units = view.sheet.canvas, view.points[node], view.structure.units
    if dof == "rz":
        way = clearest((LEFT, RIGHT, UP, DOWN), view.taken[node])
        spots = [(symbols.spiral_spring(canvas, point, way), way * (1 - 1j))]
        spots.append((spots[0][0], way))
        unit = f"{units.moment}/rad"
    elif dof in view.axes:
        way = _footing((-view.axes[dof], view.axes[dof]), view.taken[node])
        middle = symbols.spring(canvas, point, way)
        inward = -1 if dot(way * 1j, view.sheet.frame.centre - point) < 0 else 1
        spots = [(middle + 12 * side, side) for side in (inward * way * 1j, -inward * way * 1j)]
        unit = units.intensity
    else:
        return
    _occupy(view, node, way, 48)
    if stiffness is not None:
        text = Symbol("k", after=f" = {given(stiffness, unit)}")
        view.sheet.label(Label(text, spots, size=15, optional=view.sheet.crowded), rank=2)


def _occupy(view: View, node: str, way: complex, reach: float, sideways: float = 4) -> None:
    view.taken[node] += [way, way * turned(25), way * turned(-25)]
    view.footing[node] += [(way, reach), (way * 1j, sideways), (way * -1j, sideways)]
