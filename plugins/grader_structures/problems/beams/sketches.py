"""A beam's diagrams as sketches to draw."""

from collections.abc import Sequence
from itertools import pairwise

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
