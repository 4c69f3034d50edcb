import pytest

from tests.support.page_forms import form_with

SUPPORTS = ["A: unknown right", "A: unknown up", "B: unknown up"]


@pytest.mark.slow
@pytest.mark.parametrize("site", ["sqlite"], indirect=True)
def test_a_diagram_is_drawn_without_scripts_then_printed_and_counted(world):
    problem = world.problem("free-body")
    path, assignment = f"/instances/{problem['id']}", f"/assignments/{problem['assignment']}"

    def check(*arrows, **boxes):
        typed = {f"answer.body.w1.{box}": text for box, text in boxes.items()}
        form_with(world.ada.browser, path, "Check").send(**{"answer.body": list(arrows), **typed})
        return world.ada.get(path).text

    page = check(*SUPPORTS, replace="on", size="3*4", distance="<b>")
    assert "no attempt used" in page
    assert 'value="&lt;b&gt;"' in page
    page = check(*SUPPORTS, distance="2")
    assert "At AB, 4 m from A: a load is missing." in page
    assert "2 attempts left" in page
    assert "Score: 100%" in check(*SUPPORTS, "P1: 10 kN down")

    statistics = world.teacher.get(f"/courses/{world.course}/statistics").text
    assert "Free body: a load is missing" in statistics
    papers, keys = (
        world.teacher.get(f"{assignment}/papers/sheets?show={show}").text
        for show in ("papers", "keys")
    )
    assert 'class="free-body"' in papers
    assert 'data-arrow="B: unknown up"' in keys
    assert "data-arrow" not in papers
