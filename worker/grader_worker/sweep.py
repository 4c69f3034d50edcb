"""Sends the ids of waiting jobs to Celery, and again if they seem lost.

It is the only sender, so no web request ever waits for Redis. Any number may run at once.
"""

import logging
import threading
import time
from datetime import timedelta
from pathlib import Path
from typing import Any

from celery import Celery

from grader import logs, settings
from grader.site import Site
from grader.store import jobs
from grader.supervisor import wait_for_parent
from grader_worker import celery_app, pruning

POLL_SECONDS = 0.2
BUSY_POLL_SECONDS = 0.1
ERROR_PAUSE_SECONDS = 2.0
REMIND_SECONDS = 60
RESEND_AFTER = timedelta(seconds=15)
# Only the head of the queue is in Redis, so that a job that is moved forward does go first.
WINDOW = 64
# Redis has a list for each of the priorities 0, 3, 6 and 9, and the lowest is served first.
_PRIORITY_STEP = 3

_log = logging.getLogger(__name__)


def sweep(site: Site, app: Celery, connection: Any) -> int:
    """Send the jobs that are due, and return how many."""
    # Asked even when there is no work, so that a sweep that cannot reach Redis is not healthy.
    queued = connection.default_channel.queue_declare(celery_app.QUEUE).message_count
    # If the queue is full, nothing was lost. Its messages wake the workers for the other jobs too.
    if queued >= WINDOW:
        return 0
    with site.db.quick_read() as session:
        head = jobs.next_ids(session, WINDOW - queued)
    if not head:
        return 0
    with site.db.write() as session:
        unsent = jobs.take_for_sending(session, head, RESEND_AFTER)
    for rank, job_id in unsent:
        priority = _PRIORITY_STEP * rank
        app.send_task(celery_app.RUN_JOB, args=(job_id,), priority=priority, connection=connection)
    return len(unsent)


class _Outage:
    """Logs an outage when it starts, once a minute, and when it ends, rather than at every try."""

    def __init__(self) -> None:
        self._cause: str | None = None
        self._remind_at = 0.0

    def note(self, error: Exception) -> None:
        cause = str(getattr(error, "orig", error))  # The database's words, without the statement.
        if cause != self._cause or time.monotonic() >= self._remind_at:
            _log.warning("Could not send jobs, and will try again: %s", cause)
            self._cause, self._remind_at = cause, time.monotonic() + REMIND_SECONDS

    def end(self) -> None:
        if self._cause is not None:
            _log.warning("Jobs are being sent again.")
            self._cause = None


def keep_sweeping(site: Site, heartbeat: Path | None = None) -> None:
    """Sweep for ever. `heartbeat` is touched after each round that went well."""
    assert site.settings.broker_url
    app = celery_app.create(site.settings.broker_url)
    pruning.start(site)
    outage = _Outage()
    while True:
        try:
            with app.connection_for_write(transport_options={"max_retries": 0}) as connection:
                connection.connect()
                while True:
                    sent = sweep(site, app, connection)
                    if heartbeat:
                        heartbeat.touch()
                    outage.end()
                    time.sleep(BUSY_POLL_SECONDS if sent else POLL_SECONDS)
        except Exception as error:
            outage.note(error)
            time.sleep(ERROR_PAUSE_SECONDS)


def main() -> None:
    """Run the sweep that `grader worker` starts beside itself."""
    site = Site(settings.from_environment())
    logs.configure(site.settings)
    threading.Thread(target=keep_sweeping, args=(site,), daemon=True).start()
    wait_for_parent()
