"""The course's worked examples of frames."""

import json
from pathlib import Path

_COURSE = Path(__file__).parents[1] / "mechanics" / "cases" / "course"


def expected(name):
    return json.loads((_COURSE / f"{name}.expected").read_text())
