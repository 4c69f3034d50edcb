"""Formulas are read as students write them, and marked term by term."""

import json
import math
import random
from pathlib import Path

import pytest

from grader import FormulaPart, Mistake, NumberPart, Rules, Solution, Tolerance, check_formula
from grader.answers import check_parts, echo, key_text
from grader.answers.reading.algebra import read_formula
from grader.answers.reading.terms import expanded
from grader.plugin import markup

CASES = json.loads(Path(__file__).with_name("formula-answers.json").read_text("utf-8"))
SAG, MOMENT = "5*w*L^4/(384*EI)", "25*x - 5*x^2"


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["typed"])
def test_what_students_type(case):
    statuses = [case["status"]] if isinstance(case["status"], str) else case["status"]
    assert check_formula(case["typed"], case["expected"]).status in statuses


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (r"\frac{5wL^4}{384EI}", SAG),
        ("δ = 5 w L^4 / (384 E I)", SAG),
        ("(5/384)wL^4/EI", SAG),
        ("5WL**4/384ei", SAG),
        ("1.302e-2 wL^4/EI", SAG),
        ("M(x) = 25x − 5.02x²", MOMENT),
        ("½wL", "w*L/2"),
        ("2 x 3 x L", "6*L"),
        ("-1431/3EI", "-477/EI"),
        ("Pab/2L", "P*a*b/(2*L)"),
        ("1.414P", "sqrt(2)*P"),
        ("P√2", "sqrt(2)*P"),
        ("2Pcos(45°)", "sqrt(2)*P"),
        ("2P sin45", "sqrt(2)*P"),
        ("9.87EI/L²", "pi^2*EI/L^2"),
        ("PL1 + PL_2", "P*(L_1 + L2)"),
        ("αTL", "alpha*T*L"),
        ("Pb/(a+b)", "P - P*a/(a + b)"),
        ("W + wL", "w*L + W"),
        ("0", "0"),
    ],
)
def test_other_ways_to_write_it(typed, expected):
    assert check_formula(typed, expected).status == "correct"


@pytest.mark.parametrize(
    ("typed", "expected", "mistake"),
    [
        ("wL^4/8EI", SAG, "wrong-coefficient"),
        ("0.0133wL^4/EI", SAG, "wrong-coefficient"),
        ("25x - 5.1x^2", MOMENT, "wrong-coefficient"),
        ("2Pb/(a+b)", "P*b/(a + b)", "wrong-coefficient"),
        ("5wL^3/384EI", SAG, "wrong-power"),
        ("-5wL^4/384EI", SAG, "wrong-sign"),
        ("25x + 5x^2", MOMENT, "wrong-sign"),
        ("5wL^4/384", SAG, "missing-stiffness"),
        ("5wL^4/384*EI", SAG, "missing-stiffness"),
        ("25x - 5x^2 + 0.2", MOMENT, None),
        ("1e9x - 1e9x + 26x", MOMENT, None),
        ("1/(x - x)", MOMENT, None),
    ],
)
def test_mistakes_are_named(typed, expected, mistake):
    verdict = check_formula(typed, expected)
    assert (verdict.status, verdict.mistake) == ("incorrect", mistake)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1/2wL", "(1/2)*w*L or 1/(2*w*L)"),
        ("w/2L", "Add brackets"),
        ("wL2", "L*2 for a product, or L^2"),
        ("qL/2", "Use only w, L"),
        ("(wL/2", "not closed"),
        ("wL/0", "divides by zero"),
        ("wL^13", "at most 12"),
        ("9^999w", "too large"),
        ("(" * 21 + "w" + ")" * 21, "20 deep"),
        ("w" * 301, "300 characters"),
        ("wL = 2 = 3", "one formula"),
        ("", "Type a formula"),
    ],
)
def test_what_cannot_be_read_costs_no_attempt(typed, cause):
    verdict = check_formula(typed, "w*L/2")
    assert verdict.status == "unreadable"
    assert cause in verdict.message


def test_a_formula_follows_through_and_has_mistakes_of_its_own():
    forgot = Mistake(name="not-halved", hint="Halve it.", value="25*x - 10*x^2")
    parts = Solution(
        parts=(
            NumberPart(name="R", label="", key=25),
            FormulaPart(
                name="M",
                label="",
                key=MOMENT,
                unit="kN*m",
                ranges={"x": (0, 5)},
                mistakes=(forgot,),
                follows="R*x - 5*x^2",
            ),
        )
    ).parts

    def mark(reaction, moment):
        return check_parts(parts, {"R": reaction, "M": moment}, Rules())["M"]

    assert (mark("30", "30x - 5x^2").followed, mark("30", "30x - 5x^2").credit) == (True, 0.5)
    assert not mark("25", "30x - 5x^2").followed
    assert not mark("30", "30x - 6x^2").followed
    assert mark("25", "25x - 10x^2").mistake == "not-halved"
    assert mark("30", "25x - 5x^2 kN·m").status == "correct"


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"key": "w*"}, "unfinished"),
        ({"follows": "2*w"}, "does not give"),
        ({"key": "sqrt(-w)"}, "no value"),
    ],
)
def test_a_part_that_cannot_be_marked_is_refused(fields, cause):
    with pytest.raises(ValueError, match=cause):
        Solution(parts=(FormulaPart(**{"name": "M", "label": "", "key": "w", **fields}),))


def test_the_courses_rules_hold():
    part = FormulaPart(name="M", label="", key="0.125*w*L^2")
    rules = Rules(decimal_mark=",", tolerance=Tolerance(value=0.05))
    for typed in (key_text(part, rules), "0,13wL^2"):
        assert check_parts([part], {"M": typed}, rules)["M"].status == "correct"


def test_it_is_typeset_as_read_whatever_the_key():
    shown = echo(FormulaPart(name="M", label="", key=SAG), "wL^2/8EI", Rules())
    assert shown.typeset == r"$\frac{w {L}^{2}}{8 E I}$"
    assert "<mfrac>" in markup.inline(shown.typeset)


def test_any_text_gets_a_verdict_and_any_reading_means_what_was_typed():
    pick, readable = random.Random(0), 0
    pieces = [
        *"wwLL23+-*/^() .",
        "EI",
        "0.5",
        "sqrt",
        "cos",
        "²",
        "=",
        "\\frac",
        "e",
        "_",
        "°",
        "π",
    ]
    for _ in range(1500):
        typed = "".join(pick.choices(pieces, k=pick.randint(1, 9)))
        if (verdict := check_formula(typed, SAG)).status != "unreadable":
            readable += 1
            formula = read_formula(verdict.reading, ("w", "L", "E", "I")).formula
            point = {"w": 1.3, "L": 0.7, "E": 2.0, "I": 3.0}
            if "=" not in typed and math.isfinite(value := formula.at(point)):
                first = read_formula(typed, ("w", "L", "E", "I")).formula
                assert first.at(point) == pytest.approx(value, abs=1e-9), typed
            if terms := expanded(formula):
                values = []
                for powers, size in terms.items():
                    values.append(size)
                    for name, power in powers:
                        values[-1] *= point[name] ** power
                assert sum(values) == pytest.approx(formula.at(point)), typed
    assert readable > 150


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        ("-430.8", "correct"),
        ("-430.8/EI", "correct"),
        ("δ = −430.8 / (EI)", "correct"),
        ("430.8/EI down", "correct"),
        ("-430.8 kN·m³/EI", "correct"),
        ("-430.8 kN m^3", "correct"),
        ("-1292.4/3EI", "correct"),
        ("-400/EI - 30.8/EI", "correct"),
        ("-430.8/El", "correct"),
        ("-430.8 kN m^3/E1", "correct"),
        ("-1292.4/3el", "correct"),
        ("-43.08E1", "correct"),
        ("-1292.4/3E1", "unreadable"),
        ("430.8/EI", "incorrect"),
        ("-430.8EI", "unreadable"),
        ("-400 - 30.8/EI", "unreadable"),
    ],
)
def test_a_multiple_of_one_over_ei(typed, status):
    part = NumberPart(
        name="d", label="", key=-430.8, unit="m", sign="up", over="EI", over_unit="kN*m^3"
    )
    assert check_parts([part], {"d": typed}, Rules())["d"].status == status


@pytest.mark.parametrize("typed", ["5 kg", "5 kg/EI", "5/Ex"])
def test_advice_on_a_multiple_names_only_the_unit_above_the_line(typed):
    part = NumberPart(name="d", label="", key=1, unit="m", over="EI", over_unit="kN*m^3")
    assert "kN·m³" in echo(part, typed, Rules()).message


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        *((f"-5wL^4/384{each}", "looks like EI") for each in ("El", "E1", "el", "EL", "(E l)")),
        ("-5/384 wL^4/EI", "-(5/384)*w*L^4/(E*I) or -(5/(384*w*L^4))/(E*I)"),
        *((f"5wL^4/384EI {each}", "takes a sign") for each in ("down", "(downwards)", "↓")),
        (r"\left(5wL^4/384EI\right))", "cannot be read at"),
    ],
)
def test_a_habit_of_writing_costs_no_attempt(typed, advice):
    verdict = check_formula(typed, "-5*w*L^4/(384*EI)")
    assert verdict.status == "unreadable"
    assert advice in verdict.message
