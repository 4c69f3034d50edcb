"""The parts of a question on a moving uniform load, and the mistakes made in placing it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from grader import Part
from grader_structures.methods.lettered_beams import MOMENT, SHEAR, Effect
from grader_structures.methods.udl_crossing import Crossing
from grader_structures.methods.uniform_loads import EXTREMES
from grader_structures.problems.common import FROM_A, Outcome, Slip, Slips
from grader_structures.problems.influence_lines.line_parts import extreme_part

SLIPS = Slips(
    {
        "load-centred-on-section": Slip(
            "Load centred on the section",
            "You seem to have centred the load on the section. Slide it along the influence line "
            "and see where the area beneath it is greatest.",
        ),
        "whole-span-loaded": Slip(
            "The whole span loaded",
            "You seem to have loaded the whole span. Load on a part where the influence line has "
            "the other sign reduces the effect.",
        ),
        "load-length-ignored": Slip(
            "A short load treated as a long one",
            "This takes more load than there is. The load covers no more than its own length.",
        ),
        "load-as-point": Slip(
            "The load replaced by its resultant",
            "You seem to have put the whole load at one point. A uniform load gives its intensity "
            "times the area of the influence line beneath it.",
        ),
        "load-ends-at-section": Slip(
            "Load placed for moment as it is for shear",
            "One end of your load is at the section, as for shear. For moment, the load lies on "
            "both sides of the section.",
        ),
        "overhang-left-unloaded": Slip(
            "An overhang left unloaded",
            "The influence line runs on over an overhang. Load every part where it has the sign "
            "that you want.",
        ),
    }
)


@dataclass(frozen=True)
class Worksheet:
    """`keys` holds the solver's extremes."""

    load: Crossing
    keys: Mapping[str, float]

    def shears(self) -> list[Part]:
        return [self._extreme(SHEAR, extreme) for extreme in EXTREMES]

    def moments(self) -> list[Part]:
        """For a short load, its place and then the moment that follows from that place."""
        load, beam = self.load, self.load.beam
        if not (length := load.length):
            return [self._extreme(MOMENT, extreme) for extreme in load.extremes(MOMENT)]
        span, a = beam.x("B"), beam.x("C")
        place = SLIPS.part(
            "x",
            "Distance $x$ from A to the left end of the load when the moment at C is greatest",
            load.cover(MOMENT, "max")[0][0],
            beam.units.length,
            span,
            [(name, start) for name, start in _misplaced(load, length) if start >= 0],
            origins=FROM_A,
        )
        # The area under the whole line, less the two triangles that are left bare.
        bare = f"{span - a}*x^2 + {a}*({span - length} - x)^2"
        follows = f"{load.udl}*({a * (span - a)} - ({bare})/{span})/2"
        return [place, self._extreme(MOMENT, "max", follows)]

    def absolute(self) -> Part:
        wrong = _wrong(self.load.at_midspan, MOMENT, "max")
        return SLIPS.part(
            "M_abs",
            r"Greatest sagging moment at any section, $M_\text{abs}$",
            self.keys["M_abs"],
            self.load.beam.units.moment,
            self.keys["M_abs"],
            wrong,
            sign="sagging",
        )

    def _extreme(self, effect: Effect, extreme: str, follows: str | None = None) -> Part:
        wrong = _wrong(self.load, effect, extreme)
        return extreme_part(SLIPS, self.load.beam, effect, extreme, self.keys, wrong, follows)


def _misplaced(load: Crossing, length: float) -> Iterator[Outcome]:
    """Wrong places for the left end of a short load."""
    section = load.beam.x("C")
    yield "load-centred-on-section", section - length / 2
    yield "load-ends-at-section", section
    yield "load-ends-at-section", section - length


def _wrong(load: Crossing, effect: Effect, extreme: str) -> Iterator[Outcome]:
    line, sign, span = load.line(effect), EXTREMES[extreme], load.beam.x("B")
    if not (length := load.length):
        yield "whole-span-loaded", load.udl * line.net_area
        if effect == SHEAR:
            yield "whole-span-loaded", load.under(effect, [(0.0, span)])
        yield "overhang-left-unloaded", load.udl * line.between(0, span).area(sign)
        return
    yield "load-length-ignored", load.udl * line.area(sign)
    yield "load-as-point", load.udl * length * line.peak(sign)
    if effect == SHEAR:
        yield "whole-span-loaded", load.udl * line.net_area
    for name, start in _misplaced(load, length):
        if effect == MOMENT or name == "load-centred-on-section":
            yield name, load.under(effect, [(max(0.0, start), min(span, start + length))])
