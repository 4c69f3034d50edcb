from contextlib import closing

import pytest

from grader.course.site import open_site
from grader.plugin import registry
from grader.plugin.sandbox import Sandbox
from grader.settings import Settings
from tests.support.world import World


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


@pytest.fixture(params=["sqlite", "postgresql"])
def site(request, tmp_path, sandbox):
    url = request.getfixturevalue("new_postgres_database")() if request.param != "sqlite" else None
    opened = open_site(Settings(data=tmp_path, database_url=url, broker_url=None, url=None))
    opened.types = sandbox
    yield opened
    opened.db.engine.dispose()


@pytest.fixture
def world(site):
    return World(site)
