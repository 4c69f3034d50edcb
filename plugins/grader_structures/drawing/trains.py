"""Wheels and uniform moving loads, and the sketch of a vehicle above the span."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Literal

from grader_structures.drawing.canvas import ACCENT, INK, THIN, Fill, Pen
from grader_structures.drawing.dimensions import chain
from grader_structures.drawing.geometry import LEFT, RIGHT, UP, Box
from grader_structures.drawing.labels import Label
from grader_structures.drawing.lettering import Text, runs_of, text_box
from grader_structures.drawing.sheet import Sheet
from grader_structures.drawing.symbols import arrow, load_band
from grader_structures.drawing.views import View
from grader_structures.numerals import given

Travel = Literal["right", "left", "both"]

_RADIUS = 6.0
_ARROW = 34.0
_SIZE = 15.0
_ROW = 18.5
_VEHICLE_WIDTH = 470.0
# A longer train is sketched by its first wheels.
_MOST_SKETCHED, _FIRST_WHEELS = 14, 10


@dataclass(frozen=True)
class Vehicle:
    """Wheels from the leading one back, and the uniform load that follows them or travels alone."""

    wheels: Sequence[float] = ()
    gaps: Sequence[float] = ()
    udl: float = 0.0
    udl_gap: float = 0.0
    udl_length: float | None = None
    pattern: bool = False
    travel: Travel = "both"

    def __post_init__(self) -> None:
        if len(self.gaps) != max(0, len(self.wheels) - 1):
            raise ValueError("A vehicle needs one gap between each two wheels")


def draw_wheels(
    sheet: Sheet,
    feet: Sequence[complex],
    loads: Sequence[float],
    unit: str,
    *,
    numbers: Sequence[int] = (),
    critical: int | None = None,
) -> None:
    """Wheels standing at `feet`. `critical` is an index; `numbers` go inside the wheels."""
    closest = min((abs(b.real - a.real) for a, b in pairwise(feet)), default=_VEHICLE_WIDTH)
    disc = 10.5 if max(numbers, default=0) < 10 else 13.0
    numbered = bool(numbers) and closest >= 2 * disc + 1
    radius = disc if numbered else max(1.5, min(_RADIUS, closest / 2 - 0.5))
    pen = ACCENT if closest > 10 else Pen(0.9, accent=True)
    whole = [given(load, unit) for load in loads]
    bare = [given(load) for load in loads]
    inline, stacked = _fit(whole, feet), _fit(bare, feet) and closest > _width(unit)
    # Labels too wide to stand side by side take turns on long and short arrows.
    staggered = not inline and not stacked and closest > max(map(_width, bare)) / 2 + 2
    for index, foot in enumerate(feet):
        centre = foot + radius * UP
        chosen = index == critical
        fill: Fill = "ink" if chosen and not numbered else "paper"
        sheet.canvas.circle(centre, radius, Pen(2.0 if chosen else 1.2, chosen), fill)
        if numbered:
            sheet.canvas.text(runs_of(str(numbers[index])), centre - 4.4j, 12.5, chosen)
        tip = centre + (radius + 1) * UP
        tail = tip + (_ARROW + _ROW + 2 if staggered and index % 2 else _ARROW) * UP
        arrow(sheet.canvas, tail, tip, pen)
        if stacked and not inline:
            rows = [(unit, 2.0), (bare[index], 2.0 + _ROW + 0.3)]
        else:
            rows = [((bare if staggered else whole)[index], 2.0)]
        if inline or stacked or staggered or chosen:
            for text, gap in rows:
                sheet.label(Label(text, [(tail, UP)], gap, accent=True, size=_SIZE), rank=-1)
    if staggered:
        last = max(feet, key=lambda foot: foot.real) + (2 * radius + _ARROW) * UP
        sheet.label(Label(f"({unit})", [(last, RIGHT)], 22, accent=True, size=_SIZE))


def draw_patch(sheet: Sheet, feet: Sequence[complex], text: Text | None) -> None:
    """A uniform moving load over the deck points `feet`."""
    load_band(sheet.canvas, feet, [24 * UP] * len(feet))
    if text is not None:
        top = Box.around(feet).centre + 24 * UP
        spots = [(top + shift * (feet[-1] - feet[0]), UP) for shift in (0, -0.25, 0.25)]
        sheet.label(Label(text, spots, accent=True, size=_SIZE))


def draw_vehicle(view: View, vehicle: Vehicle, numbered: bool) -> None:
    """Short gaps are stretched until their labels fit. The vehicle faces the way it travels."""
    sheet, units = view.sheet, view.structure.units
    cut_short = len(vehicle.wheels) > _MOST_SKETCHED
    loads = list(vehicle.wheels[: _FIRST_WHEELS if cut_short else None])
    gaps = list(vehicle.gaps[: max(0, len(loads) - 1)])
    trailing = bool(vehicle.udl) and not cut_short
    if trailing and loads and vehicle.udl_gap:
        gaps.append(vehicle.udl_gap)
    band = max(80.0, 200.0 - 25 * len(loads)) if trailing else 0.0
    widths = _stretched(gaps, sheet.scale, _VEHICLE_WIDTH - band)
    facing = LEFT if vehicle.travel == "left" else RIGHT
    level = sheet.canvas.bounds.top + 16
    head = complex(sheet.frame.centre.real, level) + facing * (sum(widths) + band) / 2
    stations = [head - facing * behind for behind in accumulate(widths, initial=0.0)]
    rear = stations[-1] - facing * band
    if loads:
        numbers = range(1, len(loads) + 1) if numbered else ()
        draw_wheels(sheet, stations[: len(loads)], loads, units.force, numbers=numbers)
    sheet.canvas.line([head + 14 * facing, rear - 14 * facing], THIN)
    if trailing:
        words = given(vehicle.udl, units.intensity)
        if vehicle.udl_length is not None:
            stations.append(rear)
            gaps.append(vehicle.udl_length)
        elif not loads:
            words += ", on any parts" if vehicle.pattern else ", longer than the span"
        start = rear + facing * band - facing * (16 if loads and not vehicle.udl_gap else 0)
        draw_patch(sheet, sorted([start, rear], key=lambda point: point.real), words)
    if cut_short or (trailing and loads and vehicle.udl_length is None):
        sheet.label(Label("…", [(rear + 12j - 12 * facing, -facing)], accent=True))
    if not vehicle.pattern:
        _travel_arrow(sheet, head + 30 * facing + 14j, facing, vehicle.travel == "both")
    sheet.place_labels()
    if gaps:
        chain(sheet, stations, "above", units.length, lengths=gaps)


def _travel_arrow(sheet: Sheet, tail: complex, facing: complex, both: bool) -> None:
    middle = tail + 18 * facing
    arrow(sheet.canvas, middle if both else tail, tail + 36 * facing, INK)
    if both:
        arrow(sheet.canvas, middle, tail, INK)


def _stretched(gaps: Sequence[float], scale: float, room: float) -> list[float]:
    """Longer gaps stay longer, and every gap gets its share of the room."""
    least = min(62.0, room / max(1, len(gaps)) * 0.92)
    shortest = min(gaps, default=0.0)
    scale = max(scale, least / shortest if shortest else 0.0)
    extras = [(gap - shortest) * scale for gap in gaps]
    spare = min(room, 300.0 + 20 * len(gaps)) - least * len(gaps)
    squeeze = min(1.0, max(spare, 0.08 * room) / sum(extras)) if any(extras) else 1.0
    return [least + extra * squeeze for extra in extras]


def _width(text: str) -> float:
    return text_box(runs_of(text), _SIZE).width + 2.2


def _fit(texts: Sequence[str], feet: Sequence[complex]) -> bool:
    return all(
        (_width(left) + _width(right)) / 2 <= abs(b.real - a.real)
        for (left, right), (a, b) in zip(pairwise(texts), pairwise(feet), strict=True)
    )
