import re
import time
from datetime import timedelta
from urllib.parse import quote

import pytest
from click.testing import CliRunner
from sqlalchemy import select, update

from grader.accounts import credentials, sessions, tokens, users
from grader.accounts.authentication import new_link
from grader.accounts.tokens import held
from grader.cli import main
from grader.errors import ConflictError
from grader.store.tables import Credential, User, now
from grader.store.tables.accounts import EndedSession
from tests.support.people import BOTH, PASSWORD, claim, sign_in
from tests.support.statements import statements
from tests.support.world import Person, post_form, sqlite_only


@pytest.mark.slow
def test_a_link_sets_a_password_once(world):
    link, browser = new_link(world.site, world.ada.login), world.app.test_client()
    assert "You are signed in as <bdi>teacher@" in world.teacher.get(link).text
    assert post_form(browser, link, {"password": "short", "again": "short"}).status_code == 422
    assert post_form(browser, link, BOTH | {"again": "another phrase"}).status_code == 422
    assert post_form(browser, link, BOTH).status_code == 303
    assert "Structures" in browser.get("/").text
    spent = post_form(world.app.test_client(), link, BOTH)
    assert (spent.status_code, 'href="/reset-password"' in spent.text) == (404, True)
    with world.site.db.read() as session:
        assert session.get(User, world.ada.user.id).password_hash.startswith("$argon2id$")


@sqlite_only
def test_a_link_expires_and_is_no_token(world):
    link = new_link(world.site, world.ada.login)
    assert tokens.token_holder(world.site, link.rpartition("/")[2]) is None
    with world.site.db.write() as session:
        session.execute(update(Credential).values(created_at=now() - credentials.LINK_LIFETIME))
    assert world.app.test_client().get(link).status_code == 404


def test_signing_in_and_out(world):
    browser = world.app.test_client()
    post_form(browser, new_link(world.site, world.ada.login), BOTH)
    post_form(browser, "/sign-out")
    assert browser.get("/").location == "/sign-in"
    for login, password in [(world.ada.login, "wrong"), (world.bo.login, ""), ("no\0one", "x")]:
        refusal = post_form(browser, "/sign-in", {"login": login, "password": password})
        assert (refusal.status_code, "do not match" in refusal.text) == (422, True)
    typed = {"login": " ADA@example.edu ", "password": PASSWORD.replace("\u00e9", "e\u0301")}
    assert post_form(browser, "/sign-in?next=/courses/1", typed).location == "/courses/1"


@sqlite_only
def test_sign_in_leads_back_to_our_own_pages_only(world):
    claim(world, world.ada.login)
    browser, typed = world.app.test_client(), {"login": world.ada.login, "password": PASSWORD}
    wanted = "/courses/1/people?search=caf%C3%A9+a%26b&section=A:1,//2"
    assert post_form(browser, browser.get(wanted).location, typed).location == wanted
    for start in ("//", "https://", "/\\", "/\t/", "/\n/", " //", "///", "/.//", "http:", "@"):
        address = f"/sign-in?next={quote(start)}example.org"
        assert post_form(browser, address, typed).location == "/", start


def test_a_reset_ends_sessions_and_tokens(world):
    first, second = world.app.test_client(), world.app.test_client()
    post_form(first, new_link(world.site, world.ada.login), BOTH)
    assert world.ada.api("GET", "/courses").status_code == 200
    post_form(second, new_link(world.site, world.ada.login), BOTH)
    assert (first.get("/").status_code, second.get("/").status_code) == (302, 200)
    assert world.ada.api("GET", "/courses").status_code == 401


def test_promotion_shuts_out_whoever_held_the_students_account(world):
    old_link = new_link(world.site, world.ada.login)
    users.add_user(world.site, world.ada.login, instructor=True)
    assert world.ada.get("/").status_code == 302
    assert world.ada.api("GET", "/courses").status_code == 401
    assert world.app.test_client().get(old_link).status_code == 404
    with pytest.raises(ConflictError, match="already has an account"):
        users.add_user(world.site, world.ada.login, instructor=True)


@sqlite_only
def test_tokens_are_stored_as_digests(world):
    with world.site.db.read() as session:
        digests = session.scalars(select(Credential.digest)).all()
    assert digests
    assert not any(world.ada.token in digest for digest in digests)


def copy_of(world, browser):
    copy = world.app.test_client()
    copy.set_cookie("grader", browser.get_cookie("grader").value)
    assert copy.get("/").status_code == 200
    return copy


def test_a_copied_cookie_ends_with_its_session_and_no_other_does(world):
    first, second = claim(world, world.ada.login), world.app.test_client()
    sign_in(second, world.ada.login)
    earlier = copy_of(world, first)
    sign_in(first, world.ada.login)
    later = copy_of(world, first)
    post_form(first, "/sign-out")
    assert [each.get("/").status_code for each in (earlier, later, second)] == [302, 302, 200]
    sign_in(first, world.ada.login)
    post_form(first, "/account/sign-out")
    assert [each.get("/").status_code for each in (first, second)] == [302, 302]
    sign_in(first, world.ada.login)
    assert world.ada.api("DELETE", "/me/sessions").status_code == 200
    assert first.get("/").status_code == 302


@sqlite_only
def test_sessions_end_when_idle_or_old_and_being_used_writes_nothing(world, monkeypatch):
    def day(number):
        monkeypatch.setattr(sessions, "time", lambda: time.time() + number * 86400)

    post_form(world.teacher.browser, "/sign-out")
    with statements(world.site) as run:
        for number in (6.9, 13, 19, 25, 29.9):
            day(number)
            assert world.ada.get("/").status_code == 200
    assert {each.split()[0] for each in run} == {"SELECT"}
    day(7.1)
    assert world.bo.get("/").status_code == 302
    day(30.1)
    assert world.ada.get("/").status_code == 302
    day(32)
    post_form(Person(world, world.ada.login).browser, "/sign-out")
    with world.site.db.read() as session:
        (kept,) = session.scalars(select(EndedSession.until))
    assert kept > now() + timedelta(days=60)


@sqlite_only
def test_a_cookie_of_an_earlier_release_is_signed_out(world):
    with world.ada.browser.session_transaction() as session:
        session["_user_id"] = f"{world.ada.user.id}:{world.ada.user.session_key}"
    assert world.ada.get("/").location == "/sign-in"


def test_changing_a_password_takes_the_old_one_and_ends_other_sessions_and_links(world):
    here = claim(world, world.ada.login)
    there, link = copy_of(world, here), new_link(world.site, world.ada.login)
    new = {"password": "another long phrase", "again": "another long phrase"}
    assert post_form(here, "/account/password", new | {"current": "wrong"}).status_code == 422
    assert post_form(here, "/account/password", new | {"current": PASSWORD}).status_code == 303
    assert [here.get("/").status_code, there.get("/").status_code] == [200, 302]
    assert there.get(link).status_code == 404
    assert sign_in(there, world.ada.login).status_code == 422
    world.ada.made("/me/password", json={"current": new["password"], "password": PASSWORD})
    assert sign_in(there, world.ada.login).status_code == 303


def test_a_token_is_shown_once_and_only_its_holder_revokes_it(world):
    browser, asked = claim(world, world.ada.login), {"name": "<b>laptop</b>"}
    assert post_form(browser, "/account/tokens", asked).status_code == 422
    shown = post_form(browser, "/account/tokens", asked | {"token_password": PASSWORD}).text
    token, page = re.search(r"[0-9a-f]{48}(?=</code>)", shown)[0], browser.get("/account").text
    assert (token in page, "<b>" in page, "&lt;b&gt;laptop" in page) == (False, False, True)
    with statements(world.site) as run:
        assert tokens.token_holder(world.site, token).id == world.ada.user.id
    assert [each.split()[0] for each in run] == ["SELECT"]
    first, made = world.ada.api("GET", "/me/tokens").json["items"]
    assert world.teacher.api("DELETE", f"/me/tokens/{made['id']}").status_code == 404
    assert world.bo.post(f"/account/tokens/{made['id']}/revoke").status_code == 404
    assert world.ada.api("DELETE", f"/me/tokens/{made['id']}").json["name"] == asked["name"]
    assert tokens.token_holder(world.site, token) is None
    assert world.ada.api("GET", "/me").json["email"] == world.ada.login
    post_form(browser, f"/account/tokens/{first['id']}/revoke")
    assert world.ada.api("GET", "/me").status_code == 401


@sqlite_only
def test_no_token_is_made_with_a_password_that_is_being_reset(world, monkeypatch):
    browser = claim(world, world.ada.login)
    monkeypatch.setattr(tokens, "require_password", lambda *_: claim(world, world.ada.login))
    assert post_form(browser, "/account/tokens", {"name": "late"}).status_code == 409
    assert held(world.site, world.ada.user) == []


@sqlite_only
def test_commands_make_an_administrator_and_revoke_tokens(world):
    def run(*words, status=0):
        environment = {"GRADER_DATA": str(world.site.settings.data), "GRADER_DATABASE_URL": None}
        done = CliRunner().invoke(main, words, env=environment)
        assert done.exit_code == status, done.output
        return done.stdout

    email, browser = world.teacher.login, claim(world, world.teacher.login)
    assert "/set-password/" in run("user", "add", email, "--role", "admin")
    run("user", "add", email, "--role", "instructor", status=2)
    assert world.teacher.api("GET", "/me").json["role"] == "admin"
    assert sign_in(browser, email).status_code == 303
    run("user", "add", "new@example.edu", "--role", "admin")
    assert Person(world, "new@example.edu").made("/courses", json={"title": "Mine"})

    token = re.fullmatch(r"(\w+)\n", run("token", email, "--name", "nightly export"))[1]
    row = run("user", "tokens", email).splitlines()[-1]
    assert row.endswith("nightly export")
    run("user", "revoke", email, status=2)
    run("user", "revoke", world.ada.login, row.split()[0], status=2)
    assert tokens.token_holder(world.site, token)
    run("user", "revoke", email, row.split()[0])
    assert tokens.token_holder(world.site, token) is None
    assert run("user", "revoke", email, "--all") == "1 revoked.\n"
    assert world.ada.api("GET", "/me").status_code == 200
