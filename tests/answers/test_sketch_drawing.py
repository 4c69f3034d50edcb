"""What is drawn of a sketch: its key's curves, its first axis, and the values of its boxes."""

import re
from itertools import pairwise

import pytest

from grader import SketchPart, Station
from grader.answers import Rules, echo, kind_of
from tests.answers.helpers import SKETCH


def stretch(start, end, shape="straight", between=(), **fields):
    stations = (
        Station(x=0, label="A", ordinate=start, between=between),
        Station(x=8, label="B", ordinate=end),
    )
    return kind_of(SketchPart(name="V", label="", stations=stations, shapes=(shape,), **fields))


@pytest.mark.parametrize("shape", ["bulges_up", "bulges_down"])
@pytest.mark.parametrize(("start", "end"), [(30, 29), (-5, 80), (0, -0.01)])
def test_a_key_with_no_stored_curve_goes_one_way_between_its_ordinates(start, end, shape):
    [curve] = stretch(start, end, shape).key_curves()
    assert all((b - a) * (end - start) > 0 for a, b in pairwise(curve))
    assert (curve[len(curve) // 2] > (start + end) / 2) == (shape == "bulges_up")


def test_a_hump_between_equal_ordinates_stays_on_their_side():
    assert 0 < min(stretch(2, 2, "bulges_down").key_curves()[0]) < 2
    assert max(stretch(0, 0, "bulges_up").key_curves()[0]) > 0


def test_paper_draws_the_stored_curve_within_its_frame():
    kind = stretch(0, 0, "bulges_up", between=(30, 40, 30))
    assert re.findall(r"L\S+ ([\d.]+)", kind.on_paper()["key"]) == [
        "90.0",
        "45.0",
        "30.0",
        "45.0",
        "90.0",
    ]
    assert not kind.has_guessed_curves()
    assert stretch(0, 0, "bulges_up").has_guessed_curves()


@pytest.mark.parametrize(
    ("unit", "keys", "axis"),
    [("kN", (3, -99), 100), ("kN", (170, -410), 500), ("", (0.2, 1), 1), ("m", (4.2, 8), 10)],
)
def test_the_first_axis_holds_the_key_and_is_the_same_for_very_different_keys(unit, keys, axis):
    assert {stretch(0, key, unit=unit, x_unit="m").first_axis() for key in keys} == {axis}


def test_the_echo_gives_each_readable_box_as_it_is_marked():
    said = echo(SKETCH, "1 1/2; 2*3 > 1500 N; x; 1,250", Rules(decimal_mark=","))
    assert not said.readable
    assert said.values == {"ordinate.0": 1.5, "ordinate.1": 6, "after.1": 1.5, "ordinate.3": 1.25}
