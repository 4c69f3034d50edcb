import pytest
from playwright.sync_api import expect

from tests.browser.steps import PHONE, click, sign_in_by
from tests.browser.test_answering import check, drag_by_finger, drag_by_mouse


def middle(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_on_a_phone_a_frames_diagram_is_dragged_and_its_station_placed(grader, new_page):
    _, assignment = grader.api.publish(["frame"])
    instance, page = grader.api.settled(assignment)[0], new_page(**PHONE)
    sign_in_by(page.context, grader.link(instance["student"]))
    page.goto(f"/instances/{instance['id']}")
    part = page.locator("#part-M")
    sketch = part.locator("> .sketch")
    dots = sketch.locator(".dot")
    expect(dots).to_have_count(4)

    # The column's outer face is in tension. At this width the axis reaches 100 in about 50 px.
    sketch.locator("svg").scroll_into_view_if_needed()
    x, y = middle(dots.first)
    drag_by_finger(page, (x, y), (x - 30, y))
    foot = sketch.get_by_label("Ordinate at A on AB")
    assert float(foot.input_value()) == pytest.approx(-60, abs=6)
    foot.fill("-60")
    x, y = middle(dots.last)
    drag_by_mouse(page, (x, y), (x, y - 20))
    assert float(sketch.get_by_label("Ordinate at B on CB").input_value()) > 30
    sketch.get_by_label("Ordinate at B on AB").fill("-60")
    sketch.get_by_label("Ordinate at B on CB").fill("60")
    check(part, "From C to B on CB, a station is missing")

    click(sketch, "Place a station")
    sketch.locator("svg").scroll_into_view_if_needed()
    beam = sketch.locator("path.axis").last
    box = beam.bounding_box()
    page.touchscreen.tap(box["x"] + 0.6 * box["width"], middle(beam)[1])
    place = sketch.get_by_label("Place of added station 1 on CB")
    assert float(place.input_value()) == pytest.approx(2, abs=0.1)

    # By keyboard, a second station is added and then removed. The first survives a reload.
    sketch.get_by_role("button", name="Add a station").last.press("Enter")
    page.keyboard.type("1\t")
    expect(dots).to_have_count(6)
    page.keyboard.press("Shift+Tab")
    sketch.get_by_role("button", name="Remove this station").first.press("Enter")
    page.reload()
    expect(dots).to_have_count(5)
    check(part, "Correct")
