"""How much of a spread load lies on a piece of a curved member, and where."""

from functools import lru_cache
from typing import Literal, NamedTuple

from grader_structures.mechanics import Member
from grader_structures.mechanics.grid import Grid

Shape = Literal["uniform", "triangular", "parabolic"]
# A load is so much for each length of the arc, of its horizontal run, or of its height.
Measure = Literal["arc", "run", "height"]


class Arc(NamedTuple):
    """A curved member between two positions. `origin` is the place of its first end."""

    member: Member
    origin: complex
    low: float
    high: float
    measure: Measure

    def covers(self, point: complex) -> bool:
        """Whether the point lies strictly within it."""
        at, near = abs((point - self.origin).real), 1e-7 * (self.high - self.low)
        is_between = self.low + near < at < self.high - near
        return is_between and abs(self.origin + self.member.offset(at) - point) < near

    def weighed(self, shape: Shape, heavy_end: complex = 0j) -> tuple[float, complex]:
        """The resultant of a load whose greatest intensity is 1, and a point on its line."""
        return _weighed(self, shape, heavy_end)


@lru_cache(maxsize=256)
def _weighed(arc: Arc, shape: Shape, heavy_end: complex) -> tuple[float, complex]:
    grid, run = Grid(arc.member, (arc.low, arc.high)), arc.high - arc.low
    places, share = arc.origin + grid.points, (grid.at - arc.low) / run
    weights = {
        "uniform": 1.0,
        "triangular": 1 - abs(places.real - heavy_end.real) / run,
        "parabolic": 4 * share * (1 - share),
    }[shape] * ((grid.starts >= arc.low) & (grid.starts < arc.high))
    rates = {"arc": 1.0, "run": grid.tangents.real, "height": grid.tangents.imag}
    weights = weights * abs(rates[arc.measure] + 0 * grid.at)
    size = float(grid.integral(weights)[-1, -1])
    return size, complex(grid.integral(weights * places)[-1, -1]) / size
