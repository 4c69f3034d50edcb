import pytest
from pydantic import ValidationError

from grader_structures import solve
from grader_structures.problems.bridges.overturning import Givens, Options, Overturning
from grader_structures.problems.bridges.towers import Tower
from tests.problems.helpers import drawn, keys, mark

TOWER = Tower(weight=9000, width=20, arm=50, span=40, span_weight=4000, train=3000, reach=50)


def solved(tower, **more):
    return Overturning().solve(Givens(units="SI", tower=tower, **more))


def far_reaction(tower, width=None, weight=None):
    """From the solver, for the whole bridge as a hinged girder with the train on the right."""
    width, weight = width or tower.width, weight or tower.weight
    tip = width + tower.arm
    xs = [-tower.arm - tower.span, -tower.arm, 0, width, tip, tip + tower.span]
    beyond = tower.reach - tower.arm
    member, at = ("DF", beyond) if beyond > 0 else ("BD", tower.reach)
    structure = {
        "units": "kN-m",
        "nodes": {name: [x, 0] for name, x in zip("ECABDF", xs, strict=True)},
        "members": {name: {"ends": list(name)} for name in ("EC", "CA", "AB", "BD", "DF")},
        "hinges": ["C", "D"],
        "supports": {"E": "roller", "A": "roller", "B": "pin", "F": "roller"},
        "loads": [
            {"member": "AB", "at": width / 2, "fy": -weight},
            {"member": member, "at": at, "fy": -tower.train},
            *({"member": name, "wy": -tower.span_weight / tower.span} for name in ("EC", "DF")),
        ],
        "find": {"R": {"reaction": "A", "dof": "y"}},
    }
    return solve(structure)["R"]


@pytest.mark.parametrize(("train", "verdict"), [(2599, "stands"), (2601, "tips")])
def test_it_overturns_when_2_t_l1_exceeds_w_plus_s_times_l2(train, verdict):
    solution = solved(TOWER.model_copy(update={"train": train}))
    assert mark(Overturning, solution, stability=verdict)["stability"].status == "correct"


def test_a_tower_worked_by_hand():
    assert keys(solved(TOWER)) == pytest.approx(
        {
            "M_overturning": 250_000,
            "M_restoring": 230_000,
            "safety_factor": 0.92,
            "W_least": 11_000,
            "L2_least": 300 / 13,
        }
    )


def test_the_keys_agree_with_the_far_bearings_reaction():
    for givens in drawn(Overturning, 12):
        tower, found = givens.tower, keys(Overturning().solve(givens))
        spare = found["M_restoring"] - found["M_overturning"]
        assert far_reaction(tower) == pytest.approx(spare / tower.width)
        assert far_reaction(tower, weight=found["W_least"]) == pytest.approx(0, abs=1e-5)
        assert far_reaction(tower, width=found["L2_least"]) == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize(
    ("part", "typed", "mistake"),
    [
        ("M_restoring", 90_000, "far-span-left-out"),
        ("W_least", 25_000, "far-span-left-out"),
        ("M_overturning", 150_000, "near-span-left-out"),
        ("M_overturning", 350_000, "whole-span-on-tip"),
        ("M_restoring", 320_000, "weight-at-far-edge"),
    ],
)
def test_mistakes(part, typed, mistake):
    assert mark(Overturning, solved(TOWER), **{part: typed})[part].mistake == mistake


def test_options():
    towers = [g.tower for g in drawn(Overturning, 12, arrangements=("train on an arm",))]
    assert all(tower.reach < tower.arm for tower in towers)
    assert {tower.safety > 1 for tower in towers} == {True, False}
    assert [*keys(solved(TOWER, parts=("least width",)))] == ["L2_least"]
    with pytest.raises(ValidationError, match="at least one box under Parts"):
        Options(parts=())
