"""The shear or the bending moment as a formula in x."""

import pytest

from grader import check_formula
from grader.answers.formulas import parse_routes
from tests.problem_files.helpers import build, refusal, span

LOADS = [{"member": "AB", "at": 4, "fy": -10}, {"member": "AB", "wy": -2}]
MOMENT = {"function": "moment", "member": "AB"}
SHEAR = {"function": "shear", "member": "AB"}
FRAME = {
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [3, 8]},
    "members": {"AB": {"ends": ["A", "B"]}, "BC": {"ends": ["B", "C"]}},
    "supports": {"A": "fixed"},
    "loads": [{"node": "C", "fx": 5, "fy": -10}],
}


@pytest.mark.parametrize(
    ("changes", "find", "expected"),
    [
        ({"loads": LOADS}, MOMENT | {"to": 4}, "16x - x^2"),
        ({"loads": LOADS}, MOMENT | {"from": "2 + 2"}, "16x - x^2 - 10(x - 4)"),
        ({"loads": LOADS}, SHEAR | {"from": 4}, "6 - 2x"),
        ({"loads": [{"member": "AB", "wy": [0, -6]}]}, MOMENT, "10x - x^3/10"),
        ({"loads": [{"member": "AB", "at": 4, "mz": 20}]}, SHEAR, "2"),
        ({"loads": LOADS[1:], "supports": {"A": "fixed"}}, MOMENT, "-(10 - x)^2"),
        ({"loads": LOADS[1:], "supports": {"A": "fixed", "B": "roller"}}, SHEAR, "12.5 - 2x"),
        (FRAME, MOMENT, "5x - 70"),
        (FRAME, MOMENT | {"member": "BC"}, "-10(5 - x)"),
    ],
)
def test_the_key_is_the_textbook_formula(changes, find, expected):
    (part,) = build(span(find={"F": find}, **changes)).parts
    assert check_formula(expected, part.key).status == "correct"


def test_it_follows_from_the_reactions_by_either_side_and_knows_usual_mistakes():
    reactions = {name: {"reaction": name, "dof": "y"} for name in "AB"}
    part = build(span(loads=LOADS, find=reactions | {"M": MOMENT | {"to": 4}})).parts[-1]
    followed = [route.value({"A": 20, "B": 5, "x": 3}) for route in parse_routes(part.follows)]
    assert followed == pytest.approx([20 * 3 - 9, 5 * 7 - 49 - 10])
    assert ("arm-not-halved", "16*x - 2*x^2") in [(m.name, m.value) for m in part.mistakes]
    assert part.ranges == {"x": (0, 4)}
    assert "distance in m from A (positive when sagging)" in part.label


@pytest.mark.parametrize(
    ("find", "cause"),
    [
        (MOMENT, "changes at 4 m from A"),
        (MOMENT | {"to": 11}, "find.M.to: lies off the member AB"),
        (MOMENT | {"from": 3, "to": 2}, "'from' must be less than 'to'"),
        ({"function": "moment"}, "'member' is missing"),
        (MOMENT | {"function": "slope"}, "find.M.function"),
    ],
)
def test_what_has_no_one_formula_is_refused(find, cause):
    assert cause in str(refusal(span(find={"M": find})))
