"""The ordinates that are asked for on a beam with two supports, and the mistakes made in them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from grader import NumberPart
from grader_structures.methods import unit_load
from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.lettered_beams import Beam, Effect
from grader_structures.problems.common import Outcome, Slip, Slips
from grader_structures.problems.influence_lines.line_parts import WHOLE_BEAM_LOADED

SLIPS = Slips(
    {
        "jump-sign": Slip(
            "The shear's jump taken the wrong way",
            "Check the direction of the jump. A downward load counts as negative shear while it "
            "is left of the section, so the line steps up as the load passes to the right.",
        ),
        "overhang-not-extended": Slip(
            "The line not extended over the overhang",
            "A load on an overhang acts on the span too. The influence line does not stop, level "
            "off or turn back at a support: it runs straight on to the tip.",
        ),
        "load-on-wrong-side": Slip(
            "The formula for the other side of the section",
            "This is the formula for a load on the other side of the section. Check whether the "
            "unit load stands on the part whose forces you are adding up.",
        ),
        "other-reaction": Slip(
            "The other support's reaction",
            "This belongs to the other support. A reaction's line rises toward its own support.",
        ),
        "whole-beam-loaded": WHOLE_BEAM_LOADED,
    }
)


class Reading(NamedTuple):
    """The part `name` asks for the ordinate at `x`, or just to that `side` of a jump there."""

    name: str
    effect: Effect
    x: float
    side: unit_load.Side | None = None

    def where(self, beam: Beam) -> str:
        point = beam.name_at(self.x)
        if self.side:
            return f"just {self.side} of {point}"
        return f"at {point}" if point else beam.from_origin(self.x)


def ordinate_part(
    beam: Beam, reading: Reading, keys: Mapping[str, float], first: Effect
) -> NumberPart:
    """`first` is the first effect that the question asks about."""
    effect = reading.effect
    line = unit_load.influence_line(beam, effect)
    return SLIPS.part(
        reading.name,
        f"Ordinate of ${effect.symbol}$ for the unit load {reading.where(beam)}",
        keys[reading.name],
        effect.ordinate_unit(beam.units),
        max(line.peak(1), -line.peak(-1)),
        _wrong_ordinates(beam, reading),
        sign=effect.sense,
        follows=_follows(beam, reading, first),
    )


def wrong_extremes(beam: Beam, line: InfluenceLine, udl: float, sign: int) -> Iterator[Outcome]:
    yield "whole-beam-loaded", udl * line.net_area
    yield "overhang-not-extended", udl * line.between(0, beam.x("B")).area(sign)


def _wrong_ordinates(beam: Beam, reading: Reading) -> Iterator[Outcome]:
    _, effect, x, side = reading
    side = side or unit_load.side_of(beam, x)
    if x != (support := min(max(0.0, x), beam.x("B"))):
        yield "overhang-not-extended", 0.0
        yield "overhang-not-extended", unit_load.ordinate(beam, effect, support, side)
        yield "overhang-not-extended", unit_load.ordinate(beam, effect, 2 * support - x, side)
    if effect.quantity == "reaction":
        yield "other-reaction", 1 - unit_load.ordinate(beam, effect, x)
        return
    other = unit_load.ordinate(beam, effect, x, "right" if side == "left" else "left")
    # At the section, the other side's value is the jump drawn from top to bottom.
    yield "jump-sign" if reading.side else "load-on-wrong-side", other
    if effect.quantity == "shear":
        yield "jump-sign", other + (1 if side == "left" else -1)


def _follows(beam: Beam, reading: Reading, first: Effect) -> str | None:
    """Shear and moment follow from the reaction for the same place of the load."""
    if reading.name == "V_right":
        return "V_left + 1"
    if reading.x == beam.x("C") or first.quantity != "reaction" or reading.effect == first:
        return None
    reaction, section = f"R_{reading.name[2:]}", beam.x("C")
    # The part of the beam that holds this reaction may or may not hold the load too.
    way, arm = (1, section) if first.point == "A" else (-1, beam.x("B") - section)
    lever = max(0.0, way * (section - reading.x))
    if reading.effect.quantity == "shear":
        return f"{way}*({reaction} - {int(lever > 0)})"
    return f"{arm}*{reaction} - {lever}"
