"""A course's conventions: choosing them, and what keeps the ones that it was published with."""

import json
import re
from contextlib import nullcontext

import pytest
from click.testing import CliRunner

from grader.cli import main, problems
from grader.plugin import conformance, inspection
from grader.plugin.records import OptionsError
from grader.testing import assert_conforms
from tests.grading.test_regrades import moves, regrade
from tests.support import sample_types
from tests.support.page_forms import form_with
from tests.support.problem_files import BEAM
from tests.support.world import sqlite_only


def choose(world, **conventions):
    body = {"conventions": conventions}
    return world.teacher.api("PATCH", f"/courses/{world.course}", json=body)


def chosen(world, path=None):
    found = world.teacher.api("GET", path or f"/courses/{world.course}").json["conventions"]
    return found["sense"], found["arrows"]


def senses(world, assignment):
    """The sense in which each student's key is positive."""
    world.work()
    keys = [each["parts"]["R"]["key"] for each in world.teacher.instances(assignment)]
    return ["up" if key > 0 else "down" for key in keys]


def shown(world, path):
    return re.search(r"Positive is (\w+)", world.teacher.get(path).text)[1]


def changes(world):
    events = world.teacher.api("GET", f"/courses/{world.course}/audit").json["items"]
    return [each["detail"] for each in events if each["action"] == "course"]


def test_a_type_under_choices_is_a_copy_that_ignores_other_names():
    usual = sample_types.Signed()
    turned = usual.under({"sense": "down", "colour": "red"})
    assert turned.conventions == sample_types.Senses(sense="down", arrows=True)
    assert usual.conventions.sense == "up"
    assert dict(sample_types.Sum().under({"sense": "down"}).conventions) == {}


@pytest.mark.slow
@sqlite_only
def test_the_api_changes_only_what_is_sent_and_records_it(world):
    listed = world.teacher.api("GET", "/conventions").json["items"]
    sense = next(each for each in listed if each["name"] == "sense")
    assert (sense["default"], sense["choices"]) == ("up", ["up", "down"])
    assert chosen(world) == ("up", True)
    choose(world, arrows=True)
    choose(world, sense="down")
    course = choose(world, arrows=False).json
    assert (course["title"], chosen(world)) == ("Structures", ("down", False))
    assert changes(world) == [
        "Changed the convention “Positive sense” from up to down",
        "Changed the convention “Draw arrows” from true to false",
    ]
    copy = world.teacher.made(f"/courses/{world.course}/copy", json={"title": "Next year"})
    assert chosen(world, f"/courses/{copy['id']}") == ("down", False)
    new = world.teacher.made("/courses", json={"title": "T", "conventions": {"sense": "down"}})
    assert chosen(world, f"/courses/{new['id']}") == ("down", True)


@sqlite_only
@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"sens": "down"}, "There is no convention 'sens'"),
        ({"arrows": False, "sense": "left"}, "Positive sense must be 'up' or 'down'"),
        ({"arrows": [1]}, "Draw arrows must be one of"),
        ({"sense": None}, "Positive sense must be 'up' or 'down'"),
    ],
)
def test_a_bad_name_or_value_is_refused(world, choices, cause):
    created = world.teacher.api("POST", "/courses", json={"title": "T", "conventions": choices})
    for reply in (choose(world, **choices), created):
        assert reply.status_code == 422
        assert cause in reply.json["detail"]
    assert chosen(world) == ("up", True)


@sqlite_only
def test_the_settings_page_saves_only_what_was_edited(world):
    path = f"/courses/{world.course}/settings"
    world.assign("signed")
    form = form_with(world.teacher.browser, path, "Conventions")
    assert "other conventions" not in form.text
    choose(world, sense="down")
    del form.values["convention.arrows"]
    refused = form.send(timezone="Nowhere")
    assert (refused.status_code, chosen(world)) == (422, ("down", True))
    form_with(world.teacher.browser, refused, "Conventions").send(timezone="UTC")
    assert chosen(world) == ("down", False)
    form = form_with(world.teacher.browser, path, "Published with other conventions: Week 1")
    form.send(**{"convention.sense": "up"})
    assert chosen(world) == ("up", False)


@pytest.mark.slow
def test_a_published_assignment_keeps_its_conventions(world):
    choose(world, sense="down")
    assignment = world.assign("signed", practice=True)
    choose(world, sense="up")  # Before any instance is built.
    assert senses(world, assignment) == ["down", "down"]
    assert chosen(world, f"/assignments/{assignment}")[0] == "down"
    ada, bo = world.teacher.instances(assignment)
    assert world.ada.submit(ada, R=ada["parts"]["R"]["key"]).json["score"] == 0.5
    assert world.bo.submit(bo, R="down").json["score"] == 0.5  # By the type's own check.

    mine = {"assignment": assignment}
    assert moves(regrade(world, mine, problems=[{"problem": 1, "solve_again": True}])) == []
    world.enrol("email\nlate@example.edu\n")
    world.ada.made(f"/instances/{ada['id']}/variants")
    assert senses(world, assignment) == ["down"] * 3
    assert senses(world, world.assign("signed")) == ["up"] * 3


@pytest.mark.slow
@sqlite_only
def test_a_draft_follows_its_course_until_it_is_published(world):
    assignment = world.assign("signed", published=False)
    preview = f"/assignments/{assignment}/problems/1"
    assert shown(world, preview) == "up"
    choose(world, sense="down")
    assert shown(world, preview) == "down"
    world.teacher.made(f"/assignments/{assignment}/publish")
    choose(world, sense="up")
    assert (shown(world, preview), senses(world, assignment)) == ("down", ["down"] * 2)
    for step in ("withdraw", "publish"):
        world.teacher.made(f"/assignments/{assignment}/{step}")
    assert (shown(world, preview), senses(world, assignment)) == ("up", ["up"] * 2)


@sqlite_only
def test_the_library_follows_the_newest_course_or_the_one_asked_for(world):
    choose(world, sense="down")
    assert shown(world, "/types/signed") == "down"
    tried = world.teacher.post("/types/signed/try", {"answer.R": "down"})
    assert "Correct" in tried.text
    world.teacher.made("/courses", json={"title": "Newer"})
    assert shown(world, "/types/signed") == "up"
    link = re.search(r'those of <a href="([^"]+)"', world.teacher.get("/types/signed").text)[1]
    assert shown(world, link) == shown(world, "/types/signed/try") == "down"


@sqlite_only
def test_papers_draw_a_flipped_sketch_as_the_mirror_image(world):
    def printed():
        assignment = world.assign("signed")
        world.work()
        page = world.teacher.api("GET", f"/assignments/{assignment}/papers?show=keys").text
        path = re.search(r'<path class="curve" d="([^"]+)"', page)[1]
        plus = re.search(r'y="(\d+)">\+<', page)[1]
        return [float(y) - 90 for y in re.findall(r"L\S+ ([\d.]+)", path)], int(plus)

    usual, plus = printed()
    choose(world, sense="down")
    flipped, flipped_plus = printed()
    assert (min(usual), max(usual)) == (-60, 0)
    assert flipped == pytest.approx([-y for y in usual], abs=0.11)
    assert plus < 90 < flipped_plus


@pytest.mark.slow
@sqlite_only
def test_a_problem_file_is_previewed_under_a_courses_conventions(world, monkeypatch):
    asked, under = [], world.site.types.under
    choose(world, sense="down")
    monkeypatch.setattr(world.site.types, "under", lambda c: asked.append(c) or under(c))
    world.teacher.post("/problems/preview", {"text": BEAM})
    world.teacher.made(f"/problem-files/preview?course={world.course}", data=BEAM)
    world.teacher.made("/problem-files/preview", data=BEAM)
    assert asked == [{"sense": "down"}, {"sense": "down"}, {}]


def test_generate_takes_conventions_and_prints_the_solution(sandbox, monkeypatch):
    def generate(*arguments):
        return CliRunner().invoke(main, ["generate", "signed", "--json", *arguments])

    monkeypatch.setattr(problems, "_sandbox", lambda: nullcontext(sandbox))
    usual = json.loads(generate().stdout)
    assert usual["method"] == "addition"
    assert usual["steps"] == [{"title": "Add", "text": "Use $a + b$."}]
    assert [part["kind"] for part in usual["parts"].values()] == ["number", "sketch"]
    turned = json.loads(generate("--convention", "sense=down").stdout)
    assert turned["parts"]["R"]["key"] == -usual["parts"]["R"]["key"]
    for pair, cause in [("sense", "NAME=VALUE"), ("a=b", "no convention"), ("sense=1", "'up' or")]:
        refused = generate("--convention", pair)
        assert (refused.exit_code, cause in refused.stderr) == (2, True)


def test_the_conformance_kit_tries_the_conventions_that_it_is_given(sandbox, monkeypatch):
    built = []
    monkeypatch.setattr(conformance, "Sandbox", lambda _: sandbox)
    monkeypatch.setattr(conformance, "closing", nullcontext)
    monkeypatch.setattr(inspection, "CHECKS", [lambda variant, _: built.append(variant) or ()])
    assert_conforms("signed", seeds=2, conventions={"sense": "down"})
    assert [each.parts[0].key < 0 for each in built] == [True, True]
    with pytest.raises(OptionsError, match="no convention 'side'"):
        assert_conforms("signed", conventions={"side": "down"})
