"""Regrades and overrides."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import select

from grader.answers.reading import arithmetic, numbers
from grader.grading import mark_again
from grader.plugin.records import PluginError
from grader.store.tables import Content, Submission
from grader_worker import runner
from grader_worker.kinds import regrade as regrade_job
from tests.assignments.test_settings import change, current, score
from tests.support.world import sqlite_only

WIDE = {"marking": {"tolerance": {"value": 0.05}}}


def dry_run(world, mine, **body):
    path = f"/assignments/{mine['assignment']}/regrades"
    path += f"/{world.teacher.made(path, json={'reason': 'A fault of ours'} | body)['id']}"
    world.work()
    return path, world.teacher.api("GET", path).json


def regrade(world, mine, **body):
    path, _ = dry_run(world, mine, **body)
    world.teacher.made(f"{path}/apply")
    world.work()
    report = world.teacher.api("GET", path).json
    assert (report["status"], report["done"]) == ("applied", report["total"])
    return report


def moves(report):
    return [(each["student"], each["before"], each["after"]) for each in report["moves"]]


def left(world, mine):
    return world.ada.api("GET", f"/instances/{mine['id']}").json["attempts_left"]


def test_a_dry_run_shows_what_applying_then_does(world):
    mine = world.problem()
    world.ada.submit(mine, R=mine["keys"]["R"] * 1.03)
    world.ada.submit(mine, R=1)
    world.bo.submit(world.bo.instances(mine["assignment"])[0], R=1)
    path, report = dry_run(world, mine, **WIDE)
    assert (report["status"], moves(report)) == ("checked", [(world.ada.login, 0, 0.25)])
    assert (score(world, mine), left(world, mine)["R"]) == (0, 1)
    for _ in range(2):  # A double click.
        world.teacher.made(f"{path}/apply")
    world.work()
    assert (score(world, mine), left(world, mine)["R"]) == (0.25, 2)
    assert world.ada.submit(mine, T=mine["keys"]["T"] * 1.04).json["score"] == 1
    trail = world.teacher.api("GET", f"/courses/{world.course}/audit").json["items"]
    assert [(each["student"], each["detail"]) for each in trail[1:]] == [
        (None, "Week 1: tolerance from the default to 5%. Reason: A fault of ours"),
        (world.ada.login, "Week 1: problem 1 from 0% to 25%"),
    ]
    with world.site.db.read() as session:
        first = session.scalars(select(Submission).order_by(Submission.id)).first()
    assert [m["R"]["status"] for m in (first.first_marks, first.marks)] == ["incorrect", "correct"]


@pytest.mark.slow
@sqlite_only
def test_regrading_with_no_change_or_there_and_back_changes_nothing(world):
    mine = world.problem(attempts=2, attempt_penalty=0.1)
    near = mine["keys"]["R"] * 1.03
    for answers in ({"T": 3 * near}, {"R": "?"}, {"R": near}, {"R": near}, {"R": 2}, mine["keys"]):
        assert world.ada.submit(mine, **answers).status_code == 201
    path = f"/instances/{mine['id']}/submissions"
    before = world.teacher.api("GET", path).json
    assert before["items"][-1]["parts"]["R"]["status"] == "closed"
    assert moves(regrade(world, mine)) == []
    assert world.teacher.api("GET", path).json == before
    assert moves(regrade(world, mine, **WIDE)) == [(world.ada.login, 0.675, 1)]
    regrade(world, mine, marking={"tolerance": None})
    assert world.teacher.api("GET", path).json == before


@sqlite_only
def test_fewer_attempts_now_take_no_answer_away(world):
    mine = world.problem(attempts=3)
    for text in (1, 2, mine["keys"]["R"]):
        world.ada.submit(mine, R=text)
    change(world, mine, attempts=1)
    assert moves(regrade(world, mine)) == []


def mend(world, monkeypatch):
    """As if the type's new release doubled T, and asked no more for R."""
    rework = world.site.types.rework

    def mended(*arguments):
        variant = rework(*arguments)
        part = variant.parts[1]
        part = part.model_copy(update={"key": 2 * part.key, "follows": None})
        question = variant.question.model_copy(update={"statement": "Other words"})
        return variant.model_copy(update={"parts": (part,), "version": 2, "question": question})

    monkeypatch.setattr(world.site.types, "rework", mended)


def test_a_mended_type_gives_new_keys_for_the_stored_givens(world, monkeypatch):
    mine = world.problem(attempts=1)
    with world.site.db.write() as session:  # As if the seed now drew other numbers.
        session.get_one(Content, mine["id"]).givens = {"a": 10, "b": 5, "unit": "kN"}
    world.ada.submit(mine, R=1, T=90)
    mend(world, monkeypatch)
    report = regrade(world, mine, problems=[{"problem": 1, "solve_again": True}])
    assert moves(report) == [(world.ada.login, 0, 1)]
    assert (score(world, mine), current(world, mine)["keys"]) == (1, {"T": 90})
    assert "Other words" in world.ada.get(f"/instances/{mine['id']}").text
    assert list(world.teacher.instances(mine["assignment"])[1]["parts"]) == ["T"]
    assert world.teacher.get(f"/instances/{mine['id']}").status_code == 200


@sqlite_only
def test_a_type_that_fails_in_a_regrade_is_named_and_moves_nothing(world, monkeypatch):
    mine = world.problem()
    world.ada.submit(mine, **mine["keys"])

    def broken(*_):
        raise PluginError("sum failed in solve")

    monkeypatch.setattr(world.site.types, "rework", broken)
    report = regrade(world, mine, problems=[{"problem": 1, "solve_again": True}])
    assert (report["faults"], score(world, mine)) == ({"Problem 1: sum failed in solve": 2}, 1)


@pytest.mark.slow
def test_points_change_and_dropped_problems_leave_the_total(world):
    problems = [{"type": "sum"}, {"type": "sum", "points": 4}] + [{"type": "sum", "pool": "A"}] * 2
    mine = world.problem(problems=problems)
    world.ada.submit(mine, **mine["keys"])
    drawn = world.ada.instances(mine["assignment"])[2]["problem"]

    def outcome(*corrections):
        report = regrade(world, mine, problems=corrections)
        return report["points"], [move[1:] for move in moves(report) if move[0] == world.ada.login]

    assert outcome({"problem": 1, "points": 3}, {"problem": 2, "dropped": True}) == (4, [(1, 3)])
    assert outcome({"problem": drawn, "dropped": True}) == (4, [(3, 4)])
    assert outcome({"problem": 7 - drawn, "dropped": True}) == (3, [(4, 3)])
    export = world.teacher.api("GET", f"/courses/{world.course}/gradebook.csv").text
    assert "ada@example.edu,,,3,3,100" in export


def test_an_override_stands_until_it_is_removed(world):
    mine = world.problem()
    path = f"/instances/{mine['id']}/override"
    assert world.teacher.api("PUT", path, json={"score": 0.6}).status_code == 422
    body = {"score": 0.6, "reason": "Worked on paper"}
    assert world.teacher.api("PUT", path, json=body).json["score"] == 0.6
    assert world.ada.submit(mine, R=mine["keys"]["R"] * 1.03).json["score"] == 0.6
    assert moves(regrade(world, mine, **WIDE)) == []
    assert score(world, mine) == 0.6
    assert "Worked on paper" in world.ada.get(f"/instances/{mine['id']}").text
    world.teacher.confirm(path, {"score": "", "reason": "Not needed"})
    assert score(world, mine) == 0.25
    trail = world.teacher.get(f"/courses/{world.course}/audit").text
    assert "problem 1 from 60% to 25%, override removed. Reason: Not needed" in trail


def test_a_regrade_reaches_the_score_that_a_new_variant_carries(world):
    mine = world.problem()
    world.ada.submit(mine, T=mine["keys"]["T"] * 1.03)
    world.teacher.made(f"/instances/{mine['id']}/variants")
    fresh = current(world, mine)
    world.ada.submit(fresh, R=fresh["keys"]["R"])
    assert moves(regrade(world, mine, **WIDE)) == [(world.ada.login, 0.25, 0.75)]
    assert score(world, mine) == 0.75


def test_an_answer_that_arrives_in_mid_regrade_is_counted(world, monkeypatch):
    mine = world.problem()
    world.ada.submit(mine, R=mine["keys"]["R"] * 1.03)
    path, _ = dry_run(world, mine, **WIDE)
    world.teacher.made(f"{path}/apply")
    mark, pending = mark_again.mark, [{"T": mine["keys"]["T"]}]

    def interrupted(*arguments, **options):
        if pending:
            assert world.ada.submit(mine, **pending.pop()).status_code == 201
        return mark(*arguments, **options)

    monkeypatch.setattr(mark_again, "mark", interrupted)
    world.work()
    assert score(world, mine) == 1


def test_scores_are_right_when_terms_change_while_answers_arrive(world):
    mine = world.problem(attempts=None)
    world.ada.submit(mine, T=1)

    def step(n):
        if n % 2:
            return change(world, mine, attempt_penalty=0.5 if n == 5 else 0).status_code
        return world.ada.submit(mine, T=mine["keys"]["T"]).status_code

    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(step, range(6))) == {200, 201}
    terms = world.teacher.api("GET", f"/assignments/{mine['assignment']}").json
    assert score(world, mine) == 0.75 * (1 - terms["attempt_penalty"])


@sqlite_only
def test_a_regrade_goes_in_steps_and_one_at_a_time(world, monkeypatch):
    monkeypatch.setattr(regrade_job, "MAX_STEP", 1)
    mine = world.problem()
    old, _ = dry_run(world, mine)
    path, _ = dry_run(world, mine, **WIDE)
    assert "replaced" in world.teacher.api("POST", f"{old}/apply").json["detail"]
    world.teacher.made(f"{path}/apply")
    runner.run_next(world.site)
    assert "Marking again: 1 of 2" in world.teacher.get(path).text
    busy = world.teacher.api("POST", path.rpartition("/")[0], json={"reason": "Again"})
    assert busy.status_code == 409


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize(
    ("problems", "cause"),
    [
        ([{"problem": 9}], "no problem 9"),
        ([{"problem": 1}, {"problem": 1}], "twice"),
        ([{"problem": 1, "tolerances": {"r": {}}}], "no part 'r'"),
        ([{"problem": 2, "points": 5}], "equal points"),
    ],
)
def test_a_faulty_correction_is_refused(world, problems, cause):
    mine = world.problem(problems=[{"type": "sum"}] + [{"type": "sum", "pool": "A"}] * 2)
    body = {"reason": "R", "problems": problems}
    reply = world.teacher.api("POST", f"/assignments/{mine['assignment']}/regrades", json=body)
    assert (reply.status_code, cause in reply.json["detail"]) == (422, True)


@sqlite_only
def test_a_wider_tolerance_keeps_what_followed_from_a_later_try(world):
    mine = world.problem()
    world.ada.submit(mine, R=mine["keys"]["R"] * 1.03)
    wrong = mine["keys"]["R"] * 1.2
    assert world.ada.submit(mine, R=wrong, T=3 * wrong).json["score"] == 0.375
    assert moves(regrade(world, mine, **WIDE)) == [(world.ada.login, 0.375, 0.625)]


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize(("then", "later"), [("after_close", "full"), ("full", "after_close")])
def test_answers_are_marked_again_under_the_terms_they_were_sent_under(world, then, later):
    mine, settings = world.problem(keep="last", feedback=then), f"/courses/{world.course}/settings"
    world.teacher.post(settings, {"title": "S", "decimal_mark": ","})
    world.ada.submit(mine, **{n: f"{key:.3f}".replace(".", ",") for n, key in mine["keys"].items()})
    world.ada.submit(mine, R=1)
    change(world, mine, feedback=later)
    world.teacher.post(settings, {"title": "S", "decimal_mark": "."})
    assert moves(regrade(world, mine)) == []
    assert score(world, mine) == (1 if then == "full" else 0.75)


def test_an_override_passes_to_a_new_variant(world, clock):
    mine = world.problem(due="2030-02-08T17:00Z")
    world.ada.submit(mine, R=mine["keys"]["R"])
    world.teacher.post(f"/instances/{mine['id']}/override", {"score": "100", "reason": "A slip"})
    clock("2030-02-09T10:00Z")
    world.ada.get(f"/instances/{mine['id']}")
    change(world, mine, due="2030-02-10T17:00")
    fresh = current(world, mine)
    assert (fresh["id"] != mine["id"], score(world, mine)) == (True, 1)
    assert (
        "because the student had seen it"
        in world.teacher.get(f"/courses/{world.course}/audit").text
    )
    removal = {"score": "", "reason": "Ours"}
    assert world.teacher.post(f"/instances/{mine['id']}/override", removal).status_code == 409
    world.teacher.confirm(f"/instances/{fresh['id']}/override", removal)
    assert score(world, mine) == 0.25


@sqlite_only
def test_terms_that_change_in_mid_regrade_reach_the_carried_score(world, monkeypatch):
    monkeypatch.setattr(regrade_job, "MAX_STEP", 1)
    mine = world.problem()
    world.ada.submit(mine, T=1)
    world.ada.submit(mine, T=mine["keys"]["T"] * 1.03)
    world.teacher.made(f"/instances/{mine['id']}/variants")
    world.teacher.made(f"{dry_run(world, mine, **WIDE)[0]}/apply")
    runner.run_next(world.site)
    change(world, mine, attempt_penalty=0.2)
    world.work()
    assert score(world, mine) == pytest.approx(0.6)


@sqlite_only
@pytest.mark.parametrize(("guesses", "earned"), [("ba", 0.25), ("acb", 0)])
def test_a_checkers_fault_costs_no_attempt_and_gives_no_endless_guesses(
    world, monkeypatch, guesses, earned
):
    mine = world.problem("widgets", attempts=2)
    with monkeypatch.context() as broken:
        broken.setattr("grader.plugin.sandbox.check_parts", lambda *_: 1 / 0)
        for guess in guesses:
            assert world.ada.submit(mine, one=guess).json["parts"]["one"]["status"] == "unmarked"
    world.work()
    assert (score(world, mine), left(world, mine)["one"]) == (earned, 2)


def test_a_dry_run_does_not_wait_for_other_problems_to_be_prepared(world):
    regrades = f"/assignments/{world.problem()['assignment']}/regrades"
    later = world.assign("sum")
    path = f"{regrades}/{world.teacher.made(regrades, json={'reason': 'R'})['id']}"
    while world.teacher.api("GET", path).json["status"] == "checking":
        assert runner.run_next(world.site)
    assert {each["status"] for each in world.teacher.instances(later)} == {"waiting"}


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize(("times", "earned"), [(2, 0.125), (1, 0.25)])
def test_text_that_a_later_release_can_read_may_earn_credit_but_costs_nothing(
    world, monkeypatch, times, earned
):
    mine = world.problem(keep="last", marking={"mistake_credit": {"wrong-sign": 0.5}})
    world.ada.submit(mine, R=-mine["keys"]["R"])
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(numbers, "_HABITS", [])
        told = world.ada.submit(mine, R=f"about {times * mine['keys']['R']:.5g}").json
    assert (told["parts"]["R"]["status"], told["score"]) == ("unreadable", 0.125)
    regrade(world, mine)
    assert (score(world, mine), left(world, mine)["R"]) == (earned, 2)


@sqlite_only
def test_text_that_a_later_release_finds_doubtful_keeps_its_credit(world, monkeypatch):
    mine = world.problem()
    text = f"{mine['keys']['R'] / 103:.6f}×103"
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(arithmetic, "_LOOKALIKES", [])
        assert world.ada.submit(mine, R=text).json["score"] == 0.25
    numbers.read_number.cache_clear()
    assert world.ada.submit(mine, T=text).json["parts"]["T"]["status"] == "unreadable"
    assert moves(regrade(world, mine, **WIDE)) == []
    assert score(world, mine) == 0.25
