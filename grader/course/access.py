"""The one place that decides who may see and do what.

Use cases get courses, assignments and instances only from here. Whatever lies outside the asker's
courses is reported as missing, so that ids cannot be probed.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Final

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.errors import ForbiddenError, NotFoundError
from grader.store.tables import Assignment, Course, Enrolment, Instance, Problem, User

INSTRUCTOR: Final = "instructor"
STUDENT: Final = "student"


@dataclass(frozen=True)
class CourseAccess:
    course: Course
    staff: bool


@dataclass(frozen=True)
class AssignmentAccess:
    assignment: Assignment
    staff: bool


@dataclass(frozen=True)
class InstanceAccess:
    instance: Instance
    problem: Problem
    assignment: Assignment
    staff: bool


def _is_staff(session: Session, actor: User, course_id: int | None, thing: str) -> bool:
    role = session.scalar(
        select(Enrolment.role).where(
            Enrolment.course_id == course_id, Enrolment.user_id == actor.id
        )
    )
    if role not in (INSTRUCTOR, STUDENT):
        raise _missing(thing)
    return role == INSTRUCTOR


def _missing(thing: str) -> NotFoundError:
    return NotFoundError(f"There is no such {thing} among yours.")


def _require_staff(staff: bool) -> None:
    if not staff:
        raise ForbiddenError("Only the course's instructors may do this.")


def require_instructor(actor: User) -> None:
    """Making courses and looking through problem types is for instructors' accounts."""
    if not actor.is_instructor:
        raise ForbiddenError("Only instructors may do this.")


def course(session: Session, actor: User, course_id: int) -> CourseAccess:
    """A course that the actor teaches or takes."""
    staff = _is_staff(session, actor, course_id, "course")
    return CourseAccess(session.get_one(Course, course_id), staff)


def taught_course(session: Session, actor: User, course_id: int, *, lock: bool = False) -> Course:
    """A course that the actor teaches.

    Whatever changes a course's people or assignments takes `lock`, so that a student who joins
    during publishing is seen by one of the two transactions.
    """
    _require_staff(_is_staff(session, actor, course_id, "course"))
    return session.get_one(Course, course_id, with_for_update=lock or None)


def assignment(session: Session, actor: User, assignment_id: int) -> AssignmentAccess:
    """An assignment of one of the actor's courses. To a student, a draft does not exist."""
    found = session.get(Assignment, assignment_id)
    if found is None:
        raise _missing("assignment")
    staff = _is_staff(session, actor, found.course_id, "assignment")
    if not staff and found.published_at is None:
        raise _missing("assignment")
    return AssignmentAccess(found, staff)


def taught_assignment(
    session: Session, actor: User, assignment_id: int, *, lock: bool = False
) -> Assignment:
    """An assignment of a course that the actor teaches."""
    seen = assignment(session, actor, assignment_id)
    _require_staff(seen.staff)
    if not lock:
        return seen.assignment
    taught_course(session, actor, seen.assignment.course_id, lock=True)
    session.expunge_all()  # It may have changed while we waited for the lock.
    return assignment(session, actor, assignment_id).assignment


def assignments(session: Session, seen: CourseAccess) -> list[Assignment]:
    """A course's assignments, oldest first; for a student, without the drafts."""
    query = select(Assignment).where(Assignment.course_id == seen.course.id)
    if not seen.staff:
        query = query.where(Assignment.published_at.is_not(None))
    return list(session.scalars(query.order_by(Assignment.id)))


def instance(session: Session, actor: User, instance_id: int) -> InstanceAccess:
    """The actor's own instance, or that of a student of theirs."""
    row = session.execute(
        select(Instance, Problem, Assignment)
        .join(Problem, Instance.problem_id == Problem.id)
        .join(Assignment, Problem.assignment_id == Assignment.id)
        .where(Instance.id == instance_id)
    ).one_or_none()
    if row is None:
        raise _missing("problem")
    staff = _is_staff(session, actor, row.Assignment.course_id, "problem")
    if not staff and row.Instance.user_id != actor.id:
        raise _missing("problem")
    return InstanceAccess(row.Instance, row.Problem, row.Assignment, staff)


def is_closed(assignment: Assignment, time: datetime) -> bool:
    """Whether an answer received at that time is too late."""
    return assignment.due_at is not None and time > assignment.due_at


def solution_released(assignment: Assignment, time: datetime, *, finished: bool) -> bool:
    """Whether a student may see the keys and the worked solution of an instance of theirs."""
    if assignment.solutions == "never":
        return False
    return is_closed(assignment, time) or (assignment.solutions == "when_finished" and finished)


def may_issue_link(actor: User, account: User, course_ids: set[int], taught: set[int]) -> bool:
    """Whether an instructor may make a set-password link for an account in `course_ids`.

    A link is the account, and anyone can be put on a class list. So it must open nothing that the
    instructor could not see already, unless they made the account and nobody has claimed it.
    """
    if account.is_instructor:
        return False
    return course_ids <= taught or (account.created_by == actor.id and not account.password_hash)
