"""Getting people into a world as they would get in themselves."""

import pytest
from argon2 import PasswordHasher

from grader.accounts import passwords
from grader.accounts.authentication import new_link
from tests.support.world import post_form

PASSWORD = "a long caf\u00e9 phrase"
BOTH = {"password": PASSWORD, "again": PASSWORD}


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    """Still argon2id, at its least cost."""
    hasher = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)
    monkeypatch.setattr(passwords, "_hasher", hasher)
    monkeypatch.setattr(passwords, "_decoy_hash", lambda: hasher.hash("a decoy"))


def browser_at(world, address="127.0.0.1"):
    browser = world.app.test_client()
    browser.environ_base["REMOTE_ADDR"] = address
    return browser


def claim(world, login):
    """A browser that has set the account's password, and is signed in."""
    browser = world.app.test_client()
    assert post_form(browser, new_link(world.site, login), BOTH).status_code == 303
    return browser


def sign_in(browser, login, password=PASSWORD):
    return post_form(browser, "/sign-in", {"login": login, "password": password})


def people_path(world, person=None):
    return f"/courses/{world.course}/people" + (f"/{person.user.id}" if person else "")


def listed(world, query=""):
    return world.teacher.api("GET", f"{people_path(world)}?{query}").json["items"]


def trail(world):
    events = world.teacher.api("GET", f"/courses/{world.course}/audit").json["items"]
    return [event["detail"] for event in events]


def link_for(world, user_id):
    reply = world.teacher.made(f"{people_path(world)}/links", json={"user_id": user_id})
    return reply["links"][0]["link"]


def join_code(world):
    return world.teacher.made(f"/courses/{world.course}/join-code")["code"]


def register(browser, code, login, **form):
    typed = {"code": code, "login": login, "given": "Cy", "family": "Sample"}
    return post_form(browser, "/join", typed | BOTH | form)


def other_course(world, roster):
    """Another instructor, and their course with that class list."""
    other = world.instructor("other@example.edu")
    course = other.made("/courses", json={"title": "Bridges"})["id"]
    if roster:
        other.made(f"/courses/{course}/roster", data=roster)
    return other, course
