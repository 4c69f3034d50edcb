"""A sketch from the traces of a diagram: its stations, shapes and follow-through."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from grader import Axis, SketchPart, Station
from grader_structures.mechanics import Member, Structure
from grader_structures.methods.expressions import Result
from grader_structures.methods.naming import escaped, member_name, position
from grader_structures.methods.traces import PIECES, Stop, Trace, bulges, samples
from grader_structures.methods.working import UnsuitedError
from grader_structures.questions.parts import Parts
from grader_structures.questions.sketches import Drawn, Shape

MOST_STATIONS = 200


def check_size(stations: int) -> None:
    if stations > MOST_STATIONS:
        raise UnsuitedError(f"it needs {stations} stations, and the limit is {MOST_STATIONS}")


def sketch(
    parts: Parts, traces: Sequence[Trace], *, place_stations: bool = False, **fields: Any
) -> SketchPart:
    """`fields` are any others of `SketchPart`."""
    traces = [each._replace(curve=cache(each.curve)) for each in traces]
    size, parts.asked[fields["name"]] = _size(traces), results_of(traces)
    stations, shapes = list[Station](), list[Shape]()
    for axis, trace in enumerate(traces):
        stops = _to_place(trace, size) if place_stations else trace.stops
        for stop, following in pairwise([*stops, None]):
            assert stop is not None
            own = _ordinates(parts, stop, size)
            if following:
                values = _curve(trace, stop, following)
                shape, *own["also"] = _shapes(values, size)
                shapes.append(shape)
                if shape != "straight":
                    digits = max(6, 6 - math.floor(math.log10(size)))
                    own["between"] = [round(y, digits) + 0.0 for y in values[1:-1]]
            hidden = place_stations and not stop.is_given
            label = escaped(stop.label)
            stations.append(Station(x=stop.x, label=label, axis=axis, hidden=hidden, **own))
    return SketchPart(
        stations=tuple(stations),
        shapes=tuple(shapes),
        x_unit=parts.working.structure.units.length,
        place_stations=place_stations,
        **fields,
    )


def results_of(traces: Sequence[Trace]) -> list[Result]:
    return [each for trace in traces for stop in trace.stops for each in (stop.before, stop.after)]


def _size(traces: Sequence[Trace]) -> float:
    """The largest ordinate, at a station or between two."""
    stretches = ((trace, *ends) for trace in traces for ends in pairwise(trace.stops))
    return max(abs(y) for each in stretches for y in _curve(*each))


def along(structure: Structure, members: Sequence[Member], notes: Sequence[str]) -> dict[str, Any]:
    """The fields that lay a sketch along members, with the others drawn behind them."""

    def ends(member: Member) -> list[tuple[float, float]]:
        return [(at.real, at.imag) for at in (position(structure, end) for end in member.ends)]

    axes = []
    for member, note in zip(members, notes, strict=True):
        (start, end), name = ends(member), escaped(member_name(member))
        note += ". It is drawn on its chord, with horizontal distances" if member.curve else ""
        axes.append(Axis(label=name, start=start, end=end, note=escaped(note)))
    others = [ends(each) for each in structure.members.values() if each not in members]
    return {"axes": axes, "backdrop": others}


def carried_mistakes(part: SketchPart, traces: Sequence[Trace]) -> Iterator[Drawn]:
    """The diagram that each mistake in the working leads to."""
    stops = {(axis, stop.x): stop for axis, trace in enumerate(traces) for stop in trace.stops}
    sides = [(stops[s.axis, s.x].before, stops[s.axis, s.x].after) for s in part.stations]
    for mistake in dict.fromkeys(m for pair in sides for result in pair for m in result.wrong):
        wrong = [(before.under(mistake), after.under(mistake)) for before, after in sides]
        if all(math.isfinite(y) for pair in wrong for y in pair):
            yield Drawn(mistake, wrong)


def _ordinates(parts: Parts, stop: Stop, size: float) -> dict[str, Any]:
    """Each follows by any of its routes, such as a walk from either end."""
    sides, fields = [(stop.before, "ordinate", "follows")], dict[str, Any]()
    if not math.isclose(stop.before.value, stop.after.value):
        sides.append((stop.after, "after", "after_follows"))
    for result, name, follows in sides:
        fields[name] = parts.keys.of(result) if abs(result.value) > 1e-9 * size else 0.0
        fields[follows] = parts.routes.through(result.how, *result.routes)
    return fields


def _curve(trace: Trace, start: Stop, end: Stop) -> list[float]:
    """The solver's curve, hung from the working's own ends. An approximate method has others."""
    values = samples(trace.curve, start.x, end.x)
    first, last = start.after.value - values[0], end.before.value - values[-1]
    return [y + first + (last - first) * n / PIECES for n, y in enumerate(values)]


def _shapes(values: Sequence[float], size: float) -> list[Shape]:
    """The key's shape first. A curve that bends both ways may be given as either."""
    if not (bends := bulges(values, size)):
        return ["straight"]
    shapes: list[Shape] = ["bulges_up", "bulges_down"]
    if 2 * sum(values) < (values[0] + values[-1]) * len(values):
        shapes.reverse()
    return shapes if min(bends) < 0 < max(bends) else shapes[:1]


def _to_place(trace: Trace, size: float) -> list[Stop]:
    """The breaks. If they leave out most of the diagram's size, its largest stop is given too."""

    def height(stop: Stop) -> float:
        return max(abs(stop.before.value), abs(stop.after.value))

    stops, largest = list(_breaks(trace, size)), max(trace.stops, key=height)
    if height(largest) > 2 * max(map(height, stops)) + 1e-9 * size:
        stops.append(largest._replace(is_given=True))
    return sorted(stops, key=lambda stop: stop.x)


def _breaks(trace: Trace, size: float) -> Iterator[Stop]:
    """The two ends, which are given, and each stop where the diagram jumps, kinks or changes."""
    stops, curve = trace.stops, trace.curve
    yield stops[0]._replace(is_given=True)
    for a, b, c in zip(stops, stops[1:], stops[2:], strict=False):
        step = 1e-5 * min(b.x - a.x, c.x - b.x)
        rise = curve(b.x, "before") - curve(b.x - step, "before")
        kink = (curve(b.x + step, "after") - curve(b.x, "after") - rise) / step
        jump = b.after.value - b.before.value
        first, second = (_shapes(_curve(trace, *ends), size) for ends in ((a, b), (b, c)))
        if b.is_given or abs(jump) > 1e-7 * size or abs(kink) * step > 1e-8 * size:
            yield b
        elif first[1:] or second[1:]:  # Nobody could tell that a station is needed here.
            yield b._replace(is_given=True)
        elif first != second:
            yield b
    yield stops[-1]._replace(is_given=True)
