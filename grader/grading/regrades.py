"""Correcting a published assignment: first a dry run that shows what changes, then the regrade."""

from collections import defaultdict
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
from grader.grading import passback, regrade_results, score_updates, stale_dry_runs
from grader.grading.regrade_results import corrected
from grader.grading.solve_again import Case
from grader.grading.specs import Correction, RegradeSpec
from grader.site import Site
from grader.store import jobs
from grader.store.tables import (
    Assignment,
    Content,
    Enrolment,
    Instance,
    Problem,
    Regrade,
    User,
    now,
)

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


class StaleError(ConflictError):
    """A dry run was out of date, so it was not applied. `repeat_id` is the new dry run."""

    def __init__(self, why: str, repeat_id: int) -> None:
        super().__init__(f"Nothing was applied. {why} A new dry run has started: id {repeat_id}.")
        self.why, self.repeat_id = why, repeat_id


@dataclass(frozen=True)
class CaseCount:
    """How many students' questions of one problem fare alike, for the same reason."""

    problem: int
    case: Case
    reason: str
    students: int


@dataclass(frozen=True)
class Report:
    """`error` is why the job failed. `possible` is the assignment's points after the regrade.

    `repeated_by` is the dry run that was started because this one was out of date.
    """

    regrade: Regrade
    assignment: Assignment
    possible: float
    moves: list[Move]
    error: str | None
    repeated_by: int | None

    @property
    def cases(self) -> list[CaseCount]:
        return [CaseCount(*each) for each in sorted(self.regrade.cases)]

    @property
    def running(self) -> bool:
        return self.regrade.status in ("checking", "applying") and not self.error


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


def _problem_changes(problem: Problem, wanted: dict[str, Any], correction: Correction) -> list[str]:
    words = {
        "points": f"points from {problem.points:g} to {wanted.get('points', 0):g}",
        "dropped": "dropped" if wanted.get("dropped") else "counts again",
        "file_version": f"version {wanted.get('file_version')} of its file",
    }
    changes = [text for name, text in words.items() if name in wanted]
    if "tolerances" in wanted:
        changes += _differences("tolerance of ", problem.tolerances, wanted["tolerances"])
    if correction.solve_again:
        changes.append("solved again with the newest version")
    if correction.offer_new:
        changes.append("students who keep an older question may take the new one")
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
    regrade.previous, regrade.offer = {}, []
    if spec.marking:
        assignments.check_marking(site, spec.marking, assignment.problems, assignment)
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
            regrade.offer += [problem.id] if correction.offer_new else []
        elif correction.offer_new:
            raise InvalidError(
                f"To offer the new question of problem {correction.problem}, "
                "also take its newest version."
            )
        else:
            _check_part_names(site, problem, correction.tolerances or ())
        regrade.problems[str(problem.id)] = wanted = _changed_columns(site, problem, correction)
        regrade.changes += _problem_changes(problem, wanted, correction)
        regrade.previous[str(problem.id)] = {"points": problem.points, "dropped": problem.dropped}
    check_pools(corrected(assignment, regrade))
    return regrade


def _begin(session: Session, regrade: Regrade, status: str) -> None:
    ours = Instance.problem_id.in_(instances.problem_ids(regrade.assignment_id))
    extent = select(func.count(), func.max(Instance.id)).where(ours)
    regrade.total, regrade.last_id = session.execute(extent).one()
    regrade.status, regrade.cursor, regrade.done = status, 0, 0
    regrade.cases, regrade.faults = [], {}
    session.add(regrade)
    session.flush()
    # Someone is watching a dry run, and must not wait for another class's problems to be prepared.
    rank = jobs.Rank.AWAITED if status == "checking" else jobs.Rank.NORMAL
    jobs.add(session, REGRADE, [regrade.id], rank)


def _failure(session: Session, regrade: Regrade) -> str | None:
    job = jobs.latest(session, REGRADE, regrade.id)
    return job.error if job and job.status == "failed" else None


def check(
    site: Site, actor: User, assignment_id: int, spec: RegradeSpec, repeats: int | None = None
) -> int:
    """Start a dry run. It changes no score, and replaces any dry run that was not applied."""
    with site.db.read() as session:
        taught = access.taught_assignment(session, actor, assignment_id)
        ours = Regrade.assignment_id == assignment_id
        count_applied = select(func.count()).where(ours, Regrade.status == "applied")
        applied_before = session.scalar(count_applied)
    regrade = _draft(site, taught, spec)
    regrade.actor_id, regrade.repeats, regrade.moves, regrade.scores = actor.id, repeats, [], {}
    with site.db.write() as session:
        if not access.taught_assignment(session, actor, assignment_id, lock=True).published_at:
            raise ConflictError("This is a draft, so it needs no regrade. Edit it instead.")
        busy = session.scalar(select(exists().where(ours, Regrade.status == "applying")))
        if busy or session.scalar(count_applied) != applied_before:
            raise ConflictError("Another regrade is being applied. Wait for it to finish.")
        unused = Regrade.status.in_(("checking", "checked"))
        session.execute(update(Regrade).where(ours, unused).values(status="replaced", scores={}))
        _begin(session, regrade, "checking")
        return regrade.id


def _find(session: Session, assignment: Assignment, regrade_id: int) -> Regrade:
    regrade = session.get(Regrade, regrade_id)
    if regrade is None or regrade.assignment_id != assignment.id:
        raise NotFoundError("This assignment has no such regrade.")
    return regrade


def _spec_of(assignment: Assignment, regrade: Regrade) -> RegradeSpec:
    """The request that would make this dry run again."""
    problems = [
        {name: wanted[name] for name in ("points", "tolerances", "dropped") if name in wanted}
        | {"problem": problem.position + 1, "solve_again": problem.id in regrade.solve_again}
        | {"offer_new": problem.id in regrade.offer}
        for problem in assignment.problems
        if (wanted := regrade.problems.get(str(problem.id))) is not None
    ]
    given = {"reason": regrade.reason, "marking": regrade.marking, "problems": problems}
    return RegradeSpec.model_validate(given)


def _repeat_of(session: Session, regrade_id: int) -> int | None:
    return session.scalar(select(func.max(Regrade.id)).where(Regrade.repeats == regrade_id))


def _repeat_if_stale(site: Site, actor: User, assignment_id: int, regrade_id: int) -> str:
    """Refuse a dry run that is out of date, and start it again. Otherwise return its status."""
    with site.db.read() as session:
        assignment = access.taught_assignment(session, actor, assignment_id)
        regrade = _find(session, assignment, regrade_id)
    if regrade.status == "checked" and (why := stale_dry_runs.why_stale(site, assignment, regrade)):
        with site.db.read() as session:  # The other half of a double click may have been faster.
            status = _find(session, assignment, regrade_id).status
        if status == "checked":
            spec = _spec_of(assignment, regrade)
            raise StaleError(why, check(site, actor, assignment_id, spec, regrade_id))
    return regrade.status


def apply(site: Site, actor: User, assignment_id: int, regrade_id: int) -> None:
    """Make the corrections and start marking again. If the regrade's job failed, restart it."""
    status = _repeat_if_stale(site, actor, assignment_id, regrade_id)
    with site.db.write() as session:
        assignment = access.taught_assignment(session, actor, assignment_id, lock=True)
        regrade = _find(session, assignment, regrade_id)
        if regrade.status in ("applying", "applied"):
            jobs.add(session, REGRADE, [regrade.id] if _failure(session, regrade) else [])
            return
        if repeat := _repeat_of(session, regrade_id):
            raise StaleError("That dry run was out of date.", repeat)
        if regrade.status == "replaced":
            raise ConflictError("A later dry run has replaced this one.")
        if status != "checked":
            raise ConflictError("The dry run has not finished.")
        regrade.actor_id, regrade.applied_at = actor.id, now()
        changes = "; ".join(regrade.changes) or "marked again"
        detail = f"{changes}. Reason: {regrade.reason}"
        audit.record(session, actor.id, assignment, "regrade", detail)
        score_updates.outdate(session, assignment)
        for student_id, move in regrade_results.reweighings(session, regrade, assignment):
            audit.record(session, actor.id, assignment, "regrade", move, student_id)
        assignment.marking = regrade.marking
        for problem in assignment.problems:
            for name, value in regrade.problems.get(str(problem.id), {}).items():
                setattr(problem, name, value)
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


def file_versions_held(site: Site, actor: User, assignment_id: int) -> dict[int, dict[int, int]]:
    """By problem id, how many students have each version of its file. Version 0 is unknown."""
    version = Instance.file_version
    query = select(Instance.problem_id, version, func.count()).join(Problem)
    query = query.where(Problem.assignment_id == assignment_id, Problem.file_version.is_not(None))
    query = query.where(Instance.status == "ready", ~Instance.retired)
    held = defaultdict[int, dict[int, int]](dict)
    with site.db.read() as session:
        access.staffed_assignment(session, actor, assignment_id)
        rows = session.execute(query.group_by(Instance.problem_id, version).order_by(version))
        for problem_id, number, count in rows:
            held[problem_id][number or 0] = count
    return held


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
        repeat = _repeat_of(session, regrade_id)
    moves = [Move(students[user_id], before, after) for user_id, before, after in regrade.moves]
    possible = points_possible([corrected(assignment, regrade)])
    return Report(regrade, assignment, possible, moves, error, repeat)
