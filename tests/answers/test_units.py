import math
from concurrent.futures import ThreadPoolExecutor

import pytest

from grader import check_number
from grader.answers import validate_parts
from grader.answers.reading import unit_spellings, units
from grader.answers.reading.numbers import read_number
from grader.answers.reading.units import unit_text
from tests.answers.helpers import number

LBF, FT, IN = 4.4482216152605, 0.3048, 0.0254

# For each part's unit: the size in it of one typed unit, and ways to type that.
SPELLINGS = [
    (
        "kN*m",
        1,
        "kNm|KNM|knm|kn-m|kN m|kN*m|kN×m|kN x m|kN⋅m|kN–m|m kN|m·kN|(kNm)|[kN·m]|k N m|"
        "kNm.|kilonewton metres|kilo-newton-meter|Kilonewtonmeter|kN metre|ｋＮｍ",
    ),
    ("kN*m", 1e-3, "Nm|N·m|nm|NM|newton meters|kNmm"),
    ("kN*m", 1e-6, "Nmm|N-mm|mNm"),
    (
        "kN*m",
        LBF * FT,
        "kip-ft|ft-kips|k·ft|kft|ft-k|ftk|kip ft|KIP-FT|k'|k-'|kip-feet|foot-kips|ft.-kips|kips.ft",
    ),
    ("kN*m", LBF * FT / 1000, "lb-ft|ft-lbs|lbf·ft|ftlb|ft.lb.|foot-pounds|pound-force foot"),
    ("kN*m", LBF * IN, 'kip-in|in-k|k"|inch-kips'),
    ("kN*m", 9.80665, "t·m|tm|tf-m|tonne metres"),
    ("kN", 9.80665, "t|tf|tonnes|tonne-force|tonnes force|metric tons"),
    ("N", 9.80665, "kgf|kg-f|kilogram-force"),
    ("kN", 1000, "MN|mn|Mn|meganewtons"),
    ("kN", 1e-6, "mN"),
    ("lb", 1000, "k|K|kips|Kips|klb"),
    ("kip", 1e-3, "lb|lbs.|LB|lb_f|#|pounds"),
    ("kN/m", 1, "kN / m|kN per metre|kN m^-1|kN·m⁻¹|kNm-1|kN m-1|N/mm|kn/M"),
    ("kN/m", LBF / FT, "klf|KLF|k/ft|kips per foot|k/'"),
    ("MPa", 1, "mpa|Mpa|MPA|N/mm2|N/mm²|N/mm^2|N/mm**2|MN/m²|N per sq mm|N/(mm·mm)|㎫"),
    ("MPa", 1e-9, "mPa"),
    ("MPa", LBF / IN**2 / 1e6, "psi|PSI|lb/in2|pounds per square inch|lb/sq. in."),
    ("MPa", LBF / IN**2 / 1e3, "ksi|k/in²"),
    ("kPa", LBF / FT**2, "ksf|kip/ft^2"),
    ("kN/m^3", LBF / FT**3 / 1000, "pcf|lb per cubic foot"),
    ("m^4", IN**4, "in^4|in4|in⁴|in.^4|in.4|inches^4"),
    ("m^4", 1e-12, "mm4|mm⁴|mm^(4)|MM4|mm^{4}"),
    ("kN*m^2", 1, "kNm2|kNm²|kN-m^2|kN m squared"),
    ("kN*m**2", LBF * IN**2, "k-in2|kip·in²"),
    ("kN*m/rad", 1, "kNm/rad|kNm per radian|kNm"),
    ("kN*m/rad", 180 / math.pi, "kNm/°"),
    ("1/m", 1, "1/m|/m|m^-1|m⁻¹|per m|kN/kNm|kN/kN·m"),
    ("1/m", 1000, "1/mm|/mm"),
    ("m", 1e-6, "µm|μm|um|microns"),
    ("m", 1, "M|metres|kNm/kN"),
    ("rad", math.pi / 180, "°|º|deg|Degrees"),
    ("rad", 1e-3, "mrad"),
    ("", 1, "kN/kN|m/m"),
    ("", 0.01, "%|percent|per cent"),
    ("m/s", 1 / 3.6, "km/h|kilometres per hour"),
    ("kg", 0.45359237, "lb|pounds"),
    ("t", 1e-3, "kg|KG|kilograms"),
    ("J", 1000, "kJ|kN m|Kilojoules"),
    ("ohm", 1000, "kΩ|kΩ|V/mA"),
]


@pytest.mark.parametrize(("unit", "size", "texts"), SPELLINGS)
def test_spellings(unit, size, texts):
    for text in texts.split("|"):
        gaps = [" "] if text[0].isdigit() else [" ", ""]
        for gap in gaps:
            assert read_number(f"2.5{gap}{text}", unit, None).value == pytest.approx(
                2.5 * size, rel=1e-9, abs=0
            ), text


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        *[
            (text, "ft", 12.5)
            for text in [
                "12'6\"",
                "12'-6\"",
                "12′ 6″",
                "12’ 6”",
                "12' 6''",
                "12'6",
                "12 ft 6 in",
                "12 ft. 6 in.",
                "12 feet, 6 inches",
                "12.5'",
                '150"',
                "12 1/2 ft",
            ]
        ],
        *[(text, "in", 150.5) for text in ["12' 6 1/2\"", "12'-6½\"", "12'-6-1/2\"", "12' 6.5\""]],
        ("-0' 6\"", "ft", -0.5),
        ("12' 6\"", "m", 3.81),
        ("12'500", "ft", 12500),
        ("21°48'", "deg", 21.8),
        ("-21° 48′ 36″", "deg", -21.81),
    ],
)
def test_feet_and_inches_and_minutes_of_arc(text, unit, expected):
    assert read_number(text, unit, None).value == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        *[
            (text, unit, "wrong kind")
            for text, unit in [
                ("1 J", "N*m"),
                ("1 kg", "N"),
                ("1 Nm", "m"),
                ("1°", ""),
                ("1 rad", ""),
                ("1 %", "rad"),
                ("1 m/m", "rad"),
                ("1 kN", ""),
                ("1 mm3", "m^4"),
                ("1 Hz", "rad/s"),
                ("1' 6\"", "kN"),
                ("1 kNm", "kN/m"),
                ("1 mW", "dBm"),
            ]
        ],
        *[
            (text, "kN", "not a known unit")
            for text in [
                "1 kN/",
                "1 (kN",
                "1 kN)",
                "1 kN + 1 kN",
                "1 kN^99",
                "1 kN kN/kN kN/kN kN/kN kN/kN",
            ]
        ],
        ("1 kN; 1000 N", "kN", "one value only"),
        ("1 ton", "kN", "short, long or metric"),
        ("1' 14\"", "ft", "less than 12"),
    ],
)
def test_units_that_do_not_fit(text, unit, cause):
    verdict = check_number(text, 1, unit)
    assert verdict.status == "unreadable"
    assert cause in verdict.message


@pytest.mark.parametrize(
    "unit",
    [
        "kN*m",
        "kN * m ** 2",
        "kN/m*s",
        "1/m",
        "1/(kN*m)",
        "deg",
        "degC",
        "delta_degC",
        "K",
        "C",
        "T",
        "mol/L",
        "J/(kg*K)",
        "MPa*m^0.5",
        "eV",
        "dB",
        "%",
        "furlong/fortnight",
        "ms",
        "min",
        "nm",
        "m*s^-2",
        "kip-ft",
        "lb",
        "e",
        "dimensionless",
    ],
)
def test_any_unit_can_be_typed_as_it_is_shown(unit):
    validate_parts([number(2.5, unit)])
    for text in (unit, unit_text(unit)):
        assert check_number(f"2.5 {text}", 2.5, unit).status == "correct"
    assert check_number(check_number("2.5", 2.5, unit).reading, 2.5, unit).status == "correct"


def test_units_are_shown_as_in_print():
    shown = [unit_text(unit) for unit in ["kN*m", "m^4", "kN * m**2", "kN/m", "s^-1", "deg", ""]]
    assert shown == ["kN·m", "m⁴", "kN·m²", "kN/m", "s⁻¹", "°", ""]


def test_pint_knows_every_symbol_in_the_tables():
    words = unit_spellings._STRUCTURAL | unit_spellings._GENERAL
    symbols = {symbol for symbols in words.values() for symbol in symbols}
    assert [symbol for symbol in symbols if units._measure(((symbol, 1),)) is None] == []


def test_no_two_structural_spellings_differ_only_in_case():
    for word, symbols in unit_spellings._FOLDABLE.items():
        assert unit_spellings._FOLDED[word.lower()] == symbols, word


def test_threads_share_one_registry():
    units._registry.cache_clear()
    units._ask_pint.cache_clear()
    with ThreadPoolExecutor(8) as pool:
        verdicts = list(pool.map(lambda _: check_number("1000 N", 1, "kN"), range(8)))
    assert {verdict.status for verdict in verdicts} == {"correct"}
    assert units._registry.cache_info().misses == 1
