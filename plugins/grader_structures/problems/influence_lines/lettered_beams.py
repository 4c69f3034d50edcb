"""A straight beam as a row of lettered points, and the effects that influence lines are drawn for.

Places are measured to the right from point A, so they are negative on a left overhang.
"""

from itertools import pairwise
from typing import Any, Literal

from grader import Value
from grader_structures.methods.notation import UNITS, Units, UnitSystem, listed
from grader_structures.numerals import with_unit

Kind = Literal["free end", "pin", "roller", "fixed end", "hinge", "section"]
Quantity = Literal["reaction", "shear", "moment"]

_SUPPORTS = {"pin": "pin", "roller": "roller", "fixed end": "fixed"}


class Point(Value):
    name: str
    kind: Kind
    x: float


class Effect(Value):
    """An upward reaction, or the shear or sagging moment, at the point named."""

    quantity: Quantity
    point: str

    @property
    def letter(self) -> str:
        return {"reaction": "R", "shear": "V", "moment": "M"}[self.quantity]

    @property
    def symbol(self) -> str:
        return f"{self.letter}_{self.point}"

    @property
    def words(self) -> str:
        return f"{self.quantity} at {self.point}"


class Beam(Value):
    """`points` run from left to right."""

    system: UnitSystem
    points: tuple[Point, ...]

    @property
    def units(self) -> Units:
        return UNITS[self.system]

    @property
    def start(self) -> float:
        return self.points[0].x

    @property
    def end(self) -> float:
        return self.points[-1].x

    @property
    def joints(self) -> list[Point]:
        return [point for point in self.points if point.kind != "section"]

    @property
    def supports(self) -> list[Point]:
        return [point for point in self.points if point.kind in _SUPPORTS]

    @property
    def lengths(self) -> set[float]:
        """Those that the figure and the description print."""
        return {b.x - a.x for a, b in pairwise(self.points)} | {
            abs(p.x) for p in self.points if p.x
        }

    def having(self, kind: Kind) -> list[Point]:
        return [point for point in self.points if point.kind == kind]

    def x(self, name: str) -> float:
        return next(point.x for point in self.points if point.name == name)

    def name_at(self, x: float) -> str | None:
        return next((point.name for point in self.points if abs(point.x - x) < 1e-9), None)

    def from_origin(self, x: float) -> str:
        side = "left" if x < 0 else "right"
        return f"{with_unit(abs(x), self.units.length)} {side} of A" if x else "at A"

    def locate(self, x: float) -> tuple[str, float]:
        """The member at `x`, and the distance along it."""
        a, b = next((a, b) for a, b in pairwise(self.joints) if x <= b.x)
        return a.name + b.name, x - a.x

    def structure(self) -> dict[str, Any]:
        """The beam's own keys of a structure file."""
        names = [joint.name for joint in self.joints]
        hinges = [hinge.name for hinge in self.having("hinge")]
        return {
            "units": self.units.name,
            "nodes": {joint.name: [joint.x, 0.0] for joint in self.joints},
            "members": {a + b: {"ends": [a, b]} for a, b in pairwise(names)},
            "supports": {point.name: _SUPPORTS[point.kind] for point in self.supports},
            **({"hinges": hinges} if hinges else {}),
            "deck": names,
        }

    def find(self, effect: Effect, **more: Any) -> dict[str, Any]:
        """The effect as an entry of a structure file's `find`."""
        if effect.quantity == "reaction":
            return {"reaction": effect.point, "dof": "y", **more}
        member, at = self.locate(self.x(effect.point))
        return {effect.quantity: member, "at": at, **more}

    def find_ordinate(
        self, effect: Effect, x: float, *, just_right: bool = False
    ) -> dict[str, Any]:
        """A unit load at the section itself is just left of it, unless it is `just_right`."""
        side = {"side": "before"} if just_right and effect.quantity == "shear" else {}
        return self.find(effect, unit_load_at=x - self.start, **side)

    def describe(self) -> str:
        points = (
            f"{'an internal' if p.kind == 'hinge' else 'a'} {p.kind} {p.name}"
            + (f" ({self.from_origin(p.x)})" if p.x else "")
            for p in self.points
        )
        return f"From left to right, a horizontal beam has {listed(points)}."


def on_two_supports(
    system: UnitSystem, span: float, section: float, left: float = 0.0, right: float = 0.0
) -> Beam:
    """The span AB with its section C, and overhangs of those lengths to D and E."""
    points = [
        *([Point(name="D", kind="free end", x=-left)] if left else []),
        Point(name="A", kind="pin", x=0.0),
        Point(name="C", kind="section", x=section),
        Point(name="B", kind="roller", x=span),
        *([Point(name="E", kind="free end", x=span + right)] if right else []),
    ]
    return Beam(system=system, points=tuple(points))


SHEAR, MOMENT = Effect(quantity="shear", point="C"), Effect(quantity="moment", point="C")
