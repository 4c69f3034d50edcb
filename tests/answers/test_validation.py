import pytest

from grader import Cell, Choice, Row, Station, TablePart
from grader.answers import MAX_ANSWER_LENGTH, key_value, validate_parts
from grader.answers.kinds.sketch.validation import MAX_STATIONS
from grader.answers.kinds.table.kind import MAX_CELLS
from tests.answers.helpers import SKETCH, TABLE, choice, mark, number, slip

R = number(2, name="R")


def table(*cells, columns=1, unit=""):
    rows = tuple(Row(label="row", cells=(cell,), unit=unit) for cell in cells)
    return TablePart(name="t", label="", columns=("c",) * columns, rows=rows)


def changed(part, **fields):
    return part.model_copy(update=fields)


def starting(**fields):
    first = Station(x=0, label="A", ordinate=2, **fields)
    return changed(SKETCH, stations=(first, *SKETCH.stations[1:]))


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ([R, R], "'R' is used 2 times"),
        ([R, table(Cell(key=1, name="R"))], "'R' is used 2 times"),
        ([number(1, "zorks")], "part 'M': unknown unit 'zorks'"),
        ([number(1, "kN*")], "unknown unit"),
        ([number(1, "2*m")], "unknown unit"),
        ([number(1, mistakes=(slip("a", "AB"),))], "must lead to a number"),
        ([R, number(4, follows="R +")], "not an arithmetic expression"),
        ([R, number(4, follows="")], "not an arithmetic expression"),
        ([R, number(4, follows="R.real")], "may not contain 'R.real'"),
        ([R, number(4, follows="open(R)")], "may not contain"),
        ([R, number(4, follows="+".join("R" * 600))], "more than 1000"),
        ([R, number(4, follows="-" * 102 + "R")], "more than 100 deep"),
        ([number(4, follows="2*R"), R], "'R', which is not an earlier"),
        ([number(4, follows="M")], "'M', which is not an earlier"),
        ([choice(("AB",)), number(4, follows="pick")], "'pick', which is not an earlier"),
        ([R, number(5, follows="2*R")], "gives 4 from the keys, but the key is 5"),
        ([R, number(5, follows="1/(R - 2)")], "has no value"),
        ([R, number(5, follows="9^9^9^R")], "has no value"),
        ([R, number(5, follows="sqrt(R, R)")], "has no value"),
        ([choice(("XY",))], "'XY' is not among the choices"),
        ([choice(())], "key is empty"),
        ([choice(("AB",), mistakes=(slip("a", "XY"),))], "none of the choices"),
        ([changed(choice((), many=True), choices=())], "no choices"),
        ([changed(choice((), many=True), choices=(Choice(value="none", label=""),))], "offered"),
        ([changed(choice(("a",)), choices=(Choice(value="a", label=""),) * 2)], "used 2 times"),
        ([table(Cell(key=1), columns=2)], "1 cells for 2 columns"),
        ([table(Cell(key=1), unit="zorks")], "unknown unit"),
        ([table(Cell(key=1, given=True), None)], "not 0"),
        ([table(*[Cell(key=1)] * (MAX_CELLS + 1))], "1 to 600 cells"),
        ([table(Cell(key=1, follows="b"), Cell(key=1, name="b"))], "row 'row', column 'c'"),
        ([changed(SKETCH, stations=SKETCH.stations[::-1])], "'B' is not to the right of 'D'"),
        ([changed(SKETCH, stations=SKETCH.stations[:1])], "2 to 200 stations"),
        ([changed(SKETCH, shapes=("straight",))], "1 shapes for 3 stretches"),
        ([changed(SKETCH, x_unit="zorks")], "unknown unit"),
        ([changed(SKETCH, mistakes=(slip("a", 3),))], "'a' must lead to a sketch.* not 1"),
        ([changed(SKETCH, mistakes=(slip("a", "0; x; 0; 0"),))], "lead to a sketch. At C"),
        ([starting(follows="R"), R], "station 'A': follows='R' names 'R', which is not an earlier"),
        ([R, starting(follows="2*R")], "gives 4 from the keys, but the key is 2"),
        ([R, starting(after=3, after_follows="R")], "after_follows='R' gives 2"),
        ([R, starting(after_follows="R")], "after_follows needs a jump"),
    ],
)
def test_faulty_parts_are_refused_with_the_cause(parts, cause):
    with pytest.raises(ValueError, match=cause):
        validate_parts(parts)


def test_sound_parts_pass_and_their_keys_are_right():
    follows = "max(R^2, -c/3) * sin(pi/6) + abs(b)"
    parts = [R, TABLE, number(14, "kN*m", follows=follows), SKETCH, choice((), many=True)]
    validate_parts(parts)
    assert {mark(part, str(key_value(part))).status for part in parts} == {"correct"}


def test_the_largest_parts_have_keys_that_fit_in_an_answer():
    long = -1.234567891234e-100
    stations = [Station(x=x, label="", ordinate=long, after=2 * long) for x in range(MAX_STATIONS)]
    sketch = changed(SKETCH, stations=stations, shapes=("bulges_down",) * (MAX_STATIONS - 1))
    for part in (table(*[Cell(key=long)] * MAX_CELLS), sketch):
        validate_parts([part])
        assert mark(part, key_value(part)).status == "correct"
        assert str(MAX_ANSWER_LENGTH) in mark(part, key_value(part).ljust(20_001)).message
