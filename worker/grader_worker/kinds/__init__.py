"""The kinds of job. Each module here has one, as `KIND`."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy.orm import Session

from grader.site import Site
from grader.store.tables import Job

_LEASE_MARGIN = 15


def lease(site: Site) -> timedelta:
    """How long a job may be silent before it is given to another worker."""
    return timedelta(seconds=site.settings.plugin_seconds + _LEASE_MARGIN)


class TryLaterError(Exception):
    """The job cannot be done yet. It runs again after its pause, or after `delay` if longer."""

    def __init__(self, reason: str, delay: timedelta = timedelta()) -> None:
        super().__init__(reason)
        self.delay = delay


@dataclass(frozen=True)
class Kind:
    """A kind of job. `run` must call `jobs.end` in the transaction that stores its result.

    If `run` raises, the job runs again after `pause`, which doubles each time. After the last of
    its `tries` the job fails, and `give_up` is called with the reason in the same transaction.
    """

    name: str
    run: Callable[[Site, Job], None]
    tries: int = 3
    pause: timedelta = timedelta(seconds=5)
    give_up: Callable[[Session, Job, str], None] | None = None
