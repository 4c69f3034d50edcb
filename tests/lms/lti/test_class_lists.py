import pytest
import requests
from sqlalchemy import select

from grader.lms.lti import calls, fetch_jobs
from grader.store.tables import Enrolment, User
from tests.support.lms import ASSISTANT, INSTRUCTOR, VOCABULARY, give_password, member, submit
from tests.support.world import sqlite_only

ADA = {"name": "Ada Sample", "email": "Ada@example.edu"}


def enrolled(lms, role="student"):
    query = select(Enrolment).where(Enrolment.course_id == lms.world.course, Enrolment.role == role)
    with lms.site.db.read() as session:
        return sorted(each.name for each in session.scalars(query))


def status(lms):
    return lms.world.teacher.api("GET", f"/courses/{lms.world.course}/lms").json


def sync(lms, clock):
    reply = lms.world.teacher.api("POST", f"/courses/{lms.world.course}/lms/sync")
    assert (reply.status_code, reply.json["courses"][0]["syncing"]) == (202, True)
    lms.work(clock)
    return status(lms)["courses"][0]


def decide(lms, *matches):
    path = f"/courses/{lms.world.course}/lms/matches"
    return lms.world.teacher.api("POST", path, json={"matches": list(matches)})


def test_the_class_list_comes_across_pages_and_jobs(lms, course, clock, monkeypatch):
    monkeypatch.setattr(fetch_jobs, "STEP_SECONDS", -1)
    assignment, lms.page_size = lms.world.assign("sum"), 2
    lms.members += [
        member("cy", "Learner", given_name="Cy", family_name="Sample"),
        member("di", status="Inactive"),
        member("di", status="Active"),
        member("eve", status="Deleted"),
        member("fay", f"{VOCABULARY}membership#Mentor"),
        member("gus", ASSISTANT),
        {"user_id": 42, "roles": ["Learner"]},
    ]
    lms.work(clock)
    assert len(lms.asked("/members")) == 4
    assert enrolled(lms) == ["Cy Sample", "Di", "LMS user 42"]
    assert len(lms.world.teacher.instances(assignment)) == 3
    users = lms.count(User)
    assert lms.launch("cy").request.path == f"/courses/{course}"
    assert sync(lms, clock)["sync_error"] is None
    assert lms.count(User) == users


@pytest.mark.parametrize(
    ("header", "following"),
    [
        ('<a>; rel="differences", <b>; rel="next"', "b"),
        ('<a;p=2,3>; rel="last next"', "a;p=2,3"),
        ("<a> ; REL = Next", "a"),
        ('<a>; more; title="p=2, <b>; c"; rel=next', "a"),
        ('<a>; title="; rel=next"; rel=last', None),
        ("", None),
    ],
)
def test_the_next_page_is_found_however_its_header_is_spelt(header, following):
    """One that was missed would have its students dropped."""
    reply = requests.Response()
    reply.url, reply.headers["Link"] = "https://lms.example/members", header
    assert calls.next_page(reply) == (following and f"https://lms.example/{following}")


@sqlite_only
def test_those_who_leave_are_dropped_with_their_work_but_no_others(lms, course, clock):
    world = lms.world
    world.enrol(b"email\nlocal@example.edu\n")
    lms.members += [member("cy"), member("di")]
    assignment = world.assign("sum")
    lms.work(clock)
    submit(lms.launch("gus", [INSTRUCTOR, ASSISTANT]))
    instance = world.teacher.instances(assignment)[1]
    world.teacher.submit(instance, **{n: p["key"] for n, p in instance["parts"].items()})
    lms.work(clock)
    lms.members = [member("di", status="Inactive")]
    sync(lms, clock)
    assert enrolled(lms, "dropped") == ["Cy", "Di", "Gus"]
    assert (enrolled(lms), enrolled(lms, "instructor")) == (["local@example.edu"], ["Teacher"])
    lms.members = [member("cy")]
    sync(lms, clock)
    assert (
        len(world.teacher.api("GET", f"/instances/{instance['id']}/submissions").json["items"]) == 1
    )
    assert "1 added, 0 dropped" in world.teacher.get(f"/courses/{course}/lms").text
    trail = world.teacher.get(f"/courses/{course}/audit").text
    assert trail.count("Role from student to dropped, as the LMS has it.") == 2


@sqlite_only
def test_a_sync_is_whole_or_nothing(lms, course, clock):
    lms.members += [member("cy")]
    lms.work(clock)
    lms.members, lms.page_size = [member("di"), member("eve")], 1
    elsewhere = lms.address.replace("127.0.0.1", "localhost")
    page = {"members": [member("di")]}
    for script, words in [
        ([None, (403, b"No scope", {})], "answered 403: No scope"),
        ([None, (200, {"members": [{"roles": []}]}, {})], "members 1 user_id"),
        ([(200, page, {"Link": f'<{elsewhere}/members>; rel="next"'})], "is not among"),
        ([(200, page, {"Link": '</members>; rel="next"'})], "in a circle"),
        ([(200, {"members": []}, {})], "is empty"),
    ]:
        lms.script["/members"] = script
        outcome = sync(lms, clock)
        assert words in outcome["sync_error"]
        assert (outcome["syncing"], enrolled(lms)) == (False, ["Cy"])
    lms.script["/members"] = [None, (429, b"", {"Retry-After": "60"})]
    assert sync(lms, clock)["syncing"]
    lms.work(clock, 50)
    assert enrolled(lms) == ["Cy"]
    lms.work(clock, 11)
    assert enrolled(lms) == ["Di", "Eve"]


@sqlite_only
def test_someone_who_launches_during_a_sync_is_not_dropped_by_it(lms, course, clock):
    lms.script["/members"] = [lambda: lms.launch("cy") and None]
    lms.world.work()
    assert status(lms)["courses"][0]["synced_at"]
    assert enrolled(lms) == ["Cy"]


@sqlite_only
def test_a_student_of_two_linked_sections_stays_while_in_either(lms, course, clock):
    lms.link_course(context="section")
    lms.members += [member("cy")]
    lms.work(clock)
    lms.script["/members"] = [(200, {"members": lms.members[:1]}, {})]
    sync(lms, clock)
    assert enrolled(lms) == ["Cy"]


def test_an_imported_class_list_is_matched_not_doubled(lms, clock):
    world, before = lms.world, ["Ada Sample", "Bo Sample"]
    mine = world.problem()
    world.ada.submit(mine, **mine["keys"])
    lms.members += [member("ada", **ADA), member("bo", name="bo  SAMPLE"), member("cy")]
    lms.link_course(assignment=mine["assignment"])
    lms.work(clock)
    assert enrolled(lms) == [*before, "Cy"]
    ada, bo = status(lms)["to_match"]
    assert (ada["user_id"], ada["by"], bo["by"]) == (world.ada.user.id, "email", "name")
    assert "See the LMS tab" in lms.launch("teacher", INSTRUCTOR).text
    twice = decide(lms, ada, bo | {"user_id": ada["user_id"]})
    assert (twice.status_code, len(status(lms)["to_match"])) == (422, 2)
    form = {f"member.{ada['member_id']}": ada["user_id"], f"member.{bo['member_id']}": "new"}
    world.teacher.post(f"/courses/{world.course}/lms/matches", form)
    assert (enrolled(lms), status(lms)["to_match"]) == ([*before, "Cy", "bo SAMPLE"], [])
    assert lms.launch("ada").browser.get(f"/instances/{mine['id']}").status_code == 200
    lms.work(clock)
    assert lms.gradebook() == {"ada": 1}


@sqlite_only
def test_a_student_links_their_account_by_its_password(lms, clock):
    world = lms.world
    lms.members += [member("someone")]
    lms.link_course()
    lms.work(clock)
    for subject, person in (("other", world.ada), ("someone", world.bo)):
        page = lms.launch(subject, email=person.login)
        page = submit(page, **give_password(lms.site, person.user.id))
        assert person.login in page.text
        assert person.login in lms.launch(subject).text
    assert enrolled(lms) == ["Ada Sample", "Bo Sample"]


@sqlite_only
def test_an_instructor_cannot_hand_over_an_account_that_is_not_theirs_to_give(lms, clock):
    world, colleague = lms.world, lms.world.instructor("colleague@example.edu")
    other = colleague.made("/courses", json={"title": "Other"})["id"]
    colleague.made(f"/courses/{other}/roster", data=b"email\nada@example.edu\n")
    give_password(lms.site, world.ada.user.id)
    lms.members += [member("ada", **ADA)]
    lms.link_course()
    lms.work(clock)
    assert decide(lms, *status(lms)["to_match"]).status_code == 403
    submit(lms.launch("ada", **ADA))
    assert decide(lms, *status(lms)["to_match"]).status_code == 200
    assert enrolled(lms) == ["Ada Sample", "Bo Sample"]
    assert lms.launch("ada").browser.get(f"/courses/{other}").status_code == 404
    assert colleague.api("GET", f"/courses/{world.course}/lms").status_code == 404


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize("worked_in", ["neither", "lms", "both"])
def test_a_student_who_is_there_twice_keeps_the_account_with_work(lms, clock, worked_in):
    world = lms.world
    lms.members += [member("ada", **ADA)]
    lms.link_course()
    submit(lms.launch("ada", **ADA))
    assignment = world.assign("sum")
    lms.work(clock)
    listed, _, launched = world.teacher.instances(assignment)
    for instance in {"neither": [], "lms": [launched], "both": [launched, listed]}[worked_in]:
        world.teacher.submit(instance, **{n: p["key"] for n, p in instance["parts"].items()})
    assert "Twice" in world.teacher.get(f"/courses/{world.course}/lms").text
    reply = decide(lms, *status(lms)["to_match"])
    if worked_in == "both":
        assert (reply.status_code, len(enrolled(lms))) == (409, 3)
        return
    kept = listed if worked_in == "neither" else launched
    assert lms.launch("ada").browser.get(f"/instances/{kept['id']}").status_code == 200
    assert world.enrol(b"email\nada@example.edu\n").json["added"] == 0
    assert enrolled(lms) == ["Ada Sample", "Bo Sample"]
