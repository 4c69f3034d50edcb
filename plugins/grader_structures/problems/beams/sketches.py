"""A beam's diagrams as sketches to draw, with their mistakes and follow-through."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from grader import SketchPart, Station
from grader_structures.mechanics import Analysis
from grader_structures.methods.beam_areas import Action, Stretch
from grader_structures.methods.beam_statics import reactions_of
from grader_structures.methods.loaded_beams import Beam
from grader_structures.methods.notation import UNITS
from grader_structures.problems.common import Slips
from grader_structures.questions.sketches import Drawn, sides_of, with_mistakes

_POINTS = 3
_PIECES = 24
_TURNED = {"straight": "straight", "bulges_up": "bulges_down", "bulges_down": "bulges_up"}


def sketch(
    slips: Slips, beam: Beam, analysis: Analysis, stretches: Sequence[Stretch], action: Action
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
    curves = [*(_between(stretch, action) for stretch in stretches), ()]
    part = SketchPart(
        name=f"{action}_diagram",
        label="Shear diagram" if action == "shear" else "Bending moment diagram",
        stations=tuple(
            _following(beam, action, station).model_copy(update={"between": curve})
            for station, curve in zip(stations, curves, strict=True)
        ),
        shapes=tuple("bulges_up" if b > 0 else "bulges_down" if b else "straight" for b in bulges),
        unit=units.force if action == "shear" else units.moment,
        x_unit=units.length,
        sign=None if action == "shear" else "sagging",
        points=_POINTS,
    )
    return with_mistakes(part, _wrong_diagrams(slips, part, action))


def _between(stretch: Stretch, action: Action) -> tuple[float, ...]:
    steps = range(1, _PIECES) if stretch.bulge(action) else ()
    return tuple(round(stretch.value(action, stretch.length * n / _PIECES), 6) for n in steps)


def _following(beam: Beam, action: Action, station: Station) -> Station:
    """Working from the left, an ordinate takes on the error of each reaction that it has passed."""
    places, reactions = {letter: x for x, letter in beam.points.items()}, reactions_of(beam)

    def formula(key: float, *, after: bool) -> str | None:
        terms = []
        for name, reaction in reactions.items():
            arm, is_force = station.x - places[name[-1]], name[0] == "R"
            # A reaction moment is anticlockwise, so it hogs the beam to its right.
            weight = int(is_force) if action == "shear" else arm if is_force else -1
            if weight and (arm > 0 or (arm == 0 and after)):
                terms.append(f"({weight:.12g})*({name} - ({reaction:.12g}))")
        return " + ".join([f"{key:.12g}", *terms]) if terms else None

    formulas = {"follows": formula(station.ordinate, after=False)}
    if station.after is not None:
        formulas["after_follows"] = formula(station.after, after=True)
    return station.model_copy(update=formulas)


def _wrong_diagrams(slips: Slips, part: SketchPart, action: Action) -> Iterator[Drawn]:
    sides = sides_of(part)
    if action == "moment":
        turned = [_TURNED[shape] for shape in part.shapes]
        yield Drawn(slips.named("moment-on-wrong-side"), [(-a, -b) for a, b in sides], turned)
    # For each inner jump: the diagram carried on without it, and drawn through either side.
    for index, (before, after) in enumerate(sides[1:-1], 1):
        if jump := after - before:
            later = sides[index + 1 :]
            shifted = [(a - jump, b - jump) for a, b in later]
            for ordinate, rest in ((before, shifted), (before, later), (after, later)):
                yield Drawn(
                    slips.named("jump-missed"), [*sides[:index], (ordinate, ordinate), *rest]
                )
