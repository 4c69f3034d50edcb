from axe_playwright_python.sync_playwright import Axe

PASSWORD = "a long enough phrase"
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def claim(page, link):
    page.goto(link)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("The same again").fill(PASSWORD)
    click(page, "Set password")
    page.get_by_text("Your password is set.").wait_for()


def sound(page):
    """The page passes axe, and does not scroll sideways on a phone."""
    page.wait_for_load_state()
    results = Axe().run(page)
    assert not results.violations_count, results.generate_report()
    size = page.viewport_size
    page.set_viewport_size(PHONE["viewport"])
    assert page.evaluate("document.documentElement.scrollWidth") <= 360, page.url
    page.set_viewport_size(size)
