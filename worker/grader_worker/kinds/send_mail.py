"""Sending one mail."""

from datetime import timedelta

from grader.accounts import mail_queue, mail_sending
from grader.site import Site
from grader.store.tables import Job
from grader_worker.kinds import Kind, TryLaterError


def _send(site: Site, job: Job) -> None:
    if reason := mail_sending.send(site, job):
        raise TryLaterError(reason)


# With its pauses, this keeps trying for about four hours.
KIND = Kind(
    mail_queue.SEND, _send, tries=11, pause=timedelta(seconds=30), give_up=mail_sending.give_up
)
