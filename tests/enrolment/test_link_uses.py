"""A student and their staff learn when someone else may have had the student's link."""

from datetime import timedelta

import pytest

from grader.accounts.authentication import new_link
from grader.store.tables import now
from tests.support.page_forms import form_with
from tests.support.people import BOTH, browser_at, claim, link_for, other_course, trail
from tests.support.world import Person, post_form, sqlite_only

WARNING = "Was this you?"
BY_TEACHER = "with a link that teacher@example.edu made"


def uses(world):
    items = Person(world, world.ada.login).api("GET", "/me/link-uses").json["items"]
    return [each["description"] for each in items]


def test_opening_and_using_a_link_as_someone_else_is_recorded_and_shown(world):
    assignment, link = world.assign("sum"), link_for(world, world.ada.user.id)
    for browser in (browser_at(world), world.ada.browser):
        assert browser.get(link).status_code == 200
    assert uses(world) == []
    for _ in range(2):
        assert "can see that you opened it" in world.teacher.get(link).text
    assert WARNING in world.ada.get("/").text
    assert world.teacher.post(link, BOTH | {"again": "slip"}).status_code == 422
    world.teacher.post(link, BOTH)
    by = "by someone signed in as teacher@example.edu."
    opened = f"A set-password link that teacher@example.edu made was opened, {by}"
    assert uses(world) == trail(world)[-2:] == [opened, f"The password was set {BY_TEACHER}, {by}"]

    taker, ada = world.teacher.browser, Person(world, world.ada.login)
    form_with(taker, "/", "Hide this warning").send()
    assert WARNING not in taker.get("/").text
    for path in ("/", f"/courses/{world.course}", f"/assignments/{assignment}", "/account"):
        assert BY_TEACHER in ada.get(path).text, path
    assert BY_TEACHER not in world.bo.get("/").text


@sqlite_only
def test_every_course_of_the_account_hears_of_it(world):
    other, course = other_course(world, f"email\n{world.ada.login}")
    world.bo.get(new_link(world.site, world.ada.login))
    said = "A set-password link was opened, by someone signed in as bo@example.edu."
    (event,) = other.api("GET", f"/courses/{course}/audit").json["items"]
    assert event["detail"] == trail(world)[-1] == said


@sqlite_only
@pytest.mark.parametrize("own_browser", [True, False])
def test_an_instructors_link_is_recorded_even_if_used_while_signed_out(world, own_browser, clock):
    teachers = claim(world, world.teacher.login)
    post_form(teachers, "/sign-out")
    browser = teachers if own_browser else browser_at(world)
    post_form(browser, link_for(world, world.ada.user.id), BOTH)
    where = ", in a browser where teacher@example.edu has signed in" if own_browser else ""
    assert uses(world) == trail(world)[-1:] == [f"The password was set {BY_TEACHER}{where}."]
    # A student who has just used their own link needs no warning. In any other browser they do.
    assert (WARNING in browser.get("/").text) == own_browser
    ada = claim(world, world.ada.login)
    assert (WARNING in ada.get("/").text, len(uses(world))) == (True, 1)
    clock((now() + timedelta(days=31)).isoformat())
    assert (WARNING in ada.get("/").text, BY_TEACHER in ada.get("/account").text) == (False, True)


@sqlite_only
def test_hiding_a_warning_does_not_hide_a_later_one(world):
    link = link_for(world, world.ada.user.id)
    world.teacher.get(link)
    hide = form_with(world.ada.browser, "/", "Hide this warning")
    world.bo.get(link)
    hide.send()
    page = world.ada.get("/").text
    assert ("signed in as bo@" in page, "signed in as teacher@" in page) == (True, False)
