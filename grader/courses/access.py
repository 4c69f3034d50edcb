"""The one place that decides who may see and do what in a course.

Other modules get courses and assignments only from here. Anything outside the actor's courses is
reported as missing, so that nobody can find out which ids exist.

Assistants see all that instructors see, and may act for single students. Only instructors change
the course, its members and its assignments.
"""

from dataclasses import dataclass

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from grader.accounts.roles import DROPPED, INSTRUCTOR, STAFF, STUDENT
from grader.courses import members
from grader.errors import ForbiddenError, NotFoundError
from grader.store.tables import Assignment, Course, Enrolment, User


class RoleChecks:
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
class CourseAccess(RoleChecks):
    course: Course
    role: str


@dataclass(frozen=True)
class AssignmentAccess(RoleChecks):
    assignment: Assignment
    role: str


def missing(thing: str) -> NotFoundError:
    return NotFoundError(f"There is no such {thing} in your courses.")


def require_someone_else(actor: User, student_id: int) -> None:
    """Call this before staff do anything that can move one student's score.

    Staff who were once students of the course still have their work in it.
    """
    if actor.id == student_id:
        raise ForbiddenError(
            "This is your own work, so you cannot change its score. Ask someone else on the staff."
        )


_ROLE = select(Enrolment.role).where(
    Enrolment.course_id == bindparam("course"), Enrolment.user_id == bindparam("user")
)


def _role(session: Session, actor: User, course_id: int, thing: str) -> str:
    role = session.scalar(_ROLE, {"course": course_id, "user": actor.id})
    if role is None or role == DROPPED:
        raise missing(thing)
    return role


def lock_course(session: Session, course_id: int) -> Course:
    """Take this lock before you change a course's members, settings or regrades.

    Then, if a student joins during publishing, one of the two transactions sees the other.
    """
    return session.get_one(Course, course_id, with_for_update=True)


def course(session: Session, actor: User, course_id: int) -> CourseAccess:
    """A course that the actor teaches, assists in or takes."""
    role = _role(session, actor, course_id, "course")
    return CourseAccess(session.get_one(Course, course_id), role)


def staffed_course(session: Session, actor: User, course_id: int) -> Course:
    """A course that the actor teaches or assists in."""
    viewer = course(session, actor, course_id)
    viewer.require_staff()
    return viewer.course


def taught_course(session: Session, actor: User, course_id: int, *, lock: bool = False) -> Course:
    """A course that the actor teaches."""
    viewer = course(session, actor, course_id)
    viewer.require_teaching()
    return lock_course(session, course_id) if lock else viewer.course


def assignment(
    session: Session, actor: User, assignment_id: int, *, lock: bool = False
) -> AssignmentAccess:
    """An assignment in one of the actor's courses. Students cannot see drafts."""
    found = session.get(Assignment, assignment_id)
    if found is None:
        raise missing("assignment")
    viewer = AssignmentAccess(found, _role(session, actor, found.course_id, "assignment"))
    if not viewer.staff and found.published_at is None:
        raise missing("assignment")
    if not lock:
        return viewer
    lock_course(session, found.course_id)
    session.expunge_all()  # It may have changed while we waited for the lock.
    return assignment(session, actor, assignment_id)


def staffed_assignment(
    session: Session, actor: User, assignment_id: int, *, lock: bool = False
) -> Assignment:
    """An assignment of a course that the actor teaches or assists in."""
    viewer = assignment(session, actor, assignment_id, lock=lock)
    viewer.require_staff()
    return viewer.assignment


def taught_assignment(
    session: Session, actor: User, assignment_id: int, *, lock: bool = False
) -> Assignment:
    """An assignment of a course that the actor teaches."""
    viewer = assignment(session, actor, assignment_id, lock=lock)
    viewer.require_teaching()
    return viewer.assignment


def assignments(session: Session, course_id: int, *, drafts: bool) -> list[Assignment]:
    """A course's assignments, oldest first. The caller checks access: only staff see drafts."""
    query = select(Assignment).where(Assignment.course_id == course_id)
    if not drafts:
        query = query.where(Assignment.published_at.is_not(None))
    return list(session.scalars(query.order_by(Assignment.id)))


def student(session: Session, course_id: int, user_id: int) -> Enrolment:
    """A student of a course. The caller must check first that the actor may see them."""
    found = members.find(session, course_id, user_id)
    if found is None or found.role != STUDENT:
        raise NotFoundError("There is no such student in this course.")
    return found
