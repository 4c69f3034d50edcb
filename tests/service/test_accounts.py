import pytest
from sqlalchemy import select, update

from grader.course import accounts
from grader.errors import ConflictError
from grader.store.tables import Credential, User, now
from tests.support.world import post_form

PASSWORD = "a long caf\u00e9 phrase"
BOTH = {"password": PASSWORD, "again": PASSWORD}


def test_a_link_sets_a_password_once(world):
    link, browser = accounts.new_link(world.site, world.ada.login), world.app.test_client()
    assert post_form(browser, link, {"password": "short", "again": "short"}).status_code == 422
    assert post_form(browser, link, BOTH | {"again": "another phrase"}).status_code == 422
    assert post_form(browser, link, BOTH).status_code == 303
    assert "Structures" in browser.get("/").text
    assert post_form(world.app.test_client(), link, BOTH).status_code == 404
    with world.site.db.read() as session:
        assert session.get(User, world.ada.user.id).password_hash.startswith("$argon2id$")


def test_a_link_expires_and_is_no_token(world):
    link = accounts.new_link(world.site, world.ada.login)
    assert accounts.token_holder(world.site, link.rpartition("/")[2]) is None
    with world.site.db.write() as session:
        session.execute(update(Credential).values(created_at=now() - accounts.LINK_LIFETIME))
    assert world.app.test_client().get(link).status_code == 404


def test_signing_in_and_out(world):
    browser = world.app.test_client()
    post_form(browser, accounts.new_link(world.site, world.ada.login), BOTH)
    post_form(browser, "/sign-out")
    assert browser.get("/").location == "/sign-in"
    for login, password in [(world.ada.login, "wrong"), (world.bo.login, ""), ("no\0one", "x")]:
        refusal = post_form(browser, "/sign-in", {"login": login, "password": password})
        assert (refusal.status_code, "do not match" in refusal.text) == (422, True)
    typed = {"login": " ADA@example.edu ", "password": PASSWORD.replace("\u00e9", "e\u0301")}
    assert post_form(browser, "/sign-in?next=/courses/1", typed).location == "/courses/1"
    for elsewhere in ("//example.org", "https://example.org", "/\\example.org"):
        assert post_form(browser, f"/sign-in?next={elsewhere}", typed).location == "/"


def test_a_reset_ends_sessions_and_tokens(world):
    first, second = world.app.test_client(), world.app.test_client()
    post_form(first, accounts.new_link(world.site, world.ada.login), BOTH)
    assert world.ada.api("GET", "/courses").status_code == 200
    post_form(second, accounts.new_link(world.site, world.ada.login), BOTH)
    assert (first.get("/").status_code, second.get("/").status_code) == (302, 200)
    assert world.ada.api("GET", "/courses").status_code == 401


def test_promotion_shuts_out_whoever_held_the_students_account(world):
    old_link = accounts.new_link(world.site, world.ada.login)
    accounts.add_user(world.site, world.ada.login, instructor=True)
    assert world.ada.get("/").status_code == 302
    assert world.ada.api("GET", "/courses").status_code == 401
    assert world.app.test_client().get(old_link).status_code == 404
    with pytest.raises(ConflictError, match="already has an account"):
        accounts.add_user(world.site, world.ada.login, instructor=True)


def test_tokens_are_stored_as_digests(world):
    with world.site.db.read() as session:
        digests = session.scalars(select(Credential.digest)).all()
    assert digests
    assert not any(world.ada.token in digest for digest in digests)
