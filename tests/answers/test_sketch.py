import pytest

from grader import SketchPart, Station
from grader.answers import (
    Rules,
    Tolerance,
    check_parts,
    key_text,
    kind_of,
    tolerance_text,
    validate_parts,
)
from grader.answers.kinds.sketch.rows import sketch_fields, sketch_text
from tests.answers.helpers import SKETCH, mark, number, slip

SHAPES = " | straight; bulges_up; straight"
KEY = "0; -4 > 6; 0; 0" + SHAPES


@pytest.mark.parametrize("text", [KEY, "0>0;−4000 N>6;0;0|;Bulges up", "0; -4 > 6; 0; 0 | ; up;"])
def test_a_right_sketch_however_written(text):
    verdict = mark(SKETCH, text)
    assert (verdict.status, verdict.reading) == ("correct", key_text(SKETCH))
    assert verdict.reading == KEY


@pytest.mark.parametrize(
    ("text", "message", "credit"),
    [
        ("0; 4 > 6; 0; 0" + SHAPES, "From A to C, the sign is off.", 1 / 2),
        ("0; -5 > 6; 0; 0" + SHAPES, "From A to C, the size is off.", 1 / 2),
        ("0; -4 > 6; 0; 0", "From C to B, the shape is off.", 1 / 2),
        ("0; -4; 0; 0", "From C to B, the shape, sign and size are off.", 1 / 2),
        ("0; -4 > 6; 0; -1" + SHAPES, "From B to D, the size is off.", 2 / 3),
    ],
)
def test_feedback_names_the_stretch_and_the_fault(text, message, credit):
    verdict = mark(SKETCH, text)
    assert verdict.message.startswith(message)
    assert verdict.credit == pytest.approx(credit)
    assert list(verdict.details.values()).count("incorrect") == 1


@pytest.mark.parametrize("shapes", ["", SHAPES])
def test_a_flat_zero_line_earns_nothing(shapes):
    assert mark(SKETCH, "0; 0; 0; 0" + shapes).credit == 0


def test_a_diagram_on_the_wrong_side_is_named():
    verdict = mark(SKETCH, "0; 4 > -6; 0; 0 | ; down", mistake_credit={"wrong-sign": 0.4})
    assert (verdict.mistake, verdict.credit) == ("wrong-sign", 0.4)


def test_a_diagram_may_close_at_its_ends_or_stay_open():
    closed = (
        Station(x=0, label="A", ordinate=0, after=5),
        Station(x=1, label="B", ordinate=-5, after=0),
    )
    left_open = (Station(x=0, label="A", ordinate=5), Station(x=1, label="B", ordinate=-5))
    for stations in (closed, left_open):
        part = SketchPart(name="V", label="", stations=stations)
        texts = ["5; -5", "0 > 5; -5 > 0", "0; -5", "9 > 5; -5", "5; -5 > 9"]
        assert [mark(part, text).credit for text in texts] == [1, 1, 0, 0, 0]


def test_a_long_list_of_faults_is_cut_short():
    stations = tuple(Station(x=x, label="", ordinate=1) for x in range(7))
    message = mark(SketchPart(name="V", label="", stations=stations), ";".join("7" * 7)).message
    assert message.count("From station") == 3
    assert message.endswith("In all, 6 stretches are off.")


@pytest.mark.parametrize(
    ("text", "cause", "boxes"),
    [
        ("", "each station", []),
        ("0; 1", "4 stations, not 2", []),
        ("; ; ; | straight", "each station", []),
        ("0; x; 0; 0", "At C", ["ordinate.1"]),
        ("0; 1 > 2 > 3; 0; 0", "At C", ["after.1"]),
        ("0; 1; 0; 0 | wavy", "From A to C", ["shape.0"]),
        ("0; 1; 0; 0 | up; up; up; up", "From B to D", ["shape.2"]),
    ],
)
def test_unreadable_sketches(text, cause, boxes):
    verdict = mark(SKETCH, text)
    assert (verdict.status, list(verdict.details)) == ("unreadable", boxes)
    assert cause in verdict.message


def test_a_point_left_on_the_axis_is_zero():
    verdict = mark(SKETCH, "; -4 > 6; ;" + SHAPES)
    assert (verdict.status, verdict.reading) == ("correct", KEY)
    assert mark(SKETCH, "; > 6; ;" + SHAPES).details["0"] == "incorrect"


def test_an_untouched_sketch_is_no_answer():
    assert sketch_text(SKETCH, {f"shape.{index}": "straight" for index in range(3)}) == ""
    assert set(sketch_fields(SKETCH, "").values()) == {""}


def line(*ordinates, **fields):
    stations = [Station(x=x, label="", ordinate=y) for x, y in enumerate(ordinates)]
    return SketchPart(name="line", label="", stations=stations, **fields)


@pytest.mark.parametrize(
    ("key", "right", "wrong"),
    [
        (100, [97, 103], [96.9, 103.1]),
        (10, [7, 13], [6.9, 13.1]),
        (0, [-3, 0, 3], [-3.1, 3.1]),
        (1, [0.01, 4], [0, -0.01, 4.1]),
        (-1, [-0.01, -4], [0, 0.01]),
        (0.1, [0, -2], [-3]),
    ],
)
def test_the_tolerance_is_a_share_of_the_largest_ordinate(key, right, wrong):
    part = line(-100, key)
    assert [y for y in right + wrong if mark(part, f"-100; {y}").status == "correct"] == right


def test_other_tolerances_and_the_rule_in_words():
    part, strict = line(100, 10), Tolerance(value=0.01)
    assert [mark(part, f"100; {y}", tolerance=strict).credit for y in (11, 11.1)] == [1, 0]
    assert "off by 3 % of the largest ordinate" in tolerance_text(part, Rules())
    assert "right side of the axis" in tolerance_text(part, Rules())
    part = line(100, 10, tolerance=Tolerance(kind="absolute", value=0.5))
    assert [mark(part, f"100; {y}").credit for y in (10.5, 11)] == [1, 0]
    assert "within 0.5 of the exact value" in tolerance_text(part, Rules())


def test_a_diagram_dragged_nearly_shut_is_closed():
    assert mark(line(5, -5), "0.1 > 5; -5 > -0.1").status == "correct"


SLIPPED = line(
    0,
    10,
    4,
    0,
    mistakes=(
        slip("level", "0; 10; 10.125; 0"),
        slip("one", "0; 20; 8; 0"),
        slip("other", "0; 20; 9; 0"),
        slip("no-slip", "0; 10.2; 4; 0"),
    ),
)


@pytest.mark.parametrize(
    ("text", "mistake"),
    [
        ("0; 10; 10,3; 0", "level"),
        ("0; 10; 11; 0", None),
        ("0; 10; 10; 5", None),
        ("0; 10; 10; 0 | up", None),
        ("0; 20; 8; 0", "one"),
        ("0; 20; 8,5; 0", None),
        ("0; 10,4; 4; 0", "rounded-early"),
        ("0; 10,2; 4; 0", None),
    ],
)
def test_a_mistake_is_named_when_it_alone_fits_the_whole_sketch(text, mistake):
    verdict = mark(SLIPPED, text, decimal_mark=",")
    assert verdict.mistake == mistake
    assert ("Hint for" in verdict.message) == (mistake in ("level", "one"))


@pytest.mark.parametrize(("share", "credit"), [(0, 1 / 3), (0.2, 1 / 3), (0.8, 0.8)])
def test_a_mistake_earns_its_share_or_its_right_stretches(share, credit):
    verdict = mark(SLIPPED, "0; 10; 10; 0", mistake_credit={"level": share})
    assert verdict.credit == pytest.approx(credit)


SHEAR = SketchPart(
    name="V",
    label="",
    stations=(
        Station(x=0, label="A", ordinate=0, after=6, after_follows="R"),
        Station(x=4, label="C", ordinate=6, after=-4, follows="R", after_follows="R - 10"),
        Station(x=10, label="B", ordinate=-4, after=0, follows="R - 10", after_follows="R - 6"),
    ),
    mistakes=(slip("swapped", "4; 4 > -6; -6"),),
)


def after_reaction(reaction, text, **rules):
    parts = [number(6, name="R"), SHEAR]
    validate_parts(parts)
    return check_parts(parts, {"R": reaction, "V": text}, Rules(**rules))["V"]


@pytest.mark.parametrize(
    ("reaction", "text", "credit"),
    [
        ("8", "8; 8 > -2; -2", 0.5),
        ("8", "0 > 8; 8.2 > -2; -2 > 0", 0.5),
        ("8", "8; 8 > -2; -2 > 2", 0.5),
        ("8", "8; 8 > -2; -4 > 0", 0.5),
        ("8", "8; 8 > -2; -2 > 5", 0.25),
        ("8", "8; 8 > -2; -2 | up", 0.25),
        ("8", "6; 6 > -2; -2", 0.75),
        ("10", "10; 10 > 0; 0", 0.5),
        ("10", "0; 0; 0", 0),
        ("7", "8; 8 > -2; -2", 0),
        ("6", "8; 8 > -2; -2", 0),
        ("?", "8; 8 > -2; -2", 0),
        ("0", "0; 0 > -10; -10", 0),
        ("800", "800; 800 > 790; 790", 0),
    ],
)
def test_stretches_follow_through_from_plausible_values(reaction, text, credit):
    verdict = after_reaction(reaction, text)
    assert (verdict.status, verdict.credit, verdict.followed) == ("incorrect", credit, credit > 0)


def test_feedback_tells_a_carried_stretch_from_a_wrong_one():
    verdict = after_reaction("8", "8; 8 > -9; -9")
    assert verdict.details == {"0": "followed", "1": "incorrect"}
    assert verdict.message == (
        "From C to B, the size is off. "
        "One stretch follows correctly from an earlier wrong value, for part credit."
    )


@pytest.mark.parametrize(("share", "outcome"), [(0.5, (0.5, None)), (0.7, (0.7, "swapped"))])
def test_a_carried_sketch_is_no_mistake_unless_that_earns_more(share, outcome):
    verdict = after_reaction("4", "4; 4 > -6; -6", mistake_credit={"swapped": share})
    assert (verdict.credit, verdict.mistake) == outcome
    assert verdict.followed == (verdict.mistake is None)


@pytest.mark.parametrize(
    ("text", "begun"), [(";1;2;3;", False), ("1;;2;;3", False), ("1;2;3;;", True), (";;;1;", True)]
)
def test_a_sketch_is_only_begun_while_much_of_it_is_blank(text, begun):
    assert bool(kind_of(line(1, 2, 3, 4, 5)).unfinished(text)) == begun
