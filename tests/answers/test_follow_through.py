import pytest

from grader import NumberPart, Rules
from grader.answers import check_parts, validate_parts
from grader.answers.formulas import parse_formula
from tests.answers.helpers import TABLE, number, slip

PARTS = [
    number(210, "kN", "R", mistakes=(slip("one-wheel-only", 15),)),
    number(782.5, "kN*m", "M", follows="R*5.25 - 320"),
    number(391.25, "kN*m", "half", follows="M/2"),
]


def check(rules=None, parts=PARTS, **answers):
    return check_parts(parts, answers, rules or Rules())


def test_a_wrong_reaction_carried_correctly_earns_the_share():
    verdicts = check(Rules(follow_through=0.75), R="200000 N", M="730", half="365")
    assert [v.credit for v in verdicts.values()] == [0, 0.75, 0.75]
    assert (verdicts["M"].status, verdicts["M"].followed) == ("incorrect", True)
    assert "follows correctly" in verdicts["M"].message
    assert "75 %" in verdicts["M"].message


def test_the_order_of_the_answers_does_not_matter():
    assert check(M="730", R="200")["M"].credit == 0.5


def test_a_right_answer_after_a_wrong_one_is_simply_right():
    verdict = check(R="200", M="782.5")["M"]
    assert (verdict.credit, verdict.followed) == (1, False)


@pytest.mark.parametrize(
    ("reaction", "moment"),
    [
        ("0", "-320"),
        ("1", "-314.75"),
        ("20.9", "-210.3"),
        ("2101", "10710"),
        ("1e9", "5.25e9"),
        ("200", "700"),
        ("abc", "730"),
        ("212", "793"),
        ("320/5.25", "0"),
    ],
)
def test_what_earns_nothing(reaction, moment):
    verdict = check(R=reaction, M=moment)["M"]
    assert (verdict.credit, verdict.followed) == (0, False)


@pytest.mark.parametrize("reaction", [21, 2100, -210, 15])
def test_a_factor_of_ten_a_wrong_sign_and_a_known_slip_are_plausible(reaction):
    assert check(R=str(reaction), M=str(reaction * 5.25 - 320))["M"].followed


def test_a_value_that_itself_followed_is_plausible_however_small():
    assert check(R="62", M="5.5", half="2.75")["half"].followed


def test_a_carried_slip_is_not_named_again_unless_that_earns_more():
    answers = {"M": "-782.5", "half": "-391.25"}
    assert check(**answers)["half"].mistake is None
    verdict = check(Rules(mistake_credit={"wrong-sign": 0.8}), **answers)["half"]
    assert (verdict.mistake, verdict.credit, verdict.followed) == ("wrong-sign", 0.8, False)


def test_with_no_share_the_student_is_still_told():
    verdict = check(Rules(follow_through=0), R="200", M="730")["M"]
    assert (verdict.credit, verdict.followed) == (0, False)
    assert "follows correctly" in verdict.message


def test_a_right_input_may_be_carried_as_typed_or_unrounded():
    parts = [number(100, name="a"), number(80, name="b"), number(20, follows="a - b")]
    for moment in ("10", "10.9"):
        assert check(parts=parts, a="100.9", b="90", M=moment)["M"].followed
    assert check(parts=parts, b="90", M="10")["M"].followed


def test_a_formula_with_no_value_earns_nothing():
    parts = [number(5, name="a"), number(1 / 3, follows="1/sqrt(a^2 - 16)")]
    assert [check(parts=parts, a=a, M="1")["M"].credit for a in ("3", "4")] == [0, 0]


def test_a_number_follows_from_a_cell():
    parts = [TABLE, number(-36, "kN*m", follows="c - 30")]
    assert check(parts=parts, table="-30; 30; 0 | -12; -18 | -12", M="-42")["M"].followed


def test_an_answer_to_no_part_is_unreadable():
    assert check(Q="1")["Q"].status == "unreadable"


def test_any_route_earns_follow_through():
    parts = [
        NumberPart(name="A", label="", key=10),
        NumberPart(name="B", label="", key=20),
        NumberPart(name="M", label="", key=25, follows="highest(9, 0, A, -1); 5*B - 75"),
    ]
    validate_parts(parts)
    for typed, followed in (("36", True), ("35", True), ("40", False)):
        verdicts = check_parts(parts, {"A": "12", "B": "22", "M": typed}, Rules())
        assert verdicts["M"].followed == followed


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("highest(2, 0, 10, -1)", 16),
        ("lowest(3, 0, -3, 0, 1)", -2),
        ("root(9, 6, -5, 1)", 2),
        ("root(1, 6, -5, 1)", None),
        ("largest(3, -4, 1)", -4),
    ],
)
def test_the_functions_of_a_diagram(formula, value):
    assert parse_formula(formula).value({}) == pytest.approx(value)
