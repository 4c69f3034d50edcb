"""The arrows that a part offers. What is offered does not depend on which of them are right."""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

from grader.answers.kinds.free_body.part import FreeBodyPart, KnownLoad, Place, Slot
from grader.answers.terms import Term

# Two unit vectors are on one line if the sine between them is less.
SAME_LINE = 2e-3
_AXES = {0: "right", 90: "up", 180: "left", 270: "down"}


class Arrow(NamedTuple):
    """An unknown in a `slot`, or a `known` load. A couple has no `way`, and a force no `turn`."""

    place: Place
    slot: Slot | None
    known: KnownLoad | None
    way: complex
    turn: float

    @property
    def angle(self) -> float:
        return round(math.degrees(cmath.phase(self.way)), 1) % 360

    @property
    def direction(self) -> str:
        if self.turn:
            return "anticlockwise" if self.turn > 0 else "clockwise"
        return _AXES[int(self.angle)] if self.angle in _AXES else f"{self.angle:g} deg"

    @property
    def text(self) -> str:
        """As it is written in an answer."""
        return f"{self.place.id}: {self.known.label if self.known else 'unknown'} {self.direction}"

    @property
    def name(self) -> str:
        return self.slot.name if self.slot else self.known.label if self.known else ""

    @property
    def line(self) -> str:
        """A place takes one unknown and one load on each line."""
        which = "couple" if self.turn else f"{self.angle % 180:.1f}"
        return f"{self.place.id} {'unknown' if self.slot else 'load'} {which}"

    @property
    def words(self) -> str:
        """As in "A: unknown force A y, up"."""
        direction = self.direction
        if direction.endswith("deg"):
            up, right = self.way.imag > 0, self.way.real > 0
            slope = min(self.angle % 180, -self.angle % 180)
            direction = f"{'up' if up else 'down'} and {'right' if right else 'left'} at {slope:g}°"
        if self.slot:
            what = f"unknown {'couple' if self.turn else 'force'} {self.name}"
            direction += f", {self.slot.words}" if self.slot.words else ""
        else:
            what = f"{self.name} {'couple' if self.turn else 'load'}"
        return f"{self.place.words}: {what}, {direction}"

    def points_as(self, term: Term) -> bool:
        return (self.way.conjugate() * complex(*term.way)).real + self.turn * term.turn > 0

    def lies_along(self, term: Term) -> bool:
        return bool(self.turn) == bool(term.turn) and is_parallel(self.way, complex(*term.way))

    def like(self, term: Term) -> Term:
        """A term on this arrow's line, pointing as the arrow does."""
        if self.points_as(term):
            return term
        return term.model_copy(update={"way": (-term.way[0], -term.way[1]), "turn": -term.turn})

    def own_term(self) -> Term:
        """For an arrow that does not belong."""
        what = "couple" if self.turn else "force"
        return Term(
            id=self.text if self.known else self.name,
            words=f"the {self.name if self.known else 'unknown'} {what} at {self.place.words}",
            at=self.place.at,
            way=(self.way.real, self.way.imag),
            turn=self.turn,
            size=self.known.size if self.known else None,
        )


def is_parallel(one: complex, other: complex) -> bool:
    return abs((one.conjugate() * other).imag) < SAME_LINE


def arrows_at(part: FreeBodyPart, place: Place) -> Iterator[Arrow]:
    """In pairs, of which the second is the first turned round."""
    for slot in place.slots:
        yield from (Arrow(place, slot, None, *each) for each in both_ways(slot.angle))
    for known in part.known if place.loads is not None else ():
        for angle in known.angles or (None,):
            yield from (Arrow(place, None, known, *each) for each in both_ways(angle))


def both_ways(angle: float | None) -> list[tuple[complex, float]]:
    if angle is None:
        return [(0j, 1.0), (0j, -1.0)]
    way = cmath.rect(1, math.radians(angle % 180))
    way = complex(round(way.real, 12), round(way.imag, 12))
    return [(way, 0.0), (-way, 0.0)]
