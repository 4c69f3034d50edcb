"""One attempt at laying out a figure: a canvas, a scale, and the labels still to be placed."""

from grader_structures.drawing.canvas import Canvas, Pen
from grader_structures.drawing.geometry import Box
from grader_structures.drawing.labels import Label, place

TIGHT, _CROWDED = 48.0, 22.0
_GUIDE = Pen(0.7, dashed=True, faint=True)


class Sheet:
    """`extent` holds the structure's nodes in its own units; `scale` turns those into the sheet's.

    `typical` is the length of a typical member. Where that comes out `tight`, names with no room
    are left out; on a `crowded` sheet so are other labels, and lines are finer.
    """

    def __init__(self, extent: Box, scale: float, typical: float) -> None:
        self.canvas = Canvas()
        self.scale = scale
        self.tight = typical * scale < TIGHT
        self.crowded = typical * scale < _CROWDED
        self._origin = extent.corners[0]
        self.frame = Box.around(self.at(corner) for corner in extent.corners)
        self._waiting: list[tuple[int, Label]] = []

    def at(self, point: complex) -> complex:
        return (point - self._origin) * self.scale

    def x(self, x: float) -> float:
        return (x - self._origin.real) * self.scale

    def label(self, label: Label, rank: int = 0) -> None:
        """Labels wait until the lines are drawn; lower ranks then choose their places first."""
        self._waiting.append((rank, label))

    def place_labels(self) -> None:
        for _, label in sorted(self._waiting, key=lambda item: item[0]):
            place(self.canvas, label)
        self._waiting.clear()

    def guide(self, start: complex, end: complex, pen: Pen = _GUIDE) -> None:
        """A straight line that breaks wherever it would cross text."""
        near = self.canvas.obstacles.boxes_in(Box.around((start, end)).grown(4, 4))
        gaps = sorted(filter(None, (box.grown(4, 4).crossing(start, end) for box in near)))
        drawn = 0.0
        for enter, leave in (*gaps, (1.0, 1.0)):
            if (enter - drawn) * abs(end - start) > 2:
                self.canvas.line([start + share * (end - start) for share in (drawn, enter)], pen)
            drawn = max(drawn, leave)
