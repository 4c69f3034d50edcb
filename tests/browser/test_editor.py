from playwright.sync_api import expect

from tests.browser.steps import PASSWORD, claim, click, sound
from tests.support.problem_files import BEAM, BROKEN, BROKEN_LINE, CORRECTED


def test_writing_a_problem_loses_no_text(grader, new_page):
    page = new_page()
    claim(page, grader.link("teacher@example.edu"))
    click(page, "My problems", "link")
    sound(page)
    click(page, "Three-panel truss", "link")
    text, statement = page.get_by_label("Problem file"), page.locator(".statement")
    text.fill(BEAM)
    expect(statement).to_contain_text("A span of")
    page.locator("summary", has_text="Worked solution").click()
    click(page, "Another variant")
    expect(page.locator("#variant")).to_contain_text("Variant 2")
    expect(page.locator(".solution")).to_be_visible()

    text.fill(BROKEN)
    click(page, f"Line {BROKEN_LINE}", "link")
    expect(text).to_be_focused()
    assert text.evaluate("box => box.selectionStart") == BROKEN.index("supports")
    expect(page.locator(".has-error")).to_contain_text("rollr")
    expect(statement).to_contain_text("A span of")
    page.keyboard.press("Tab")
    expect(text).not_to_be_focused()
    page.reload()
    expect(text).to_have_value(BROKEN)
    click(page, "Save")
    expect(page.locator("#status")).to_contain_text("cannot be assigned")
    sound(page)

    # The sign-in ends, and meanwhile a version is saved from elsewhere.
    text.fill(CORRECTED)
    page.context.clear_cookies()
    grader.api.post("/problem-files/1/versions?base=1", data=BROKEN + "# elsewhere")
    click(page, "Save")
    with page.expect_popup() as opened:
        click(page, "Sign in, in a new tab", "link")
    opened.value.locator("[name=login]").fill("teacher@example.edu")
    opened.value.locator("[name=password]").fill(PASSWORD)
    click(opened.value, "Sign in")
    expect(opened.value.get_by_role("link", name="My problems")).to_be_visible()
    click(page, "Save")
    click(page, "save yours as version 3")
    expect(page.locator("#status")).to_contain_text("Version 3 has passed")
    expect(page.get_by_role("region", name="Range of each key")).to_contain_text("kN")
    expect(page.locator("#unsaved")).to_be_hidden()
    assert grader.api.request("GET", "/problem-files/1/versions/3/file").text == CORRECTED
    sound(page)
