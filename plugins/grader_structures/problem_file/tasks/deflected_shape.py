"""`{ deflected_shape = true }`: a sketch of the whole beam or frame, or of its `members`."""

from grader_structures.mechanics import Structure
from grader_structures.mechanics.parsing.fields import Table, error_at, flag
from grader_structures.problem_file.sketching import sketched_members
from grader_structures.questions.deflected_shapes import deflected_shape
from grader_structures.questions.tasks import Task

KEYS = ("deflected_shape", "members")


def read(entry: Table, place: str, structure: Structure) -> Task:
    if not flag(entry, "deflected_shape", place):
        raise error_at(f"{place}.deflected_shape", "expected true")
    return deflected_shape(sketched_members(entry, place, structure, bars_too=False))
