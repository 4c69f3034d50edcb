"""A portal frame: like columns AB and CD on feet A and D, a beam BC, and cantilevers BE and CF."""

from typing import Annotated, Any, Literal

from pydantic import Field

from grader import Draw, Value
from grader_structures.methods.notation import UNITS, Units, UnitSystem, listed
from grader_structures.numerals import with_unit
from grader_structures.problems.indeterminate.beams import rigidity_text
from grader_structures.problems.indeterminate.continuous_beams import Span

Feet = Literal["fixed", "pinned"]
BeamLoad = Literal["uniform", "central", "both", "off centre"]
FeetOption = Annotated[
    tuple[Feet, ...], Field(title="Feet", description="Both feet are of one of these kinds.")
]
DifferingOption = Annotated[
    bool, Field(title="Differing EI", description="The beam may be more rigid than the columns.")
]

# From, to and step.
_SPANS = {"SI": (5, 12, 1), "US": (16, 40, 2)}
_HEIGHTS = {"SI": (3, 6, 0.5), "US": (10, 20, 1)}
_UDLS = {"SI": (10, 40, 2), "US": (1, 3, 0.25)}
_POINTS = {"SI": (40, 150, 10), "US": (10, 40, 2)}
_LOAD_SPACING = {"SI": 0.5, "US": 2}
_RIGIDITIES = (1, 1.5, 2, 2, 3)


class Portal(Value):
    """The loads of `column` act to the right on AB alone, with `at` from A. So does `push`, at B.

    Each cantilever carries the loads of `cantilever`, whose point load is at its tip.
    """

    units: UnitSystem = "SI"
    beam: Span
    column: Span
    feet: Feet = "fixed"
    cantilever: Span | None = None
    push: float = 0.0


def structure_of(portal: Portal) -> dict[str, Any]:
    """The portal as a structure file, without `find`."""
    beam, column, arm = portal.beam, portal.column, portal.cantilever
    width, height = beam.length, column.length
    nodes = {"A": [0.0, 0.0], "B": [0.0, height], "C": [width, height], "D": [width, 0.0]}
    members = {"AB": column, "BC": beam, "CD": column}
    loads: list[tuple[dict[str, Any], str, float]] = [
        ({"member": "BC"}, "wy", -beam.udl),
        ({"member": "BC", "at": beam.at}, "fy", -beam.point),
        ({"member": "AB"}, "wx", column.udl),
        ({"member": "AB", "at": column.at}, "fx", column.point),
        ({"node": "B"}, "fx", portal.push),
    ]
    if arm:
        nodes |= {"E": [-arm.length, height], "F": [width + arm.length, height]}
        members |= {"BE": arm, "CF": arm}
        loads += [({"member": name}, "wy", -arm.udl) for name in ("BE", "CF")]
        loads += [({"node": tip}, "fy", -arm.point) for tip in "EF"]
    return {
        "units": UNITS[portal.units].name,
        "nodes": nodes,
        "members": {name: {"ends": [*name], "EI": s.rigidity} for name, s in members.items()},
        "supports": dict.fromkeys("AD", "fixed" if portal.feet == "fixed" else "pin"),
        "loads": [place | {component: size} for place, component, size in loads if size],
    }


def random_portal(
    draw: Draw, units: UnitSystem, feet: Feet, load: BeamLoad, *, differing_ei: bool
) -> Portal:
    """A portal with loads on its beam alone."""
    length, spacing = draw.number(*_SPANS[units]), _LOAD_SPACING[units]
    udl = draw.number(*_UDLS[units]) if load in ("uniform", "both") else 0.0
    point = 0.0 if load == "uniform" else draw.number(*_POINTS[units])
    at = length / 2 if point else 0.0
    if load == "off centre":
        at = draw.number(spacing * round(length / spacing / 5), 0.4 * length, spacing)
        at = draw.choice((at, length - at))
    rigidity = draw.choice(_RIGIDITIES) if differing_ei else 1
    return Portal(
        units=units,
        beam=Span(length=length, rigidity=rigidity, udl=udl, point=point, at=at),
        column=Span(length=draw.number(*_HEIGHTS[units])),
        feet=feet,
    )


def is_in_proportion(portal: Portal) -> bool:
    return 1 <= portal.beam.length / portal.column.length <= 2.5


def printed_numbers(portal: Portal) -> set[float]:
    """The lengths, rigidities and loads that a question about the portal shows."""
    spans = filter(None, (portal.beam, portal.column, portal.cantilever))
    shown = {
        n for s in spans for n in (s.length, s.rigidity, s.udl, s.point, s.at, s.length - s.at)
    }
    return shown | {portal.push}


def describe(portal: Portal) -> str:
    """Everything that the figure shows."""
    units, beam, column = UNITS[portal.units], portal.beam, portal.column
    sentences = [
        f"A portal frame has two upright columns, each {with_unit(column.length, units.length)} "
        f"high with rigidity {rigidity_text(column)}: AB on the left and CD on the right. Their "
        f"feet A and D are {portal.feet}. A level beam BC, {with_unit(beam.length, units.length)} "
        f"long with rigidity {rigidity_text(beam)}, is rigidly joined to their tops.",
        f"The beam carries {_loads(beam, units, 'downward', 'from B') or 'no load'}.",
    ]
    if arm := portal.cantilever:
        sentences.append(
            "The beam continues as cantilevers BE, to the left, and CF, to the right. Each is "
            f"{with_unit(arm.length, units.length)} long and carries "
            f"{_loads(arm, units, 'downward', 'from its column')}."
        )
    if sideways := _loads(column, units, "to the right", "above A"):
        sentences.append(f"Column AB carries {sideways}.")
    if portal.push:
        sentences.append(
            f"A force of {with_unit(portal.push, units.force)} acts to the right at B."
        )
    return " ".join(sentences)


def _loads(span: Span, units: Units, way: str, origin: str) -> str:
    udl = f"{with_unit(span.udl, units.intensity)} {way} over its whole length"
    place = f"{with_unit(span.at, units.length)} {origin}"
    point = f"{with_unit(span.point, units.force)} {way} at {place}"
    loads = [text for text, size in ((udl, span.udl), (point, span.point)) if size]
    return listed(loads) if loads else ""
