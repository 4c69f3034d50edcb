"""Continuous beams for questions: drawing one at random, and putting it into words and a figure."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from grader import Draw
from grader_structures.drawing import Figure
from grader_structures.methods.notation import UNITS, UnitSystem, listed, tex
from grader_structures.numerals import numeral, with_unit
from grader_structures.problems.indeterminate.continuous_beams import (
    BeamEnd,
    ContinuousBeam,
    Settlement,
    Span,
    structure_of,
)

# Options that the types on continuous beams share.
Ends = Annotated[
    tuple[BeamEnd, ...], Field(title="Ends", description="Each end of the beam is one of these.")
]
Settles = Annotated[bool, Field(title="Settlement", description="One support sinks.")]
DifferingEI = Annotated[
    bool, Field(title="Differing EI", description="Spans may differ in flexural rigidity.")
]

# From, to and step.
_SPANS = {"SI": (4, 9, 1), "US": (14, 30, 2)}
_OVERHANGS = {"SI": (1.5, 2.5, 0.5), "US": (5, 8, 1)}
_UDLS = {"SI": (10, 40, 2), "US": (1, 3, 0.25)}
_POINTS = {"SI": (40, 150, 10), "US": (10, 40, 2)}
_TIP_LOADS = {"SI": (10, 40, 5), "US": (3, 10, 1)}
_SETTLEMENTS = {"SI": (5, 20, 1), "US": (0.25, 1, 0.25)}
_EIS = {"SI": (20_000, 60_000, 5000), "US": (40_000, 120_000, 10_000)}
_LOAD_SPACING = {"SI": 1, "US": 2}
_RIGIDITIES = (1, 1, 1.5, 2, 3)


def random_beam(
    draw: Draw,
    units: UnitSystem,
    count: int,
    ends: Sequence[BeamEnd],
    *,
    differing_ei: bool,
    settles: bool = False,
    symmetric: bool = False,
) -> ContinuousBeam:
    """A beam of `count` spans with these left and right ends. Some span has a plain EI."""
    drawn = (count + 1) // 2 if symmetric else count
    rigidities = [draw.choice(_RIGIDITIES) if differing_ei else 1 for _ in range(drawn)]
    rigidities[draw.integer(0, drawn - 1)] = 1
    # Every student meets both kinds of load.
    loads = draw.sample(["udl", "point", *draw.sample(["udl", "point", "both"], drawn - 2)], drawn)
    spans = [_span(draw, units, *pair) for pair in zip(rigidities, loads, strict=True)]
    if ends[0] == "overhang":
        spans.insert(0, _overhang(draw, units, spans[0]).mirrored())
    if symmetric:
        middle = [_centred(spans.pop())] if count % 2 else []
        spans += [*middle, *(span.mirrored() for span in reversed(spans))]
    elif ends[1] == "overhang":
        spans.append(_overhang(draw, units, spans[-1]))
    beam = ContinuousBeam(
        units=units, spans=tuple(spans), left=ends[0], right=ends[1], symmetric=symmetric
    )
    if not settles:
        return beam
    settlement = Settlement(
        support=draw.choice([joint for joint, kind in beam.supports.items() if kind != "fixed"]),
        amount=draw.number(*_SETTLEMENTS[units]),
        ei=draw.number(*_EIS[units]),
    )
    return beam.model_copy(update={"settlement": settlement})


def printed_numbers(beam: ContinuousBeam) -> set[float]:
    """The lengths and loads that a question about the beam shows."""
    numbers = {n for s in beam.spans for n in (s.length, s.udl, s.point, s.at, s.length - s.at)}
    return numbers | ({beam.settlement.amount} if beam.settlement else set())


def rigidity_text(span: Span) -> str:
    return "EI" if span.rigidity == 1 else f"{numeral(span.rigidity)}EI"


def signs(beam: ContinuousBeam, sense: str) -> str:
    member = next(name for name in beam.members if not beam.is_overhang(name))
    return (
        f"$M_{{{member[::-1]}}}$ is the moment at end {member[1]} of member {member}, and so on. "
        f"Moments are **positive {sense}** on the member's end."
    )


def settlement_text(beam: ContinuousBeam) -> str:
    """What a statement says of the settlement, if there is one."""
    if not (sinks := beam.settlement):
        return ""
    units = UNITS[beam.units]
    return (
        f"Under the loads, support {sinks.support} settles by "
        f"{with_unit(sinks.amount, units.small_length)}. "
        f"Take $EI = {tex(sinks.ei, units.rigidity)}$."
    )


def figure(beam: ContinuousBeam) -> str:
    spans = (name for name in beam.members if not beam.is_overhang(name))
    notes = {name: rigidity_text(beam.members[name]) for name in spans}
    return Figure(structure_of(beam), notes=notes).svg()


def describe(beam: ContinuousBeam) -> str:
    """Everything that the figure shows."""
    units = UNITS[beam.units]
    wording = {"fixed": "is fixed", "pin": "is on a pin", "roller": "is on a roller"}
    supports = [
        f"{j} {wording.get(beam.supports.get(j, ''), 'is a free end')}" for j in beam.joints
    ]
    sentences = [f"A level continuous beam runs from left to right: {listed(supports)}."]
    for name, span in beam.members.items():
        overhang = beam.is_overhang(name)
        udl = f"{with_unit(span.udl, units.intensity)} over its whole length"
        place = "its free end" if overhang else f"{with_unit(span.at, units.length)} from {name[0]}"
        point = f"{with_unit(span.point, units.force)} at {place}"
        loads = [text for text, size in ((udl, span.udl), (point, span.point)) if size]
        sentences.append(
            f"{'Overhang' if overhang else 'Span'} {name} is "
            f"{with_unit(span.length, units.length)} long, has rigidity {rigidity_text(span)} "
            f"and carries {listed(loads or ['no load'])}."
        )
    sentences.append("All loads act downward.")
    if sinks := beam.settlement:
        sentences.append(
            f"Support {sinks.support} settles by {with_unit(sinks.amount, units.small_length)}, "
            f"and EI is {with_unit(sinks.ei, units.rigidity)}."
        )
    return " ".join(sentences)


def _span(draw: Draw, units: UnitSystem, rigidity: float, load: str) -> Span:
    length, spacing = draw.number(*_SPANS[units]), _LOAD_SPACING[units]
    udl = 0.0 if load == "point" else draw.number(*_UDLS[units])
    if load == "udl":
        return Span(length=length, rigidity=rigidity, udl=udl)
    margin = spacing * max(2, round(length / spacing / 4))
    at = draw.number(margin, length - margin, spacing)
    return Span(
        length=length, rigidity=rigidity, udl=udl, point=draw.number(*_POINTS[units]), at=at
    )


def _overhang(draw: Draw, units: UnitSystem, beside: Span) -> Span:
    """An overhang to the right, which continues the section and any uniform load `beside` it."""
    length = draw.number(*_OVERHANGS[units])
    if beside.udl and draw.choice((True, False)):
        return Span(length=length, rigidity=beside.rigidity, udl=beside.udl)
    tip = draw.number(*_TIP_LOADS[units])
    return Span(length=length, rigidity=beside.rigidity, point=tip, at=length)


def _centred(span: Span) -> Span:
    return span.model_copy(update={"at": span.length / 2 if span.point else 0.0})
