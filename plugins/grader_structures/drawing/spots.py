"""A glow under one force of a figure, by which a page can point at it."""

from typing import NamedTuple

from grader_structures.drawing.geometry import arc, dot, unit
from grader_structures.drawing.point_loads import ARROW
from grader_structures.drawing.sheet import Sheet

_COUPLE_RADIUS, _BAND_HEIGHT = 20.0, 34.0


class Spot(NamedTuple):
    """A force along `way`, or with none a couple. With an `end`, it is spread as far as that."""

    place: complex
    way: complex
    end: complex | None = None


def draw_spot(sheet: Sheet, name: str, spot: Spot) -> None:
    canvas, point, way = sheet.canvas, sheet.at(spot.place), spot.way
    if not way:
        canvas.glow(name, arc(point, _COUPLE_RADIUS), 14)
    elif spot.end is not None:
        back = -way * _BAND_HEIGHT / 2
        canvas.glow(name, [point + back, sheet.at(spot.end) + back], _BAND_HEIGHT)
    else:

        def distance(ends: tuple[complex, complex]) -> float:
            """Being off the force's line counts for more than being along it."""
            return min(abs(end - point) + 3 * abs(dot(end - point, way * 1j)) for end in ends)

        along = (ends for ends in canvas.arrows if dot(unit(ends[1] - ends[0]), way) > 0.99)
        canvas.glow(name, min(along, key=distance, default=(point - ARROW * way, point)), 18)
