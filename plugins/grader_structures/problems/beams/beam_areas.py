"""A beam's shear and moment in plain numbers, for the rules on fair variants.

The shear falls by the area of the load, and the moment rises by the area of the shear.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from grader_structures.mechanics.piecewise import total
from grader_structures.problems.beams.beam_statics import FreeBody, Reactions
from grader_structures.problems.beams.loaded_beams import Beam

Action = Literal["shear", "moment"]


@dataclass(frozen=True)
class Stretch:
    """The beam between neighbouring points, with the values just inside its left end."""

    start: float
    end: float
    intensities: tuple[float, float]
    first_shear: float
    first_moment: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def gradient(self) -> float:
        return (self.intensities[1] - self.intensities[0]) / self.length

    def value(self, action: Action, run: float) -> float:
        w, k, shear = self.intensities[0], self.gradient, self.first_shear
        terms = [shear, -w * run, -k * run**2 / 2]
        if action == "moment":
            terms = [self.first_moment, *(term * run / n for n, term in enumerate(terms, 1))]
        return total(*terms)

    def ends(self, action: Action) -> tuple[float, float]:
        return self.value(action, 0), self.value(action, self.length)

    @property
    def run_to_zero_shear(self) -> float | None:
        first, last = self.ends("shear")
        if first * last >= 0:
            return None
        w = self.intensities[0]
        return 2 * first / (w + math.sqrt(w**2 + 2 * self.gradient * first))


class Ordinate(NamedTuple):
    """A bending moment, `run` along a stretch."""

    stretch: Stretch
    run: float

    @property
    def x(self) -> float:
        return self.stretch.start + self.run

    @property
    def moment(self) -> float:
        return self.stretch.value("moment", self.run)

    @property
    def is_inside(self) -> bool:
        return 0 < self.run < self.stretch.length


def jumps(beam: Beam, reactions: Reactions, x: float) -> dict[Action, float]:
    point = FreeBody(beam, x, x, closed=True)
    return {"shear": point.forces().value(reactions), "moment": point.moments(x).value(reactions)}


def walk(beam: Beam, reactions: Reactions) -> list[Stretch]:
    stretches, shear, moment = [], 0.0, 0.0
    for start, end in pairwise(beam.points):
        over = [load for load in beam.loads if load.at <= start and end <= load.end]
        first, last = (sum(load.intensity(x) for load in over) for x in (start, end))
        jump = jumps(beam, reactions, start)
        shear, moment = total(shear, jump["shear"]), total(moment, jump["moment"])
        stretches.append(stretch := Stretch(start, end, (first, last), shear, moment))
        shear, moment = stretch.ends("shear")[1], stretch.ends("moment")[1]
    return stretches


def ordinates(stretches: Sequence[Stretch]) -> Iterator[Ordinate]:
    """Wherever the moment can peak: at each end of a stretch, and where the shear is zero."""
    for stretch in stretches:
        runs = (0.0, stretch.run_to_zero_shear, stretch.length)
        yield from (Ordinate(stretch, run) for run in runs if run is not None)


def peak(stretches: Sequence[Stretch]) -> Ordinate:
    return max(ordinates(stretches), key=lambda ordinate: abs(ordinate.moment))


def largest(stretches: Sequence[Stretch], action: Action) -> float:
    """The greatest size at any of the beam's points."""
    return max(abs(value) for stretch in stretches for value in stretch.ends(action))
