"""Trying a problem file's version over many seeds, a few seconds at a time."""

import time
from dataclasses import dataclass, field
from datetime import timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from grader.authoring import trials
from grader.plugin.records import PluginError, TypeInfo
from grader.plugin.trial import Finding, Outcome, try_seeds
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Job
from grader.store.tables.problem_files import FileVersion
from grader_worker.kinds import Kind, lease

STEP_SECONDS = 1.0
WAIT_FOR_TURN = timedelta(seconds=10)


@dataclass
class _Step:
    """The result of one job. `hopeless` says that other seeds would fail too."""

    info: TypeInfo | None = None
    outcomes: list[Outcome] = field(default_factory=list)
    error: Finding | None = None
    hopeless: bool = False


def _try(site: Site, version: FileVersion) -> _Step:
    step, stop = _Step(), time.monotonic() + STEP_SECONDS
    try:
        step.info = site.types.describe_file(version.text)
    except PluginError as error:
        return _Step(error=Finding(message=str(error), line=getattr(error, "line", None)))
    for seed in range(version.done, version.total):
        began = time.monotonic()
        (outcome,) = try_seeds(site.types, version.text, [seed])
        step.outcomes.append(outcome)
        stalled = time.monotonic() - began >= site.types.seconds
        crashed = outcome.trial is None and outcome.line is None
        step.hopeless = bool(outcome.faults) and (stalled or crashed)
        if step.hopeless or time.monotonic() >= stop:
            break
    return step


def _store(session: Session, version: FileVersion, step: _Step) -> None:
    if step.info:
        version.title, version.mistakes = step.info.title, step.info.mistakes
    stored = [*version.outcomes, *(each.model_dump(mode="json") for each in step.outcomes)]
    error, complete = step.error, len(stored) >= version.total
    if version.seconds > trials.MAX_SECONDS and not complete:
        took = f"{len(stored)} variants took over {trials.MAX_SECONDS} s"
        error = Finding(message=f"The problem is too slow to build for a class: {took}")
    if error or step.hopeless or complete:
        topic = step.info.topic if step.info else ""
        trials.finish(version, [Outcome.model_validate(each) for each in stored], error, topic)
    else:
        version.outcomes, version.done = stored, len(stored)
        trials.queue(session, version)


def _on_trial(session: Session, job: Job) -> FileVersion | None:
    version = session.get(
        FileVersion, job.target_id, options=[undefer(FileVersion.text)], with_for_update=True
    )
    return version if version and version.status == trials.TRYING else None


def _run(site: Site, job: Job) -> None:
    with site.db.write() as session:
        # A job that failed is open again only if an operator has retried it.
        is_open = session.scalar(select(Job.status).filter_by(id=job.id)) == "open"
        if is_open and not trials.restart(session, job.target_id):
            jobs.hand_back(session, job, WAIT_FOR_TURN)
            return
    with site.db.write() as session:
        before = _on_trial(session, job)
        if before is None:
            jobs.end(session, job.id)
            return
        # A lease covers one slow call to the sandbox, and a step can make four.
        jobs.postpone(session, job.id, 4 * lease(site), "")
    began = time.monotonic()
    step = _try(site, before)
    with site.db.write() as session:
        version = _on_trial(session, job)
        if jobs.end(session, job.id) and version and version.done == before.done:
            version.seconds += time.monotonic() - began
            _store(session, version, step)


def _give_up(session: Session, job: Job, reason: str) -> None:
    if version := _on_trial(session, job):
        trials.give_up(version, reason)


KIND = Kind(trials.TRIAL, _run, give_up=_give_up)
