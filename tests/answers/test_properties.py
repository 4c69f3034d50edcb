import math
from typing import get_args

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from grader import Cell, Row, SketchPart, Station, TablePart
from grader.answers import Rules, Tolerance, check_parts, echo, key_text, key_value
from grader.answers.kinds.sketch.rows import sketch_fields, sketch_text
from grader.answers.kinds.table.part import table_cells, table_text
from grader.answers.reading.senses import OPPOSITES, Sense
from grader.answers.reading.units import unit_text
from tests.answers.helpers import SKETCH, TABLE, choice, mark, number

seeded = settings(derandomize=True, deadline=None, max_examples=300)

PIECES = [
    *"0123456789.,'\" -+*/^()[]{}eEx·×√π²⁻½⁄=;|>\\°%#TC\n",
    "10",
    "999",
    "e308",
    "e-320",
    "kN",
    "m",
    "ft",
    "in",
    "sqrt",
    "per",
    "sq",
    "rad",
    "AB",
    "none",
    "up",
    *["sin(", "cos", "tan-1(", "atan(", "pi", "deg", "⁰", "↓", "↻", "cw", "left", "-ve"],
    *["k", "кН", "千牛", "R_A"],
    " from A",
    " (by symmetry)",
]
texts = st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(
    st.characters(), max_size=20
)
keys = st.floats(-1e15, 1e15) | st.integers(-99_999, 99_999).map(lambda n: n / 1000)
units = st.sampled_from(["", "kN", "kN*m", "ft", "deg", "m^4", "1/m", "degC"])
tolerances = st.one_of(
    st.none(),
    st.builds(Tolerance, value=st.floats(1e-15, 0.99)),
    st.builds(Tolerance, kind=st.just("absolute"), value=st.floats(1e-15, 1e3)),
    st.builds(Tolerance, kind=st.just("figures"), value=st.integers(1, 10)),
)
rules = st.builds(Rules, tolerance=tolerances, decimal_mark=st.sampled_from([None, ".", ","]))
signs = st.sampled_from(get_args(Sense))
sizes = st.integers(1, 999_999).map(lambda n: n / 100)
numbers = st.builds(
    number,
    keys,
    units,
    scale=keys.map(abs),
    sign=st.none() | signs,
    origins=st.sampled_from([(), ("A",)]),
)


@st.composite
def diagrams(draw):
    pairs = draw(st.lists(st.tuples(keys, keys), min_size=2, max_size=4))
    if draw(st.booleans()):
        rows = [Row(label="", cells=[Cell(key=key) for key in pair]) for pair in pairs]
        return TablePart(name="t", label="", columns=("a", "b"), rows=rows)
    stations = [Station(x=x, label="", ordinate=a, after=b) for x, (a, b) in enumerate(pairs)]
    return SketchPart(name="s", label="", stations=stations)


@pytest.mark.slow
@settings(seeded, max_examples=1000)
@given(numbers | st.sampled_from([TABLE, SKETCH, choice(("AB",), many=True)]), texts, rules)
def test_any_text_gets_a_verdict_that_agrees_with_the_echo(part, text, rules):
    verdict = check_parts([part], {part.name: text}, rules)[part.name]
    assert echo(part, text, rules).readable == (verdict.status != "unreadable")
    assert bool(verdict.reading) == (verdict.status != "unreadable")
    assert verdict.message.isprintable()


@pytest.mark.slow
@seeded
@given(numbers, keys, texts, rules)
def test_the_echo_owes_nothing_to_the_key(part, other, text, rules):
    twin = part.model_copy(update={"key": other, "scale": abs(other)})
    for typed in (text, str(part.key)):
        assert echo(part, typed, rules) == echo(twin, typed, rules)


@pytest.mark.slow
@seeded
@given(numbers | diagrams(), rules)
def test_a_displayed_key_earns_full_marks(part, rules):
    for decimal_mark in (None, ".", ","):
        verdict = mark(
            part, key_text(part, rules), tolerance=rules.tolerance, decimal_mark=decimal_mark
        )
        assert (verdict.status, verdict.credit) == ("correct", 1)
    assert mark(part, str(key_value(part)), tolerance=rules.tolerance).credit == 1


@seeded
@given(numbers)
def test_a_displayed_key_may_be_typed_with_its_unit(part):
    assert mark(part, f"{key_text(part)} {unit_text(part.unit)}").credit == 1


@pytest.mark.slow
@seeded
@given(numbers, st.floats(allow_nan=False, allow_infinity=False), rules)
def test_a_reading_typed_back_gets_the_same_verdict(part, answer, rules):
    verdict = mark(part, repr(answer), tolerance=rules.tolerance)
    assert mark(part, verdict.reading, tolerance=rules.tolerance) == verdict


@pytest.mark.slow
@settings(seeded, max_examples=100)
@given(sizes, signs, signs, st.sampled_from(["{} {}", "{} kN ({})", "R = {0}/1 = {0} kN, {1}."]))
def test_a_sense_gives_the_sign_or_costs_nothing(size, sign, word, form):
    verdict = mark(number(size, "kN", sign=sign), form.format(size, word))
    expected = {sign: "correct", OPPOSITES[sign]: "incorrect"}.get(word, "unreadable")
    assert verdict.status == expected
    assert mark(number(size, "kN"), form.format(size, word)).status == "unreadable"


@pytest.mark.slow
@settings(seeded, max_examples=100)
@given(
    st.integers(1, 999).map(lambda n: f"{n / 10:g}"),
    st.sampled_from(["×10{}", " x 10{}", "*10{}", "·10{}", ".10^{}", "x10e{}", "×10({})"]),
    st.integers(-12, 12).filter(bool),
)
def test_a_damaged_power_of_ten_is_never_marked_wrong(mantissa, form, power):
    part = number(float(f"{mantissa}e{power}"))
    assert mark(part, mantissa + form.format(power)).status != "incorrect"


@pytest.mark.slow
@settings(seeded, max_examples=100)
@given(st.sampled_from(["sin", "cos", "tan"]), st.integers(-3600, 3600).map(lambda n: n / 10))
def test_an_angle_is_never_taken_in_the_wrong_unit(name, degrees):
    assume(degrees % 90)
    radians = math.radians(degrees)
    part = number(getattr(math, name)(radians))
    for angle in (f"{degrees}°", f"{radians:.9f} rad", f"{degrees}*pi/180"):
        assert mark(part, f"{name}({angle})").status == "correct"
    assert mark(part, f"{name}({radians:.9f})").status == "unreadable"
    bare = "correct" if abs(degrees) > 2 * math.pi else "unreadable"
    assert mark(part, f"{name}({degrees})").status == bare


@pytest.mark.slow
@settings(seeded, max_examples=100)
@given(sizes, sizes, st.sampled_from(["R = {} = {} kN", "{} kN ({} kN)", "{} ({})"]))
def test_two_values_that_differ_are_never_marked(first, second, form):
    assume(abs(first / second - 1) > 0.01 and second != 1)
    assert mark(number(second, "kN"), form.format(first, second)).status == "unreadable"


@pytest.mark.slow
@seeded
@given(st.lists(texts, min_size=11, max_size=11))
def test_boxes_survive_the_round_trip(boxes):
    cells = dict(zip(table_cells(TABLE, ""), boxes, strict=False))
    assert table_cells(TABLE, table_text(TABLE, cells)) == cells
    fields = dict(zip(sketch_fields(SKETCH, ""), boxes, strict=True))
    assert sketch_fields(SKETCH, sketch_text(SKETCH, fields)) == fields
