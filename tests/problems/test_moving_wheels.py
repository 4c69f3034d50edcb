import pytest
from pydantic import ValidationError

from grader_structures.problems.influence_lines.lettered_beams import on_two_supports
from grader_structures.problems.moving_loads.moving_wheels import Givens, MovingWheels, Options
from tests.problems.helpers import drawn, keys, mark, variants
from tests.problems.worked_examples import expected_values

PAIR = {"wheels": (80, 200), "gaps": (2,)}
TRAILED = {"wheels": (150,) * 4, "gaps": (2,) * 3, "udl": 60, "udl_gap": 1.5}


def solved(span, section, **train):
    return MovingWheels().solve(Givens(beam=on_two_supports("SI", span, section), **train))


def test_the_worked_example_of_two_wheels():
    found = keys(solved(16, 4, **PAIR)) | {"M_max": keys(solved(16, 6, **PAIR))["M_max"]}
    assert found == pytest.approx(expected_values("two-wheels-section"))


def test_the_worked_example_of_one_wheel_has_no_wheel_to_choose():
    solution = solved(12, 4, wheels=(200,))
    assert [part.name for part in solution.parts] == ["M_max", "V_max", "V_min"]
    assert keys(solution)["M_max"] == pytest.approx(expected_values("one-wheel-moment")["M_max"])


def test_the_worked_example_with_a_trailing_load():
    values = expected_values("train-with-trailing-udl", "edges")
    del values["M_abs"]
    assert keys(solved(20, 8, **TRAILED)) == pytest.approx(values)


@pytest.mark.slow
@pytest.mark.parametrize("travel", ["one way", "both ways"])
def test_trying_each_wheel_gives_the_solvers_extremes(travel):
    for made in variants(MovingWheels, 8, travel=travel, fewest_wheels=2, most_wheels=9):
        asked = {"M_max": ("moment", 1), "V_max": ("shear", 1), "V_min": ("shear", -1)}
        best = {name: made.givens.crossing(*each).ranked[0] for name, each in asked.items()}
        assert keys(made.solution) == pytest.approx({n: at.effect for n, at in best.items()})
        assert best["M_max"].meets_criterion
        assert made.parts["critical_wheel"].key == (str(best["M_max"].wheel),)


@pytest.mark.parametrize(
    ("section", "train", "part", "typed", "mistake"),
    [
        (6, PAIR, "critical_wheel", 1, "wrong-wheel"),
        (6, PAIR, "M_max", 80 * 3.75 + 200 * 3, "wrong-wheel"),
        (6, PAIR, "M_max", 200 * 3.75 + 80 * 2.5, "one-direction-only"),
        (6, PAIR | {"travel": "left"}, "M_max", 990, "train-reversed"),
        (4, {"wheels": (80, 200), "gaps": (6,)}, "V_min", -50 + 10, "off-span-wheel-counted"),
        (6, {"wheels": (200,), "udl": 10, "udl_gap": 2}, "M_max", 750, "uniform-load-left-out"),
    ],
)
def test_mistakes_are_named(section, train, part, typed, mistake):
    verdict = mark(MovingWheels, solved(16, section, **train), **{part: typed})[part]
    assert verdict.mistake == mistake


@pytest.mark.parametrize("count", [1, 9])
def test_the_shortest_and_longest_trains_can_trail_a_uniform_load(count):
    options = {"arrangements": ("trailing uniform load",), "travel": "one way"}
    for givens in drawn(MovingWheels, 4, fewest_wheels=count, most_wheels=count, **options):
        assert (len(givens.wheels), givens.udl > 0) == (count, True)


def test_a_lone_wheel_cannot_be_asked_only_for_the_critical_one():
    with pytest.raises(ValidationError, match="at least 2 wheels"):
        Options(fewest_wheels=1, parts=("critical wheel",))


def test_each_wheel_and_the_uniform_load_are_terms_of_the_sum():
    steps = {step.title: step.text for step in solved(20, 8, **TRAILED).steps}
    text = steps["Find the maximum bending moment at C"]
    assert "Put wheel 4 at C, with the train going from right to left" in text
    assert all(rf"150 \times {y}" in text for y in (1.2, 2.4, 3.6, 4.8))
    assert r"60 \times 22.05" in text
