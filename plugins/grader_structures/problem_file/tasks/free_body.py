"""`find.NAME = { free_body = BODY }` asks for a free-body diagram."""

from collections.abc import Mapping
from typing import Any

from grader_structures.mechanics import Structure
from grader_structures.problem_file.bodies import read_body
from grader_structures.questions.free_body_diagrams import free_body_task
from grader_structures.questions.tasks import Task

KEYS = ("free_body",)


def read(entry: Mapping[str, Any], place: str, structure: Structure) -> Task:
    return free_body_task(read_body(entry["free_body"], f"{place}.free_body", structure))
