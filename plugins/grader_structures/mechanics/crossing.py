"""A train crossing the deck, and the exact peak of its effect.

`travel` is how far the train's front has come since it entered the deck. Between two events, such
as a wheel reaching a corner of the line, the effect is one polynomial in the travel, of known
degree. That many values and one more give its coefficients, and its peak is at an end or a root of
its derivative.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .matrices import Array
from .model import Direction, Train
from .piecewise import ROUND_OFF, Piecewise
from .polynomials import evaluate, turning_points
from .results import Placement
from .surface import ON_THE_JUMP, Surface

# Events nearer than this share of the deck are one event, so that no fitted value is on a jump.
SAME_EVENT = 200 * ON_THE_JUMP
_BATCH = 20_000


class Track(NamedTuple):
    """A stretch of travel, with `events` in order. The section is at `origin + rate * travel`."""

    direction: Direction
    events: list[float]
    origin: float
    rate: float


class Peak(NamedTuple):
    """The worst point of a crossing. `value` is signed so that greater is always worse."""

    value: float
    section: float
    direction: Direction
    travel: float


class Crossing:
    """One train on one surface, seeking the maximum of `sign` times the effect."""

    def __init__(self, surface: Surface, train: Train, sign: float) -> None:
        self.surface, self.train, self.sign = surface, train, sign
        length, offsets = surface.deck_length, train.offsets
        # A uniform load longer than the deck only repeats states, and would lose precision.
        self._udl_end = min(train.udl_end, train.udl_start + 2 * length)
        self._endless = math.isinf(train.udl_end)
        edges = [train.udl_start] if self._endless else [train.udl_start, self._udl_end]
        self._marks = [*offsets, *edges] if train.udl else list(offsets)
        reach = length + 2 * surface.near
        self.most_on_deck = max(
            (bisect_right(offsets, offset + reach) - i for i, offset in enumerate(offsets)),
            default=0,
        )
        padding = [0.0] * self.most_on_deck
        self._wheels = np.array([*train.wheels, *padding])
        self._offsets = np.array([*offsets, *padding])
        self.round_off = ROUND_OFF * surface.size * (sum(train.wheels) + train.udl * length)

    def past(self, section: float) -> list[Track]:
        """The whole crossing in each direction, seen from a fixed section."""
        place = self.surface.place_of(section) if self.surface.step else None
        corners = self.surface.corners if place is None else [*self.surface.corners, place]
        tracks = []
        for direction in self.train.directions:
            reached = [self._from_entry(corner, direction) for corner in corners]
            events = sorted({corner + mark for corner in reached for mark in self._marks})
            tracks.append(Track(direction, events, section, 0.0))
        return tracks

    def under(self, wheel: int, stops: Sequence[float]) -> list[Track]:
        """Tracks on which the section follows a wheel (from 0). Each of `stops` is an event."""
        surface, marks, offset = self.surface, self._marks, self.train.offsets[wheel]
        places = [place for x in stops if (place := surface.place_of(x)) is not None]
        tracks = []
        for direction in self.train.directions:
            pauses = [self._from_entry(place, direction) + offset for place in places]
            low, high = min(pauses), max(pauses)
            events = set(pauses)
            for corner in surface.corners:
                reached = self._from_entry(corner, direction)
                first, last = bisect_right(marks, low - reached), bisect_left(marks, high - reached)
                events.update([reached + mark for mark in marks[first:last]])
            rate = (stops[-1] - stops[0]) / (pauses[-1] - pauses[0])
            tracks.append(Track(direction, sorted(events), stops[0] - rate * pauses[0], rate))
        return tracks

    def peak(self, tracks: list[Track], standing: Piecewise | None = None) -> Peak:
        """The worst point on any track, with the diagram `standing` added at the section."""
        events = np.array([event for track in tracks for event in track.events])
        owners = np.arange(len(tracks)).repeat([len(track.events) for track in tracks])
        widths = events[1:] - events[:-1]
        apart = widths > SAME_EVENT * self.surface.deck_length
        starts = (apart & (owners[1:] == owners[:-1])).nonzero()[0]
        degree = self.surface.degree + bool(self.train.udl)
        if tracks[0].rate:
            degree += self.surface.section_degree
        if standing:
            degree = max(degree, *[len(piece) - 1 for piece in standing.pieces])
        nodes, fit = _interpolation(degree)
        halves = widths[starts] / 2
        inner = (events[starts] + halves)[:, None] + halves[:, None] * nodes
        travels = np.concatenate([events, inner.ravel()])
        whose = np.concatenate([owners, owners[starts].repeat(degree + 1)])
        values = self.effects(tracks, whose, travels, standing)

        # A wheel exactly on a jump, and the limits on either side of it, are three different cases.
        fitted = values[len(events) :].reshape(-1, degree + 1) @ fit
        pieces, from_left, from_right = fitted[:, :-2], fitted[:, -2], fitted[:, -1]
        at_events = values[: len(events)]
        at_events[starts] = np.maximum(at_events[starts], from_left)
        at_events[starts + 1] = np.maximum(at_events[starts + 1], from_right)
        best = int((at_events >= at_events.max() - self.round_off).argmax())
        value, travel = float(at_events[best]), float(events[best])

        # On -1 to 1, no power strays more than 1 from its chord.
        bounds = np.maximum(from_left, from_right) + abs(pieces[:, 2:]).sum(axis=1)
        for index in (bounds > value + self.round_off).nonzero()[0].tolist():
            if bounds[index] <= value + self.round_off:
                continue
            piece = pieces[index].tolist()
            for turn in turning_points(piece, -1.0, 1.0):
                if evaluate(piece, turn) > value + self.round_off:
                    value, best = evaluate(piece, turn), starts[index]
                    travel = float(events[best] + halves[index] * (1 + turn))
        track = tracks[owners[best]]
        section = min(max(track.origin + track.rate * travel, 0.0), self.surface.member_length)
        return Peak(value, section, track.direction, travel)

    def effects(
        self,
        tracks: list[Track],
        whose: NDArray[np.intp],
        travels: Array,
        standing: Piecewise | None = None,
    ) -> Array:
        """`sign` times the effect at each travel, on the track numbered beside it in `whose`."""
        headings, origins, rates = np.array(
            [(1.0 if t.direction == "right" else -1.0, t.origin, t.rate) for t in tracks]
        )[whose].T
        sections = origins + rates * travels
        batch = _BATCH // max(self.most_on_deck, 1)
        values = np.empty(len(travels))
        for first in range(0, len(travels), batch):
            part = slice(first, first + batch)
            values[part] = self._effects(sections[part], travels[part], headings[part])
        if standing:
            values += standing.sample(sections)
        return self.sign * values

    def _effects(self, sections: Array, travels: Array, headings: Array) -> Array | float:
        surface, train = self.surface, self.train
        fronts = headings * travels + (headings < 0) * surface.deck_length
        values: Array | float = 0.0
        if train.wheels:
            on_deck = np.arange(self.most_on_deck)[:, None]
            if self.most_on_deck < len(train.wheels):
                gone = travels - surface.deck_length - surface.near
                on_deck = on_deck + self._offsets[: len(train.wheels)].searchsorted(gone)
            positions = fronts - headings * self._offsets[on_deck]
            ordinates = surface.worst_ordinates(sections, positions, self.sign)
            values = (ordinates * self._wheels[on_deck]).sum(axis=0)
        if train.udl:
            behind = np.array([[train.udl_start], [math.inf if self._endless else self._udl_end]])
            head, tail = surface.areas(sections, fronts - headings * behind)
            values = values + train.udl * headings * (head - tail)
        return values

    def placement(self, name: str, peak: Peak, wheel: int | None = None) -> Placement:
        """Where the train stands at a peak. `wheel`, from 1, is known to be the critical one."""
        train, length = self.train, self.surface.deck_length
        travel, direction = peak.travel, peak.direction
        covered = []
        if train.udl:
            head = min(travel - train.udl_start, length)
            tail = 0.0 if self._endless else max(travel - self._udl_end, 0.0)
            if head - tail > self.surface.near:
                left, right = sorted(self._from_entry(end, direction) for end in (head, tail))
                covered.append((left, right))
            if tail:
                travel += train.udl_end - self._udl_end
        wheels = tuple(self._from_entry(travel - offset, direction) for offset in train.offsets)
        critical = wheel or self._critical_wheel(wheels, peak.section)
        front = self._from_entry(travel, direction)
        return Placement(name, front, direction, wheels, critical, tuple(covered))

    def _critical_wheel(self, wheels: tuple[float, ...], section: float) -> int | None:
        """The wheel at the section, or else the one on the highest corner of the line."""
        surface = self.surface
        near = SAME_EVENT * surface.deck_length
        place = surface.place_of(section) if surface.step else None
        for corners in ([] if place is None else [place], surface.corners):
            numbers = [
                number
                for number, wheel in enumerate(wheels, 1)
                if bisect_left(corners, wheel - near) < bisect_right(corners, wheel + near)
            ]
            if numbers:
                places = np.array([wheels[number - 1] for number in numbers])
                heights = self.sign * surface.worst_ordinates(np.array(section), places, self.sign)
                if heights.max() > ROUND_OFF * surface.size:
                    return numbers[heights.argmax()]
        return None

    def _from_entry(self, distance: float, direction: Direction) -> float:
        """A deck position as a distance from where the train enters, or the other way round."""
        return distance if direction == "right" else self.surface.deck_length - distance


@cache
def _interpolation(degree: int) -> tuple[Array, Array]:
    """Chebyshev points, and the map from values there to coefficients and both end values."""
    nodes = np.cos(np.pi * (np.arange(degree + 1) + 0.5) / (degree + 1))
    coefficients = np.linalg.inv(np.vander(nodes, increasing=True)).T
    ends = np.vander([-1.0, 1.0], degree + 1, increasing=True).T
    return nodes, np.hstack([coefficients, coefficients @ ends])
