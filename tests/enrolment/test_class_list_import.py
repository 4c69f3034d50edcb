import html
import io
import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from click.testing import CliRunner
from sqlalchemy import func, select, update

from grader.accounts.users import new_user
from grader.cli import main
from grader.enrolment import class_list_plan
from grader.store.tables import Enrolment, User
from tests.support.people import claim, listed, other_course, people_path, trail
from tests.support.workbooks import xlsx
from tests.support.world import sqlite_only

LIST = "Name,Email,ID,Group\nAda Renamed,ada@example.edu,01,A\nCy Sample,cy@example.edu,02,B"


def send(world, data, path="", **query):
    url = f"/courses/{world.course}/roster{path}"
    return world.teacher.api("POST", url, data=data, query_string=query)


def roles(world):
    with world.site.db.read() as session:
        return {each.name: each.role for each in session.scalars(select(Enrolment))}


def form_of(page):
    """What a browser would send from a preview, before any button's own field."""
    inputs = re.findall(r'<input [^>]*name="([^"]+)" value="([^"]*)"', page.text)
    selects = re.findall(r'<select [^>]*name="([^"]+)".*?"([^"]*)" selected', page.text, re.DOTALL)
    return {name: html.unescape(value) for name, value in inputs + selects}


def fingerprint(page):
    return {"previewed": re.search(r'name="previewed" value="(\w+)"', page.text)[1]}


def test_a_preview_writes_nothing_and_confirming_writes_just_that(world):
    before = roles(world)
    assert send(world, LIST, "/preview").json["dropped"] == []
    seen = send(world, LIST, "/preview", drop=1).json
    assert [(each["line"], each["email"]) for each in seen["added"]] == [(3, "cy@example.edu")]
    assert seen["updated"][0]["changes"] == {
        "family": {"before": "Sample", "after": "Renamed"},
        "student_id": {"before": None, "after": "01"},
        "section": {"before": None, "after": "A"},
    }
    assert [each["email"] for each in seen["dropped"]] == ["bo@example.edu"]
    assert roles(world) == before

    assert send(world, LIST, previewed=seen["fingerprint"]).status_code == 409
    world.enrol("Email\nlate@example.edu")
    assert send(world, LIST, drop=1, previewed=seen["fingerprint"]).status_code == 409
    assert roles(world) == before | {"late@example.edu": "student"}

    again = send(world, LIST, "/preview", drop=1).json["fingerprint"]
    done = send(world, LIST, drop=1, previewed=again).json
    assert done == {"added": 1, "updated": 1, "unchanged": 0, "dropped": 2}
    assert roles(world) == {
        "teacher@example.edu": "instructor",
        "Ada Renamed": "student",
        "Cy Sample": "student",
        "Bo Sample": "dropped",
        "late@example.edu": "dropped",
    }
    assert world.enrol("Email\nbo@example.edu").json["added"] == 1
    assert sum("not on the class list" in each for each in trail(world)) == 2
    assert trail(world)[-1] == "Restored by a class list."


@sqlite_only
def test_staff_and_those_whom_no_list_could_name_are_not_dropped(world):
    with world.site.db.write() as session:
        bo = Enrolment.user_id == world.bo.user.id
        session.execute(update(Enrolment).where(bo).values(role="assistant"))
        own = {"course_id": world.course, "role": "student", "given": "Cy", "family": "Sample"}
        session.add(Enrolment(user=new_user(None), **own))
    seen = send(world, LIST, "/preview", drop=1).json
    assert seen["dropped"] == []
    assert "two accounts" in seen["notes"][0]
    assert "Cy Sample stays" in seen["notes"][1]
    send(world, "Email\nbo@example.edu\nteacher@example.edu", drop=1)
    assert sorted(roles(world).values()) == ["assistant", "dropped", "instructor", "student"]


@sqlite_only
def test_a_login_that_was_only_chosen_matches_no_row(world):
    with world.site.db.write() as session:
        for login in ("cy@example.edu", "guest"):
            (user := new_user(None)).chosen_login = login
            session.add(Enrolment(user=user, course_id=world.course, role="student", given=login))
    course = f"/courses/{world.course}"
    moodle = "First name,Last name,Email,Institution\nCy,Sample,cy@example.edu,"
    filled = world.teacher.api("POST", f"{course}/lms-gradebook/preview", data=moodle).json
    assert "not yet confirmed" in filled["unmatched_rows"][0]["why"]
    assert ",guest (unconfirmed)," in world.teacher.api("GET", f"{course}/export").text
    seen = send(world, LIST, "/preview", drop=1).json
    assert [each["given"] for each in seen["dropped"]] == ["guest", "Bo"]
    assert [each["email"] for each in seen["added"]] == ["cy@example.edu"]
    assert "Line 3: cy@example.edu joined by code" in seen["notes"][0]


@sqlite_only
def test_only_instructors_import(world):
    with world.site.db.write() as session:
        bo = Enrolment.user_id == world.bo.user.id
        session.execute(update(Enrolment).where(bo).values(role="assistant"))
    course, stranger = f"/courses/{world.course}", world.instructor("other@example.edu")
    for person, status in ((world.ada, 403), (world.bo, 403), (stranger, 404)):
        assert person.api("POST", f"{course}/roster/preview", data=LIST).status_code == status
        assert person.post(f"{course}/class-list", {"pasted": LIST}).status_code == status


@sqlite_only
def test_the_page_maps_a_file_without_a_header_in_a_code_page(world):
    url, data = f"/courses/{world.course}/class-list", "ip;Иван;007".encode("koi8-r")
    page = world.teacher.post(url, {"file": (io.BytesIO(data), "list.txt")})
    assert (page.status_code, "say what each column holds" in page.text) == (422, True)
    chosen = {"column.0": "username", "column.1": "given", "column.2": "student_id"}
    page = world.teacher.post(url, form_of(page) | chosen | {"encoding": "cp866"})
    assert ("1 to add" in page.text, "Иван" in page.text) == (True, False)
    page = world.teacher.post(url, form_of(page) | {"encoding": "koi8-u"})
    assert "Иван" in page.text

    # A choice that was not previewed is shown, not saved.
    stale = world.teacher.post(url, form_of(page) | fingerprint(page) | {"column.1": "family"})
    assert stale.status_code == 409
    with world.site.db.read() as session:
        assert session.scalar(select(func.count(User.id))) == 3
    assert world.teacher.post(url, form_of(page) | fingerprint(page)).status_code == 303
    assert roles(world)["Иван"] == "student"


@sqlite_only
def test_the_page_reads_another_sheet_afresh(world):
    url = f"/courses/{world.course}/class-list"
    data = xlsx(
        [["Email"], ["a@example.edu"]], [["Title"], ["Note", "Email"], ["", "b@example.edu"]]
    )
    page = world.teacher.post(url, {"file": (io.BytesIO(data), "list.xlsx")})
    page = world.teacher.post(url, form_of(page) | {"sheet": "Sheet 2"})
    world.teacher.post(url, form_of(page) | fingerprint(page))
    assert [name for name in roles(world) if name[1] == "@"] == ["b@example.edu"]
    assert world.teacher.post(url, {"carried": "not base64"}).status_code == 422


def row_of(world, search):
    (found,) = listed(world, f"role=student&search={search}")
    return found


@sqlite_only
def test_an_email_is_mended_only_while_no_other_instructor_counts_on_it(world):
    row = "Name,Email,ID\nCy Sample,{}@example.edu,7".format
    world.enrol(row("typo"))
    assert world.enrol(row("namesake")).json["updated"] == 1
    assert trail(world) == [
        "Changed by a class list. Email: from typo@example.edu to namesake@example.edu."
    ]
    other, course = other_course(world, "Email\nnamesake@example.edu")
    refusal = world.enrol(row("cy"))
    assert (refusal.status_code, "another instructor's course" in refusal.text) == (422, True)
    world.teacher.api("DELETE", f"{people_path(world)}/{row_of(world, 'cy')['id']}")
    assert world.enrol(row("cy")).json["added"] == 1
    (theirs,) = other.api("GET", f"/courses/{course}/people?role=student").json["items"]
    assert theirs["email"] == "namesake@example.edu"


@pytest.mark.parametrize("site", ["postgresql"], indirect=True)
def test_an_account_that_is_claimed_during_an_import_keeps_its_email(world, monkeypatch):
    def plan_then_claim(*args, **terms):
        made = plan(*args, **terms)
        with ThreadPoolExecutor() as other:  # In this thread, it would share the import's sign-in.
            other.submit(claim, world, "cy@example.edu").result()
        return made

    world.enrol("Name,Email,ID\nCy Sample,cy@example.edu,7")
    plan = class_list_plan.plan
    monkeypatch.setattr(class_list_plan, "plan", plan_then_claim)
    assert world.enrol("Name,Email,ID\nCy Sample,else@example.edu,7").status_code == 409
    assert row_of(world, "cy")["email"] == "cy@example.edu"


@sqlite_only
def test_an_id_alone_gives_nobody_the_account_of_someone_with_another_name(world):
    world.enrol("Name,Username,ID\nCy Sample,cy1,1")
    cy, stranger = row_of(world, "cy1")["id"], "Name,Email,ID\nDi Other,di@example.edu,1"
    refusal = world.enrol(stranger)
    assert (refusal.status_code, "Cy Sample" in refusal.text) == (422, True)
    assert world.enrol("Name,ID\nCy Other-Name,1").json["updated"] == 1
    world.teacher.api("DELETE", f"{people_path(world)}/{cy}")
    ed = {"given": "Ed", "family": "Third", "email": "ed@example.edu", "student_id": "1"}
    made = world.teacher.made(people_path(world), json=ed)["id"]
    assert made != cy
    assert world.enrol("Name,Username,ID\nEDWARD THIRD,ed1,1").json["updated"] == 1
    assert row_of(world, "ed1")["id"] == made


@sqlite_only
def test_whoever_returns_does_not_share_an_id_that_was_given_to_another(world):
    world.enrol("Email,ID\nada@example.edu,7")
    world.teacher.api("DELETE", people_path(world, world.ada))
    world.enrol("Email,ID\nbo@example.edu,7")
    world.enrol("Email\nada@example.edu")
    assert [each["student_id"] for each in listed(world, "role=student")] == [None, "7"]


@sqlite_only
def test_a_list_that_has_lost_its_leading_zeros_takes_none_away(world):
    world.enrol("Name,Username,ID\nCy Sample,cy1,007")
    assert world.enrol("Username,ID\ncy1,7").json["unchanged"] == 1
    assert world.enrol("Username,ID\ncy1,08").json["updated"] == 1


@sqlite_only
def test_the_preview_promises_no_login_that_will_not_be_written(world):
    other_course(world, "Username\ncy1")
    data = "Username,Email,Status\ncy1,cy@example.edu,\nada1,ada@example.edu,Withdrawn"
    page = world.teacher.post(f"/courses/{world.course}/class-list", {"pasted": data}).text
    assert "cy@example.edu or cy1" not in page
    assert "Line 2: the account keeps the email and username that it has" in page
    assert "Left out: line 3 (Withdrawn)" in page


@sqlite_only
def test_the_api_and_the_command_name_the_rows_that_they_leave_out(world):
    data = "Email,Status\ncy@example.edu,Enrolled\ndi@example.edu,Withdrawn"
    note = "Left out: line 3 (Withdrawn)."
    preview = world.teacher.made(f"/courses/{world.course}/roster/preview", data=data)
    assert note in preview["notes"]
    assert world.enrol(data).json == {"added": 1, "updated": 0, "unchanged": 0, "notes": [note]}
    shown = CliRunner().invoke(main, ["roster", "preview", "-", "--json"], input=data)
    assert (shown.stderr.strip(), len(json.loads(shown.stdout))) == (note, 1)
