"""Celery on Redis. A message holds only a job's id; the job itself is in the database."""

import time
from functools import cache
from pathlib import Path
from typing import Any

from celery import Celery, bootsteps, signals

from grader import settings
from grader.site import Site
from grader_worker import jobs

RUN_JOB = "grader.run_job"
QUEUE = "grader"
HEARTBEAT_SECONDS = 5
CARRY_ON_SECONDS = 2.0

_SOCKET_SECONDS = 5


@cache
def _site() -> Site:
    """Made on first use, so that each forked worker has its own connections."""
    return Site(settings.from_environment())


def _run_job(job_id: int) -> None:
    """Run a job and then the next ones for a while, since each message has a high cost."""
    stop = time.monotonic() + CARRY_ON_SECONDS
    jobs.run(_site(), job_id)
    while time.monotonic() < stop and jobs.run(_site()):
        pass


def _keep_our_logging(**_: Any) -> None:
    """Celery leaves logging alone if anything listens for its signal."""


class _Heartbeat(bootsteps.StartStopStep):  # type: ignore[misc]
    """Touches a file from the loop that takes messages, so it stops if that loop stops."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, consumer: Any) -> None:
        touch = consumer.app.conf.grader_heartbeat.touch
        touch()
        self.timer = consumer.timer.call_repeatedly(HEARTBEAT_SECONDS, touch)

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()


def create(broker_url: str, heartbeat: Path | None = None) -> Celery:
    signals.setup_logging.connect(_keep_our_logging)
    app = Celery("grader", broker=broker_url)
    # Messages are acknowledged on receipt: leases and the sweep, not the broker, make jobs rerun.
    app.conf.update(
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={
            "socket_timeout": _SOCKET_SECONDS,
            "socket_connect_timeout": _SOCKET_SECONDS,
        },
    )
    if heartbeat:
        app.conf.grader_heartbeat = heartbeat
        app.steps["consumer"].add(_Heartbeat)
    app.task(name=RUN_JOB)(_run_job)
    return app
