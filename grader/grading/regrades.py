"""Correcting a published assignment: first a dry run that shows what changes, then the regrade."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from sqlalchemy import exists, func, select, update
from sqlalchemy.orm import Session

from grader.answers.kinds import KINDS
from grader.assignments import assignments, instances, problem_types
from grader.assignments.points import check_pools, points_possible
from grader.courses import access, audit
from grader.errors import ConflictError, InvalidError, NotFoundError
from grader.grading import passback, score_updates
from grader.grading.specs import Correction, RegradeSpec
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Assignment, Content, Enrolment, Instance, Problem, Regrade, User

REGRADE = "regrade"

_SAMPLE = 20


@dataclass(frozen=True)
class Move:
    student: Enrolment
    before: float | None
    after: float | None

    @property
    def falls(self) -> bool:
        return (self.after or 0) < (self.before or 0)


@dataclass(frozen=True)
class Report:
    """`error` is why the job failed. `possible` is the assignment's points after the regrade."""

    regrade: Regrade
    assignment: Assignment
    possible: float
    moves: list[Move]
    error: str | None

    @property
    def running(self) -> bool:
        return self.regrade.status in ("checking", "applying") and not self.error


def _columns(row: Assignment | Problem) -> dict[str, Any]:
    return {column.key: getattr(row, column.key) for column in row.__table__.columns}


def corrected(assignment: Assignment, regrade: Regrade) -> Assignment:
    """A copy of the assignment with the regrade's changes. It belongs to no session."""
    copy = Assignment(**_columns(assignment) | {"marking": regrade.marking})
    copy.course = assignment.course
    copy.problems = [
        Problem(**_columns(each) | regrade.problems.get(str(each.id), {}))
        for each in assignment.problems
    ]
    return copy


def _changed_columns(site: Site, problem: Problem, correction: Correction) -> dict[str, Any]:
    wanted = correction.model_dump(mode="json", include={"points", "tolerances", "dropped"})
    wanted = {name: value for name, value in wanted.items() if value is not None}
    if correction.solve_again:
        wanted |= problem_types.corrected_columns(site, problem)
    return {name: value for name, value in wanted.items() if value != getattr(problem, name)}


def _setting_text(setting: float | dict[str, Any] | None) -> str:
    """Describe a share of credit or a tolerance."""
    if not isinstance(setting, dict):
        return "the default" if setting is None else audit.score_text(setting)
    kind, value = setting["kind"], setting["value"]
    texts = {"relative": f"{100 * value:g}%", "figures": f"{value:g} figures"}
    return texts.get(kind, f"±{value:g}")


def _differences(what: str, before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    return [
        f"{what}{name} from {_setting_text(before.get(name))} to {_setting_text(after.get(name))}"
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def _marking_changes(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    old, new = (
        {"tolerance": each["tolerance"], "follow-through": each["follow_through"]}
        | {f"credit for {name}": share for name, share in each["mistake_credit"].items()}
        for each in (before, after)
    )
    return _differences("", old, new)


def _problem_changes(problem: Problem, wanted: dict[str, Any], *, solve_again: bool) -> list[str]:
    words = {
        "points": f"points from {problem.points:g} to {wanted.get('points', 0):g}",
        "dropped": "dropped" if wanted.get("dropped") else "counts again",
        "file_version": f"version {wanted.get('file_version')} of its file",
    }
    changes = [text for name, text in words.items() if name in wanted]
    if "tolerances" in wanted:
        changes += _differences("tolerance of ", problem.tolerances, wanted["tolerances"])
    if solve_again:
        changes.append("solved again")
    return [f"problem {problem.position + 1}: {change}" for change in changes]


def _check_part_names(site: Site, problem: Problem, names: Iterable[str]) -> None:
    """Refuse a part name that no variant has. Variants may have different parts."""
    unknown, known = set(names) - problem.tolerances.keys(), set()
    query = select(Content.parts).join(Instance).where(Instance.problem_id == problem.id)
    with site.db.read() as session:
        for parts in session.scalars(query.execution_options(yield_per=50)) if unknown else ():
            known |= {part["name"] for part in parts}
            if unknown <= known:
                return
    if known:
        raise InvalidError(
            f"Problem {problem.position + 1} has no part {min(unknown - known)!r}. "
            f"Its parts are {', '.join(sorted(known))}."
        )


def _draft(site: Site, assignment: Assignment, spec: RegradeSpec) -> Regrade:
    regrade = Regrade(assignment_id=assignment.id, reason=spec.reason, marking=assignment.marking)
    regrade.changes, regrade.problems, regrade.solve_again = [], {}, []
    if spec.marking:
        assignments.check_marking(site, spec.marking, assignment.problems)
        # What the request leaves out stays as it is.
        given = spec.marking.model_dump(mode="json")
        regrade.marking = assignment.marking | {n: given[n] for n in spec.marking.model_fields_set}
        regrade.changes += _marking_changes(assignment.marking, regrade.marking)
    for correction in spec.problems:
        if correction.problem > len(assignment.problems):
            raise InvalidError(f"This assignment has no problem {correction.problem}.")
        problem = assignment.problems[correction.problem - 1]
        if str(problem.id) in regrade.problems:
            raise InvalidError(f"Problem {correction.problem} is listed twice.")
        if correction.solve_again:
            regrade.solve_again += [problem.id]
        else:
            _check_part_names(site, problem, correction.tolerances or ())
        regrade.problems[str(problem.id)] = wanted = _changed_columns(site, problem, correction)
        regrade.changes += _problem_changes(problem, wanted, solve_again=correction.solve_again)
    check_pools(corrected(assignment, regrade))
    return regrade


def _begin(session: Session, regrade: Regrade, status: str) -> None:
    ours = Instance.problem_id.in_(instances.problem_ids(regrade.assignment_id))
    regrade.total = session.scalar(select(func.count()).where(ours)) or 0
    regrade.status, regrade.cursor, regrade.done = status, 0, 0
    regrade.scores, regrade.faults = {}, {}
    session.add(regrade)
    session.flush()
    # Someone is watching a dry run, and must not wait for another class's problems to be prepared.
    rank = jobs.Rank.AWAITED if status == "checking" else jobs.Rank.NORMAL
    jobs.add(session, REGRADE, [regrade.id], rank)


def _failure(session: Session, regrade: Regrade) -> str | None:
    job = jobs.latest(session, REGRADE, regrade.id)
    return job.error if job and job.status == "failed" else None


def check(site: Site, actor: User, assignment_id: int, spec: RegradeSpec) -> int:
    """Start a dry run. It changes no score, and replaces any dry run that was not applied."""
    with site.db.read() as session:
        taught = access.taught_assignment(session, actor, assignment_id)
        ours = Regrade.assignment_id == assignment_id
        count_applied = select(func.count()).where(ours, Regrade.status == "applied")
        applied_before = session.scalar(count_applied)
    regrade = _draft(site, taught, spec)
    regrade.actor_id, regrade.moves = actor.id, []
    with site.db.write() as session:
        if not access.taught_assignment(session, actor, assignment_id, lock=True).published_at:
            raise ConflictError("This is a draft, so it needs no regrade. Edit it instead.")
        busy = session.scalar(select(exists().where(ours, Regrade.status == "applying")))
        if busy or session.scalar(count_applied) != applied_before:
            raise ConflictError("Another regrade is being applied. Wait for it to finish.")
        unused = Regrade.status.in_(("checking", "checked"))
        session.execute(update(Regrade).where(ours, unused).values(status="replaced"))
        _begin(session, regrade, "checking")
        return regrade.id


def _find(session: Session, assignment: Assignment, regrade_id: int) -> Regrade:
    regrade = session.get(Regrade, regrade_id)
    if regrade is None or regrade.assignment_id != assignment.id:
        raise NotFoundError("This assignment has no such regrade.")
    return regrade


def apply(site: Site, actor: User, assignment_id: int, regrade_id: int) -> None:
    """Make the corrections and start marking again. If the regrade's job failed, restart it."""
    with site.db.write() as session:
        assignment = access.taught_assignment(session, actor, assignment_id, lock=True)
        regrade = _find(session, assignment, regrade_id)
        if regrade.status in ("applying", "applied"):
            jobs.add(session, REGRADE, [regrade.id] if _failure(session, regrade) else [])
            return
        if regrade.status == "replaced":
            raise ConflictError("A later dry run has replaced this one.")
        if regrade.status != "checked":
            raise ConflictError("The dry run has not finished.")
        assignment.marking = regrade.marking
        for problem in assignment.problems:
            for name, value in regrade.problems.get(str(problem.id), {}).items():
                setattr(problem, name, value)
        regrade.actor_id = actor.id
        changes = "; ".join(regrade.changes) or "marked again"
        detail = f"{changes}. Reason: {regrade.reason}"
        audit.record(session, actor.id, assignment, "regrade", detail)
        score_updates.outdate(session, assignment)
        to_solve = Instance.problem_id.in_(regrade.solve_again) & ~Instance.retired
        instances.rebuild_failed(session, to_solve)
        passback.queue(session, assignment)
        _begin(session, regrade, "applying")


def part_labels(site: Site, actor: User, assignment_id: int) -> dict[int, dict[str, str]]:
    """The labels of each problem's parts that take a tolerance, from its first few variants."""
    with site.db.read() as session:
        problems = access.staffed_assignment(session, actor, assignment_id).problems
        labels = {each.id: {name: name for name in each.tolerances} for each in problems}
        place = func.row_number().over(partition_by=Instance.problem_id, order_by=Instance.id)
        ranked = (
            select(Instance.id, Instance.problem_id, place.label("place"))
            .where(Instance.problem_id.in_(labels), Instance.status == "ready")
            .subquery()
        )
        for problem_id, parts in session.execute(
            select(ranked.c.problem_id, Content.parts)
            .join(Content, Content.id == ranked.c.id)
            .where(ranked.c.place <= _SAMPLE)
        ):
            labels[problem_id] |= {
                p["name"]: p["label"] for p in parts if KINDS[p["kind"]].default_tolerance
            }
        return labels


def of_assignment(site: Site, actor: User, assignment_id: int) -> list[Regrade]:
    """An assignment's regrades, newest first."""
    with site.db.read() as session:
        access.staffed_assignment(session, actor, assignment_id)
        query = select(Regrade).where(Regrade.assignment_id == assignment_id)
        return list(session.scalars(query.order_by(Regrade.id.desc())))


def report(site: Site, actor: User, assignment_id: int, regrade_id: int) -> Report:
    with site.db.read() as session:
        assignment = access.staffed_assignment(session, actor, assignment_id)
        regrade = _find(session, assignment, regrade_id)
        members = select(Enrolment).where(Enrolment.course_id == assignment.course_id)
        students = {m.user_id: m for m in session.scalars(members)} if regrade.moves else {}
        error = _failure(session, regrade)
    moves = [Move(students[user_id], before, after) for user_id, before, after in regrade.moves]
    possible = points_possible([corrected(assignment, regrade)])
    return Report(regrade, assignment, possible, moves, error)
