"""The audit trail: who made each change that affects grades, when, and why."""

from datetime import datetime
from zoneinfo import ZoneInfo

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses import access
from grader.labels import CHOICES, label
from grader.site import Site
from grader.store.tables import Assignment, Course, Enrolment, Event, Extension, User


def record(
    session: Session,
    actor_id: int,
    about: Course | Assignment,
    action: str,
    detail: str,
    student_id: int | None = None,
) -> None:
    """Add an event. Call this in the transaction of the change, with the course locked."""
    if isinstance(about, Assignment):
        place = {"course_id": about.course_id, "assignment_id": about.id}
        detail = f"{about.title}: {detail}"
    else:
        place = {"course_id": about.id}
    session.add(
        Event(actor_id=actor_id, student_id=student_id, action=action, detail=detail, **place)
    )


def when(time: datetime, course: Course) -> str:
    local = time.astimezone(ZoneInfo(course.timezone))
    return f"{local:%a} {local.day} {local:%b %Y, %H:%M %Z}"


def _value_text(row: object, name: str, value: object, course: Course) -> str:
    if isinstance(value, datetime):
        return when(value, course)
    if isinstance(value, float):  # Every float column is a share. Forms show it in per cent.
        return score_text(value)
    if value is None and isinstance(row, Extension) and name != "started_at":
        return "the class's"
    if name in CHOICES:
        return f"“{CHOICES[name][str(value)]}”"
    return "none" if value is None else str(value)


def set_and_describe(row: object, columns: dict[str, object], course: Course) -> list[str]:
    """Set a row's columns, and describe each one that changed."""
    changes = []
    for name, value in columns.items():
        if (before := getattr(row, name)) != value:
            setattr(row, name, value)
            old, new = (_value_text(row, name, each, course) for each in (before, value))
            changes.append(f"{label(name.removesuffix('_at'))}: from {old} to {new}")
    return changes


def score_text(score: float | None) -> str:
    return "not attempted" if score is None else f"{round(100 * score, 2):g}%"


def move_text(before: float | None, after: float | None) -> str:
    return f"from {score_text(before)} to {score_text(after)}"


def trail(
    site: Site,
    actor: User,
    course_id: int,
    limit: int,
    *,
    after: int | None = None,
    before: int | None = None,
    student_id: int | None = None,
) -> list[Event]:
    """Events with ids above `after`, oldest first. Otherwise those below `before`, newest first."""
    query = select(Event).where(Event.course_id == course_id).limit(limit)
    if student_id:
        query = query.where(Event.student_id == student_id)
    if before:
        query = query.where(Event.id < before)
    if after is None:
        query = query.order_by(Event.id.desc())
    else:
        query = query.where(Event.id > after).order_by(Event.id)
    with site.db.read() as session:
        access.staffed_course(session, actor, course_id)
        return list(session.scalars(query))


def names(site: Site, actor: User, course_id: int, events: list[Event]) -> dict[int, str]:
    """The names of the students in these events, by user id."""
    concerned = Enrolment.user_id.in_({event.student_id for event in events if event.student_id})
    with site.db.read() as session:
        access.staffed_course(session, actor, course_id)
        members = session.scalars(select(Enrolment).filter_by(course_id=course_id).where(concerned))
        return {member.user_id: member.name for member in members}
