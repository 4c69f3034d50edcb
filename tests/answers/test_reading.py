import json
import math
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

from grader import check_number
from grader.answers import Rules, echo
from grader.answers.reading.numbers import MAX_NUMBER_LENGTH, read_number
from tests.answers.helpers import mark, number

CASES = [
    case
    for name in ("typed-answers.json", "more-typed-answers.json")
    for case in json.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))
]
CHARACTERS = [chr(code) for code in range(0x20000)]


def value(text, unit="", decimal_mark=None, sign=None):
    return read_number(text, unit, decimal_mark, sign).value


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['typed']}|{case['expected']}")
def test_typed_answers(case):
    more = {name: case[name] for name in ("scale", "sign") if name in case}
    verdict = check_number(case["typed"], case["expected"], case["unit"], **more)
    allowed = case["status"] if isinstance(case["status"], list) else [case["status"]]
    assert verdict.status in allowed
    assert verdict.message


def test_every_script_of_digits():
    zeros = [c for c in CHARACTERS if unicodedata.decimal(c, None) == 0]
    assert len(zeros) > 60
    for zero in zeros:
        digits = {ord("0") + n: ord(zero) + n for n in range(10)}
        assert value("12345.6789e01".translate(digits)) == 123456.789


def test_every_dash_is_a_minus():
    dashes = [c for c in CHARACTERS if unicodedata.category(c) == "Pd"]
    for dash in [*dashes, *"−˗➖₋ー"]:
        assert value(f"{dash}4.5e{dash}1") == -0.45, hex(ord(dash))


def test_every_space_separates_and_groups():
    for space in filter(str.isspace, CHARACTERS):
        assert value(f"{space}1{space}782.5{space}kN{space}m{space}", "kN*m") == 1782.5


def test_every_vulgar_fraction():
    for fraction in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞":
        size = unicodedata.numeric(fraction)
        assert value(fraction) == pytest.approx(size)
        assert value(f"-1 234{fraction}") == pytest.approx(-1234 - size)
        assert value(f"1/{fraction}") == pytest.approx(1 / size)


SPELLINGS = {
    1234567.5: [
        "1,234,567.5",
        "1.234.567,5",
        "1 234 567,5",
        "1'234'567.5",
        "1’234’567,5",
        "12,34,567.5",
        "١٬٢٣٤٬٥٦٧٫٥",
        "１，２３４，５６７．５",
    ],
    1234000: ["1,234,000", "1.234.000", "1 234 000", "1234000.", "1234,000e3"],
    0.00004: [
        "0.000 04",
        "4E-5",
        "4e−05",
        "4 e -5",
        "4 E - 5",
        "4×10⁻⁵",
        "4·10^-5",
        "4*10**-5",
        "4 x 10^(-5)",
        "4X10^{-5}",
        "4 10^-5",
        r"4\times10^{-5}",
        "4⋅10⁻⁵",
        ",00004",
        "4х10^-5",
        "40*10^−6",
        "4/10^5",
        "4.e-5",
        "4(10^-5)",
        "4(10)^-5",
    ],
    12.5: [
        "12.500",
        "12,5",
        "12,50",
        "12,5000",
        "12 1/2",
        "12½",
        "12 ½",
        "12¹⁄₂",
        "25÷2",
        "25⁄2",
        "\u200e12.5\u200b",
        "=12.5",
        "≈ 12.5",
        "~12.5",
        "R_A=12.5",
        "M(x, 5) = 12.5",
        "δ: 12.5",
        "M_{max} ≈ 12.5",
        "(12.5)",
        "[10+2.5]",
        "5*2.5",
        "5·2.5",
        "5(2.5)",
        "10--2.5",
        "15+-2.5",
        "-(-12.5)",
        "5²/2",
        "1,25e1",
        "Mₘₐₓ = 12.5",
        "ΣF = 12.5",
        "12. 5",
        "12.5,",
        "12.5;",
        "About 12.5",
        "approx. 12.5",
        "(+)12.5",
        "12.50…",
    ],
    -12.5: ["-12 1/2", "- 25/2", "-5^2/2", "(-12.5)", "V = −12.5", "25/-2"],
    -0.5: ["minus 0.5", "Negative .5", "(-)0.5", "V = (−) 1/2", "-0. 5"],
    10 * math.sqrt(2): [
        "10√2",
        "10 √(2)",
        "√200",
        "20/√2",
        "10sqrt2",
        "10 SQRT(2)",
        "10*2^0.5",
        r"10\sqrt{2}",
    ],
    2 * math.pi: ["2π", "2*pi", "2 pi", "pi x 2"],
    512: ["2^3^2"],
    0: ["0.1+0.2-0.3", "-0", "0e0", "0,000", "zero", "F = Nil"],
}


@pytest.mark.parametrize(("text", "expected"), [(t, v) for v, ts in SPELLINGS.items() for t in ts])
def test_ways_to_write_a_number(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    "text",
    [
        " ",
        "-",
        ".",
        ",",
        "e5",
        "1e",
        "1e999",
        "10^400",
        "1e200*1e200",
        "0^-1",
        "sqrt(-1)",
        "(-8)^0.5",
        "5 5",
        "1,2,3",
        "1,23.5",
        "12, 5",
        "1.234,567.8",
        "1,234 567.5",
        "5-",
        "5+",
        "5*",
        "5/",
        "5^",
        "5)",
        "()",
        "+-5",
        "±5",
        "<5",
        "x >= 5",
        "5 = 6",
        "x = 5 or x = 6",
        "5 to 6",
        "5~6",
        "5;6",
        "0x1F",
        "1_000",
        "5j",
        "5!",
        "∞",
        "1/2π",
        "1.5½",
        "5\x00",
        "5\ud800",
        "5..",
        "5...",
        "4.5...5.5",
        "2. 2.5",
        "2. 10^3",
        "5,,",
        "minus -5",
        "zero point five",
        "1⁄0",
        "(" * 90 + "5" + ")" * 90,
        "√" * 150 + "5",
        "1^" * 90 + "1",
    ],
    ids=ascii,
)
def test_text_that_is_no_number(text):
    verdict = check_number(text, 5)
    assert (verdict.status, verdict.credit, verdict.reading) == ("unreadable", 0, "")
    assert verdict.message.isprintable()


@pytest.mark.parametrize(
    ("text", "decimal_mark", "both"),
    [
        ("12,500", None, "12500 or 12.5"),
        ("-1,234 in", None, "1234 or 1.234"),
        ("2*1,500", None, "1500 or 1.5"),
        ("12.375", ",", "12,375 or 12375"),
        ("782·5", None, "782.5 or 3910"),
        ("4x10-5", None, "4e-5 or 35"),
        ('6-1/2"', None, "6.5 or 5.5"),
    ],
)
def test_two_readings_are_both_given(text, decimal_mark, both):
    verdict = mark(number(12.5, "in"), text, decimal_mark=decimal_mark)
    assert verdict.status == "unreadable"
    assert both in verdict.message


@pytest.mark.parametrize(
    ("text", "decimal_mark", "expected"),
    [
        ("12,500", ".", 12500),
        ("12,500", ",", 12.5),
        ("12.500", ".", 12.5),
        ("782.5", ",", 782.5),
        ("782,5", ".", 782.5),
        ("0.375", ",", 0.375),
        ("1.782,5", ".", 1782.5),
    ],
)
def test_a_course_s_mark_settles_only_what_is_ambiguous(text, decimal_mark, expected):
    assert value(text, decimal_mark=decimal_mark) == expected


@pytest.mark.parametrize(
    ("sign", "expected", "texts"),
    [
        (
            "tension",
            42.5,
            [
                "42.5 T",
                "42.5t",
                "42.5 kN (T)",
                "42.5kN(T)",
                "T 42.5",
                "T42.5",
                "T = 42.5",
                "42.5 kN, in tension",
                "F = 42.5 Tensile",
            ],
        ),
        (
            "tension",
            -42.5,
            [
                "42.5C",
                "42.5 kN c",
                "-42.5 C",
                "42.5 [C]",
                "42.5 kN comp.",
                "compression 42.5 kN",
                "C = 42.5",
                "(C) 42.5",
                "F = C 42.5",
                "42500 N compression",
                "42.5 С",
            ],
        ),
        ("sagging", 42.5, ["42.5 sagging", "42.5 kN (sag)"]),
        ("sagging", -42.5, ["42.5 Hogging", "−42.5 hogging", "hogging: 42.5"]),
    ],
)
def test_words_for_the_sense(sign, expected, texts):
    for text in texts:
        assert value(text, "kN", sign=sign) == expected, text


@pytest.mark.parametrize(
    ("text", "sign", "cause"),
    [
        ("-42.5 T", "tension", "contradicts"),
        ("-42.5 sagging", "sagging", "contradicts"),
        ("42.5 T", None, "sign alone"),
        ("42.5 kN C", None, "sign alone"),
        ("42.5 hogging", "tension", "sign alone"),
        ("42.5 T C", "tension", "sign alone"),
        ("T 42.5 C", "tension", "sign alone"),
        ("T", "tension", "Type a number"),
    ],
)
def test_a_sense_that_does_not_fit_is_unreadable(text, sign, cause):
    verdict = mark(number(42.5, "kN", sign=sign), text)
    assert verdict.status == "unreadable"
    assert cause in verdict.message


@pytest.mark.parametrize(
    ("advice", "texts"),
    [
        ("the sign alone", ["12 kN up", "12 (downwards)", "12 kN ↑", "12 ⬆️", "12 kN to the left"]),
        ("the sign alone", ["12 CW", "12 ccw", "12 kN anti-clockwise", "12 counterclockwise"]),
        ("20*sin(60°)", ["24cos", "12/tanh 45"]),
        ("not one number", ["12, 5", "12 .5"]),
        ("unit once", ["9 kN + 3 kN", "24 kN/2", "15 kN - 3 kN"]),
        ("one value", ["R = 12, S = 8", "11 to 12", "12 up or 12 down"]),
    ],
)
def test_what_is_no_unit_is_not_called_one(advice, texts):
    for text in texts:
        verdict = check_number(text, 12, "kN")
        assert verdict.status == "unreadable", text
        assert advice in verdict.message, text


def test_a_phone_s_capital_makes_no_megametres():
    assert value("12 Mm", "m") == 0.012
    assert value("12 Mm", "Mm") == 12


def test_a_unit_ending_in_t_is_not_tension():
    assert value("-5 kip ft/ft", "kip", sign="tension") == -5


def test_the_length_limit_is_stated():
    assert check_number("5".rjust(MAX_NUMBER_LENGTH, "0"), 5).status == "correct"
    assert str(MAX_NUMBER_LENGTH) in check_number("5".rjust(MAX_NUMBER_LENGTH + 1, "0"), 5).message


def test_one_value_has_one_reading():
    same = ["782.5", "782,50", "1565/2", "782500 N m", "0.7825 MNm", "M = 7.825e2 kNm"]
    assert {check_number(text, 1, "kN*m").reading for text in same} == {"782.5 kN·m"}
    assert check_number("782.50000001", 1, "kN*m").reading == "782.50000001 kN·m"
    assert check_number("-0.0", 1).reading == "0"


def test_the_echo_shows_conversion_and_sense():
    part = number(1, "kN", sign="tension")
    assert echo(part, "10 kips C", Rules()).message == "Read as -10 kip = -44.4822 kN (compression)"
    assert echo(part, "1.5", Rules(decimal_mark=",")).message == "Read as 1,5 kN (tension)"
    assert not echo(part, "1 m", Rules()).readable


@pytest.mark.slow
def test_the_common_path_loads_neither_pint_nor_numpy():
    script = """
import sys, grader
from grader.answers import validate_parts
for text in ["782.5", "577.1", "1", "782.5 kNm", "782.5 kN·m", "782.5 m kN", "abc"]:
    grader.check_number(text, 782.5, "kN*m")
validate_parts([grader.NumberPart(name="M", label="M", key=1, unit="kip*ft^2")])
print(sorted({"pint", "numpy"} & set(sys.modules)))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "[]"
