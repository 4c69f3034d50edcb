"""A diagram along a beam or a member, as the results at its stations and the curve between them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from grader_structures.mechanics import Member, MemberEffect, Quantity, Side
from grader_structures.methods.equilibrium.level_beam import LevelBeam
from grader_structures.methods.expressions import Result
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet

Curve = Callable[[float, Side], float]

PIECES = 24
# Below this share of a diagram's size, a bend between three samples is round-off.
_NO_BEND = 1e-7


class Stop(NamedTuple):
    """A station. One that `is_given` is shown even when students place the others."""

    x: float
    label: str
    before: Result
    after: Result
    is_given: bool = False


class Trace(NamedTuple):
    """It runs along its `member` from the first end, or else along a level line from the left."""

    stops: Sequence[Stop]
    curve: Curve
    member: Member | None = None


class Track(NamedTuple):
    """What a trace runs along: a level `beam` between two places, or else one `member`.

    `places` are its nodes, and wherever a load acts, starts or stops.
    """

    sheet: Worksheet
    places: Sequence[float]
    nodes: Sequence[float]
    beam: LevelBeam | None = None
    member: Member | None = None

    def section(self, quantity: Quantity, x: float, side: Side) -> tuple[MemberEffect, int]:
        """The solver's effect on that side of x, and its factor to the trace's sign."""
        if self.beam:
            effect, way = self.beam.section(x, side)
            is_turned = quantity in ("moment", "deflection")
            return replace(effect, quantity=quantity), way if is_turned else 1
        assert self.member is not None
        side = side if 0 < x < self.member.length else "after"
        return MemberEffect(quantity, self.member.name, x, side), 1

    def curve(self, quantity: Quantity) -> Curve:
        diagram = cache(lambda member: self.sheet.analysis.diagram(member, quantity))

        def at(x: float, side: Side) -> float:
            effect, way = self.section(quantity, x, side)
            return way * diagram(effect.member).at(effect.at or 0.0, effect.side)

        return at

    def label(self, x: float) -> str:
        """A place with no letter is called by its distance."""
        effect, _ = self.section("moment", x, "after")
        letter = self.sheet.letter(effect.member, effect.at or 0.0)
        return letter or f"{x:.6g} {self.sheet.units.length}"


def tracks(sheet: Worksheet, members: Sequence[Member]) -> list[Track]:
    """One for members that lie end to end in a level beam. Otherwise, one for each member."""
    if sheet.structure.in_space:
        raise UnsuitedError("the structure is not in a plane")
    with suppress(UnsuitedError):
        beam = LevelBeam(sheet)
        reaches = sorted(map(beam.reach, members))
        if all(a[1] == b[0] for a, b in pairwise(reaches)):
            nodes = [reaches[0][0], *(high for _, high in reaches)]
            places = apart([x for x in beam.places() if nodes[0] <= x <= nodes[-1]])
            return [Track(sheet, places, nodes, beam)]
    found = []
    for member in members:
        ends = [0.0, member.length]
        loads = (at for name, at in sheet.structure.load_positions() if name == member.name)
        found.append(Track(sheet, apart(sorted({*ends, *loads})), ends, member=member))
    return found


def samples(curve: Curve, start: float, end: float) -> list[float]:
    """The curve at even steps, from just after `start` to just before `end`."""
    first, last = curve(start, "after"), curve(end, "before")
    chord = [first + (last - first) * n / PIECES for n in range(PIECES + 1)]

    def at(step: int) -> float:
        return curve(start + (end - start) * step / PIECES, "after")

    near = 1e-10 * (abs(first) + abs(last))
    if all(abs(at(n) - chord[n]) <= near for n in (PIECES // 2, PIECES // 4, PIECES - 3)):
        return chord
    return [first, *map(at, range(1, PIECES)), last]


def bulges(values: Sequence[float], size: float) -> list[float]:
    """How far each sample stands above its neighbours, where the curve bends at all."""
    found = (2 * b - a - c for a, b, c in zip(values, values[1:], values[2:], strict=False))
    return [each for each in found if abs(each) > _NO_BEND * size]


def apart(places: Sequence[float]) -> list[float]:
    """Of places that differ only by rounding, one is kept."""
    near, kept = 1e-7 * (places[-1] - places[0]), [places[0]]
    for x in places:
        if kept[-1] + near < x < places[-1] - near:
            kept.append(x)
    return [*kept, places[-1]]
