"""Where a class goes wrong, on a beam with A_y = 35 and B_y = 45."""

from functools import cache
from pathlib import Path

import pytest

from grader.answers import Rules, check_parts, key_text
from grader.grading.mark_answers import PARTS
from grader.reports.dashboards import wrong_stages
from tests.problem_files.helpers import build
from tests.support.worked_class import WorkedClass
from tests.support.world import sqlite_only

BEAM = (Path(__file__).parents[1] / "problem_files" / "equations.toml").read_text("utf-8")
FILE = BEAM.replace("find.balance", 'find.body = { free_body = "whole" }\nfind.balance')
FILE += 'find.M = { function = "moment", member = "AB", to = 3 }\n'
FORCES = "Fx: A_x + 12 = 0; Fy: A_y + B_y - 40 - 10*4 = 0"
RIGHT = f"{FORCES}; M_A: 8*B_y - 40*3 - 10*4*6 = 0"
SHORT_ARM = f"{FORCES}; M_A: 8*B_y - 40*3 - 10*4*2 = 0"


@cache
def parts():
    return build(FILE).parts


def causes(*submissions):
    sent, earlier = [], {}
    for answers in submissions:
        earlier |= answers
        verdicts = check_parts(parts(), earlier, Rules())
        sent.append((answers, {n: verdicts[n].model_dump() | {"stands": True} for n in answers}))
    stored = PARTS.dump_python(tuple(parts()), mode="json")
    found = wrong_stages.causes(None, stored, wrong_stages.misses(sent))
    return [(each.part, each.cause.stage, each.cause.term) for each in found]


@pytest.mark.parametrize(
    ("submissions", "expected"),
    [
        ([{"balance": RIGHT, "B_y": "45", "M": "35x"}], []),
        ([{"balance": SHORT_ARM, "B_y": "25"}], [("balance", "equation", "load 3")]),
        ([{"balance": RIGHT.replace("+ B_y", "- B_y")}], [("balance", "sign", "B_y")]),
        ([{"balance": FORCES}], [("balance", "equation", "equation-too-few")]),
        ([{"balance": f"{FORCES}; M_A: 8By = 351"}], [("balance", "equation", "equation-total")]),
        ([{"balance": RIGHT, "B_y": "51"}], [("B_y", "algebra", "")]),
        ([{"balance": RIGHT}, {"B_y": "51"}, {"B_y": "45"}], [("B_y", "algebra", "")]),
        ([{"B_y": "51"}, {"balance": RIGHT}], []),
        ([{"M": "35x", "B_y": "51"}], []),
        ([{"balance": RIGHT, "B_y": "-45"}], [("B_y", "sign", "")]),
        ([{"M": "31x"}], [("M", "algebra", "coefficient")]),
        ([{"M": "35x^2"}], [("M", "algebra", "power")]),
        ([{"M": "-35x"}], [("M", "sign", "")]),
    ],
)
def test_each_wrong_answer_is_put_at_its_stage(submissions, expected):
    assert causes(*submissions) == expected


def test_a_free_body_counts_at_each_wrong_place():
    drawn = key_text(parts()[0]).replace("A: unknown up", "B: unknown right")
    assert causes({"body": drawn}) == [("body", "free-body", "A"), ("body", "free-body", "B")]


@pytest.mark.slow
@sqlite_only
def test_the_api_and_the_page_list_the_students_of_a_stage(world):
    worked = WorkedClass(world)
    path = worked.problem_path(2)
    *others, sign = worked.read(path)["stages"]
    assert [each["students"]["count"] for each in others] == [0, 0, 0]
    (term,) = sign["terms"]
    assert (term["part"], worked.who(path, term["students"])) == ("R", [5])
    assert worked.who(path, sign["students"]) == [5]
    assert "Went wrong in the sign: 1 student" in world.teacher.get(path).text
