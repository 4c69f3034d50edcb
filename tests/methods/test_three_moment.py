import pytest

from grader_structures.conventions import Conventions
from grader_structures.methods.working import UnsuitedError
from tests.methods.helpers import each_worked, values, worked
from tests.methods.random_beams import random_beam

TWO_SPANS = {
    "units": "kN-m",
    "nodes": {"A": [0, 0], "B": [6, 0], "C": [12, 0]},
    "members": {"AB": {"ends": ["A", "B"]}, "BC": {"ends": ["B", "C"]}},
    "supports": {"A": "pin", "B": "roller", "C": "roller"},
    "loads": [{"member": "AB", "wy": -16}],
    "find": {"left": {"moment": "AB", "at": 6}, "right": {"moment": "BC", "at": 0}},
}


@pytest.mark.slow
@pytest.mark.parametrize(("first", "sense"), [(0, "clockwise"), (15, "anticlockwise")])
def test_random_beams_agree_with_the_solver(first, sense):
    files = (random_beam(seed, continuous=True) for seed in range(first, first + 15))
    done = [each for _, each in each_worked(files, "three-moment", Conventions(end_moments=sense))]
    assert len(done) >= 8
    assert not any(working.missing for working in done)


def test_one_loaded_span_of_two():
    working = worked(TWO_SPANS, "three-moment")
    assert values(working) == pytest.approx({"left": -36, "right": -36})
    assert working.results["T_BA"].value == pytest.approx(16 * 6**3 / 4)


def test_a_couple_on_a_support_is_shared():
    found = values(worked(TWO_SPANS | {"loads": [{"node": "B", "mz": 40}]}, "three-moment"))
    assert found == pytest.approx({"left": 20, "right": -20})


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"hinges": ["B"]}, "a hinge at B"),
        ({"supports": {"A": "pin", "C": "roller"}}, "determinate"),
        ({"supports": {"A": "fixed", "C": {"springs": {"y": 5}}}}, "C is a spring"),
    ],
)
def test_refusals_give_the_reason(change, reason):
    with pytest.raises(UnsuitedError, match=reason):
        worked(TWO_SPANS | change, "three-moment")
