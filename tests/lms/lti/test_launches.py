import base64
import hashlib
import hmac
import html
import json
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sqlalchemy import select, update

from grader.lms.lti import addresses, launch_tokens, platforms
from grader.lms.lti.messages import role_of
from grader.store.tables import Enrolment, User, now
from grader.store.tables.lti import Launch
from tests.support.lms import (
    ASSISTANT,
    CLAIM,
    INSTRUCTOR,
    LEARNER,
    VOCABULARY,
    give_password,
    key,
    pems,
    submit,
)
from tests.support.statements import statements
from tests.support.world import sqlite_only

FIRST = {"kid": "first"}


def roles(lms):
    query = select(Enrolment).where(Enrolment.course_id == lms.world.course)
    with lms.site.db.read() as session:
        return {each.name: each.role for each in session.scalars(query)}


def refused(page, words):
    assert 400 <= page.status_code < 500
    assert words in html.unescape(page.text)


@sqlite_only
def test_a_student_arrives_at_the_assignment_with_problems_dealt(lms, course):
    assignment = lms.world.assign("sum")
    for _ in range(2):
        page = lms.launch("cy", assignment=assignment, email="cy@example.edu")
        assert (page.status_code, page.request.path) == (200, f"/assignments/{assignment}")
    assert roles(lms) == {"Teacher": "instructor", "Cy": "student"}
    assert len(lms.world.teacher.instances(assignment)) == 1


@sqlite_only
def test_the_login_asks_as_the_specification_says(lms):
    reply = lms.login(lms.world.app.test_client(), lti_message_hint='{"a": "b&c"}')
    assert reply.location.startswith(f"{lms.address}/auth?")
    asked = dict(parse_qsl(urlsplit(reply.location).query))
    assert len({asked.pop("state"), asked.pop("nonce")}) == 2
    assert asked == {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": lms.client_id,
        "redirect_uri": "http://localhost/lti/launch",
        "login_hint": "hint",
        "lti_message_hint": '{"a": "b&c"}',
    }
    blank = lms.login(lms.world.app.test_client(), lti_message_hint="")
    assert "&lti_message_hint=&" in blank.location


def test_a_bad_login_says_why(lms):
    browser = lms.world.app.test_client()
    for change, words in [
        ({"iss": "https://other.example"}, "is not registered"),
        ({"iss": "a\0b"}, "control characters"),
        ({"client_id": "other"}, "with the client ID other"),
        ({"login_hint": ""}, "login_hint"),
        ({"target_link_uri": "https://other.example/"}, "target is not an address of this"),
    ]:
        refused(lms.login(browser, **change), words)
    assert lms.login(browser, client_id="").status_code == 302
    lms.register(client_id="second", deployments=["2"])
    refused(lms.login(browser, client_id=""), "which client ID")
    assert "client_id=second" in lms.login(browser, client_id="", lti_deployment_id="2").location


def _by_hand(header, claims, secret=None):
    def part(data):
        return base64.urlsafe_b64encode(data).rstrip(b"=")

    signed = b".".join(part(json.dumps(each).encode()) for each in (header, claims))
    mac = hmac.digest(secret, signed, hashlib.sha256) if secret else b""
    return (signed + b"." + part(mac)).decode()


@sqlite_only
def test_an_unsound_launch_says_why_and_signs_nobody_in(lms, course):
    users, browser, second = lms.count(User), lms.world.app.test_client(), int(time.time())
    public = pems("first")[1].encode()
    cases = [
        ({"exp": second - 120}, "has expired"),
        ({"iat": second + 600, "exp": second + 900}, "in the future"),
        ({"exp": None}, "malformed"),
        ({"exp": [1]}, "malformed"),
        ({"aud": "other"}, "audience"),
        # Security Framework 5.1.3, step 3: an audience that the tool does not trust.
        ({"aud": [lms.client_id, "other"]}, "another audience"),
        ({"aud": [lms.client_id, "other"], "azp": lms.client_id}, "another audience"),
        ({"azp": "other"}, "azp"),
        ({"iss": lms.address[:-1]}, "another issuer"),
        ({"nonce": "other"}, "nonce"),
        ({"sub": None}, "names no user"),
        ({"sub": "a\0"}, "control characters"),
        ({f"{CLAIM}deployment_id": "2"}, "deployment 2"),
        ({f"{CLAIM}target_link_uri": "http://localhost/other"}, "target"),
        ({f"{CLAIM}target_link_uri": None}, "target is missing"),
        ({f"{CLAIM}version": "1.1"}, "version"),
        ({f"{CLAIM}version": None}, "version"),
        ({f"{CLAIM}message_type": None}, "message_type"),
        ({f"{CLAIM}deployment_id": None}, "deployment_id"),
        ({f"{CLAIM}resource_link": {"title": "No id"}}, "resource_link id"),
        ({f"{CLAIM}message_type": "LtiStartProctoring"}, "message_type"),
        ({f"{CLAIM}resource_link": None}, "no resource link"),
        ({f"{CLAIM}context": None}, "outside any course"),
        ({f"{CLAIM}context": "text"}, "context"),
        ({f"{CLAIM}roles": None}, "roles"),
        ({f"{CLAIM}roles": [f"{VOCABULARY}membership#Mentor"]}, "Your role"),
        (lambda c: _by_hand({"alg": "none", "kid": "first"}, c), "unsigned"),
        (lambda c: _by_hand({"alg": "HS256", "kid": "first"}, c, public), "not signed with RSA"),
        (lambda c: _by_hand({"alg": "RS256", "kid": "first"}, c), "signature"),
        (lambda c: _by_hand({"alg": ["RS256"]}, c), "not signed with RSA"),
        (lambda c: jwt.encode(c, key("second"), "RS256", FIRST), "signature"),
        (lambda c: jwt.encode(c, key("second"), "RS256", {"kid": "x"}), "does not publish"),
        # Security Framework 6.3, and the first of the certification's bad launches.
        (lambda c: jwt.encode(c, key("first"), "RS256"), "has no kid"),
        (lambda c: _by_hand({"alg": "RS256", "kid": ["first"]}, c), "malformed"),
        (lambda c: jwt.encode({"name": "No launch"}, key("first"), "RS256", FIRST), "malformed"),
        (lambda c: "é.b.c", "malformed"),
        (lambda c: "", "no id_token"),
    ]
    for case, words in cases:
        changes, sign = ({}, case) if callable(case) else (case, None)
        form = lms.answer(browser, lms.claims("cy") | changes, sign)
        refused(browser.post("/lti/launch", data=form), words)
    form = lms.answer(browser, lms.claims("cy"))
    refused(browser.post("/lti/launch", data=form | {"state": "other"}), "state is unknown")
    refused(browser.post("/lti/launch", data={"error": "login_required"}), "login_required")
    refused(browser.get("/lti/launch"), "for LTI 1.3 launches")
    assert lms.launch("cy", aud="other").status_code == 401
    assert lms.count(User) == users
    assert browser.get("/").status_code == 302


@sqlite_only
def test_what_real_platforms_vary_in_is_accepted(lms, course):
    odd = {
        "iat": int(time.time()) + 30,
        "aud": [lms.client_id],
        "azp": lms.client_id,
        "name": "Zoë\0 <b>Sample</b>\ud800",
        "email": None,
        f"{CLAIM}custom": [],
        f"{CLAIM}deployment_id": 1,
    }
    assert lms.launch("cy", **odd).request.path == f"/courses/{course}"
    assert roles(lms)["Zoë <b>Sample</b>"] == "student"
    assignment = lms.world.assign("sum")
    target = {f"{CLAIM}target_link_uri": f"{lms.own}/lti/launch?assignment={assignment}"}
    assert lms.launch("cy", **target).request.path == f"/assignments/{assignment}"


@sqlite_only
@pytest.mark.parametrize("role", ["Instructor", "Learner"])
def test_the_certifications_valid_launches_get_in_if_they_give_a_course_and_a_role(
    lms, course, role
):
    full, unknown = f"{VOCABULARY}membership#{role}", f"{VOCABULARY}unknown/unknown#Helper"
    cases = [
        ([f"{VOCABULARY}institution/person#Staff", full, unknown], {}),
        ([role], {}),
        ([full], {"name": None, "email": "only@example.edu"}),
        ([full], {"name": None, "given_name": "Names", "family_name": "Only"}),
        ([full], {"name": None}),
    ]
    for number, (held, told) in enumerate(cases):
        page = lms.launch(f"p{number}", held, **told)
        assert (
            submit(page) if "Welcome" in page.text else page
        ).request.path == f"/courses/{course}"
    names = ("P0", "P1", "only@example.edu", "Names Only", "LMS user p4")
    ours = "student" if role == "Learner" else "instructor"
    assert roles(lms) == {"Teacher": "instructor"} | dict.fromkeys(names, ours)
    for held in ([unknown], []):
        refused(lms.launch("p0", held), "Your role")


@sqlite_only
def test_canvas_students_without_an_id_are_given_none(lms, course):
    """Its JwtMessage leaves the variable unexpanded, as LTI Core 5.4.6.1 has it."""
    for subject, told in (("cy", "$Person.sourcedId"), ("di", "S17")):
        lms.launch(subject, **{f"{CLAIM}lis": {"person_sourcedid": told}})
    query = select(Enrolment.given, Enrolment.student_id).filter_by(course_id=course)
    with lms.site.db.read() as session:
        assert dict(session.execute(query).all()) == {"Teacher": None, "Cy": None, "Di": "S17"}


@sqlite_only
def test_an_address_opened_in_canvas_does_not_take_over_the_course_menu(lms, course):
    """Its ResourceLinkRequest gives both the course's id."""
    lms.product, shared = "canvas", {f"{CLAIM}resource_link": {"id": "course"}}
    foreign = lms.world.teacher.made("/courses/1/assignments", json={"title": "Other"})["id"]
    ours, home = lms.world.assign("sum"), f"/courses/{course}"
    for named, path in ((ours, f"/assignments/{ours}"), (foreign, home), ("", home)):
        target = {f"{CLAIM}target_link_uri": f"{lms.own}/lti/launch?assignment={named}"}
        assert lms.launch("cy", **shared, **target).request.path == path


def test_of_racing_replays_one_gets_in(lms, course):
    browser = lms.world.app.test_client()
    form = lms.answer(browser, lms.claims("cy"))
    with ThreadPoolExecutor(4) as pool:
        clients = [lms.world.app.test_client() for _ in range(4)]
        replies = list(pool.map(lambda each: each.post("/lti/launch", data=form), clients))
    assert sorted(reply.status_code for reply in replies) == [303, 403, 403, 403]
    refused(browser.post("/lti/launch", data=form), "used already")
    fresh = lms.answer(browser, lms.claims("cy"))
    refused(browser.post("/lti/launch", data=fresh | {"id_token": form["id_token"]}), "nonce")


def test_a_newcomers_launches_at_once_make_one_account(lms, course):
    users = lms.count(User)
    with ThreadPoolExecutor(3) as pool:
        pages = list(pool.map(lambda _: lms.launch("cy"), range(3)))
    assert [page.request.path for page in pages] == [f"/courses/{course}"] * 3
    assert lms.count(User) == users + 1


@sqlite_only
def test_a_launch_serves_one_browser_once_and_not_for_long(lms, course, clock):
    browser, other = lms.world.app.test_client(), lms.world.app.test_client()
    lms.login(other)
    visit = other.post("/lti/launch", data=lms.answer(browser, lms.claims("cy"))).location
    refused(other.get(visit), "begun in another browser")
    assert 'target="_blank"' in other.get(visit).text
    page = browser.get(visit, follow_redirects=True)
    page.browser = browser
    assert page.request.path == f"/courses/{course}"
    submit(page, "/sign-out")
    refused(browser.get(visit), "used already")
    form = lms.answer(browser, lms.claims("cy"))
    clock((now() + timedelta(minutes=61)).isoformat())
    refused(browser.post("/lti/launch", data=form), "login has expired")
    refused(browser.get(visit), "has expired")
    lms.login(browser)
    assert lms.count(Launch) == 1


@sqlite_only
def test_a_platforms_new_key_is_fetched_but_not_without_bound(lms, course):
    lms.launch("cy")
    assert len(lms.asked("/jwks")) == 1
    lms.published = ["second"]
    assert lms.launch("cy").status_code == 200
    browser = lms.world.app.test_client()
    for number in range(10):
        header = {"kid": str(number)}
        form = lms.answer(
            browser, lms.claims("cy"), lambda c, h=header: jwt.encode(c, key("first"), "RS256", h)
        )
        refused(browser.post("/lti/launch", data=form), "does not publish")
    assert len(lms.asked("/jwks")) == launch_tokens.MAX_FETCHES_A_MINUTE
    assert lms.launch("cy").status_code == 200


@sqlite_only
def test_keys_that_cannot_be_had_are_named_as_the_cause(lms, monkeypatch):
    lms.script["/jwks"] = [(503, b"Down", {}), (200, b"<html>", {}), (200, [], {})]
    for words in ("answered 503: Down", "not JSON", "not a key set"):
        refused(lms.launch("teacher", INSTRUCTOR), words)
    assert lms.launch("teacher", INSTRUCTOR).status_code == 200
    monkeypatch.setattr(launch_tokens, "FRESH_SECONDS", 0)
    lms.script["/jwks"] = [(503, b"Down", {})]
    assert lms.launch("teacher", INSTRUCTOR).status_code == 200
    assert lms.script["/jwks"] == []


@pytest.mark.parametrize(
    ("told", "role"),
    [
        ([LEARNER], "student"),
        (["Learner"], "student"),
        ([f"{VOCABULARY}membership/Learner#Instructor"], "student"),
        ([LEARNER, f"{VOCABULARY}institution/person#Instructor"], "student"),
        ([INSTRUCTOR, LEARNER], "instructor"),
        (["Instructor"], "instructor"),
        ([f"{VOCABULARY}membership/Instructor#PrimaryInstructor"], "instructor"),
        ([INSTRUCTOR, ASSISTANT], "assistant"),
        ([INSTRUCTOR, ASSISTANT.replace("Instructor#", "instructor#")], "assistant"),
        ([INSTRUCTOR, f"{VOCABULARY}membership/Instructor#Grader"], "assistant"),
        (["urn:lti:role:ims/lis/TeachingAssistant"], "assistant"),
        ([f"{VOCABULARY}institution/person#Administrator"], "dropped"),
        ([f"{VOCABULARY}system/person#SysAdmin", "urn:lti:instrole:ims/lis/Instructor"], "dropped"),
        ([f"{VOCABULARY}membership/Mentor#Tutor", "Observer"], "dropped"),
        (["https://other.example/membership#Instructor"], "dropped"),
        ([], "dropped"),
    ],
)
def test_roles(told, role):
    assert role_of(told) == role


@given(st.text("htps:/@\\.[]#?a1 ;é", max_size=20), st.sampled_from(["", "https://", "http://a"]))
@settings(derandomize=True, max_examples=200, deadline=None)
def test_an_origin_is_what_a_url_parser_reads(rest, start):
    if found := addresses.origin(url := start + rest):
        assert not set(found) & set(" ;@\\")
        if "[" not in url and "]" not in url:
            assert urlsplit(found).hostname == urlsplit(url).hostname


@sqlite_only
def test_roles_follow_the_platform_except_for_staff_appointed_here(lms, course):
    lms.launch("cy")
    submit(lms.launch("di", [INSTRUCTOR, ASSISTANT]))
    lms.launch("cy", INSTRUCTOR)
    lms.launch("teacher", LEARNER)
    assert roles(lms) == {"Teacher": "instructor", "Cy": "instructor", "Di": "assistant"}
    lms.launch("cy")
    lms.launch("di")
    with lms.site.db.write() as session:
        session.execute(update(Enrolment).where(Enrolment.given == "Di").values(role="assistant"))
    lms.launch("di")
    assert roles(lms) == {"Teacher": "instructor", "Cy": "student", "Di": "assistant"}
    assert lms.count(User, User.is_admin) == 0


@sqlite_only
def test_only_an_instructor_links_a_course_and_only_their_own(lms):
    users = lms.count(User)
    refused(lms.launch("cy"), "An instructor has to open the link first")
    refused(lms.launch("di", [INSTRUCTOR, ASSISTANT]), "An instructor has to open the link first")
    assert lms.count(User) == users
    page = submit(lms.launch("eve", INSTRUCTOR, email=lms.world.teacher.login))
    assert "One of your courses" not in page.text
    assert submit(page, course=lms.world.course).status_code == 404
    assert "not a time zone" in submit(page, title="New", timezone="Mars").text
    arrived = submit(page, title="New", timezone="UTC")
    assert "<h1><bdi>New</bdi></h1>" in arrived.text
    assert submit(page, title="Again", timezone="UTC").request.path == arrived.request.path
    assert lms.launch("cy").request.path == arrived.request.path


@sqlite_only
def test_an_email_claim_opens_no_account_and_catches_no_class_list(lms, course):
    world = lms.world
    page = lms.launch("eve", email="ADA@example.edu")
    refused(submit(page, login="ada@example.edu", password="a wrong password"), "do not match")
    assert submit(page).request.path == f"/courses/{course}"
    assert page.browser.get("/courses/1").status_code == 404
    lms.launch("fay", email="later@example.edu")
    other = world.teacher.made("/courses", json={"title": "Other"})["id"]
    world.teacher.made(f"/courses/{other}/roster", data=b"email\nlater@example.edu\n")
    assert lms.launch("fay").browser.get(f"/courses/{other}").status_code == 404


@sqlite_only
def test_the_same_subject_of_another_issuer_is_someone_else(lms, course):
    lms.register(issuer="https://other.example")
    browser = lms.world.app.test_client()
    asked = dict(
        parse_qsl(urlsplit(lms.login(browser, iss="https://other.example").location).query)
    )
    claims = lms.claims("teacher", INSTRUCTOR, iss="https://other.example", nonce=asked["nonce"])
    form = {"state": asked["state"], "id_token": jwt.encode(claims, key("first"), "RS256", FIRST)}
    assert "Welcome" in browser.post("/lti/launch", data=form, follow_redirects=True).text


@sqlite_only
def test_a_launch_opens_no_administrators_page(lms, course):
    with lms.site.db.write() as session:
        session.get_one(User, lms.world.teacher.user.id).is_admin = True
    assert lms.launch("teacher", INSTRUCTOR).browser.get("/platforms").status_code == 403
    assert lms.world.teacher.get("/platforms").status_code == 200


@sqlite_only
def test_a_password_that_an_instructor_may_hold_ends_when_staff_rights_begin(lms, course):
    earlier = lms.launch("cy").browser
    with lms.site.db.read() as session:
        user_id = session.scalar(select(Enrolment.user_id).where(Enrolment.given == "Cy"))
    give_password(lms.site, user_id)
    assert lms.launch("cy", INSTRUCTOR, context="own").status_code == 200
    assert lms.count(User, User.id == user_id, User.password_hash.is_(None)) == 1
    assert earlier.get("/").status_code == 302


@sqlite_only
def test_a_frame_without_cookies_is_offered_a_window_before_the_login_is_spent(lms):
    framed = {"Sec-Fetch-Dest": "iframe"}
    for keeps in (False, True):
        browser = lms.world.app.test_client(use_cookies=keeps)
        page = browser.get(lms.login(browser, framed).location, headers=framed)
        assert ("Open in a new window" in page.text) != keeps
        assert lms.count(Launch) == keeps


@sqlite_only
def test_only_registered_platforms_may_frame_pages_and_that_costs_no_query(lms):
    browser = lms.world.app.test_client()

    def ancestors(path):
        return browser.get(path).headers["Content-Security-Policy"].split("frame-ancestors ")[1]

    lms.register(client_id="second", addresses=["https://LMS.example.edu:443/login"])
    assert ancestors("/lti/launch") == f"{lms.address} https://lms.example.edu"
    with statements(lms.site) as run:
        assert ancestors("/sign-in") == f"{lms.address} https://lms.example.edu"
        assert ancestors("/api/v1/courses") == "'none'"
    assert not [each for each in run if "lti_" in each]
    for each in platforms.registered(lms.site, None):
        platforms.remove(lms.site, None, each.id)
    assert ancestors("/lti/launch") == "'none'"
