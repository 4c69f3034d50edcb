"""The pages ask before a student becomes staff."""

import re

import pytest

from tests.support.page_forms import form_with
from tests.support.people import people_path
from tests.support.world import sqlite_only

pytestmark = sqlite_only


def role_of(world, person):
    return world.teacher.api("GET", people_path(world, person)).json["role"]


def tick(reply):
    return {"agreed": re.search(r'type="checkbox" name="agreed" value="(\d+)"', reply.text)[1]}


@pytest.mark.slow
@pytest.mark.parametrize("before", ["student", "dropped"])
@pytest.mark.parametrize(
    ("page", "words", "typed", "after"),
    [
        ("/new?role=assistant", "Add assistant", {"email": " CY@example.edu"}, "assistant"),
        ("/new?role=assistant", "Add assistant", {"username": "cy@example.edu"}, "assistant"),
        ("", "Add instructor", {"instructor": "cy@example.edu"}, "instructor"),
        ("/{}", "Role", {"role": "assistant"}, "assistant"),
        ("/{}", "Role", {"role": "instructor"}, "instructor"),
    ],
)
def test_every_page_asks_first(world, before, page, words, typed, after):
    cy, browser = world.instructor("cy@example.edu"), world.teacher.browser
    world.teacher.made(people_path(world), json={"email": cy.login})
    world.teacher.api("PATCH", people_path(world, cy), json={"role": before})
    asked = form_with(browser, people_path(world) + page.format(cy.user.id), words).send(**typed)
    assert "see every key and solution" in asked.text
    again = form_with(browser, asked, words)
    assert (again.send().status_code, role_of(world, cy)) == (422, before)
    assert (again.send(**tick(asked)).status_code, role_of(world, cy)) == (303, after)


def test_agreeing_to_one_student_does_not_cover_another(world):
    browser, page = world.teacher.browser, f"{people_path(world)}/new?role=assistant"
    asked = form_with(browser, page, "Add assistant").send(email=world.ada.login)
    again = form_with(browser, asked, "Add assistant")
    assert "Bo Sample is a student" in again.send(email=world.bo.login, **tick(asked)).text
    assert again.send(email="aide@example.edu").status_code == 303
    assert role_of(world, world.ada) == role_of(world, world.bo) == "student"


def test_the_api_does_not_ask(world):
    world.teacher.made(people_path(world), json={"email": world.ada.login, "role": "assistant"})
    world.teacher.api("PATCH", people_path(world, world.bo), json={"role": "assistant"})
    assert role_of(world, world.ada) == role_of(world, world.bo) == "assistant"
