"""Whatever breaks, each acknowledged submission is stored exactly once and every job ends."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import redis
import requests
from sqlalchemy import select

from grader.site import Site
from grader.store.tables import Instance, Job
from grader.web.app import create_app
from grader_worker import celery_app
from tests.faults.stacks import PLUGIN_SECONDS, frozen
from tests.faults.students import answering, hidden_fields, post, signed_in, stored
from tests.support.servers import wait_for


def statuses(stack, assignment):
    return [each["status"] for each in stack.api.settled(assignment)]


def jobs_of(stack, assignment, column):
    ids = [each["id"] for each in stack.api.items(f"/assignments/{assignment}/instances")]
    ours = select(column).where(Job.kind == "build-instance", Job.target_id.in_(ids))
    return [value for (value,) in stack.rows(ours)]


def at_once(count, send):
    together = threading.Barrier(count)

    def one(number):
        together.wait(60)
        return send(number)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(one, range(count)))


def test_the_web_server_is_killed_in_mid_request(stack):
    instance = stack.problems("steered")[0]
    with answering(stack), ThreadPoolExecutor() as pool:
        with stack.steering("check", "hold") as begun:
            cut_off = pool.submit(post, stack, instance, 7, "again")
            begun()
            stack.kill("web")
        assert cut_off.exception() or cut_off.result().text.startswith("Not saved")
        stack.start("web")
        wait_for(stack.ready, "the web server")
    assert stored(stack, instance) == []
    receipts = [post(stack, instance, 7, "again").json() for _ in range(2)]
    assert stored(stack, instance) * 2 == [(receipt["id"], "7") for receipt in receipts]


def test_the_process_that_runs_a_job_is_killed(stack):
    with answering(stack):
        with stack.steering("generate", "hold") as begun:
            _, assignment = stack.api.publish(["steered"])
            begun()
            stack.kill_job_runners()
        stack.skip_waiting()
        assert statuses(stack, assignment) == ["ready"] * 2
    assert max(jobs_of(stack, assignment, Job.tries)) > 1


def test_a_whole_worker_and_the_sweep_are_killed(composed):
    with answering(composed) as go_on:
        with composed.steering("generate", "hold") as begun:
            _, assignment = composed.api.publish(["steered", "sum", "sum"])
            begun()
            composed.kill("worker")
            composed.kill("sweep")
        go_on()
        composed.skip_waiting()
        composed.start("worker")
        composed.start("sweep")
        assert statuses(composed, assignment) == ["ready"] * 6


def test_redis_is_stopped(composed):
    with answering(composed) as go_on:
        composed.kill("redis")
        try:
            _, assignment = composed.api.publish(["sum"])
            go_on()
            assert composed.healthy("web") and not composed.healthy("redis")
            assert jobs_of(composed, assignment, Job.tries) == [0, 0]
        finally:
            composed.start_redis()
        assert statuses(composed, assignment) == ["ready"] * 2


def test_redis_is_frozen(composed):
    with answering(composed) as go_on:
        with frozen(composed.processes["redis"].pid):
            _, assignment = composed.api.publish(["sum"])
            go_on()
            assert composed.ready()
            assert jobs_of(composed, assignment, Job.tries) == [0, 0]
        assert statuses(composed, assignment) == ["ready"] * 2


def test_redis_is_flushed(composed):
    with answering(composed), redis.Redis("127.0.0.1", composed.redis_port) as broker:
        with frozen(composed.processes["worker"].pid):
            _, assignment = composed.api.publish(["sum", "sum"])
            wait_for(lambda: sum(map(broker.llen, broker.keys("grader*"))) >= 3, "the messages")
            broker.flushall()
        composed.skip_waiting()
        assert statuses(composed, assignment) == ["ready"] * 4


def test_a_task_is_delivered_twice(composed):
    app = celery_app.create(f"redis://127.0.0.1:{composed.redis_port}/0")
    with composed.steering("generate", "hold") as begun, closing(app):
        _, assignment = composed.api.publish(["steered"])
        begun()
        for job_id in jobs_of(composed, assignment, Job.id) * 2:
            app.send_task(celery_app.RUN_JOB, args=(job_id,))
    assert statuses(composed, assignment) == ["ready"] * 2
    composed.problems()  # These are behind the copies in the queue.
    assert jobs_of(composed, assignment, Job.tries) == [1, 1]


def test_postgresql_crashes_in_mid_job_and_is_restarted(composed):
    with answering(composed):
        with composed.steering("generate", "hold") as begun:
            _, assignment = composed.api.publish(["steered"])
            wait_for(lambda: jobs_of(composed, assignment, Job.tries) == [1, 1], "the claims")
            begun()
            composed.postgres.crash()
        try:
            wait_for(lambda: "during job" in composed.log("worker").read_text(), "the job's fault")
            assert not (composed.healthy("web") or composed.healthy("postgres"))
        finally:
            composed.postgres.start()
        assert statuses(composed, assignment) == ["ready"] * 2
    assert jobs_of(composed, assignment, Job.tries) == [1, 1]


def test_a_frozen_postgresql_holds_no_request_for_ever(composed):
    instance = composed.problems()[0]
    with closing(Site(composed.site.settings.model_copy(update={"database_seconds": 1}))) as site:
        client = create_app(site).test_client()

        def submit():
            return client.post(
                f"/api/v1/instances/{instance['id']}/submissions",
                json={"answers": {"R": "7"}},
                headers=composed.api.headers | {"Idempotency-Key": "k"},
            )

        wait_for(lambda: client.get("/readyz").status_code == 200, "a connection in the pool")
        with frozen(composed.postgres.pid):
            refused = submit()
        assert (refused.status_code, refused.json["detail"][:9]) == (503, "Not saved")
        wait_for(lambda: submit().status_code == 201, "the database")
    assert len(stored(composed, instance)) == 1


def test_the_database_refuses_writes(stack):
    instance = stack.problems()[0]
    browser, _ = signed_in(stack, instance["student"])
    url = f"{stack.address}/instances/{instance['id']}"
    typed = {"answer.R": str(instance["parts"]["R"]["key"]), "answer.T": '"<half> typed'}
    form = hidden_fields(browser.get(url)) | typed | {"only": "R"}
    with answering(stack), stack.refusing_writes():
        refused = browser.post(url, form)
        by_script = browser.post(url, form, headers={"HX-Request": "true"})
    for reply in (refused, by_script):
        assert reply.status_code == 503
        assert "Not saved: the database is not answering. Try again" in reply.text
    assert stored(stack, instance) == []
    assert typed.items() <= hidden_fields(refused).items()
    for _ in range(2):
        assert "Correct." in browser.post(url, hidden_fields(refused)).text
    assert [answer for _, answer in stored(stack, instance)] == [typed["answer.R"]]


def test_plugins_that_hang_or_exhaust_memory_or_die_cost_only_their_own_problems(stack):
    # A hang takes its whole time limit, and test_serving.py gives the embedded runner one.
    hangs = ["hangs"] if "worker" in stack.processes else []
    with answering(stack):
        _, assignment = stack.api.publish(["greedy", "dies", "nosy", *hangs, "sum"])
        stack.wait_for_jobs()
    reasons = {
        "greedy": "MemoryError",
        "dies": "exit code 7",
        "nosy": "saw []",
        "hangs": f"did not finish within {PLUGIN_SECONDS} s",
    }
    for each in stack.api.settled(assignment):
        assert each["status"] == ("failed" if each["type"] in reasons else "ready")
        assert reasons.get(each["type"], "") in (each["error"] or "")


def test_a_checker_raises_and_is_mended(stack):
    instance = stack.problems("steered", attempts=1)[0]
    marking = select(Job.id).where(Job.target_id == instance["id"], Job.error.is_not(None))
    with stack.steering("check", "broken"):
        receipt = post(stack, instance, instance["parts"]["R"]["key"], "k").json()
        assert (receipt["parts"]["R"]["status"], receipt["score"]) == ("unmarked", 0)
        wait_for(lambda: stack.rows(marking), "marking to fail again")
    stack.skip_waiting()
    stack.wait_for_jobs()
    (marked,) = stack.api.items(f"/instances/{instance['id']}/submissions")
    assert (marked["id"], marked["parts"]["R"]["status"]) == (receipt["id"], "correct")
    assert stack.rows(select(Instance.score).filter_by(id=instance["id"])) == [(0.25,)]


def test_a_double_click_and_a_retried_request_count_once(stack):
    clicked, retried = stack.problems()
    browser, _ = signed_in(stack, clicked["student"])
    url = f"{stack.address}/instances/{clicked['id']}"
    form = hidden_fields(browser.get(url)) | {"answer.R": "7", "only": "R"}
    pages = at_once(2, lambda _: requests.post(url, form, cookies=browser.cookies, timeout=60))
    assert ["2 attempts left" in page.text for page in pages] == [True, True]
    assert len(stored(stack, clicked)) == 1
    receipts = at_once(5, lambda _: post(stack, retried, 7, "k").json())
    assert stored(stack, retried) * 5 == [(receipt["id"], "7") for receipt in receipts]


def test_twenty_parallel_posts_on_the_last_attempt(stack):
    instance = stack.problems(attempts=2)[0]
    first = post(stack, instance, 5, "first").json()
    replies = at_once(20, lambda number: post(stack, instance, 1000 + number, f"k{number}"))
    assert sorted(reply.status_code for reply in replies) == [201] + [409] * 19
    taken = [(r.json()["id"], str(1000 + n)) for n, r in enumerate(replies) if r.ok]
    assert stored(stack, instance) == [(first["id"], "5"), *taken]
