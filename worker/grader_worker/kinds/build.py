"""Building one student's instance: drawing its numbers and solving it."""

from typing import Any

from sqlalchemy import bindparam, exists, func, insert, select, update
from sqlalchemy.orm import Session

from grader.assignments import instances
from grader.assignments.instances import BUILD
from grader.grading import score_updates
from grader.plugin.records import PluginError, StalledError, Variant
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Assignment, Content, Instance, Job, Problem
from grader_worker.kinds import Kind

# After this many stalls and no success, a problem's other instances fail without being tried.
MAX_STALLS = 3

_STALL = "Stalled: "
# Building a statement costs more than running it, so those of every job are built once.
_WAITING = (Instance.id == bindparam("this")) & (Instance.status == "waiting")
_WANTED = (
    select(Instance.seed, Instance.revision, Instance.kept, Problem)
    .add_columns(Assignment.published_conventions)
    .join_from(Instance, Problem)
    .join_from(Problem, Assignment)
    .where(_WAITING)
)
_READY = update(Instance).where(
    _WAITING, Instance.seed == bindparam("drawn"), Instance.revision == bindparam("read")
)
_FILL = insert(Content)


def _store(session: Session, job: Job, row: Any, variant: Variant) -> None:
    this, connection = {"this": job.target_id}, session.connection()
    ready = {"status": "ready", **instances.origin(row.Problem, variant)}
    read = {"drawn": row.seed, "read": row.revision}
    if connection.execute(_READY, this | read | ready).rowcount:
        connection.execute(_FILL, {"id": job.target_id, **instances.content(variant)})
        if row.kept:
            score_updates.count_kept(session, job.target_id)
    else:  # A regrade may have corrected the problem meanwhile, or a retry changed the seed.
        jobs.add(session, BUILD, session.scalars(select(Instance.id).where(_WAITING), this).all())


def _fail(session: Session, job: Job, reason: str) -> None:
    session.execute(
        update(Instance)
        .where(Instance.id == job.target_id, Instance.status == "waiting")
        .values(status="failed", error=reason)
    )


def _limit_stalls(session: Session, problem_id: int, reason: str) -> None:
    """Stop a problem that stalls from delaying others: each stall costs a whole time limit."""
    ours = Instance.problem_id == problem_id
    waiting = ours & (Instance.status == "waiting")
    jobs.rerank(session, BUILD, select(Instance.id).where(waiting), jobs.Rank.SUSPECT)
    stalls = session.scalar(select(func.count()).where(ours, Instance.error.startswith(_STALL)))
    succeeded = session.scalar(select(exists().where(ours, Instance.status == "ready")))
    if (stalls or 0) >= MAX_STALLS and not succeeded:
        session.execute(update(Instance).where(waiting).values(status="failed", error=reason))


def _build(site: Site, job: Job) -> None:
    variant, reason = None, None
    with site.db.quick_read() as session:
        row = session.execute(_WANTED, {"this": job.target_id}).one_or_none()
        if not row:  # If the instance failed without a try, fail its job too, so operators see it.
            reason = session.scalar(select(Instance.error).where(Instance.id == job.target_id))
    try:
        if row:
            types = site.types.under(row.published_conventions)
            variant = types.build(row.Problem.plugin, row.seed, row.Problem.options)
    except StalledError as error:
        reason = f"{_STALL}{error}"
    except PluginError as error:
        reason = str(error)
    stalled = row and reason and reason.startswith(_STALL)
    with site.db.write() as session:
        if row and stalled:  # Two stalls of one problem would each wait for the other's rows.
            session.get(Problem, row.Problem.id, with_for_update={"key_share": True})
        if not (jobs.end(session, job.id, reason) and row):
            return
        if variant:
            _store(session, job, row, variant)
        elif reason:
            _fail(session, job, reason)
            if stalled:
                _limit_stalls(session, row.Problem.id, reason)


KIND = Kind(BUILD, _build, give_up=_fail)
