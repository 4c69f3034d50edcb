"""Changing a course's title, time zone and decimal mark."""

from contextlib import ExitStack

from grader.courses import access, audit
from grader.courses.courses import CourseSpec
from grader.grading import score_updates
from grader.grading.consequences import Consequence, Review, reviewed
from grader.site import Site
from grader.store.tables import Course, User

_DECIMAL_MARKS = {None: "either", ".": "point", ",": "comma"}


def _described(course: Course) -> dict[str, str]:
    mark = _DECIMAL_MARKS[course.decimal_mark]
    return {"title": course.title, "time zone": course.timezone, "decimal mark": mark}


def change(
    site: Site, actor: User, course_id: int, spec: CourseSpec, review: Review | None = None
) -> None:
    """Change a course. Due times stay at the same instants, and marks stay as they are.

    Days late are counted by the local clock, so a new time zone can change a late penalty.
    """
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        session.refresh(course)  # It may have changed while we waited for the lock.
        old, found = _described(course), Consequence(spec.title)
        by_day = [
            each
            for each in access.assignments(session, course_id, drafts=False)
            if spec.timezone != course.timezone and each.late_penalty and each.late_per == "day"
        ]
        with ExitStack() as stack:
            for each in by_day:
                stack.enter_context(reviewed(session, each, found.add_falls))
            course.title, course.timezone = spec.title, spec.timezone
            course.decimal_mark = spec.decimal_mark
            new = _described(course)
            found.changes = [f"{n} from {old[n]} to {new[n]}" for n in new if new[n] != old[n]]
            if found.changes:
                detail = f"Changed the {'; '.join(found.changes)}"
                audit.record(session, actor.id, course, "course", detail)
            for each in by_day:
                moves = score_updates.recompute(session, each)
                score_updates.record(session, actor.id, each, moves, "the time zone changed")
        if review:
            review(found)
