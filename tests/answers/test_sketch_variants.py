"""Sketches on several axes, with stations to place, and marked by sense."""

import random

import pytest

from grader import Axis, Rules, SketchPart, Station
from grader.answers import check_parts, key_text, kind_of, validate_parts

# A parabola from 0 to 24 with 4 more at its middle, a jump to 12, and a straight line to 0.
BETWEEN = tuple(24 * t + 16 * t * (1 - t) for t in (n / 24 for n in range(1, 24)))
PLACED = SketchPart(
    name="S",
    label="",
    stations=(
        Station(x=0, label="A", ordinate=0, between=BETWEEN),
        Station(x=4, label="Secret", ordinate=24, after=12, hidden=True),
        Station(x=10, label="B", ordinate=0),
    ),
    shapes=("bulges_up", "straight"),
    unit="kN",
    x_unit="m",
    place_stations=True,
)
FRAME = SketchPart(
    name="S",
    label="",
    axes=(Axis(label="AB", start=(0, 0), end=(0, 4)), Axis(label="CB", start=(5, 4), end=(0, 4))),
    stations=(
        Station(x=0, label="A", ordinate=0),
        Station(x=4, label="B", ordinate=10),
        Station(x=0, label="C", ordinate=0, axis=1),
        Station(x=2, label="D", ordinate=0, axis=1, hidden=True),
        Station(x=5, label="B", ordinate=-10, axis=1),
    ),
    x_unit="m",
    place_stations=True,
)
SHAPE = SketchPart(
    name="S",
    label="",
    stations=(
        Station(x=0, label="A", ordinate=0, also=("bulges_down",)),
        Station(x=1, label="B", ordinate=-1),
        Station(x=2, label="C", ordinate=0.05),
    ),
    shapes=("up_then_down", "bulges_down"),
    by_sense=True,
)


def mark(part, text, **rules):
    return check_parts([part], {"S": text}, Rules(**rules))["S"]


@pytest.mark.parametrize(
    ("part", "text", "credit"),
    [
        (PLACED, "0; 4: 24 > 12; 0 | up; straight", 1),
        (PLACED, "0; 4200 mm: 24 > 12; 0 | up", 1),
        (PLACED, "0; 4.3: 24 > 12; 0 | up", 0),
        (PLACED, "0; 7: 6; 4: 24 > 12; 2: 16; 0 | up; straight; straight; up", 1),
        (PLACED, "0; 3.9: 23.8; 4: 24 > 12; 4.1: 11.8; 0 | up; up", 1),
        (PLACED, "0; 4: 24 > 12; 7: 8; 0 | up", 0.5),
        (PLACED, "0; 4: 24 > 12; 7: 6 > 3; 0 | up", 0.5),
        (PLACED, "0; 2: 12; 4: 24 > 12; 0 | up; up", 0.5),
        (PLACED, "0; 2: 16; 4: 24 > 12; 0", 0.5),
        (PLACED, "0; 0 | up", 0),
        (FRAME, "0; 10; 0; 2: 0; -10", 1),
        (FRAME, "0; 1: 2.5; 10 > 0; 0; 2: 0; -10", 1),
        (FRAME, "0; 10; 0; -10", 1 / 3),
        (SHAPE, "0; -300; 200 | up_then_down; down", 1),
        (SHAPE, "0; -0.2; 0 | down; down", 1),
        (SHAPE, "0; -1; -1 | down; down", 0.5),
        (SHAPE, "0.5; -1; 0 | down; down", 0.5),
        (SHAPE, "0; -1; 0 | down_then_up; down", 0.5),
        (SHAPE, "0; 0; 0 | down; down", 0),
        (SHAPE, "0; 1; 0 | down; down", 0),
    ],
)
def test_credit(part, text, credit):
    assert mark(part, text).credit == pytest.approx(credit)


def test_nothing_that_a_student_is_told_shows_a_hidden_station():
    verdict, kind = mark(PLACED, "0; 7: 5; 0"), kind_of(PLACED)
    assert verdict.message.startswith("From A to 7 m, a station is missing or out of place.")
    assert verdict.details == {"0": "incorrect", "1": "incorrect"}
    told = f"{verdict} {kind.outline()} {kind.rule()} {kind.rows('', spare=True)[1:]}"
    assert "Secret" not in told
    assert "4" not in verdict.message


def test_a_mirrored_sketch_with_an_extra_station_is_a_wrong_sign():
    assert mark(PLACED, "0; 2: -16; 4: -24 > -12; 0 | down; down").mistake == "wrong-sign"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0; : 24; 0", "has no place"),
        ("0; 10: 24; 0", "between 0 and 10 m"),
        ("0; 4 kN: 24; 0", "A station that you added"),
        ("0; 4: 24; 4: 12; 0", "two stations at 4 m"),
        ("0; 24; 0", "its place"),
        ("0; 0; 4: 24", "between the ends"),
        ("0; " + "".join(f"{n / 2}: 1; " for n in range(1, 12)) + "0", "at most 10"),
        ("0; 4: 24; 0 | up_then_down", "give one of: straight, bulges_up, bulges_down."),
    ],
)
def test_a_badly_placed_station_costs_no_attempt(text, cause):
    verdict = mark(PLACED, text)
    assert verdict.status == "unreadable"
    assert cause in verdict.message


@pytest.mark.parametrize("part", [PLACED, FRAME, SHAPE])
def test_boxes_keys_and_odd_text(part):
    validate_parts([part])
    kind, chance = kind_of(part), random.Random(1)
    assert mark(part, key_text(part, Rules(decimal_mark=",")), decimal_mark=",").credit == 1
    assert kind.from_boxes(kind.to_boxes(""), []) == ""
    pieces = ["0", "1", "4", "-2.5", "1e300", ":", ":", ";", ";", ">", "|", "\\", "up", " ", "m"]
    for _ in range(150):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 12)))
        assert 0 <= mark(part, text).credit <= 1
        boxes = kind.to_boxes(key_text(part)) | {"ordinate.1": text + "x"}
        assert kind.to_boxes(kind.from_boxes(boxes, [])) == boxes


@pytest.mark.parametrize(
    ("part", "change", "cause"),
    [
        (PLACED, {"place_stations": False}, "hidden station needs"),
        (PLACED, {"stations": PLACED.stations[:2], "shapes": ()}, "at each end"),
        (FRAME, {"axes": FRAME.axes[:1]}, "axis by axis"),
        (SHAPE, {"by_sense": False}, "bend both ways"),
    ],
)
def test_a_part_that_cannot_be_marked_is_refused(part, change, cause):
    with pytest.raises(ValueError, match=cause):
        validate_parts([part.model_copy(update=change)])
