from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from sqlalchemy.exc import OperationalError

from tests.support.statements import statements


def stored(world, instance):
    return world.teacher.api("GET", f"/instances/{instance['id']}/submissions").json["items"]


def left(world, instance):
    return world.ada.api("GET", f"/instances/{instance['id']}").json["attempts_left"]


def test_parts_are_marked_one_by_one_and_weighed_by_points(world):
    mine = world.problem()
    first = world.ada.submit(mine, R=mine["keys"]["R"] * 1.009)
    assert (first.status_code, first.json["score"]) == (201, 0.25)
    assert list(first.json["parts"]) == ["R"]
    assert world.ada.submit(mine, T=mine["keys"]["T"] * 1.02).json["score"] == 0.25
    assert world.ada.submit(mine, T=f"{mine['keys']['T'] * 1000} N").json["score"] == 1
    assert [each["score"] for each in stored(world, mine)] == [0.25, 0.25, 1]


def test_attempts_run_out_part_by_part(world):
    mine = world.problem(attempts=2)
    for wrong in (1, 2):
        assert world.ada.submit(mine, R=wrong).json["parts"]["R"]["status"] == "incorrect"
    assert world.ada.submit(mine, R=mine["keys"]["R"]).status_code == 409
    both = world.ada.submit(mine, **mine["keys"]).json
    assert {name: part["status"] for name, part in both["parts"].items()} == {
        "R": "closed",
        "T": "correct",
    }
    assert both["score"] == 0.75


def test_unreadable_and_repeated_answers_are_kept_and_cost_nothing(world):
    mine = world.problem(attempts=2)
    texts = ["", "abc", "5 m", "12,500", "a\0b", "12.5", "12,5", "25/2 kN"]
    for text in texts:
        assert world.ada.submit(mine, R=text).status_code == 201
    assert left(world, mine) == {"R": 1, "T": 2}
    assert [each["answers"]["R"] for each in stored(world, mine)] == texts
    assert world.teacher.get(f"/instances/{mine['id']}").status_code == 200


def test_only_unreadable_answers_leave_a_problem_not_attempted(world):
    mine = world.problem()
    world.ada.submit(mine, R="abc")
    assert world.teacher.instances(mine["assignment"])[0]["score"] is None


def test_a_right_part_stays_right(world):
    mine = world.problem()
    world.ada.submit(mine, **mine["keys"])
    assert world.ada.submit(mine, R=1, T=2).json["score"] == 1
    assert left(world, mine) == {"R": 2, "T": 2}


def test_follow_through_uses_the_answer_sent_earlier(world):
    mine = world.problem(marking={"follow_through": 0.8})
    wrong = mine["keys"]["R"] * 1.2
    world.ada.submit(mine, R=wrong)
    later = world.ada.submit(mine, T=3 * wrong).json
    assert later["parts"]["T"]["followed"]
    assert later["score"] == pytest.approx(0.75 * 0.8)


@pytest.mark.slow
@pytest.mark.parametrize(
    "steps",
    [["RT"], ["R", "T"], ["T", "R"], ["T", "RT"], ["R", "?T"], ["?T", "R"]],
    ids="-".join,
)
@pytest.mark.parametrize("attempts", [1, 3])
def test_follow_through_does_not_depend_on_the_order_of_checking(world, steps, attempts):
    mine = world.problem(attempts=attempts)
    wrong = mine["keys"]["R"] * 1.2
    texts = {"R": ("R", wrong), "T": ("T", 3 * wrong), "?": ("R", "12,500")}
    for step in steps:
        reply = world.ada.submit(mine, **dict(texts[letter] for letter in step))
    assert reply.json["score"] == 0.375
    assert left(world, mine) == {"R": attempts - 1, "T": attempts - 1}
    assert "Partly right: 50%" in world.teacher.get(f"/instances/{mine['id']}").text


def test_nothing_follows_from_a_part_that_is_finished(world):
    mine = world.problem()
    world.ada.submit(mine, R=mine["keys"]["R"])
    wrong = mine["keys"]["R"] * 1.2
    assert world.ada.submit(mine, R=wrong, T=3 * wrong).json["score"] == 0.25


def test_a_named_mistake_is_stored_and_earns_what_the_instructor_set(world):
    mine = world.problem(marking={"mistake_credit": {"wrong-sign": 0.4}})
    assert world.ada.submit(mine, R=-mine["keys"]["R"]).json["score"] == pytest.approx(0.1)
    assert stored(world, mine)[0]["parts"]["R"]["mistake"] == "wrong-sign"
    assert world.ada.submit(mine, R=1).json["score"] == pytest.approx(0.1)


def test_a_parts_tolerance_beats_the_assignments(world):
    problems = [{"type": "sum", "tolerances": {"T": {"kind": "absolute", "value": 0.5}}}]
    mine = world.problem(problems=problems, marking={"tolerance": {"value": 0.05}})
    parts = world.ada.submit(mine, R=mine["keys"]["R"] * 1.04, T=mine["keys"]["T"] + 1).json[
        "parts"
    ]
    assert (parts["R"]["status"], parts["T"]["status"]) == ("correct", "incorrect")


def test_a_courses_decimal_mark_settles_two_readings(world):
    mine = world.problem()
    text = f"{mine['keys']['R']:.3f}".replace(".", ",")
    assert world.ada.submit(mine, R=text).json["parts"]["R"]["status"] == "unreadable"
    world.teacher.post(f"/courses/{world.course}/settings", {"title": "S", "decimal_mark": ","})
    assert world.ada.submit(mine, R=text).json["parts"]["R"]["status"] == "correct"


def test_a_retried_request_is_stored_once(world):
    mine, key = world.problem(attempts=1), {"Idempotency-Key": "k"}
    first = world.ada.submit(mine, key, R=1)
    assert world.ada.submit(mine, key, R=1).json == first.json
    assert world.ada.submit(mine, key, R=2).status_code == 422
    assert len(stored(world, mine)) == 1


def test_parallel_posts_cannot_share_the_last_attempt(world):
    mine = world.problem(attempts=2)
    with ThreadPoolExecutor(12) as pool:
        statuses = list(pool.map(lambda n: world.ada.submit(mine, R=n).status_code, range(1, 13)))
    assert sorted(statuses) == [201] * 2 + [409] * 10
    assert len(stored(world, mine)) == 2


def test_parallel_answers_to_different_parts_both_count(world):
    mine = world.problem()
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda n: world.ada.submit(mine, **{n: mine["keys"][n]}), "RT"))
    assert world.teacher.instances(mine["assignment"])[0]["score"] == 1


def test_the_record_says_who_submitted(world):
    mine = world.problem()
    world.teacher.submit(mine, R=1)
    world.ada.submit(mine, R=2)
    senders = [each["submitted_by"] for each in stored(world, mine)]
    assert senders == [world.teacher.login, world.ada.login]


def test_late_answers_are_refused(world):
    mine = world.problem()
    page = f"/assignments/{mine['assignment']}"
    world.teacher.confirm(f"{page}/close")
    stale_form = {"title": "T", "solutions": "never", "due": "", "due_shown": ""}
    assert world.teacher.post(f"{page}/settings", stale_form).status_code == 303
    refusal = world.ada.submit(mine, **mine["keys"])
    assert (refusal.status_code, stored(world, mine)) == (409, [])
    assert "closed" in refusal.json["detail"]


def test_an_unknown_part_is_named_and_nothing_is_stored(world):
    mine = world.problem()
    refusal = world.ada.submit(mine, R=1, Q=1)
    assert (refusal.status_code, stored(world, mine)) == (422, [])
    assert "no part 'Q'" in refusal.json["detail"]


def test_a_type_may_mark_for_itself_and_its_failure_costs_nothing(world):
    mine = world.problem("own-check", attempts=2)
    for _ in range(2):
        assert world.ada.submit(mine, R="few").json["parts"]["R"]["status"] == "incorrect"
    assert world.ada.submit(mine, R="raise").json["parts"]["R"]["status"] == "unmarked"
    assert world.ada.submit(mine, R="plenty").json["parts"]["R"]["status"] == "correct"
    assert [each["answers"]["R"] for each in stored(world, mine)[2:]] == ["raise", "plenty"]


def test_marking_needs_no_plugin(world):
    mine = world.problem()
    world.site.types = SimpleNamespace(under=lambda conventions: None)
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == 1


def test_a_failed_write_is_not_acknowledged(world):
    mine = world.problem()

    def refuse(statement):
        if "INSERT INTO submissions" in statement:
            raise OperationalError("INSERT", {}, OSError("disk full"))

    with statements(world.site, refuse):
        refusal = world.ada.submit(mine, R=1)
    assert refusal.status_code == 503
    assert "Not saved" in refusal.json["detail"]
    assert world.teacher.instances(mine["assignment"])[0]["score"] is None


def test_the_form_works_without_scripts_and_keeps_unsent_text(world):
    mine = world.problem(attempts=1)
    form = {"answer.R": "7", "answer.T": "<b>half typed", "only": "R", "seen": "0"}
    for _ in range(2):  # A double click.
        page = world.ada.post(f"/instances/{mine['id']}", form)
        assert page.status_code == 200
        assert "Not correct." in page.text
        assert 'value="&lt;b&gt;half typed"' in page.text
    assert [each["answers"] for each in stored(world, mine)] == [{"R": "7"}]


def test_a_students_token_sees_the_layout_of_each_kind_of_part(world):
    mine = world.problem("widgets")
    parts = world.ada.instances(mine["assignment"])[0]["parts"]
    assert parts["grid"]["cells"] == [["First", "Left"], ["Twice", "Left"], ["Twice", "Right"]]
    assert parts["line"]["stations"] == [["A", 0], ["C", 4], ["B", 10]]
    assert not any("key" in part for part in parts.values())
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == 1
