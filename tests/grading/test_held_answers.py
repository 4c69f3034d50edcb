"""An answer that arrives too late is refused, kept unmarked, and can be accepted."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from grader.grading import held_answers, passback
from tests.support.world import sqlite_only

DUE, CLOSES, AFTER = "2030-01-01T00:00Z", "2030-01-02T00:00Z", "2030-01-06T00:00Z"
SCRIPT = {"HX-Request": "true"}


def held(world, mine, who=None):
    path = f"/assignments/{mine['assignment']}/held-answers"
    return (who or world.teacher).api("GET", path).json["items"]


def decide(world, mine, answer, action="accept"):
    path = f"/assignments/{mine['assignment']}/held-answers/{answer['id']}/{action}"
    return world.teacher.api("POST", path)


def accept_all(world, mine):
    student = f"/assignments/{mine['assignment']}/students/{mine['user_id']}"
    return world.teacher.made(f"{student}/held-answers/accept")


def stored(world, mine):
    return world.teacher.api("GET", f"/instances/{mine['id']}/submissions").json["items"]


def score(world, mine):
    current = world.teacher.instances(mine["assignment"])
    return next(each["score"] for each in current if each["user_id"] == mine["user_id"])


def audited(world, action):
    events = world.teacher.api("GET", f"/courses/{world.course}/audit").json["items"]
    return [each["detail"] for each in events if each["action"] == action]


def check(world, mine, key, **fields):
    """Post as the outbox does."""
    headers = SCRIPT | {"Idempotency-Key": key}
    return world.ada.post(f"/instances/{mine['id']}", fields, headers=headers)


def test_it_is_held_once_and_accepted_once_with_the_penalty_of_the_close(world, clock, monkeypatch):
    mine = world.problem(due=DUE, closes=CLOSES, late_penalty=0.1, late_per="day")
    clock(AFTER)
    for _ in range(2):
        refusal = world.ada.submit(mine, {"Idempotency-Key": "one"}, **mine["keys"])
        assert refusal.status_code == 409
        assert "They are kept" in refusal.json["detail"]
    assert "not saved" in world.ada.submit(mine, {"Idempotency-Key": "one"}, R=1).json["detail"]
    (answer,) = held(world, mine)
    assert (answer["status"], answer["cause"], answer["keys_seen"]) == ("held", "closed", False)
    assert (stored(world, mine), score(world, mine)) == ([], None)
    assert (held(world, mine, world.ada), held(world, mine, world.bo)) == ([answer], [])

    queued = []
    monkeypatch.setattr(passback, "queue", lambda _, assignment: queued.append(assignment.id))
    with ThreadPoolExecutor(3) as pool:
        replies = list(pool.map(lambda _: decide(world, mine, answer), range(3)))
    assert [reply.json["status"] for reply in replies] == ["accepted"] * 3
    assert [each["submitted_by"] for each in stored(world, mine)] == [world.ada.login]
    assert score(world, mine) == pytest.approx(0.9)
    assert queued == [mine["assignment"]]
    (event,) = audited(world, "accept")
    assert "from not attempted to 90%" in event
    assert decide(world, mine, answer, "dismiss").status_code == 409
    assert world.ada.submit(mine, {"Idempotency-Key": "one"}, **mine["keys"]).status_code == 201


@sqlite_only
def test_all_are_marked_in_order_within_the_attempts_and_without_the_dismissed(world, clock):
    mine = world.problem(due=DUE, attempts=2)
    clock(AFTER)
    for answers in [{"T": 5}, {"R": 1}, {"R": 1}, {"R": 2}, {"R": mine["keys"]["R"]}]:
        world.ada.submit(mine, **answers)
    first = held(world, mine)[0]
    for _ in range(2):
        assert decide(world, mine, first, "dismiss").json["status"] == "dismissed"
    assert len(audited(world, "dismiss")) == 1
    refusals = ["Problem 1: There are no attempts left for R."]
    assert accept_all(world, mine) == {"accepted": 2, "refusals": refusals}
    assert [each["answers"] for each in stored(world, mine)] == [{"R": "1"}, {"R": "2"}]
    terms = f"/assignments/{mine['assignment']}/students/{mine['user_id']}/terms"
    world.teacher.api("PUT", terms, json={"extra_attempts": 1})
    assert accept_all(world, mine) == {"accepted": 1, "refusals": []}
    assert score(world, mine) == 0.25
    assert decide(world, mine, first).json["status"] == "accepted"


@sqlite_only
def test_an_old_answer_does_not_replace_the_last_one(world, clock):
    mine = world.problem(due=DUE, keep="last", feedback="after_close")
    clock(AFTER)
    world.ada.submit(mine, R=1)
    world.ada.submit(mine, R=2, T=mine["keys"]["T"])
    world.ada.submit(mine, R=mine["keys"]["R"])
    oldest, both, newest = held(world, mine)
    statuses = [decide(world, mine, each).status_code for each in (newest, oldest, both)]
    assert (statuses, score(world, mine)) == ([200, 409, 200], 1)


def test_an_answer_that_lowers_the_score_is_accepted_only_after_a_question(world, clock):
    mine = world.problem(due=DUE, keep="last", feedback="after_close")
    world.ada.submit(mine, **mine["keys"])
    clock(AFTER)
    world.ada.submit(mine, T=1)
    page = f"/assignments/{mine['assignment']}"
    accept = f"{page}/held-answers/{held(world, mine)[0]['id']}/accept"
    (fall,) = world.teacher.made(f"{accept}/preview")["falls"]
    assert (fall["before"], fall["after"]) == (1, 0.25)
    everything = f"{page}/students/{mine['user_id']}/held-answers/accept"
    assert "from 100% to 25%" in world.teacher.post(everything, follow_redirects=True).text
    assert "1 score</strong> will fall" in world.teacher.post(accept).text
    assert world.teacher.post(accept, {"confirmed": "no"}).status_code == 303
    assert (score(world, mine), audited(world, "accept")) == (1, [])
    world.teacher.confirm(accept)
    assert score(world, mine) == 0.25
    assert not world.teacher.made(f"{accept}/preview")["harmful"]


@sqlite_only
def test_back_to_draft_asks_before_it_deletes_a_held_answer(world, clock):
    mine = world.problem(due=DUE)
    clock(AFTER)
    world.ada.submit(mine, R=1)
    withdraw = f"/assignments/{mine['assignment']}/withdraw"
    assert world.teacher.made(f"{withdraw}/preview")["held"] == [mine["user_id"]]
    assert "will lose held answers" in world.teacher.post(withdraw).text
    assert len(held(world, mine)) == 1


@sqlite_only
def test_hiding_the_solutions_does_not_hide_that_keys_were_seen(world, clock):
    mine = world.problem(due=DUE)
    clock(AFTER)
    world.ada.get(f"/instances/{mine['id']}")
    world.teacher.api("PATCH", f"/assignments/{mine['assignment']}", json={"solutions": "never"})
    world.ada.submit(mine, **mine["keys"])
    assert held(world, mine)[0]["keys_seen"]


@sqlite_only
def test_an_answer_to_a_replaced_variant_is_marked_by_its_own_keys(world):
    mine = world.problem()
    new = world.teacher.made(f"/instances/{mine['id']}/variants")["id"]
    world.work()
    assert world.ada.submit(mine, **mine["keys"]).status_code == 409
    (answer,) = held(world, mine)
    assert "after a new variant replaced" in world.teacher.get(f"/instances/{new}").text
    decide(world, mine, answer)
    assert (answer["cause"], score(world, mine)) == ("replaced", 1)


@sqlite_only
def test_staff_learn_what_the_browser_claims_and_whether_keys_were_seen(world, clock):
    mine = world.problem(due=DUE)
    page = f"/instances/{mine['id']}"
    assert check(world, mine, "a", **{"answer.R": "1"}).headers["Grader-Outcome"] == "marked"
    clock(AFTER)
    # Its reply was lost. Sending it again shows no keys.
    assert check(world, mine, "a", **{"answer.R": "1"}).status_code == 204
    late = check(world, mine, "b", checked_at="2029-12-31T23:59:20Z", **{"answer.R": "<b>2"})
    assert (late.status_code, late.headers["Grader-Outcome"]) == (409, "held")
    assert "Kept, but not marked" in world.ada.get(page).text
    check(world, mine, "c", checked_at="soon", **{"answer.R": "3"})
    assert [(each["checked_at"], each["keys_seen"]) for each in held(world, mine)] == [
        ("2029-12-31T23:59:20Z", False),
        (None, True),
    ]
    for path in (page, f"/assignments/{mine['assignment']}/held-answers"):
        text = world.teacher.get(path).text
        for words in ("5 days after the close", "40 seconds before the end (unverified)"):
            assert words in text
        assert ["&lt;b&gt;2" in text, text.count("had seen the keys")] == [True, 1]
    for who in (world.teacher, world.ada):
        assert "2 answers arrived too late" in who.get(f"/assignments/{mine['assignment']}").text


@sqlite_only
def test_a_sitting_holds_a_limited_number_and_can_be_withdrawn(world, clock, monkeypatch):
    monkeypatch.setattr(held_answers, "MAX_HELD", 2)
    mine = world.problem(minutes=10)
    course = f"/courses/{world.course}"
    clock(DUE)
    assert "Not started" in world.ada.get(course).text
    world.ada.made(f"/assignments/{mine['assignment']}/start")
    assert "In progress, until Tue 1 Jan 2030, 00:10" in world.ada.get(course).text
    clock(AFTER)
    details = [world.ada.submit(mine, R=number).json["detail"] for number in range(3)]
    assert "not saved. A problem holds at most 2" in details[2]
    assert [each["cause"] for each in held(world, mine)] == ["time_up"] * 2
    assert "Too late: not marked" in world.ada.get(course).text
    world.teacher.made(f"/assignments/{mine['assignment']}/withdraw")
    assert held(world, mine) == []


@sqlite_only
def test_a_students_outbox_is_never_stored_under_another_user(world):
    mine = world.problem()
    form = {"answer.R": "1", "user": world.ada.user.id}
    reply = world.teacher.post(f"/instances/{mine['id']}", form, headers=SCRIPT)
    assert (reply.status_code, "Grader-Outcome" in reply.headers) == (401, False)
    assert stored(world, mine) == []
