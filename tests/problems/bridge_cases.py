"""The course's worked examples of arches and bridges."""

import json
from pathlib import Path

from grader_structures import solve
from tests.problems.frame_cases import expected

_COURSE = Path(__file__).parents[1] / "mechanics" / "cases" / "course"


def values(name):
    return expected(name)["values"]


def answers(name, structure):
    """What a type's structure gives when it is asked the example's own questions."""
    return solve(structure | {"find": json.loads((_COURSE / f"{name}.json").read_text())["find"]})
