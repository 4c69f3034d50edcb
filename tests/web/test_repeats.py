"""A form or an API request that is sent twice is saved once."""

import copy
import io
import re
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest
from sqlalchemy import func, select
from sqlalchemy.exc import OperationalError

from grader.accounts import saved_requests
from grader.site import Site
from grader.store.tables import Base, Course, Problem, User, now
from grader.store.tables.accounts import SavedRequest
from grader.web.app import create_app
from tests.support.furnished import PROBLEM_FILE, furnish
from tests.support.page_forms import Form, form_with, forms_in
from tests.support.people import BOTH, PASSWORD, claim, join_code, link_for, people_path
from tests.support.world import sqlite_only
from tests.web.test_routes import FORM, JSON, Visitor, allowed, routes

# These have a way of their own, or a repeat is a new sign-in.
NOT_REPLAYED = {"problem.answer", "sign_in.sign_in", "sign_in.sign_out"}
# So that the walk proves something, these must save when they are first sent.
CREATING = """courses.home courses.course courses.settings account.make_token builder.add
    problem_files.index problem_files.new problem_files.copy people.add people.links
    people.join_code platforms.index platforms.rotate problem.variant regrades.regrade
    api.create_course api.copy_course api.create_assignment api.create_problem_file
    api.copy_file_version api.add_person api.make_links api.renew_join_code api.new_variant
    api.check_regrade api.submit"""
TYPED = FORM | {"copy_title": "C", "days": "7", "do": "save", "address": "http://127.0.0.1:9"}
TYPED |= {"follow_through": "50"}


def count(world, table):
    with world.site.db.read() as session:
        return session.scalar(select(func.count()).select_from(table))


def result(reply):
    return reply.status_code, reply.location, reply.data


def cloned(form):
    """The form in a browser with the same cookies, which will not see the other's reply."""
    browser = form.browser.application.test_client()
    browser._cookies = copy.deepcopy(form.browser._cookies)
    return Form(browser, form.action, form.values)


@pytest.mark.slow
@sqlite_only
def test_every_route_that_saves_answers_a_repeat_with_its_first_reply(world):
    values = furnish(world)
    draft = world.assign("sum", published=False)
    options = form_with(world.teacher.browser, f"/assignments/{draft}/problems/new/sum", "Pool")
    typed = options.values | TYPED | {"action": "save"}
    people = {"instructor": world.teacher, "admin": world.admin, "student": world.ada}
    visitors = {role: Visitor(world.app, person) for role, person in people.items()}

    def send(visitor, endpoint, path):
        if not endpoint.startswith("api."):
            upload = {"file": (io.BytesIO(PROBLEM_FILE.encode()), "beam.toml")}
            form = typed | upload | {"csrf_token": visitor.csrf}
            path = options.action if endpoint == "builder.add" else path
            return visitor.client.post(path, headers=visitor.cookie, data=form)
        body = {"json": JSON.get(endpoint.removeprefix("api."), {})}
        body = {"data": PROBLEM_FILE} if endpoint == "api.create_problem_file" else body
        return visitor.client.post(path, headers=visitor.bearer | {"Idempotency-Key": "k"}, **body)

    saved = set()
    with (
        closing(sqlite3.connect(world.site.settings.data / "grader.sqlite3")) as database,
        closing(sqlite3.connect(":memory:")) as before,
    ):
        database.backup(before)
        for method, endpoint, path in routes(world.app, values):
            role = next((each for each in people if each in allowed(endpoint, method)), None)
            if method != "POST" or not role or endpoint in NOT_REPLAYED:
                continue
            start = database.execute("PRAGMA data_version").fetchone()
            first = send(visitors[role], endpoint, path)
            once = database.execute("PRAGMA data_version").fetchone()
            if (
                once != start
                and first.status_code < 400
                and endpoint != "account.sign_out_everywhere"
            ):
                saved.add(endpoint)
                assert result(send(visitors[role], endpoint, path)) == result(first), endpoint
                assert database.execute("PRAGMA data_version").fetchone() == once, endpoint
            if once != start:
                before.backup(database)
    assert set(CREATING.split()) - saved == set()


def test_every_form_that_posts_here_gets_its_key(shared_app):
    """A form is refused without its CSRF token, and only the macro that adds the key has one."""
    environment = shared_app.jinja_env
    sources = (
        environment.loader.get_source(environment, n)[0] for n in environment.list_templates()
    )
    (line,) = (each for text in sources for each in text.splitlines() if "csrf_token(" in each)
    assert "form_key()" in line


@pytest.mark.slow
def test_requests_at_one_moment_make_one_thing(world):
    """Each site has its own connections and locks, as each process has."""
    form = form_with(world.teacher.browser, "/", "Create course")
    with closing(Site(world.site.settings)) as other:
        forms = [cloned(form) for _ in range(6)]
        app = create_app(other)
        app.secret_key = world.app.secret_key
        for each in forms[::2]:
            each.browser.application = app
        start = threading.Barrier(len(forms))

        def send(each):
            start.wait(30)
            return each.send(title="Arches")

        with ThreadPoolExecutor(len(forms)) as pool:
            replies = list(pool.map(send, forms))
    assert {(each.status_code, each.location) for each in replies} == {(303, "/courses/2")}
    assert count(world, Course) == 2


def test_a_request_that_finds_no_receipt_at_first_still_saves_nothing(world):
    def request():
        return saved_requests.Once(world.site, "key", "content")

    def work(title):
        with world.site.db.write() as session:
            session.add(Course(title=title, timezone="UTC"))
        return saved_requests.Outcome(status=200, headers=[], body=title.encode())

    def overtaken():
        with ThreadPoolExecutor(1) as pool:
            pool.submit(request().run, lambda: work("first")).result()
        return work("second")

    assert (request().run(overtaken).body, count(world, Course)) == (b"first", 2)


@sqlite_only
def test_a_refused_form_can_be_corrected_and_other_values_make_another_thing(world):
    form = form_with(world.teacher.browser, "/", "Create course")
    assert [form.send(title="A", timezone="Mars").status_code for _ in range(2)] == [422, 422]
    places = [form.send(title=title).location for title in "ABAB"]
    assert places == ["/courses/2", "/courses/3"] * 2
    afresh = form_with(world.teacher.browser, "/", "Create course")
    assert afresh.send(title="A").location == "/courses/4"


@sqlite_only
def test_an_edit_can_be_changed_and_changed_back_from_one_page(world):
    path = people_path(world, world.ada)
    form = form_with(world.teacher.browser, path, "Role")
    for section in "ABA":
        form.send(section=section)
        assert world.teacher.api("GET", path).json["section"] == section


@sqlite_only
def test_the_result_page_has_its_message_once_whichever_reply_the_browser_took(world):
    draft = world.assign("sum", published=False)
    form = form_with(world.teacher.browser, f"/assignments/{draft}/problems/new/sum", "Pool")
    dropped_the_first = cloned(form)
    form.send(action="save")
    for each in (form, dropped_the_first):
        assert each.browser.get(each.send(action="save").location).text.count("Added: ") == 1
    assert count(world, Problem) == 2


def test_a_reload_shows_the_same_secret_and_none_is_stored(world):
    browser = claim(world, world.teacher.login)
    token = form_with(browser, "/account", "Make token")
    assert token.send(name="N", token_password="wrong").status_code == 422
    pages = [token.send(name="N", token_password=PASSWORD).text for _ in range(2)]
    links = form_with(browser, people_path(world), "Show links")
    pages += [links.send(csv="").text for _ in range(2)]
    first, again, ada, ada_again = (re.search(r"[0-9a-f]{48}", page)[0] for page in pages)
    assert (first, ada) == (again, ada_again)
    assert len(world.teacher.api("GET", "/me/tokens").json["items"]) == 2
    with world.site.db.read() as session:
        stored = str([session.execute(select(t)).all() for t in Base.metadata.tables.values()])
    assert not any(each in stored for each in (first, ada, PASSWORD, token.values["form_key"]))
    other = form_with(world.bo.browser, "/account", "Make token")
    same = {"form_key": token.values["form_key"], "name": "N", "token_password": PASSWORD}
    assert first not in other.send(**same).text


@sqlite_only
def test_a_repeat_of_a_form_that_signs_in_is_signed_in_too(world):
    browser, other = world.app.test_client(), world.app.test_client()
    second_step = form_with(browser, "/join", "Continue").send(code=join_code(world))
    (join,) = forms_in(browser, second_step)
    (password,) = forms_in(other, other.get(link_for(world, world.bo.user.id)))
    for form, typed in [(join, {"login": "cy", "given": "Cy"} | BOTH), (password, BOTH)]:
        dropped_the_first = cloned(form)
        first = form.send(**typed)
        for each in (form, dropped_the_first):
            assert result(each.send(**typed))[:2] == (303, first.location)
            assert each.browser.get(f"/courses/{world.course}").status_code == 200
    assert count(world, User) == 4


@sqlite_only
def test_work_whose_reply_was_not_kept_is_not_done_again(world, monkeypatch, clock):
    def fail(*_):
        raise OperationalError("", (), Exception())

    form = form_with(world.teacher.browser, "/", "Create course")
    with monkeypatch.context() as patch:
        patch.setattr(saved_requests.Once, "_keep", fail)
        assert form.send(title="A").status_code == 303
    clock((now() + timedelta(minutes=1)).isoformat())
    repeat = form.send(title="A")
    assert (repeat.status_code, "sent before" in repeat.text) == (409, True)
    assert count(world, Course) == 2
    clock((now() + saved_requests.LIFETIME).isoformat())
    form.send(title="B")
    assert count(world, SavedRequest) == 1


@sqlite_only
def test_an_api_key_stands_for_one_request_of_one_account(world):
    def create(title, key="k", person=world.teacher):
        reply = person.api("POST", "/courses", {"Idempotency-Key": key}, json={"title": title})
        return reply.json.get("id") or reply.json["detail"]

    assert "title" in create("")
    assert [create("A"), create("A"), create("A", ""), create("A", "")] == [2, 2, 3, 4]
    assert [create("B"), create("B"), create("A")] == [5, 5, 2]  # Some programs reuse one key.
    assert create("A", person=world.instructor("other@example.edu")) == 6
