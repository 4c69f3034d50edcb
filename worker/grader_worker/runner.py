"""The embedded runner: takes jobs straight from the table. `grader serve` starts it."""

import logging
import os
import threading
import time

from grader import logs, settings
from grader.site import Site
from grader.store import jobs as job_table
from grader.supervisor import wait_for_parent
from grader_worker import jobs, pruning

POLL_SECONDS = 0.2
ERROR_PAUSE_SECONDS = 2.0
# Each thread drives one plugin process; at least two, so that one stall stops nothing else.
THREADS = min(4, max(2, os.cpu_count() or 1))

_log = logging.getLogger(__name__)


def run_next(site: Site) -> bool:
    """Run the first job that can be claimed. False if there was none."""
    with site.db.quick_read() as session:  # Look first, to avoid SQLite's write lock when idle.
        waiting = job_table.next_ids(session, 1)
    return bool(waiting) and jobs.run(site)


def _work(site: Site) -> None:
    while True:
        try:
            if not run_next(site):
                time.sleep(POLL_SECONDS)
        except Exception:
            _log.exception("A job was interrupted; it runs again when its lease ends")
            time.sleep(ERROR_PAUSE_SECONDS)


def main() -> None:
    site = Site(settings.from_environment())
    logs.configure(site.settings)
    pruning.start(site)
    for _ in range(THREADS):
        threading.Thread(target=_work, args=(site,), daemon=True).start()
    wait_for_parent()
