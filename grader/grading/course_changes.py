"""Changing a course's title, time zone, decimal mark, free practice and conventions."""

from contextlib import ExitStack

from grader.courses import access, audit, conventions
from grader.courses.courses import CourseChange, get_taught
from grader.grading import score_updates
from grader.grading.consequences import Consequence, Review, reviewed
from grader.site import Site
from grader.store.tables import Course, User

_DECIMAL_MARKS = {None: "either", ".": "point", ",": "comma"}


def _described(course: Course) -> dict[str, str]:
    mark = _DECIMAL_MARKS[course.decimal_mark]
    described = {"title": course.title, "time zone": course.timezone, "decimal mark": mark}
    return described | {"free practice": "on" if course.free_practice else "off"}


def change(
    site: Site, actor: User, course_id: int, spec: CourseChange, review: Review | None = None
) -> None:
    """Change a course. Due times stay at the same instants, and marks stay as they are.

    Days late are counted by the local clock, so a new time zone can change a late penalty.
    Published assignments keep their conventions.
    """
    get_taught(site, actor, course_id)
    chosen = conventions.checked(site, spec.conventions)
    given = spec.model_dump(exclude_unset=True, exclude={"conventions"})
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        session.refresh(course)  # It may have changed while we waited for the lock.
        old, found = _described(course), Consequence(given.get("title", course.title))
        rezoned = given.get("timezone", course.timezone) != course.timezone
        by_day = [
            each
            for each in access.assignments(session, course_id, drafts=False)
            if rezoned and each.late_penalty and each.late_per == "day"
        ]
        with ExitStack() as stack:
            for each in by_day:
                stack.enter_context(reviewed(session, each, found.add_falls))
            for name, value in given.items():
                setattr(course, name, value)
            new = _described(course)
            found.changes = [f"{n} from {old[n]} to {new[n]}" for n in new if new[n] != old[n]]
            before, course.conventions = course.conventions, course.conventions | chosen
            found.changes += conventions.differences(site, before, course.conventions)
            if found.changes:
                detail = f"Changed the {'; '.join(found.changes)}"
                audit.record(session, actor.id, course, "course", detail)
            for each in by_day:
                moves = score_updates.recompute(session, each)
                score_updates.record(session, actor.id, each, moves, "the time zone changed")
        if review:
            review(found)
