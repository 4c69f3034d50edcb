"""`{ equations = BODY }` asks for a free body's equations of equilibrium."""

from collections.abc import Mapping
from typing import Any

from grader_structures.mechanics import Structure
from grader_structures.problem_file.bodies import read_body
from grader_structures.questions.equations import equations_task
from grader_structures.questions.tasks import Task

KEYS = ("equations",)


def read(entry: Mapping[str, Any], place: str, structure: Structure) -> Task:
    return equations_task(read_body(entry["equations"], f"{place}.equations", structure))
