import pytest

from grader_structures.problems.trusses.space_truss import Givens, SpaceTruss
from grader_structures.questions.keys import Keys
from tests.problems.helpers import keys, mark, named, variants
from tests.problems.worked_examples import structure_file, worked_example


def solved(number):
    name = f"space-truss-{number}"
    file, expected = structure_file(name), worked_example(name)
    nodes, (load,) = file["nodes"], file["loads"]
    givens = Givens(
        units="US",
        b=nodes["b"][::2],
        c=nodes["c"][0],
        d=nodes["d"],
        load=(load["fx"], load.get("fy", 0), 0),
    )
    return SpaceTruss().solve(givens), expected


@pytest.mark.parametrize("number", [1, 2, 3])
def test_worked_examples(number):
    solution, expected = solved(number)
    for name, value in expected["values"].items():
        part = f"R_{name[1:]}" if name[0] == "R" else f"F_{name}"
        assert keys(solution)[part] == pytest.approx(value, abs=1e-8)
        assert mark(SpaceTruss, solution, **{part: f"{value:.4g}"})[part].credit == 1


@pytest.mark.parametrize("number", [2, 3])
def test_the_slips_of_the_worked_examples_are_recognised(number):
    solution, expected = solved(number)
    slip = expected["hand_slips"]["bd"]
    assert named(SpaceTruss, solution, "F_bd", slip) == "direction-cosine-left-out"


@pytest.mark.parametrize(
    ("part", "answer", "mistake"),
    [
        ("R_cy", 2.5, "horizontal-load-moment-left-out"),
        ("F_ad", 16.25 * (8**2 + 12**2) ** 0.5 / 12, "projected-length"),
        ("F_ac", 21.032 * 8 / (8**2 + 12**2) ** 0.5, "leg-left-out"),
        ("F_cd", 27.66, "tension-for-compression"),
    ],
)
def test_mistakes_are_named(part, answer, mistake):
    assert named(SpaceTruss, solved(2)[0], part, answer) == mistake


def test_a_wrong_reaction_follows_through_to_its_leg():
    verdicts = mark(SpaceTruss, solved(2)[0], R_by=6, F_bd=-5.590 * 6 / 5)
    assert (verdicts["R_by"].credit, verdicts["F_bd"].credit) == (0, 0.5)


@pytest.mark.slow
def test_the_method_of_joints_agrees_with_the_solver_and_balances_the_apex():
    made = variants(SpaceTruss, 20)
    assert len({(each.givens.e is None, each.givens.held_along_x) for each in made}) == 4
    for each in made:
        working = SpaceTruss().question(each.givens).working
        Keys(working).check()
        check = working.steps[-1]
        assert check.title == "Check at the apex"
        unbalanced = [block.left.value for block in check.blocks if not isinstance(block, str)]
        assert unbalanced == pytest.approx([0, 0], abs=1e-8)


@pytest.mark.parametrize("number", [2, 3])
def test_rounding_in_the_small_force_of_a_worked_example_is_within_the_floor(number):
    solution, expected = solved(number)
    assert mark(SpaceTruss, solution, F_ac=expected["hand_slips"]["ac"])["F_ac"].credit == 1
