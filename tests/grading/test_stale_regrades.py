"""Dry runs and Regrade forms that are out of date, and a regrade's audit trail."""

import html
import re
from datetime import timedelta

import pytest

from grader.grading import stale_dry_runs
from tests.assignments.test_settings import change, score
from tests.grading.test_regrades import WIDE, dry_run, moves, regrade
from tests.support.world import sqlite_only

TIGHT = {"marking": {"tolerance": {"value": 0.001}}}
DROP = {"problems": [{"problem": 1, "dropped": True}]}


def nearly(person, instance):
    """Answer rightly to 1 %, but not to 0.1 %."""
    answers = {name: 1.005 * part["key"] for name, part in instance["parts"].items()}
    assert person.submit(instance, **answers).json["score"] == 1


def refused(world, path):
    """Apply a stale dry run, and return the path of the one that repeats it."""
    for _ in range(2):  # A double click does not apply the new one.
        reply = world.teacher.api("POST", f"{path}/apply")
        assert (reply.status_code, "Nothing was applied" in reply.json["detail"]) == (409, True)
        world.work()
    return f"{path.rpartition('/')[0]}/{world.teacher.api('GET', path).json['repeated_by']}"


def applied(world, path):
    world.teacher.made(f"{path}/apply")
    world.work()
    return world.teacher.api("GET", path).json


@pytest.mark.slow
@pytest.mark.parametrize(("body", "after"), [(TIGHT, 0.375), (DROP, None)])
def test_an_answer_since_the_dry_run_is_shown_before_its_score_moves(world, body, after):
    mine = world.problem()
    path, report = dry_run(world, mine, **body)
    nearly(world.ada, mine)
    repeat = refused(world, path)
    assert (moves(report), score(world, mine)) == ([], 1)
    assert moves(world.teacher.api("GET", repeat).json) == [(world.ada.login, 1, after)]
    assert ("↓ 0<" in world.teacher.get(repeat).text) == (after is None)
    assert moves(applied(world, repeat)) == [(world.ada.login, 1, after)]


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize("since", ["override", "settings"])
def test_an_override_or_setting_since_the_dry_run_is_shown_too(world, since):
    mine = world.problem(attempt_penalty=1)
    override = f"/instances/{mine['id']}/override"
    world.ada.submit(mine, T=1)
    world.ada.submit(mine, T=1.005 * mine["keys"]["T"])
    if since == "override":
        world.teacher.api("PUT", override, json={"score": 1, "reason": "On paper"})
        change(world, mine, attempt_penalty=0)
    path, report = dry_run(world, mine, **TIGHT)
    world.teacher.api("PUT", override, json={"score": None, "reason": "A slip"})
    change(world, mine, attempt_penalty=0)
    repeat = world.teacher.api("GET", refused(world, path)).json
    assert (moves(report), moves(repeat)) == ([], [(world.ada.login, 0.75, 0)])


@sqlite_only
def test_an_answer_that_the_regrade_does_not_touch_does_not_stop_it(world):
    mine = world.problem()
    world.ada.submit(mine, R=1.03 * mine["keys"]["R"])
    path, _ = dry_run(world, mine, **WIDE)
    world.ada.submit(mine, T=mine["keys"]["T"])
    assert moves(applied(world, path)) == [(world.ada.login, 0.75, 1)]


def test_a_busy_class_cannot_stop_a_regrade_and_loses_nothing_unseen(world):
    mine = world.problem()
    bos = world.teacher.instances(mine["assignment"])[1]
    path, _ = dry_run(world, mine, **TIGHT)
    nearly(world.ada, mine)
    repeat = world.teacher.post(f"{path}/apply").location
    world.work()
    assert "Nothing was applied" in world.teacher.get(repeat).text
    nearly(world.bo, bos)
    report = applied(world, repeat)
    assert [each["score"] for each in world.teacher.instances(mine["assignment"])] == [0.375, 1]
    assert moves(report) == [(world.ada.login, 1, 0.375)]
    assert [(n, "did not show" in why) for why, n in report["faults"].items()] == [(1, True)]
    assert moves(regrade(world, mine)) == [(world.bo.login, 1, 0.375)]


@sqlite_only
def test_a_repeated_dry_run_goes_out_of_date_too(world, monkeypatch):
    mine = world.problem()
    path, _ = dry_run(world, mine, **DROP)
    nearly(world.ada, mine)
    repeat = refused(world, path)
    monkeypatch.setattr(stale_dry_runs, "GRACE", timedelta())
    nearly(world.bo, world.teacher.instances(mine["assignment"])[1])
    refused(world, repeat)


def fields(page):
    """What a browser would send of a form's boxes."""
    found = {}
    for tag in re.findall(r"<input [^>]*>", page):
        name, value = (re.search(rf' {word}="([^"]*)"', tag) for word in ("name", "value"))
        if "checkbox" not in tag or "checked" in tag:
            found[name[1]] = html.unescape(value[1]) if value else "on"
    chosen = re.findall(r'<select name="([^"]+)"(?:(?!</select>).)*?"(\w+)" selected', page, re.S)
    return found | dict(chosen)


@sqlite_only
def test_a_stale_form_changes_only_what_was_edited_in_it(world):
    mine = world.problem(problems=[{"type": "sum"}, {"type": "sum"}])
    form = f"/assignments/{mine['assignment']}/regrades"
    old, _ = dry_run(world, mine, problems=[{"problem": 1, "points": 9}])
    stale = fields(world.teacher.get(form).text)
    problems = [{"problem": 1, "points": 5, "tolerances": {"R": {"value": 0.1}}}]
    regrade(world, mine, problems=[*problems, {"problem": 2, "dropped": True}], **WIDE)

    def changes(typed):
        return world.teacher.api("GET", world.teacher.post(form, typed).location).json["changes"]

    edit = {"reason": "R", "2.points": "3"}
    assert changes(stale | edit) == ["problem 2: points from 1 to 3"]
    like = fields(world.teacher.get(f"{form}?like={old.rpartition('/')[2]}").text)
    assert changes(like | edit) == ["problem 2: points from 1 to 3"]
    fresh = fields(world.teacher.get(form).text) | {"reason": "R", "tolerance.value": "2"}
    del fresh["2.dropped"]
    assert changes(fresh) == ["tolerance from 5% to 2%", "problem 2: counts again"]


@sqlite_only
def test_points_moved_by_a_drop_or_a_change_of_points_are_audited(world):
    mine = world.problem()
    world.ada.submit(mine, T=mine["keys"]["T"])
    for correction in ({"points": 4}, {"dropped": True}, {"dropped": False}):
        regrade(world, mine, problems=[{"problem": 1} | correction])
    trail = world.teacher.api("GET", f"/courses/{world.course}/audit").json["items"]
    assert [(each["student"], each["detail"]) for each in trail if each["student"]] == [
        (world.ada.login, "Week 1: problem 1 from 0.75 to 3 points, by a change of its points"),
        (world.ada.login, "Week 1: problem 1 from 3 to 0 points, by dropping it"),
        (world.ada.login, "Week 1: problem 1 from 0 to 3 points, by counting it again"),
    ]
