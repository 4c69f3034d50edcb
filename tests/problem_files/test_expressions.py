import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader_structures.mechanics.expressions import ExpressionError, parse_expression

VALUES = {"L": 6.0, "E": 2.0, "I": 3.0, "lambda": 0.5, "min": 4.0, "θ": 30.0, "if": 1.0}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("-L^2", -36),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("12 / 3 / 2", 2),
        ("E * I * lambda + if", 4),
        ("min(min, L, 5)", 4),
        ("2e3 + .5 + 1.", 2001.5),
        ("sin(radians(θ))", 0.5),
        ("L * cos(pi / 2)", 0),
        ("0.1 * 3", 0.3),
        ("0.1 + 0.2 - 0.3", 0),
        ("−L² × 2", -72),
        ("round(2.5) + floor(0.3 / 0.1) + ceil(1.2) + abs(-1)", 9),
        ("hypot(3, 4) + sqrt(16) + tan(pi / 4)", 10),
    ],
)
def test_values(text, value):
    assert parse_expression(text).value(VALUES) == value


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("1 < E <= 2 < I", True),
        ("1 < I < E", False),
        ("0.1 + 0.2 == 0.3", True),
        ("0.1 * 3 > 0.3", False),
        ("not L > 7 and E != 2 or I ≥ 3", True),
        ("not (L > 5 or E > 5)", False),
        ("E == 2 or 1 / (E - 2) > 0", True),
    ],
)
def test_conditions(text, holds):
    assert parse_expression(text, condition=True).value(VALUES) == holds


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9**9**9", "larger than the limit"),
        ("1e999", "larger than the limit"),
        ("(" * 21 + "1" + ")" * 21, "nested deeper than the limit of 20"),
        ("-" * 400 + "1", "nested deeper"),
        ("1+" * 250 + "1", "longer than the limit of 500"),
        ("1 / (L - 6)", "divides by zero"),
        ("(-8)^0.5", "has no value"),
        ("2L", "write \\* to multiply"),
        ("L.real", "cannot be read at '.'"),
        ("open(L)", "unknown function 'open'"),
        ("[L]", "cannot be read"),
        ("sqrt(1, 2)", "one number"),
        ("(L", "closing bracket"),
        ("", "unfinished"),
        ("L > 2", "is a condition"),
        ("(L > 2) + 1", "arithmetic on a condition"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ExpressionError, match=cause):
        parse_expression(text).value(VALUES)


def test_a_condition_must_compare():
    for text in ("L - 1", "L and E", "L = 2"):
        with pytest.raises(ExpressionError):
            parse_expression(text, condition=True)


_TREES = st.recursive(
    st.integers(1, 9).map(lambda n: f"{n}.5") | st.sampled_from(["L", "E"]),
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*"), inner).map(" ".join)
        | inner.map("-({})".format)
        | inner.map("({}) / 4".format)
    ),
    max_leaves=8,
)


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(_TREES)
def test_arithmetic_is_pythons(text):
    assert parse_expression(text).value(VALUES) == pytest.approx(eval(text, {}, VALUES))


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"()+-*/^,<=9L0 ", "not ", "max", "1e30", "²"]), max_size=12))
def test_any_text_has_a_finite_value_or_is_refused(tokens):
    try:
        expression = parse_expression("".join(tokens))
        assert math.isfinite(expression.value(dict.fromkeys(expression.names, 2.0)))
    except ExpressionError as error:
        assert str(error)
