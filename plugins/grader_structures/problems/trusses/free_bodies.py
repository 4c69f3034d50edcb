"""Quick arithmetic for the fairness of a truss, by equations that each hold one unknown."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from grader_structures.methods.equilibrium.truss.space import AXES
from grader_structures.problems.common import is_robust

# A bar's name, or a reaction's joint and axis.
Unknown = str | tuple[str, str]


class Sum(NamedTuple):
    """The forces on some joints along an axis, or their moments about it."""

    unknown: Unknown
    joints: Collection[str]
    axis: str
    about: str | None = None


class Forces(dict[Unknown, float]):
    """Those of a structure file's truss. Each sum may use only the forces of those before it."""

    def __init__(self, structure: Mapping[str, Any], sums: Iterable[Sum]) -> None:
        self._structure = structure
        self._places = {name: (*place, 0.0)[:3] for name, place in structure["nodes"].items()}
        self._terms: dict[Unknown, list[float]] = {}
        for unknown, joints, axis, about in sums:
            i, own, terms = AXES.index(axis), 0.0, []
            for name, size, joint, way in self._acting(joints, unknown):
                factor = way[i]
                if about:
                    arm = self._run(about, joint)
                    factor = arm[i - 2] * way[i - 1] - arm[i - 1] * way[i - 2]
                if name == unknown:
                    own = factor
                else:
                    terms.append(factor * size)
            self[unknown], self._terms[unknown] = -sum(terms) / own, terms

    def are_clear(self, unknowns: Iterable[Unknown], least_share: float) -> bool:
        """Whether no force is small beside the largest, or the small difference of large terms."""
        least = least_share * max(map(abs, self.values()))
        return all(abs(self[name]) > least and is_robust(self._terms[name]) for name in unknowns)

    def _run(self, start: str, end: str) -> list[float]:
        return [b - a for a, b in zip(self._places[start], self._places[end], strict=True)]

    def _acting(
        self, joints: Collection[str], unknown: Unknown
    ) -> Iterator[tuple[object, float, str, Sequence[float]]]:
        """The name, size, joint and direction of the unknown, the known forces and the loads."""
        for name, size in (*self.items(), (unknown, 1.0)):
            if isinstance(name, str):
                near, far = sorted(
                    self._structure["members"][name]["ends"], key=joints.__contains__
                )[::-1]
                if near in joints and far not in joints:
                    run = self._run(near, far)
                    yield name, size, near, [side / math.hypot(*run) for side in run]
            elif name[0] in joints:
                yield name, size, name[0], [axis == name[1] for axis in AXES]
        for load in (load for load in self._structure["loads"] if load["node"] in joints):
            for axis in AXES:
                yield None, load.get(f"f{axis}", 0), load["node"], [each == axis for each in AXES]
