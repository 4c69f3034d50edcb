"""The force method, and least work."""

import json
import random
from collections import Counter
from itertools import islice

import pytest

from grader_structures.mechanics import MemberEffect, parse
from grader_structures.questions.solution import steps
from tests.methods.flexible import flexible, hanging, possible_redundants, with_slack_bars
from tests.methods.helpers import each_worked, values, worked
from tests.methods.test_energy import marks, variant
from tests.problem_files.helpers import refusal

PROP = {"reaction": "B", "dof": "y"}
PROPPED = {
    "units": "kN-m",
    "nodes": {"A": [0, 0], "B": [6, 0]},
    "members": {"AB": {"ends": ["A", "B"], "EI": 9000}},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"member": "AB", "wy": -10}],
    "find": {"R": PROP, "M": {"reaction": "A", "dof": "rz"}},
}
FIXED = PROPPED | {"supports": {"A": "fixed", "B": "fixed"}}
PANEL = {
    "units": "kN-m",
    "nodes": {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]},
    "members": {n: {"ends": [*n], "kind": "bar"} for n in ("AB", "BC", "CD", "DA", "BD", "AC")},
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"node": "D", "fx": 12}],
    "find": {"F": {"axial": "BD"}},
}


def keys(file, method="force", **changes):
    return {part.name: part.key for part in variant(file, method, **changes).parts}


@pytest.mark.slow
@pytest.mark.parametrize("kind", range(4))
def test_random_structures_agree_with_the_solver(kind):
    files = (flexible(seed, movements=False) for seed in range(kind + 40, 200, 4))
    assert [w.missing for _, w in islice(each_worked(files, "force"), 4)] == [{}] * 4


@pytest.mark.slow
def test_any_stable_choice_of_redundants_gives_the_same_forces():
    kinds = Counter()
    files = [flexible(seed, movements=False) for seed in range(28)]
    files += [draw(seed) for seed in range(5) for draw in (with_slack_bars, hanging)]
    for seed, (file, first) in enumerate(each_worked(files, "force")):
        count = sum(name.startswith("X_") for name in first.results)
        chosen = tuple(random.Random(seed).sample(possible_redundants(parse(file)), count))
        for _, working in each_worked([file], "force", redundants=chosen):
            assert not working.missing
            kinds.update(each.quantity for each in chosen)
    assert min(kinds[each] for each in ("reaction", "axial", "moment")) >= 3


@pytest.mark.parametrize("method", ["force", "castigliano"])
def test_the_parts_of_a_propped_cantilever(method):
    found = keys(PROPPED, method)
    assert list(found) == ["delta_1", "f_11", "X_1", "R", "M"]
    assert [*found.values()] == pytest.approx([-10 * 6**4 / 8 / 9000, 72 / 9000, 22.5, 22.5, 45])


def test_moments_as_redundants_are_positive_when_sagging():
    found = keys(FIXED, redundants=[{"moment": "AB", "at": at} for at in (0, 6)])
    assert list(found)[:7] == ["delta_1", "delta_2", "f_11", "f_12", "f_22", "X_1", "X_2"]
    assert [*found.values()][:7] == pytest.approx(
        [0.01, 0.01, 2 / 9000, 1 / 9000, 2 / 9000, -30, -30]
    )


def test_a_released_support_settles_on_the_right_of_its_equation():
    made = variant(PROPPED, "force", loads=[*PROPPED["loads"], {"node": "B", "dy": -0.02}])
    assert [part.key for part in made.parts[:3]] == pytest.approx([-0.18, 0.008, 20])
    assert marks(made, X_1=25)["X_1"].mistake == "settlement-on-wrong-side"


def test_a_released_spring_counts_in_its_flexibility():
    made = variant(PROPPED, "force", supports={"A": "fixed", "B": {"springs": {"y": 250}}})
    assert [part.key for part in made.parts[:3]] == pytest.approx([-0.18, 0.012, 15])
    assert marks(made, f_11="8 mm/kN")["f_11"].mistake == "spring-left-out"


def test_each_part_follows_from_the_students_own():
    made = variant(PROPPED, "force")
    found = marks(made, delta_1=-0.2, f_11=0.008, X_1=25, R=25, M=30)
    assert [each.followed for each in found.values()] == [False, False, True, True, True]
    assert not marks(made, delta_1=-0.2, f_11=0.008, X_1=27)["X_1"].credit
    assert marks(made, f_11=6**3 / 4 / 9000)["f_11"].mistake == "ordinate-at-middle"


def test_a_truss_with_no_stiffness_is_told_to_take_it_as_one():
    made = variant(PANEL, "force")
    assert [part.key for part in made.parts] == pytest.approx([-129.6, 17.28, 7.5, -7.5])
    assert "take EA = 1 kN" in worked(PANEL, "force").setting
    assert marks(made, f_11=12.28)["f_11"].mistake == "cut-bar-left-out"


@pytest.mark.parametrize(("cut", "force"), [("AC", 15), ("BD", 0)])
def test_a_slack_bar_leaves_the_same_parts(cut, force):
    members = {name: bar | {"EA": 1e4} for name, bar in PANEL["members"].items()}
    members["BD"] |= {"only": "tension"}
    found = keys(PANEL, members=members, redundants=[{"axial": cut}])
    assert list(found) == ["delta_1", "f_11", "X_1", "F"]
    assert (found["f_11"], found["X_1"], found["F"]) == pytest.approx((17.28e-4, force, 0))


def test_a_two_hinged_arch_has_the_textbook_thrust():
    arch = {"ends": ["A", "B"], "curve": "parabola", "through": [3, 2], "secant": True}
    file = PROPPED | {"members": {"AB": arch}, "supports": {"A": "pin", "B": "pin"}}
    loads, find = [{"member": "AB", "at": 3, "fy": -64}], {"H": {"reaction": "A", "dof": "x"}}
    found = keys(file, loads=loads, find=find)
    assert (found["f_11"], found["H"]) == pytest.approx((8 * 4 * 6 / 15, 25 * 64 * 6 / 128 / 2))


@pytest.mark.slow
def test_a_closed_frame_takes_three_hinges():
    members = {name: {"ends": [*name]} for name in ("AB", "BC", "CD", "DA")}
    working = worked(
        PANEL | {"members": members, "find": {"M": {"moment": "AB", "at": 0}}}, "force"
    )
    assert abs(values(working)["M"]) == pytest.approx(12 * 3 / 4)
    assert working.setting.count("bending moment") == 3


def test_a_pin_that_its_cut_bar_leaves_alone_is_still_drawn():
    working = worked(hanging(29), "force", redundants=(MemberEffect("axial", "CJ", 0.0),))
    assert sum(bool(step.figure) for step in steps(working)) >= 4


@pytest.mark.parametrize(
    ("file", "redundants", "reason"),
    [
        (FIXED, [PROP], "degree 2, but 1 redundant is named"),
        (FIXED, [PROP, PROP], "vertical reaction at B is named twice"),
        (FIXED, [PROP, {"reaction": "A", "dof": "y"}], "at A leaves a mechanism"),
        (FIXED, [PROP, {"reaction": "B", "dof": "x"}], "nothing acts along the beam"),
        (PROPPED, [{"moment": "AB", "at": 6}], "leaves a mechanism"),
        (PROPPED, [{"reaction": "B", "dof": "rz"}], "not one that its support gives"),
        (PROPPED, [{"axial": "AB"}], "pin-ended"),
        (PROPPED | {"supports": {"A": "fixed"}, "find": {"M": PROPPED["find"]["M"]}}, [], "deter"),
        (flexible(1, movements=False), [], "the limit is 3"),
    ],
)
def test_a_bad_choice_is_refused_with_the_reason(file, redundants, reason):
    assert reason in str(refusal(json.dumps(file | {"method": "force", "redundants": redundants})))
