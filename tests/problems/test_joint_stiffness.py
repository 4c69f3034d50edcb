from typing import get_args

import pytest

from grader_structures import solve
from grader_structures.problems.indeterminate.joint_stiffness import Givens, JointStiffness
from grader_structures.problems.indeterminate.joints import Arm, FarEnd, Joint
from tests.problems.helpers import drawn, keys, mark, variants


def solved(far_end):
    """EI/L is 2000 for OA, 3000 for OB and 2500 for OC."""
    arms = (
        Arm(length=5, rigidity=1, far_end="pinned"),
        Arm(length=5, rigidity=1.5, far_end=far_end),
        Arm(length=4, rigidity=1, far_end="fixed"),
    )
    return JointStiffness().solve(Givens(joint=Joint(arms=arms, ei=10000, couple=100)))


@pytest.mark.parametrize(
    ("far_end", "multiple"),
    [("fixed", 4), ("pinned", 3), ("free", 0), ("symmetric", 2), ("antisymmetric", 6)],
)
def test_the_five_far_ends(far_end, multiple):
    found, share = keys(solved(far_end)), 3 * multiple / (16 + 3 * multiple)
    assert [found[f"K_O{end}"] for end in "ABC"] == pytest.approx([6000, 3000 * multiple, 10000])
    assert (found["DF_OB"], found["M_OB"]) == pytest.approx((share, 100 * share))


@pytest.mark.slow
@pytest.mark.parametrize("members", [3, 4])
@pytest.mark.parametrize("far_end", get_args(FarEnd))
def test_the_definition_agrees_with_the_solver(far_end, members):
    for made in variants(JointStiffness, 5, arrangements=(far_end,), members=members):
        joint = made.givens.joint
        assert len(joint.arms) == members
        assert {arm.far_end for arm in joint.arms} == {far_end, "fixed"}
        exact = solve(made.solution.structure)
        turn = exact.pop("theta")
        for name in joint.members:
            moment = exact[f"M_{name}"]
            exact |= {f"K_{name}": -moment / turn, f"DF_{name}": moment / joint.couple}
        assert exact == pytest.approx(keys(made.solution), abs=1e-7)


@pytest.mark.parametrize(
    ("far_end", "part", "value", "mistake"),
    [
        ("fixed", "K_OA", 8000, "three-quarters-left-out"),
        ("fixed", "DF_OA", 8 / 30, "three-quarters-left-out"),
        ("fixed", "K_OB", 8000, "rigidity-ignored"),
        ("fixed", "K_OC", 2500, "coefficient-left-out"),
        ("free", "DF_OB", 12 / 28, "overhang-given-a-share"),
        ("free", "M_OC", 40, "overhang-given-a-share"),
        ("symmetric", "K_OB", 18000, "symmetries-swapped"),
        ("symmetric", "K_OB", 12000, "far-joint-held"),
    ],
)
def test_mistakes_are_named(far_end, part, value, mistake):
    assert mark(JointStiffness, solved(far_end), **{part: value})[part].mistake == mistake


def test_a_wrong_stiffness_is_carried_to_the_moments():
    verdicts = mark(JointStiffness, solved("fixed"), K_OA=8000, DF_OB=0.4, M_OB=40)
    assert (verdicts["DF_OB"].followed, verdicts["M_OB"].followed) == (True, True)


def test_rigidities_can_be_kept_equal():
    made = drawn(JointStiffness, 10, differing_ei=False)
    assert {arm.rigidity for givens in made for arm in givens.joint.arms} == {1}
