"""Integration, moment-area and the conjugate beam."""

import re
from pathlib import Path

import pytest
import tomlkit

from grader import Draw, Rules
from grader.plugin import registry
from grader_structures.methods.working import UnsuitedError
from tests.methods.helpers import each_worked, values, worked
from tests.methods.random_beams import random_beam

METHODS = ["integration", "moment-area", "conjugate-beam"]
# R_A is 24 kN, and EI y = 4x³ - 6<x - 2>³ - 80x.
SPAN = {
    "units": "kN-m",
    "nodes": {"A": [0, 0], "B": [6, 0]},
    "members": {"AB": {"ends": ["A", "B"], "EI": 1000}},
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"member": "AB", "at": 2, "fy": -36}],
    "find": {"y": {"deflection": "AB", "at": 1}},
}
PART_LOADED = SPAN | {"loads": [{"member": "AB", "wy": -12, "to": 4}]}
HALF_LOADED = SPAN | {
    "loads": [{"member": "AB", "wy": -12, "to": 3}],
    "find": {"y": {"deflection": "AB", "at": 3}},
}


def marked(file, method, **typed):
    kind = registry.load_file(tomlkit.dumps({"method": method, "working": True} | file))
    solution = kind.solve(kind.generate(Draw(0), kind.options()))
    return kind.check(solution.parts, {name: str(value) for name, value in typed.items()}, Rules())


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_random_beams_agree_with_the_solver(method):
    first = 40 * METHODS.index(method)
    done = [
        working for _, working in each_worked(map(random_beam, range(first, first + 40)), method)
    ]
    assert len(done) >= 10
    assert not any(name.startswith(("top", "where")) for each in done for name in each.missing)


@pytest.mark.parametrize("method", METHODS)
def test_the_lowest_point_under_a_load_off_centre(method):
    lowest = {"deflection": "AB", "at": "anywhere", "extreme": "min"}
    found = values(worked(SPAN | {"find": {"y": lowest, "x": {"position_of": "y"}}}, method))
    sag = 36 * 2 * 32**1.5 / (9 * 3**0.5 * 6 * 1000)
    assert found == pytest.approx({"y": -sag, "x": 6 - (32 / 3) ** 0.5})


@pytest.mark.parametrize("method", METHODS)
def test_the_manuals_example(method):
    page = (Path(__file__).parents[2] / "docs/reference/methods/deflection.md").read_text()
    file = tomlkit.parse(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1]).unwrap()
    del file["method"], file["working"]
    assert marked(file, method, tip="0.8 mm")["tip"].status == "correct"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("load", [-12, [-12, 0], [0, -23, -29]])
def test_a_cantilever_is_steepest_at_its_tip_where_its_slope_is_flat(method, load):
    steepest = {"slope": "AB", "at": "anywhere", "extreme": "min"}
    find = {"top": steepest, "tip": {"slope": "AB", "at": 6}, "x": {"position_of": "top"}}
    change = {"supports": {"A": "fixed"}, "loads": [{"member": "AB", "wy": load}], "find": find}
    working = worked(SPAN | change, method)
    assert "top" not in working.missing
    assert values(working)["top"] == values(working)["tip"]


def test_the_constants_are_macaulays():
    constants = worked(SPAN, "integration").results
    assert [constants[name].value for name in ("C_1", "C_2")] == pytest.approx([-80, 0])


@pytest.mark.parametrize(
    ("method", "typed"),
    [
        ("integration", {"R_A": 20, "C_1": -56, "y": (20 / 6 - 56) / 1000}),
        ("moment-area", {"t_B_A": 0.6, "theta_A": -0.1, "y": -0.1 + 0.004}),
        ("conjugate-beam", {"m_B_A": 0.6, "theta_A": -0.1, "y": -0.1 + 0.004}),
    ],
)
def test_each_step_follows_from_a_wrong_one(method, typed):
    first, *later = typed
    verdicts = marked(SPAN, method, **typed)
    assert verdicts[first].credit == 0
    assert all(verdicts[name].followed for name in later)
    assert marked(SPAN, method, **(typed | {"y": -0.03}))["y"].credit == 0


def test_a_deviation_has_its_own_tolerance_beside_a_distance():
    lowest = {"deflection": "AB", "at": "anywhere", "extreme": "min"}
    stiff = SPAN | {"members": {"AB": {"ends": ["A", "B"], "EI": 100_000}}, "find": {"y": lowest}}
    for typed, status in ((0.0048, "correct"), (0.0052, "incorrect")):
        assert marked(stiff, "moment-area", t_B_A=typed)["t_B_A"].status == status


@pytest.mark.parametrize(
    ("file", "method", "part", "typed", "mistake"),
    [
        (SPAN, "integration", "y", 0.004, "constants-left-out"),
        (SPAN, "integration", "y", -0.070, "negative-bracket-kept"),
        (SPAN, "integration", "y", -76, "not-divided-by-ei"),
        (PART_LOADED, "integration", "C_1", -(32 * 36 - 648) / 6, "load-not-stopped"),
        (SPAN, "moment-area", "t_B_A", 0.384, "centroid-from-wrong-end"),
        (
            HALF_LOADED,
            "moment-area",
            "t_B_A",
            40.5 * (4 + 2) / 1000,
            "curve-as-straight",
        ),
        (SPAN, "conjugate-beam", "y", 0.004, "deviation-as-deflection"),
    ],
)
def test_mistakes_are_named(file, method, part, typed, mistake):
    assert marked(file, method, **{part: typed})[part].mistake == mistake


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"nodes": {"A": [0, 0], "B": [6, 1]}}, "not a straight, level beam"),
        ({"members": {"AB": {"ends": ["A", "B"], "EI": 9, "GA": 9}}}, "a member has GA"),
        ({"find": {"R": {"reaction": "A", "dof": "y"}}}, "none is asked"),
    ],
)
def test_refusals_give_the_reason(method, change, reason):
    with pytest.raises(UnsuitedError, match=reason):
        worked(SPAN | change, method)
