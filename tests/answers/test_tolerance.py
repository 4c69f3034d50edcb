from decimal import Decimal

import pytest

from grader.answers import Rules, Tolerance, key_text, tolerance_text
from tests.answers.helpers import SKETCH, TABLE, mark, number

ABSOLUTE = Tolerance(kind="absolute", value=0.1)
FIGURES = Tolerance(kind="figures", value=3)


def accepted(part, texts, **rules):
    return [text for text in texts.split() if mark(part, text, **rules).status == "correct"]


def test_the_edge_is_inside_whatever_floats_make_of_it():
    for digits in range(1, 400):
        key = Decimal(digits * (-1) ** digits).scaleb(digits % 13 - 8)
        texts = [str(key * Decimal(f)) for f in ("0.9899999", "0.99", "1.01", "1.0100001")]
        assert accepted(number(float(key)), " ".join(texts)) == texts[1:3]


@pytest.mark.parametrize("key", [0, 3e-14, -2e-7])
def test_a_zero_key_has_the_floor(key):
    assert accepted(number(key, scale=50), "-0.051 -0.049 0 0.049 0.051") == [
        "-0.049",
        "0",
        "0.049",
    ]
    assert key_text(number(key, scale=50)) == "0"


def test_the_floor_includes_its_edge():
    assert accepted(number(0, scale=70), "0.07 -0.07 0.0700001") == ["0.07", "-0.07"]


def test_a_zero_key_without_a_scale_accepts_only_zero():
    assert accepted(number(0), "0 1e-30") == ["0"]


def test_a_tiny_key_has_the_floor_but_accepts_neither_zero_nor_the_wrong_sign():
    texts = "-0.02 0 1e-9 0.009 0.011 0.06 0.071"
    assert accepted(number(0.02, scale=50), texts) == ["0.011", "0.06"]


def test_the_floor_does_not_overrule_a_strict_tolerance():
    strict = Tolerance(value=0.0001)
    assert accepted(number(50, scale=50), "50.005 50.006", tolerance=strict) == ["50.005"]


def test_absolute_tolerance_has_no_floor():
    part = number(0.7, scale=1000, tolerance=ABSOLUTE)
    assert accepted(part, "0.59 0.6 0.8 0.81") == ["0.6", "0.8"]


@pytest.mark.parametrize(
    ("key", "right", "wrong"),
    [
        (782.46, "782 781.6 782.9", "783 781.4"),
        (782.5, "782 783", "781 784"),
        (999.7, "1000 999.3", "999 1010"),
        (-0.0012345, "-0.00123", "-0.0012 -0.00124 0"),
        (0, "0 0.04", "0.06"),
    ],
)
def test_significant_figures(key, right, wrong):
    assert accepted(number(key, scale=50, tolerance=FIGURES), f"{right} {wrong}") == right.split()


def test_the_instructor_s_tolerance_comes_before_the_part_s():
    part, texts = number(100, tolerance=Tolerance(value=0.02)), "102 105 110"
    assert accepted(part, texts) == ["102"]
    rules = {"tolerance": Tolerance(value=0.05)}
    assert accepted(part, texts, **rules) == ["102", "105"]
    assert len(accepted(part, texts, part_tolerances={"M": Tolerance(value=0.1)}, **rules)) == 3


@pytest.mark.parametrize(
    ("kind", "value"), [("relative", 1), ("figures", 2.5), ("figures", 11), ("absolute", 0)]
)
def test_unusable_tolerances_are_refused(kind, value):
    with pytest.raises(ValueError, match=r"under 100 %|whole number|greater than 0"):
        Tolerance(kind=kind, value=value)


def test_the_rule_in_words():
    part = number(782.5, "kN*m", scale=900)
    assert tolerance_text(part, Rules()) == "Your answer must be within 1 % of the exact value."
    assert tolerance_text(number(0, "kN*m"), Rules()) == tolerance_text(part, Rules())
    assert "within 0,1 kN·m" in tolerance_text(part, Rules(tolerance=ABSOLUTE, decimal_mark=","))
    assert "right to 3 significant figures" in tolerance_text(TABLE, Rules(tolerance=FIGURES))
    assert "within 0.1 kN" in tolerance_text(SKETCH, Rules(tolerance=ABSOLUTE))


def test_a_displayed_key_is_short_and_never_ambiguous():
    keys = [782.4999, 1.2341, 1.234, -0.375, 12345.6, 2e-9, 4.789e11]
    shown = ["782.5", "1.2341", "1.2340", "-0.375", "12350", "2e-9", "4.7890e11"]
    assert [key_text(number(key)) for key in keys] == shown
    assert key_text(number(782.5), Rules(decimal_mark=",")) == "782,5"
