"""Uniform, varying and parabolic loads, as bands of arrows that stack where they overlap."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from grader_structures.drawing.arches import places
from grader_structures.drawing.canvas import Pen
from grader_structures.drawing.geometry import RIGHT, UP, dot, unit
from grader_structures.drawing.labels import Label
from grader_structures.drawing.symbols import ARROW_GAP, arrow, curved_band, load_band
from grader_structures.drawing.views import View
from grader_structures.mechanics import Member, SpreadLoad
from grader_structures.mechanics.polynomials import crossings
from grader_structures.numerals import given

_TALLEST, _SHORTEST = 34.0, 18.0
_LABEL_ROOM = 25.0
_CLEAR = 3.0
_NEAR = 1e-9


@dataclass(frozen=True)
class Band:
    """A stretch of a load that acts one way.

    On the sheet it lies from `base` to `top` back from the member. If it has a `level`, it lies
    back from that line instead, which is a distance against its `way`.
    """

    load: SpreadLoad
    member: Member
    start: float
    end: float
    way: complex
    base: float = _CLEAR
    top: float = 0.0
    level: float | None = None

    @property
    def is_axial(self) -> bool:
        """Whether it acts so nearly along the member that a band would have no breadth."""
        if self.member.curve:
            ends = (self.member.tangent(at) for at in (self.start, self.end))
            return bool(self.way.real) and all(abs(tangent.real) > 0.85 for tangent in ends)
        return abs(dot(self.way, complex(*self.member.axis))) > 0.97

    @property
    def is_parabolic(self) -> bool:
        return abs(dot(complex(*self.load.bulge), self.way)) > _NEAR * self._size

    @property
    def heaviest(self) -> float:
        steps = 8 if self.is_parabolic else 1
        run = self.end - self.start
        return max(self.intensity(self.start + run * step / steps) for step in range(steps + 1))

    def intensity(self, at: float) -> float:
        intensity = dot(self.load.intensity(at), self.way)
        return intensity if intensity > _NEAR * self._size else 0.0

    def height_over(self, point: complex) -> float:
        return self.top if self.level is None else self.top + self.level + dot(point, self.way)

    @property
    def _size(self) -> float:
        return max(map(abs, (*self.load.wx, *self.load.wy, *self.load.bulge)))


def draw_spread_loads(view: View) -> list[Band]:
    bands: list[Band] = []
    for load in view.structure.loads_by_kind.spread:
        if load.member in view.members:
            bands += _bands(load, view.members[load.member])
    heaviest = max((band.heaviest for band in bands), default=0.0)
    size = 0.3 if view.sheet.crowded else 1.0
    levels = _projected_levels(view, bands)
    stacks: dict[str, list[Band]] = defaultdict(list)
    labelled: set[tuple[str, complex]] = set()
    for band in sorted(bands, key=lambda band: (band.load.projected, band.start - band.end)):
        height = size * (_SHORTEST + (_TALLEST - _SHORTEST) * band.heaviest / heaviest)
        under = [other.top for other in stacks[band.member.name] if _overlap(band, other)]
        base = max(under) + _LABEL_ROOM * size if under else _clearance(view, band) * size
        band = replace(band, base=base, top=base + (12 if band.is_axial else height))
        band = replace(band, level=_level(view, band, levels))
        stacks[band.member.name].append(band)
        _draw(view, band, labelled)
    return [band for stack in stacks.values() for band in stack]


def _bands(load: SpreadLoad, member: Member) -> Iterator[Band]:
    """One band for a load that acts one way; otherwise one for each component and sign."""
    first, last = (complex(x, y) for x, y in zip(load.wx, load.wy, strict=True))
    way = unit(max(first, last, key=abs))
    one_way = abs(dot(first - last, way * 1j)) <= _NEAR * (abs(first) + abs(last))
    along = abs(dot(way, complex(*member.axis)))
    square = (along < 1e-4 or along > 0.9999) and not member.curve and not any(load.bulge)
    for axis in [way] if one_way and square and not load.projected else [UP, RIGHT]:
        a, b, bulge = dot(first, axis), dot(last, axis), 4 * dot(complex(*load.bulge), axis)
        if not (a or b or bulge):
            continue
        shape = (a, b - a + bulge, -bulge) if bulge else (a, b - a)
        zeros = [load.start + z * (load.end - load.start) for z in crossings(shape, 1e-6, 1 - 1e-6)]
        for start, end in pairwise([load.start, *zeros, load.end]):
            thirds = (load.intensity(start + (end - start) * share) for share in (1 / 3, 2 / 3))
            yield Band(load, member, start, end, axis if dot(sum(thirds), axis) > 0 else -axis)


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
    """Projected loads on joined members share one base line, clear of their furthest point."""
    groups: dict[tuple[str, complex], set[str]] = {}
    reaches: dict[tuple[str, complex], float] = {}
    for band in bands:
        if band.load.projected:
            ends = band.member.ends
            joined = set(ends).union(*(groups.get((node, band.way), ()) for node in ends))
            groups.update({(node, band.way): joined for node in joined})
            reach = max(dot(point, -band.way) for point in view.course(band.member))
            for node in ends:
                reaches[node, band.way] = max(reach, reaches.get((node, band.way), reach))
    return {
        (node, way): max(reaches[other, way] for other in joined)
        for (node, way), joined in groups.items()
    }


def _level(view: View, band: Band, levels: dict[tuple[str, complex], float]) -> float | None:
    if not band.load.projected or band.is_axial:
        return None
    rise = dot(view.along(band.member, band.end) - view.along(band.member, band.start), band.way)
    # A horizontal load on an arch has no one projection, so it follows the curve.
    slopes = bool(band.way.imag) if band.member.curve else abs(rise) > 1
    return levels[band.member.ends[0], band.way] + 8 if slopes else None


def _draw(view: View, band: Band, labelled: set[tuple[str, complex]]) -> None:
    canvas, member, heaviest = view.sheet.canvas, band.member, band.heaviest
    back = view.axis(member) * 1j if band.is_axial else -band.way

    def foot(at: float) -> complex:
        point = view.along(member, at)
        return (
            point
            + (band.base + (0 if band.level is None else band.level - dot(point, back))) * back
        )

    def top(at: float) -> complex:
        high = 10 if band.is_axial else (band.top - band.base) * band.intensity(at) / heaviest
        return foot(at) + high * back

    ends = band.start, band.end
    first, last = map(foot, ends)
    if band.is_axial:
        count = max(1, round(abs(last - first) / 26))
        for step in range(count):
            middle = foot(band.start + (band.end - band.start) * (step + 0.5) / count) + 6 * back
            arrow(canvas, middle - 9 * band.way, middle + 9 * band.way, Pen(1, accent=True))
    elif band.is_parabolic or (member.curve and band.level is None):
        middle = foot(sum(ends) / 2)
        steps = 3 * max(2, round((abs(middle - first) + abs(last - middle)) / ARROW_GAP))
        along = places(member if band.level is None else replace(member, curve=None), *ends, steps)
        curved_band(canvas, [foot(at) for at in along], [top(at) for at in along], 3)
    else:
        load_band(canvas, [first, last], [top(at) - foot(at) for at in ends])
    if band.is_parabolic:
        _label_parabola(view, band, top, back)
    else:
        _label(view, band, top, back, labelled)


def _label_parabola(view: View, band: Band, top: Callable[[float], complex], back: complex) -> None:
    """Writes the intensities that were given: at the load's start, middle and end."""
    load, sheet = band.load, view.sheet
    stations = (load.start, (load.start + load.end) / 2, load.end)
    shown = [at for at in stations if band.start <= at <= band.end and band.intensity(at)]
    for at in shown:
        text = given(band.intensity(at), view.structure.units.intensity)
        if at == max(stations, key=lambda at: abs(dot(load.intensity(at), back))):
            text += ", parabolic"
        sheet.label(Label(text, [(top(at), back)], 2, True, 15, optional=sheet.crowded))


def _label(
    view: View,
    band: Band,
    top: Callable[[float], complex],
    back: complex,
    labelled: set[tuple[str, complex]],
) -> None:
    sheet, ends = view.sheet, (band.start, band.end)
    tops, intensities = [top(at) for at in ends], [band.intensity(at) for at in ends]
    texts = [given(w, view.structure.units.intensity) for w in intensities]
    out = back if band.is_axial or band.member.curve else unit(tops[1] - tops[0]) * 1j
    out *= 1 if dot(out, back) > 0 else -1
    if texts[0] == texts[1]:
        shares = (0.5, 0.35, 0.65, 0.25, 0.75, 0.15, 0.85)
        labels = [(texts[0], [(top(ends[0] + s * (ends[1] - ends[0])), out) for s in shares])]
        short = abs(tops[1] - tops[0]) < 90
    else:
        labels = [
            (t, [(end, back)]) for t, end, w in zip(texts, tops, intensities, strict=True) if w
        ]
        short = False
    for text, spots in labels:
        # A load that runs on over short members, or meets an equal one at a peak, is labelled once.
        marks = {(text, _rounded(end)) for end in (tops if texts[0] == texts[1] else [spots[0][0]])}
        if not (marks & labelled and (short or texts[0] != texts[1])):
            sheet.label(Label(text, spots, 2, accent=True, size=15, optional=sheet.crowded))
        labelled |= marks


def _rounded(point: complex) -> complex:
    return complex(round(point.real), round(point.imag))
