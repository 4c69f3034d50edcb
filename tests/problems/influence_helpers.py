"""What the tests of the influence-line and moving-load types share."""

from grader_structures.problems.influence_lines.lettered_beams import Effect


def effect(quantity, point):
    return Effect(quantity=quantity, point=point)


def sketched(part):
    """A sketch's ordinates from left to right, with both sides of a jump."""
    sides = ((station.ordinate, station.after) for station in part.stations)
    return [y for pair in sides for y in pair if y is not None]
