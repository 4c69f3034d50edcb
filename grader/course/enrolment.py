"""Who is in a course, and how they get in."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course import access, accounts
from grader.course.site import Site
from grader.errors import ForbiddenError, InvalidError, NotFoundError
from grader.store.tables import Course, Enrolment, User


@dataclass(frozen=True)
class People:
    course: Course
    instructors: list[Enrolment]
    students: list[Enrolment]
    dropped: list[Enrolment]
    linkable: set[int]


def members(session: Session, course_id: int, *roles: str) -> list[Enrolment]:
    """Those with any of the roles, by family name."""
    query = select(Enrolment).where(Enrolment.course_id == course_id, Enrolment.role.in_(roles))
    return sorted(
        session.scalars(query),
        key=lambda member: ((member.family or "").casefold(), member.name.casefold(), member.id),
    )


def add_instructor(site: Site, actor: User, course_id: int, login: str) -> None:
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        user = accounts.find(session, login)
        if user is None or not user.is_instructor:
            raise InvalidError(
                "No instructor has that account. Whoever runs this service can make one."
            )
        member = _member(session, course_id, user.id)
        member = member or Enrolment(course_id=course_id, user_id=user.id)
        member.role = access.INSTRUCTOR
        session.add(member)


def _member(session: Session, course_id: int, user_id: int) -> Enrolment | None:
    return session.scalar(
        select(Enrolment).where(Enrolment.course_id == course_id, Enrolment.user_id == user_id)
    )


def drop(site: Site, actor: User, course_id: int, user_id: int) -> None:
    """Take a student out of a course. Enrolling them again brings their work back."""
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        member = _member(session, course_id, user_id)
        if member is None or member.role == access.INSTRUCTOR:
            raise NotFoundError("There is no such student in this course.")
        member.role = access.DROPPED


def _linkable(session: Session, actor: User, course_id: int, among: list[Enrolment]) -> set[int]:
    classmates = select(Enrolment.user_id).where(Enrolment.course_id == course_id)
    courses_of = defaultdict(set)
    for user_id, course in session.execute(
        select(Enrolment.user_id, Enrolment.course_id).where(Enrolment.user_id.in_(classmates))
    ):
        courses_of[user_id].add(course)
    taught = set(
        session.scalars(
            select(Enrolment.course_id).where(
                Enrolment.user_id == actor.id, Enrolment.role == access.INSTRUCTOR
            )
        )
    )
    return {
        member.user_id
        for member in among
        if access.may_issue_link(actor, member.user, courses_of[member.user_id], taught)
    }


def people(site: Site, actor: User, course_id: int) -> People:
    with site.db.read() as session:
        course = access.taught_course(session, actor, course_id)
        students = members(session, course_id, access.STUDENT)
        return People(
            course,
            members(session, course_id, access.INSTRUCTOR),
            students,
            members(session, course_id, access.DROPPED),
            _linkable(session, actor, course_id, students),
        )


def issue_links(
    site: Site, actor: User, course_id: int, user_id: int | None = None
) -> list[tuple[Enrolment, str]]:
    """A set-password path for one student, or for all who have no password yet."""
    with site.db.write() as session:
        access.taught_course(session, actor, course_id)
        wanted = [
            member
            for member in members(session, course_id, access.STUDENT)
            if (member.user_id == user_id if user_id else not member.user.password_hash)
        ]
        allowed = _linkable(session, actor, course_id, wanted)
        if user_id and not allowed:
            raise ForbiddenError(
                "That account is not your student's alone. Whoever runs this service can make "
                "its link."
            )
        return [
            (m, accounts.issue_link(session, m.user_id, issued_by=actor.id))
            for m in wanted
            if m.user_id in allowed
        ]
