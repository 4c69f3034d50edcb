"""The settings for `gunicorn --config python:grader.web.gunicorn`."""

import logging
import os
import shutil
import socket
import struct
import sys
import tempfile
import threading
import time
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

from grader import logs, settings
from grader.errors import RefusedError
from grader.store.database import Database
from grader.web import arrival_time

# A client that sends and reads nothing for this long loses its thread.
SILENCE_SECONDS = 10

_METRICS_FOLDER = "PROMETHEUS_MULTIPROC_DIR"
_NO_BROKER = "GRADER_BROKER_URL is not set, and gunicorn runs no jobs: no problem will be prepared."
_current = threading.local()


class Worker(ThreadWorker):  # type: ignore[misc]
    """Tells the application how long each request waited for its thread."""

    def enqueue_req(self, conn: Any) -> None:
        conn.queued_at = time.monotonic()
        super().enqueue_req(conn)

    def handle(self, conn: Any) -> Any:
        _current.queued = time.monotonic() - conn.queued_at
        return super().handle(conn)

    def load_wsgi(self) -> None:
        super().load_wsgi()
        application: Any = self.wsgi  # type: ignore[has-type]

        def with_queue_time(environ: dict[str, Any], start_response: Any) -> Any:
            environ[arrival_time.QUEUED], environ[arrival_time.STREAMED] = _current.queued, True
            return application(environ, start_response)

        self.wsgi = with_queue_time


wsgi_app = "grader.web.wsgi:app"
worker_class = f"{__name__}.Worker"
workers = int(os.environ.get("WEB_CONCURRENCY") or 2)
threads = 8
# Time for a worker to load on a busy machine. A slow request does not count against it.
timeout = 120
graceful_timeout = 20
control_socket_disable = True
# Quiet until `on_starting` has set our log format.
loglevel = "warning"
# GRADER_PROXIES alone decides which proxies' headers to trust.
forwarded_allow_ips = ""


def on_starting(server: Any) -> None:
    try:
        chosen = settings.from_environment()
        database = Database(chosen)
        chosen.secret()
    except RefusedError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    logs.configure(chosen)
    idle = () if chosen.broker_url else (_NO_BROKER,)
    logs.started(chosen, database.name, *chosen.web_warnings(), *idle)
    logger = logging.getLogger("gunicorn.error")
    logger.handlers, logger.propagate = [], True
    logger.setLevel(logging.INFO)
    if chosen.metrics_token:  # Prometheus's client reads this as each worker imports it.
        server.metrics_folder = tempfile.mkdtemp(prefix="grader-metrics-")
        os.environ[_METRICS_FOLDER] = server.metrics_folder


def when_ready(server: Any) -> None:
    """Set timeouts on the listeners, which connections inherit. gunicorn has no such limit."""
    for listener in server.LISTENERS:
        for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
            listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", SILENCE_SECONDS, 0))


def on_exit(server: Any) -> None:
    if folder := getattr(server, "metrics_folder", None):
        shutil.rmtree(folder, ignore_errors=True)
