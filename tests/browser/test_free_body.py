from playwright.sync_api import expect

from tests.browser.steps import PHONE, click, sign_in_by, sound


def test_a_free_body_by_touch_mouse_and_keyboard(grader, new_page):
    _, assignment = grader.api.publish(["free-body"])
    instance = grader.api.settled(assignment)[0]
    page = new_page(**PHONE)
    sign_in_by(page.context, grader.link(instance["student"]))
    page.goto(f"/instances/{instance['id']}")
    part = page.locator("#part-body")
    drawn = part.locator("> .free-body [data-arrow]:not(.off)")

    def tick(name):
        return part.get_by_role("checkbox", name=name)

    def dot(place):
        expect(part.get_by_role("combobox", name="Place")).to_be_visible()
        halo = part.locator(f"> .free-body .halo[data-place={place}]")
        halo.evaluate("halo => halo.scrollIntoView({ block: 'center' })")
        box = halo.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    page.touchscreen.tap(*dot("B"))
    tick("B_x, left").tap()
    tick("B_y, up").tap()
    tick("B_y, down").tap()
    expect(tick("B_y, up")).not_to_be_checked()

    x, y = dot("A")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 30, y)
    page.mouse.move(x, y - 30)
    page.mouse.up()
    expect(tick("A_y, up")).to_be_checked()
    expect(drawn).to_have_count(3)

    part.get_by_role("combobox", name="Place").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    part.get_by_role("combobox", name="Place").press("ArrowDown")
    tick("10 kN load, down").press("Space")
    page.reload()
    expect(drawn).to_have_count(5)

    click(part, "Check")
    expect(part.locator("> .verdict")).to_contain_text("At B: a roller cannot push")
    expect(part).to_contain_text("2 attempts left")
    expect(tick("B_x, left")).to_be_checked()
    sound(page)
    part.get_by_text("What you have drawn").click()
    click(part, "Remove B: unknown force B_x")
    click(part, "Check")
    expect(part.locator("> .verdict")).to_contain_text("Correct.")
