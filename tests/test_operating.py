"""Failed jobs, readiness, metrics and logs, and error pages that keep answers."""

import json
import logging
import sqlite3
from contextlib import closing, contextmanager
from datetime import timedelta
from types import SimpleNamespace

import pytest
from sqlalchemy import select, text, update
from sqlalchemy.exc import OperationalError

from grader import job_queues, logs
from grader.accounts import authentication, users
from grader.grading import submissions
from grader.plugin.records import PluginError, StalledError
from grader.settings import Settings
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Instance, Job, User, now
from grader.web.app import create_app
from grader_worker import jobs as running
from grader_worker import pruning, sweep
from grader_worker.kinds import Kind
from tests.faults.students import hidden_fields
from tests.support.world import Person, sqlite_only


@pytest.fixture
def admin(world):
    with world.site.db.write() as session:
        session.execute(update(User).filter_by(id=world.bo.user.id).values(is_admin=True))
    return Person(world, world.bo.login)


def column(world, wanted):
    with world.site.db.read() as session:
        return session.scalars(select(wanted).order_by(wanted.class_.id)).all()


def make_due(world, age=timedelta()):
    with world.site.db.write() as session:
        session.execute(update(Job).values(available_at=now() - age))


def work_failing(world, error):
    def fail(*_):
        raise error

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(world.site.types, "build", fail)
        world.work()


def test_failed_builds_are_listed_and_dealt_again(world, admin):
    assert "No job has failed" in admin.get("/admin/jobs").text
    world.assign("sum")
    work_failing(world, PluginError("<b>no span</b>"))
    assert admin.get("/admin/jobs").text.count("&lt;b&gt;no span") == 2
    for person in (world.teacher, world.ada):
        assert person.get("/admin/jobs").status_code == 403
        assert person.post("/admin/jobs/retry").status_code == 403
        assert person.post("/admin/jobs/1/retry").status_code == 403
    seeds = column(world, Instance.seed)
    assert "1 job is queued" in admin.post("/admin/jobs/1/retry", follow_redirects=True).text
    assert "nothing left" in admin.post("/admin/jobs/1/retry", follow_redirects=True).text
    world.work()
    assert column(world, Instance.status) == ["ready", "failed"]
    assert column(world, Instance.seed)[0] != seeds[0]
    admin.post("/admin/jobs/retry")
    world.work()
    assert column(world, Instance.status) == ["ready", "ready"]
    assert "No job has failed" in admin.get("/admin/jobs").text


@sqlite_only
def test_instances_that_failed_untried_are_retried_too(world, admin):
    world.enrol(b"email\n" + b"".join(b"s%d@example.edu\n" % number for number in range(4)))
    world.assign("sum")
    work_failing(world, StalledError("It hung."))
    assert job_queues.retry(world.site, admin.user) == 6
    world.work()
    assert column(world, Instance.status) == ["ready"] * 6


def test_a_job_of_any_other_kind_is_reopened(world, admin, monkeypatch):
    with world.site.db.write() as session:
        jobs.add(session, "from-a-later-release", [7])
    world.work()
    assert "Still trying" in admin.get("/admin/jobs").text
    for _ in range(2):
        make_due(world)
        world.work()
    assert column(world, Job.status) == ["failed"]

    def run(site, job):
        with site.db.write() as session:
            jobs.end(session, job.id)

    monkeypatch.setitem(running._kinds(), "from-a-later-release", Kind("later", run))
    assert job_queues.retry(world.site, admin.user, 1) == 1
    world.work()
    assert (column(world, Job.status), column(world, Job.tries)) == (["done"], [1])


def test_old_jobs_are_deleted_but_not_open_ones_or_unmended_failures(world, admin):
    with world.site.db.write() as session:
        jobs.add(session, "kind", [1, 1, 2, 3, 4])
        for job_id, error in [(1, "mended by the next"), (2, None), (3, "unmended"), (4, None)]:
            jobs.end(session, job_id, error)
    assert [job.id for job in job_queues.overview(world.site, admin.user).failed] == [3]
    pruning.prune(world.site)
    assert column(world, Job.id) == [2, 3, 4, 5]
    make_due(world, pruning.KEEP)
    pruning.prune(world.site)
    assert column(world, Job.id) == [3, 5]


@pytest.mark.parametrize(("outage", "status"), [(True, "ready"), (False, "failed")])
@sqlite_only
def test_only_a_jobs_own_faults_use_up_its_tries(world, outage, status):
    cause = sqlite3.OperationalError()
    cause.sqlite_errorname = "SQLITE_IOERR_WRITE" if outage else "SQLITE_ERROR"
    world.assign("sum")
    for _ in range(5):
        work_failing(world, OperationalError("", None, cause))
        make_due(world)
    world.work()
    assert column(world, Instance.status) == [status] * 2


def test_the_sweep_sends_the_awaited_first_and_fills_no_idle_queue(world):
    sent, queue = [], SimpleNamespace(message_count=0)
    app = SimpleNamespace(send_task=lambda _, args, priority, **__: sent.append((*args, priority)))
    broker = SimpleNamespace(default_channel=SimpleNamespace(queue_declare=lambda _: queue))
    assignment = world.assign("sum")
    assert [sweep.sweep(world.site, app, broker) for _ in range(2)] == [2, 0]
    world.bo.get(f"/assignments/{assignment}")
    sweep.sweep(world.site, app, broker)
    assert sent == [(1, 3), (2, 3), (2, 0)]
    with world.site.db.write() as session:
        session.execute(update(Job).values(sent_at=now() - sweep.RESEND_AFTER))
    for queue.message_count, again in [(sweep.WINDOW, 0), (0, 2)]:
        assert sweep.sweep(world.site, app, broker) == again


@pytest.mark.slow
def test_a_lock_that_is_never_released_holds_no_request_for_ever(world):
    mine = world.problem()
    with closing(Site(world.site.settings.model_copy(update={"database_seconds": 0.3}))) as hasty:
        world.app.extensions["grader"] = hasty
        with world.site.db.write() as session:
            session.get(Instance, mine["id"], with_for_update=True)
            refused = world.ada.submit(mine, R=1)
    assert (refused.status_code, refused.json["detail"][:9]) == (503, "Not saved")


def test_ready_means_migrated(world):
    client = world.app.test_client()
    assert client.get("/readyz").json == {"status": "ok"}
    for change in ("UPDATE alembic_version SET version_num = '0001'", "DROP TABLE alembic_version"):
        with world.site.db.write() as session:
            session.execute(text(change))
        assert [client.get(path).status_code for path in ("/readyz", "/healthz")] == [503, 200]


def break_database(world, monkeypatch):
    def refuse(*_):
        raise OperationalError("", None, sqlite3.OperationalError("gone"))

    monkeypatch.setattr(world.site.db.engine.pool, "connect", refuse)


@sqlite_only
def test_metrics_are_off_without_a_token_and_outlive_the_database(world, monkeypatch):
    client, token = world.app.test_client(), {"Authorization": "Bearer " + "t" * 16}
    assert client.get("/metrics", headers=token).status_code == 404
    world.site.settings = world.site.settings.model_copy(update={"metrics_token": "t" * 16})
    world.assign("raises")
    world.work()
    world.assign("sum", "sum")
    make_due(world, timedelta(hours=1))
    lines = client.get("/metrics", headers=token).text.splitlines()
    figures = dict(line.rsplit(" ", 1) for line in lines if line.startswith("grader_jobs"))
    waiting, held, failed, oldest = map(float, figures.values())
    assert (waiting, held, failed) == (4, 0, 2) and oldest >= 3600
    break_database(world, monkeypatch)
    assert "grader_database_up 0" in client.get("/metrics", headers=token).text


@pytest.mark.slow
@pytest.mark.parametrize(("fault", "status"), [("database", 503), ("bug", 500), ("token", 400)])
@sqlite_only
def test_an_error_page_sends_the_answers_again(world, fault, status):
    mine = world.problem("widgets")
    url, browser = f"/instances/{mine['id']}", world.ada.browser
    form = hidden_fields(browser.get(url)) | {"answer.some": ["a", "c"], "only": "some"}
    with pytest.MonkeyPatch.context() as patch:
        if fault == "database":
            break_database(world, patch)
        elif fault == "bug":
            patch.setattr(submissions, "submit", None)
        else:
            form["csrf_token"] = "stale"
        refused = browser.post(url, data=form)
        forged = browser.post(url, data=form, headers={"Origin": "https://elsewhere.example"})
    assert (refused.status_code, forged.status_code) == (status, status)
    assert "Send again" in refused.text and "Send again" not in forged.text
    assert refused.text.count('name="answer.some"') == 2
    again = hidden_fields(refused) | {"answer.some": ["a", "c"]}
    assert "Correct." in browser.post(url, data=again).text


@contextmanager
def logging_as(log_format):
    root, events = logging.getLogger(), logging.getLogger("grader.events")
    handlers, level, root.handlers = root.handlers, events.level, []
    logs.configure(Settings(log_format=log_format))
    try:
        yield
    finally:
        logging.captureWarnings(False)
        root.handlers = handlers
        events.setLevel(level)


@pytest.mark.parametrize("log_format", ["text", "json"])
def test_a_librarys_lines_lose_their_secrets(log_format, capsys):
    with logging_as(log_format):
        logging.getLogger("library").error(
            "GET /set-password/hush at smtp://me:hush@hush@mail with 'Bearer hush'",
            exc_info=ValueError("redis://:hush@cache/0?password=hush"),
        )
    written = capsys.readouterr().err
    assert "smtp://me:***@mail" in written and "ValueError" in written and "hush" not in written


def test_every_address_that_holds_a_secret_is_known_to_the_log(shared_app, capsys):
    rules = [rule.rule for rule in shared_app.url_map.iter_rules() if "secret" in rule.arguments]
    with logging_as("text"):
        logging.getLogger("library").error(" ".join(rules))
    assert capsys.readouterr().err.count("/***") == len(rules) > 0


@sqlite_only
def test_a_failed_request_is_logged_by_its_route_and_no_proxy_is_trusted(site, monkeypatch, capsys):
    site.settings = site.settings.model_copy(update={"log_format": "json"})
    monkeypatch.setattr(authentication, "link_holder", None)
    forged = {"X-Forwarded-For": "192.0.2.7", "X-Request-ID": "a-forged-id"}
    with logging_as("json"):
        reply = create_app(site).test_client().get("/set-password/hush", headers=forged)
    written = capsys.readouterr().err
    fault, request = map(json.loads, written.splitlines())
    assert "TypeError" in fault["exception"] and "hush" not in written
    assert fault["request_id"] == reply.headers["X-Request-ID"] != "a-forged-id"
    assert (request["status"], request["address"]) == (500, "127.0.0.1")


@sqlite_only
def test_a_long_wait_tells_the_administrator_what_to_check(world, admin):
    world.assign("sum")
    assert "a worker and a sweep" not in admin.get("/admin/jobs").text
    make_due(world, timedelta(minutes=2))
    assert "a worker and a sweep" in admin.get("/admin/jobs").text


def test_the_sweep_logs_an_outage_once_a_minute_and_its_end(caplog, monkeypatch):
    outage, seconds = sweep._Outage(), [0]
    monkeypatch.setattr(sweep, "time", SimpleNamespace(monotonic=lambda: seconds[0]))
    outage.end()
    for seconds[0] in range(0, 100, 2):
        outage.note(ConnectionError("refused"))
    outage.note(OperationalError("SELECT 1", None, sqlite3.OperationalError("no such table")))
    outage.end()
    outage.end()
    said = [message.rpartition(": ")[2] for message in caplog.messages]
    assert said == ["refused", "refused", "no such table", "Jobs are being sent again."]


@sqlite_only
def test_a_form_that_no_reload_would_mend_says_why(site):
    site.settings = site.settings.model_copy(update={"url": "https://grader.example.edu"})
    browser = create_app(site).test_client()
    plain = browser.post("/sign-in", headers={"Origin": "http://localhost"})
    assert "Open it at https://grader.example.edu" in plain.text
    behind = {"base_url": "https://localhost", "headers": {"Referer": site.settings.url}}
    form = hidden_fields(browser.get("/sign-in", **behind))
    assert "Host header" in browser.post("/sign-in", data=form, **behind).text
    assert "out of date" in browser.post("/sign-in", **behind).text


@sqlite_only
def test_a_new_site_has_no_instructor(site):
    users.add_user(site, "student@example.edu", instructor=False)
    assert not users.has_instructor(site)
    users.add_user(site, "teacher@example.edu", instructor=True)
    assert users.has_instructor(site)
