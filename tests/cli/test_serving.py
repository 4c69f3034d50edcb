"""The whole job on real processes."""

import re
import shutil
import sqlite3
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing
from pathlib import Path

import pytest
import requests

from tests.support import servers
from tests.support.api import Api, whole_job
from tests.support.servers import Installation

pytestmark = pytest.mark.server

ROOT = Path(__file__).parents[2]


def test_a_wheel_runs_the_job_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    home = tmp_path / "venv"
    venv.create(home)
    paths = sysconfig.get_paths(vars={"base": home, "platbase": home})
    python = shutil.which("python", path=paths["scripts"])
    install = [
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-index",
        "--no-deps",
    ]
    subprocess.run([*install, *tmp_path.glob("*.whl")], check=True, capture_output=True)
    # Borrow the dependencies. A folder named here has its own .pth files, the checkout's, ignored.
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    where = [python, "-c", "import grader_migrations as m; print(m.__file__)"]
    assert subprocess.check_output(where, cwd=tmp_path, text=True).startswith(str(home))

    grader = Installation(tmp_path, [shutil.which("grader", path=paths["scripts"])])
    with grader.serving() as address:
        with closing(sqlite3.connect(tmp_path / "data" / "grader.sqlite3")) as database:
            assert database.execute("SELECT count(*) FROM users").fetchone() == (0,)
        whole_job(Api(address, grader.instructor_token()))
        link = grader.output("user", "link", "teacher@example.edu")
        assert link.startswith(address)
        assert "Set your password" in requests.get(link, timeout=60).text
        assert requests.get(f"{address}/static/vendor/htmx.min.js", timeout=60).ok


def test_the_job_on_postgresql_redis_and_celery(tmp_path, new_postgres_database):
    servers.require_redis()
    port = servers.free_port()
    grader = Installation(
        tmp_path,
        GRADER_DATABASE_URL=new_postgres_database(),
        GRADER_BROKER_URL=f"redis://127.0.0.1:{port}/0",
    )
    with grader.serving() as address:
        api = Api(address, grader.instructor_token())
        _, early = api.publish(["moment-distribution"])  # With no broker and no worker yet.
        with grader.start("worker", "--concurrency", 2, stdout=subprocess.DEVNULL):
            assert {each["status"] for each in api.items(f"/assignments/{early}/instances")} == {
                "waiting"
            }
            with servers.redis(port, tmp_path):
                instances = api.settled(early)
                whole_job(api)
            assert api.answer_rightly(instances[0])["score"] == 1  # With the broker gone again.
    assert not (tmp_path / "data" / "grader.sqlite3").exists()


def test_a_hanging_type_and_a_killed_server_lose_nothing(tmp_path, sample_types):
    grader = Installation(tmp_path, PYTHONPATH=sample_types, GRADER_PLUGIN_SECONDS=4)
    token = grader.instructor_token()
    with grader.serving() as address:
        api = Api(address, token)
        _, assignment = api.publish(["hangs", "sum"])
        instances = api.settled(assignment)
        assert [each["status"] for each in instances] == ["failed", "ready"] * 2
        assert "did not finish within 4 s" in instances[0]["error"]
        receipt = api.answer_rightly(instances[1])
        grader.process.kill()
    with grader.serving() as address:
        api = Api(address, token)
        assert api.items(f"/instances/{instances[1]['id']}/submissions") == [receipt]
        assert api.settled(assignment)[1]["parts"] == instances[1]["parts"]


def test_the_demo_keeps_to_its_own_folder_and_starts_twice(tmp_path):
    real = tmp_path / "real.sqlite3"
    grader = Installation(tmp_path, GRADER_DATABASE_URL=f"sqlite:///{real}")
    passwords = set()
    for _ in range(2):
        with grader.serving("demo"):
            passwords.add(re.search(r"Password +(\S+)", grader.printed.read_text())[1])
    with closing(sqlite3.connect(tmp_path / "data" / "demo" / "grader.sqlite3")) as database:
        assert database.execute("SELECT count(*) FROM courses").fetchone() == (1,)
    assert (len(passwords), real.exists()) == (1, False)
