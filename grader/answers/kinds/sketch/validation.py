"""Checking a sketch part, before any student sees it."""

from itertools import pairwise

from grader.answers.kinds.sketch.curves import has_guessed_curves
from grader.answers.kinds.sketch.diagram import key_diagram
from grader.answers.kinds.sketch.part import SketchPart, Station
from grader.answers.kinds.sketch.points import read_points, shapes_of
from grader.answers.validation import located, validate_formula, validate_unit

# With this many, the key of the largest sketch still fits in one answer.
MAX_STATIONS = 200


def validate_sketch(part: SketchPart, keys: dict[str, float]) -> None:
    if not 2 <= (count := len(part.stations)) <= MAX_STATIONS:
        raise ValueError(f"a sketch needs 2 to {MAX_STATIONS} stations, not {count}")
    _validate_axes(part)
    if part.shapes and len(part.shapes) != len(part.starts):
        raise ValueError(f"there are {len(part.shapes)} shapes for {len(part.starts)} stretches")
    if not set(part.shapes) <= set(shapes_of(part)):
        raise ValueError("only a sketch that is marked by sense has stretches that bend both ways")
    if part.place_stations and (part.by_sense or has_guessed_curves(part)):
        raise ValueError("place_stations needs `between` on every curve, and no by_sense")
    validate_unit(part.unit)
    validate_unit(part.x_unit)
    scale = key_diagram(part).largest
    for station in part.stations:
        with located(f"station {station.label!r}:"):
            _validate_station(station, scale, keys)
    for mistake in part.mistakes:
        with located(f"mistake {mistake.name!r} must lead to a sketch."):
            read_points(part, str(mistake.value), ".")


def _validate_axes(part: SketchPart) -> None:
    on_axes = part.on_axes()
    if [each for own in on_axes for each in own] != list(part.stations):
        raise ValueError("the stations must be listed axis by axis, each on an axis of the sketch")
    if any(len(own) < 2 or own[0].hidden or own[-1].hidden for own in on_axes):
        raise ValueError("each axis needs a station at each end, and these cannot be hidden")
    if any(axis.start == axis.end for axis in part.axes):
        raise ValueError("an axis cannot end where it starts")
    if any(each.hidden for each in part.stations) and not part.place_stations:
        raise ValueError("a hidden station needs place_stations")
    for left, right in (pair for own in on_axes for pair in pairwise(own)):
        if right.x <= left.x:
            raise ValueError(f"station {right.label!r} is not to the right of {left.label!r}")


def _validate_station(station: Station, scale: float, keys: dict[str, float]) -> None:
    validate_formula("follows", station.follows, station.ordinate, scale, keys)
    if station.after is not None:
        validate_formula("after_follows", station.after_follows, station.after, scale, keys)
    elif station.after_follows is not None:
        raise ValueError("after_follows needs a jump, but there is no ordinate after one")
