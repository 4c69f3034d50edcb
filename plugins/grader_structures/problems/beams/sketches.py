"""A beam's diagrams as sketches to draw, with their mistakes and follow-through."""

from functools import cache

from grader import SketchPart
from grader_structures.mechanics import Side
from grader_structures.methods.equilibrium.diagrams import Action, ordinate_name, wrong_side
from grader_structures.methods.expressions import Result
from grader_structures.methods.notation import UNITS
from grader_structures.methods.traces import Stop, Trace
from grader_structures.problems.beams.loaded_beams import Beam
from grader_structures.questions.diagram_sketches import wrong_diagrams
from grader_structures.questions.parts import Parts
from grader_structures.questions.question import Question
from grader_structures.questions.sketches import with_mistakes
from grader_structures.questions.traced_sketches import results_of, sketch

_POINTS = 3


def ask_sketch(
    question: Question, beam: Beam, action: Action, *, positive_down: bool, place_stations: bool
) -> None:
    """The stations are the lettered points: one at zero shear would give the peak's place away."""
    units, diagram = UNITS[beam.units], cache(question.analysis.diagram)

    def ordinate(index: int, side: Side) -> Result:
        return question[ordinate_name(action, index, side)]

    def curve(x: float, side: Side) -> float:
        member, at = beam.locate(x + 1e-12 * beam.length if side == "after" else x)
        return diagram(member, action).at(at, side)

    stops = [
        Stop(x, letter, ordinate(n, "before"), ordinate(n, "after"))
        for n, (x, letter) in enumerate(beam.points.items())
    ]

    trace = Trace(stops, curve)

    def make(parts: Parts) -> SketchPart:
        part = sketch(
            parts,
            [trace],
            place_stations=place_stations,
            name=f"{action}_diagram",
            label="Shear diagram" if action == "shear" else "Bending moment diagram",
            unit=units.force if action == "shear" else units.moment,
            sign=None if action == "shear" else "sagging",
            positive_down=positive_down,
            points=_POINTS,
        )
        upside_down = wrong_side(sagging_below=positive_down) if action == "moment" else None
        return with_mistakes(part, wrong_diagrams(part, upside_down))

    question.add(make, results_of([trace]))
