from typing import get_args

import pytest

from grader_structures import solve
from grader_structures.problems.influence_lines.lettered_beams import on_two_supports
from grader_structures.problems.moving_loads.moving_udl import Arrangement, Givens, MovingUdl
from tests.methods.helpers import values
from tests.problems.helpers import keys, mark, variants
from tests.problems.worked_examples import expected_values


def solved(span, section, udl, length=None, overhangs=(0, 0)):
    beam = on_two_supports("SI", span, section, *overhangs)
    return MovingUdl().solve(Givens(beam=beam, udl=udl, length=length))


@pytest.mark.parametrize(
    ("name", "givens"),
    [
        ("short-udl-section", (20, 5, 10, 8)),
        ("short-udl-shear", (16, 6, 60, 5)),
        ("long-udl-section", (20, 8, 50)),
        ("overhangs-pattern-udl", (7, 3, 80, None, (3, 2))),
    ],
)
def test_the_worked_examples(name, givens):
    values = {n: v for n, v in expected_values(name).items() if v and n[0] in "VM"}
    found = keys(solved(*givens))
    assert {n: found[n] for n in values} == pytest.approx(values)


def test_the_worked_example_of_the_absolute_moment():
    found = {"M_long": solved(12, 4, 20), "M_short": solved(12, 4, 20, 4)}
    found = {name: keys(solution)["M_abs"] for name, solution in found.items()}
    assert found == pytest.approx(expected_values("udl-absolute-long-and-short"))


@pytest.mark.parametrize("arrangement", get_args(Arrangement))
def test_the_hand_placing_gives_the_solvers_extremes(arrangement):
    for made in variants(MovingUdl, 6, arrangements=(arrangement,)):
        load, found = made.givens, keys(made.solution)
        assert (found.pop("x", None) is not None) == (arrangement == "shorter than the span")
        assert ("M_min" in found) == (arrangement == "any parts")
        assert found == pytest.approx(solve(made.solution.structure))
        assert found == pytest.approx(values(MovingUdl().question(load).working))


@pytest.mark.parametrize(
    ("givens", "part", "typed", "mistake"),
    [
        ((20, 5, 10, 8), "x", 1, "load-centred-on-section"),
        ((20, 5, 10, 8), "M_max", 10 * 3.75 * 10, "load-length-ignored"),
        ((20, 5, 10, 8), "M_max", 80 * 3.75, "load-as-point"),
        ((20, 8, 10, 5), "M_max", 50 * (4.8 + 2.8) / 2, "load-ends-at-section"),
        ((20, 8, 50), "V_max", 500 - 400, "whole-span-loaded"),
        ((7, 3, 80, None, (3, 2)), "V_max", 80 * 8 / 7, "overhang-left-unloaded"),
    ],
)
def test_mistakes_are_named(givens, part, typed, mistake):
    assert mark(MovingUdl, solved(*givens), **{part: typed})[part].mistake == mistake


def test_the_moment_follows_from_a_wrong_place():
    verdicts = mark(MovingUdl, solved(20, 5, 10, 8), x=2, M_max=10 * (3 * 5.25 + 5 * 6.25) / 2)
    assert verdicts["M_max"].credit == 0.5
