"""Müller-Breslau's principle for a statically determinate beam with hinges.

Release the effect and give it a unit displacement. The beam's parts, from hinge to hinge, move
without bending, and their displaced shape is the influence line. Upward is positive.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.lettered_beams import Beam, Effect, Point
from grader_structures.methods.notation import listed, paragraphs, tex
from grader_structures.methods.unit_load import ordinate_table
from grader_structures.numerals import numeral


@dataclass(frozen=True)
class Link:
    """One part of the beam, displaced. `held` are the points whose heights were known."""

    points: tuple[Point, ...]
    held: tuple[Point, ...]
    released: bool
    corners: tuple[tuple[float, float], ...]
    # To the left of the release and to its right.
    slopes: tuple[float, float]

    @property
    def name(self) -> str:
        return self.points[0].name + self.points[-1].name


def links(beam: Beam, effect: Effect) -> Iterator[Link]:
    """The parts in an order in which each is held by its supports and by those before it."""
    lifted = effect.point if effect.quantity == "reaction" else None
    heights = {point: float(point.name == lifted) for point in beam.supports}
    ends = [beam.start, *(hinge.x for hinge in beam.having("hinge")), beam.end]
    waiting = [tuple(p for p in beam.points if a <= p.x <= b) for a, b in pairwise(ends)]
    while waiting:
        for points in waiting:
            held = tuple(point for point in points if point in heights)
            if len(held) + sum(point.kind == "fixed end" for point in held) == 2:
                break
        else:
            raise ValueError("the beam is not stable and statically determinate")
        waiting.remove(points)
        link = _displaced(points, {point: heights[point] for point in held}, effect)
        heights |= {points[end]: link.corners[end][1] for end in (0, -1)}
        yield link


def influence_line(beam: Beam, effect: Effect) -> InfluenceLine:
    ordered = sorted(links(beam, effect), key=lambda link: link.points[0].x)
    later = (corner for link in ordered for corner in link.corners[1:])
    return InfluenceLine((ordered[0].corners[0], *later))


def explain(beam: Beam, effect: Effect) -> str:
    return paragraphs(
        _release(beam, effect),
        "\n".join(f"- {_movement(link, effect)}{_carried(link)}" for link in links(beam, effect)),
        "The displaced shape is the influence line.",
        ordinate_table(beam, effect, influence_line(beam, effect)),
    )


def _displaced(points: tuple[Point, ...], held: dict[Point, float], effect: Effect) -> Link:
    cut = next(
        (p for p in points if p.name == effect.point and effect.quantity != "reaction"), None
    )
    # Passing the release from left to right, the beam steps up by 1 or its slope falls by 1.
    step, turn = (float(bool(cut) and effect.quantity == each) for each in ("shear", "moment"))

    def opening(x: float) -> float:
        return step - turn * (x - cut.x) if cut and x > cut.x else 0.0

    (first, height), *others = ((point, y - opening(point.x)) for point, y in held.items())
    if others:
        slope = (others[0][1] - height) / (others[0][0].x - first.x)
    else:
        # A fixed end keeps the beam level on its own side of the release.
        slope = 0.0 if first == points[0] else turn
    corners = []
    for point in points:
        y = height + slope * (point.x - first.x) + opening(point.x)
        sides = (y, y + step) if point == cut and step else (y,)
        corners += [(point.x, round(each, 12) + 0.0) for each in sides]
    slopes = (round(slope, 12) + 0.0, round(slope - turn, 12) + 0.0)
    return Link(points, tuple(held), cut is not None, tuple(corners), slopes)


def _release(beam: Beam, effect: Effect) -> str:
    at = effect.point
    fixed = any(point.name == at for point in beam.having("fixed end"))
    if effect.quantity == "reaction" and fixed:
        move = f"Let the fixed end {at} slide vertically without turning, and lift it by 1."
    elif effect.quantity == "reaction":
        move = f"Take away the support at {at}, and lift the beam there by 1."
    elif effect.quantity == "shear":
        move = (
            f"Cut the beam at {at}, and slide the right face up by 1 relative to the left, keeping "
            "the two sides parallel."
        )
    elif fixed:
        move = (
            f"Replace the fixed end {at} by a pin, and turn the beam there through a unit angle "
            "as a sagging moment would."
        )
    else:
        move = (
            f"Put a hinge at {at}, and turn it through a unit angle as a sagging moment would, so "
            f"that the slope falls by 1 in passing {at} from left to right."
        )
    return f"{move} No part bends, so the shape can kink only at a hinge."


def _carried(link: Link) -> str:
    """The heights that this part gives to its hinges, from which the next parts start."""
    ends = zip((link.points[0], link.points[-1]), (link.corners[0], link.corners[-1]), strict=True)
    moved = [
        f"{point.name} at {numeral(y)}"
        for point, (_, y) in ends
        if y and point.kind == "hinge" and point not in link.held
    ]
    return f" That puts {listed(moved)}." if moved else ""


def _movement(link: Link, effect: Effect) -> str:
    heights = dict(link.corners)
    if not any(y for _, y in link.corners):
        holders = listed(point.name for point in link.held)
        how = "held" if link.held[1:] else "clamped"
        return f"Part {link.name} is {how} at {holders}, so it does not move."
    known = listed(f"{numeral(heights[point.x])} at {point.name}" for point in link.held)
    start = f"Part {link.name} has a height of {known}"
    left, right = (f"${{{tex(slope)}}}$" for slope in link.slopes)
    if not link.held[1:]:
        start += ", where the clamp keeps it level" * (effect.point != link.held[0].name)
    if not link.released:
        if not link.held[1:]:
            return f"{start} and cannot turn there, so it stays level."
        return f"{start}, so its slope is {left}."
    if effect.quantity == "shear":
        both = f"both sides have a slope of {left}" if link.slopes[0] else "both sides stay level"
        return f"{start}. With the step of 1 at {effect.point}, {both}."
    if effect.point in (link.points[0].name, link.points[-1].name):
        return f"{start}, and turns about it to a slope of {left if link.slopes[0] else right}."
    return f"{start}. With the kink, its slope is {left} before {effect.point} and {right} after."
