"""The course's worked examples on trusses, and the names of the mistakes that answers get."""

import json
from pathlib import Path

from tests.problems.helpers import mark

COURSE = Path(__file__).parents[1] / "mechanics" / "cases" / "course"


def example(name):
    """Its structure file, and what is expected of it."""
    return [json.loads((COURSE / f"{name}.{end}").read_text()) for end in ("json", "expected")]


def named(kind, solution, part, answer):
    return mark(kind, solution, **{part: answer})[part].mistake
