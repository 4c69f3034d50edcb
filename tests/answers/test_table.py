import pytest

from grader import Cell, Row, TablePart
from grader.answers import Rules, check_parts, key_text, kind_of
from grader.answers.kinds.table.part import table_cells
from tests.answers.helpers import TABLE, mark, number

KEY = "-30; 30; 0 | -12; -18 | -6"


def column(*keys, label="Balance"):
    rows = tuple(Row(label=label, cells=(Cell(key=key),)) for key in keys)
    return TablePart(name="table", label="", columns=("AB",), rows=rows)


@pytest.mark.parametrize(
    "text", [KEY, "-30;30;;-12;-18;-6", "−30;30 kNm;0\r\n-12;-18\r\n-12/2\r\n"]
)
def test_a_right_table_however_written(text):
    verdict = mark(TABLE, text)
    assert (verdict.status, verdict.credit, verdict.reading) == ("correct", 1, KEY)
    assert list(verdict.details) == ["1,0", "1,1", "1,2", "2,1", "2,2", "3,0"]


@pytest.mark.parametrize("dash", ["-", "--", "–", "—", "−"])
def test_a_dash_is_zero(dash):
    assert mark(TABLE, f"-30; 30; {dash} | -12; -18 | -6").status == "correct"
    assert mark(TABLE, f"{dash};;;;;").status == "unreadable"


def test_the_key_leaves_out_given_cells():
    assert key_text(TABLE) == KEY


def test_one_slip_is_pointed_at_and_followed_through():
    verdict = mark(TABLE, "-30; 40; 0 | -16; -24 | -8")
    assert verdict.message.startswith("The first wrong cell is in row “Fixed-end”, column “M_BA”.")
    assert list(verdict.details.values()) == ["correct", "incorrect", "correct", *["followed"] * 3]
    assert (verdict.credit, verdict.followed) == (pytest.approx(2.5 / 5), True)


def test_a_cell_s_mistake_is_named():
    verdict = mark(TABLE, "-30; 30; 0 | -12; -18 | -12", mistake_credit={"not-halved": 0.5})
    assert (verdict.mistake, verdict.credit) == ("not-halved", pytest.approx(4.5 / 5))
    assert "Hint for not-halved." in verdict.message


def test_zeros_earn_nothing():
    assert mark(TABLE, "0;0;0;0;0;0").credit == 0
    assert mark(TABLE, "0;0;0;0;0;1").credit == 0
    assert mark(column(0, 0), "0;").credit == 1


def test_a_zero_cell_counts_when_it_is_wrong():
    assert mark(TABLE, "-30; 30; 7 | -12; -18 | -6").credit == pytest.approx(5 / 6)


def test_a_half_filled_table_earns_its_cells():
    assert mark(TABLE, "-30; 30; | ; |").credit == pytest.approx(2 / 5)


def test_a_negligible_cell_may_be_left_out():
    assert [mark(column(100, last), "100;").status for last in (0.05, 0.5)] == [
        "correct",
        "incorrect",
    ]


def test_repeated_row_labels_are_numbered():
    assert "row 2 (Balance)" in mark(column(1, 2), "1; 5").message


def test_unreadable_cells_reveal_nothing_about_the_others():
    verdict = mark(TABLE, "-30; x; 5 | 12,500; -18 | -6")
    assert verdict.details == {"1,1": "unreadable", "2,1": "unreadable"}
    assert (verdict.status, verdict.credit) == ("unreadable", 0)
    assert "row “Fixed-end”, column “M_BA”" in verdict.message


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "Fill in"), (";;|;|", "Fill in"), ("1;2", "6 cells"), (KEY + ";1", "not 7")],
)
def test_an_empty_or_misshapen_table_is_unreadable(text, cause):
    verdict = mark(TABLE, text)
    assert verdict.status == "unreadable"
    assert cause in verdict.message


def test_a_blank_last_line_is_a_blank_cell():
    assert mark(column(1, 0), "1\n").status == "correct"


def test_surplus_text_stays_in_the_last_box():
    assert table_cells(column(1, 2), "1; 2; 3") == {"0,0": "1", "1,0": "2; 3"}


def test_a_cell_follows_from_a_number():
    row = Row(label="Far end", cells=(Cell(key=5, follows="M/2"),))
    parts = [number(10), TablePart(name="table", label="", columns=("AB",), rows=(row,))]
    verdict = check_parts(parts, {"M": "14", "table": "7"}, Rules())["table"]
    assert (verdict.credit, verdict.details) == (0.5, {"0,0": "followed"})
    assert "follows correctly" in verdict.message


def test_only_honest_rounding_widens_a_cell_s_tolerance():
    rows = (
        Row(label="Factor", cells=(Cell(key=0.125, name="d"),), scale=1),
        Row(label="Moment", cells=(Cell(key=40, name="m"),), unit="kN*m"),
        Row(label="Share", cells=(Cell(key=5, follows="d*m"),), unit="kN*m"),
    )
    part = TablePart(name="table", label="", columns=("AB",), rows=rows)
    texts = ["0.13; 40; 5.2", "0.12; 40; 4.8", "0.125; 40; 5.2", "0.13; 40; 5.4", "0.13; 9e9; 77"]
    shares = [mark(part, text).details["2,0"] for text in texts]
    assert shares == ["correct"] * 2 + ["incorrect"] * 3
    assert mark(part, "0.14; 40; 5").details["0,0"] == "incorrect"


@pytest.mark.parametrize(
    ("text", "begun"), [("-30; 30; | -12; -18 | -6", False), ("-30; 30; 0 | -12; |", True)]
)
def test_a_few_blanks_leave_a_table_finished(text, begun):
    assert bool(kind_of(TABLE).unfinished(text)) == begun
