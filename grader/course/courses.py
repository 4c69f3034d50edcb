"""Making and listing courses."""

from sqlalchemy import select

from grader.course import access
from grader.course.access import CourseAccess
from grader.course.site import Site
from grader.course.specs import CourseSpec
from grader.store.tables import Course, Enrolment, User


def create(site: Site, actor: User, spec: CourseSpec) -> Course:
    access.require_instructor(actor)
    with site.db.write() as session:
        session.add(course := Course(**spec.model_dump()))
        session.flush()
        session.add(Enrolment(course_id=course.id, user_id=actor.id, role=access.INSTRUCTOR))
        return course


def change(site: Site, actor: User, course_id: int, spec: CourseSpec) -> None:
    """Due times stay the same instants, and marks already given stay as they are."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id)
        course.title, course.timezone = spec.title, spec.timezone
        course.decimal_mark = spec.decimal_mark


def get_taught(site: Site, actor: User, course_id: int) -> Course:
    with site.db.read() as session:
        return access.taught_course(session, actor, course_id)


def get(site: Site, actor: User, course_id: int) -> CourseAccess:
    with site.db.read() as session:
        return access.course(session, actor, course_id)


def mine(site: Site, actor: User) -> list[CourseAccess]:
    """The courses that the actor teaches or takes, newest first."""
    with site.db.read() as session:
        rows = session.execute(
            select(Course, Enrolment.role)
            .join(Enrolment, Enrolment.course_id == Course.id)
            .where(Enrolment.user_id == actor.id)
            .where(Enrolment.role != access.DROPPED)
            .order_by(Course.id.desc())
        )
        return [CourseAccess(course, role) for course, role in rows]
