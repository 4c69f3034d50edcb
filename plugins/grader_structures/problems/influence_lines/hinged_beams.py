"""Statically determinate beams with hinges, drawn at random."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Literal

from grader import Draw
from grader_structures.mechanics import parse
from grader_structures.methods.influence import beams
from grader_structures.methods.notation import UnitSystem
from grader_structures.problems.influence_lines.lettered_beams import Beam, Effect, Kind, Point
from grader_structures.problems.influence_lines.straight_lines import InfluenceLine

Arrangement = Literal[
    "one hinge with simple ends",
    "one hinge with a fixed end",
    "two hinges with simple ends",
    "two hinges with a fixed end",
]

_LAYOUTS: dict[Arrangement, list[tuple[Kind, ...]]] = {
    "one hinge with simple ends": [
        ("pin", "roller", "hinge", "roller"),
        ("pin", "roller", "hinge", "roller", "free end"),
    ],
    "one hinge with a fixed end": [
        ("fixed end", "hinge", "roller"),
        ("fixed end", "hinge", "roller", "free end"),
    ],
    "two hinges with simple ends": [
        ("pin", "roller", "hinge", "hinge", "roller", "roller"),
        ("pin", "roller", "hinge", "roller", "hinge", "roller"),
    ],
    "two hinges with a fixed end": [
        ("fixed end", "hinge", "roller", "hinge", "roller"),
        ("fixed end", "hinge", "hinge", "roller", "roller"),
    ],
}
# Lengths are whole numbers of these, from the least to the most.
_MODULES = {"SI": (1.0,), "US": (2.0, 3.0)}
_SPAN, _CANTILEVER, _ARM = (5, 12), (4, 8), (2, 4)


def draw_layout(draw: Draw, arrangement: Arrangement) -> Sequence[Kind]:
    return draw.choice(_LAYOUTS[arrangement])


def draw_beam(draw: Draw, units: UnitSystem, layout: Sequence[Kind], *, section: bool) -> Beam:
    """The layout or its mirror image, lettered from the left, with a section S if one is wanted."""
    lengths = [draw.integer(*_range(layout, n)) for n in range(len(layout) - 1)]
    if draw.choice((False, True)):
        layout, lengths = layout[::-1], lengths[::-1]
    places, module = list(accumulate(lengths, initial=0)), draw.choice(_MODULES[units])
    rows = zip("ABCDEF", layout, places, strict=False)
    points = [Point(name=name, kind=kind, x=module * x) for name, kind, x in rows]
    if section:
        clear = [x for a, b in pairwise(places) for x in range(a + 2, b - 1)]
        points.append(Point(name="S", kind="section", x=module * draw.choice(clear)))
    return Beam(system=units, points=tuple(sorted(points, key=lambda point: point.x)))


def influence_lines(beam: Beam, effects: Sequence[Effect]) -> Iterator[InfluenceLine]:
    """For the fairness rules, with a corner at every point."""
    structure = parse(beam.structure() | {"find": {e.symbol: beam.find(e) for e in effects}})
    for effect, find in zip(effects, structure.effects.values(), strict=True):
        release = beams.released(structure, find.effect, 0.0, None)
        assert release
        jump = effect.point if effect.quantity == "shear" else None
        places = (
            (p.x, side) for p in beam.points for side in ((-1, 1) if p.name == jump else (0,))
        )
        yield InfluenceLine(tuple((x, release.displaced(x, side)) for x, side in places))


def _range(layout: Sequence[Kind], n: int) -> tuple[int, int]:
    """For the length after point `n`. An arm reaches past a support to a hinge or a free end."""
    first, second = layout[n : n + 2]
    if first == "fixed end":
        return _CANTILEVER
    reaches_out = first == "roller" and second in ("hinge", "free end")
    reaches_back = (first, second) == ("hinge", "roller") and layout[n - 1] == "hinge"
    return _ARM if reaches_out or reaches_back else _SPAN
