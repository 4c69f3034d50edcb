"""A sketch as numbers at the key's stations, and comparing it with another."""

from typing import NamedTuple

from grader.answers.kinds.sketch.part import Shape, SketchPart
from grader.answers.parts import Tolerance
from grader.answers.tolerance import Target


class Ordinate(Target):
    """A sketch's ordinate. A relative tolerance is a share of `scale`, the largest of them.

    A point near the axis is no easier to drag, so it gets the same allowance as the others. But it
    must be on the right side of the axis.
    """

    @property
    def allowance(self) -> float:
        if self.tolerance.kind == "relative":
            return self.tolerance.value * self.scale
        return super().allowance

    def accepts(self, answer: float) -> bool:
        if self.tolerance.kind == "relative":
            same_side = answer > 0 if self.value > 0 else answer < 0
            if not (same_side or self.is_zero or self._within(0.0, self._floor)):
                return False
        return super().accepts(answer)


class Diagram(NamedTuple):
    """The ordinates just before and just after each station, and each stretch's shape.

    A shape is None if it is none of those with a name. `starts` are the part's.
    """

    before: tuple[float, ...]
    after: tuple[float, ...]
    shapes: tuple[Shape | None, ...]
    starts: tuple[int, ...]

    @property
    def largest(self) -> float:
        """The size of the largest ordinate."""
        return max(map(abs, self.before + self.after))

    def zero(self, tolerance: Tolerance) -> Target:
        """A zero ordinate of this diagram, from which `at` gives the others."""
        return Ordinate(0.0, tolerance, self.largest, negligible=True)

    def ends(self, answer: "Diagram", index: int, zero: Target) -> list[tuple[float, Target]]:
        """The ordinates of `answer` at the ends of a stretch, each with this diagram's.

        Off the ends of the axis a diagram may close to zero or stay open, as textbooks differ.
        """
        a, b = self.starts[index], self.starts[index] + 1
        ends = [(answer.after[a], self.after[a]), (answer.before[b], self.before[b])]
        for is_outer, outside, inside, exact in (
            (a - 1 not in self.starts, answer.before[a], answer.after[a], self.before[a]),
            (b not in self.starts, answer.after[b], answer.before[b], self.after[b]),
        ):
            if is_outer and outside != inside:
                ends.append((outside, 0.0 if zero.accepts(outside) else exact))
        return [(value, zero.at(exact)) for value, exact in ends]

    def accepts(self, answer: "Diagram", tolerance: Tolerance) -> bool:
        """Whether the whole of `answer` is this diagram."""
        zero = self.zero(tolerance)
        ends = (end for index in range(len(self.shapes)) for end in self.ends(answer, index, zero))
        return answer.shapes == self.shapes and all(target.accepts(value) for value, target in ends)


def key_shapes(part: SketchPart) -> tuple[Shape, ...]:
    straight: Shape = "straight"
    return part.shapes or (straight,) * len(part.starts)


def key_diagram(part: SketchPart) -> Diagram:
    """The diagram that is right."""
    return Diagram(
        tuple(station.ordinate for station in part.stations),
        tuple(s.ordinate if s.after is None else s.after for s in part.stations),
        key_shapes(part),
        part.starts,
    )
