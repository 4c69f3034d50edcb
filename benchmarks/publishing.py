"""Publishing 1,000 students by 10 mixed problems, beside the cost of the plugin calls alone.

    python -m benchmarks.publishing [sqlite|postgresql] [STUDENTS]

Celery workers of one process each build the problems, as `grader worker` runs them. Every few
seconds they and the clock are stopped, while this process builds a sample of the same problems with
no database or pipe. So each run is set against the plugin calls at the machine's speed just then.
"""

import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from dataclasses import dataclass
from statistics import harmonic_mean

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # As in the plugins' own processes.

import requests
from sqlalchemy import exists, func, select

from benchmarks import big_class
from benchmarks.rig import DATABASES, Rig, peak_megabytes, rig
from grader.accounts.tokens import new_token
from grader.assignments.instances import new_seed
from grader.plugin import child, registry
from grader.site import Site
from grader.store.tables import Instance, Job
from tests.support import servers

SAMPLE = 3
SAMPLE_EVERY = 6.0


@dataclass
class Run:
    """`ahead` is how many instances were built while a student waited for their ten."""

    seconds: float
    alone: float
    megabytes: float
    waited: float
    ahead: int

    @property
    def cost(self) -> float:
        return self.seconds / self.alone


class Yardstick:
    """Times the plugin calls alone, while the workers stand still."""

    def __init__(self, workers: list[int]) -> None:
        self._workers, self._due = workers, 0.0
        self._plugins = {name: registry.load(name) for name in big_class.MIXED}
        self.samples: list[float] = []
        self.paused = 0.0
        self._build()  # The first calls fill caches.

    def _build(self) -> None:
        for _ in range(SAMPLE):
            for name, plugin in self._plugins.items():
                child._build(name, plugin, new_seed(), {})

    def wait(self) -> None:
        time.sleep(0.25)
        if (started := time.perf_counter()) < self._due:
            return
        try:
            for group in self._workers:
                os.killpg(group, signal.SIGSTOP)
            self._build()
        finally:
            for group in self._workers:
                os.killpg(group, signal.SIGCONT)
        took = time.perf_counter() - started
        self.samples.append(took / SAMPLE)
        self.paused, self._due = self.paused + took, started + took + SAMPLE_EVERY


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
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "process_group": 0}
        pids = [pid, *(stack.enter_context(installed.start(*c, **quiet)).pid for c in commands)]

        def call(method: str, login: str, path: str) -> dict[str, list[dict[str, str]]]:
            url = f"http://127.0.0.1:{web}/api/v1/assignments/{draft}/{path}"
            reply = requests.request(
                method, url, headers={"Authorization": f"Bearer {tokens[login]}"}, timeout=120
            )
            reply.raise_for_status()
            return reply.json()

        last = f"s{students - 1}@example.edu"
        tokens = {login: new_token(site, login) for login in (teacher.login, last)}
        yardstick = Yardstick(pids[2:])
        time.sleep(6)  # For the processes to start.
        started = time.perf_counter()
        call("POST", teacher.login, "publish")
        while _ready(site) < students:
            yardstick.wait()
        opened, before = time.perf_counter(), _ready(site)
        while any(each["status"] == "waiting" for each in call("GET", last, "instances")["items"]):
            time.sleep(0.1)
        waited, ahead = time.perf_counter() - opened, _ready(site) - before
        while True:
            with site.db.read() as session:
                if not session.scalar(select(exists().where(Job.status == "open"))):
                    assert not session.scalar(select(exists().where(Instance.status != "ready")))
                    seconds = time.perf_counter() - started - yardstick.paused
                    alone = students * harmonic_mean(yardstick.samples)
                    return Run(seconds, alone, max(map(peak_megabytes, pids)), waited, ahead)
            yardstick.wait()


def measure(database: str, students: int) -> None:
    runs = []
    for size, workers in ((students // 10, 2), (students, 1), (students, 2)):
        with rig(database) as made:
            runs.append(run := _publish(made, size, workers))
        print(
            f"{database}, {size} students, {workers} workers: {run.seconds:.0f} s, "
            f"{run.cost:.2f} times the plugin calls' {run.alone:.0f} s; "
            f"largest process {run.megabytes:.0f} MB; "
            f"the last student waited {run.waited:.1f} s, while {run.ahead} problems were built",
            flush=True,
        )
    print(f"Two workers are {runs[1].cost / runs[2].cost:.2f} times as fast as one.")


if __name__ == "__main__":
    count = next((int(word) for word in sys.argv[1:] if word.isdigit()), 1000)
    for each in [word for word in sys.argv[1:] if not word.isdigit()] or DATABASES:
        measure(each, count)
