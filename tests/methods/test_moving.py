import json

import pytest

from grader import Draw, Rules
from grader.plugin import registry
from tests.methods.helpers import values, worked
from tests.methods.moving_loads import KINDS, random_file
from tests.problem_files.helpers import SPAN

GIRDER = SPAN | {"loads": [], "deck": ["A", "B"]}
PAIR = {"wheels": [80, 200], "gaps": [2], "travel": "left"}
AT_4 = {"moment": "AB", "at": 4, "extreme": "max", "under": "live"}
ANYWHERE = AT_4 | {"at": "anywhere"}


def girder(load, find, **changes):
    return GIRDER | {"moving": {"live": load}, "find": {"E": find}} | changes


def marked(file, **answers):
    problem = registry.load_file(json.dumps(file | {"working": True}))
    parts = problem.solve(problem.generate(Draw(0), problem.options())).parts
    return problem.check(parts, {name: str(each) for name, each in answers.items()}, Rules())


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_random_loads_are_worked_to_the_solvers_extremes(kind):
    for seed in range(16):
        assert not worked(random_file(seed, [kind])).missing


def test_a_uniform_load_draws_the_critical_section_toward_midspan():
    file = girder(PAIR, ANYWHERE | {"with_loads": True}, loads=[{"member": "AB", "wy": -14}])
    file["find"]["s"] = {"position_of": "E"}
    x = 5 + 160 / (560 + 140)
    moment = 28 * x * (10 + 4 / 7 - x) - 160 + 7 * x * (10 - x)
    assert values(worked(file)) == pytest.approx({"E": moment, "s": x})


def test_a_short_load_on_a_trapezium_has_equal_ordinates_at_its_ends():
    nodes = {"A": [0, 0], "C": [3, 0], "D": [6, 0], "B": [10, 0]}
    members = {name: {"ends": list(name)} for name in ("AC", "CD", "DB")}
    find = AT_4 | {"moment": "CD", "at": 1}
    changes = {"nodes": nodes, "members": members, "deck": list(nodes), "floor_beams": True}
    working = worked(girder({"udl": 10, "udl_length": 5}, find, **changes))
    # The line rises at 0.6 from A, and falls at 0.4 to B. So 0.6 x = 0.4 (5 - x).
    assert working.results["x_M_X_max"].value == pytest.approx(2)
    assert working.answers["E"].value == pytest.approx(10 * (1.5 + 5.1 + 1.4))


def test_the_effect_follows_from_a_train_in_the_wrong_place():
    # Wheel 1 at the section, and not wheel 2.
    verdicts = marked(girder(PAIR, AT_4), x1_M_X_max=4, E=80 * 2.4 + 200 * 1.6)
    assert verdicts["E"].followed
    assert not marked(girder(PAIR, AT_4), x1_M_X_max=4, E=530)["E"].credit


def test_a_wheel_that_is_put_on_a_jump_counts_on_its_worse_side():
    find = {"shear": "AB", "at": 4, "extreme": "max", "under": "live"}
    verdicts = marked(girder(PAIR | {"wheels": [20, 200]}, find), x1_V_X_max=4, E=12 + 80)
    assert verdicts["E"].followed


@pytest.mark.parametrize(
    ("load", "answers"),
    [
        (PAIR, {"M_X_X": 3, "E": 80 * 1.5 + 200 * 3}),
        ({"udl": 7}, {"M_X_X": 3, "A_M_X_max": 15, "E": 7 * 15}),
        ({"udl": 7}, {"A_M_X_max": 24, "E": 7 * 24}),
    ],
)
def test_the_effect_follows_from_the_students_ordinates_and_areas(load, answers):
    assert marked(girder(load, AT_4), **answers)["E"].followed


def test_the_absolute_moment_follows_from_a_wrong_resultant():
    # With the resultant 1 m ahead of wheel 2, that wheel stands at 5.5 m.
    verdicts = marked(girder(PAIR, ANYWHERE), x_R=1, e=-1, x=5.5, R_A=154, E=154 * 5.5 - 160)
    assert all(verdicts[name].followed for name in ("e", "x", "R_A", "E"))


def test_a_mistake_with_one_load_is_named_in_the_sum():
    file = girder(PAIR, AT_4 | {"under": ["live", "lane"]})
    file["moving"]["lane"] = {"udl": 10, "udl_length": 5}
    assert marked(file, E=512 + 90)["E"].mistake == "wrong-wheel"


def test_a_section_that_is_asked_is_not_given_away():
    file = girder(PAIR | {"udl": 30, "udl_gap": 1}, ANYWHERE)
    assert "from A." in worked(file).setting
    file["find"]["s"] = {"position_of": "E"}
    working = worked(file)
    told = [working.setting, *(each.label for each in working.results.values() if each.marked)]
    assert f"{working.answers['s'].value:.2f}"[:3] not in " ".join(told)


def test_a_long_train_is_refused_with_the_limit():
    working = worked(girder({"wheels": [10] * 21, "gaps": [1] * 20}, AT_4))
    assert "more than 20 wheels" in working.missing["E"]
