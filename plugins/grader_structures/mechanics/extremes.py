"""The worst placing of moving loads: at a section, anywhere along a member, or under a wheel."""

from collections.abc import Sequence
from typing import NamedTuple, assert_never

import numpy as np

from . import search
from .crossing import SAME_EVENT, Crossing, Peak, Track
from .model import MovingLoad, Pattern, Side, StructureError, Train
from .piecewise import ROUND_OFF, Piecewise, total
from .results import Placement
from .surface import Surface

MOST_WHEEL_PLACINGS = 100_000_000
_PLACINGS_FOR_ONE_ON_A_CURVE = 10


class Worst(NamedTuple):
    value: float
    section: float
    placements: tuple[Placement, ...]


class Extremes:
    """Seeks the maximum of `sign` times an effect, with each of `loads` placed on its own.

    `standing` is the member's diagram under the standing loads, if those count.
    """

    def __init__(
        self,
        surface: Surface,
        loads: Sequence[tuple[str, MovingLoad]],
        sign: float,
        standing: Piecewise | None = None,
    ) -> None:
        self._surface, self._sign, self._standing = surface, sign, standing
        self._names = [name for name, _ in loads]
        self._loads: list[Pattern | Crossing] = []
        for _, load in loads:
            match load:
                case Pattern():
                    self._loads.append(load)
                case Train():
                    self._loads.append(Crossing(surface, load, sign))
                case _:
                    assert_never(load)
        self._wheeled = [c for c in self._loads if isinstance(c, Crossing) and c.train.wheels]
        self._stops = standing.corners if standing else (0.0, surface.member_length)
        self._peaks: dict[tuple[Crossing, float], Peak] = {}
        self._limit_work(sections=1)

    def at(self, section: float, side: Side | None = None) -> Worst:
        """The worst at a section. With no `side`, standing loads count on a jump's worse side."""
        placements = tuple(
            self._placement(name, load, section)
            for name, load in zip(self._names, self._loads, strict=True)
        )
        return Worst(self.value_at(section, side), section, placements)

    def value_at(self, section: float, side: Side | None = None) -> float:
        return self._sign * total(*self._parts(section, side)) + 0.0

    def anywhere(self) -> Worst:
        surface = self._surface
        # With the loads held still, the diagram runs straight between wheels and standing loads.
        straight = surface.power < 3 and not (
            self._standing and any(any(p[surface.power + 1 :]) for p in self._standing.pieces)
        )
        # Moving loads only make it step one way, or bend away from the extreme sought.
        at_stops = straight and (not surface.power or self._sign * surface.step >= 0)
        one_train = len(self._loads) == len(self._wheeled) == 1 and not self._wheeled[0].train.udl
        exact = at_stops or (straight and one_train)
        riding = bool(surface.step) and not at_stops
        tries = len(self._stops) if exact else 4 * len(self._stops) + search.TYPICAL_STEPS
        self._limit_work(tries, riding)
        sections = list(self._stops)
        for crossing in self._wheeled if riding else ():
            wheels = range(len(crossing.train.wheels))
            tracks = [track for wheel in wheels for track in crossing.under(wheel, self._stops)]
            tracks.sort(key=lambda track: track.direction != "right")
            sections.append(crossing.peak(tracks, self._standing).section)
        if not exact:
            return self.at(search.highest(self._envelope, sections, self._margin()))
        values = [self._envelope(section) for section in sections]
        enough = max(values) - ROUND_OFF * max(map(abs, values))
        return self.at(
            next(x for x, value in zip(sections, values, strict=True) if value >= enough)
        )

    def under_wheel(self, wheel: int) -> Worst:
        """The section follows a wheel, counted from 1, of the one load that has wheels."""
        crossing = self._wheeled[0]
        tracks = crossing.under(wheel - 1, self._stops)
        if len(self._loads) == 1:
            peak = crossing.peak(tracks, self._standing)
            value = peak.value if abs(peak.value) > crossing.round_off else 0.0
        else:
            peak = max(
                (self._ride_beside_others(crossing, t) for t in tracks), key=lambda p: p.value
            )
            value = peak.value
        placements = tuple(
            crossing.placement(name, peak, wheel)
            if load is crossing
            else self._placement(name, load, peak.section)
            for name, load in zip(self._names, self._loads, strict=True)
        )
        return Worst(self._sign * value + 0.0, peak.section, placements)

    def _ride_beside_others(self, crossing: Crossing, track: Track) -> Peak:
        def peak_at(travel: float) -> Peak:
            section = min(max(track.origin + track.rate * travel, 0.0), self._surface.member_length)
            own = float(crossing.effects([track], np.zeros(1, np.intp), np.array([travel]))[0])
            own = own if abs(own) > crossing.round_off else 0.0
            value = total(own, *self._parts(section, without=crossing))
            return Peak(value, section, track.direction, travel)

        margin = self._margin() / abs(track.rate)
        return peak_at(search.highest(lambda travel: peak_at(travel).value, track.events, margin))

    def _envelope(self, section: float) -> float:
        return sum(self._parts(section))

    def _parts(
        self, section: float, side: Side | None = None, without: Crossing | None = None
    ) -> list[float]:
        """`sign` times what each load, and then the standing loads, give at their worst."""
        parts = []
        for load in self._loads:
            if isinstance(load, Pattern):
                parts.append(load.udl * sum(area for _, _, area in self._adverse(section)))
            elif load is not without:
                value = self._peak(load, section).value
                parts.append(value if value > load.round_off else 0.0)
        if self._standing:
            sides: tuple[Side, ...] = (side,) if side else ("before", "after")
            parts.append(max(self._sign * self._standing.at(section, each) for each in sides))
        return parts

    def _peak(self, crossing: Crossing, section: float) -> Peak:
        if (crossing, section) not in self._peaks:
            self._peaks[crossing, section] = crossing.peak(crossing.past(section))
        return self._peaks[crossing, section]

    def _adverse(self, section: float) -> list[tuple[float, float, float]]:
        """The stretches of deck where a load makes the effect worse, with their areas."""
        least = ROUND_OFF * self._surface.size
        return [
            (start, end, self._sign * area)
            for start, end, area in self._surface.line(section).signed_areas()
            if self._sign * area > least * (end - start)
        ]

    def _placement(self, name: str, load: Pattern | Crossing, section: float) -> Placement:
        if isinstance(load, Crossing):
            peak = self._peak(load, section)
            return load.placement(name, peak) if peak.value > load.round_off else Placement(name)
        covered: list[tuple[float, float]] = []
        for start, end, _ in self._adverse(section):
            joined = bool(covered) and covered[-1][1] == start
            covered.append((covered.pop()[0] if joined else start, end))
        return Placement(name, covered=tuple(covered))

    def _margin(self) -> float:
        """The least move of the section that changes the order of events."""
        surface = self._surface
        scale = surface.deck_length * abs(surface.panel.rate) if surface.panel else 0.0
        return 2 * SAME_EVENT * max(scale, surface.member_length)

    def _limit_work(self, sections: int, riding: bool = False) -> None:
        surface, placings = self._surface, 0.0
        for crossing in self._wheeled:
            count, on_deck = len(crossing.train.wheels), crossing.most_on_deck
            share = surface.member_length / surface.deck_length if riding else 0.0
            passes = sections + on_deck * min(share, 1.0)
            placings += count * on_deck * len(surface.corners) * passes
        if surface.degree > 3:
            placings *= _PLACINGS_FOR_ONE_ON_A_CURVE
        if placings > MOST_WHEEL_PLACINGS:
            raise StructureError(
                f"this extreme needs {placings:,.0f} placings of a wheel, and the limit is "
                f"{MOST_WHEEL_PLACINGS:,}; use fewer wheels or deck nodes, or name the section"
            )
