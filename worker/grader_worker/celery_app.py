"""Celery on Redis. A message is a job's id and nothing else; the row is the job."""

from functools import cache

from celery import Celery

from grader import settings
from grader.course.site import Site
from grader_worker import jobs

RUN_JOB = "grader.run_job"
_SOCKET_SECONDS = 5


@cache
def _site() -> Site:
    """Made on first use, so that each forked worker has its own connections."""
    return Site(settings.from_environment())


def _run_job(job_id: int) -> None:
    jobs.run(_site(), job_id)


def create(broker_url: str) -> Celery:
    app = Celery("grader", broker=broker_url)
    # Messages are acknowledged on receipt: leases and the sweep, not the broker, make jobs rerun.
    app.conf.update(
        task_default_queue="grader",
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
    app.task(name=RUN_JOB)(_run_job)
    return app
