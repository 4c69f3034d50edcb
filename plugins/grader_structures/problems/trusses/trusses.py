"""Parallel-chord trusses on two supports, and the bars that can be seen to carry nothing.

Lower joints are L0, L1, ... and upper ones U0 or U1, ..., from the left.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from grader_structures.methods.notation import Units

Form = Literal["Pratt through", "Pratt deck", "Warren through", "Warren deck"]
BarKind = Literal["chord", "diagonal", "vertical"]


class Point(NamedTuple):
    x: float
    y: float


@dataclass(frozen=True)
class Truss:
    """Pinned at L0 and on a roller at `roller`. Loads reach it at the joints of `deck`."""

    joints: dict[str, Point]
    bars: dict[str, tuple[str, str]]
    deck: tuple[str, ...]
    roller: str

    @property
    def span(self) -> float:
        return self.joints[self.roller].x

    @property
    def depth(self) -> float:
        return self.joints["U1"].y

    def run(self, bar: str, start: str) -> Point:
        """From the end `start` of a bar to its other end."""
        (other,) = set(self.bars[bar]) - {start}
        a, b = self.joints[start], self.joints[other]
        return Point(b.x - a.x, b.y - a.y)

    def kind(self, bar: str) -> BarKind:
        run = self.run(bar, self.bars[bar][0])
        return "chord" if run.y == 0 else "vertical" if run.x == 0 else "diagonal"

    def middle(self, bar: str) -> float:
        return sum(self.joints[joint].x for joint in self.bars[bar]) / 2

    def deck_position(self, joint: str) -> float:
        """How far a joint is from the start of the deck, which need not be over a support."""
        return self.joints[joint].x - self.joints[self.deck[0]].x

    def tributary_lengths(self) -> dict[str, float]:
        """The length of deck that each of its joints carries."""
        lengths = dict.fromkeys(self.deck, 0.0)
        for left, right in pairwise(self.deck):
            half = (self.joints[right].x - self.joints[left].x) / 2
            lengths[left] += half
            lengths[right] += half
        return lengths

    def structure(self, units: Units) -> dict[str, Any]:
        """The truss's own keys of a structure file."""
        return {
            "units": units.name,
            "nodes": {name: [*point] for name, point in self.joints.items()},
            "members": {name: {"ends": [*ends], "kind": "bar"} for name, ends in self.bars.items()},
            "supports": {"L0": "pin", self.roller: "roller"},
            "deck": [*self.deck],
        }


def truss_of(form: Form, panels: int, panel: float, depth: float) -> Truss:
    """A Pratt truss needs an even number of panels: its diagonals fall toward midspan."""
    lower = {f"L{i}": Point(i * panel, 0.0) for i in range(panels + 1)}
    if form.startswith("Warren"):
        upper = {f"U{i}": Point((i - 0.5) * panel, depth) for i in range(1, panels + 1)}
        web = [(f"L{i}", f"U{i + 1}") for i in range(panels)]
        web += [(f"U{i}", f"L{i}") for i in range(1, panels + 1)]
    else:
        first = int(form == "Pratt through")
        posts = range(first, panels + 1 - first)
        upper = {f"U{i}": Point(i * panel, depth) for i in posts}
        web = [(f"U{i}", f"L{i}") for i in posts]
        web += [
            (f"U{i}", f"L{j}") if j <= panels // 2 else (f"L{i}", f"U{j}")
            for i, j in pairwise(posts)
        ]
        web += [("L0", "U1"), (f"U{panels - 1}", f"L{panels}")] if first else []
    bars = {a + b: (a, b) for a, b in (*pairwise(lower), *pairwise(upper), *web)}
    deck = upper if form.endswith("deck") else lower
    return Truss(lower | upper, bars, tuple(deck), f"L{panels}")


def idle_bars(truss: Truss, loaded: Collection[str]) -> dict[str, str]:
    """The bars that carry nothing under vertical loads at `loaded`, each with the joint that tells.

    Where all the other forces at a joint lie on one line, a bar off that line carries nothing.
    """
    idle = {}
    for joint in truss.joints:
        runs = {bar: truss.run(bar, joint) for bar, ends in truss.bars.items() if joint in ends}
        outside = [Point(0, 1)] if joint in (*loaded, "L0", truss.roller) else []
        for bar, run in runs.items():
            line, *others = [*outside, *(runs[other] for other in runs if other != bar)]
            if all(_parallel(line, other) for other in others) and not _parallel(line, run):
                idle[bar] = joint
    return idle


def tex_name(name: str) -> str:
    """A joint or a bar for use inside maths: `U1L2` becomes `U_{1}L_{2}`."""
    return re.sub(r"\d+", r"_{\g<0>}", name)


def _parallel(a: Point, b: Point) -> bool:
    return a.x * b.y == a.y * b.x
