"""Mechanisms reach the solver's factor at collapse, and closed forms."""

import json
import math
import random

import pytest

from grader_structures.methods.working import UnsuitedError
from tests.methods.helpers import each_worked, values, worked
from tests.methods.structures import random_file, random_frame
from tests.problem_files.helpers import build


def random_files(seeds):
    for seed in seeds:
        pick = random.Random(seed)
        for file in (random_file(seed), random_frame(seed)):
            for member in file["members"].values():
                if member.get("kind") != "bar":
                    member["Mp"] = pick.choice([100, 100, 160])
            yield file | {"find": {"factor": {"collapse": True}}}


def frame(nodes, supports, loads, **strengths):
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": {name: {"ends": [*name], "Mp": Mp} for name, Mp in strengths.items()},
        "supports": supports,
        "loads": loads,
        "find": {"factor": {"collapse": True}},
    }


def factors(working):
    titles = (step for step in working.steps if step.title.startswith("Mechanism"))
    last = ((step.title.split(": ")[1], step.blocks[-1]) for step in titles)
    return [(kind, round(getattr(block, "value", 0), 6)) for kind, block in last]


FEET = {"A": "fixed", "D": "fixed"}
SQUARE = {"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]}
PUSH = {"node": "B", "fx": 30}
PORTAL = frame(SQUARE, FEET, [PUSH, {"member": "BC", "at": 4, "fy": -40}], AB=100, BC=100, CD=100)
PROPPED = frame(
    {"A": [0, 0], "B": [10, 0]}, {"A": "fixed", "B": "roller"}, [{"member": "AB", "wy": -1}], AB=100
)


@pytest.mark.slow
def test_random_structures_agree_with_the_solver():
    files = list(random_files(range(8)))
    assert len(list(each_worked(files, "plastic"))) > len(files) * 0.6


def test_a_portal_has_a_beam_a_sway_and_their_combination():
    working = worked(PORTAL)
    assert factors(working) == [("beam", 2.5), ("sway", 3.333333), ("combined", 2.142857)]
    assert abs(working.results["M_B"].value) == pytest.approx(300 - 120 * 15 / 7)


def test_a_pitched_portal_has_a_gable_mechanism():
    nodes = {"A": [0, 0], "B": [0, 4], "R": [6, 6], "C": [12, 4], "D": [12, 0]}
    file = frame(nodes, FEET, [PUSH, {"node": "R", "fy": -50}], AB=90, BR=90, RC=90, CD=90)
    # The rafters turn by 1 and 1, and the far column by 1: hinges of 1, 2, 2 and 1.
    assert factors(worked(file))[:2] == [("gable", 1.8), ("sway", 3)]


def test_the_hinge_of_a_propped_beam_is_placed():
    working = worked(PROPPED)
    assert working.results["x_1"].value == pytest.approx(10 * (2 - math.sqrt(2)))
    assert values(working) == pytest.approx({"factor": 6 + 4 * math.sqrt(2)})


def test_the_working_is_marked_with_its_mistakes():
    def parts(file):
        return {part.name: part for part in build(json.dumps({"working": True, **file})).parts}

    portal = parts(PORTAL)
    assert list(portal) == ["lambda_1", "lambda_2", "lambda_3", "factor"]
    assert "hinges at A, at B, at C and at D" in portal["lambda_2"].label
    assert portal["factor"].follows.split("; ")[0] == "min(lambda_1,lambda_2,lambda_3)"
    wrong = {each.name: each.value for each in portal["lambda_1"].mistakes}
    assert wrong == pytest.approx({"equal-hinge-rotations": 300 / 160})
    assert list(parts(PROPPED)) == ["x_1", "factor"]  # Its one mechanism is not asked twice.
    wrong = {each.name: each.value for each in parts(PROPPED)["factor"].mistakes}
    assert wrong["hinge-at-middle"] == pytest.approx(12)
    assert wrong["spread-load-moved-fully"] == pytest.approx(3 + 2 * math.sqrt(2))


def test_it_refuses_a_curve_and_a_file_that_does_not_ask_for_collapse():
    arch = {"AB": {"ends": ["A", "B"], "Mp": 9, "curve": "circle", "through": [5, 3]}}
    with pytest.raises(UnsuitedError, match="AB is curved"):
        worked(PROPPED | {"members": arch}, "plastic")
    with pytest.raises(UnsuitedError, match="none is asked"):
        worked(PROPPED | {"find": {"R": {"reaction": "A", "dof": "y"}}}, "plastic")


def random_buildings(seeds):
    """Round numbers and symmetry, which bring ties between mechanisms."""
    for seed in seeds:
        pick = random.Random(seed)
        bays, storeys = pick.choice([(1, 1), (2, 1), (1, 2), (3, 1), (2, 2)])
        letters = iter("ABCDEFGHJKLMNXYZ")
        grid = {(i, j): next(letters) for i in range(bays + 1) for j in range(storeys + 1)}
        nodes = {name: [6 * i, 4 * j] for (i, j), name in grid.items()}
        columns = [name + grid[i, j + 1] for (i, j), name in grid.items() if j < storeys]
        beams = [name + grid[i + 1, j] for (i, j), name in grid.items() if i < bays and j]
        if pick.random() < 0.5:
            (first, last), ridge = beams.pop(), next(letters)
            nodes[ridge] = [nodes[first][0] + 3, nodes[first][1] + pick.choice([0, 2])]
            beams += [first + ridge, last + ridge]
        load = pick.choice([{"wy": -10}, {"wy": -10, "projected": True}, {"at": 2, "fy": -40}])
        loads = [{"member": name, **load} for name in beams]
        loads += pick.choice(
            [[], [{"node": grid[0, storeys], "fx": 20}], [{"member": columns[0], "wx": 15}]]
        )
        feet = dict.fromkeys((grid[i, 0] for i in range(bays + 1)), pick.choice(["pin", "fixed"]))
        strengths = dict.fromkeys(columns, 100) | dict.fromkeys(beams, pick.choice([100, 200]))
        yield frame(nodes, feet, loads, **strengths)


@pytest.mark.slow
def test_regular_frames_agree_with_the_solver():
    for file in random_buildings(range(4)):
        assert not worked(file, "plastic").missing
