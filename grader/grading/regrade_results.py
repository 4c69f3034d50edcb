"""What a regrade does to each instance and to each student's points."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments.points import points_earned
from grader.grading import gradebook, mark_again, solve_again
from grader.grading.gradebook import points_text
from grader.grading.mark_again import Outcome, Record
from grader.grading.solve_again import Decision
from grader.plugin.records import PluginError
from grader.site import Site
from grader.store.tables import Assignment, Instance, Problem, Regrade


class Shift(NamedTuple):
    """An instance's score before and after a regrade, and the revision that was read."""

    revision: int | None = None
    before: float | None = None
    after: float | None = None

    @property
    def change(self) -> float:
        return round((self.after or 0) - (self.before or 0), 6)


@dataclass(frozen=True)
class Result:
    """`decision` is None unless the instance was solved again. `error` is why it is left alone."""

    outcome: Outcome
    decision: Decision | None = None
    error: str | None = None


def _columns(row: Assignment | Problem) -> dict[str, Any]:
    return {column.key: getattr(row, column.key) for column in row.__table__.columns}


def _copy(assignment: Assignment, problems: Mapping[str, Any]) -> Assignment:
    copy = Assignment(**_columns(assignment))
    copy.course = assignment.course
    copy.problems = [
        Problem(**_columns(each) | problems.get(str(each.id), {})) for each in assignment.problems
    ]
    return copy


def corrected(assignment: Assignment, regrade: Regrade) -> Assignment:
    """A copy of the assignment with the regrade's changes. It belongs to no session."""
    copy = _copy(assignment, regrade.problems)
    copy.marking = regrade.marking
    return copy


def recorded(regrade: Regrade, instance_id: int) -> Shift:
    return Shift(*regrade.scores.get(str(instance_id), ()))


def left_alone(
    site: Site, assignment: Assignment, problem: Problem, record: Record, why: str
) -> Result:
    """The result in which an instance keeps its question, keys and marks."""
    kept = mark_again.mark(site, assignment, problem, record, keep=len(record.history))
    return Result(kept, error=f"Problem {problem.position + 1}: {why}")


def _result(site: Site, regrade: Regrade, instance_id: int) -> Result:
    with site.db.read() as session:
        assignment, problem, record = mark_again.read(session, instance_id)
        instance, old = record.instance, None
        unused = instance.retired and not record.history
        if problem.id in regrade.solve_again and instance.status == "ready" and not unused:
            old = mark_again.stored_variant(session, instance)
    assignment = corrected(assignment, regrade)
    problem = assignment.problems[problem.position]
    try:
        if old is None:
            return Result(mark_again.mark(site, assignment, problem, record))
        offer = problem.id in regrade.offer
        return Result(*solve_again.solve(site, assignment, problem, record, old, offer=offer))
    except PluginError as error:
        return left_alone(site, assignment, problem, record, str(error))


def work_out(site: Site, regrade: Regrade, instance_id: int) -> Result:
    """Regrade one instance, and store nothing."""
    result = _result(site, regrade, instance_id)
    scorecard = result.outcome.scorecard
    # A reopened problem keeps the credit of the variant before, which the regrade changes too.
    if scorecard.kept is not None and (before := result.outcome.record.before):
        scorecard.keep(work_out(site, regrade, before.id).outcome.scorecard.to_keep())
    return result


def carried(session: Session, regrade: Regrade, outcome: Outcome) -> float | None:
    """The score of the variant that this one replaced, once that has been regraded."""
    if not (before := outcome.record.before):
        return None
    if regrade.status != "applying" and str(before.id) in regrade.scores:
        return recorded(regrade, before.id).after
    return session.scalar(select(Instance.score).where(Instance.id == before.id))


def shift_of(outcome: Outcome, carried: float | None) -> Shift:
    instance = outcome.record.instance
    after = outcome.scorecard.score(instance.override, carried)
    return Shift(instance.revision, instance.score, after)


def differ(before: float | None, after: float | None) -> bool:
    return points_text(before) != points_text(after)


def moves(session: Session, regrade: Regrade, assignment: Assignment) -> list[list[float | None]]:
    """Each student whose points change: their id, and their points before and after."""
    book = gradebook.fill(session, assignment.course, [assignment])
    before, after = _copy(assignment, regrade.previous), corrected(assignment, regrade)
    found = []
    for student in book.students:
        entries, points = book.problems_of(student.user_id, assignment), []
        row = book.entries[student.user_id]
        for side, version in (("before", before), ("after", after)):
            for problem, entry in entries:
                shift = recorded(regrade, entry.instance_id)
                score = getattr(shift, side) if differ(shift.before, shift.after) else entry.score
                row.put(problem.id, entry.instance_id, entry.status, score)
            points.append(book.points(student.user_id, [version]))
        if differ(*points):
            found.append([student.user_id, *points])
    return found


def reweighings(
    session: Session, regrade: Regrade, assignment: Assignment
) -> Iterator[tuple[int, str]]:
    """Each student whose points a drop or a change of points moves, and that move in words."""
    book = gradebook.fill(session, assignment.course, [assignment])
    after = corrected(assignment, regrade)
    for user_id in list(book.entries):
        for old, entry in book.problems_of(user_id, assignment):
            new = after.problems[old.position]
            was = points_earned(assignment, old, entry.score) or 0.0
            becomes = points_earned(after, new, entry.score) or 0.0
            if differ(was, becomes):
                cause = "a change of its points"
                if old.dropped or new.dropped:
                    cause = "dropping it" if new.dropped else "counting it again"
                move = f"from {points_text(was)} to {points_text(becomes)} points"
                yield user_id, f"problem {old.position + 1} {move}, by {cause}"
