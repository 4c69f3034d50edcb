"""A beam's diagrams as sketches to draw, and the mistakes that can be seen in a drawn one."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from operator import add, neg

from grader import SketchPart, Station, Tolerance
from grader_structures.mechanics import Analysis
from grader_structures.methods.beam_areas import Action, Stretch
from grader_structures.methods.loaded_beams import Beam
from grader_structures.methods.notation import UNITS

_POINTS = 3


def sketch(
    beam: Beam, analysis: Analysis, stretches: Sequence[Stretch], action: Action
) -> SketchPart:
    """The stations are the lettered points: one at zero shear would give the peak's place away."""
    units, befores, afters = UNITS[beam.units], [0.0], []
    for start, end in pairwise(beam.points):
        member, at = beam.locate(end)
        diagram = analysis.diagram(member, action)
        afters.append(diagram.at(at - (end - start), "after"))
        befores.append(diagram.at(at, "before"))
    afters.append(0.0)
    round_off = 1e-9 * max(map(abs, befores + afters))
    stations = (
        Station(x=x, label=letter, ordinate=before, after=after)
        if abs(after - before) > round_off
        else Station(x=x, label=letter, ordinate=before if abs(before) > round_off else 0.0)
        for (x, letter), before, after in zip(beam.points.items(), befores, afters, strict=True)
    )
    bulges = (stretch.bulge(action) for stretch in stretches)
    return SketchPart(
        name=f"{action}_diagram",
        label="Shear diagram" if action == "shear" else "Bending moment diagram",
        stations=tuple(stations),
        shapes=tuple("bulges_up" if b > 0 else "bulges_down" if b else "straight" for b in bulges),
        unit=units.force if action == "shear" else units.moment,
        x_unit=units.length,
        tolerance=Tolerance(value=0.03),
        points=_POINTS,
    )


def wrong_sketches(part: SketchPart) -> Iterator[tuple[str, SketchPart]]:
    """Each mistake's name, with the sketch that it leads to."""
    if part.name == "moment_diagram":
        turned = {"straight": "straight", "bulges_up": "bulges_down", "bulges_down": "bulges_up"}
        flipped = {
            "stations": tuple(_changed(each, neg) for each in part.stations),
            "shapes": tuple(turned[shape] for shape in part.shapes),
        }
        yield "moment-on-wrong-side", part.model_copy(update=flipped)
    yield from (("jump-missed", wrong) for wrong in _with_a_jump_missed(part))


def _with_a_jump_missed(part: SketchPart) -> Iterator[SketchPart]:
    """For each inner jump: the diagram carried on without it, and drawn through either side."""
    stations = part.stations
    for index, station in enumerate(stations[1:-1], 1):
        if station.after is None:
            continue
        jump, later = station.after - station.ordinate, stations[index + 1 :]
        for ordinate, rest in (
            (station.ordinate, [_changed(each, partial(add, -jump)) for each in later]),
            (station.ordinate, [*later]),
            (station.after, [*later]),
        ):
            unbroken = Station(x=station.x, label=station.label, ordinate=ordinate)
            yield part.model_copy(update={"stations": (*stations[:index], unbroken, *rest)})


def _changed(station: Station, change: Callable[[float], float]) -> Station:
    after = None if station.after is None else change(station.after)
    return station.model_copy(update={"ordinate": change(station.ordinate), "after": after})
