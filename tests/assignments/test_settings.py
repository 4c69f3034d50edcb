"""Times, penalties, feedback, pools, practice, sittings, and single students' terms."""

import csv
import io
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.assignments.student_settings import StudentSettings
from grader.grading.scorecard import Mark, Scorecard
from tests.support import people
from tests.support.sample_types import SOLUTION_WORDS
from tests.support.world import sqlite_only

WEEK = {"opens": "2030-02-01T09:00Z", "due": "2030-02-08T17:00Z", "closes": "2030-02-15T17:00Z"}


def change(world, mine, **terms):
    return world.teacher.api("PATCH", f"/assignments/{mine['assignment']}", json=terms)


def arrange(world, mine, **terms):
    path = f"/assignments/{mine['assignment']}/students/{world.ada.user.id}/terms"
    return world.teacher.api("PUT", path, json=terms)


def score(world, mine):
    """Ada's score on a one-point assignment, which page, API and export must agree on."""
    listed = world.teacher.instances(mine["assignment"])
    (found,) = [each["score"] for each in listed if each["student"] == world.ada.login]
    text = world.teacher.api("GET", f"/courses/{world.course}/gradebook.csv").data.decode()
    (row,) = [row for row in csv.reader(io.StringIO(text)) if world.ada.login in row]
    assert (float(row[5]) if row[5] else None) == pytest.approx(found, abs=1e-4)
    if found is not None:
        page = world.teacher.get(f"/assignments/{mine['assignment']}").text
        assert f">{round(100 * found)}%<" in page
    return found


def current(world, mine):
    world.work()
    listed = world.teacher.instances(mine["assignment"])
    (found,) = [each for each in listed if each["student"] == world.ada.login]
    keys = {name: part["key"] for name, part in found["parts"].items()}
    return found | {"keys": keys, "assignment": mine["assignment"]}


@pytest.mark.slow
@sqlite_only
def test_nothing_is_shown_or_taken_outside_its_times(world, clock):
    mine = world.problem(**WEEK)
    paths = [f"/instances/{mine['id']}", f"/assignments/{mine['assignment']}/instances"]
    clock("2030-02-01T08:59:59Z")
    assert [world.ada.api("GET", path).status_code for path in paths] == [409, 409]
    assert "/instances/" not in world.ada.get(f"/assignments/{mine['assignment']}").text
    assert world.teacher.submit(mine, R=1).status_code == 409
    for time, status in [("02-01T09:00", 201), ("02-15T17:00", 201), ("02-15T17:00:01", 409)]:
        clock(f"2030-{time}Z")
        assert world.ada.submit(mine, R="x").status_code == status


@pytest.mark.parametrize(
    ("per", "due", "received", "share"),
    [
        ("once", "2030-03-09T23:00-05:00", "2030-03-09T23:00-05:00", 1.0),
        ("once", "2030-03-09T23:00-05:00", "2030-03-19T23:00-05:00", 0.7),
        ("hour", "2030-03-10T01:30-05:00", "2030-03-10T03:30-04:00", 0.7),
        ("hour", "2030-03-10T01:30-05:00", "2030-03-10T03:31-04:00", 0.4),
        # The first day is 23 hours long in spring, and 25 in autumn.
        ("day", "2030-03-09T23:00-05:00", "2030-03-10T23:00-04:00", 0.7),
        ("day", "2030-03-09T23:00-05:00", "2030-03-10T23:01-04:00", 0.4),
        ("day", "2030-11-02T23:00-04:00", "2030-11-03T23:00-05:00", 0.7),
        ("day", "2030-11-03T01:30-04:00", "2030-11-03T01:10-05:00", 0.7),
        ("day", "2030-11-02T23:00-04:00", "2030-11-20T23:00-05:00", 0.0),
    ],
)
def test_lateness_follows_the_courses_clock(per, due, received, share):
    due_at = datetime.fromisoformat(due).astimezone(UTC)
    own = StudentSettings(
        due_at=due_at, late_penalty=0.3, late_per=per, timezone="America/New_York"
    )
    assert own.late_share(datetime.fromisoformat(received).astimezone(UTC)) == share


@pytest.mark.slow
def test_an_extension_or_a_new_penalty_recomputes_scores(world, clock):
    mine = world.problem(**WEEK, late_penalty=0.2, late_per="day")
    clock("2030-02-08T17:00Z")
    world.ada.submit(mine, R=mine["keys"]["R"])
    clock("2030-02-10T12:00Z")
    assert "keeps 60% of its credit" in world.ada.get(f"/instances/{mine['id']}").text
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == pytest.approx(0.25 + 0.75 * 0.6)
    assert arrange(world, mine, due="2030-02-09T17:00").json["closes"] == "2030-02-15T17:00:00Z"
    assert score(world, mine) == pytest.approx(0.25 + 0.75 * 0.8)
    change(world, mine, late_penalty=0.4)
    assert score(world, mine) == pytest.approx(0.25 + 0.75 * 0.6)
    change(world, mine, due="2030-02-11T17:00")  # Later than her extension, which takes nothing.
    assert score(world, mine) == 1
    trail = world.teacher.api("GET", f"/courses/{world.course}/audit").json["items"]
    actions = [each["action"] for each in trail]
    assert actions == ["publish", "arrangement", "score", "terms", "score", "terms", "score"]
    assert trail[3]["detail"] == "Week 1: Late penalty: from 20% to 40%"
    assert trail[1]["detail"] == "Week 1: Due: from the class's to Sat 9 Feb 2030, 17:00 UTC"


@sqlite_only
def test_attempts_cost_their_penalty_and_the_best_or_last_counts(world):
    mine = world.problem(
        attempts=4, attempt_penalty=0.1, marking={"mistake_credit": {"wrong-sign": 0.4}}
    )
    for text in (1, "unreadable", 1, -mine["keys"]["T"], 2):
        world.ada.submit(mine, T=text)
    assert score(world, mine) == pytest.approx(0.75 * 0.4 * 0.9)
    change(world, mine, keep="last")
    assert score(world, mine) == 0
    world.ada.submit(mine, T=mine["keys"]["T"])
    assert score(world, mine) == pytest.approx(0.75 * 0.7)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 50)), min_size=1), st.floats(0, 1))
def test_with_the_best_kept_no_answer_lowers_a_score(answers, penalty):
    time = datetime(2030, 1, 1, tzinfo=UTC)
    own = StudentSettings(
        due_at=time, late_penalty=penalty, late_per="day", attempt_penalty=penalty
    )
    scorecard, earned = Scorecard({"R": 1}, own), [0.0]
    for quarters, hours in answers:
        time += timedelta(hours=hours)
        mark = Mark(status="incorrect", credit=quarters / 4, counted=True, stands=True)
        scorecard.count({"R": str(quarters)}, {"R": mark}, time)
        earned.append(scorecard.earned)
    assert earned == sorted(earned)
    assert earned[-1] <= max(quarters for quarters, _ in answers) / 4


def everything_ada_sees(world, mine):
    instance, assignment = f"/instances/{mine['id']}", f"/assignments/{mine['assignment']}"
    pages = [world.ada.get(path) for path in (instance, assignment, f"/courses/{world.course}")]
    paths = (instance, f"{instance}/submissions", f"{assignment}/instances")
    text = "".join(reply.text for reply in pages + [world.ada.api("GET", path) for path in paths])
    # Every problem's page has these, whatever was answered.
    return text.replace('autocorrect="off"', "").replace("later work that follows from it may", "")


@sqlite_only
def test_withheld_marks_look_the_same_right_or_wrong(world):
    mine = world.problem(feedback="after_close", keep="last")
    wrong = mine["keys"]["R"] * 1.2
    replies = [
        world.ada.submit(mine, T=3 * wrong).json,
        world.ada.submit(mine, R=wrong).json,  # T now follows from it, which must not show.
        world.ada.submit(mine, R=mine["keys"]["R"]).json,
    ]
    assert [each["score"] for each in replies] == [None] * 3
    assert [list(each["parts"].values()) for each in replies] == [[replies[0]["parts"]["T"]]] * 3
    assert replies[0]["parts"]["T"]["status"] == "saved"
    shown = everything_ada_sees(world, mine)
    assert not [word for word in ("orrect", "%<", "follows", "Total:") if word in shown]
    assert 'name="answer.R"' in shown
    assert score(world, mine) == 0.25 + 0.75 * 0.5
    world.ada.submit(mine, R=1)
    world.teacher.made(f"/assignments/{mine['assignment']}/close")
    assert world.ada.instances(mine["assignment"])[0]["score"] == 0.75 * 0.5
    assert "Not correct." in everything_ada_sees(world, mine)


@sqlite_only
def test_hints_can_wait_for_the_close(world):
    mine = world.problem(feedback="verdict")
    told = world.ada.submit(mine, R=-mine["keys"]["R"]).json["parts"]["R"]
    assert (told["status"], told["mistake"], told["message"]) == ("incorrect", None, "")
    assert "wrong-sign" not in everything_ada_sees(world, mine)
    world.teacher.made(f"/assignments/{mine['assignment']}/close")
    assert "wrong-sign" in everything_ada_sees(world, mine)


def test_a_sitting_runs_from_its_start_and_can_be_lengthened(world, clock):
    mine = world.problem(minutes=30, due="2030-02-08T17:00Z")
    start = f"/assignments/{mine['assignment']}/start"
    clock("2030-02-08T15:00Z")
    assert world.ada.get(f"/instances/{mine['id']}").status_code == 409
    assert world.ada.made(start)["ends"] == "2030-02-08T15:30:00Z"
    clock("2030-02-08T15:31Z")
    assert world.ada.made(start)["ends"] == "2030-02-08T15:30:00Z"
    assert "time for this sitting is up" in world.ada.submit(mine, R=1).json["detail"]
    assert SOLUTION_WORDS not in world.ada.get(f"/instances/{mine['id']}").text
    assert "Time ran out" in world.ada.get(f"/courses/{world.course}").text
    assert arrange(world, mine, extra_minutes=15).json["ends"] == "2030-02-08T15:45:00Z"
    assert "Time ran out" not in world.ada.get(f"/courses/{world.course}").text
    assert world.ada.submit(mine, R=1).status_code == 201
    assert arrange(world, mine, restart=True).json["started"] is None
    clock("2030-02-08T16:50Z")
    assert world.bo.made(start)["ends"] == "2030-02-08T17:00:00Z"


def test_whoever_saw_the_keys_gets_new_numbers_with_their_extension(world, clock):
    mine = world.problem(due="2030-02-08T17:00Z")
    bos = world.bo.instances(mine["assignment"])[0]
    world.ada.submit(mine, R=mine["keys"]["R"])
    clock("2030-02-09T10:00Z")
    assert SOLUTION_WORDS in world.ada.get(f"/instances/{mine['id']}").text
    arrange(world, mine, due="2030-02-10T17:00")
    assert "new variant" in world.ada.submit(mine, **mine["keys"]).json["detail"]
    fresh = current(world, mine)
    assert fresh["keys"] != mine["keys"]
    assert SOLUTION_WORDS not in world.ada.get(f"/instances/{fresh['id']}").text
    assert world.ada.submit(fresh, R=1).json["score"] == score(world, mine) == 0.25
    assert world.ada.submit(fresh, T=fresh["keys"]["T"]).json["score"] == 0.25 + 0.75
    assert world.bo.submit(bos, R=1).status_code == 409
    change(world, mine, due="2030-02-12T17:00")  # Bo never looked, so he keeps his numbers.
    assert world.bo.submit(bos, R=1).status_code == 201


@sqlite_only
def test_extra_attempts_are_one_students(world):
    mine = world.problem(attempts=1)
    world.ada.submit(mine, R=1)
    assert arrange(world, mine, extra_attempts=1).json["attempts"] == 2
    assert world.ada.submit(mine, R=mine["keys"]["R"]).json["score"] == 0.25
    bos = world.bo.instances(mine["assignment"])[0]
    assert world.bo.api("GET", f"/instances/{bos['id']}").json["attempts_left"]["R"] == 1


def test_each_student_draws_k_of_a_pool_for_the_same_points(world):
    world.enrol("email\n" + "".join(f"s{n}@example.edu\n" for n in range(30)))
    problems = [{"type": "sum"}] + [{"type": "sum", "pool": "A", "points": 3}] * 3
    assignment = world.assign(problems=problems, pools={"A": 2})
    world.enrol("email\nlate@example.edu")
    drawn = {}
    for each in world.teacher.instances(assignment):
        drawn.setdefault(each["student"], []).append(each["problem"])
    assert len(drawn) == 33
    assert set(map(tuple, drawn.values())) == {(1, 2, 3), (1, 2, 4), (1, 3, 4)}
    assert world.teacher.api("GET", f"/assignments/{assignment}").json["points"] == 7
    assert world.ada.get(f"/assignments/{assignment}").text.count("/instances/") == 3


def test_practice_has_endless_variants_and_stays_out_of_the_gradebook(world):
    graded, mine = world.problem(), world.problem(practice=True)
    assert world.ada.api("POST", f"/instances/{graded['id']}/variants").status_code == 403
    seen = [mine]
    for _ in range(3):
        made = world.ada.made(f"/instances/{seen[-1]['id']}/variants")
        assert world.ada.api("POST", f"/instances/{made['id']}/variants").status_code == 409
        seen.append(current(world, mine))
    assert world.ada.api("POST", f"/instances/{mine['id']}/variants").status_code == 409
    assert len({each["keys"]["R"] for each in seen}) > 2
    assert SOLUTION_WORDS in world.ada.get(f"/instances/{mine['id']}").text
    assert SOLUTION_WORDS not in world.ada.get(f"/instances/{seen[-1]['id']}").text
    assert world.ada.submit(seen[-1], **seen[-1]["keys"]).json["score"] == 1
    export = world.teacher.api("GET", f"/courses/{world.course}/gradebook.csv").text
    assert "Total (out of 1)" in export
    assert "ada@example.edu,,,,,\r\n" in export


@sqlite_only
def test_terms_that_contradict_each_other_are_refused(world):
    pool = [{"type": "sum", "pool": "A"}, {"type": "sum", "pool": "A", "points": 2}]
    for terms, cause in [
        ({"opens": WEEK["due"], "closes": WEEK["opens"]}, "closing time is before"),
        ({"feedback": "after_close", "solutions": "when_finished"}, "hidden too"),
        ({"practice": True, "minutes": 5}, "not timed"),
        ({"late_penalty": 10}, "late_penalty"),
        ({"pools": {"B": 1}}, "pool 'B'"),
        ({"problems": pool}, "equal points"),
        ({"problems": pool[:1], "pools": {"A": 2}}, "only 1"),
    ]:
        body = {"title": "A", "published": True, "problems": [{"type": "sum"}]} | terms
        reply = world.teacher.api("POST", f"/courses/{world.course}/assignments", json=body)
        assert (reply.status_code, cause in reply.json["detail"]) == (422, True), reply.json
    mine = world.problem(**WEEK)
    assert change(world, mine, practice=True).status_code == 409
    assert change(world, mine, due="2030-03-01T00:00").status_code == 422
    assert "earlier than the class's" in arrange(world, mine, due=WEEK["opens"]).json["detail"]
    assert "not timed" in arrange(world, mine, extra_minutes=5).json["detail"]


def test_a_copy_keeps_wall_clock_times_and_leaves_people_behind(world):
    course = world.teacher.made("/courses", json={"title": "C", "timezone": "Europe/London"})["id"]
    world.teacher.made(f"/courses/{course}/roster", data="email\nada@example.edu")
    body = {"title": "A", "opens": "2030-01-06T01:30", "due": "2030-01-13T17:00", "published": True}
    body |= {"late_penalty": 0.1, "problems": [{"type": "sum", "pool": "P", "points": 4}] * 2}
    old = world.teacher.made(f"/courses/{course}/assignments", json=body)["id"]
    copy = world.teacher.made(f"/courses/{course}/copy", json={"title": "Spring", "days": 84})["id"]
    (listed,) = world.teacher.api("GET", f"/courses/{copy}/assignments").json["items"]
    before, after = (
        world.teacher.api("GET", f"/assignments/{i}").json for i in (old, listed["id"])
    )
    # Clocks skip 01:30 on 31 March.
    moved = {"opens": "2030-03-31T01:30:00Z", "due": "2030-04-07T16:00:00Z", "published": False}
    assert after == before | moved | {"id": listed["id"]}
    assert world.ada.api("GET", f"/courses/{copy}/assignments").status_code == 404


@sqlite_only
def test_a_spent_part_gives_no_withheld_verdict_away(world):
    replies = []
    for factor in (1, 1.2):
        mine = world.problem(feedback="after_close", attempts=1)
        world.ada.submit(mine, T=factor * mine["keys"]["T"])
        both = {name: factor * key for name, key in mine["keys"].items()}
        replies.append(world.ada.submit(mine, **both).json["parts"])
    assert replies[0] == replies[1]


@sqlite_only
def test_closing_early_makes_nobody_with_an_extension_late(world, clock):
    mine = world.problem(**WEEK, late_penalty=0.1, late_per="day")
    arrange(world, mine, closes="2030-02-20T17:00")
    clock("2030-02-02T12:00Z")
    world.teacher.made(f"/assignments/{mine['assignment']}/close")
    clock("2030-02-07T12:00Z")
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == 1
    assert world.bo.submit(world.bo.instances(mine["assignment"])[0], R=1).status_code == 409


@sqlite_only
def test_a_missed_sitting_that_was_read_is_made_up_with_new_numbers(world, clock):
    mine = world.problem(minutes=30, due="2030-02-08T17:00Z", solutions="never")
    clock("2030-02-09T10:00Z")
    assert world.ada.get(f"/instances/{mine['id']}").status_code == 200
    arrange(world, mine, due="2030-02-10T17:00")
    assert current(world, mine)["id"] != mine["id"]


def test_a_draft_is_rewritten_and_deleted_through_the_api(world):
    path = f"/assignments/{world.assign('sum', 'sum')}"
    body = {"title": "B", "opens": "2000-01-01T00:00+01:00", "problems": [{"type": "widgets"}]}
    assert world.teacher.api("PUT", path, json=body).status_code == 409
    world.teacher.made(f"{path}/withdraw")
    rewritten = world.teacher.api("PUT", path, json=body | {"published": True}).json
    assert rewritten["opens"] == "1999-12-31T23:00:00Z"
    assert [each["type"] for each in world.ada.instances(rewritten["id"])] == ["widgets"]
    world.teacher.made(f"{path}/withdraw")
    assert [world.teacher.api("DELETE", path).status_code for _ in range(2)] == [200, 404]


@sqlite_only
def test_the_audit_trail_uses_the_forms_words(world):
    changes = {"minutes": 45, "late_per": "day", "solutions": "when_finished"}
    assert (
        world.teacher.api("PATCH", f"/assignments/{world.assign('sum')}", json=changes).status_code
        == 200
    )
    assert people.trail(world)[-1] == (
        "Week 1: Time limit in minutes: from none to 45; "
        "Take the penalty: from “Once” to “Per day or part day”; Show keys and worked solutions: "
        "from “Once the assignment closes” to “Once a student finishes the problem”"
    )
