"""Answers as students write them. Each string holds several, between bars."""

import pytest

from grader import check_number
from grader.answers import Rules, echo
from tests.answers.helpers import SKETCH, TABLE, mark, number

FROM_A = ("A", "the left end")
READ = [
    ("kN", None, 12, "R_A = 60/5 = 12 kN|R_A = R_B = 12|R = wL/2 = 4*6/2 = 12 kN|T1 = 12"),
    ("kN", None, 12, "d = 5wL^4/384EI = 12|12000 N = 12 kN|Answer: R = 12|∴ R = 12|(b) R = 12"),
    ("kN", None, 12, "M(x=3) = 12|60/5 => 12|85/7.1 ≈ 12|24 sin 30 = 12|12 kN (60/5)"),
    ("kN", None, 12, "12 kN (12000 N)|12.0.|12 kN.|12?|12 kN ✓|12 (+)|12 (by symmetry)"),
    ("kN", None, 12, "12 kN approx|12 (3 s.f.)|12 to 2sf|12 (rounded up)|12 kN at A|2 (2+4)"),
    ("kN", None, 12, "12 кН|12кн|12000 Н|12 килоньютонов|12 千牛|12千牛顿|12 キロニュートン"),
    ("kN", None, 12, "12 킬로뉴턴|١٢ كيلو نيوتن|१२ किलोन्यूटन|12 κΝ|12 kН|12 กิโลนิวตัน"),
    ("kN", None, 12, "1.2.10^1|4*10-14*2|8*105/70|2.4(5)|0.012×1000|1*10+2|It is: 12|12 k N"),
    ("kN", None, -12, "12 (-ve)|12 -ve|-ve 12|12 kN (negative)|-12 (-ve)|12 (-)"),
    ("kN", None, 0, "0 (zero force member)|0 kN (no load)|zero force member|zero (by symmetry)"),
    ("kN", "up", 26, "26↑|↑26|26 kN (↑)|26 ⬆️|26 Upwards|26 kN acting upwards|R_left = 26"),
    ("kN", "up", 26, "26 in the upward direction|26 kN (up) ↑|26 kN up at A|26 (rounded down)"),
    ("kN", "up", -26, "26 kN ⇓|26 kN, downward|26 kN - down|-26 down|down: 26|R down = 26"),
    ("kN", "up", -26, "R = -26 = 26 kN down|R = 52/2 = 26 ↓|26 (down, -ve)|26 кН вниз|26千牛向下"),
    ("kN", "down", 26, "26 down|26 ↓|26"),
    ("kN", "right", -12, "12 <-|12 kN to the left|12 ←|12 leftwards|12 kN (to the left)"),
    ("kN", "left", -12, "12 ->|12 →|12 towards the right|12 ➡️"),
    ("kN", "tension", -12, "F_BC = 12 (C)|compression force = 12|F = -12 = 12 C|12 kN сжатие"),
    ("kN", "tension", 12, "F_C = 12|C1 = 12|12 kN at C|12 kN at C (T)"),
    ("kN", "tension", 98.0665, "10 t (T)|10 t in tension|10t T"),
    ("kN", "tension", -98.0665, "10 t C|10 t, compression"),
    ("ft", "sagging", 1, "12 in (sag)|12 in, sagging|12 in.,"),
    ("kN", "compression", 12, "12 C|12 kN in compression"),
    ("m", "up", -0.0104, "10.4 mm ↓|52/5 = 10.4 mm down|-0.0104 m (10.4 mm down)|10,4 мм вниз"),
    ("ft", "up", -0.5, "6 in down|6 in ↓"),
    ("kN*m", "anticlockwise", -40, "40 c.w.|40 clock wise|40 ↻|40 in clockwise direction"),
    ("kN*m", "clockwise", -40, "40 CCW|40 c.c.w.|40 ACW|40 anti clockwise|40 kNm ⟲|M_ccw = 40"),
    ("kN*m", "clockwise", 40, "40 кН·м|40 кНм cw|40 千牛·米"),
    ("kip*ft", "sagging", 5, "60 kip in sagging|60 k-in sagging|5 in sagging|5 k-ft"),
    ("deg", None, 45, "atan(1)|tan-1(1)|tan⁻¹(1)°|arctan 1|atan(1) rad|atan(1)*180/pi"),
    ("deg", None, 45, "90-atan(1)|45⁰|45^o|45 град|45度|acos(sin(45))"),
    ("rad", None, 0.785398163397, "atan(1)|atan(1)*pi/180|atan(1) deg"),
    ("kN", None, 10, "20*sin(30)|20sin30|20 sin 30°|20 Sin(30) kN|20xcos60|5cos60*4|20 sen 30"),
    ("kN", None, 10, "20sin(pi/6)|20sin(π/6 rad)|20sin(30*pi/180)|20sin(30 deg)|20sin(30⁰)"),
    ("kN", None, 10, "5/sin(30)|10sin30/cos60|40sin²30|40sin^2(30)|40sin(30)^2|5sec(60)"),
    ("kN", None, 10, "12.5cos(atan(3/4))|12.5sin(90-tan⁻¹(3/4))|10+cos(90)|-20sin(-30)"),
]
REFUSED = [
    ("kN", None, "0.002 or 0.1079", "2.10^-3|2,10^-3|2.10⁻³"),
    ("kN", None, "0.0025 or 22", "2.5 x 10 -3|2.5 x 10 - 3|2.5×10–3 kN"),
    ("kN", None, "2500 or 257.5", "2.5×103|2.5x103 kN|2.5·103|2.5(103)"),
    ("kN", None, "0.0025 or", "2.5x10(-3)|2.5(10-3)|2.5*10E-3|2.5^-3|2.5-03|2.510^-3|5.0×10-3/2"),
    ("kN", None, "12 kN or 53.3787 kN", "12k|12 K|12к|R = 12 k"),
    ("kN*m", None, "40 kN·m or 177.929 kN·m", "40 k m|40 k-m"),
    ("kN", None, "12.5 or 12.47", "12.5 (12.47)|12.5[12.47] kN|12.5 kN (12.47)|12.5 (12.47 kN)"),
    ("kN", None, "12 or the product 144", "12 (60/5)"),
    ("kN", None, "15 or 12", "R_A = 60/4 = 12 kN|15 = 12 = 12|30 sin 30 = 12"),
    ("kN", None, "1.42857142857 or 1.4", "10/7 = 1.4"),
    ("kN", None, "one value only", "R_A = 12 kN, R_B = 8 kN|R_A = 12 R_B = 8|Ra=12Rb=8|2R = 24"),
    ("kN", None, "words in brackets", "12 (in thousands)|12 (compresion)|12 kN (opposite)"),
    ("kN", None, "give just the size", "12 kN up|12 ↓|12 CW|12 kN (T)"),
    ("", None, "negative, or no unit", "0.5 (-)|0.5 [-]"),
    ("kN", "up", "26 or -26", "-26 up|26 up ↓|26 (down +ve)|-26 (+ve)|down = 26 up"),
    ("kN", "up", "“upward” or “downward”", "26 left|26 kN →|26 CW|26 T|26 sagging"),
    ("kN", "up", "-26 or 26", "26 down = 26"),
    ("kN", "up", "not a known unit", "26 not up|26 dwn"),
    ("kN", "right", "a name or a sense", "H_left = 12"),
    ("kN", "compression", "a name or a sense", "T = 12"),
    ("kN", "tension", "after the number", "(c) 12|c) 12"),
    ("m", "up", "inches", "0.4 in downward direction"),
    ("m", None, "Leave out “from A”", "5.19 m from A"),
    ("kN", None, "0.00872654 (in degrees) or 0.479426 (in radians)", "sin(0.5)|sin 0.5"),
    ("kN", None, "(in degrees) or", "sin(5)|sin(60*3.14/180)|5*atan(1)|sin(pi-60)"),
    ("deg", None, "(in degrees) or", "atan(0.01)*57.3"),
    ("kN", None, "Add brackets", "sin pi/3|20sin60/2|20/2sin30|sin30^2|atan 3/4"),
    ("kN", None, "not in both", "sin(30°+pi/6)"),
    ("kN", None, "larger than 1", "asin(2)"),
    ("kN", None, "divides by zero", "tan(90)|1/sin(180)"),
]


@pytest.mark.parametrize(("unit", "sign", "value", "texts"), READ)
def test_what_is_read(unit, sign, value, texts):
    expected = check_number(str(value), 1, unit).reading
    for text in texts.split("|"):
        assert check_number(text, 1, unit, sign=sign).reading == expected, text


@pytest.mark.parametrize(("unit", "sign", "message", "texts"), REFUSED)
def test_doubt_is_unreadable_and_says_why(unit, sign, message, texts):
    for text in texts.split("|"):
        verdict = check_number(text, 12, unit, sign=sign)
        assert verdict.status == "unreadable", text
        assert message in verdict.message, text


def test_a_distance_is_read_only_from_where_the_part_measures():
    agree = "5.19 m from A|5.19 (from a)|at 5.19 m from support A|5.19 m from the left-hand end"
    for text in [*agree.split("|"), "5.19 m to the right of A", "x from A = 5.19"]:
        assert check_number(text, 5.19, "m", origins=FROM_A).status == "correct", text
    for text in ["5.19 m from B", "5.19 from the right end", "x from B = 5.19", "5.19 right of B"]:
        verdict = check_number(text, 5.19, "m", origins=FROM_A)
        assert verdict.status == "unreadable", text
        assert verdict.message.endswith("Give the distance from A.")
    assert check_number("5 m right of L0", 5, "m", origins=["L0"]).status == "unreadable"
    assert check_number("5 m from L_0", 5, "m", origins=["L0"]).status == "correct"


def test_the_echo_and_a_wrong_verdict_name_the_angle_unit():
    part = number(1, "kN", sign="up")
    assert (
        echo(part, "20*sin(60) down", Rules()).message
        == "Read as -17.3205 kN (downward), with angles in degrees"
    )
    assert echo(part, "20*sin(pi/3)", Rules()).message.endswith("with angles in radians")
    assert mark(part, "20*sin(60)").message.endswith("It was read with angles in degrees.")


def test_cells_and_ordinates_are_read_alike():
    assert mark(TABLE, "60*sin(30) (-ve); 30 кНм; 0 | -0.4*30 = -12; -18. | -6").credit == 1
    assert mark(TABLE, "-30; sin(0.5); 0 | -12; -18 | -6").details == {"1,1": "unreadable"}
    rows = [row.model_copy(update={"sign": "clockwise"}) for row in TABLE.rows]
    text = "30 ccw; 30 ↻; 0 | -12; -18 | -6"
    assert mark(TABLE.model_copy(update={"rows": rows}), text).credit == 1
    assert mark(TABLE, text).status == "unreadable"
    shapes = " | straight; bulges_up; straight"
    assert mark(SKETCH, f"0; -8cos60 > 6 кН; 0; 0{shapes}").credit == 1
    sagging = SKETCH.model_copy(update={"sign": "sagging"})
    assert mark(sagging, f"0; 4 hogging > 6 sag; 0; 0{shapes}").credit == 1
    assert mark(SKETCH, f"0; -4k > 6; 0; 0{shapes}").status == "unreadable"
