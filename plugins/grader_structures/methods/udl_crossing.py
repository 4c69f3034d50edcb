"""A uniform load that crosses a beam on two supports, and where it stands for each extreme."""

from grader import Value
from grader_structures.methods import uniform_loads, unit_load
from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.lettered_beams import MOMENT, Beam, Effect, on_two_supports
from grader_structures.methods.uniform_loads import EXTREMES, Cover


class Crossing(Value):
    """On a beam that overhangs, the load may cover any parts.

    On a simple span it is in one piece, `length` long or else longer than the span.
    """

    beam: Beam
    udl: float
    length: float | None = None

    @property
    def pattern(self) -> bool:
        return bool(self.beam.having("free end"))

    @property
    def at_midspan(self) -> "Crossing":
        """The same with its section at midspan, where the absolute maximum moment is."""
        beam, span = self.beam, self.beam.x("B")
        centred = on_two_supports(beam.system, span, span / 2, -beam.start, beam.end - span)
        return Crossing(beam=centred, udl=self.udl, length=self.length)

    def line(self, effect: Effect) -> InfluenceLine:
        return unit_load.influence_line(self.beam, effect)

    def extremes(self, effect: Effect) -> list[str]:
        """Those that are not simply zero: a simple span never hogs."""
        return ["max"] if effect == MOMENT and not self.pattern else list(EXTREMES)

    def cover(self, effect: Effect, extreme: str) -> Cover:
        span, section, sign = self.beam.x("B"), self.beam.x("C"), EXTREMES[extreme]
        if not self.length:
            return uniform_loads.same_sign(self.line(effect), sign)
        if effect == MOMENT:
            return uniform_loads.dividing(span, section, self.length)
        return uniform_loads.beside(span, section, self.length, sign)

    def under(self, effect: Effect, cover: Cover) -> float:
        return self.udl * uniform_loads.area(self.line(effect), cover)

    def extreme(self, effect: Effect, extreme: str) -> float:
        return self.under(effect, self.cover(effect, extreme))
