"""Running one job by its id. Safe to call twice, or at once, for the same job."""

from datetime import timedelta

from sqlalchemy import exists, func, select, update
from sqlalchemy.orm import Session

from grader.course.dealing import BUILD
from grader.course.site import Site
from grader.plugin.records import PluginError, StalledError, Variant
from grader.store import jobs
from grader.store.tables import Content, Instance, Job, Problem

MAX_TRIES = 3
# After so many stalls and no success, a problem's other instances fail without being tried.
MAX_STALLS = 3

_STALL = "Stalled: "
_LEASE_MARGIN = 15


def lease(site: Site) -> timedelta:
    """How long a job may be silent before it is given to another worker."""
    return timedelta(seconds=site.settings.plugin_seconds + _LEASE_MARGIN)


def _store(session: Session, instance_id: int, variant: Variant) -> None:
    stored = session.scalar(
        update(Instance)
        .where(Instance.id == instance_id, Instance.status == "waiting")
        .values(status="ready", version=variant.version, own_check=variant.own_check)
        .returning(Instance.id)
    )
    if stored:
        content = variant.model_dump(mode="json", exclude={"version", "own_check"})
        session.add(Content(id=instance_id, **content))


def _fail(session: Session, instance_id: int, reason: str) -> None:
    session.execute(
        update(Instance)
        .where(Instance.id == instance_id, Instance.status == "waiting")
        .values(status="failed", error=reason)
    )


def _contain(session: Session, problem_id: int, reason: str) -> None:
    """Keep a type that stalls from holding up the others, one time limit after another."""
    ours = Instance.problem_id == problem_id
    waiting = ours & (Instance.status == "waiting")
    jobs.rerank(session, BUILD, select(Instance.id).where(waiting), jobs.Rank.SUSPECT)
    stalls = session.scalar(select(func.count()).where(ours, Instance.error.startswith(_STALL)))
    succeeded = session.scalar(select(exists().where(ours, Instance.status == "ready")))
    if (stalls or 0) >= MAX_STALLS and not succeeded:
        session.execute(update(Instance).where(waiting).values(status="failed", error=reason))


def _build(site: Site, job: Job) -> None:
    with site.db.read() as session:
        row = session.execute(
            select(Instance.seed, Problem)
            .join(Problem, Instance.problem_id == Problem.id)
            .where(Instance.id == job.target_id, Instance.status == "waiting")
        ).one_or_none()
    variant, reason = None, None
    if row and job.tries > MAX_TRIES:
        reason = f"The worker stopped {MAX_TRIES} times while preparing this problem."
    elif row:
        try:
            variant = site.types.build(row.Problem.type, row.seed, row.Problem.options)
        except StalledError as error:
            reason = f"{_STALL}{error}"
        except PluginError as error:
            reason = str(error)
    stalled = row and reason and reason.startswith(_STALL)
    with site.db.write() as session:
        if row and stalled:  # Two stalls of one problem would each wait for the other's rows.
            session.get(Problem, row.Problem.id, with_for_update={"key_share": True})
        if not jobs.end(session, job.id, reason):
            return
        if variant:
            _store(session, job.target_id, variant)
        elif row and reason:
            _fail(session, job.target_id, reason)
            if stalled:
                _contain(session, row.Problem.id, reason)


_KINDS = {BUILD: _build}


def run(site: Site, job_id: int) -> bool:
    """Claim a job and do it. False if it was not there to be claimed."""
    with site.db.write() as session:
        job = jobs.claim(session, job_id, lease(site))
    if job:
        _KINDS[job.kind](site, job)
    return job is not None
