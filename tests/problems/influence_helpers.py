"""What the tests of the influence-line and moving-load types share."""

import json
from pathlib import Path

from grader_structures.methods.lettered_beams import Effect

_COURSE = Path(__file__).parents[1] / "mechanics" / "cases"


def course_values(name, folder="course"):
    return json.loads((_COURSE / folder / f"{name}.expected").read_text())["values"]


def effect(quantity, point):
    return Effect(quantity=quantity, point=point)


def sketched(part):
    """A sketch's ordinates from left to right, with both sides of a jump."""
    sides = ((station.ordinate, station.after) for station in part.stations)
    return [y for pair in sides for y in pair if y is not None]
