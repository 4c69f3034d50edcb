"""The dimensions that fix a structure and its loads."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from grader_structures.drawing.dimensions import SIDES, Side, chain
from grader_structures.drawing.geometry import RIGHT, UP, dot
from grader_structures.drawing.members import note_members
from grader_structures.drawing.views import View
from grader_structures.mechanics import PointLoad, SpreadLoad
from grader_structures.numerals import GIVEN_FIGURES, with_unit

_SAME = 1e-4
_TEXT_HEIGHT = 20.0


def dimension_structure(
    views: Sequence[View], sections: Sequence[tuple[str, float]], *, loads: bool
) -> None:
    sheet, unit = views[0].sheet, views[0].structure.units.length
    bounds, frame = sheet.canvas.bounds, sheet.frame
    side: Side = "left" if bounds.right - frame.right > frame.left - bounds.left + 20 else "right"
    level = max(dot(corner, SIDES[side]) for corner in bounds.corners) + 12
    across = _stations(_points(views[0], sections, loads), "below")
    if len(across) > 1:
        chain(sheet, across, "below", unit)
    for view in views:
        heights = _stations(_points(view, sections, loads), side)
        if sum(b.imag - a.imag < _TEXT_HEIGHT for a, b in pairwise(heights)) > 1:
            heights = _with_posts_noted(view, heights)
        if len(heights) > 1:
            chain(sheet, heights, side, unit, level=level)


def _points(view: View, sections: Sequence[tuple[str, float]], loads: bool) -> list[complex]:
    places = list(sections)
    for load in view.structure.loads if loads else ():
        if isinstance(load, PointLoad):
            places.append((load.member, load.at))
        elif isinstance(load, SpreadLoad):
            places += [(load.member, load.start), (load.member, load.end)]
    along = [view.along(view.members[name], at) for name, at in places if name in view.members]
    return [*view.points.values(), *along]


def _stations(points: Iterable[complex], side: Side) -> list[complex]:
    """One point for each distinct position along the chain: the nearest to that side."""
    out = SIDES[side]
    along = RIGHT if out.imag else UP
    stations: list[complex] = []
    for point in sorted(points, key=lambda point: dot(point, along)):
        if not stations or dot(point - stations[-1], along) > _SAME:
            stations.append(point)
        elif dot(point - stations[-1], out) > 0:
            stations[-1] = point
    return stations


def _with_posts_noted(view: View, heights: list[complex]) -> list[complex]:
    """Where levels are too close to chain, as under a curved chord, verticals carry their lengths."""
    posts = [member for member in view.members.values() if abs(view.axis(member).real) < _SAME]
    levels = {round(view.points[node].imag, 2) for member in posts for node in member.ends}
    fixed = all(round(point.imag, 2) in levels for point in heights)
    if view.structure.in_space or (not fixed and len(heights) <= 8):
        return heights
    if len(posts) <= 16:
        unit = view.structure.units.length
        lengths = {post.name: with_unit(post.length, unit, GIVEN_FIGURES) for post in posts}
        note_members(view, lengths, optional=True)
    return [heights[0], heights[-1]]
