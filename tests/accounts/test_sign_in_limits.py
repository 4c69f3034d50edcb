from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import func, select

from grader.accounts import authentication, passwords, rate_limits
from grader.errors import RefusedError
from grader.store.tables.accounts import Tally
from tests.support.people import PASSWORD, browser_at, claim, join_code, register, sign_in
from tests.support.world import post_form, sqlite_only


def lower(monkeypatch, name, most):
    monkeypatch.setattr(authentication, name, getattr(authentication, name)._replace(most=most))


def attempt(world, login, password="wrong", address="192.0.2.1"):
    try:
        authentication.sign_in(world.site, login, password, address)
    except RefusedError as error:
        return "limited" if isinstance(error, rate_limits.TooManyError) else "wrong"
    return "in"


def test_guesses_are_refused_unhashed_until_the_period_ends(world, clock, monkeypatch):
    clock("2030-01-01T12:00Z")
    claim(world, world.ada.login)
    for login in (world.ada.login, "nobody@example.edu"):
        assert [attempt(world, login) for _ in range(11)] == ["wrong"] * 10 + ["limited"]
    clock("2030-01-01T12:05Z")
    with monkeypatch.context() as patch:
        patch.setattr(passwords, "matches", None)
        refusal = sign_in(browser_at(world, "192.0.2.1"), " ADA@example.edu")
    assert (refusal.status_code, refusal.headers["Retry-After"]) == (429, "600")
    assert "10 minutes" in refusal.text
    assert attempt(world, world.ada.login, PASSWORD, "192.0.2.2") == "in"
    clock("2030-01-01T12:15Z")
    assert attempt(world, world.ada.login, PASSWORD) == "in"
    clock("2030-01-01T14:00Z")
    attempt(world, "another")
    with world.site.db.read() as session:
        assert session.scalar(select(func.count(Tally.id))) == 3


def test_parallel_guesses_do_not_slip_past(world):
    with ThreadPoolExecutor(12) as pool:
        outcomes = list(pool.map(lambda _: attempt(world, world.ada.login), range(24)))
    assert sorted(outcomes) == ["limited"] * 14 + ["wrong"] * 10


@sqlite_only
def test_a_hall_behind_one_address_is_limited_by_its_failures_only(world, monkeypatch):
    lower(monkeypatch, "FOR_ALL_LOGINS", 3)
    claim(world, world.ada.login)
    assert {attempt(world, world.ada.login, PASSWORD) for _ in range(12)} == {"in"}
    assert [attempt(world, f"s{n}") for n in range(4)] == ["wrong"] * 3 + ["limited"]
    assert attempt(world, "s9", address="192.0.2.2") == "wrong"


@sqlite_only
def test_a_classmate_cannot_lock_out_a_browser_that_has_signed_in_before(world, monkeypatch):
    for name in ("AT_ALL_ADDRESSES", "IN_KNOWN_BROWSER"):
        lower(monkeypatch, name, 3)
    ada, bo = claim(world, world.ada.login), claim(world, world.bo.login)
    post_form(ada, "/sign-out")
    outcomes = [attempt(world, world.ada.login, address=f"192.0.2.{n}") for n in range(4)]
    assert outcomes == ["wrong"] * 3 + ["limited"]
    assert sign_in(bo, world.ada.login).status_code == 429
    assert sign_in(ada, world.ada.login).status_code == 303
    statuses = [sign_in(ada, world.ada.login, "wrong").status_code for _ in range(4)]
    assert statuses == [422] * 3 + [429]


@sqlite_only
def test_choosing_someones_email_buys_no_free_guesses_at_their_password(world):
    register(
        browser_at(world), join_code(world), "cy@example.edu", password="x" * 10, again="x" * 10
    )
    world.enrol("email\ncy@example.edu")
    claim(world, "cy@example.edu")
    assert [attempt(world, "cy@example.edu", "x" * 10) for _ in range(10)][-2:] == ["in", "limited"]


@sqlite_only
def test_a_borrowed_session_cannot_go_on_guessing_the_password(world):
    claim(world, world.ada.login)
    body = {"current": "wrong", "password": PASSWORD}
    replies = [world.ada.api("POST", "/me/password", json=body) for _ in range(11)]
    assert [reply.status_code for reply in replies] == [422] * 10 + [429]
    assert replies[-1].mimetype == "application/problem+json"
    world.ada.api("DELETE", "/me/sessions")
    assert world.ada.api("POST", "/me/password", json=body).status_code == 429


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("2001:db8:0:1::1", "2001:db8:0:1:ffff::2", True),
        ("2001:db8:0:1::1", "2001:db8:0:2::1", False),
        ("::ffff:192.0.2.1", "192.0.2.1", True),
        ("::ffff:192.0.2.1", "::ffff:192.0.2.2", False),
        ("fe80::1%eth0", "fe80::2", True),
        (None, "not an address", True),
    ],
)
def test_addresses_are_grouped_by_network(one, other, same):
    assert (rate_limits.network(one) == rate_limits.network(other)) == same
