"""`grader plugin new`, and a stranger's package from its build to the dashboard."""

import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from grader.plugin import registry
from grader.settings import Settings
from grader.site import open_site
from tests.support.world import World


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    yield tmp_path / "here"
    registry._entry_points.cache_clear()


@pytest.mark.parametrize(
    "name", ["Ohm", "2nd", "a--b", "../up", "a b", "", "x" * 41, "file", "worker", "beam-forces"]
)
def test_bad_names_are_refused(grader, folder, name):
    result = grader("plugin", "new", name)
    assert result.exit_code == 2
    assert "name" in result.stderr
    assert list(folder.parent.rglob("*")) == [folder]


def test_an_existing_folder_is_left_alone(grader, folder):
    (folder / "ohm").mkdir()
    assert "exists already" in grader("plugin", "new", "ohm").stderr
    assert list(folder.rglob("*")) == [folder / "ohm"]


def test_a_failure_leaves_nothing(grader, folder, monkeypatch):
    write = Path.write_text

    def fill_the_disk(path, *arguments):
        if path.suffix == ".py":
            raise OSError(28, "No space left on device")
        return write(path, *arguments)

    monkeypatch.setattr(Path, "write_text", fill_the_disk)
    assert "No space left" in grader("plugin", "new", "ohm").stderr
    assert list(folder.iterdir()) == []


def _python(*arguments, **options):
    done = subprocess.run([sys.executable, "-m", *arguments], capture_output=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.slow
def test_a_new_package_is_installed_published_answered_and_reported(
    grader, folder, tmp_path, monkeypatch
):
    assert grader("plugin", "new", "ohms-law").exit_code == 0
    installed = tmp_path / "installed"
    offline = ["--no-index", "--no-build-isolation", "--no-deps", "--no-cache-dir"]
    _python("pip", "--isolated", "install", *offline, "--target", installed, "./ohms-law")
    monkeypatch.syspath_prepend(installed)
    monkeypatch.setenv("PYTHONPATH", str(installed))
    registry._entry_points.cache_clear()
    alone = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    _python("pytest", "-q", cwd=folder / "ohms-law", env=alone)

    settings = Settings(data=tmp_path / "data", database_url=None, broker_url=None, url=None)
    with closing(open_site(settings)) as site:
        world = World(site)
        problem = world.problem("ohms-law")
        amps, watts = problem["keys"].values()
        volts = watts / amps
        slip = world.ada.submit(problem, I=volts * volts / amps, P=watts).json
        assert [part["status"] for part in slip["parts"].values()] == ["incorrect", "correct"]
        assert world.ada.submit(problem, I=f"{1000 * amps} mA").json["score"] == 1
        dashboard = world.teacher.get(f"/assignments/{problem['assignment']}")
    assert dashboard.status_code == 200
    assert "Current and power" in dashboard.text
    assert "ada@example.edu" in dashboard.text or "Ada" in dashboard.text
