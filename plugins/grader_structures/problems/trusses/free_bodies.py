"""Statics of a plane or space truss, by equations that each hold one unknown.

A free body is a set of joints: all of them for a reaction, one for the method of joints, and those
on one side of a cut for the method of sections. Tension is positive, a reaction is positive along
its axis, and a moment follows the right-hand rule.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

AXES = "xyz"
_NOTHING = 1e-9


class Term(NamedTuple):
    """A force times its direction cosine or lever arm. A load has no `name`."""

    factor: float
    force: float
    name: str = ""

    @property
    def product(self) -> float:
        return self.factor * self.force


@dataclass(frozen=True)
class Equation:
    """`factor` times the unknown, plus the terms, is zero."""

    unknown: str
    factor: float
    terms: tuple[Term, ...]
    axis: str
    about: str | None

    @property
    def value(self) -> float:
        total = sum(term.product for term in self.terms)
        return 0.0 if abs(total) < _NOTHING else -total / self.factor


class Statics:
    """The working so far, on a structure file's truss. `reactions` gives each a joint and axis."""

    def __init__(
        self, structure: Mapping[str, Any], reactions: Mapping[str, tuple[str, str]]
    ) -> None:
        self.joints = {name: (*place, 0.0)[:3] for name, place in structure["nodes"].items()}
        self.bars = {name: tuple(bar["ends"]) for name, bar in structure["members"].items()}
        self.loads = structure["loads"]
        self.reactions = reactions
        self.equations: dict[str, Equation] = {}

    def __getitem__(self, name: str) -> float:
        return self.equations[name].value

    def projections(self, bar: str, start: str | None = None) -> list[float]:
        """From `start`, by default the bar's first end, to its other end."""
        first, last = self.bars[bar][:: 1 if start in (None, self.bars[bar][0]) else -1]
        return [b - a for a, b in zip(self.joints[first], self.joints[last], strict=True)]

    def cosines(self, bar: str, start: str | None = None) -> list[float]:
        run = self.projections(bar, start)
        return [side / math.hypot(*run) for side in run]

    def terms(self, body: Collection[str], axis: str, about: str | None = None) -> list[Term]:
        """Those of the forces along `axis`, or of their moments about it through a joint.

        A force that is yet to be found has the size NaN.
        """
        i = AXES.index(axis)
        j, k = (i + 1) % 3, (i + 2) % 3
        terms = []
        for name, size, joint, way in self._forces(body):
            factor = way[i]
            if about:
                arm = [a - b for a, b in zip(self.joints[joint], self.joints[about], strict=True)]
                factor = arm[j] * way[k] - arm[k] * way[j]
            if abs(factor) > _NOTHING:
                terms.append(Term(factor, size, name))
        return terms

    def find(
        self, unknown: str, body: Collection[str], axis: str, about: str | None = None
    ) -> None:
        terms = self.terms(body, axis, about)
        if [term.name for term in terms if math.isnan(term.force)] != [unknown]:
            raise ValueError(f"{unknown} is not the only unknown of its equation")
        (factor,) = (term.factor for term in terms if term.name == unknown)
        known = tuple(term for term in terms if term.name != unknown)
        self.equations[unknown] = Equation(unknown, factor, known, axis, about)

    def formula(self, unknown: str, names: Mapping[str, str]) -> str:
        """The unknown as an expression in the earlier ones that have `names`."""
        equation = self.equations[unknown]
        products = []
        for factor, force, name in equation.terms:
            size = f"({force:.12g})"
            if name:
                size = names.get(name) or f"({self.formula(name, names)})"
            products.append(f"({-factor / equation.factor:.12g})*{size}")
        return " + ".join(products) or "0"

    def _forces(self, body: Collection[str]) -> Iterator[tuple[str, float, str, Sequence[float]]]:
        """The name, size, joint and direction of each force on the body."""

        def size(name: str) -> float:
            return self[name] if name in self.equations else math.nan

        for bar, ends in self.bars.items():
            inside = [joint for joint in ends if joint in body]
            if len(inside) == 1:
                yield bar, size(bar), inside[0], self.cosines(bar, inside[0])
        for name, (joint, axis) in self.reactions.items():
            if joint in body:
                yield name, size(name), joint, [float(each == axis) for each in AXES]
        for load in self.loads:
            for axis in AXES:
                if load["node"] in body and (force := load.get(f"f{axis}", 0)):
                    way = [math.copysign(each == axis, force) for each in AXES]
                    yield "", abs(force), load["node"], way
