import pytest
from pydantic import ValidationError

from grader_structures.problems.trusses.free_bodies import Forces
from grader_structures.problems.trusses.loaded_trusses import diagonals
from grader_structures.problems.trusses.truss_forces import Givens, Options, TrussForces
from grader_structures.problems.trusses.truss_forms import through_truss
from grader_structures.problems.trusses.trusses import idle_bars
from tests.problems.helpers import keys, mark, named, variants

# Its diagonals are 3-4-5 triangles, with a sine of 0.6.
PRATT = Givens(
    units="SI",
    web="Pratt",
    panels=6,
    panel=4,
    depth=3,
    loads=(("L1", 30), ("U2", 60), ("L4", 90)),
    cut_diagonal="U2L3",
)


@pytest.fixture(scope="module")
def solution():
    return TrussForces().solve(PRATT)


def test_a_pratt_truss_worked_by_hand(solution):
    assert keys(solution) == pytest.approx(
        {
            "R_left": 95,
            "R_right": 85,
            "F_end_post": -95 / 0.6,
            "F_end_chord": 95 * 4 / 3,
            "F_web": 65 / 0.6,
            "F_top": -(95 * 12 - 30 * 8 - 60 * 4) / 3,
            "F_diagonal": 5 / 0.6,
            "F_bottom": (95 * 8 - 30 * 4) / 3,
        }
    )
    assert solution.parts[-1].key == ("U3L3", "U5L5")


@pytest.mark.parametrize(
    ("part", "answer", "mistake"),
    [
        ("R_left", 85, "reactions-swapped"),
        ("F_end_post", "158.3 T", "tension-for-compression"),
        ("F_end_post", -95 / 0.8, "cosine-for-sine"),
        ("F_end_chord", 95 * 3 / 4, "cosine-for-sine"),
        ("F_web", 65, "component-for-force"),
        ("F_diagonal", 95 / 0.6, "load-left-out"),
        ("F_top", -95 * 12 / 3, "load-left-out"),
        ("F_bottom", 220, "wrong-moment-centre"),
        ("zero_force_members", "U1L1, U3L3, U5L5", "joint-load-overlooked"),
    ],
)
def test_mistakes_are_named(solution, part, answer, mistake):
    assert named(TrussForces, solution, part, answer) == mistake


def test_a_wrong_reaction_follows_through(solution):
    verdicts = mark(TrussForces, solution, R_left=100, F_end_post=-100 / 0.6, F_web=70 / 0.6)
    assert [verdicts[name].credit for name in ("R_left", "F_end_post", "F_web")] == [0, 0.5, 0.5]


@pytest.mark.slow
def test_the_hand_methods_agree_with_the_solver():
    made = variants(TrussForces, 24, most_panels=8)
    assert {each.givens.web for each in made} == set(Options().arrangements)
    for each in made:
        case = each.givens.case
        names = {f"R_{side}": (joint, "y") for side, joint in case.supports.items()}
        names |= case.joint_bars | case.section_bars
        forces = Forces(case.structure, case.sums())
        by_hand = {part: forces[name] for part, name in names.items()}
        assert by_hand == pytest.approx(keys(each.solution))
        assert set(each.parts["zero_force_members"].key) == set(idle_bars(case.truss, case.loads))


@pytest.mark.parametrize(
    ("web", "inner"),
    [
        ("Pratt", "U1L2 U2L3 L3U4 L4U5"),
        ("Howe", "L1U2 L2U3 U3L4 U4L5"),
        ("Warren with verticals", "U1L2 L2U3 U3L4 L4U5"),
    ],
)
def test_diagonals_slope_as_the_name_says(web, inner):
    assert diagonals(through_truss(web, 6, 1, 1))[1:-1] == inner.split()


def test_a_cut_bar_follows_from_the_other_side_and_from_the_other_bars(solution):
    from_the_right = mark(TrussForces, solution, R_right=80, F_top=-(80 * 12 - 90 * 4) / 3)
    assert from_the_right["F_top"].credit == 0.5
    across = mark(TrussForces, solution, F_top=-200, F_diagonal=10, F_bottom=200 - 0.8 * 10)
    assert across["F_bottom"].credit == 0.5


def test_only_a_plain_warren_truss_may_have_five_panels():
    assert Options(arrangements=["Warren"], fewest_panels=5, most_panels=5).panels("Warren") == [5]
    with pytest.raises(ValidationError, match="even number of panels"):
        Options(fewest_panels=5, most_panels=5)
