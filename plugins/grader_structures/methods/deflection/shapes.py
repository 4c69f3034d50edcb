"""The M/EI diagram as simple shapes. Each is a multiple of 1/EI, for the beam's least EI."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import isclose
from typing import Literal, NamedTuple

from grader_structures.mechanics import Find, MemberEffect, Side
from grader_structures.methods.displacement.clamping import RIGIDITY_IGNORED
from grader_structures.methods.equilibrium.level_beam import LevelBeam
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.stretches import SIDES, at_a_section
from grader_structures.methods.expressions import ZERO, Expression, Mistake, Number, Result
from grader_structures.methods.naming import escaped
from grader_structures.methods.notation import listed
from grader_structures.methods.working import Block, Cell, Table
from grader_structures.methods.writing import figure

CURVE_AS_STRAIGHT = Mistake(
    "curve-as-straight",
    "Curved moment diagram taken as straight",
    "Under a spread load the moment diagram is curved. Count the area between the curve and its "
    "chord too.",
)
# By the shape of the load: that of its moment diagram, the divisor of wl³, and the rule in words.
_CURVES = {
    "uniform": ("parabola", 12, "A uniform load adds a parabola of area $wl^3/12$."),
    "triangular": (
        "cubic",
        24,
        "A triangular load adds a cubic of area $wl^3/24$, with its centroid $7l/15$ from the "
        "heavy end.",
    ),
    "parabolic": ("quartic", 15, "A parabolic load adds a quartic of area $wl^3/15$."),
}
_RULES = {name: rule for name, _, rule in _CURVES.values()} | {
    "heat": r"Heat adds a rectangle of height $EI\alpha(T_\text{bottom} - T_\text{top})/d$."
}


class Shape(NamedTuple):
    kind: str
    low: float
    high: float
    area: Result
    centroid: float


class Diagram:
    """`places` are where it is cut. Its `moments` are sagging, on each side of those places."""

    def __init__(self, beam: LevelBeam, statics: Statics, places: Sequence[float]) -> None:
        self.beam, self.statics, self.places = beam, statics, places
        self.rigidity = min(member.EI for member in beam.members)
        self.moments: dict[tuple[float, Side], Expression] = {}
        self._new: list[Result] = []
        for x in places:
            self._find_moments(x)
        self.shapes: list[Shape] = []
        for low, high in pairwise(places):
            for kind, area, share in self._split(low, high):
                name = len(self.shapes) + 1
                unit = f"{beam.sheet.units.moment}²"
                result = beam.sheet.result(f"A_{name}", f"A_{{{name}}}", area, unit)
                self.shapes.append(Shape(kind, low, high, result, low + share * (high - low)))

    def between(self, one: float, other: float) -> list[Shape]:
        low, high = sorted((one, other))
        return [each for each in self.shapes if low <= each.low and each.high <= high]

    def force(self, quantity: Literal["shear", "moment"], x: float, side: Side) -> list[Expression]:
        """By the simpler side of the cut, then from the left, and then from the right."""
        statics, (moment, way) = self.statics, self.beam.section(x, side)
        section = statics.bodies.unknown(replace(moment, quantity=quantity))
        assert isinstance(section, MemberEffect)
        rows = [] if section in statics.shown else statics.sides(section)
        ways = [statics.from_side(rows[0], section) if rows else statics.value(section)]
        ways += [at_a_section(statics, section, each) for each in SIDES[::way]]
        statics.show(ways[0])
        return [way * each if quantity == "moment" else each for each in ways]

    def ordinates(self) -> list[Block]:
        beam = self.beam
        blocks: list[Block] = []
        if not all(map(beam.letter, self.places)):
            blocks.append(f"A point with no letter is named by its distance from {beam.words(0)}.")
        if self._new:
            blocks += ["Take moments on one side of each point, with sagging positive:", *self._new]
        if len({member.EI for member in beam.members}) > 1:
            stiffer = listed(
                f"${figure(member.EI / self.rigidity)}$ from "
                + " to ".join(map(beam.words, beam.reach(member)))
                for member in beam.members
                if self.rigidity != member.EI
            )
            blocks.append(f"Let $EI$ be the least rigidity. So divide $M$ by {stiffer}.")
        return blocks

    def table(self) -> list[Block]:
        beam, units = self.beam, self.beam.sheet.units
        kinds = dict.fromkeys(each.kind for each in self.shapes)
        rules = " ".join(_RULES[kind] for kind in kinds if kind in _RULES)
        rows: list[list[Cell]] = [
            [
                f"{n}. {kind}",
                area,
                centroid,
                " to ".join(escaped(beam.name(x)) for x in (low, high)),
            ]
            for n, (kind, low, high, area, centroid) in enumerate(self.shapes, 1)
        ]
        if not rows:
            return ["Nothing bends the beam, so the diagram has no area."]
        return [
            "Join the ordinates by straight lines, and split each stretch into triangles or a "
            f"rectangle. {rules} Leave out $1/EI$ for now. Each centroid is at $\\overline{{x}}$ "
            f"from {beam.words(0)}.",
            Table(
                [
                    "Shape",
                    f"$A$ ({units.moment}²)",
                    rf"$\overline{{x}}$ ({units.length})",
                    "Stretch",
                ],
                rows,
            ),
        ]

    def _find_moments(self, x: float) -> None:
        beam = self.beam
        sides: dict[Side, bool] = {"before": x > 0, "after": x < beam.length}
        found = {side: self.force("moment", x, side) for side, exists in sides.items() if exists}
        first, *_, last = [each[0].value for each in found.values()] * 2
        jumps = abs(first - last) > 1e-9 * (abs(first) + abs(last))
        for side, (how, *routes) in found.items():
            if side == "after" and x and not jumps:
                self.moments[x, side] = self.moments[x, "before"]
            elif not how.value or (isinstance(how, Result) and how in self.statics.found.values()):
                self.moments[x, side] = how if how.value else ZERO
            else:
                hand = "left" if side == "before" else "right"
                symbol = beam.symbol("M", x) + (rf"^\text{{{hand}}}" if jumps else "")
                if any(each.symbol == symbol for each in beam.sheet.results.values()):
                    symbol += r"^\text{beam}"
                known = [
                    r for r in beam.sheet.results.values() if r.unit == beam.sheet.units.moment
                ]
                where = f"just {hand} of" if jumps else "at"
                section, way = beam.section(x, side)
                self.moments[x, side] = result = beam.sheet.result(
                    f"M_{beam.name(x)}",
                    symbol,
                    how,
                    beam.sheet.units.moment,
                    label=f"Bending moment {where} {beam.words(x)} (positive when sagging)",
                    sign="sagging",
                    find=Find(section) if way > 0 else None,
                    routes=routes,
                    marked=not any(isclose(abs(how.value), abs(each.value)) for each in known),
                )
                self._new.append(result)

    def _split(self, low: float, high: float) -> Iterator[tuple[str, Expression, float]]:
        """Each shape's kind, its area, and how far along the stretch its centroid is."""
        beam, length = self.beam, Number(high - low)
        member = beam.member_at(low, "after")
        times = member.EI / self.rigidity
        stiffer = Number(times, mistakes={RIGIDITY_IGNORED: 1.0} if times != 1 else {})
        first, last = self.moments[low, "after"], self.moments[high, "before"]
        if first.value and abs(first.value - last.value) <= 1e-9 * abs(first.value):
            yield "rectangle", first * length / stiffer, 1 / 2
        else:
            for height, share in ((first, 1 / 3), (last, 2 / 3)):
                if height.value:
                    yield "triangle", height * length / (2 * stiffer), share
        for load in (each for spread in beam.spreads(low, high) for each in spread.resultants()):
            kind, divisor, _ = _CURVES[load.shape]
            w = Number(-load.height, mistakes={CURVE_AS_STRAIGHT: 0.0})
            share = 1 / 2
            if load.shape == "triangular":
                share = 7 / 15 if beam.x_of(load.heavy_end) < (low + high) / 2 else 8 / 15
            yield kind, w * length**3 / (divisor * stiffer), share
        if curvature := beam.thermal_curvature(member):
            yield "heat", Number(self.rigidity * curvature) * length, 1 / 2
