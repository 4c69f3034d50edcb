import pytest

from grader.answers import SketchPart, Station, key_text, sketch_fields, sketch_text
from tests.answers.helpers import SKETCH, mark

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
        ("0; ; 0; 0", "At C", ["ordinate.1"]),
        ("0; 1 > 2 > 3; 0; 0", "At C", ["after.1"]),
        ("0; 1; 0; 0 | wavy", "From A to C", ["shape.0"]),
        ("0; 1; 0; 0 | up; up; up; up", "From B to D", ["shape.2"]),
    ],
)
def test_unreadable_sketches(text, cause, boxes):
    verdict = mark(SKETCH, text)
    assert (verdict.status, list(verdict.details)) == ("unreadable", boxes)
    assert cause in verdict.message


def test_an_untouched_sketch_is_no_answer():
    assert sketch_text(SKETCH, {f"shape.{index}": "straight" for index in range(3)}) == ""
    assert set(sketch_fields(SKETCH, "").values()) == {""}
