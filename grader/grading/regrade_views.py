"""What staff read about regrades: their reports, and what the form for a new one needs."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import func, select

from grader.answers.kinds import KINDS
from grader.assignments.points import points_possible
from grader.courses import access
from grader.grading.regrade_results import corrected
from grader.grading.regrades import failure, find, repeat_of
from grader.grading.solve_again import Case
from grader.site import Site
from grader.store.tables import Assignment, Content, Enrolment, Instance, Problem, Regrade, User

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
        regrade = find(session, assignment, regrade_id)
        members = select(Enrolment).where(Enrolment.course_id == assignment.course_id)
        students = {m.user_id: m for m in session.scalars(members)} if regrade.moves else {}
        error = failure(session, regrade)
        repeat = repeat_of(session, regrade_id)
    moves = [Move(students[user_id], before, after) for user_id, before, after in regrade.moves]
    possible = points_possible([corrected(assignment, regrade)])
    return Report(regrade, assignment, possible, moves, error, repeat)
