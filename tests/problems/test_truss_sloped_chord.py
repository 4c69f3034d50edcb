import pytest
from pydantic import ValidationError

from grader_structures.methods.influence.moving.placing import Crossing, straight
from grader_structures.problems.trusses.truss_sloped_chord import Givens, Options, TrussSlopedChord
from tests.problems.helpers import keys, mark, named, variants
from tests.problems.worked_examples import structure_file, worked_example

PARTS = {"left": "ordinate_left", "right": "ordinate_right", "N_max": "F_max", "N_min": "F_min"}


def solved(number):
    name = f"sloped-chord-{number}"
    file, expected = structure_file(name), worked_example(name)
    givens = Givens(
        units="US",
        panel=file["nodes"]["L1"][0],
        heights=[file["nodes"][f"U{i}"][1] for i in range(1, 5)],
        member=file["find"]["left"]["axial"],
        **file["moving"]["train"],
    )
    return TrussSlopedChord().solve(givens), expected


@pytest.mark.parametrize(("number", "reach"), [(1, 255), (2, 630), (3, 62.5)])
def test_worked_examples(number, reach):
    solution, expected = solved(number)
    values = {PARTS[name]: value for name, value in expected["values"].items()}
    assert keys(solution) == pytest.approx({"a": reach} | values)


@pytest.mark.parametrize("name", ["right", "N_max"])
def test_the_ignored_slope_of_the_second_example_is_recognised(name):
    solution, expected = solved(2)
    slip = expected["hand_slips"][name]
    assert named(TrussSlopedChord, solution, PARTS[name], slip) == "chord-slope-ignored"


@pytest.mark.parametrize(
    ("part", "answer", "mistake"),
    [
        ("a", 112.5, "measured-from-panel"),
        ("ordinate_right", 0.625 * 62.5 / 137.5, "lever-arm-not-perpendicular"),
    ],
)
def test_mistakes_are_named(part, answer, mistake):
    assert named(TrussSlopedChord, solved(3)[0], part, answer) == mistake


def test_wrong_ordinates_follow_through_to_the_force():
    solution = solved(3)[0]
    answers = {name: 1.1 * key for name, key in keys(solution).items() if name != "a"}
    verdicts = mark(TrussSlopedChord, solution, **answers)
    assert [verdicts[name].credit for name in PARTS.values()] == [0, 0, 0.5, 0.5]


@pytest.mark.slow
def test_moments_about_the_meeting_point_and_the_criterion_agree_with_the_solver():
    trains = ("wheels alone", "trailing uniform load")
    made = variants(TrussSlopedChord, 16, arrangements=trains, fewest_wheels=3, most_wheels=9)
    assert {bool(each.givens.section.run.x) for each in made} == {True, False}
    assert {bool(each.givens.udl) for each in made} == {True, False}
    for each in made:
        given, section = each.givens, each.givens.section
        by_hand = [section.ordinate(joint) for joint in section.panel]
        for sign in (1, -1):
            tried = Crossing(straight(section.influence_line().corners), given.train, sign).trials(
                given.travel
            )
            by_hand.append(sign * max(sign * at.effect for at in tried if at.meets_criterion))
        assert by_hand == pytest.approx([keys(each.solution)[name] for name in PARTS.values()])


def test_a_backward_range_of_wheels_is_refused():
    with pytest.raises(ValidationError, match="fewest wheels"):
        Options(fewest_wheels=7)


def as_worked_by_hand(number):
    solution, expected = solved(number)
    answers = {PARTS[name]: slip for name, slip in expected["hand_slips"].items()}
    return mark(TrussSlopedChord, solution, **answers)


@pytest.mark.parametrize(
    ("number", "cause", "forces"),
    [
        (1, "rounded-early", ["F_max"]),
        (2, "chord-slope-ignored", ["F_max", "F_min"]),
        (3, "rounded-early", ["F_max", "F_min"]),
    ],
)
def test_each_hand_solutions_forces_follow_from_its_ordinates(number, cause, forces):
    verdicts = as_worked_by_hand(number)
    assert verdicts["ordinate_right"].mistake == cause
    assert [name for name, verdict in verdicts.items() if verdict.followed] == forces


def test_the_third_examples_left_ordinate_is_not_blamed_on_the_slope():
    # Ignoring the slope gives -0.25 / 0.8214, which is far from the hand solution's -0.55.
    solution = solved(3)[0]
    assert named(TrussSlopedChord, solution, "ordinate_left", -0.3044) == "chord-slope-ignored"
    verdict = as_worked_by_hand(3)["ordinate_left"]
    assert (verdict.status, verdict.mistake) == ("incorrect", None)


def test_a_tension_is_not_taken_for_the_compression_under_a_wrong_wheel():
    # With the leading wheel at the negative peak, the member is in tension.
    assert named(TrussSlopedChord, solved(3)[0], "F_min", 62.43) is None


def test_a_near_neighbour_is_a_wrong_wheel_in_a_train_of_wheels_alone():
    givens = Givens(
        units="US", panel=25, heights=(22, 30, 34), member="U2L3", wheels=(10, 40, 40), gaps=(10, 9)
    )
    solution = TrussSlopedChord().solve(givens)
    leading = 0.42111 * (10 + 40 * 65 / 75 + 40 * 56 / 75)
    assert named(TrussSlopedChord, solution, "F_max", leading) == "wrong-wheel"
