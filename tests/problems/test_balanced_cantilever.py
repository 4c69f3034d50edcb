import pytest

from grader_structures.problems.bridges.balanced_cantilever import (
    BalancedCantilever,
    Bridge,
    Givens,
)
from tests.problems.helpers import drawn, keys, mark
from tests.problems.worked_examples import expected_values


def solved(flank=0):
    bridge = Bridge(arm=12, suspended=48, flank=flank, load=10)
    return BalancedCantilever().solve(Givens(units="SI", bridge=bridge))


def test_the_worked_example():
    others = {"V_hinge": 240, "saving": 400 / 9, "R_A": 360}
    assert keys(solved()) == pytest.approx(expected_values("balanced-cantilever") | others)


def test_a_short_flanking_span_is_held_down():
    found = keys(solved(flank=18))
    assert [found[name] for name in ("R_A", "R_B", "M_flank")] == pytest.approx([-110, 650, -1395])


def test_the_keys_are_the_closed_forms():
    for givens in drawn(BalancedCantilever, 10):
        w, arm, middle, flank = (
            getattr(givens.bridge, n) for n in ("load", "arm", "suspended", "flank")
        )
        force, sagging, hogging = w * middle / 2, w * middle**2 / 8, w * arm * (middle + arm) / 2
        saving = 100 * min(sagging, hogging) / (sagging + hogging)
        by_hand = {"V_hinge": force, "M_span": sagging, "M_root": -hogging, "saving": saving}
        by_hand["R_A"] = w * flank / 2 - hogging / flank if flank else w * arm + force
        if flank:
            by_hand["R_B"] = w * (flank + arm) + force - by_hand["R_A"]
            by_hand["M_flank"] = w * flank**2 / 8 - hogging / 2
        assert keys(BalancedCantilever().solve(givens)) == pytest.approx(by_hand)


@pytest.mark.parametrize(
    ("part", "typed", "mistake"),
    [
        ("M_root", -720, "suspended-reaction-left-out"),
        ("M_root", -2880, "arm-load-left-out"),
        ("V_hinge", 480, "whole-span-on-tip"),
        ("M_span", 6480, "hinges-ignored"),
        ("R_A", 90, "flank-as-simple-span"),
        ("saving", "55.6 %", "smaller-moment-compared"),
    ],
)
def test_mistakes(part, typed, mistake):
    assert mark(BalancedCantilever, solved(18), **{part: typed})[part].mistake == mistake


@pytest.mark.parametrize("typed", ["44.4", "44.4%", "44.4 %"])
def test_the_saving_may_carry_its_sign(typed):
    assert mark(BalancedCantilever, solved(), saving=typed)["saving"].status == "correct"


@pytest.mark.parametrize(("length", "anchored"), [("short", True), ("long", False)])
def test_only_short_flanking_spans_need_anchoring(length, anchored):
    bridges = drawn(BalancedCantilever, 6, arrangements=(f"{length} flanking spans",))
    assert {keys(BalancedCantilever().solve(each))["R_A"] < 0 for each in bridges} == {anchored}


def test_the_peak_that_the_diagram_shows_in_a_flanking_span_is_explained():
    # R_A is 200 - 3600 / 40 = 110, and the peak is 110² / 20.
    assert "605" in solved(flank=40).steps[-2].text
    assert "sags most" not in solved(flank=18).steps[-2].text
