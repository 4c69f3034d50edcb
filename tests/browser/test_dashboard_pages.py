"""From the charts to the students and their work."""

from playwright.sync_api import expect

from tests.browser.steps import click, sign_in_by, sound


def test_a_bar_and_a_point_lead_to_their_students(grader, new_page):
    api = grader.api
    course, assignment = api.publish(["sum"])
    for instance in api.settled(assignment):
        answers = {"R": str(2 * instance["parts"]["R"]["key"]), "T": "-1"}
        api.post(f"/instances/{instance['id']}/submissions", json={"answers": answers})
    page = new_page()
    sign_in_by(page.context, grader.link("teacher@example.edu"))

    page.goto(f"/courses/{course}/statistics")
    sound(page)
    page.goto(f"/assignments/{assignment}/statistics")
    sound(page)
    page.locator(".finished circle").last.click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Answered every problem before")
    page.go_back()
    page.get_by_role("link", name="Scored 0% to under 10%: 2 students").press("Enter")
    expect(page.locator(".behind > li")).to_have_count(2)
    page.go_back()

    click(page, "Mistakes and givens", "link")
    sound(page)
    page.get_by_role("listitem").filter(has_text="2 × the key").locator("rect.warn").click()
    expect(page.locator(".behind > li")).to_have_count(2)
    sound(page)
    click(page, "Ada Sample", "link")
    expect(page.get_by_text("Worth practising")).to_be_visible()
    sound(page)
