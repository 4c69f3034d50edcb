"""The LMS is at `localhost` and the service at `127.0.0.1`, which browsers take for two sites."""

import threading
from contextlib import ExitStack, closing
from datetime import timedelta

import pytest
from playwright.sync_api import expect
from werkzeug.serving import WSGIRequestHandler, make_server

from grader.grading import passback
from grader.plugin import registry
from grader.settings import Settings
from grader.site import open_site
from grader.store.tables import User
from grader.web.app import create_app
from tests.browser.steps import click, sound
from tests.support.lms import give_password
from tests.support.other_lms import OtherLms
from tests.support.servers import free_port
from tests.support.world import World


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


def _serve(stack, app, port=0, tls=None):
    server = make_server("127.0.0.1", port, app, True, request_handler=_Quiet, ssl_context=tls)
    threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
    stack.callback(server.shutdown)
    return server.server_port


@pytest.fixture
def served(tmp_path, sample_types, monkeypatch):
    """A world served by https in this process, and an LMS that knows of it."""
    monkeypatch.syspath_prepend(sample_types)
    monkeypatch.setenv("PYTHONPATH", str(sample_types))
    monkeypatch.setattr(passback, "GATHER", timedelta())
    registry._entry_points.cache_clear()
    port, lms = free_port(), OtherLms()
    own = f"https://127.0.0.1:{port}"
    settings = Settings(data=tmp_path, database_url=None, broker_url=None, url=own)
    with ExitStack() as stack:
        stack.callback(registry._entry_points.cache_clear)
        site = stack.enter_context(closing(open_site(settings)))
        world = World(site, create_app(site))
        _serve(stack, world.app, port, "adhoc")
        # The platform would not trust that certificate, so it reads our keys by plain http.
        keys = f"http://127.0.0.1:{_serve(stack, world.app)}/lti/jwks"
        lms.install(f"http://localhost:{_serve(stack, lms.app)}", own, keys)
        yield world, lms


def _register(page, lms):
    page.get_by_text("Then enter what it tells you").click()
    for label, value in {
        "Name": "Sample LMS",
        "Issuer": lms.address,
        "Client ID": "client",
        "Authentication URL": f"{lms.address}/auth",
        "Access token URL": f"{lms.address}/token",
        "Public key set URL": f"{lms.address}/jwks",
    }.items():
        page.get_by_label(label, exact=True).fill(value)
    sound(page)
    page.get_by_role("button", name="Register", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("Sample LMS is registered")


def _give(page, proof):
    page.get_by_label("Email or username").fill(proof["login"])
    page.get_by_label("Password").fill(proof["password"])
    page.get_by_label("Password").press("Enter")


def _without_frame_cookies(app):
    """As a browser does that gives another site's frame no cookies at all."""

    def stripped(environ, start_response):
        if environ.get("HTTP_SEC_FETCH_DEST") == "iframe":
            environ.pop("HTTP_COOKIE", None)
        return app(environ, start_response)

    return stripped


def test_from_registration_to_a_score_in_the_lms(browser, served):
    world, lms = served
    assignment, faults = world.assign("sum"), []
    proof = give_password(world.site, world.teacher.user.id)
    with world.site.db.write() as session:
        session.get_one(User, world.teacher.user.id).is_admin = True
    with browser.new_context(ignore_https_errors=True) as context:
        context.on("weberror", lambda error: faults.append(error.error))
        context.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
        own, page = context.new_page(), context.new_page()
        own.goto(f"{lms.tool}/platforms")
        _give(own, proof)
        _register(own, lms)

        page.goto(lms.page("teacher", "pick"))
        tool = page.frame_locator("iframe")
        _give(tool, proof)
        tool.get_by_label("Course", exact=True).select_option(label="Structures")
        tool.get_by_role("button", name="Link", exact=True).click()
        tool.get_by_label("Week 1").check()
        click(tool, "Add to the LMS")
        expect(tool.get_by_role("heading")).to_have_text("Added to the module")
        assert lms.items[0]["lineItem"]["scoreMaximum"] == 1
        world.work()

        page.goto(lms.page("cy", "item"))
        click(tool, "Continue without one")  # The frame still had the instructor signed in.
        click(tool, "Sum of two loads", "link")
        mine = world.teacher.instances(assignment)[2]
        tool.locator("#part-R").get_by_role("textbox").fill(str(mine["parts"]["R"]["key"]))
        click(tool.locator("#part-R"), "Check")
        expect(tool.locator("#part-R > .verdict")).to_contain_text("Correct")
        world.work()
        assert [(each["userId"], each["scoreGiven"]) for each in lms.scores] == [("cy", 0.25)]
        terms = {c["name"]: (c["sameSite"], "partitionKey" in c) for c in context.cookies()}
        assert (terms["grader"], terms["grader-framed"]) == (("Lax", False), ("None", True))

        own.goto(f"{lms.tool}/courses/{world.course}/lms")
        sound(own)
        click(own, "1 score sent", "link")
        sound(own)

        world.app.wsgi_app = _without_frame_cookies(world.app.wsgi_app)
        page.goto(lms.page("ada", "item"))
        expect(tool.get_by_role("heading")).to_have_text("Open in a new window")
        with context.expect_page() as opened:
            click(tool, "Open Structural Grader", "link")
        window = opened.value
        expect(window.get_by_role("heading", level=1)).to_have_text("Welcome")
        sound(window)
        _give(window, give_password(world.site, world.ada.user.id))
        expect(window.get_by_role("heading", level=1)).to_have_text("Week 1")
        expect(window.get_by_role("banner")).to_contain_text("ada@example.edu")
    assert faults == []
