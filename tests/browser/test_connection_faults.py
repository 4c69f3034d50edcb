"""What a student typed survives the connection and the sign-in, and counts once."""

import re
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.browser.steps import PASSWORD, claim, click, sound
from tests.support.servers import wait_for


@pytest.fixture(scope="module")
def ada(grader, browser):
    """Gives Ada a password, and returns her browser's cookies."""
    grader.api.publish(["sum"])
    with closing(browser.new_context()) as context:
        claim(context.new_page(), grader.link("ada@example.edu"))
        return context.storage_state()


def open_problem(grader, page):
    """Returns a function that lists the answers stored."""
    instance = grader.api.settled(grader.api.publish(["sum"])[1])[0]
    page.goto(f"/instances/{instance['id']}")
    return lambda: [
        each["answers"] for each in grader.api.items(f"/instances/{instance['id']}/submissions")
    ]


def test_a_lost_reply_and_a_double_click_count_once(grader, new_page, ada):
    page = new_page(storage_state=ada)
    stored = open_problem(grader, page)
    first, second = page.locator("#part-R"), page.locator("#part-T")
    first.get_by_role("textbox").fill("7")
    second.get_by_role("textbox").fill("99")

    held = []  # The connection is slow: each post waits here until the test lets it go.
    page.route(re.compile(r"/instances/\d+\??$"), lambda route: held.append(route))

    def next_post():
        return wait_for(lambda: page.wait_for_timeout(10) or (held and held.pop(0)), "a post")

    click(first, "Check")
    lost = next_post()
    expect(page.get_by_text("Sending…")).to_be_visible()
    assert lost.fetch().ok
    lost.abort()
    expect(page.get_by_role("alert")).to_contain_text("No reply from the server")
    expect(first.get_by_role("textbox")).to_have_value("7")
    assert stored() == [{"R": "7"}]
    click(first, "Check")
    next_post().continue_()
    expect(first).to_contain_text("2 attempts left")

    first.get_by_role("textbox").fill("8")
    first.get_by_role("button", name="Check").dblclick()
    click(first, "Check")
    next_post().continue_()
    expect(first).to_contain_text("1 attempt left")

    click(first, "Check")
    click(second, "Check")  # This waits its turn, and must still be for its own part alone.
    first.get_by_role("textbox").fill("half typed")
    for _ in range(2):
        next_post().continue_()
    expect(second).to_contain_text("2 attempts left")
    assert stored() == [{"R": "7"}, {"R": "8"}, {"R": "8"}, {"T": "99"}]
    expect(first.get_by_role("textbox")).to_have_value("half typed")
    expect(first.get_by_text("Not sent yet")).to_be_visible()


def test_without_scripts_answers_outlast_an_expired_sign_in(grader, new_page, ada):
    page = new_page(storage_state=ada)
    page.route("**/*.js", lambda route: route.abort())  # axe itself needs scripts to be allowed.
    stored = open_problem(grader, page)
    page.locator("#part-R").get_by_role("textbox").fill("7")
    page.locator("#part-T").get_by_role("textbox").fill("3*7")
    page.context.clear_cookies()
    click(page.locator("#part-R"), "Check")
    expect(page.get_by_role("alert")).to_contain_text("signed out")
    sound(page)
    with page.context.expect_page() as opened:
        click(page, "Sign in", "link")
    opened.value.get_by_label("Email or username").fill("ada@example.edu")
    opened.value.get_by_label("Password").fill(PASSWORD)
    click(opened.value, "Sign in")
    expect(opened.value.get_by_role("button", name="Sign out")).to_be_visible()
    click(page, "Send again")
    expect(page.get_by_role("alert")).to_contain_text("after this page was opened")
    click(page, "Send again")
    expect(page.locator("#part-R")).to_contain_text("2 attempts left")
    expect(page.locator("#part-T").get_by_role("textbox")).to_have_value("3*7")
    assert stored() == [{"R": "7"}]

    with closing(sqlite3.connect(grader.folder / "data" / "grader.sqlite3")) as database, database:
        database.execute("UPDATE users SET is_admin = 1 WHERE email = 'ada@example.edu'")
        database.execute("UPDATE jobs SET status = 'failed', error = ?", ["A long reason" * 30])
    page.reload()
    click(page, "Jobs", "link")
    sound(page)
    click(page, "Retry all")
    expect(page.get_by_role("main")).to_contain_text("No job has failed")
