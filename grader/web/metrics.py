"""Prometheus metrics. Under gunicorn each process counts in a file, and a scrape adds them up."""

import logging
import os
from collections.abc import Iterator
from dataclasses import dataclass

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest, multiprocess
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy.exc import SQLAlchemyError

from grader import job_queues
from grader.assignments import instances
from grader.site import Site

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_REGISTRY = CollectorRegistry()
_REQUESTS = Counter(
    "grader_requests", "Requests answered.", ("method", "route", "status"), registry=_REGISTRY
)
_SECONDS = Histogram(
    "grader_request_seconds",
    "From a request's arrival to its reply.",
    ("method", "route"),
    buckets=(0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30),
    registry=_REGISTRY,
)
_QUEUE_GAUGES = (
    ("grader_jobs_waiting", "waiting", "Jobs that are due and that no worker has."),
    ("grader_jobs_held", "held", "Jobs that are running, or pausing between tries."),
    ("grader_jobs_failed", "failed", "Jobs that have used up their tries."),
    ("grader_jobs_oldest_seconds", "oldest_seconds", "How long the oldest waiting job has."),
)
_log = logging.getLogger(__name__)


def observe(method: str, route: str, status: int, seconds: float) -> None:
    _REQUESTS.labels(method, route, status).inc()
    _SECONDS.labels(method, route).observe(seconds)


@dataclass(frozen=True)
class _Stored(Collector):
    """Metrics that are read from the database at each scrape, so every web process agrees."""

    site: Site

    def collect(self) -> Iterator[Metric]:
        up = ("grader_database_up", "Whether the database answered this scrape.")
        try:
            queues, submissions = job_queues.counts(self.site)
        except SQLAlchemyError as error:
            _log.warning("The database failed: %s", error)
            yield GaugeMetricFamily(*up, 0)
            return
        yield GaugeMetricFamily(*up, 1)
        yield CounterMetricFamily("grader_submissions", "Submissions stored.", submissions)
        for name, field, meaning in _QUEUE_GAUGES:
            family = GaugeMetricFamily(name, meaning, labels=["kind"])
            for queue in queues or [job_queues.Queue(instances.BUILD)]:  # Idle reads 0, not absent.
                family.add_metric([queue.kind], getattr(queue, field))
            yield family


def text(site: Site) -> bytes:
    shared = "PROMETHEUS_MULTIPROC_DIR" in os.environ
    requests = multiprocess.MultiProcessCollector(None) if shared else _REGISTRY  # type: ignore[no-untyped-call]
    return generate_latest(requests) + generate_latest(_Stored(site))
