import pytest

from grader_structures.numerals import numeral, tex_numeral, with_unit


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (784.9, "784.9"),
        (100.0, "100"),
        (-12.3456, "−12.35"),
        (-0.0, "0"),
        (9999.6, "10000"),
        (123456, "123500"),
        (28.125, "28.13"),
        (0.00012344, "0.0001234"),
        (4.789e11, "4.789×10¹¹"),
        (-2e-7, "−2×10⁻⁷"),
    ],
)
def test_four_significant_figures(value, text):
    assert numeral(value) == text


def test_round_off_beside_the_scale_is_zero():
    assert numeral(-3e-14, scale=50) == "0"
    assert numeral(-3e-4, scale=50) == "−0.0003"


def test_signs_units_and_maths():
    assert [numeral(v, signed=True) for v in (2, 0, -2)] == ["+2", "0", "−2"]
    assert [with_unit(-2.5, "kN"), with_unit(0.4, "")] == ["−2.5 kN", "0.4"]
    assert tex_numeral(-1.5e9) == r"-1.5 \times 10^{9}"


def test_nan_is_refused():
    with pytest.raises(ValueError, match="nan"):
        numeral(float("nan"))
