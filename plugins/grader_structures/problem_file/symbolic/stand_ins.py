"""The numbers that stand in for a file's symbols.

The first set is the one that the figure is drawn to. Every other set keeps the nodes, loads and
sections in the same order, so a formula holds for the structure as it is shown.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import pairwise
from random import Random
from typing import Any

from grader_structures.closed_forms.points import Point, Points
from grader_structures.conventions import Conventions
from grader_structures.mechanics import Analysis, Structure, StructureError, parse
from grader_structures.mechanics.expressions import Values
from grader_structures.mechanics.parsing.fields import error_at
from grader_structures.mechanics.unjoined import unjoined_nodes
from grader_structures.methods import naming
from grader_structures.methods.equilibrium.functions import Reach
from grader_structures.problem_file.numeric_fields import amounts_in, evaluated
from grader_structures.problem_file.tasks.function import reach_of
from grader_structures.problem_file.template import Template

_LENGTH = re.compile(
    r"nodes\..*|.*\.(at|from|to|unit_load_at|through\[\d\]|gaps\[\d+\]|udl_length)"
)
# Sizes at which bending, stretching and springs all count, for a span of 6, by power of the span.
# No EI is so small that a method would take it for a multiple.
_SIZES = {"EI": (2000.0, 2), "EA": (250.0, 0), "GA": (300.0, 0), "springs": (40.0, -1)}
_SPAN = 6.0
_TRIES = 300
# The least gap between two places, as a share of the structure's size.
_CLEAR, _APART = 0.08, 0.004


class StandIns:
    """`lengths` are the symbols that place something. `fixed` are coordinates in numbers."""

    def __init__(self, template: Template, drawn: Values, conventions: Conventions) -> None:
        self._template, self._drawn, self._conventions = template, drawn, conventions
        amounts = list(amounts_in([template.tree, [dict(task.entry) for task in template.tasks]]))
        self._places = {
            name: [each.place for each in amounts if name in each.expression.names]
            for name in template.symbols
        }
        for name in (name for name, places in self._places.items() if not places):
            raise error_at("symbols", f"the structure makes no use of {name}")
        self.lengths = [n for n, at in self._places.items() if any(map(_LENGTH.fullmatch, at))]
        self.structure, self.analysis = cache(self._structure), cache(self._analysis)
        self.fixed = self._fixed()
        self.first = self._first()
        self._order = self._arrangement(self.first)[0]
        self.points = Points(template.symbols, self.first, self._is_allowed)

    def values(self, point: Point) -> dict[str, float]:
        return {**self._drawn, **dict(zip(self._template.symbols, point, strict=True))}

    def mapping(self, point: Point) -> dict[str, Any]:
        return dict(evaluated(self._template.tree, self.values(point)))

    def reach(self, name: str, point: Point) -> Reach:
        """That of the function with this name in `find`."""
        entry = next(task.entry for task in self._template.tasks if task.question.find == name)
        values = self.values(point)
        return reach_of(evaluated(entry, values), f"find.{name}", self.structure(point))

    def sections(self, point: Point) -> list[tuple[str, float]]:
        """Each place on a member that the file names."""
        structure = self.structure(point)
        reaches = [self.reach(task.question.find, point) for task in self._template.tasks]
        edges = [(each.member.name, at) for each in reaches for at in (each.start, each.end)]
        return [*structure.load_positions(), *naming.sections(structure), *edges]

    def places(self, point: Point) -> list[list[float]]:
        """Along each axis, where the nodes, the sections and the unit loads are."""
        structure = self.structure(point)
        spots = list(structure.nodes.values())
        if not structure.in_space:
            on_members = (naming.place(structure, *each) for each in self.sections(point))
            spots += [(each.real, each.imag) for each in on_members]
        axes = [list(each) for each in zip(*spots, strict=True)]
        if deck := structure.deck:
            ordinates = (find.unit_load_at for find in structure.effects.values())
            start = structure.nodes[deck.nodes[0]][0]
            axes[0] += [start + at for at in ordinates if at is not None]
        return axes

    def _structure(self, point: Point) -> Structure:
        return naming.in_course_sense(parse(self.mapping(point)), self._conventions)

    def _analysis(self, point: Point) -> Analysis:
        return Analysis(self.structure(point))

    def _arrangement(self, point: Point) -> tuple[list[list[int]], float]:
        """The rank of each place along each axis, and the least gap between two."""
        axes, ranks, least = self.places(point), [], 1.0
        size = max(max(axis) - min(axis) for axis in axes)
        for axis in axes:
            gaps = [(b, (b - a) / size) for a, b in pairwise(sorted(axis)) if b - a > 1e-9 * size]
            ranks.append([sum(at > step - 1e-10 * size for step, _ in gaps) for at in axis])
            least = min([least, *(gap for _, gap in gaps)])
        return ranks, least

    def _unmet(self, point: Point) -> list[str]:
        values = self.values(point)
        return [each.place for each in self._template.on_symbols if not each.value(values)]

    def _is_allowed(self, point: Point) -> bool:
        with suppress(StructureError):
            if not self._unmet(point):
                order, gap = self._arrangement(point)
                return order == self._order and gap > min(_APART, self._gap / 10)
        return False

    def _first(self) -> Point:
        """The first guess that draws clearly, or else the clearest."""
        usable, errors = [], []
        for point in self._guesses():
            try:
                for place in self._unmet(point):
                    raise error_at(place, "no values of the symbols were found that meet it")
                gap = self._arrangement(point)[1]
            except StructureError as error:
                errors.append(error)
                continue
            usable.append((not unjoined_nodes(self.structure(point)), min(gap, _CLEAR), point))
            if usable[-1][:2] == (True, _CLEAR) or (len(usable) > 20 and max(usable)[0]):
                break
        if not usable:
            raise next((e for e in errors if not str(e).startswith("require")), errors[0])
        _, self._gap, point = max(usable, key=lambda each: each[:2])
        return point

    def _guesses(self) -> Iterator[Point]:
        """They stray further and further from the usual proportions. None is a round number."""
        span, chance = max(self.fixed, default=_SPAN), Random(0)
        usual = [self._usual(name, span) for name in self._template.symbols]
        for attempt in range(_TRIES):
            width = min(0.06 + attempt / 40, 2.5)
            sizes = (size * math.exp(chance.uniform(-width, width)) for size in usual)
            yield tuple(float(f"{size:.9g}") for size in sizes)

    def _fixed(self) -> list[float]:
        unknown = dict.fromkeys(self._template.symbols, 0.0)
        with suppress(StructureError, TypeError, ValueError):
            nodes = evaluated(self._template.tree["nodes"], {**self._drawn, **unknown})
            return sorted({abs(at) for node in nodes.values() for at in node if at})
        return []

    def _usual(self, name: str, span: float) -> float:
        places = self._places[name]
        if name in self.lengths:
            is_a_height = all(place.endswith("[1]") for place in places)
            share = 0.6 if is_a_height else 1.0 if name[0] in "Ll" else 0.32
            earlier = [other[0] for other in self.lengths[: self.lengths.index(name)]]
            alike = sum(other.islower() == name[0].islower() for other in earlier)
            return span * share * (1 if is_a_height else 1.25**alike)
        for key, (size, power) in _SIZES.items():
            if any(key in place.split(".")[2:] for place in places):
                return float(size * max(1.0, span / _SPAN) ** power)
        return 0.1 if any(re.search(r"\.(d[xyz]|rz|misfit|alpha)$", at) for at in places) else 3.0
