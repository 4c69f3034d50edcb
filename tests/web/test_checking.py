"""What Check all sends, and what a problem's page then says of each part."""

import re

import pytest

from tests.support.world import sqlite_only

pytestmark = sqlite_only
SCRIPT = {"HX-Request": "true"}


def part(reply, name):
    """The text of a part, without its list of earlier attempts."""
    return re.search(rf'(?s)id="part-{name}"(.*?<p class="rule".*?</p>)', reply.text)[1]


@pytest.mark.slow
@pytest.mark.parametrize("headers", [{}, SCRIPT])
def test_check_all_leaves_what_is_only_begun(world, headers):
    instance = world.problem("widgets")
    path = f"/instances/{instance['id']}"

    def left():
        return world.ada.api("GET", path).json["attempts_left"]

    begun = {"answer.grid.0,0": "10", "answer.line.ordinate.0": "0.2"}
    for form in (begun, begun | {"answer.one": "a"}):
        reply = world.ada.post(path, form, headers=headers)
        assert "2 cells are blank" in part(reply, "grid")
        assert "some points are not set" in part(reply, "line")
    assert left() == {"one": 2, "some": 3, "grid": 3, "line": 3}

    reply = world.ada.post(path, begun | {"only": "grid"}, headers=headers)
    assert "Partly right" in part(reply, "grid")
    ends_left = {"answer.line.ordinate.1": "-0.4", "answer.line.after.1": "0.6"}
    assert "Correct." in part(world.ada.post(path, ends_left, headers=headers), "line")


@pytest.mark.parametrize("keep", ["best", "last"])
def test_a_part_says_why_it_keeps_its_follow_through_credit(world, keep):
    instance = world.problem(keep=keep)
    path, key = f"/instances/{instance['id']}", instance["keys"]["R"]
    world.ada.submit(instance, R=1.2 * key, T=3.6 * key)
    assert "since changed" not in part(world.ada.get(path), "T")

    fixed = world.ada.post(path, {"answer.R": key, "only": "R"}, headers=SCRIPT)
    again = world.ada.submit(instance, T=3.6 * key).json
    assert (again["score"], again["parts"]["T"]["counted"]) == (0.625, False)
    assert "since changed" in again["parts"]["T"]["message"]
    for text in (part(fixed, "T"), part(world.ada.get(path), "T")):
        assert re.search(r"Partly right: 50%\.</strong> This followed .* since changed", text)
        assert "Not correct" not in text

    world.ada.submit(instance, T=5 * key)
    assert "since changed" not in part(world.ada.get(path), "T")


def test_a_key_s_curve_reaches_a_student_only_with_the_keys(world, clock):
    options = {"loads": ["uniform", "point", "triangular"], "fewest_loads": 3}
    problems = [{"type": "beam-diagrams", "options": options}]
    instance = world.problem(problems=problems, due="2030-01-01T00:00Z")
    path = f"/instances/{instance['id']}"
    world.ada.submit(instance, moment_diagram=instance["keys"]["moment_diagram"])
    assert "data-curves" not in world.ada.get(path).text
    assert "between" not in world.ada.api("GET", path).json["parts"]["moment_diagram"]
    clock("2030-01-02T00:00Z")
    assert re.search(r"data-curves='[^']*\[([-\d.e]+, ){24}", world.ada.get(path).text)
