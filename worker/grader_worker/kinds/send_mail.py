"""Sending one letter."""

from datetime import timedelta

from grader.course import mail, mailing
from grader.course.site import Site
from grader.store.tables import Job
from grader_worker.kinds import Kind, TryLaterError


def _send(site: Site, job: Job) -> None:
    if reason := mailing.send(site, job):
        raise TryLaterError(reason)


# With its pauses, this keeps trying for about four hours.
KIND = Kind(mail.SEND, _send, tries=11, pause=timedelta(seconds=30), give_up=mailing.give_up)
