"""Chooses and draws the dimensions of a structure and its loads."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from grader_structures.drawing.arches import defining_place
from grader_structures.drawing.dimensions import SIDES, Side, chain
from grader_structures.drawing.geometry import RIGHT, UP, dot
from grader_structures.drawing.members import note_members
from grader_structures.drawing.views import View
from grader_structures.mechanics import Member
from grader_structures.numerals import given

_SAME = 1e-4
_FEW = 4
_TEXT_HEIGHT = 20.0


def dimension_structure(
    views: Sequence[View], sections: Sequence[tuple[str, float]], *, loads: bool
) -> None:
    sheet, unit = views[0].sheet, views[0].structure.units.length
    bounds, frame = sheet.canvas.bounds, sheet.frame
    side: Side = "left" if bounds.right - frame.right > frame.left - bounds.left + 20 else "right"
    level = max(dot(corner, SIDES[side]) for corner in bounds.corners) + 12
    across = _stations(_points(views[0], sections, loads, "below"), "below")
    if _is_warren(views[0], across):
        across = across[::2]
    if len(across) > 1:
        chain(sheet, across, "below", unit)
    for view in views:
        heights = _stations(_points(view, sections, loads, side), side)
        rises = {round(b.imag - a.imag, 2) for a, b in pairwise(heights)}
        cramped = sum(b.imag - a.imag < _TEXT_HEIGHT for a, b in pairwise(heights))
        if cramped > 1 and len(rises) > 1 and len(heights) > _FEW:
            heights = _main_levels(view, heights)
        if len(heights) > 1:
            chain(sheet, heights, side, unit, level=level)


def _points(
    view: View, sections: Sequence[tuple[str, float]], loads: bool, side: Side
) -> list[complex]:
    places = [*sections, *view.structure.load_positions()] if loads else sections
    along = [
        view.along(view.members[name], at) for name, at in measured(view.members, places, side)
    ]
    return [*view.points.values(), *along]


def measured(
    members: Mapping[str, Member], places: Iterable[tuple[str, float]], side: Side
) -> list[tuple[str, float]]:
    """The places on members that a chain includes. Heights on a curve follow from its shape."""
    kept = [
        (name, at)
        for name, at in places
        if name in members and (side == "below" or not members[name].curve)
    ]
    defining = ((name, defining_place(member)) for name, member in members.items())
    return kept + [(name, at) for name, at in defining if at is not None]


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


def _is_warren(view: View, stations: Sequence[complex]) -> bool:
    """Whether every second joint is above the middle of a panel, so panel lengths are enough."""
    steps = {round(b.real - a.real, 3) for a, b in pairwise(stations)}
    lower, upper = stations[::2], stations[1::2]
    return (
        not any(member.bends for member in view.members.values())
        and len(steps) == 1
        and len(lower) > max(len(upper), 3)
        and max(point.imag for point in lower) < min(point.imag for point in upper)
    )


def _main_levels(view: View, heights: list[complex]) -> list[complex]:
    """The top, the bottom and the levels that most nodes share.

    This is for levels that are too close to dimension, as along a curved chord. Each vertical
    member is labelled with its length instead.
    """
    posts = [member for member in view.members.values() if abs(view.axis(member).real) < _SAME]
    if not view.sheet.tight:
        lengths = {post.name: given(post.length) for post in posts}
        note_members(view, lengths, optional=True)
    shared = Counter(round(point.imag, 2) for point in view.points.values())
    kept = [heights[0], heights[-1]]
    for point in sorted(heights, key=lambda point: -shared[round(point.imag, 2)]):
        apart = all(abs(point.imag - other.imag) >= _TEXT_HEIGHT for other in kept)
        if apart and shared[round(point.imag, 2)] > 2:
            kept.append(point)
    return sorted(kept, key=lambda point: point.imag)
