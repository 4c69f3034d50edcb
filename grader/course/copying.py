"""Copying a course to a new term."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from grader.course import access, assignments
from grader.course.site import Site
from grader.course.specs import CopySpec
from grader.errors import InvalidError
from grader.store.tables import Assignment, Course, Enrolment, Problem, User

_PROBLEM = ("position", "type", "title", "points", "options", "tolerances", "pool", "file_version")


def _shifted(time: datetime | None, days: int, timezone: str) -> datetime | None:
    """The same time on the wall clock. One that clocks skip or repeat is taken at its latest."""
    if time is None:
        return None
    local = time.astimezone(ZoneInfo(timezone)) + timedelta(days=days)
    if not 2000 <= local.year <= 2200:
        raise InvalidError(f"That shift would put a time in the year {local.year}.")
    return max(local.replace(fold=fold).astimezone(UTC) for fold in (0, 1))


def _draft(assignment: Assignment, course: Course, days: int) -> Assignment:
    terms = assignments.terms_of(assignment)
    terms |= {name: _shifted(terms[name], days, course.timezone) for name in assignments.TIMES}
    return Assignment(
        course=course,
        marking=assignment.marking,
        pools=assignment.pools,
        problems=[Problem(**{n: getattr(p, n) for n in _PROBLEM}) for p in assignment.problems],
        **assignments.term_columns(terms, course.timezone),
    )


def copy(site: Site, actor: User, course_id: int, spec: CopySpec) -> int:
    """The settings, and every assignment as a draft. No people and no work come along."""
    access.require_instructor(actor)
    with site.db.write() as session:
        seen = access.course(session, actor, course_id)
        seen.require_teaching()
        old = seen.course
        new = Course(title=spec.title, timezone=old.timezone, decimal_mark=old.decimal_mark)
        session.add(new)
        session.flush()
        session.add(Enrolment(course_id=new.id, user_id=actor.id, role=access.INSTRUCTOR))
        for each in access.assignments(session, seen):
            session.add(_draft(each, new, spec.days))
            session.flush()
        return new.id
