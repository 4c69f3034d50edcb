import csv
import io
import re

import pytest
from sqlalchemy import update

from grader.reports import papers, spreadsheets
from grader.store.tables import Enrolment, Instance
from tests.support.sample_types import SOLUTION_WORDS
from tests.support.statements import statements
from tests.support.workbooks import sheet_of
from tests.support.worked_class import set_members
from tests.support.world import sqlite_only


def export(world, **query):
    return world.teacher.api("GET", f"/courses/{world.course}/export", query_string=query)


def table(world, **query):
    return list(csv.DictReader(io.StringIO(export(world, **query).data.decode("utf-8-sig"))))


def parts(world, student=0):
    """The two parts, the adjustment, why, and the problem's points."""
    return list(table(world, by="part")[student].values())[6:11]


def test_parts_add_up_to_the_gradebook_or_say_why_not(world):
    mine = world.problem(problems=[{"type": "sum", "points": 8}], attempt_penalty=0.25)
    assert parts(world) == ["", "", "", "", ""]
    world.ada.submit(mine, R=1)
    assert parts(world) == ["0", "", "", "", "0"]
    world.ada.submit(mine, **mine["keys"])
    assert parts(world) == ["2", "6", "-0.5", "penalties", "7.5"]
    with world.site.db.write() as session:  # As an upgrade leaves it, until its job has run.
        session.execute(update(Instance).values(tally=None))
    assert parts(world) == ["2", "6", "-0.5", "penalties", "7.5"]

    renewed = world.teacher.made(f"/instances/{mine['id']}/variants")["id"]
    world.work()
    assert parts(world) == ["", "", "7.5", "earlier variant", "7.5"]
    world.teacher.api("PUT", f"/instances/{renewed}/override", json={"score": 1, "reason": "Paper"})
    assert parts(world) == ["", "", "8", "override: Paper", "8"]
    assert table(world)[0]["Week 1 (out of 8)"] == "8"


@sqlite_only
def test_rounded_parts_still_add_up(world):
    mine = world.problem(problems=[{"type": "sum", "points": 0.3334}])
    world.ada.submit(mine, **mine["keys"])
    first, second, *rest = parts(world)
    assert float(first) + float(second) == pytest.approx(0.3334, abs=1e-12)
    assert rest == ["", "", "0.3334"]


@sqlite_only
def test_a_pool_one_section_and_one_assignment(world):
    world.enrol("Email,Section\nada@example.edu,A")
    world.assign("sum", title="Other")
    pooled = world.assign(problems=[{"type": "sum", "pool": "p"}] * 2, pools={"p": 1})
    (ada,) = table(world, by="problem", assignment=pooled, section="A")
    assert sorted(list(ada.values())[6:8]) == ["", "not drawn"]
    assert list(ada)[8:] == ["Week 1 (out of 1)", "Total (out of 1)", "Percent"]
    assert export(world, section="B").status_code == 404
    assert export(world, assignment=world.assign("sum", published=False)).status_code == 404


@sqlite_only
def test_xlsx_keeps_text_as_text_and_numbers_as_numbers(world):
    set_members(world, [world.ada.login], given="=1+1", family="#N/A", student_id="007")
    mine = world.problem(title="=A1")
    world.ada.submit(mine, R=1)
    header, ada, bo = sheet_of(export(world, format="xlsx").data).iter_rows()
    assert [(ada[n].value, ada[n].data_type) for n in (0, 1, 4, 6)] == [
        ("#N/A", "s"),
        ("=1+1", "s"),
        ("007", "s"),
        (0, "n"),
    ]
    assert (header[6].data_type, bo[6].value) == ("s", None)


def test_control_characters_neither_break_a_file_nor_hide_a_formula():
    rows = [["\x01=A1", "a\0b\uffff", "\t+1", -0.5]]
    assert (
        spreadsheets.csv_file("a.csv", rows).data.decode()
        == "\ufeff' =A1,a b ,'\t\u2060+1,-0.5\r\n"
    )
    assert next(sheet_of(spreadsheets.workbook(rows, "a/b", header=False)).values) == (
        " =A1",
        "a b ",
        "\t+1",
        -0.5,
    )


@pytest.mark.parametrize("name", ["a;=1+1;", "a; @A1", 'a;"+1', "a\n=1+1", "a\t=1+1", "a;-1+A1"])
def test_no_cell_runs_where_a_spreadsheet_splits_at_another_separator(name):
    """Where the decimal mark is a comma, Excel splits a CSV file at its semicolons."""
    pieces = re.split(r"[;\t\n]", spreadsheets.csv_file("a.csv", [["Sample", name]]).data.decode())
    assert not any(each.lstrip(' "').startswith(tuple("=+-@")) for each in pieces)


@sqlite_only
def test_queries_do_not_grow_with_the_class(world):
    assignment, counts = world.assign("sum"), []
    for newcomers in (0, 6):
        world.enrol("Email\nada@example.edu\n" + "".join(f"s{n}@x.edu\n" for n in range(newcomers)))
        world.work()
        with statements(world.site) as run:
            assert len(table(world, by="part")) == 2 + newcomers
            world.teacher.api("GET", f"/assignments/{assignment}/papers")
        counts.append(sum("lti_platforms" not in each for each in run if "FROM" in each))
    assert counts[0] == counts[1] > 0


def test_papers_hold_no_keys_and_come_in_batches(world, monkeypatch):
    assignment = world.assign("sum", "widgets")

    def get(**query):
        return world.teacher.api("GET", f"/assignments/{assignment}/papers", query_string=query)

    assert "Not ready to print: 4 problems" in get().text
    world.work()
    key = f"{world.teacher.instances(assignment)[0]['parts']['T']['key']:.6g}"[:3]
    blank, keys = get().text, get(show="keys").text
    assert re.findall(r"<h2><bdi>(.*)</bdi></h2>", blank) == ["Ada Sample", "Bo Sample"]
    assert all(text in blank for text in ("Add ", "Axes to sketch on", "Twice", "Bar a", "1 %"))
    assert not any(text in blank for text in ("Key:", '<path class="curve"', 'value="20"', " id="))
    assert f'class="typed">{key}' in keys
    assert ('value="20"' in keys, SOLUTION_WORDS in keys) == (True, False)
    assert SOLUTION_WORDS in get(show="solutions").text
    assert "Ada" not in get(student=world.bo.user.id).text

    monkeypatch.setattr(papers, "MAX_PROBLEMS", 3)
    first, second = get(), get(page=2)
    assert ("Bo Sample" in first.text, "Bo Sample" in second.text) == (False, True)
    assert first.headers["Link"].endswith('/papers?page=2>; rel="next"')
    assert ("Link" in second.headers, get(page=3).status_code) == (False, 404)


@sqlite_only
def test_assistants_export_and_print_and_students_do_not(world):
    course, assignment = f"/courses/{world.course}", f"/assignments/{world.assign('sum')}"
    with world.site.db.write() as session:
        bo = Enrolment.user_id == world.bo.user.id
        session.execute(update(Enrolment).where(bo).values(role="assistant"))
    file = b"Username,End-of-Line Indicator\n#ada,#"
    stranger = world.instructor("other@example.edu")
    for person, status in ((world.bo, 200), (world.ada, 403), (stranger, 404)):
        replies = [
            *map(person.get, (f"{course}/export", f"{course}/export/scores")),
            *map(person.get, (f"{assignment}/papers", f"{assignment}/papers/sheets")),
            person.post(f"{course}/export/lms", {"file": (io.BytesIO(file), "grades.csv")}),
            person.api("GET", f"{course}/export"),
            person.api("GET", f"{assignment}/papers"),
            person.api("POST", f"{course}/lms-gradebook", data=file),
            person.api("POST", f"{course}/lms-gradebook/preview", data=file),
        ]
        assert [each.status_code for each in replies] == [status] * 9
