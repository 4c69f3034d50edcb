"""Moving loads standing at a given place on the deck, to scale."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from grader_structures.drawing.canvas import THIN, Pen
from grader_structures.drawing.dimensions import chain
from grader_structures.drawing.geometry import LEFT, RIGHT, UP
from grader_structures.drawing.labels import Label
from grader_structures.drawing.layout import Layer, Stage
from grader_structures.drawing.lettering import Text
from grader_structures.drawing.symbols import arrow
from grader_structures.drawing.trains import draw_patch, draw_wheels
from grader_structures.drawing.views import View
from grader_structures.mechanics import Structure
from grader_structures.numerals import given

_LEAST_GAP = 28.0


@dataclass(frozen=True)
class Wheels:
    """Each wheel is (x, load). `critical` is an index into them."""

    wheels: Sequence[tuple[float, float]]
    critical: int | None
    numbers: Sequence[int]
    gaps: bool


@dataclass
class PlacedLoads:
    """Trains, and uniform loads as (start, end, intensity)."""

    trains: list[Wheels] = field(default_factory=list)
    patches: list[tuple[float, float, float]] = field(default_factory=list)

    def layers(self, structure: Structure, loaded: bool) -> list[Layer]:
        """The first load stands on the deck if there is room. The others stand on rails above."""
        intensities = dict.fromkeys(intensity for *_, intensity in self.patches)
        rows = [PlacedLoads([train]) for train in self.trains]
        for intensity in intensities:
            patches = [patch for patch in self.patches if patch[2] == intensity]
            row = next((row for row in rows if row.has_room_for(patches)), None)
            if row is None:
                rows.append(PlacedLoads([], patches))
            else:
                row.patches = patches
        road = _road(structure) if rows else []
        on_deck = bool(rows) and not (loaded and structure.loads) and _is_open(structure, road)
        layers: list[Layer] = []
        for index, row in enumerate(rows):
            layers += row.row_layers(road, raised=index > 0 or not on_deck)
        return layers

    def has_room_for(self, patches: Sequence[tuple[float, float, float]]) -> bool:
        places = [x for train in self.trains for x, _ in train.wheels]
        clear = all(
            end <= min(places) or start >= max(places) for start, end, _ in patches if places
        )
        return clear and not self.patches

    def row_layers(self, road: Sequence[complex], *, raised: bool) -> list[Layer]:
        feet: list[complex] = []

        def loads(views: Sequence[View]) -> None:
            feet[:] = self._draw(views[0], road, raised)
            if raised:
                views[0].sheet.place_labels()
                gaps(views)

        def gaps(views: Sequence[View]) -> None:
            spacings = [abs(b.real - a.real) for a, b in pairwise(feet)]
            if self.trains and self.trains[0].gaps and min(spacings, default=0) >= _LEAST_GAP:
                chain(views[0].sheet, feet, "above", views[0].structure.units.length)

        return [(Stage.ABOVE, loads)] if raised else [(Stage.STRUCTURE, loads), (Stage.ABOVE, gaps)]

    def _draw(self, view: View, road: Sequence[complex], raised: bool) -> list[complex]:
        sheet, units = view.sheet, view.structure.units
        rail = [sheet.at(point) + 2.5 * UP for point in road]
        if raised:
            rail = [complex(rail[end].real, sheet.canvas.bounds.top + 10) for end in (0, -1)]
            sheet.canvas.line(rail, THIN)
        xs, ys = [point.real for point in rail], [point.imag for point in rail]

        def on_rail(x: float) -> complex:
            return complex(x, float(np.interp(x, xs, ys)))

        labelled: set[str] = set()
        for start, end, intensity in sorted(self.patches, key=lambda patch: patch[0] - patch[1]):
            left, right = sheet.x(start), sheet.x(end)
            bends = [x for x in xs if left < x < right] if len(set(ys)) > 1 else []
            words = given(intensity, units.intensity)
            feet = [on_rail(x) for x in (left, *bends, right)]
            draw_patch(sheet, feet, words if words not in labelled or right - left > 90 else None)
            labelled.add(words)
        feet = []
        for train in self.trains:
            feet = [on_rail(sheet.x(x)) for x, _ in train.wheels]
            places = [foot.real for foot in feet]
            for edge, last, out in ((rail[0], min(places), -1), (rail[-1], max(places), 1)):
                if (last - edge.real) * out > 1:
                    sheet.canvas.line([edge, on_rail(last + 10 * out)], Pen(0.8, dashed=True))
            loads = [load for _, load in train.wheels]
            draw_wheels(
                sheet, feet, loads, units.force, numbers=train.numbers, critical=train.critical
            )
        return feet


def draw_resultant(view: View, x: float, text: Text) -> None:
    sheet = view.sheet
    tip = complex(sheet.x(x), sheet.canvas.bounds.top + 3)
    sheet.guide(tip, complex(tip.real, sheet.frame.top), Pen(0.9, dashed=True))
    arrow(sheet.canvas, tip + 32 * UP, tip, Pen(2.2))
    sheet.label(Label(text, [(tip + 22 * UP, RIGHT), (tip + 22 * UP, LEFT)], 7))


def _road(structure: Structure) -> list[complex]:
    """The deck, or for a structure that has none, a level line along its top."""
    if structure.deck is not None:
        return [complex(*structure.nodes[node][:2]) for node in structure.deck.nodes]
    xs, ys = ([place[axis] for place in structure.nodes.values()] for axis in (0, 1))
    return [complex(min(xs), max(ys)), complex(max(xs), max(ys))]


def _is_open(structure: Structure, road: Sequence[complex]) -> bool:
    """Whether nothing stands above the road."""
    if any(member.curve for member in structure.members.values()):
        return False
    xs, ys = ([place[axis] for place in structure.nodes.values()] for axis in (0, 1))
    levels = np.interp(xs, [point.real for point in road], [point.imag for point in road])
    return bool(np.all(ys <= levels + 1e-9 * (road[-1].real - road[0].real)))
