"""The loads on part of a plane structure, as forces and couples at points.

Places and directions are complex numbers. A couple has no direction, and is anticlockwise.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from grader_structures.mechanics import Member, NodeLoad, PointLoad, Side, SpreadLoad, Structure
from grader_structures.mechanics.model import SAME_PLACE
from grader_structures.methods.equilibrium.arcs import Arc, Measure, Shape
from grader_structures.methods.expressions import Expression, Mistake, Number
from grader_structures.methods.naming import place, position

WRONG_POINT = Mistake(
    "resultant-at-wrong-point",
    "Resultant at the wrong point",
    "Check where each spread load's resultant acts: at the middle of a uniform load, and a third "
    "of the way from the heavy end of a triangular one.",
)
NOT_HALVED = Mistake(
    "triangle-not-halved",
    "Triangular load not halved",
    "A triangular load amounts to half its greatest intensity times its length.",
)
COUPLE_SIGN = Mistake(
    "couple-sign",
    "Couple with the wrong sign",
    "Check which way the couple turns, against the sense that you took as positive.",
)
MISTAKES = (WRONG_POINT, NOT_HALVED, COUPLE_SIGN)


class Piece(NamedTuple):
    """A member between two positions. `side` says where a cut lies beside a load at its place."""

    member: Member
    low: float
    high: float
    side: Side = "after"

    def holds(self, at: float) -> bool:
        near = SAME_PLACE * self.member.length
        shift = near if self.side == "after" else -near
        is_past_low = self.low == 0 or at > self.low + shift
        return is_past_low and (self.high == self.member.length or at < self.high + shift)


class Resultant(NamedTuple):
    """Of one simple shape of load, whose greatest intensity is `height`."""

    shape: Shape
    height: float
    size: float
    place: complex
    heavy_end: complex = 0j


class Spread(NamedTuple):
    """A spread load along `way`, from left to right or upward. It is so much per `length`.

    On a curved member it has an `arc`, and varies with the horizontal distance.
    """

    start: complex
    end: complex
    way: complex
    first: float
    last: float
    bulge: float
    length: float
    arc: Arc | None = None

    @property
    def is_integrated(self) -> bool:
        """Whether its resultants depend on the shape of a curve."""
        return self.arc is not None and self.arc.measure != "run"

    def resultants(self) -> Iterator[Resultant]:
        for each in self._on_the_chord():
            if self.arc and self.is_integrated:
                size, centroid = self.arc.weighed(each.shape, each.heavy_end)
                yield each._replace(size=each.height * size, place=centroid)
            else:
                yield each

    def _on_the_chord(self) -> Iterator[Resultant]:
        ends = sorted(((self.first, self.start), (self.last, self.end)), key=lambda e: abs(e[0]))
        (light, _), (heavy, heavy_end) = ends
        middle, least = (self.start + self.end) / 2, SAME_PLACE * abs(heavy)
        if abs(light) > least:
            yield Resultant("uniform", light, light * self.length, middle)
        if abs(rise := heavy - light) > least:
            centroid = middle + (heavy_end - middle) / 3
            yield Resultant("triangular", rise, rise * self.length / 2, centroid, heavy_end)
        if abs(self.bulge) > least:
            yield Resultant("parabolic", self.bulge, self.bulge * self.length * 2 / 3, middle)

    def covers(self, point: complex) -> bool:
        """Whether the point lies strictly within it."""
        if self.arc:
            return self.arc.covers(point)
        share = (point - self.start) / (self.end - self.start)
        return abs(share.imag) < 1e-7 and 1e-7 < share.real < 1 - 1e-7

    def joined(self, other: "Spread") -> "Spread | None":
        """The two as one, if the other simply carries it on."""
        both = self._replace(end=other.end, last=other.last, length=self.length + other.length)
        if self.way != other.way or self.bulge or other.bulge or self.start == other.end:
            return None
        if self.arc or other.arc:
            return None
        share = self.length / both.length
        there = both.start + share * (both.end - both.start)
        is_in_line = all(abs(there - at) < 1e-9 * both.length for at in (self.end, other.start))
        height = both.first + share * (both.last - both.first)
        is_level = all(math.isclose(height, w) for w in (self.last, other.first))
        return both if is_in_line and is_level else None


class Action(NamedTuple):
    """A force, or with no `way` a couple. `moved` is where mistakes put it.

    `spread` is the load whose resultant it is.
    """

    place: complex
    way: complex
    size: Expression
    moved: Mapping[Mistake, complex] = {}
    spread: Spread | None = None

    def along(self, axis: complex) -> Expression:
        return _tidy((self.way / axis).real, 1.0) * self.size

    def about(self, pivot: complex, sign: float, reach: float) -> Expression:
        """Its moment times the sign. An arm that is only round-off beside `reach` is zero."""
        if not self.way:
            return sign * self.size

        def arm(place: complex) -> float:
            return _tidy(sign * (self.way * (place - pivot).conjugate()).imag, reach)

        lever = Number(arm(self.place), mistakes={m: arm(at) for m, at in self.moved.items()})
        return self.size * lever if isinstance(self.size, Number) else lever * self.size


class Loading:
    """A force at the very end of a member acts on the node. So does a couple, but for a pin."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        on_nodes, _, points, spread, _ = structure.loads_by_kind
        self.on_nodes: dict[str, list[NodeLoad]] = defaultdict(list)
        self.points: dict[str, list[PointLoad]] = defaultdict(list)
        self.spread: dict[str, list[SpreadLoad]] = defaultdict(list)
        for load in on_nodes:
            self.on_nodes[load.node].append(load)
        for point in points:
            member, end = structure.members[point.member], point.at > 0
            if 0 < point.at < member.length:
                self.points[member.name].append(point)
                continue
            node, kept = member.ends[end], point.mz if member.pinned[end] else 0.0
            self.on_nodes[node].append(NodeLoad(node, point.fx, point.fy, mz=point.mz - kept))
            if kept:
                self.points[member.name].append(PointLoad(member.name, point.at, mz=kept))
        for each in spread:
            self.spread[each.member].append(each)
        self._has_uniform = any(w[0] == w[1] != 0 for each in spread for w in (each.wx, each.wy))

    def actions(self, nodes: Iterable[str], pieces: Sequence[Piece]) -> list[Action]:
        """From left to right, by where each load starts."""
        structure, found = self._structure, list[Action]()
        for node in nodes:
            for load in self.on_nodes.get(node, ()):
                found += _at_a_point(position(structure, node), load)
        for piece in pieces:
            for point in self.points.get(piece.member.name, ()):
                if piece.holds(point.at):
                    found += _at_a_point(place(structure, point.member, point.at), point)
        for spread in self.spreads(pieces):
            found += [self._resultant(spread, each) for each in spread.resultants()]

        def start(action: Action) -> tuple[float, float]:
            return _order(action.spread.start if action.spread else action.place)

        return sorted(found, key=start)

    @cached_property
    def wholes(self) -> list[Spread]:
        """The spread loads, uncut."""
        return self.spreads([Piece(beam, 0.0, beam.length) for beam in self._structure.beams])

    def spreads(self, pieces: Sequence[Piece]) -> list[Spread]:
        """A load that runs on from one member to the next counts as one."""
        found: list[Spread] = []
        loads = ((p, load) for p in pieces for load in self.spread.get(p.member.name, ()))
        parts = [part for piece, load in loads for part in self._within(piece, load)]
        for part in sorted(parts, key=lambda each: _order(each.start)):
            for index, earlier in enumerate(found):
                if both := earlier.joined(part):
                    found[index] = both
                    break
            else:
                found.append(part)
        return found

    def _within(self, piece: Piece, load: SpreadLoad) -> Iterator[Spread]:
        member, low, high = piece.member, max(piece.low, load.start), min(piece.high, load.end)
        if high - low <= SAME_PLACE * member.length:
            return
        ends = [(place(self._structure, member.name, x), load.intensity(x)) for x in (low, high)]
        (start, first), (end, last) = sorted(ends, key=lambda each: _order(each[0]))
        bulge = complex(*load.bulge) * ((high - low) / (load.end - load.start)) ** 2
        for way in (1j, 1 + 0j):
            sizes = [(w / way).real for w in (first, last, bulge)]
            length = abs(((end - start) / way).imag) if load.projected else high - low
            arc = None
            if member.curve and any(sizes):
                measure: Measure = ("height" if way == 1 else "run") if load.projected else "arc"
                arc = Arc(member, position(self._structure, member.ends[0]), low, high, measure)
                length = length if measure == "run" else arc.weighed("uniform")[0]
            if any(sizes) and length > SAME_PLACE * member.length:
                yield Spread(start, end, way, sizes[0], sizes[1], sizes[2], length, arc)

    def _resultant(self, spread: Spread, resultant: Resultant) -> Action:
        size, middle = abs(resultant.size), (spread.start + spread.end) / 2
        sizes, moved = {}, {}
        if spread.is_integrated:
            moved = {WRONG_POINT.made(1): middle}
        elif resultant.shape == "triangular":
            sizes = {NOT_HALVED: 2 * size}
            moved = {WRONG_POINT: 2 * middle - resultant.place, WRONG_POINT.made(1): middle}
        elif resultant.shape == "uniform" and self._has_uniform:
            moved = {WRONG_POINT.made(2): spread.start, WRONG_POINT.made(3): spread.end}
        way = spread.way * math.copysign(1, resultant.size)
        return Action(resultant.place, way, Number(size, mistakes=sizes), moved, spread)


def spreads_of(actions: Iterable[Action]) -> list[Spread]:
    """The spread loads whose resultants are among these."""
    return list({id(each.spread): each.spread for each in actions if each.spread}.values())


def _at_a_point(where: complex, load: NodeLoad | PointLoad) -> Iterator[Action]:
    for way, size in ((1j, load.fy), (1, load.fx)):
        if size:
            yield Action(where, way * math.copysign(1, size), Number(abs(size)))
    if load.mz:
        yield Action(where, 0, Number(load.mz, mistakes={COUPLE_SIGN: -load.mz}))


def _order(point: complex) -> tuple[float, float]:
    return round(point.real, 9), point.imag


def _tidy(value: float, size: float) -> float:
    return value if abs(value) > SAME_PLACE * size else 0.0
