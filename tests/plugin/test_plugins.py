import html
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sqlalchemy import func, select, update

from grader import Draw
from grader.plugin import markup
from grader.plugin.records import OptionsError, PluginError, StalledError
from grader.plugin.sandbox import Sandbox
from grader.store import jobs as job_table
from grader.store.tables import Content, Job, now
from grader_worker import jobs, runner


def test_a_seed_draws_the_same_for_ever():
    # PCG64(1) starts 9441442522235856127, 17532960557476522086, 2659275481604167885.
    draw = Draw(1)
    assert draw.integer(0, 999) == 127
    assert draw.number(0.1, 10, 0.1) == 8.7
    assert draw.choice("abcdefghij") == "f"


@settings(derandomize=True, deadline=None)
@given(st.integers(0, 2**53), st.integers(-500, 500), st.integers(0, 300), st.integers(1, 25))
def test_drawn_numbers_are_round_and_in_range(seed, low, width, step):
    number = Draw(seed).number(low / 10, (low + width) / 10, step / 10)
    assert number in [(low + k) / 10 for k in range(0, width + 1, step)]


def test_draws_reach_both_ends_and_take_nothing_twice():
    draw = Draw(0)
    assert {draw.number(0.1, 0.3, 0.1) for _ in range(60)} == {0.1, 0.2, 0.3}
    assert sorted(draw.sample(range(9), 9)) == list(range(9))
    with pytest.raises(ValueError, match="1 of 0 items"):
        draw.choice([])


def test_a_seed_gives_one_variant(sandbox):
    assert sandbox.build("sum", 5, {}) == sandbox.build("sum", 5, {})
    assert sandbox.build("sum", 5, {}).givens != sandbox.build("sum", 6, {}).givens


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("raises", "raises failed in solve: ZeroDivisionError: the span is zero"),
        ("dies", "exit code 7"),
        ("exits", "SystemExit: enough"),
        ("greedy", "greedy failed in generate"),
        ("no-key", "key: Input should be a finite number"),
        ("no-module", "failed to load: ModuleNotFoundError"),
        ("no-type", "not a subclass of grader.ProblemType"),
        ("unheard-of", "There is no problem type 'unheard-of'"),
    ],
)
def test_a_faulty_type_gives_its_reason_and_the_next_call_works(sandbox, name, reason):
    with pytest.raises(PluginError, match=reason):
        sandbox.build(name, 1, {})
    assert sandbox.build("sum", 1, {}).parts


def test_the_catalogue_sets_broken_types_apart(sandbox):
    working, broken = sandbox.catalogue()
    assert {"sum", "moment-distribution"} <= {info.name for info in working}
    assert set(broken) == {"no-module", "no-type"}


def test_options_are_checked_and_completed(sandbox):
    assert sandbox.complete_options("sum", {"largest": "500"}) == {"largest": 500, "unit": "kN"}
    with pytest.raises(OptionsError, match="lergest"):
        sandbox.complete_options("sum", {"lergest": 500})


def test_printing_reading_and_scripts_do_no_harm(sandbox):
    question = sandbox.build("unruly", 1, {}).question
    assert "&lt;script&gt;" in question.statement
    assert not any(bad in question.statement for bad in ("<script", "<img", "javascript:"))
    assert question.figure == '<svg viewBox="0 0 9 9"><g></g></svg>'


def test_maths_and_tables_are_typeset():
    html = markup.block("$M_B$\n\n| a |\n|--:|\n| 1 |")
    assert "<msub><mi>M</mi><mi>B</mi></msub>" in html
    assert '<td class="right">1</td>' in html


@pytest.mark.parametrize("define", [r"\def\a{\b\b}", r"\newcommand{\a}{\b\b}"])
def test_a_label_expands_no_macros(define):
    assert markup.inline(f"${define}\\a$<b>") == f"<code>${define}\\a$&lt;b&gt;</code>"


@pytest.mark.slow
def test_faulty_types_fail_only_their_own_instances(world):
    assignment = world.assign("raises", "sum", "no-module")
    world.work()
    seen = world.teacher.instances(assignment)
    assert [each["status"] for each in seen] == ["failed", "ready", "failed"] * 2
    assert "the span is zero" in world.teacher.get(f"/assignments/{assignment}").text
    own = world.ada.instances(assignment)[0]
    assert "instructor" in own["error"]
    assert "span is zero" not in world.ada.get(f"/instances/{own['id']}").text
    assert world.ada.submit(own, R=1).status_code == 409


@pytest.mark.slow
def test_a_type_that_hangs_is_stopped(sandbox):
    with closing(Sandbox(0.5)) as quick, pytest.raises(StalledError, match=r"within 0\.5 s"):
        quick.build("hangs", 1, {})


@pytest.mark.slow
def test_a_type_that_keeps_stalling_goes_last_and_is_given_up(world, monkeypatch):
    world.enrol("email\n" + "".join(f"s{n}@example.edu\n" for n in range(8)))
    assignment = world.assign("hangs", "sum")
    build, order = world.site.types.build, []

    def stalling(name, seed, options):
        order.append(name)
        if name == "hangs":
            raise StalledError("hangs did not finish.")
        return build(name, seed, options)

    monkeypatch.setattr(world.site.types, "build", stalling)
    world.work()
    assert order == ["hangs", *["sum"] * 10, "hangs", "hangs"]
    assert [each["status"] for each in world.teacher.instances(assignment)] == [
        "failed",
        "ready",
    ] * 10

    monkeypatch.setattr(world.site.types, "build", lambda _, *rest: build("sum", *rest))
    world.teacher.post(f"/assignments/{assignment}/retry")
    world.work()
    assert {each["status"] for each in world.teacher.instances(assignment)} == {"ready"}


def first_job(world):
    with world.site.db.read() as session:
        return job_table.next_ids(session, 1)[0]


def test_a_job_delivered_twice_runs_once(world):
    world.assign("sum")
    job_id = first_job(world)
    assert [jobs.run(world.site, job_id) for _ in range(2)] == [True, False]
    with world.site.db.read() as session:
        assert session.scalar(select(func.count()).select_from(Content)) == 1


@pytest.mark.parametrize(("deaths", "status"), [(2, "ready"), (3, "failed")])
def test_a_dead_workers_job_runs_again_but_not_for_ever(world, deaths, status):
    assignment = world.assign("sum")
    job_id = first_job(world)
    for _ in range(deaths):
        with world.site.db.write() as session:
            assert job_table.claim(session, job_id, timedelta(hours=1))
            assert job_table.claim(session, job_id, timedelta(hours=1)) is None
            session.execute(update(Job).values(available_at=now()))
    world.work()
    assert world.teacher.instances(assignment)[0]["status"] == status


def test_a_student_who_is_waiting_goes_first(world):
    assignment = world.assign("sum")
    world.bo.get(f"/assignments/{assignment}")
    runner.run_next(world.site)
    statuses = {each["student"]: each["status"] for each in world.teacher.instances(assignment)}
    assert statuses == {world.ada.login: "waiting", world.bo.login: "ready"}


def test_jobs_that_stall_together_all_end(world, monkeypatch):
    assignment, together = world.assign("hangs"), threading.Barrier(2)

    def stall(*_):
        together.wait(30)
        raise StalledError("hangs did not finish.")

    monkeypatch.setattr(world.site.types, "build", stall)
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lambda job_id: jobs.run(world.site, job_id), (1, 2))) == [True, True]
    assert [each["status"] for each in world.teacher.instances(assignment)] == ["failed"] * 2


@pytest.mark.parametrize("text", ["if a<b and c>d", "<i>x</i>", "R&D <!-- x", "a&b<c"])
@pytest.mark.parametrize("command", ["text", "textbf", "mbox"])
def test_text_in_maths_stays_text(command, text):
    for render in (markup.inline, markup.block):
        shown = html.unescape(re.sub(r"<[^>]*>", "", render(f"$\\{command}{{{text}}}$")))
        assert shown.split() == text.split()
