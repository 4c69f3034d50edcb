"""An edit form saves only what was edited in it, and errors speak of what its boxes take."""

import pytest

from grader.courses.courses import get_taught
from grader.lms.lti import platforms
from tests.support.furnished import furnish
from tests.support.page_forms import form_with
from tests.support.people import join_code, people_path
from tests.support.world import sqlite_only

pytestmark = sqlite_only


def test_a_stale_manage_form_changes_only_what_was_edited(world):
    path, browser = people_path(world, world.ada), world.teacher.browser
    stale = form_with(browser, path, "Role")
    world.teacher.api("PATCH", path, json={"role": "dropped", "family": "Okafor"})
    refused = stale.send(section="B" * 201, given="")
    assert refused.status_code == 422
    assert form_with(browser, refused, "Role").send(section="B").status_code == 303
    ada = world.teacher.api("GET", path).json
    saved = [ada[name] for name in ("role", "given", "family", "section")]
    assert saved == ["dropped", None, "Okafor", "B"]
    assert "They have been dropped." in world.teacher.get(f"/courses/{world.course}/people").text
    form_with(browser, path, "Role").send(role="student")
    assert world.teacher.api("GET", path).json["role"] == "student"


@pytest.mark.parametrize("move", ["remove", "down"])
def test_a_button_of_a_removed_problem_leads_back_to_the_draft(world, move):
    page = f"/assignments/{world.assign('sum', 'widgets', published=False)}"
    world.teacher.post(f"{page}/problems/1/remove")
    assert world.teacher.post(f"{page}/problems/1/{move}").location == page
    assert "no longer in this draft" in world.teacher.get(page).text
    assert len(world.teacher.api("GET", page).json["problems"]) == 1


def test_a_stale_course_form_changes_only_what_was_edited(world):
    path, browser = f"/courses/{world.course}/settings", world.teacher.browser

    def saved():
        course = get_taught(world.site, world.teacher.user, world.course)
        return course.title, course.timezone, course.decimal_mark

    stale = form_with(browser, path, "Time zone")
    form_with(browser, path, "Time zone").send(timezone="Asia/Tokyo", decimal_mark=",")
    refused = stale.send(title="")
    assert refused.status_code == 422
    form_with(browser, refused, "Time zone").send(title="Arches")
    assert saved() == ("Arches", "Asia/Tokyo", ",")
    form_with(browser, path, "Time zone").send(decimal_mark="")
    assert saved() == ("Arches", "Asia/Tokyo", None)


def test_a_stale_platform_form_changes_only_what_was_edited(world):
    furnish(world)
    stale, fresh = (form_with(world.admin.browser, "/platforms/1", "Issuer") for _ in range(2))
    fresh.send(deployments="1 2")
    stale.send(name="Canvas")
    saved = platforms.get(world.site, None, 1)
    assert (saved.name, saved.deployments) == ("Canvas", ["1", "2"])


def test_stale_buttons_undo_nothing(world):
    path, teacher = people_path(world, world.ada), world.teacher
    teacher.api("DELETE", path)
    page = teacher.get(f"{people_path(world)}?show=dropped")
    teacher.api("PATCH", path, json={"role": "assistant"})
    code = join_code(world)
    for words in ("Restore", "Make a join code"):
        assert form_with(teacher.browser, page, words).send().status_code == 303
    assert teacher.api("GET", path).json["role"] == "assistant"
    assert teacher.api("GET", f"/courses/{world.course}/join-code").json["code"] == code


@pytest.mark.slow
@pytest.mark.parametrize("typed", ["500", "99.99999999999999", "0", "nan"])
def test_a_tolerance_in_per_cent_is_refused_in_per_cent(world, typed):
    published, draft = world.assign("sum", "sum"), world.assign("sum", published=False)
    rule = "Tolerance must be more than 0 % and less than 100 %."
    for path, box, message in [
        (f"{published}/regrades", "2.tolerance.R", f"Problem 2: {rule}"),
        (f"{published}/regrades", "tolerance", rule),
        (f"{draft}/settings", "tolerance", rule),
        (f"{draft}/problems/new/sum", "tolerance.R", rule),
    ]:
        form = form_with(world.teacher.browser, f"/assignments/{path}", "Tolerance")
        reply = form.send(**{f"{box}.kind": "relative", f"{box}.value": typed})
        assert (reply.status_code, f">{message}<" in reply.text) == (422, True), path


def test_trying_a_type_with_wrong_options_leads_back_to_them(world):
    reply = world.teacher.browser.get("/types/sum/try?seed=3&option.unit=x", follow_redirects=True)
    assert (reply.status_code, reply.request.path) == (422, "/types/sum")
    assert "Apply options" in reply.text
