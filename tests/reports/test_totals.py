"""Totals, the notes under scores, and the order and numbering of what is listed."""

import csv
import io
import re

import pytest
from sqlalchemy import update

from grader.courses import members
from grader.store.tables import Problem
from tests.support.problem_files import stored
from tests.support.statements import statements
from tests.support.workbooks import sheet_of
from tests.support.worked_class import SUBTRACTED, send
from tests.support.world import sqlite_only

POOL = {"problems": [{"type": "sum", "pool": "p", "points": 40}] * 3, "pools": {"p": 2}}
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Week 1 (1),Later (2)\r\n"
    "Points Possible,,,,,25,80\r\n"
    "Ada,91,,ada@example.edu,A,,\r\n"
    "Bo,92,,bo@example.edu,A,,\r\n"
)


def drop(world, assignment, *positions):
    with world.site.db.write() as session:
        ours = update(Problem).filter_by(assignment_id=assignment).values(dropped=True)
        session.execute(ours.where(Problem.position.in_(positions)))


def words(reply):
    assert reply.status_code == 200
    return " ".join(re.sub(r"<[^>]+>", " ", re.sub(r"</?bdi>", "", reply.text)).split())


def rows(reply):
    return list(csv.reader(io.StringIO(reply.data.decode("utf-8-sig"))))


def override(world, instance, score):
    body = {"score": score, "reason": "On paper"}
    assert world.teacher.api("PUT", f"/instances/{instance['id']}/override", json=body).json


@sqlite_only
def test_only_what_has_opened_counts(world, clock):
    clock("2030-01-01T12:00Z")
    override(world, world.problem(problems=[{"type": "sum", "points": 25}]), 0.88)
    later = world.assign(title="Later", opens="2030-02-01T09:00", **POOL)
    drop(world, later, 0, 1)  # This gives everyone points for it without an answer.
    course, teacher = f"/courses/{world.course}", world.teacher
    standing = f"{course}/students/{world.ada.user.id}/standing"

    for path in ("gradebook.csv", "export", "export?by=problem", "export?by=part"):
        heading, ada, bo = (row[-2:] for row in rows(teacher.api("GET", f"{course}/{path}")))
        assert (heading[0], ada, bo) == ("Total (out of 25)", ["22", "88"], ["", ""])
    sheet = sheet_of(teacher.api("GET", f"{course}/export?format=xlsx").data)
    assert list(sheet.values)[1][-2:] == (22, 88)
    page = words(teacher.get(f"{course}/gradebook"))
    assert "Total out of 25 so far Week 1 out of 25 Later out of 80 Not open yet" in page
    assert "Ada Sample 22 22" in page
    for person in (world.ada, teacher):
        assert "So far: 22 of 25 points (88%)" in words(person.get(standing))
    ada = teacher.api("GET", f"{course}/gradebook").json["items"][0]
    assert (ada["points_so_far"], ada["possible_so_far"], ada["possible"]) == (22, 25, 105)
    assert ada["points"] == 22 + ada["assignments"][1]["points"]
    assert [each["opened"] for each in ada["assignments"]] == [True, False]

    def filled():
        reply = teacher.api("POST", f"{course}/lms-gradebook?zero=1", data=CANVAS)
        return [row[-2:] for row in rows(reply)[2:]]

    assert filled() == [["22", ""], ["0", ""]]
    preview = teacher.api("POST", f"{course}/lms-gradebook/preview?zero=1", data=CANVAS).json
    assert "Later has not opened, so nobody is given 0 for it." in preview["notes"]
    clock("2030-02-01T09:00Z")
    assert all(row[1] in ("40", "80") for row in filled())
    assert rows(teacher.api("GET", f"{course}/gradebook.csv"))[0][-2] == "Total (out of 105)"


@sqlite_only
def test_a_students_total_tells_nothing_of_withheld_marks(world):
    mine = world.problem(feedback="after_close", due="2199-01-01T12:00")
    world.ada.submit(mine, **mine["keys"])
    path = f"/courses/{world.course}/students/{world.ada.user.id}/standing"
    seen = [person.api("GET", path).json for person in (world.ada, world.teacher)]
    assert [(s["points_so_far"], s["possible_so_far"]) for s in seen] == [(None, 0), (1, 1)]


def test_late_and_overridden_work_is_marked(world, clock):
    clock("2030-01-01T12:00Z")
    assignment = world.assign("sum", "sum", due="2030-01-02T12:00", closes="2030-01-09T12:00")
    world.work()
    first, second, bos, _ = world.teacher.instances(assignment)
    course, pages = f"/courses/{world.course}", f"/assignments/{assignment}"
    route = f"{pages}/students/{world.bo.user.id}/terms"
    assert world.teacher.api("PUT", route, json={"due": "2030-01-05T12:00"}).status_code == 200
    world.ada.submit(second, R=1)
    override(world, second, 0.5)
    clock("2030-01-03T12:00Z")
    world.ada.submit(first, R=1)
    world.bo.submit(bos, R=1)
    world.teacher.made(f"/instances/{first['id']}/variants")
    world.work()

    with statements(world.site) as run:
        scores = words(world.teacher.get(pages))
    assert sum("answered_at" in each for each in run) == 1
    assert "Ada Sample 0% Late 50% Overridden 0.5" in scores
    assert "Bo Sample 0% Not started 0 Extended" in scores
    book = words(world.teacher.get(f"{course}/gradebook"))
    assert "Ada Sample 0.5 0.5 Late Overridden Bo Sample 0 0 Extended" in book
    assert all("Late : an answer came after" in page for page in (scores, book))
    items = world.teacher.api("GET", f"{course}/gradebook").json["items"]
    notes = [(a["late"], a["overridden"]) for each in items for a in each["assignments"]]
    assert notes == [(True, True), (False, False)]


@sqlite_only
def test_names_are_sorted_without_regard_to_accents(world):
    names = "Adams Ærø Álvarez Đặng Dean Łukasz Lund Oakes O\u2019Brien Øster Otto Weiß Weist Wolfe"
    lines = [f"A,{name},s{n}@example.edu" for n, name in enumerate(reversed(names.split()))]
    world.enrol("\n".join(["First name,Last name,Email", *lines]).encode())
    listed = rows(world.teacher.api("GET", f"/courses/{world.course}/gradebook.csv"))[1:]
    assert [row[0] for row in listed if row[0] != "Sample"] == names.split()
    found = world.teacher.api("GET", f"/courses/{world.course}/gradebook?search=lukasz").json
    assert [each["name"] for each in found["items"]] == ["A Łukasz"]


@pytest.mark.parametrize(
    ("name", "plain"), [("İŞIK", "isik"), ("Þórður", "thordur"), ("GROẞ", "gross"), ("李", "李")]
)
def test_plain_names(name, plain):
    assert members.plain(name) == plain


@sqlite_only
def test_problems_of_one_type_have_the_numbers_that_the_reader_knows(world):
    assignment = world.assign(problems=[*POOL["problems"], {"type": "sum"}], pools={"p": 2})
    world.work()
    own = [each for each in world.teacher.instances(assignment) if each["student"][0] == "a"]
    send(world, own[-1]["id"], {"R": SUBTRACTED})
    path = f"/courses/{world.course}/students/{world.ada.user.id}/standing"
    title = world.ada.api("GET", path).json["work"][0]["title"]
    for person, numbers in ((world.ada, [1, 2, 3]), (world.teacher, [i["problem"] for i in own])):
        advice, work = words(person.get(path)).split("All work")
        assert re.findall(rf"(\d)\. {title}", work) == [str(each) for each in numbers]
        assert f"In {numbers[-1]}. {title} (Week 1)" in advice
    assert f"4. {title} · Week 1" in words(world.teacher.get(f"/courses/{world.course}/statistics"))


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize(
    ("dropped", "pools", "left", "points"),
    [((0, 2), {"p": 2}, 3, 81), ((1, 2), {"p": 1}, 3, 42), ((1, 2, 3), {}, 2, 2)],
)
def test_copies_leave_out_dropped_problems(world, dropped, pools, left, points):
    problems = [{"type": "sum"}, *POOL["problems"], {"type": "sum"}]
    original = world.assign(problems=problems, pools={"p": 2})
    drop(world, original, *dropped)
    world.teacher.post(f"/courses/{world.course}", {"title": "Again", "like": original})
    new = world.teacher.made(f"/courses/{world.course}/copy", json={"title": "Next"})["id"]
    for course in (world.course, new):
        *_, draft = world.teacher.api("GET", f"/courses/{course}/assignments").json["items"]
        world.teacher.made(f"/assignments/{draft['id']}/publish")
        copy = world.teacher.api("GET", f"/assignments/{draft['id']}").json
        assert (copy["pools"], len(copy["problems"]), copy["points"]) == (pools, left, points)
        assert {each["problem"] for each in world.teacher.instances(draft["id"])} <= {
            *range(1, left + 1)
        }


@pytest.mark.slow
@sqlite_only
def test_credit_for_the_mistake_of_a_problem_that_is_gone_blocks_nothing(world):
    marking = {"mistake_credit": {"subtracted": 0.5, "wrong-sign": 0.2}}
    original = world.assign("sum", stored(world)["type"], marking=marking)
    drop(world, original, 0)
    new = world.teacher.made(f"/courses/{world.course}/copy", json={"title": "Next"})["id"]
    (draft,) = world.teacher.api("GET", f"/courses/{new}/assignments").json["items"]
    copy = world.teacher.api("GET", f"/assignments/{draft['id']}").json
    assert copy["marking"]["mistake_credit"] == {"wrong-sign": 0.2}

    edited = f"/assignments/{world.assign('sum', marking=marking, published=False)}"
    body = {"title": "Without it", "marking": marking}
    assert world.teacher.api("PUT", edited, json=body).status_code == 200
    body["marking"] = {"mistake_credit": {"subtractd": 0.5}}
    assert "no mistake 'subtractd'" in world.teacher.api("PUT", edited, json=body).json["detail"]


@sqlite_only
def test_papers_leave_out_dropped_problems_and_keep_the_numbers(world):
    assignment = world.assign("widgets", "sum", "raises")
    world.work()
    drop(world, assignment, 0, 2)
    for show in ("papers", "keys", "solutions"):
        reply = world.teacher.api("GET", f"/assignments/{assignment}/papers?show={show}")
        assert re.findall(r"<h3><span>(\d)\.", reply.text) == ["2", "2"]
        assert reply.text.count("Problem 1 has been dropped.") == 2
        assert not any(text in reply.text for text in ("Bar a", "not ready", "Not ready"))
