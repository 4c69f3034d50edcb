from pathlib import Path

from playwright.sync_api import expect

from tests.browser.steps import PHONE, claim, click, sound
from tests.support.api import BUNDLED, ROSTER

# On a phone, the figure's median label is at least 12 px.
LABELS_ARE_LARGE = """() => {
  const sizes = [...document.querySelectorAll(".question .figure text")]
    .map((each) => parseFloat(getComputedStyle(each).fontSize) * each.getScreenCTM().a);
  return sizes.sort((a, b) => a - b)[sizes.length >> 1] >= 12;
}"""


def build_assignment(page):
    click(page, "Assignments", "link")
    page.get_by_label("Title").fill("Week 1")
    click(page, "Create assignment")
    for name in BUNDLED:
        page.locator(f"a[href$='/new/{name}']").click()
        figure = page.locator("#preview .figure").first
        expect(figure.locator("svg")).to_be_visible()
        before = figure.inner_html()
        click(page, "Another variant")
        expect(page.get_by_text("Preview: variant 2")).to_be_visible()
        assert figure.inner_html() != before
        sound(page)
        click(page, "Add to assignment")
    sound(page)
    click(page, "Due time, attempts and marking", "link")
    page.get_by_label("Attempts for each part").fill("2")
    sound(page)
    click(page, "Save")
    click(page, "Publish")


def answer_all(page, instance):
    for name, part in instance["parts"].items():
        if part["kind"] == "choice":
            page.locator(f"[name='answer.{name}'][value='{part['key']}']").check()
        else:
            page.locator(f"[name='answer.{name}']").fill(f"{part['key']:.4g}")
    click(page, "Check all")
    expect(page.get_by_text("Score: 100%")).to_be_visible()


def test_from_making_the_course_to_the_score_on_the_dashboard(grader, new_page):
    teacher, student = new_page(), new_page(color_scheme="dark", **PHONE)
    teacher.goto("/")
    sound(teacher)
    claim(teacher, grader.link("teacher@example.edu"))
    teacher.get_by_label("Title").fill("Structures II")
    sound(teacher)
    click(teacher, "Create course")
    sound(teacher)
    click(teacher, "People", "link")
    sound(teacher)
    click(teacher, "Import a class list", "link")
    upload = {"name": "class.csv", "mimeType": "text/csv", "buffer": ROSTER}
    teacher.get_by_label("Class list").set_input_files(upload)
    click(teacher, "Preview")
    click(teacher, "Save these changes")
    expect(teacher.get_by_text("2 added")).to_be_visible()
    sound(teacher)
    click(teacher, "Show links")
    link = teacher.get_by_role("listitem").filter(has_text="Ada").locator("code").inner_text()
    sound(teacher)
    click(teacher, "Back to People", "link")
    build_assignment(teacher)
    expect(teacher.get_by_role("link", name="Not started")).to_have_count(6)
    dashboard = teacher.url
    instances = grader.api.settled(dashboard.rpartition("/")[2])
    adas = [each for each in instances if each["student"] == "ada@example.edu"]

    claim(student, link)
    click(student, "Structures II", "link")
    sound(student)
    click(student, "Week 1", "link")
    sound(student)
    student.locator("ol.list a").first.click()
    first = student.locator(".part").first
    first.get_by_role("textbox").fill("0.001")
    first.get_by_role("textbox").press("Enter")
    expect(first).to_contain_text("Not correct.")
    expect(first).to_contain_text("1 attempt left")
    for instance in adas:
        expect(student).to_have_url(f"/instances/{instance['id']}")
        student.wait_for_function(LABELS_ARE_LARGE)
        answer_all(student, instance)
        sound(student)
        assert "Worked solution" not in student.content()
        if instance is not adas[-1]:
            click(student, "Next problem", "link")

    teacher.goto(dashboard)
    row = teacher.get_by_role("row").filter(has_text="Ada Sample")
    expect(row.get_by_role("cell")).to_have_text(
        ["100%", "100%", "100%", "3", "Extend for Ada Sample"]
    )
    sound(teacher)
    with teacher.expect_download() as download:
        click(teacher, "Download CSV", "link")
    assert "ada@example.edu,,,,1,1,1,3,3,100" in Path(download.value.path()).read_text(
        encoding="utf-8"
    )
    click(teacher, "Close now")
    click(teacher, "Yes, go ahead")
    row.get_by_role("cell").get_by_role("link").first.click()
    expect(teacher.locator(".submissions")).to_contain_text("0.001")
    sound(teacher)
    student.reload()
    expect(student.get_by_role("heading", name="Worked solution")).to_be_visible()
    sound(student)
