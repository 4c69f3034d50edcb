"""What is on a sheet already, so that labels and guide lines can keep clear of it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from grader_structures.drawing.geometry import Box, dot, extent, unit

_CELL = 128.0
_STRIDE = 48
# The most segments of a line that are filed together.
_RUN = 32

# Left, bottom, right and top. Plain tuples, since a figure makes and tests thousands.
Edges = tuple[float, float, float, float]
# The edges that hold some joined segments, their points, and half their width.
_Stroke = tuple[float, float, float, float, Sequence[complex], float]
# Strokes, each with a cell that it lies in.
Filed = Sequence[tuple[int, _Stroke]]


def strokes(points: Sequence[complex], width: float) -> Filed:
    # With room to spare, so that only `is_cut_by` decides whether a line touches a box.
    room = width / 2 + 0.01
    filed = []
    for start in range(0, len(points) - 1, _RUN):
        run = points[start : start + _RUN + 1]
        left, bottom, right, top = extent(run)
        edges = (left - room, bottom - room, right + room, top + room)
        stroke = (*edges, run, width / 2)
        filed += [(cell, stroke) for cell in _cells_of(edges)]
    return filed


class Obstacles:
    """The lines and text boxes on a sheet, filed by grid cell so that big sheets stay quick."""

    def __init__(self) -> None:
        self._lines: dict[int, list[_Stroke]] = defaultdict(list)
        self._boxes: dict[int, list[Box]] = defaultdict(list)

    def add_line(self, points: Sequence[complex], width: float = 0.0) -> None:
        self.add_strokes(strokes(points, width))

    def add_strokes(self, filed: Filed) -> None:
        for cell, stroke in filed:
            self._lines[cell].append(stroke)

    def add_box(self, box: Box) -> None:
        for cell in _cells_of(box):
            self._boxes[cell].append(box)

    def lines_in(self, box: Edges) -> Iterator[tuple[complex, complex]]:
        """A segment may come more than once."""
        left, bottom, right, top = box
        for cell in _cells_of(box):
            for x0, y0, x1, y1, points, half in self._lines.get(cell, ()):
                if left < x1 and x0 < right and bottom < y1 and y0 < top:
                    yield from _cutting(
                        points, left - half, bottom - half, right + half, top + half
                    )

    def boxes_in(self, box: Edges) -> list[Box]:
        left, bottom, right, top = box
        return [
            other
            for cell in _cells_of(box)
            for other in self._boxes.get(cell, ())
            if left < other[2] and other[0] < right and bottom < other[3] and other[1] < top
        ]

    def is_free(self, box: Edges) -> bool:
        return not any(self.lines_in(box)) and not self.boxes_in(box)

    def crosses_text(self, a: complex, b: complex) -> bool:
        near = self.boxes_in(Box.around((a, b)).grown(1, 1))
        return any(box.grown(1, 1).is_cut_by(a, b) for box in near)

    def clear_run(self, start: complex, end: complex, half: float) -> float:
        """How far a level or upright strip, `half` wide on each side, runs before it is blocked."""
        way, length = unit(end - start), abs(end - start)
        for done in range(0, math.ceil(length), _STRIDE):
            near, far = start + done * way, start + min(done + _STRIDE, length) * way
            strip = Box(*extent((near - half * 1j * way, far + half * 1j * way)))
            blocks = [corner for box in self.boxes_in(strip) for corner in box.corners]
            for a, b in self.lines_in(strip):
                # A broad line may touch the strip though its middle does not.
                enter, leave = strip.crossing(a, b) or strip.grown(3, 3).crossing(a, b) or (0, 1)
                blocks += (a + enter * (b - a), a + leave * (b - a))
            if blocks:
                return min([dot(point - start, way) for point in blocks])
        return length


def _cutting(
    points: Sequence[complex], left: float, bottom: float, right: float, top: float
) -> Iterator[tuple[complex, complex]]:
    """The segments that enter the box. Most lie wholly to one side, which is quick to see."""
    before, last = -1, 0j
    for point in points:
        x, y = point.real, point.imag
        sides = (1 if x < left else 2 if x > right else 0) + (
            4 if y < bottom else 8 if y > top else 0
        )
        if before >= 0 and not before & sides:
            inside = not before or not sides
            if inside or Box(left, bottom, right, top).is_cut_by(last, point):
                yield last, point
        before, last = sides, point


def _cells_of(box: Edges) -> tuple[int, ...]:
    left, bottom, right, top = box
    return _cells(left // _CELL, bottom // _CELL, right // _CELL, top // _CELL)


@lru_cache(maxsize=4096)
def _cells(left: float, bottom: float, right: float, top: float) -> tuple[int, ...]:
    """A number for each cell in these columns and rows. Two far cells may share one."""
    rows = range(int(bottom), int(top) + 1)
    return tuple(4096 * column + row for column in range(int(left), int(right) + 1) for row in rows)
