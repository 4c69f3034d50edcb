"""A train that crosses a simple span, tried with each of its wheels at the section."""

from typing import Literal

from grader import Value
from grader_structures.methods import unit_load
from grader_structures.methods.lettered_beams import Beam, Effect
from grader_structures.methods.uniform_loads import EXTREMES
from grader_structures.methods.wheel_criterion import Placing, Train, Way, governing, trials
from grader_structures.methods.wheel_trains import wheels_of

Travel = Literal["left", "right", "both"]


class Crossing(Value):
    """Wheels and gaps run from the leading wheel back. `travel` is the way that the train goes."""

    beam: Beam
    wheels: tuple[float, ...]
    gaps: tuple[float, ...] = ()
    udl: float = 0.0
    udl_gap: float = 0.0
    travel: Travel = "both"

    @property
    def train(self) -> Train:
        return Train(wheels_of(self.wheels, self.gaps), self.udl, self.udl_gap)

    @property
    def ways(self) -> tuple[Way, ...]:
        return ("right", "left") if self.travel == "both" else (self.travel,)

    def trials(self, effect: Effect, extreme: str, way: Way) -> list[Placing]:
        line = unit_load.influence_line(self.beam, effect)
        return trials(line, self.train, EXTREMES[extreme], way, self.beam.x("C"))

    def ranked(self, effect: Effect, extreme: str) -> list[Placing]:
        """The trials in every way that the train may go, the worst first."""
        found = (each for way in self.ways for each in self.trials(effect, extreme, way))
        return sorted(found, key=lambda each: -each.sign * each.effect)

    def is_at_a_wheel(self, effect: Effect, extreme: str) -> bool:
        """Whether the worst trial is the extreme, as it must be without a uniform load."""
        if not self.udl:
            return True
        best = self.ranked(effect, extreme)[0]
        return (
            abs(governing(best.line, best.train, best.sign, self.ways).effect - best.effect) < 1e-9
        )
