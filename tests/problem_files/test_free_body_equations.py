"""What a student draws on a free body is what their equations are marked against."""

import json
from functools import cache

import pytest

from grader import Rules
from grader.answers import check_parts
from tests.problem_files.helpers import SPAN, build
from tests.problem_files.test_bodies import TRUSS

LOADS = [{"member": "AB", "at": 4, "fy": -10}, {"member": "AB", "wy": [0, -6], "from": 4}]
BEAM = SPAN | {
    "loads": LOADS,
    "find": {
        "body": {"free_body": "whole"},
        "sums": {"equations": "whole"},
        "B": {"reaction": "B", "dof": "y"},
    },
}
JOINT = {"joint": "C"}
CUT = TRUSS | {
    "find": {"body": {"free_body": JOINT, "any_cut_for": "BC"}, "sums": {"equations": JOINT}}
}
BODY = "A: unknown right; A: unknown up; B: unknown up; P1: 10 kN down"
SUMS = "Fx: Ax = 0\nFy: Ay + By - 10 - 18 = 0\nM_A: 10By - 10*4 - 18*8 = 0"


@cache
def parts(text):
    return build(text).parts


def mark(file, **answers):
    return check_parts(parts(json.dumps(file)), answers, Rules())


def test_an_unknown_that_is_turned_changes_its_sign_in_equations_only():
    down = BODY.replace("B: unknown up", "B: unknown down")
    turned = SUMS.replace("+ By", "- By").replace("10By", "-10By")
    marks = mark(BEAM, body=down, sums=turned, B="18.4")
    assert [each.credit for each in marks.values()] == [1, 1, 1]
    assert "sign" in mark(BEAM, body=down, sums=SUMS)["sums"].message


@pytest.mark.parametrize(
    ("body", "sums", "credit", "reaction"),
    [
        (
            BODY.removesuffix("; P1: 10 kN down"),
            SUMS.replace("- 10*4", "").replace("- 10", ""),
            2 / 3,
            "14.4",
        ),
        (BODY.replace("kN down", "kN up"), SUMS.replace("- 10", "+ 10"), 2 / 3, "10.4"),
        (f"{BODY}; w1: 18 | 3", SUMS.replace("18*8", "18*7"), 5 / 6, "16.6"),
        (f"{BODY}; w1: 36 | 4", SUMS.replace("18", "36"), 2 / 3, "32.8"),
        (f"{BODY}; B: unknown left", SUMS.replace("Ax", "Ax - Bx"), 5 / 6, None),
        (f"{BODY}; A: unknown clockwise", SUMS.replace("10By", "10By - MA"), 5 / 6, None),
    ],
)
def test_equations_and_values_follow_from_a_wrong_diagram(body, sums, credit, reaction):
    marks = mark(BEAM, body=body, sums=sums, B=reaction or "18.4")
    assert marks["body"].status == "incorrect"
    assert (marks["sums"].followed, marks["sums"].credit) == (True, pytest.approx(credit))
    assert marks["B"].credit == (0.5 if reaction else 1)
    assert mark(BEAM, body=body, sums=SUMS)["sums"].credit == 1


def test_a_bar_drawn_in_compression_on_the_students_own_cut():
    body = "BC: cut; CD: cut; C: keep; C: unknown up; BC: unknown left; CD: unknown 323.1 deg"
    marks = mark(CUT, body=body, sums="Fx: -F_BC + 0.8F_CD = 0\nFy: Cy - 0.6F_CD = 0")
    assert [each.credit for each in marks.values()] == [1, 1]
