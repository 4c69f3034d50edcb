"""Deleting the jobs that were done long ago. The sweep does it, or the embedded runner."""

import logging
import threading
import time
from datetime import timedelta

from grader.site import Site
from grader.store import jobs

KEEP = timedelta(days=7)
EVERY_SECONDS = 3600
# Few enough that, on SQLite, no submission waits long for the lock.
BATCH = 2000

_log = logging.getLogger(__name__)


def prune(site: Site) -> None:
    while True:
        with site.db.write() as session:
            if jobs.prune(session, KEEP, BATCH) < BATCH:
                return
        time.sleep(0.2)


def _keep_pruning(site: Site) -> None:
    while True:
        try:
            prune(site)
        except Exception as error:
            cause = getattr(error, "orig", error)
            _log.warning("Could not delete old jobs, and will try again: %s", cause)
        time.sleep(EVERY_SECONDS)


def start(site: Site) -> None:
    threading.Thread(target=_keep_pruning, args=(site,), daemon=True).start()
