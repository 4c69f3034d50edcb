import math

import pytest
from pydantic import ValidationError

from grader_structures.problems.trusses.strut_buckling import Givens, Options, StrutBuckling
from tests.problems.helpers import keys, mark, named, variants

# Each strut is 10 m long and carries 100 kN.
PAIR = Givens(
    units="SI",
    arrangement="pair of struts",
    run=8,
    rise=6,
    load=120,
    diameter=100,
    wall=5,
    modulus=200,
    safety_factor=2,
)
INERTIA = math.pi * (50**4 - 45**4) / 4
LONGEST = math.pi * math.sqrt(200e3 * INERTIA / 200e3) / 1000


def test_worked_example():
    tube = Givens(
        units="SI",
        arrangement="strut and tie",
        run=63,
        rise=84,
        load=169_600,
        diameter=3660,
        wall=25.4,
        modulus=200,
    )
    expected = {"F": -212_000, "I": 4.789e11, "L_max": 66.8, "braces": 1}
    assert keys(StrutBuckling().solve(tube)) == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize(
    ("part", "answer", "mistake"),
    [
        ("F", "100 T", "tension-for-compression"),
        ("F", -75, "cosine-for-sine"),
        ("F", -200, "load-not-shared"),
        ("I", math.pi * (100**4 - 90**4) / 4, "radius-for-diameter"),
        ("I", math.pi * (50**4 - 45**4) / 64, "radius-for-diameter"),
        ("I", math.pi * (100**4 - 95**4) / 64, "one-wall-thickness"),
        ("I", math.pi * (100**4 - 90**4) / 32, "polar-moment"),
        ("L_max", LONGEST * math.sqrt(2), "safety-factor-left-out"),
        ("braces", 3, "lengths-for-braces"),
    ],
)
def test_mistakes_are_named(part, answer, mistake):
    assert named(StrutBuckling, StrutBuckling().solve(PAIR), part, answer) == mistake


def test_the_count_is_whole_and_follows_from_a_wrong_length():
    solution = StrutBuckling().solve(PAIR)
    assert mark(StrutBuckling, solution, braces=2)["braces"].credit == 1
    assert mark(StrutBuckling, solution, braces=2.01)["braces"].credit == 0
    assert mark(StrutBuckling, solution, L_max=1.8, braces=5)["braces"].credit == 0.5
    assert mark(StrutBuckling, solution, L_max=1.8, braces=4)["braces"].credit == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("units", "per_length", "yield_stress"),
    [("SI", 1000, 0.25), ("US", 12, 36)],
)
def test_the_braces_are_just_enough_and_the_steel_stays_elastic(units, per_length, yield_stress):
    for made in variants(StrutBuckling, 15, units=units, safety_factor=1.5):
        given, key = made.givens, keys(made.solution)
        length = math.hypot(given.run, given.rise)
        assert key["F"] == pytest.approx(-given.load * length / given.rise / given.struts)
        euler = math.pi**2 * given.modulus * key["I"] / (length * per_length) ** 2
        assert euler * key["braces"] ** 2 < -1.5 * key["F"] < euler * (key["braces"] + 1) ** 2
        area = math.pi * (given.diameter - given.wall) * given.wall
        assert -1.5 * key["F"] / area < 0.6 * yield_stress


def test_a_factor_of_safety_that_would_be_rounded_in_print_is_refused():
    with pytest.raises(ValidationError, match="two decimal places"):
        Options(safety_factor=1.66667)
