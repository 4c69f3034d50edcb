"""A joint of a truss, or the part that a section cuts off, with the forces on it."""

from collections.abc import Sequence
from functools import partial
from itertools import chain, count, pairwise
from typing import TYPE_CHECKING

from grader_structures.drawing import Figure, Symbol
from grader_structures.drawing.details import Detail, Pull, joint_figure
from grader_structures.drawing.dimensions import Side
from grader_structures.drawing.lettering import node_name
from grader_structures.methods.equilibrium.bodies import Balance, Body, Exposed
from grader_structures.methods.equilibrium.body_figures import draw_body
from grader_structures.methods.equilibrium.truss.geometry import bar_of
from grader_structures.methods.equilibrium.truss.planning import TrussPlanner
from grader_structures.methods.equilibrium.truss.rows import OffJoint, cut_bars
from grader_structures.methods.naming import position
from grader_structures.numerals import with_unit

if TYPE_CHECKING:
    from grader_structures.methods.equilibrium.statics import Statics

# A moment centre is drawn if it is within so many times the longest bar.
_IN_VIEW = 4


def of_a_body(statics: "Statics", body: Body, rows: Sequence[Balance]) -> Figure | Detail | None:
    """`rows` are the equations that will be written for it."""
    structure, cut = statics.structure, cut_bars(body)
    if structure.in_space:
        names = [bar_of(structure, each).name for each in cut]
        is_first = not any(isinstance(each, Body) and cut_bars(each) for each in statics.shown)
        if not (names and is_first) or statics.case:
            return None
        return Figure(structure, highlight=names, dimensions=False)
    if not cut:
        return draw_body(statics, body)
    return _part(statics, body, rows) if len(body.nodes) > 1 else _joint(statics, body)


def centre_letter(statics: "Statics", row: Balance) -> str:
    """A joint's name; or else a letter, of which each such point of a body has its own."""
    nodes = statics.structure.nodes
    joints = {position(statics.structure, node): node for node in nodes}
    if row.pivot in joints:
        return joints[row.pivot]
    assert isinstance(statics.planner, TrussPlanner)
    own = statics.planner.centres[row.body]
    letters = chain("OPQ", (f"O{n}" for n in count(1)))
    free = (each for each in letters if each not in nodes and each not in own.values())
    return own.setdefault(row.pivot, next(free))


def _joint(statics: "Statics", body: Body) -> Detail:
    cut = cut_bars(body)
    outside = [_pull(statics, each) for each in _reactions(statics, body)]
    for load in statics.actions(body):
        size = with_unit(load.size.value, statics.structure.units.force)
        outside.append(((load.way.real, load.way.imag), size))
    return Detail(partial(joint_figure, min(body.nodes), [_pull(statics, e) for e in cut], outside))


def _part(statics: "Statics", body: Body, rows: Sequence[Balance]) -> Figure:
    structure = statics.structure
    bars = [bar for bar in structure.members.values() if bar.name not in statics.bodies.slack]
    kept = [bar.name for bar in bars if body.nodes.issuperset(bar.ends)]
    figure = Figure(structure, only=kept, supports=False, dimensions=False)
    places = {position(structure, node): node for node in structure.nodes if node in body.nodes}
    for each in _reactions(statics, body):
        figure.force(places[each.place], *_pull(statics, each))
    for each in cut_bars(body):
        (node,) = body.nodes.intersection(bar_of(structure, each).ends)
        figure.force(node, *_pull(statics, each), pulls=True)
    points, reach = list(places), _IN_VIEW * max(bar.length for bar in bars)
    for pivot, row in {row.pivot: row for row in rows if not row.axis}.items():
        if 0 < min(abs(at - pivot) for at in places) <= reach:
            figure.mark((pivot.real, pivot.imag), node_name(centre_letter(statics, row)))
            points.append(pivot)
    beside: Side = "right" if sum(each.way.real for each in cut_bars(body)) < 0 else "left"
    sides: dict[str, Side] = {"real": "below", "imag": beside}
    for part, side in sides.items():
        stations = sorted({round(getattr(at, part), 9) for at in points})
        gaps = [with_unit(b - a, structure.units.length) for a, b in pairwise(stations)]
        is_found = any(isinstance(row, OffJoint) for row in rows)  # Then they are rounded.
        if gaps:
            figure.dimension(stations, gaps if is_found else None, side=side)
    return figure


def _reactions(statics: "Statics", body: Body) -> list[Exposed]:
    """But for those that have been found to be zero."""
    own = (each for each in body.exposed if each.unknown in statics.bodies.reactions)
    return [e for e in own if e.unknown not in statics.shown or statics.found[e.unknown].value]


def _pull(statics: "Statics", force: Exposed) -> Pull:
    return (force.way.real, force.way.imag), Symbol(*statics.called(force.unknown))
