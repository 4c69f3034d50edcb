import shutil
from contextlib import closing
from datetime import datetime

import pytest

from grader.plugin import registry
from grader.plugin.sandbox import Sandbox
from grader.settings import Settings
from grader.site import Site, open_site
from grader.store.tables import base
from grader.web.app import create_app
from tests.support.people import quick_hashes
from tests.support.world import World

__all__ = ["quick_hashes"]


def _settings(folder, database_url=None):
    return Settings(data=folder, database_url=database_url, broker_url=None, url=None)


@pytest.fixture(scope="session")
def shared_sandbox():
    with closing(Sandbox(60)) as sandbox:
        yield sandbox


@pytest.fixture
def sandbox(shared_sandbox, sample_types, monkeypatch):
    monkeypatch.syspath_prepend(sample_types)
    monkeypatch.setenv("PYTHONPATH", str(sample_types))
    registry._entry_points.cache_clear()
    yield shared_sandbox
    registry._entry_points.cache_clear()


@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    folder = tmp_path_factory.mktemp("template")
    open_site(_settings(folder)).close()
    return folder


@pytest.fixture(scope="session")
def postgres_template(tmp_path_factory, new_postgres_database):
    url = new_postgres_database()
    open_site(_settings(tmp_path_factory.mktemp("template"), url)).close()
    return url.rpartition("/")[2]


@pytest.fixture(scope="session")
def shared_app(sqlite_template):
    """Making an application and compiling its templates takes longer than most tests."""
    with closing(Site(_settings(sqlite_template))) as site:
        return create_app(site)


@pytest.fixture(scope="session")
def databases():
    """By kind. An engine that is kept from test to test need not compile every statement again."""
    return {}


@pytest.fixture(params=["sqlite", "postgresql"])
def site(request, tmp_path_factory, databases, sandbox):
    """A migrated, empty site. Mark a test `sqlite_only` where the database cannot matter."""
    folder, url = tmp_path_factory.getbasetemp() / f"site-{request.param}", None
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    if request.param == "sqlite":
        shutil.copy(request.getfixturevalue("sqlite_template") / "grader.sqlite3", folder)
    else:
        template = request.getfixturevalue("postgres_template")
        url = request.getfixturevalue("new_postgres_database")(template, "site")
    opened = Site(_settings(folder, url))
    opened.db, opened.types = databases.setdefault(request.param, opened.db), sandbox
    yield opened
    opened.db.engine.dispose()


@pytest.fixture
def world(site, shared_app):
    shared_app.extensions["grader"] = site
    return World(site, shared_app)


@pytest.fixture
def clock(monkeypatch):
    """`clock(time)` stops the server's time there, given as ISO text; jobs come due by it too."""

    def stop_at(text):
        class Stopped(datetime):
            @classmethod
            def now(cls, tz=None):
                return datetime.fromisoformat(text).astimezone(tz)

        monkeypatch.setattr(base, "datetime", Stopped)

    return stop_at
