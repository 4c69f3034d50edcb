"""The loads that an arch question may have, and the values that are asked under each."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from grader import Value
from grader_structures.methods.influence_areas import InfluenceLine
from grader_structures.methods.three_hinges import Effect
from grader_structures.methods.uniform_loads import EXTREMES, area, same_sign
from grader_structures.methods.wheel_criterion import Placing, Train, Way, governing
from grader_structures.methods.wheel_trains import wheels_of
from grader_structures.problems.bridges.arches import Arch, Letter

WAYS: tuple[Way, Way] = ("left", "right")


@dataclass(frozen=True)
class Case:
    """One value that is asked. `find` has the keys that a structure file needs to place the load.

    `pair` places the load for an effect, and gives the simple beam's action and H under it.
    """

    name: str
    words: str
    find: dict[str, Any]
    pair: Callable[[Effect], tuple[float, float]]

    def value(self, effect: Effect) -> float:
        return sum(effect.terms(*self.pair(effect)))


class StandingLoads(Value):
    """A uniform load on one half of the span, and a point load `at` from A."""

    kind: Literal["standing loads"] = "standing loads"
    udl: float
    half: Literal["left", "right"]
    point: float
    at: float

    def cover(self, span: float) -> tuple[float, float]:
        return (0, span / 2) if self.half == "left" else (span / 2, span)

    def cases(self, arch: Arch, letter: Letter) -> Iterator[Case]:
        def under(line: InfluenceLine) -> float:
            spread = self.udl * area(line, [self.cover(arch.span)])
            return spread + self.point * line.sides(self.at)[0]

        name = letter if letter == "H" else f"{letter}_D"
        yield Case(name, "", {}, lambda effect: (under(effect.simple), under(effect.horizontal)))

    def entries(self, arch: Arch) -> dict[str, Any]:
        places, (start, end) = arch.places, self.cover(arch.span)
        loads: list[dict[str, Any]] = []
        for name in arch.members:
            left, right = places[name[0]], places[name[1]]
            if start <= left and right <= end:
                loads.append({"member": name, "wy": -self.udl, "projected": True})
            if left <= self.at < right:
                length = math.hypot(right - left, arch.height(right) - arch.height(left))
                along = length * (self.at - left) / (right - left)
                loads.append({"member": name, "at": along, "fy": -self.point})
        return {"loads": loads}


class UnitLoad(Value):
    kind: Literal["influence lines"] = "influence lines"

    def cases(self, arch: Arch, letter: Letter) -> Iterator[Case]:
        def case(name: str, words: str, x: float, side: int = 0) -> Case:
            find = {"unit_load_at": x}
            return Case(f"{letter}_{name}", words, find, lambda effect: effect.ordinates(x, side))

        if letter == "M":
            yield case("section", "at D", arch.section)
        elif letter != "H":
            yield case("left", "just left of D", arch.section)
            yield case("right", "just right of D", arch.section, 1)
        yield case("crown", "at C", arch.span / 2)

    def entries(self, arch: Arch) -> dict[str, Any]:
        return {"deck": [*arch.places]}


class MovingWheels(Value):
    """Wheels from the leading one back, which may cross in either direction."""

    kind: Literal["moving wheels"] = "moving wheels"
    wheels: tuple[float, ...]
    gaps: tuple[float, ...]

    @property
    def train(self) -> Train:
        return Train(wheels_of(self.wheels, self.gaps))

    def worst(self, line: InfluenceLine, sign: int) -> Placing:
        return governing(line, self.train, sign, WAYS)

    def pair(self, effect: Effect, sign: int) -> tuple[float, float]:
        at = self.worst(effect.line, sign)
        pairs = zip(self.wheels, at.places, strict=True)
        thrust = sum(load * effect.horizontal.sides(x)[0] for load, x in pairs)
        rest = at.effect - effect.of_horizontal * thrust
        return rest / effect.of_simple if effect.of_simple else 0.0, thrust

    def cases(self, _: Arch, letter: Letter) -> Iterator[Case]:
        return _extremes(self, letter)

    def entries(self, arch: Arch) -> dict[str, Any]:
        return {"deck": [*arch.places], "moving": {"live": self.train.moving("both")}}


class MovingUdl(Value):
    """A uniform load that may cover any parts of the span."""

    kind: Literal["moving uniform load"] = "moving uniform load"
    udl: float

    def pair(self, effect: Effect, sign: int) -> tuple[float, float]:
        cover = same_sign(effect.line, sign)
        return self.udl * area(effect.simple, cover), self.udl * area(effect.horizontal, cover)

    def cases(self, _: Arch, letter: Letter) -> Iterator[Case]:
        return _extremes(self, letter)

    def entries(self, arch: Arch) -> dict[str, Any]:
        return {"deck": [*arch.places], "moving": {"live": {"udl": self.udl, "pattern": True}}}


Loading = StandingLoads | UnitLoad | MovingWheels | MovingUdl


def extremes_of(letter: Letter) -> dict[str, int]:
    """Thrusts are never negative, so only their maxima are asked."""
    return {"max": 1} if letter in "HN" else EXTREMES


def _extremes(loading: MovingWheels | MovingUdl, letter: Letter) -> Iterator[Case]:
    for extreme, sign in extremes_of(letter).items():
        find = {"under": "live", "extreme": extreme}
        yield Case(f"{letter}_{extreme}", extreme, find, partial(loading.pair, sign=sign))
