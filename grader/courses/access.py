"""The one place that decides who may see and do what.

Use cases get courses, assignments and instances only from here. Whatever lies outside the asker's
courses is reported as missing, so that ids cannot be probed.

A course's staff are its instructors and assistants. Assistants see all that instructors see, and
may deal with single students; only instructors change the course, its people and its assignments.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Final

from sqlalchemy import Text, and_, bindparam, cast, select
from sqlalchemy.orm import Session, joinedload, load_only, raiseload

from grader.assignments import student_settings
from grader.assignments.student_settings import Conditions
from grader.errors import ConflictError, ForbiddenError, NotFoundError
from grader.store.tables import (
    Arrangement,
    Assignment,
    Content,
    Course,
    Enrolment,
    Instance,
    Problem,
    User,
)

INSTRUCTOR: Final = "instructor"
ASSISTANT: Final = "assistant"
STUDENT: Final = "student"
# The role of someone who has left: they see nothing, and their work stays.
DROPPED: Final = "dropped"
STAFF: Final = (INSTRUCTOR, ASSISTANT)


class _Role:
    role: str

    @property
    def staff(self) -> bool:
        return self.role in STAFF

    @property
    def teaches(self) -> bool:
        return self.role == INSTRUCTOR

    def require_staff(self) -> None:
        if not self.staff:
            raise ForbiddenError("Only the course's instructors and assistants may do this.")

    def require_teaching(self) -> None:
        if not self.teaches:
            raise ForbiddenError("Only the course's instructors may do this.")


@dataclass(frozen=True)
class CourseAccess(_Role):
    course: Course
    role: str


@dataclass(frozen=True)
class AssignmentAccess(_Role):
    assignment: Assignment
    role: str


@dataclass(frozen=True)
class InstanceAccess(_Role):
    """`parts` is their JSON, keys and all. The assignment comes without its list of problems."""

    instance: Instance
    problem: Problem
    assignment: Assignment
    conditions: Conditions
    parts: str | None
    role: str


def _missing(thing: str) -> NotFoundError:
    return NotFoundError(f"There is no such {thing} among yours.")


_ROLE = select(Enrolment.role).where(
    Enrolment.course_id == bindparam("course"), Enrolment.user_id == bindparam("user")
)


def _role(session: Session, actor: User, course_id: int, thing: str) -> str:
    role = session.scalar(_ROLE, {"course": course_id, "user": actor.id})
    if role is None or role == DROPPED:
        raise _missing(thing)
    return role


def require_instructor(actor: User) -> None:
    """Making courses and looking through problem types is for instructors' accounts."""
    if not actor.is_instructor:
        raise ForbiddenError("Only instructors may do this.")


def require_admin(actor: User) -> None:
    """An administrator runs the service, and has no place in any course by that alone."""
    if not actor.is_admin:
        raise ForbiddenError("Only administrators may do this.")


def lock_course(session: Session, course_id: int) -> Course:
    """Whatever changes a course's people, terms or corrections takes this lock first.

    So a student who joins during publishing is seen by one of the two transactions.
    """
    return session.get_one(Course, course_id, with_for_update=True)


def course(session: Session, actor: User, course_id: int) -> CourseAccess:
    """A course that the actor teaches, assists in or takes."""
    role = _role(session, actor, course_id, "course")
    return CourseAccess(session.get_one(Course, course_id), role)


def staffed_course(session: Session, actor: User, course_id: int) -> Course:
    """A course that the actor teaches or assists in."""
    seen = course(session, actor, course_id)
    seen.require_staff()
    return seen.course


def taught_course(session: Session, actor: User, course_id: int, *, lock: bool = False) -> Course:
    """A course that the actor teaches."""
    seen = course(session, actor, course_id)
    seen.require_teaching()
    return lock_course(session, course_id) if lock else seen.course


def assignment(
    session: Session, actor: User, assignment_id: int, *, lock: bool = False
) -> AssignmentAccess:
    """An assignment of one of the actor's courses. To a student, a draft does not exist."""
    found = session.get(Assignment, assignment_id)
    if found is None:
        raise _missing("assignment")
    seen = AssignmentAccess(found, _role(session, actor, found.course_id, "assignment"))
    if not seen.staff and found.published_at is None:
        raise _missing("assignment")
    if not lock:
        return seen
    lock_course(session, found.course_id)
    session.expunge_all()  # It may have changed while we waited for the lock.
    return assignment(session, actor, assignment_id)


def staffed_assignment(
    session: Session, actor: User, assignment_id: int, *, lock: bool = False
) -> Assignment:
    """An assignment of a course that the actor teaches or assists in."""
    seen = assignment(session, actor, assignment_id, lock=lock)
    seen.require_staff()
    return seen.assignment


def taught_assignment(
    session: Session, actor: User, assignment_id: int, *, lock: bool = False
) -> Assignment:
    """An assignment of a course that the actor teaches."""
    seen = assignment(session, actor, assignment_id, lock=lock)
    seen.require_teaching()
    return seen.assignment


def assignments(session: Session, seen: CourseAccess) -> list[Assignment]:
    """A course's assignments, oldest first; for a student, without the drafts."""
    query = select(Assignment).where(Assignment.course_id == seen.course.id)
    if not seen.staff:
        query = query.where(Assignment.published_at.is_not(None))
    return list(session.scalars(query.order_by(Assignment.id)))


def student(session: Session, course_id: int, user_id: int) -> Enrolment:
    """A student of a course, for staff who have been let into it."""
    found = session.scalar(
        select(Enrolment).where(
            Enrolment.course_id == course_id,
            Enrolment.user_id == user_id,
            Enrolment.role == STUDENT,
        )
    )
    if found is None:
        raise NotFoundError("There is no such student in this course.")
    return found


def require_shown(own: Conditions, time: datetime) -> None:
    """A student sees no problem before it opens, or before their sitting begins."""
    if not own.is_open_yet(time):
        raise ConflictError("This assignment has not opened yet.")
    if own.awaits_start(time):
        raise ConflictError("This is a timed sitting, and it has not been started.")


# One statement, so that an instance's revision is read together with all that it vouches for.
_INSTANCE = (
    select(Instance, Problem, Assignment, Arrangement, cast(Content.parts, Text), Enrolment.role)
    .join(Problem, Instance.problem_id == Problem.id)
    .join(Assignment, Problem.assignment_id == Assignment.id)
    .join(
        Enrolment,
        and_(Enrolment.course_id == Assignment.course_id, Enrolment.user_id == bindparam("actor")),
    )
    .outerjoin(
        Arrangement,
        and_(Arrangement.assignment_id == Assignment.id, Arrangement.user_id == Instance.user_id),
    )
    .outerjoin(Content, Content.id == Instance.id)
    .where(Instance.id == bindparam("id"), Enrolment.role != DROPPED)
    .options(raiseload(Assignment.problems))
)
# With many threads, each column read costs a turn at Python's lock.
_TO_MARK = _INSTANCE.options(
    load_only(
        *(Instance.user_id, Instance.status, Instance.own_check, Instance.retired),
        *(Instance.carried, Instance.override, Instance.revision, Instance.answered_at),
    ),
    load_only(Problem.type, Problem.file_version, Problem.tolerances),
    joinedload(Assignment.course).load_only(Course.timezone, Course.decimal_mark),
)


def instance(
    session: Session, actor: User, instance_id: int, time: datetime, *, to_mark: bool = False
) -> InstanceAccess:
    """The actor's own instance, or a student's of theirs; with `to_mark`, only what that needs."""
    row = session.execute(
        _TO_MARK if to_mark else _INSTANCE, {"id": instance_id, "actor": actor.id}
    ).one_or_none()
    if row is None:
        raise _missing("problem")
    found, problem, assigned, arrangement, parts, role = row
    seen = InstanceAccess(
        found, problem, assigned, student_settings.of(assigned, arrangement), parts, role
    )
    if not seen.staff:
        if found.user_id != actor.id:
            raise _missing("problem")
        require_shown(seen.conditions, time)
    return seen


def may_issue_link(
    actor: User, account: User, course_ids: set[int], taught: set[int], staffed: set[int]
) -> bool:
    """Whether an instructor may make a set-password link for an account in `course_ids`.

    A link is the account, and anyone can be put on a class list. So it must open nothing that the
    instructor could not see already, unless they made the account, still teach it, and nobody has
    claimed it. Even then it must not open another's course in which the account is `staffed`.
    """
    if account.is_instructor or account.is_admin or not staffed <= taught:
        return False
    unclaimed = account.created_by == actor.id and not account.claimed
    return course_ids <= taught or (unclaimed and bool(course_ids & taught))
