import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.accounts.authentication import new_link
from grader.accounts.users import new_user
from grader.enrolment import join_codes
from grader.store.tables import Enrolment
from grader.store.tables.lti import Identity
from tests.support.page_forms import form_with
from tests.support.people import (
    BOTH,
    PASSWORD,
    browser_at,
    claim,
    join_code,
    link_for,
    listed,
    other_course,
    people_path,
    register,
    sign_in,
    trail,
)
from tests.support.statements import statements
from tests.support.world import Person, post_form, sqlite_only

CY = "cy@example.edu"


def test_a_newcomer_joins_with_the_code_and_gets_the_published_work(world):
    assignment, code, browser = world.assign("sum"), join_code(world), browser_at(world)
    typed = f" {code.lower().replace('-', ' ')} "
    assert "Join <bdi>Structures" in post_form(browser, "/join", {"code": typed}).text
    for bad in (
        {"again": "other"},
        {"given": "", "family": " "},
        {"login": "a b"},
        {"login": "a@"},
    ):
        assert register(browser, typed, **{"login": CY} | bad).status_code == 422, bad
    assert len(listed(world)) == 3
    assert register(browser, typed, "Cy@Example.edu").location == f"/courses/{world.course}"
    assert "Week 1" in browser.get(f"/courses/{world.course}").text
    assert world.teacher.instances(assignment)[-1]["student"] == f"{CY} (unconfirmed)"
    assert sign_in(browser_at(world), CY).status_code == 303
    assert register(browser_at(world), code, CY).status_code == 409


def test_an_account_joins_once_and_not_after_being_dropped(world):
    other, course = other_course(world, None)
    code = other.made(f"/courses/{course}/join-code")["code"]
    for person in (world.ada, world.ada, other):
        assert person.made("/join", json={"code": code}) == {"id": course}
    people = other.api("GET", f"/courses/{course}/people").json["items"]
    assert [(p["role"], p["given"]) for p in people] == [("student", "Ada"), ("instructor", None)]
    other.api("DELETE", f"/courses/{course}/people/{world.ada.user.id}")
    assert world.ada.api("POST", "/join", json={"code": code}).status_code == 403
    assert world.ada.get(f"/courses/{course}").status_code == 404


@sqlite_only
def test_a_code_ends_when_renewed_or_turned_off_and_guesses_are_limited(world, monkeypatch):
    def tried(code, person=world.ada):
        return person.api("POST", "/join", json={"code": code}).status_code

    old, new = join_code(world), join_code(world)
    assert (tried(old), tried(new)) == (422, 200)
    assert world.teacher.api("DELETE", f"/courses/{world.course}/join-code").json == {"code": None}
    assert [tried(code) for code in (new, "", "\0", "-", *"abcde")] == [422] * 9
    good = join_code(world)
    assert (tried(good), tried(good, world.bo)) == (429, 200)
    limit = join_codes.WRONG_CODES_AT_ADDRESS._replace(most=2)
    monkeypatch.setattr(join_codes, "WRONG_CODES_AT_ADDRESS", limit)
    codes = (good, good, good, old, old, good)
    statuses = [post_form(browser_at(world), "/join", {"code": c}).status_code for c in codes]
    assert statuses == [200, 200, 200, 422, 422, 429]


@settings(derandomize=True, max_examples=50)
@given(st.text(join_codes.ALPHABET, min_size=10, max_size=10), st.text(" -–_.\u00a0", max_size=2))
def test_a_code_is_read_however_it_is_spaced(letters, gap):
    assert join_codes.normal_code(gap.join(letters.lower())) == f"{letters[:5]}-{letters[5:]}"


@pytest.mark.parametrize(("column", "login"), [("email", CY), ("username", "cy12")])
@sqlite_only
def test_a_chosen_login_claims_no_account_and_catches_no_enrolment(world, column, login):
    code, stranger = join_code(world), browser_at(world)
    assert register(stranger, code, world.ada.login).status_code == 409
    assert register(stranger, code, login, password="x" * 10, again="x" * 10).status_code == 303
    other, course = other_course(world, f"{column}\n{login}")
    third = other.made("/courses", json={"title": "Arches"})["id"]
    other.made(f"/courses/{third}/people", json={"role": "assistant", column: login})
    assert {stranger.get(f"/courses/{each}").status_code for each in (course, third)} == {404}
    owner = claim(world, login)
    assert sign_in(owner, login).status_code == 303
    assert [owner.get(f"/courses/{c}").status_code for c in (course, world.course)] == [200, 404]
    (chooser,) = listed(world, "search=unconfirmed")
    vouch = {"user_ids": [chooser["id"]]}
    assert world.teacher.api("POST", f"{people_path(world)}/confirm", json=vouch).status_code == 409


def test_confirming_puts_a_joiner_in_the_place_of_the_class_lists_unused_account(world):
    code, cy = join_code(world), browser_at(world)
    register(cy, code, CY)
    register(browser_at(world), code, "di7", given="Di")
    roster = f"Name,Email,Username,Student ID,Section\nCyril Sample,{CY},cy1,007,B"
    world.enrol(roster)
    unused = link_for(world, listed(world, "search=cyril")[0]["id"])
    page = world.teacher.get(f"{people_path(world)}?show=unconfirmed").text
    assert "that is <bdi>Cyril Sample" in page
    ticked = re.findall(r'name="user_id" value="(\d+)"', page)
    world.teacher.post(f"{people_path(world)}/confirm", {"user_id": ticked})
    rows = [(p["email"], p["username"], p["student_id"]) for p in listed(world, "role=student")]
    assert rows[2:] == [(CY, "cy1", "007"), (None, "di7", None)]
    assert world.enrol(roster).json == {"added": 0, "updated": 0, "unchanged": 1}
    assert cy.get(f"/courses/{world.course}").status_code == 200
    assert cy.get(unused).status_code == 404
    assert "Restore" not in world.teacher.get(f"{people_path(world)}?show=dropped").text


def test_dropping_keeps_work_and_restoring_deals_what_was_missed(world):
    mine, path = world.problem(), people_path(world, world.ada)
    world.ada.submit(mine, **mine["keys"])
    world.teacher.post(f"{path}/drop")
    assert world.ada.api("GET", f"/instances/{mine['id']}").status_code == 404
    missed = world.assign("sum")
    assert "Restore Ada Sample" in world.teacher.get(f"{people_path(world)}?show=dropped").text
    world.teacher.post(f"{path}/restore")
    assert world.ada.api("GET", f"/instances/{mine['id']}").json["score"] == 1
    assert len(world.ada.instances(missed)) == 1
    assert trail(world)[1:] == ["Dropped.", "Week 1: published", "Restored as student."]


def test_one_student_is_added_and_changed_by_hand(world):
    assignment, path = world.assign("sum"), people_path(world)
    zoe = {"given": "Zoë", "username": "ZS1", "student_id": "007", "section": "A"}
    made = world.teacher.made(path, json=zoe)["id"]
    assert world.teacher.instances(assignment)[-1]["student"] == "zs1"
    post_form(browser_at(world), link_for(world, made), BOTH)
    assert sign_in(browser_at(world), "Zs1").status_code == 303
    for body, status in [
        ({"given": "Nobody"}, 422),
        ({"email": "no address"}, 422),
        ({"email": CY, "given": "a\0"}, 422),
        ({"email": world.ada.login, "username": "zs1"}, 422),
        ({"username": "zs1"}, 409),
        ({"email": CY, "student_id": "007"}, 409),
    ]:
        assert world.teacher.api("POST", path, json=body).status_code == status, body
    ada = people_path(world, world.ada)
    assert world.teacher.api("PATCH", ada, json={"student_id": "007"}).status_code == 409
    assert world.teacher.api("PATCH", ada, json={"section": "A"}).json["given"] == "Ada"
    assert [each["given"] for each in listed(world, "section=A")] == ["Ada", "Zoë"]
    world.teacher.post(ada, {"section": " "})
    page = world.teacher.get(f"{path}?section=A").text
    assert ("zs1" in page, world.ada.login in page) == (True, False)
    assert [each["id"] for each in listed(world, "search=ZOE+007")] == [made]


@sqlite_only
def test_an_assistant_sees_people_and_changes_nothing(world):
    path, ada = people_path(world), people_path(world, world.ada)
    world.teacher.made(path, json={"role": "assistant", "email": CY})
    cy, code = Person(world, CY), f"/courses/{world.course}/join-code"
    page = cy.get(path).text
    assert "Ada Sample" in page
    assert re.findall(r'method="post" action="([^"]*)"', page) == ["/sign-out"]
    calls = [
        ("POST", path, {"email": "new@example.edu"}),
        ("POST", path, {"email": "new@example.edu", "role": "assistant"}),
        ("PATCH", ada, {"section": "B"}),
        ("DELETE", ada, None),
        ("POST", f"{path}/confirm", {"user_ids": [1]}),
        *(("POST", f"{path}/{end}", {}) for end in ("links", "mail")),
        *((method, code, None) for method in ("POST", "DELETE")),
    ]
    forms = [path, ada, *(f"{ada}/{end}" for end in ("drop", "restore", "link", "mail"))]
    forms += [f"{path}/{end}" for end in ("new", "confirm", "join-code", "links", "mail")]
    stranger = world.instructor("other@example.edu")
    for person, reading, writing in [(cy, 200, 403), (world.bo, 403, 403), (stranger, 404, 404)]:
        assert {person.api("GET", each).status_code for each in (path, ada, code)} == {reading}
        assert {person.api(m, to, json=body).status_code for m, to, body in calls} == {writing}
        assert {person.post(each).status_code for each in forms} == {writing}
    world.teacher.api("DELETE", people_path(world, cy))
    assert cy.get(path).status_code == 404
    assert trail(world) == ["Added as assistant.", "Removed as assistant."]


@sqlite_only
def test_a_course_keeps_its_last_instructor(world):
    other, own = world.instructor("other@example.edu"), people_path(world, world.teacher)
    for role in ("dropped", "student", "assistant"):
        assert world.teacher.api("PATCH", own, json={"role": role}).status_code == 409
    for login in (world.ada.login, "nobody@example.edu", ""):
        assert world.teacher.post(people_path(world), {"instructor": login}).status_code == 422
    world.teacher.post(people_path(world), {"instructor": other.login})
    link = link_for(world, world.ada.user.id)
    assert world.teacher.post(f"{own}/drop").location == "/"
    assert world.teacher.get(people_path(world)).status_code == 404
    assert browser_at(world).get(link).status_code == 404
    assert other.api("DELETE", people_path(world, other)).status_code == 409


def test_a_link_dies_once_it_would_open_more_than_its_maker_may(world):
    claim(world, world.ada.login)
    ada, bo = link_for(world, world.ada.user.id), link_for(world, world.bo.user.id)
    other, course = other_course(world, f"email\n{world.ada.login}\n{world.bo.login}")
    browser = browser_at(world)
    assert post_form(browser, ada, BOTH).status_code == 404
    # Nobody has claimed Bo's account, so its maker may still let him in, unless he assists.
    assert browser.get(bo).status_code == 200
    other.api("PATCH", f"/courses/{course}/people/{world.bo.user.id}", json={"role": "assistant"})
    assert post_form(browser, bo, BOTH).status_code == 404
    assert world.teacher.post(f"{people_path(world, world.bo)}/link").status_code == 403
    assert world.teacher.made(f"{people_path(world)}/links", json={}) == {"links": []}
    assert browser.get(new_link(world.site, world.bo.login)).status_code == 200


@sqlite_only
def test_an_account_that_another_instructor_could_hold_assists_only_once_checked(world):
    post_form(world.ada.browser, link_for(world, world.ada.user.id), BOTH)
    other, course = other_course(world, f"email\n{world.ada.login}")
    path, wanted = f"/courses/{course}/people", {"role": "assistant", "email": world.ada.login}
    change = other.api("PATCH", f"{path}/{world.ada.user.id}", json={"role": "assistant"})
    assert (change.status_code, "could know its password" in change.json["detail"]) == (422, True)
    asked = other.post(f"{path}/new", wanted | {"agreed": world.ada.user.id})
    assert 'name="checked"' in asked.text
    assert world.ada.get(path).status_code == 403
    form_with(other.browser, asked, "Add assistant").send(checked="on")
    assert world.ada.get(path).status_code == 200
    assert world.teacher.made(people_path(world), json=wanted) == {"id": world.ada.user.id}


@sqlite_only
@pytest.mark.parametrize(("proof", "status"), [(None, 422), ("launch", 422), ("password", 200)])
def test_an_account_matched_to_an_lms_assists_only_once_checked(world, proof, status):
    with world.site.db.write() as session:
        session.add(Identity(issuer="lms", subject="1", user_id=world.ada.user.id, proof=proof))
    reply = world.teacher.api("PATCH", people_path(world, world.ada), json={"role": "assistant"})
    assert reply.status_code == status


@sqlite_only
def test_the_page_copes_with_a_large_class_and_with_accounts_that_have_no_login(world):
    def queries(path):
        with statements(world.site) as run:
            page = world.teacher.get(path).text
        return sum(each.startswith("SELECT") for each in run), page

    path = people_path(world)
    queries(path)
    few, _ = queries(path)
    with world.site.db.write() as session:
        users = [new_user(None) for _ in range(230)]
        session.add_all(Enrolment(course_id=world.course, user=u, role="student") for u in users)
    many, page = queries(f"{path}?page=3")
    assert (many <= few, "201 to 232 of 232" in page, "Through the LMS" in page) == (True,) * 3
    assert len({user.login for user in users}) == 230
    assert "None" not in page + world.teacher.get(f"{path}/{users[0].id}").text
    assert world.teacher.post(f"{path}/{users[0].id}/link").status_code == 403
    assert world.teacher.post(f"{path}/links", {"csv": ""}).text.count("/set-password/") == 2


@sqlite_only
def test_two_accounts_with_one_login_never_get_one_password(world):
    """Signing in would always open the same one, and the other's course would be out of reach."""
    cy, own = browser_at(world), {"password": "x" * 10, "again": "x" * 10}
    register(cy, join_code(world), CY)
    other_course(world, f"email\n{CY}")
    link = new_link(world.site, CY)
    assert "choose a different one" in post_form(browser_at(world), link, BOTH).text
    assert post_form(browser_at(world), link, own).status_code == 303
    changes = [post_form(cy, "/account/password", own | {"current": PASSWORD}) for _ in range(11)]
    assert [reply.status_code for reply in changes] == [422] * 10 + [429]
    sign_in(fresh := browser_at(world), CY)
    assert fresh.get(f"/courses/{world.course}").status_code == 200


@sqlite_only
def test_a_link_to_an_account_in_use_is_in_the_audit_trail(world):
    post_form(browser_at(world), link_for(world, world.ada.user.id), BOTH)
    used = "The password was set with a link that teacher@example.edu made."
    assert trail(world) == [used]
    link_for(world, world.ada.user.id)
    assert trail(world) == [used, "Made a set-password link for an account that is in use."]
