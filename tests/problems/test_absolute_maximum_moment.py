import pytest
from pydantic import ValidationError

from grader_structures import solve
from grader_structures.problems.moving_loads.absolute_maximum_moment import (
    AbsoluteMaximumMoment,
    Givens,
    Options,
)
from tests.problems.helpers import drawn, keys, mark, variants
from tests.problems.worked_examples import expected_values

EXAMPLES = {
    "wheels-absolute-10m": ("SI", 10, [120, 60, 150, 70], [0.5, 0.5, 1]),
    "wheels-absolute-50ft": ("US", 50, [20, 20, 30, 30, 30, 10, 10], [6, 12, 6, 6, 12, 6]),
    "wheels-absolute-60ft": ("US", 60, [15, 15, 50, 50, 50, 50, 10, 10], [5, 10, 6, 6, 6, 10, 5]),
    "wheels-absolute-70ft": ("US", 70, [20, 50, 50, 30, 30], [12, 8, 10, 8]),
    "wheels-under-chosen-load": ("SI", 10, [100, 100, 80, 120], [0.8, 1.2, 1]),
    "wheels-under-chosen-load-18m": ("SI", 18, [50, 100, 200, 100], [3, 2, 3]),
}
ANY_TRAIN = {"units": "US", "fewest_wheels": 2, "most_wheels": 8}


def solved(units, span, wheels, gaps, chosen=1):
    givens = Givens(units=units, span=span, wheels=wheels, gaps=gaps, chosen_wheel=chosen)
    return AbsoluteMaximumMoment().solve(givens)


@pytest.mark.parametrize("name", EXAMPLES)
def test_worked_examples(name):
    units, span, wheels, gaps = EXAMPLES[name]
    girder = Givens(units=units, span=span, wheels=wheels, gaps=gaps, chosen_wheel=1).girder
    for quantity, value in expected_values(name).items():
        if quantity == "M_abs":
            found = keys(solved(*EXAMPLES[name]))["M_max"]
        elif quantity == "M_centre":
            found = max(girder.standing(wheel, span / 2).moment for wheel in girder.wheels)
        else:
            found = keys(solved(*EXAMPLES[name], chosen=int(quantity[-1])))["M_wheel"]
        assert found == pytest.approx(value, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, ANY_TRAIN])
def test_the_hand_method_agrees_with_the_solver(options):
    for made in variants(AbsoluteMaximumMoment, 24, **options):
        span, train, key = made.givens.span, made.givens.girder.wheels, keys(made.solution)
        greatest = {"moment": "AB", "extreme": "max", "under": "train"}
        find = {f"under_{w.number}": greatest | {"wheel": w.number} for w in train}
        under = solve(made.solution.structure | {"find": find})
        by_hand = [made.givens.girder.peaks(wheel)[0].moment for wheel in train]
        assert by_hand == pytest.approx(list(under.values()), rel=1e-9)

        (critical,) = map(int, made.parts["critical_wheel"].key)
        assert under.pop(f"under_{critical}") == pytest.approx(key["M_max"])
        assert max(under.values()) < 0.99 * key["M_max"]

        places = [(key["x"] + w.offset - train[critical - 1].offset, w.load) for w in train]
        loads = [{"member": "AB", "at": x, "fy": -load} for x, load in places if 0 < x < span]
        find = {"M": {"moment": "AB", "at": key["x"]}}
        parked = solve(made.solution.structure | {"loads": loads, "find": find})
        assert parked["M"] == pytest.approx(key["M_max"], rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("off", [0, 1])
def test_every_size_of_train_stands_as_arranged(units, off):
    arrangement = ["all wheels on the span", "one wheel off the span"][off]
    for count in range(2 + off, 9):
        sizes = {"fewest_wheels": count, "most_wheels": count}
        for givens in drawn(
            AbsoluteMaximumMoment, 4, units=units, arrangements=[arrangement], **sizes
        ):
            assert len(givens.wheels) == count
            assert len(givens.girder.ranked()[0].counted) == count - off


@pytest.mark.slow
def test_the_named_wheel_is_critical_as_often_as_any_other():
    made = drawn(AbsoluteMaximumMoment, 200, fewest_wheels=4, most_wheels=4)
    same = sum(g.girder.ranked()[0].wheel.number == g.chosen_wheel for g in made)
    assert 35 <= same <= 65


# Wheel 3 is off the span: R = 300 at 4/3 m right of wheel 1, x = 13/3 m and M = 1690/3 kN·m.
TRUCK = ("SI", 10, [200, 100, 100], [4, 7])


@pytest.mark.parametrize(
    ("part", "typed", "mistake"),
    [
        ("x", 5, "placed-at-midspan"),
        ("x", 3.667, "placed-at-midspan"),
        ("x", 5.667, "wrong-end"),
        ("M_max", 550, "placed-at-midspan"),
        ("M_max", 390.6, "off-span-wheel-counted"),
        ("x_R", 5, "loads-not-weighted"),
        ("critical_wheel", 2, "wrong-wheel"),
    ],
)
def test_slips_worked_by_hand_are_named(part, typed, mistake):
    solution = solved(*TRUCK)
    assert keys(solution)["M_max"] == pytest.approx(1690 / 3)
    assert mark(AbsoluteMaximumMoment, solution, **{part: typed})[part].mistake == mistake


def test_a_misplaced_resultant_is_followed_through():
    solution = solved(*EXAMPLES["wheels-under-chosen-load-18m"])
    # With the resultant at 7 m, wheel 3 stands at 8 m and has 450 × 8²/18 − 450 under it.
    verdicts = mark(AbsoluteMaximumMoment, solution, R=450, x_R=7, x=8, M_max=1150)
    assert [v.followed for v in verdicts.values()] == [False, False, True, True]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"fewest_wheels": 6}, "cannot be more than"),
        ({"fewest_wheels": 2, "most_wheels": 2}, "at least 3 wheels"),
    ],
)
def test_impossible_options_are_refused(options, reason):
    with pytest.raises(ValidationError, match=reason):
        Options(**options)
