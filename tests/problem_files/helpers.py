"""Building a problem file's variants in this process, as the sandbox's child does."""

import html
import json
import re
from pathlib import Path

import pytest

from grader.plugin import child
from grader_structures.problem_file import load
from grader_structures.problem_file.line_numbers import ProblemFileError

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))

BEAM = """\
title = "A beam"
statement = "It spans {L} m."
units = "kN-m"
require = ["a < L - 1"]
nodes = { A = [0, 0], B = ["L", 0] }
members.AB = { ends = ["A", "B"] }
supports = { A = "pin", B = "roller" }
loads = [
    { member = "AB", wy = "-w" },
    { member = "AB", at = "a", fy = -17 },
]

[random]
L = { from = 6, to = 12, step = 0.5 }
a = { from = 1, to = 8, step = 1 }
w = [7, 9, 11, 13]

[find]
R = { reaction = "A", dof = "y" }
M = { moment = "AB", at = "L / 2" }
"""
SPAN = {
    "units": "kN-m",
    "nodes": {"A": [0, 0], "B": [10, 0]},
    "members": {"AB": {"ends": ["A", "B"]}},
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"member": "AB", "at": 4, "fy": -10}],
    "find": {"R": {"reaction": "A", "dof": "y"}},
}


def changed(old, new, text=BEAM):
    assert old in text
    return text.replace(old, new, 1)


def span(**changes):
    return json.dumps(SPAN | changes)


def build(text, seed=0):
    return child._build("file", load(text), seed, {"text": text})


def refusal(text):
    with pytest.raises(ProblemFileError) as raised:
        load(text)
    return raised.value


def plain(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())
