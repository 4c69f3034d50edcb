"""Asking before a harmful change, closing by hand, and what a reopened problem keeps."""

import csv
import io
import re

import pytest

from grader.assignments.student_settings import StudentSettings
from grader.courses import members
from grader.grading.scorecard import Mark, Scorecard
from grader.store.tables import Content, Instance, now
from tests.assignments.test_settings import WEEK, arrange, change, current, score
from tests.support.people import trail
from tests.support.world import fingerprint, sqlite_only

TYPO = {"due": "2030-01-08T17:00", "due_shown": "2030-02-08T17:00"}


@pytest.fixture(autouse=True)
def in_the_week(clock):
    clock("2030-02-02T12:00Z")


def words(reply):
    return " ".join(re.sub(r"<[^>]+>", " ", reply.text).split())


def page(mine, end=""):
    return f"/assignments/{mine['assignment']}{end}"


def detail(world, mine):
    return world.teacher.api("GET", page(mine)).json


def test_a_mistyped_date_shows_its_consequence_and_is_saved_only_as_shown(world):
    mine = world.problem(due=WEEK["due"], late_penalty=0.2)
    world.ada.submit(mine, R=mine["keys"]["R"])
    before = detail(world, mine), trail(world)
    question = world.teacher.post(page(mine, "/settings"), TYPO)
    for told in (
        "Due: from Fri 8 Feb 2030, 17:00 UTC to Tue 8 Jan 2030",
        "2 students can no longer answer",
        "2 students will see keys",
        "1 score will fall, for 1 student",
        "1 25% 20%",
    ):
        assert told in words(question)
    back = world.teacher.post(page(mine, "/settings"), TYPO | {"confirmed": "no"})
    assert 'value="2030-01-08T17:00"' in back.text
    assert (detail(world, mine), trail(world), score(world, mine)) == (*before, 0.25)

    world.ada.submit(mine, T=mine["keys"]["T"])
    stale = TYPO | {"confirmed": fingerprint(question)}
    again = world.teacher.post(page(mine, "/settings"), stale)
    assert "has changed since you were asked" in again.text
    assert score(world, mine) == 1
    for _ in range(2):  # A double click.
        saved = world.teacher.post(
            page(mine, "/settings"), TYPO | {"confirmed": fingerprint(again)}
        )
        assert saved.status_code == 303
    assert score(world, mine) == pytest.approx(0.8)
    assert trail(world)[2:] == ["Week 1: problem 1 from 100% to 80%, because the settings changed"]


@sqlite_only
def test_each_harm_is_previewed_and_a_harmless_change_asks_nothing(world, clock):
    mine = world.problem(**WEEK, feedback="after_close", late_penalty=0.1, minutes=60)
    world.ada.made(page(mine, "/start"))
    world.ada.submit(mine, R=1, T=1)
    clock("2030-02-02T12:10Z")
    ada, both = [world.ada.user.id], [world.ada.user.id, world.bo.user.id]
    shown = {"feedback": "full", "solutions": "when_finished"}
    before = detail(world, mine), trail(world)
    for settings, harm in [
        ({"title": "Other", "due": "2030-02-03T17:00", "attempts": 2, "minutes": 90}, {}),
        ({"late_penalty": 0.5, "attempt_penalty": 0.5, "keep": "last", "solutions": "never"}, {}),
        ({"opens": "2030-02-05T09:00"}, {"closed": both}),
        ({"minutes": 6}, {"closed": ada}),
        ({"minutes": 30}, {"shortened": ada}),
        ({"due": "2030-02-01T17:00"}, {"late": both}),
        ({"attempts": 1}, {"out_of_attempts": ada}),
        (shown, {"marks": ada}),
        (shown | {"attempts": 1}, {"marks": ada, "keys": ada, "out_of_attempts": ada}),
    ]:
        found = world.teacher.made(page(mine, "/preview"), json=settings)
        assert found.pop("changes")
        assert found.pop("harmful") == bool(harm)
        assert {name: ids for name, ids in found.items() if ids} == harm, settings
    assert world.teacher.made(page(mine, "/close/preview"))["keys"] == both
    assert (detail(world, mine), trail(world)) == before
    assert world.teacher.post(page(mine, "/settings"), {"minutes": "90"}).status_code == 303


@sqlite_only
def test_taking_back_an_extension_or_lowering_a_score_asks_first(world, clock):
    mine = world.problem(due=WEEK["due"], late_penalty=0.5)
    extension = page(mine, f"/students/{world.ada.user.id}")
    longer = {"due": "2030-02-10T17:00", "due_shown": ""}
    assert world.teacher.post(extension, longer).status_code == 303
    clock("2030-02-09T12:00Z")
    world.ada.submit(mine, **mine["keys"])
    removal = {"due": "", "due_shown": longer["due"]}
    assert "1 student can no longer answer" in words(world.teacher.post(extension, removal))
    (fall,) = world.teacher.made(f"{extension}/terms/preview", json={})["falls"]
    assert fall == {"user_id": world.ada.user.id, "problem": 1, "before": 1, "after": 0.5}
    world.teacher.confirm(extension, removal)
    assert trail(world)[-1] == "Week 1: problem 1 from 100% to 50%, because the extension changed"

    override = f"/instances/{mine['id']}/override"
    assert world.teacher.post(override, {"score": "90", "reason": "R"}).status_code == 303
    for typed, told in (("9", "1 90% 9%"), ("", "1 90% 50%")):
        assert told in words(world.teacher.post(override, {"score": typed, "reason": "R"}))
    assert world.teacher.made(f"{override}/preview", json={"score": 0, "reason": "R"})["harmful"]
    assert score(world, mine) == 0.9


@sqlite_only
def test_a_time_zone_that_makes_an_answer_a_day_later_asks_first(world, clock):
    times = {"due": "2030-03-30T17:00Z", "closes": "2030-04-09T17:00Z"}
    mine = world.problem(**times, late_penalty=0.1, late_per="day")
    clock("2030-03-31T16:30Z")  # In London, the first late day has only 23 hours.
    world.ada.submit(mine, **mine["keys"])
    path, zone = f"/courses/{world.course}/settings", {"timezone": "Europe/London"}
    assert "Week 1 , 1 90% 80%" in words(world.teacher.post(path, zone))
    assert score(world, mine) == 0.9
    world.teacher.confirm(path, zone)
    assert score(world, mine) == 0.8


@sqlite_only
def test_an_empty_or_repeated_override_is_not_recorded(world):
    override = f"/instances/{world.problem()['id']}/override"
    empty = world.teacher.post(override, {"score": "", "reason": "R"})
    assert (empty.status_code, "no override to remove" in empty.text) == (422, True)
    for value in (None, 0.5, 0.5):
        reply = world.teacher.api("PUT", override, json={"score": value, "reason": "R"})
        assert reply.status_code == 200
    assert trail(world)[1:] == ["Week 1: problem 1 from not attempted to 50%. Reason: R"]


@sqlite_only
def test_an_overtaken_extension_is_not_listed_and_blocks_nothing(world):
    mine = world.problem(due=WEEK["due"])
    arrange(world, mine, due="2030-02-09T17:00")
    change(world, mine, due="2030-02-11T17:00")
    assert "Nobody has an extension" in world.teacher.get(page(mine, "/students")).text
    assert "<strong>Extended" not in world.teacher.get(page(mine)).text
    form = dict.fromkeys(("due", "due_shown"), "2030-02-09T17:00") | {"extra_attempts": "2"}
    saved = world.teacher.post(page(mine, f"/students/{world.ada.user.id}"), form)
    assert saved.status_code == 303
    listed = world.teacher.get(page(mine, "/students")).text
    assert ("2 extra attempts" in listed, "9 Feb" in listed) == (True, False)
    assert arrange(world, mine, due="2030-02-09T17:00", extra_attempts=3).json["attempts"] == 6
    assert arrange(world, mine, due="2030-02-10T17:00").status_code == 422


@sqlite_only
def test_nobody_changes_their_own_score(world, clock):
    mine, own = world.problem(due=WEEK["due"]), world.ada
    clock("2030-02-09T12:00Z")
    own.submit(mine, **mine["keys"])
    (held,) = own.api("GET", page(mine, "/held-answers")).json["items"]
    with world.site.db.write() as session:
        members.get(session, world.course, own.user.id).role = "instructor"
    for reply in (
        own.api("PUT", f"/instances/{mine['id']}/override", json={"score": 1, "reason": "R"}),
        own.api("PUT", page(mine, f"/students/{own.user.id}/terms"), json={"extra_attempts": 1}),
        own.api("POST", f"/instances/{mine['id']}/variants"),
        own.submit(mine, **mine["keys"]),
    ):
        assert (reply.status_code, "your own work" in reply.json["detail"]) == (403, True)
    assert own.api("POST", page(mine, f"/held-answers/{held['id']}/accept")).status_code == 404
    assert "Override the score" not in own.get(f"/instances/{mine['id']}").text


def test_closing_by_hand_leaves_the_times_for_reopening_and_for_copies(world, clock):
    mine = world.problem(**WEEK, late_penalty=0.5)
    before = detail(world, mine)
    world.teacher.confirm(page(mine, "/close"))
    clock("2030-02-03T12:00Z")
    world.teacher.made(page(mine, "/close"))
    closed = dict.fromkeys(("closes", "closed_by_hand"), "2030-02-02T12:00:00Z")
    assert detail(world, mine) == before | closed | {"planned_closes": before["closes"]}
    assert world.ada.submit(mine, R=1).status_code == 409
    copy = world.teacher.made(f"/courses/{world.course}/copy", json={"title": "Next"})["id"]
    (copied,) = world.teacher.api("GET", f"/courses/{copy}/assignments").json["items"]
    assert [copied[n] for n in ("due", "closes")] == [before[n] for n in ("due", "closes")]
    assert "Reopen" in world.teacher.get(page(mine)).text
    assert [world.teacher.post(page(mine, "/reopen")).status_code for _ in range(2)] == [303, 303]
    assert detail(world, mine) == before
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == 1
    assert trail(world)[1:] == ["Week 1: closed by hand", "Week 1: reopened"]
    world.teacher.made(page(mine, "/close"))
    clock("2030-02-16T12:00Z")
    assert "has passed" in world.teacher.api("POST", page(mine, "/reopen")).json["detail"]


@sqlite_only
def test_only_a_time_to_come_reopens_what_was_closed_by_hand(world):
    mine = world.problem(**WEEK)
    for settings, reopens in [
        ({"title": "Other"}, False),
        ({"due": WEEK["due"], "closes": "2030-02-02T12:00Z"}, False),  # As a program read them.
        ({"due": WEEK["due"]}, True),
        ({"closes": "2030-02-04T17:00"}, True),
        ({"due": "2030-02-01T17:00"}, False),
        ({"due": None, "closes": None}, True),
    ]:
        world.teacher.made(page(mine, "/close"))
        assert (change(world, mine, **settings).json["closed_by_hand"] is None) == reopens, settings


@sqlite_only
@pytest.mark.parametrize("times", [WEEK, {}])
def test_an_extension_can_follow_a_close_by_hand(world, clock, times):
    mine = world.problem(**times)
    world.teacher.made(page(mine, "/close"))
    own = arrange(world, mine, due="2030-02-04T17:00").json
    assert own["due"] == own["closes"] == "2030-02-04T17:00:00Z"
    clock("2030-02-03T12:00Z")
    assert world.ada.submit(mine, R=1).status_code == 201


def reopened(world, mine):
    """Ada looks at the keys while a mistyped date has closed the work."""
    change(world, mine, due=TYPO["due"])
    world.ada.get(f"/instances/{mine['id']}")
    change(world, mine, due=WEEK["due"])
    return current(world, mine)


@pytest.mark.slow
def test_a_reopened_problem_keeps_each_part_through_penalties_and_regrades(world):
    mine = world.problem(due=WEEK["due"], late_penalty=0.5)
    world.ada.submit(mine, R=1)
    world.ada.submit(mine, R=mine["keys"]["R"] * 1.009)
    second = reopened(world, mine)
    told = words(world.ada.get(f"/instances/{second['id']}"))
    assert "reopened after you saw its solution" in told
    assert told.count("Right on the earlier numbers") == 1
    third = reopened(world, second)
    assert world.ada.api("GET", f"/instances/{third['id']}").json["kept"] == {"R": 1}
    assert world.ada.submit(third, T=third["keys"]["T"]).json["score"] == score(world, mine) == 1
    export = world.teacher.api("GET", f"/courses/{world.course}/export?by=part").text
    (row,) = [row for row in csv.reader(io.StringIO(export)) if world.ada.login in row]
    assert {"0.25", "0.75"} <= set(row)
    parts = world.teacher.api("GET", page(mine, "/statistics")).json["problems"][0]["parts"]
    assert [(each["name"], each["mean_attempts"]) for each in parts] == [("R", 2), ("T", 1)]
    change(world, mine, attempt_penalty=0.2)
    assert score(world, mine) == pytest.approx(0.25 * 0.8 + 0.75)

    strict = {"reason": "R", "marking": {"tolerance": {"kind": "relative", "value": 0.001}}}
    regrade = page(
        mine, f"/regrades/{world.teacher.made(page(mine, '/regrades'), json=strict)['id']}"
    )
    world.work()
    (move,) = world.teacher.api("GET", regrade).json["moves"]
    assert move["after"] == 0.75
    world.teacher.made(f"{regrade}/apply")
    world.work()
    assert score(world, mine) == 0.75
    assert world.ada.submit(third, R=third["keys"]["R"]).json["score"] == 1


@sqlite_only
def test_kept_credit_is_hidden_with_the_marks_and_outlasts_an_override(world):
    mine = world.problem(due=WEEK["due"], feedback="after_close")
    world.ada.submit(mine, R=mine["keys"]["R"])
    override = {"score": 0.1, "reason": "R"}
    world.teacher.api("PUT", f"/instances/{mine['id']}/override", json=override)
    fresh = reopened(world, mine)
    assert "earlier numbers" not in world.ada.get(f"/instances/{fresh['id']}").text
    assert world.ada.api("GET", f"/instances/{fresh['id']}").json["kept"] == {}
    world.ada.submit(fresh, T=fresh["keys"]["T"])
    assert score(world, mine) == 0.1
    world.teacher.api("PUT", f"/instances/{fresh['id']}/override", json=override | {"score": None})
    assert score(world, mine) == 1


@sqlite_only
def test_practice_and_a_variant_from_staff_keep_only_the_whole_score(world):
    for practice in (True, False):
        mine = world.problem(due=WEEK["due"], practice=practice)
        world.ada.submit(mine, R=mine["keys"]["R"])
        if not practice:
            world.teacher.made(f"/instances/{mine['id']}/variants")
        fresh = reopened(world, mine) if practice else current(world, mine)
        assert world.ada.submit(fresh, T=fresh["keys"]["T"]).json["score"] == 0.75


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize("how", ["staff", "offer", "after a failed build"])
def test_kept_credit_outlasts_every_later_variant(world, how):
    mine = world.problem(due=WEEK["due"])
    world.ada.submit(mine, R=mine["keys"]["R"])
    second = reopened(world, mine)["id"]
    with world.site.db.write() as session:
        session.get_one(Instance, second).offered = how == "offer"
        if how == "after a failed build":
            session.get_one(Instance, second).status = "failed"
            session.delete(session.get_one(Content, second))
    (world.ada if how == "offer" else world.teacher).made(f"/instances/{second}/variants")
    third = current(world, mine)
    assert world.ada.submit(third, T=third["keys"]["T"]).json["score"] == 1
    change(world, mine, attempt_penalty=0.2)
    assert score(world, mine) == 1


@sqlite_only
def test_a_kept_part_earns_no_follow_through_once_the_solution_is_seen(world):
    mine = world.problem(due=WEEK["due"], attempts=1, solutions="when_finished")
    world.ada.submit(mine, R=mine["keys"]["R"])
    second = reopened(world, mine)
    world.ada.submit(second, T=second["keys"]["T"] * 1.2)
    told = world.ada.get(f"/instances/{second['id']}").text
    assert "treble the sum" in told and "1 attempt left" not in told
    refusal = world.ada.submit(second, R=second["keys"]["R"] * 1.2)
    assert (refusal.status_code, score(world, mine)) == (409, 0.25)


@pytest.mark.parametrize(
    ("parts", "credits"),
    [
        ({"R": 1, "CD": 1, "DE": 1}, [0, 1, 0]),
        ({"BC": 1, "CD": 1, "R": 1}, [0, 1, 0]),
        ({"R": 1, "BC": 1, "sketch": 5}, [0, 0, 0]),
    ],
)
def test_a_part_that_is_no_longer_asked_passes_its_credit_to_an_equal_one(parts, credits):
    old = Scorecard({"R": 1, "AB": 1, "BC": 1}, StudentSettings())
    old.count({"AB": "1"}, {"AB": Mark(status="correct", credit=1, stands=True)}, now())
    new = Scorecard(parts, StudentSettings(), kept=old.to_keep())
    assert [part.best_credit for part in new.parts.values()] == credits
    assert new.score(None, old.earned) == pytest.approx(1 / 3)
