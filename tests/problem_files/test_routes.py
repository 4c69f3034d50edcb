"""The routes that students take through a method's working earn their marks."""

import json
from functools import cache

import numpy as np
import pytest

from grader.answers import Rules, Tolerance, check_parts
from grader.answers.formulas import parse_routes
from tests.problem_files import helpers
from tests.problem_files.helpers import span
from tests.problem_files.test_follow_through import PEAK, members, up

pytestmark = pytest.mark.slow
DEFLECTING = ["integration", "moment-area", "conjugate-beam", "virtual-work", "castigliano", None]

build = cache(helpers.build)


def followed(text, **typed):
    verdicts = check_parts(build(text).parts, {n: str(v) for n, v in typed.items()}, Rules())
    return {name for name, verdict in verdicts.items() if verdict.followed}


def file(method, **changes):
    return span(**({"method": method} if method else {}), **changes)


def keys(text):
    return {part.name: part.key for part in build(text).parts if part.kind == "number"}


@pytest.mark.parametrize("method", DEFLECTING)
@pytest.mark.parametrize("way", [1, -1])
def test_a_cantilever_bends_as_its_reactions_say(method, way):
    movements = {"y": {"displacement": "B", "dof": "y"}, "t": {"displacement": "B", "dof": "rz"}}
    text = file(
        method,
        nodes={"A": [0, 0], "B": [4 * way, 0]},
        members=members("AB", EI=40000),
        supports={"A": "fixed"},
        loads=[{"node": "B", "fy": -20}],
        find={"R": up("A"), "M": up("A", "rz"), **movements},
    )
    typed = {"R": 25, "M": 100 * way, "y": -25 * 64 / 3 / 40000, "t": -25 * 8 / 40000 * way}
    assert followed(text, **typed) >= {"y", "t"}
    assert "y" not in followed(text, **typed | {"y": 1.1 * typed["y"]})


@pytest.mark.parametrize("method", DEFLECTING)
@pytest.mark.parametrize("wrong", ["A", "B"])
def test_a_span_bends_as_either_reaction_says(method, wrong):
    """The student's moment is worked from the wrong reaction's end, all along the beam."""
    text = file(
        method,
        nodes={"A": [0, 0], "C": [4, 0], "B": [10, 0]},
        members=members("AC", "BC", EI=1000),
        loads=[{"node": "C", "fy": -10}],
        find={"A": up("A"), "B": up("B"), "y": {"displacement": "C", "dof": "y"}},
    )
    x = np.linspace(0, 10, 1001)
    moment = {"A": 8 * x - 10 * (x - 4).clip(0), "B": 6 * (10 - x) - 10 * (4 - x).clip(0)}[wrong]
    if method in ("moment-area", "conjugate-beam"):  # The diagram is drawn to zero at each pin.
        moment = np.interp(x, [0, 4, 10], [0, moment[400], 0])
    y = -np.trapezoid(moment * np.interp(x, [0, 4, 10], [0, 2.4, 0]), x) / 1000
    typed = {"A": 8, "B": 4} if wrong == "A" else {"A": 6, "B": 6}
    assert followed(text, **typed, y=y) == {"y"}


def test_the_greatest_deflection_is_integrated_from_the_right_too():
    lowest = {"deflection": "AB", "at": "anywhere", "extreme": "min"}
    text = file("integration", find={"A": up("A"), "B": up("B"), "y": lowest})
    x = np.linspace(0, 10, 4001)
    y = np.cumsum(np.cumsum(4.5 * (10 - x) - 10 * (4 - x).clip(0))) * x[1] ** 2
    assert followed(text, A=6, B=4.5, y=min(y - y[-1] * x / 10)) == {"y"}


def test_a_hinged_beam_bends_as_its_fixing_moment_says():
    text = file(
        "conjugate-beam",
        working=True,
        nodes={"A": [0, 0], "B": [10, 0], "C": [25, 0]},
        members=members("AB", "BC", EI=400000),
        hinges=["B"],
        supports={"A": "fixed", "C": "roller"},
        loads=[{"member": "BC", "at": 5, "fy": -48}],
        find={"y": {"displacement": "B", "dof": "y"}},
    )
    assert followed(text, M_A=300, y=-300 * 100 / 3 / 400000) == {"y"}


@pytest.mark.parametrize("method", ["slope-deflection", "moment-distribution"])
def test_a_column_takes_its_moment_from_the_beam_at_its_joint(method):
    text = file(
        method,
        working=True,
        nodes={"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 1]},
        members=members("AB", "CD") | members("BC", EI=2),
        supports={"A": "fixed", "D": "pin"},
        loads=[{"member": "BC", "wy": -14}, {"node": "B", "fx": 30}],
        find={"MA": {"end_moment": "AB", "node": "A"}, "H": up("D", "x")},
    )
    assert followed(text, M_CB=70, H=-70 / 3) == {"H"}


PROPPED = {
    "working": True,
    "nodes": {"A": [0, 0], "B": [6, 0], "C": [14, 0]},
    "members": members("AB", "BC", EI=30000),
    "supports": {"A": "fixed", "B": "roller", "C": "roller"},
    "loads": [
        {"member": "AB", "wy": -14},
        {"member": "BC", "at": 4, "fy": -30},
        {"node": "B", "dy": -0.008},
    ],
    "find": {"RB": up("B"), "MA": up("A", "rz")},
}
FORCE = file("force", **PROPPED, redundants=[up("B"), up("C")])


def test_a_redundant_is_put_back_in_either_equation_with_the_students_own_coefficients():
    own = {"delta_1": -0.2, "delta_2": -0.7, "f_11": 0.002, "f_12": 0.008, "f_22": 0.03, "X_1": 45}
    for second in ((0.192 - 0.002 * 45) / 0.008, (0.7 - 0.008 * 45) / 0.03):
        assert "X_2" in followed(FORCE, **own, X_2=second)
        assert "X_2" not in followed(FORCE, **own, X_2=1.05 * second)


def test_a_rotation_is_put_back_in_any_two_of_three_equations():
    text = file(
        "slope-deflection",
        working=True,
        nodes={"A": [0, 0], "B": [0, 4], "C": [4, 4], "D": [4, 0]},
        members=members("AB", "BC", "CD"),
        supports={"A": "fixed", "D": "fixed"},
        loads=[{"node": "B", "fx": 30}],
        find={"H": up("D", "x")},
    )
    rows = np.array([[2, 0.5, -0.375, 0], [0.5, 2, -0.375, 0], [-0.375, -0.375, 0.375, 30]])
    for pair in (rows[[0, 2]], rows[[1, 2]]):
        turn, sway = np.linalg.solve(pair[:, 1:3], pair[:, 3] - 20 * pair[:, 0])
        typed = {"EI_theta_B": 20, "EI_theta_C": turn, "EI_Delta": sway}
        assert followed(text, **typed) == {"EI_theta_C", "EI_Delta"}


def test_a_displacement_is_put_back_with_the_students_own_stiffnesses():
    parts = build(file("stiffness", **PROPPED)).parts
    cells = {c.name: c.key for p in parts for r in getattr(p, "rows", ()) for c in r.cells if c}
    known = cells | {part.name: part.key for part in parts if part.kind == "number"}
    own = known | {"K_1_2": 9000, "K_2_2": 16000, "d_1": 0.001}
    (second,) = (part for part in parts if part.name == "d_2")
    routes = [route.value(own) for route in parse_routes(second.follows)]
    assert pytest.approx((known["P_2"] - 9000 * 0.001) / 16000) in routes
    assert pytest.approx((known["P_1"] - known["K_1_1"] * 0.001) / 9000) in routes


def test_right_work_from_accepted_answers_is_right():
    typed = {"delta_1": -0.22, "delta_2": -0.743, "f_11": 0.0024, "f_12": 0.0072, "f_22": 0.0305}
    one, two = np.linalg.solve([[0.0024, 0.0072], [0.0072, 0.0305]], [0.212, 0.743])
    typed |= {"X_1": one, "X_2": two, "RB": one, "MA": 552 - 6 * one - 14 * two}
    assert abs(one / keys(FORCE)["X_1"] - 1) > 0.01

    def wrong(values, **rules):
        verdicts = check_parts(
            build(FORCE).parts, {n: str(v) for n, v in values.items()}, Rules(**rules)
        )
        return {name for name, each in verdicts.items() if each.status != "correct"}

    assert wrong(typed) == set()
    assert wrong({"X_1": one}) == {"X_1"}
    assert "X_1" in wrong(typed | {"X_1": 1.015 * one})
    assert "X_1" in wrong(typed, tolerance=Tolerance(value=0.005))
    plain = build(json.dumps(json.loads(FORCE) | {"working": False})).parts
    assert not any(part.carries_rounding for part in plain)


def test_a_place_is_asked_once_and_follows_from_either_end():
    text = file(
        "equilibrium",
        working=True,
        nodes={"A": [0, 0], "B": [8, 0], "C": [10, 0]},
        members=members("AB", "BC"),
        loads=[{"member": "AB", "wy": -14}, {"node": "C", "fy": -30}],
        find={"M": PEAK, "x": {"position_of": "M"}, "x0": {"zero": "moment", "member": "AB"}},
    )
    assert sorted(keys(text)) == ["M", "R_A", "R_B", "x", "x0"]
    zero = 8 - (70 - (4900 - 28 * 60) ** 0.5) / 14
    assert followed(text, R_A=48.5, R_B=100, x=3, M=115, x0=zero) == {"x", "M", "x0"}
    assert followed(text, x=2, M=48.5 * 2 - 28) == {"M"}


def test_the_critical_wheel_is_placed_once_and_before_what_rests_on_it():
    text = file(
        "muller-breslau",
        working=True,
        loads=[],
        deck=["A", "B"],
        moving={"truck": {"wheels": [48, 120, 100], "gaps": [2, 1.5]}},
        find={"M": PEAK | {"under": "truck"}, "x": {"position_of": "M"}},
    )
    assert list(keys(text)) == ["R", "x_R", "e", "x", "R_A", "M"]
    reaction = 268 * (10 - 4 - (590 / 268 - 2)) / 10
    assert followed(text, x=4, R_A=reaction, M=4 * reaction - 96) == {"R_A", "M"}
