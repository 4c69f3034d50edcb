"""Sends the ids of waiting jobs to Celery, and again if they seem lost.

It is the only sender, so no web request ever waits for Redis. Any number may run at once.
"""

import logging
import threading
import time
from datetime import timedelta

from celery import Celery

from grader import settings
from grader.course.site import Site
from grader.store import jobs
from grader.supervisor import wait_for_parent
from grader_worker import celery_app

POLL_SECONDS = 0.2
FAULT_PAUSE_SECONDS = 2.0
RESEND_AFTER = timedelta(seconds=15)
# Only the head of the queue is in Redis, so that a job that is moved forward does go first.
WINDOW = 64

_log = logging.getLogger(__name__)


def sweep(site: Site, app: Celery) -> None:
    with site.db.read() as session:
        head = jobs.next_ids(session, WINDOW)
    if not head:
        return
    with app.connection_for_write(transport_options={"max_retries": 0}) as connection:
        connection.connect()
        with site.db.write() as session:
            unsent = jobs.take_for_sending(session, head, RESEND_AFTER)
        for job_id in unsent:
            app.send_task(celery_app.RUN_JOB, args=(job_id,), connection=connection)


def _keep_sweeping(site: Site, app: Celery) -> None:
    while True:
        try:
            sweep(site, app)
            time.sleep(POLL_SECONDS)
        except Exception as error:
            _log.warning("Could not send jobs, and will try again: %s", error)
            time.sleep(FAULT_PAUSE_SECONDS)


def main() -> None:
    site = Site(settings.from_environment())
    assert site.settings.broker_url
    app = celery_app.create(site.settings.broker_url)
    threading.Thread(target=_keep_sweeping, args=(site, app), daemon=True).start()
    wait_for_parent()
