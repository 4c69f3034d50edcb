"""Copying an assignment within its course, and a course to a new term."""

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from pydantic import Field

from grader.accounts import roles
from grader.answers import Value
from grader.assignments import assignments
from grader.courses import access
from grader.errors import InvalidError
from grader.inputs import Line
from grader.site import Site
from grader.store.tables import Assignment, Course, Enrolment, Problem, User

_PROBLEM = ("position", "type", "title", "points", "options", "tolerances", "pool", "file_version")


class CopySpec(Value):
    """A course's copy for a new term. Every time moves by so many days on the wall clock."""

    title: Line
    days: int = Field(default=0, ge=-3660, le=3660)


def _shifted(time: datetime | None, days: int, timezone: str) -> datetime | None:
    """The same time on the wall clock. One that clocks skip or repeat is taken at its latest."""
    if time is None:
        return None
    local = time.astimezone(ZoneInfo(timezone)) + timedelta(days=days)
    if not 2000 <= local.year <= 2200:
        raise InvalidError(f"That shift would put a time in the year {local.year}.")
    return max(local.replace(fold=fold).astimezone(UTC) for fold in (0, 1))


def _draft(assignment: Assignment, course: Course, terms: Mapping[str, Any]) -> Assignment:
    return Assignment(
        course=course,
        marking=assignment.marking,
        pools=assignment.pools,
        problems=[Problem(**{n: getattr(p, n) for n in _PROBLEM}) for p in assignment.problems],
        **assignments.setting_columns(terms, course.timezone),
    )


def duplicate(site: Site, actor: User, course_id: int, assignment_id: int, title: str) -> int:
    """A draft like another of the course's assignments, without its times."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        model = session.get(Assignment, assignment_id)
        if model is None or model.course_id != course_id:
            raise InvalidError(
                "This course has no such assignment to copy. It may have been deleted."
            )
        terms = assignments.settings_of(model) | dict.fromkeys(assignments.TIMES) | {"title": title}
        session.add(draft := _draft(model, course, terms))
        session.flush()
        return draft.id


def copy(site: Site, actor: User, course_id: int, spec: CopySpec) -> int:
    """The settings, and every assignment as a draft. No people and no work come along."""
    roles.require_instructor(actor)
    with site.db.write() as session:
        seen = access.course(session, actor, course_id)
        seen.require_teaching()
        old = seen.course
        new = Course(title=spec.title, timezone=old.timezone, decimal_mark=old.decimal_mark)
        session.add(new)
        session.flush()
        session.add(Enrolment(course_id=new.id, user_id=actor.id, role=roles.INSTRUCTOR))
        for each in access.assignments(session, seen):
            terms = assignments.settings_of(each)
            terms |= {n: _shifted(terms[n], spec.days, new.timezone) for n in assignments.TIMES}
            session.add(_draft(each, new, terms))
            session.flush()
        return new.id
