"""Publishing 1,000 students by 10 mixed problems, beside the cost of the plugin calls alone.

    python -m benchmarks.publishing [sqlite|postgresql] [STUDENTS]

Celery workers of one process each build the problems, as `grader worker` runs them. The plugin
calls alone are a sample of the same problems, built in this process with no database or pipe,
before and after the run on one worker.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from dataclasses import dataclass

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # As in the plugins' own processes.

import requests
from sqlalchemy import exists, func, select

from benchmarks import big_class
from benchmarks.rig import DATABASES, Rig, peak_megabytes, rig
from grader.course import accounts
from grader.course.site import Site
from grader.plugin import child, registry
from grader.store.tables import Instance, Job
from tests.support import servers

SAMPLE = 40


@dataclass
class Run:
    """`ahead` is how many instances were built while a student waited for their ten."""

    seconds: float
    megabytes: float
    waited: float
    ahead: int


def _plugin_seconds(first_seed: int) -> float:
    """For one student's problems."""
    plugins = {name: registry.load(name) for name in big_class.MIXED}
    started = time.perf_counter()
    for seed in range(first_seed, first_seed + SAMPLE):
        for name, plugin in plugins.items():
            child._build(name, plugin, seed, {})
    return (time.perf_counter() - started) / SAMPLE


def _ready(site: Site) -> int:
    with site.db.read() as session:
        return session.scalar(select(func.count()).where(Job.status == "done")) or 0


def _publish(made: Rig, students: int, workers: int) -> Run:
    with ExitStack() as stack:
        port = servers.free_port()
        stack.enter_context(servers.redis(port, stack.enter_context(tempfile.TemporaryDirectory())))
        site, installed = made.install(GRADER_BROKER_URL=f"redis://127.0.0.1:{port}/0")
        teacher, course_id = big_class.course(site, students)
        draft = big_class.publish(site, teacher, course_id, big_class.MIXED, published=False)
        site.types.close()
        web, pid = made.serve(installed)
        commands = [("sweep",), *[("worker", "--concurrency", "1", "--no-sweep")] * workers]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        pids = [pid, *(stack.enter_context(installed.start(*c, **quiet)).pid for c in commands)]

        def call(method: str, login: str, path: str) -> dict[str, list[dict[str, str]]]:
            url = f"http://127.0.0.1:{web}/api/v1/assignments/{draft}/{path}"
            reply = requests.request(
                method, url, headers={"Authorization": f"Bearer {tokens[login]}"}, timeout=120
            )
            reply.raise_for_status()
            return reply.json()

        last = f"s{students - 1}@example.edu"
        tokens = {login: accounts.new_token(site, login) for login in (teacher.login, last)}
        time.sleep(8)  # For the processes to start.
        started = time.perf_counter()
        call("POST", teacher.login, "publish")
        servers.wait_for(lambda: _ready(site) >= students, "a tenth of the work", 3600)
        opened, before = time.perf_counter(), _ready(site)
        while any(each["status"] == "waiting" for each in call("GET", last, "instances")["items"]):
            time.sleep(0.1)
        waited, ahead = time.perf_counter() - opened, _ready(site) - before
        while True:
            with site.db.read() as session:
                if not session.scalar(select(exists().where(Job.status == "open"))):
                    assert not session.scalar(select(exists().where(Instance.status != "ready")))
                    seconds = time.perf_counter() - started
                    return Run(seconds, max(map(peak_megabytes, pids)), waited, ahead)
            time.sleep(0.25)


def measure(database: str, students: int) -> None:
    with rig(database) as made:
        small = _publish(made, students // 10, 2)
    _plugin_seconds(0)
    alone = _plugin_seconds(SAMPLE)
    with rig(database) as made:
        one = _publish(made, students, 1)
    alone = students * (alone + _plugin_seconds(2 * SAMPLE)) / 2
    with rig(database) as made:
        two = _publish(made, students, 2)
    print(
        f"{database}, {students} students: plugin calls alone {alone:.0f} s; "
        f"one worker {one.seconds:.0f} s ({one.seconds / alone:.2f} times that); "
        f"two {two.seconds:.0f} s ({one.seconds / two.seconds:.2f} times as fast); "
        f"largest process {two.megabytes:.0f} MB, against {small.megabytes:.0f} MB at a tenth; "
        f"the last student waited {two.waited:.1f} s, while {two.ahead} problems were built"
    )


if __name__ == "__main__":
    count = next((int(word) for word in sys.argv[1:] if word.isdigit()), 1000)
    for each in [word for word in sys.argv[1:] if not word.isdigit()] or DATABASES:
        measure(each, count)
