"""What several types ask of a determinate beam: its reactions and its peak moment."""

from collections.abc import Iterable, Mapping
from typing import Any

from grader_structures.conventions import Conventions
from grader_structures.methods.beam_statics import equations
from grader_structures.methods.equilibrium.sections import WRONG_PEAK
from grader_structures.methods.expressions import Outcome
from grader_structures.methods.loaded_beams import Beam, structure_of
from grader_structures.methods.working import Peak
from grader_structures.questions.question import Question


def beam_question(
    beam: Beam, conventions: Conventions, find: Mapping[str, Any], sections: Mapping[float, str]
) -> Question:
    """Works the reactions, what is in `find`, and the peak moment."""
    reactions = {
        name: {"reaction": name[-1], "dof": "y" if name[0] == "R" else "rz"}
        for name in _reactions(beam)
    }
    points = {
        x: letter for x, letter in (beam.points | dict(sections)).items() if x not in beam.nodes
    }
    return Question(
        structure_of(beam) | {"find": reactions | dict(find)},
        "equilibrium",
        conventions=conventions,
        more={"M_peak": Peak()},
        letters={beam.locate(x): letter for x, letter in points.items()},
    )


def ask_reactions(question: Question, beam: Beam) -> None:
    for name in _reactions(beam):
        if name[0] == "R":
            question.ask(name, f"Reaction ${name}$", scale=sum(load.force for load in beam.loads))
        else:
            question.ask(name, f"Reaction moment ${name}$", scale=abs(question["M_peak"].value))


def ask_peak(question: Question, outcomes: Iterable[Outcome] = ()) -> None:
    scale = abs(question["M_peak"].value)
    question.ask("M_peak", scale=scale, only=[WRONG_PEAK], outcomes=outcomes)


def _reactions(beam: Beam) -> list[str]:
    return [equation.unknown for equation in equations(beam)]
