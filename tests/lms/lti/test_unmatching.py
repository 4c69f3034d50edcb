import html
import re

import pytest
from sqlalchemy import select

from grader.accounts.authentication import new_link, set_password
from grader.store.tables import Enrolment, Event, User
from tests.lms.lti.test_class_lists import decide, enrolled, status
from tests.support.lms import ASSISTANT, INSTRUCTOR, give_password, member, submit
from tests.support.world import sqlite_only


def undo(lms, pair, person=None):
    path = f"/courses/{lms.world.course}/lms/matches/undo"
    return (person or lms.world.teacher).api("POST", path, json=pair)


def match(lms, person):
    """The instructor takes the platform's one student for that one of the class list."""
    (doubt,) = status(lms)["to_match"]
    reply = decide(lms, doubt | {"user_id": person.user.id})
    assert reply.status_code == 200, reply.text
    (pair,) = reply.json["matched"]
    assert (pair["user_id"], pair["by"]) == (person.user.id, "instructor")
    return pair


def answer(world, instance):
    reply = world.teacher.submit(instance, **{n: p["key"] for n, p in instance["parts"].items()})
    assert reply.status_code == 201


def entries(lms):
    query = select(Enrolment).filter_by(course_id=lms.world.course, role="student")
    with lms.site.db.read() as session:
        return {e.name: (e.user.email, e.student_id) for e in session.scalars(query)}


def test_undoing_a_match_takes_back_the_grades_and_the_way_in(lms, clock):
    world = lms.world
    mine = world.problem()
    world.ada.submit(mine, **mine["keys"])
    lms.members += [member("bo", name="Bo Sample")]
    lms.link_course(assignment=mine["assignment"])
    lms.work(clock)
    pair = match(lms, world.ada)
    inside = lms.launch("bo", name="Bo Sample").browser
    lms.work(clock)
    assert lms.gradebook() == {"bo": 1}
    assert undo(lms, pair, world.bo).status_code == 403
    assert undo(lms, pair | {"user_id": world.bo.user.id}).status_code == 422
    assert undo(lms, pair).json["matched"] == []
    assert undo(lms, pair).status_code == 422
    lms.work(clock)
    assert lms.gradebook() == {"bo": None}
    assert inside.get(f"/instances/{mine['id']}").status_code == 302
    assert world.ada.api("GET", "/courses").status_code == 401
    assert len(world.teacher.api("GET", f"/instances/{mine['id']}/submissions").json["items"]) == 1
    assert lms.count(Event, Event.action == "unmatch", Event.student_id == world.ada.user.id) == 1
    assert "Welcome" in lms.launch("bo", name="Bo Sample").text
    match(lms, world.bo)
    assert enrolled(lms) == ["Ada Sample", "Bo Sample"]
    assert "bo@example.edu" in lms.launch("bo").text


@sqlite_only
def test_a_name_and_an_id_that_came_with_the_match_go_with_it(lms, clock):
    lms.world.enrol(b"email\ncy@example.edu\n")
    lms.members += [member("di", email="cy@example.edu", lis_person_sourcedid="S4")]
    lms.link_course()
    lms.work(clock)
    decide(lms, *status(lms)["to_match"])
    assert entries(lms)["Di"] == ("cy@example.edu", "S4")
    page = lms.world.teacher.get(f"/courses/{lms.world.course}/lms").text
    action = html.unescape(re.search(r'action="([^"]+/undo[^"]+)"', page)[1])
    page = lms.world.teacher.post(action, follow_redirects=True).text
    assert "selected>Decide later" in page  # Or the next save would make the match again.
    after = entries(lms)
    assert (after["cy@example.edu"], after["Di"]) == (("cy@example.edu", None), (None, "S4"))


@pytest.mark.slow
@pytest.mark.parametrize("used", [False, True])
@sqlite_only
def test_an_account_that_a_match_retired_comes_back_and_work_stays_put(lms, clock, used):
    world = lms.world
    world.enrol(b"email,student id\nada@example.edu,S1\n")
    if used:  # It then keeps its email.
        give_password(lms.site, world.ada.user.id)
    lms.members += [member("cy", email="bo@example.edu")]
    lms.link_course()
    submit(lms.launch("cy"))
    assignment = world.assign("sum")
    lms.work(clock)
    answer(world, own := world.teacher.instances(assignment)[2])
    before, pair = entries(lms), match(lms, world.ada)
    assert entries(lms)["Cy"] == ((None, None) if used else ("ada@example.edu", "S1"))
    password = give_password(lms.site, own["user_id"])
    later = world.assign("sum")
    assert undo(lms, pair).json["matched"] == []
    assert (entries(lms), len(world.teacher.instances(later))) == (before, 3)
    assert lms.launch("cy").browser.get(f"/instances/{own['id']}").status_code == 200
    if not used:
        assert password["login"] == "ada@example.edu"
        assert lms.count(User, User.id == own["user_id"], User.password_hash.is_(None)) == 1


@sqlite_only
def test_an_account_taken_by_its_password_is_freed_by_an_instructor_of_all_its_courses(lms):
    world, colleague = lms.world, lms.world.instructor("colleague@example.edu")
    other = colleague.made("/courses", json={"title": "Other"})["id"]
    colleague.made(f"/courses/{other}/roster", data=b"email\nada@example.edu\n")
    lms.link_course()
    proof = give_password(lms.site, world.ada.user.id)
    submit(lms.launch("cy"), **proof)
    (pair,) = status(lms)["matched"]
    assert (pair["by"], undo(lms, pair).status_code) == ("password", 403)
    colleague.made(
        f"/courses/{other}/people", json={"role": "instructor", "email": world.teacher.login}
    )
    assert undo(lms, pair).status_code == 200
    assert submit(lms.launch("cy"), **proof).status_code == 422
    link = new_link(lms.site, proof["login"]).rpartition("/")[2]
    set_password(lms.site, link, proof["password"])
    assert proof["login"] in submit(lms.launch("ada"), **proof).text


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize(("role", "words"), [("Learner", "do not teach"), (ASSISTANT, "assists")])
def test_an_undoing_takes_nothing_from_a_colleagues_course(lms, clock, role, words):
    world, colleague = lms.world, lms.world.instructor("colleague@example.edu")
    lms.members += [member("someone", name="Ada Sample")]
    lms.link_course()
    lms.work(clock)
    pair = match(lms, world.ada)
    other = colleague.made("/courses", json={"title": "Other"})["id"]
    del lms.members[0]  # The first course's instructor is not in the second.
    page = lms.launch("colleague", INSTRUCTOR, context="theirs")
    submit(submit(page, **give_password(lms.site, colleague.user.id)), course=other)
    lms.launch("someone", role, context="theirs")
    if role == "Learner":
        body = {"title": "Theirs", "problems": [{"type": "sum"}], "published": True}
        theirs = colleague.made(f"/courses/{other}/assignments", json=body)["id"]
        lms.work(clock)
        path = f"/instances/{colleague.instances(theirs)[0]['id']}/override"
        colleague.api("PUT", path, json={"score": 1, "reason": "Seen on paper"})
    refusal = undo(lms, pair)
    assert (refusal.status_code, words in refusal.text) == (403, True)
    assert len(status(lms)["matched"]) == 1
