import re

from axe_playwright_python.base import AXE_SCRIPT, AxeResults

PASSWORD = "a long enough phrase"
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}
# Sending back what has passed would take longer than the checks.
VIOLATIONS = f"""{AXE_SCRIPT};
    axe.run({{ resultTypes: ["violations"] }}).then((results) => results.violations)"""


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def claim(page, link):
    page.goto(link)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("The same again").fill(PASSWORD)
    click(page, "Set password")
    page.get_by_text("Your password is set.").wait_for()


def sign_in_by(context, link):
    """Do as `claim` does, without the time that it takes to draw two pages."""
    token = re.search(r'name="csrf_token" value="([^"]+)"', context.request.get(link).text())[1]
    form = {"csrf_token": token, "password": PASSWORD, "again": PASSWORD}
    assert "Your password is set." in context.request.post(link, form=form).text()


def sound(page):
    """The page passes axe, and does not scroll sideways on a phone."""
    page.wait_for_load_state()
    results = AxeResults({"violations": page.evaluate(VIOLATIONS)})
    assert not results.violations_count, results.generate_report()
    size = page.viewport_size
    page.set_viewport_size(PHONE["viewport"])
    assert page.evaluate("document.documentElement.scrollWidth") <= 360, page.url
    page.set_viewport_size(size)
