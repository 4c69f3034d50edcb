"""`{ diagram = "moment" }`: a sketch on the whole beam or frame, or on its `members`."""

from typing import get_args

from grader_structures.drawing import Action
from grader_structures.mechanics import Structure
from grader_structures.mechanics.parsing.fields import Table, choice, flag
from grader_structures.problem_file.sketching import sketched_members
from grader_structures.questions.diagram_sketches import diagram
from grader_structures.questions.tasks import Task

KEYS = ("diagram", "members", "place_stations")
_ACTIONS: tuple[Action, ...] = get_args(Action)


def read(entry: Table, place: str, structure: Structure) -> Task:
    action = choice(entry["diagram"], f"{place}.diagram", _ACTIONS)
    members = sketched_members(entry, place, structure, bars_too=action == "axial")
    return diagram(action, members, place_stations=flag(entry, "place_stations", place))
