"""Chooses a figure's scale, and draws its layers in the order that keeps them apart."""

from collections.abc import Callable, Collection, Sequence
from enum import IntEnum
from statistics import median

from grader_structures.drawing import arches
from grader_structures.drawing.geometry import Box
from grader_structures.drawing.sheet import TIGHT, Sheet
from grader_structures.drawing.views import View, projections
from grader_structures.mechanics import Structure

LEAST_WIDTH, GREATEST_WIDTH = 520.0, 600.0
_SPAN, _HEIGHT, _TALLEST, _SPACE_HEIGHT = 470.0, 270.0, 640.0, 440.0
# A length on the sheet at which a typical member has room for its labels.
_ROOMY_BAR, _ROOMY_BEAM = 76.0, 105.0
_WIDEST = 16000.0


class Stage(IntEnum):
    """Each stage's labels are placed before the next is drawn, further out."""

    STRUCTURE = 0
    ABOVE = 1
    RESULTANT = 2
    DIMENSIONS = 3
    STRIPS = 4


Layer = tuple[Stage, Callable[[Sequence[View]], None]]


def lay_out(
    structure: Structure,
    members: Collection[str],
    layers: Sequence[Layer],
    reach: Sequence[float],
    *,
    wide: bool,
) -> str:
    """The figure's SVG. `reach` has the x of things beyond the structure, which must fit too."""
    ends = {node for name in members for node in structure.members[name].ends}
    projected = projections(structure, [node for node in structure.nodes if node in ends])
    points = [point for projection in projected for point in projection.points.values()]
    for member in (structure.members[name] for name in members):
        if member.curve:
            places = arches.places(member, 0, member.length)
            points += [arches.point_on(structure, member, at) for at in places]
    extent = Box.around(points)
    breadth = max([extent.right, *reach]) - min([extent.left, *reach])
    typical = median(structure.members[name].length for name in members)
    roomy = _ROOMY_BEAM if any(structure.members[name].bends for name in members) else _ROOMY_BAR
    height = _SPACE_HEIGHT if structure.in_space else _HEIGHT
    height = max(height, min(_TALLEST, roomy * extent.height / typical))
    scale = min(room / size for room, size in ((_SPAN, breadth), (height, extent.height)) if size)
    wide = wide and typical * scale < TIGHT
    if wide:
        scale = max(scale, min(roomy / typical, _WIDEST / max(breadth, extent.height)))

    for _ in range(3):
        sheet = Sheet(extent, scale, typical)
        views = [View(sheet, structure, projection, members) for projection in projected]
        for stage in Stage:
            for draw in (draw for at, draw in layers if at == stage):
                draw(views)
            sheet.place_labels()
        excess = sheet.canvas.bounds.width + 12 - GREATEST_WIDTH
        if wide or excess <= 0 or breadth * scale < 0.5 * _SPAN:
            break
        scale *= max(0.7, 1 - (excess + 10) / (breadth * scale))
    return sheet.canvas.svg(LEAST_WIDTH)
