"""Uniform and varying loads, as bands of arrows that stack where they overlap."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from grader_structures.drawing.canvas import Pen
from grader_structures.drawing.geometry import RIGHT, UP, dot, unit
from grader_structures.drawing.labels import Label
from grader_structures.drawing.symbols import arrow, load_band
from grader_structures.drawing.views import View
from grader_structures.mechanics import Member, SpreadLoad
from grader_structures.numerals import given

_TALLEST, _SHORTEST = 34.0, 18.0
_LABEL_ROOM = 25.0
_CLEAR = 3.0
_NEAR = 1e-9


@dataclass(frozen=True)
class Band:
    """A load that acts one way. On the sheet it lies from `base` to `top` back from the member."""

    member: Member
    start: float
    end: float
    way: complex
    intensities: tuple[float, float]
    projected: bool
    base: float = _CLEAR
    top: float = 0.0

    @property
    def is_axial(self) -> bool:
        return abs(dot(self.way, complex(*self.member.axis))) > 0.97


def draw_spread_loads(view: View) -> list[Band]:
    bands: list[Band] = []
    for load in view.structure.loads_by_kind.spread:
        if load.member in view.members:
            bands += _bands(load, view.members[load.member])
    heaviest = max((max(band.intensities) for band in bands), default=0.0)
    size = 0.3 if view.sheet.crowded else 1.0
    levels = _projected_levels(view, bands)
    stacks: dict[str, list[Band]] = defaultdict(list)
    labelled: set[tuple[str, complex]] = set()
    for band in sorted(bands, key=lambda band: (band.projected, band.start - band.end)):
        height = size * (_SHORTEST + (_TALLEST - _SHORTEST) * max(band.intensities) / heaviest)
        under = [other.top for other in stacks[band.member.name] if _overlap(band, other)]
        base = max(under) + _LABEL_ROOM * size if under else _clearance(view, band) * size
        band = replace(band, base=base, top=base + (12 if band.is_axial else height))
        stacks[band.member.name].append(band)
        _draw(view, band, levels, labelled)
    return [band for stack in stacks.values() for band in stack]


def _bands(load: SpreadLoad, member: Member) -> Iterator[Band]:
    """One band for a load that acts one way; otherwise one for each component and sign."""
    first, last = (complex(x, y) for x, y in zip(load.wx, load.wy, strict=True))
    way = unit(max(first, last, key=abs))
    one_way = abs(dot(first - last, way * 1j)) <= _NEAR * (abs(first) + abs(last))
    along = abs(dot(way, complex(*member.axis)))
    square = along < 1e-4 or along > 0.9999
    for axis in [way] if one_way and square and not load.projected else [UP, RIGHT]:
        a, b = dot(first, axis), dot(last, axis)
        stretches = [(load.start, load.end, a, b)]
        if a * b < 0:
            zero = load.start + (load.end - load.start) * a / (a - b)
            stretches = [(load.start, zero, a, 0.0), (zero, load.end, 0.0, b)]
        for start, end, a, b in stretches:
            if a or b:
                sense = 1 if a + b > 0 else -1
                yield Band(member, start, end, sense * axis, (abs(a), abs(b)), load.projected)


def _clearance(view: View, band: Band) -> float:
    """A load that presses from the supports' side stands beyond them."""
    reaches = [view.standoff(node, -band.way) for node in band.member.ends]
    whole = band.end - band.start > 0.9 * band.member.length
    return max(reaches) if whole and min(reaches) > 30 and not band.is_axial else _CLEAR


def _overlap(band: Band, other: Band) -> bool:
    across = complex(*band.member.axis) * 1j
    sides = [1 if one.is_axial else -dot(one.way, across) for one in (band, other)]
    shared = min(band.end, other.end) - max(band.start, other.start)
    return sides[0] * sides[1] > 0 and shared > _NEAR * band.member.length


def _projected_levels(view: View, bands: list[Band]) -> dict[tuple[str, complex], float]:
    """Projected loads on joined members share one base line, clear of the furthest node."""
    groups: dict[tuple[str, complex], set[str]] = {}
    for band in bands:
        if band.projected:
            ends = band.member.ends
            joined = set(ends).union(*(groups.get((node, band.way), ()) for node in ends))
            groups.update({(node, band.way): joined for node in joined})
    return {
        (node, way): max(dot(view.points[other], -way) for other in joined)
        for (node, way), joined in groups.items()
    }


def _draw(
    view: View,
    band: Band,
    levels: dict[tuple[str, complex], float],
    labelled: set[tuple[str, complex]],
) -> None:
    sheet, units = view.sheet, view.structure.units
    ends = [view.along(band.member, distance) for distance in (band.start, band.end)]
    back = view.axis(band.member) * 1j if band.is_axial else -band.way
    feet = [end + band.base * back for end in ends]
    if band.projected and not band.is_axial and abs(dot(ends[1] - ends[0], back)) > 1:
        level = levels[band.member.ends[0], band.way] + band.base + 8
        feet = [end + (level - dot(end, back)) * back for end in ends]
    heights = [back * (band.top - band.base) * w / max(band.intensities) for w in band.intensities]
    if band.is_axial:
        heights = [10 * back, 10 * back]
        count = max(1, round(abs(feet[1] - feet[0]) / 26))
        for step in range(count):
            middle = feet[0] + (feet[1] - feet[0]) * (step + 0.5) / count + 6 * back
            arrow(sheet.canvas, middle - 9 * band.way, middle + 9 * band.way, Pen(1, accent=True))
    else:
        load_band(sheet.canvas, feet, heights)

    tops = [foot + height for foot, height in zip(feet, heights, strict=True)]
    texts = [given(w, units.intensity) for w in band.intensities]
    out = back if band.is_axial else unit(tops[1] - tops[0]) * 1j
    out *= 1 if dot(out, back) > 0 else -1
    if texts[0] == texts[1]:
        shares = (0.5, 0.35, 0.65, 0.25, 0.75, 0.15, 0.85)
        labels = [(texts[0], [(tops[0] + share * (tops[1] - tops[0]), out) for share in shares])]
        short = abs(tops[1] - tops[0]) < 90
    else:
        labels = [
            (t, [(top, back)]) for t, top, w in zip(texts, tops, band.intensities, strict=True) if w
        ]
        short = False
    for text, spots in labels:
        # A load that runs on over short members, or meets an equal one at a peak, is labelled once.
        places = {
            (text, _rounded(top)) for top in (tops if texts[0] == texts[1] else [spots[0][0]])
        }
        if not (places & labelled and (short or texts[0] != texts[1])):
            sheet.label(Label(text, spots, 2, accent=True, size=15, optional=sheet.crowded))
        labelled |= places


def _rounded(point: complex) -> complex:
    return complex(round(point.real), round(point.imag))
