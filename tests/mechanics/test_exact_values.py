"""Awkward cases whose values are known in closed form."""

import math
from fractions import Fraction
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from grader_structures import StructureError, solve
from grader_structures.mechanics import Placement
from tests.mechanics.builders import analyse, beam, frame

CANTILEVER = {"A": "fixed"}


def result(file, **find):
    return analyse({**file, "find": {"it": find}}).results()["it"]


def worst(file, load, extreme="max", **find):
    return result({**file, "moving": {"load": load}}, under="load", extreme=extreme, **find)


def test_where_the_absolute_maximum_occurs():
    found = worst(
        beam(10), {"wheels": [100, 100, 80, 120], "gaps": [0.8, 1.2, 1]}, moment="AB", at="anywhere"
    )
    (placed,) = found.placements
    assert (found.value, found.section, placed.front) == pytest.approx((784.9, 5.35, 6.15))
    assert (found.unit, placed.direction, placed.critical_wheel) == ("kN*m", "right", 2)
    assert placed.wheels == pytest.approx((6.15, 5.35, 4.15, 3.15))


def test_a_pattern_load_reports_its_stretches():
    lane = {"udl": 9, "pattern": True}
    assert worst(beam(6, 8, 6), lane, moment="AB", at=3).placements[0].covered == ((0, 6), (14, 20))
    assert worst(beam(6, 8, 6), lane, "min", moment="BC", at=0).placements[0].covered == ((0, 14),)


def test_a_load_that_only_relieves_stays_off_the_deck():
    found = worst(beam(10), {"wheels": [5]}, "min", moment="AB", at=4)
    assert (str(found.value), found.placements) == ("0.0", (Placement("load"),))


def test_wheels_on_both_ends_of_the_deck_at_once():
    file = beam(0.1, 0.7, 0.1, supports={"B": "pin", "C": "roller"})
    found = worst(file, {"wheels": [10, 10], "gaps": [0.9]}, "min", moment="BC", at=0.35)
    assert found.value == pytest.approx(-1)


def test_one_wheel_at_the_section_and_one_on_the_tip():
    load = {"wheels": [10, 7], "gaps": [3]}
    assert worst(beam(4, supports=CANTILEVER), load, shear="AB", at=1).value == pytest.approx(17)


def test_a_wheel_on_the_tip_shears_the_section_just_inside():
    file = beam(4, supports=CANTILEVER)
    assert worst(file, {"wheels": [10]}, shear="AB", at=4).value == pytest.approx(10)
    assert result(file, shear="AB", at=4, unit_load_at=4).value == pytest.approx(1)


def test_the_tail_of_a_very_long_uniform_load():
    found = worst(beam(10), {"udl": 2, "udl_length": 1e12, "travel": "right"}, shear="AB", at=4)
    assert found.value == pytest.approx(2 * 6 * 0.6 / 2)
    assert (found.placements[0].front, found.placements[0].covered) == (1e12 + 4, ((4, 10),))


def test_absolute_extremes_that_need_a_search():
    lane = {"udl": 1, "pattern": True}
    found = worst(beam(16, 16), lane, moment="AB", at="anywhere")
    assert (found.value, found.section) == (pytest.approx(49 / 2, 1e-9), pytest.approx(7, 1e-4))
    propped = beam(1, supports={"A": "pin", "B": "fixed"})
    sag = worst(propped, {"wheels": [1]}, "min", deflection="AB", at="anywhere")
    assert sag.value == pytest.approx(-((math.sqrt(2) - 1) ** 4) / 3, rel=1e-9)


def test_end_moments_under_moving_loads_are_clockwise():
    file = beam(9, supports={"A": "fixed", "B": "fixed"})
    assert worst(file, {"wheels": [3]}, end_moment="AB", node="B").value == pytest.approx(4)
    assert worst(file, {"wheels": [3]}, "min", end_moment="AB", node="A").value == pytest.approx(-4)


def test_units_of_results_and_ordinates():
    file = {**beam(4), "units": "kip-ft"}
    finds = [{"reaction": "A", "dof": "y"}, {"moment": "AB", "at": 1}]
    finds += [{"deflection": "AB", "at": 1}, {"displacement": "A", "dof": "rz"}]
    assert [result(file, **find).unit for find in finds] == ["kip", "kip*ft", "ft", "rad"]
    ordinates = [result(file, **find, unit_load_at=2).unit for find in finds]
    assert ordinates == ["", "ft", "ft/kip", "rad/kip"]


def test_degree_of_indeterminacy():
    assert analyse(beam(4)).indeterminacy == 0
    assert analyse(beam(4, 4, 4)).indeterminacy == 2
    assert (
        analyse(beam(4, 4, supports={"A": "fixed", "C": "fixed"}, hinges=["B"])).indeterminacy == 2
    )


def test_zeros_are_exact_among_huge_numbers():
    loads = [{"member": name, "wy": -33.3} for name in ("AB", "BC")]
    file = {**beam(7300.7, 7300.7, loads=loads), "units": "N-mm"}
    assert result(file, displacement="B", dof="rz").value == 0
    assert result(file, moment="BC", at=7300.7).value == 0
    assert result(file, deflection="BC", at=7300.7).value == 0


def test_a_small_displacement_keeps_its_digits_beside_a_huge_one():
    file = beam(5000, supports=CANTILEVER, loads=[{"node": "B", "fx": 1e3, "fy": 1e3}])
    file["members"]["AB"]["EA"] = 2e8
    assert result(file, displacement="B", dof="x").value == pytest.approx(0.025, rel=1e-12)


@pytest.mark.parametrize("ratio", [1e-20, 1e-9, 1e9, 1e20])
def test_spans_of_very_different_stiffness(ratio):
    file = beam(5, 5, loads=[{"member": "AB", "wy": -8}])
    file["members"]["BC"]["EI"] = ratio
    expected = -25 * ratio / (1 + ratio)
    assert result(file, moment="BC", at=0).value == pytest.approx(expected, rel=1e-9, abs=1e-12)


def braced_panel_on_a_spring(stiffness):
    nodes = {"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]}
    bars = ("AB", "BC", "CD", "AD", "AC", "BD")
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": {bar: {"ends": list(bar), "kind": "bar", "EA": stiffness} for bar in bars},
        "supports": {"A": "pin", "D": {"springs": {"y": 1}}},
        "loads": [{"node": "B", "fx": 20}],
    }


def test_a_stiff_loop_on_a_soft_support_is_right_or_refused():
    assert result(braced_panel_on_a_spring(1e9), axial="AC").value == pytest.approx(12.5, rel=1e-6)
    with pytest.raises(StructureError, match="stiffnesses differ too widely"):
        solve(braced_panel_on_a_spring(1e16))


def test_positions_within_rounding_of_an_end_or_a_load():
    file = beam(1, supports=CANTILEVER, loads=[{"member": "AB", "at": 1.414214, "fy": -1}])
    file["nodes"]["B"] = [1, 1]
    assert result(file, reaction="A", dof="rz").value == pytest.approx(1, rel=1e-12)
    file = beam(1, loads=[{"member": "AB", "at": 0.1 + 0.2, "fy": -1}])
    assert result(file, shear="AB", at=0.3).value == pytest.approx(-0.3)


@pytest.mark.parametrize(
    ("tip", "typed"), [([5, 5], 7.071068), ([5, 5], 7.0710678), ([3, 2], 3.60555)]
)
def test_a_length_rounded_either_way_is_the_end(tip, typed):
    file = beam(1, supports=CANTILEVER, loads=[{"member": "AB", "at": typed, "fy": -1}])
    file["nodes"]["B"] = tip
    assert result(file, shear="AB", at=typed).value == pytest.approx(tip[0] / math.hypot(*tip))


def test_a_load_put_just_short_of_the_end_stays_there():
    file = beam(6, supports=CANTILEVER, loads=[{"member": "AB", "at": 5.999999, "fy": -1}])
    assert result(file, shear="AB", at=6).value == 0


def test_numbers_of_other_types():
    file = beam(np.int64(4), loads=({"member": "AB", "at": Fraction(1), "fy": np.float32(-8)},))
    assert result(file, reaction="B", dof="y").value == pytest.approx(2)


def chain(count, supports):
    names = [f"N{i}" for i in range(count + 1)]
    return {
        "units": "kN-m",
        "nodes": {name: [i / 20, 0] for i, name in enumerate(names)},
        "members": {a: {"ends": [a, b]} for a, b in pairwise(names)},
        "supports": supports,
        "deck": names,
    }


@pytest.mark.slow
def test_the_longest_cantilever_is_stable_and_accurate():
    file = {**chain(3000, {"N0": "fixed"}), "loads": [{"node": "N3000", "fy": 3}]}
    assert result(file, displacement="N3000", dof="y").value == pytest.approx(150**3, rel=1e-9)
    with pytest.raises(StructureError, match="unstable: nodes N2999, N3000 can move"):
        solve({**file, "hinges": ["N2998"]})


@pytest.mark.slow
def test_two_hundred_wheels_on_two_thousand_members():
    train = {"wheels": [1] * 200, "gaps": [1] * 199}
    found = worst(chain(2000, {"N0": "pin", "N2000": "pin"}), train, moment="N1000", at=0)
    assert found.value == pytest.approx(100**2 / 8, rel=1e-9)


@pytest.mark.parametrize("huge", [1e12, 1e20, 1e30])
def test_huge_numbers_in_place_of_rigidity(huge):
    ends = {"AB": 1, "BC": huge, "CD": 1}
    file = {
        "units": "kN-m",
        "nodes": {"A": [0, 0], "B": [0, 6], "C": [8, 6], "D": [8, 0]},
        "members": {name: {"ends": list(name), "EI": EI, "EA": huge} for name, EI in ends.items()},
        "supports": {"A": "fixed", "D": "fixed"},
        "loads": [{"node": "B", "fx": 10}],
    }
    assert result(file, reaction="D", dof="rz").value == pytest.approx(15, rel=1e-9)
    assert result(file, displacement="C", dof="x").value == pytest.approx(90, rel=1e-9)


@pytest.mark.parametrize("seed", range(30))
def test_wildly_uneven_stiffness_is_balanced_or_refused(seed):
    rng = Random(seed)
    file = {**frame(rng), "loads": [{"node": "N01", "fx": 1}]}
    for member in file["members"].values():
        member.update(EI=10 ** rng.uniform(0, 28), EA=10 ** rng.uniform(0, 28))
    try:
        analysis = analyse(file)
    except StructureError as error:
        assert "stiffnesses differ too widely" in str(error)
    else:
        assert sum(analysis.reaction(node, "x") for node in file["supports"]) == pytest.approx(-1)
