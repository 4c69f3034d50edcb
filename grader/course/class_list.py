"""Bringing a class list into a course: a preview, and then the same changes for good."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.course import access, accounts, audit, class_changes, dealing, passback
from grader.course.class_changes import Change, Plan
from grader.course.roster import Person
from grader.course.site import Site
from grader.errors import ConflictError
from grader.store.tables import Assignment, Course, Enrolment, User


@dataclass
class Counts:
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    dropped: int = 0


def preview(
    site: Site, actor: User, course_id: int, people: Sequence[Person], *, drop: bool = False
) -> Plan:
    with site.db.read() as session:
        access.taught_course(session, actor, course_id)
        return class_changes.plan(session, actor, course_id, people, drop=drop)


def _write(session: Session, actor: User, course_id: int, change: Change) -> None:
    after = change.after
    user = change.user or accounts.new_user(after.email, after.username, actor)
    if class_changes.clashes(change.person, user):
        accounts.revoke(session, user.id, "link")  # It may have gone to the wrong address.
    user.email, user.username = after.email, after.username
    member = change.member or Enrolment(course_id=course_id, user=user)
    member.given, member.family = after.given, after.family
    member.student_id, member.section = after.student_id, after.section
    if member.role not in access.STAFF:
        member.role = access.STUDENT
    session.add(member)


def _note_return(session: Session, actor: User, course: Course, user_ids: list[int]) -> None:
    for user_id in user_ids:
        audit.record(session, actor.id, course, "role", "Restored by a class list.", user_id)
    if user_ids:  # Their scores may have moved while they were away.
        for each in session.scalars(select(Assignment).filter_by(course_id=course.id)).all():
            passback.queue(session, each, user_ids)


def enrol(
    site: Site,
    actor: User,
    course_id: int,
    people: Sequence[Person],
    *,
    drop: bool = False,
    previewed: str | None = None,
) -> Counts:
    """Add a class list, whole or not at all. Newcomers get every published assignment.

    With `drop`, students who are not on it leave. With a preview's fingerprint, it does what that
    preview showed, or nothing.
    """
    try:
        with site.db.write() as session:
            course = access.taught_course(session, actor, course_id, lock=True)
            plan = class_changes.plan(session, actor, course_id, people, drop=drop)
            if previewed is not None and previewed != plan.fingerprint:
                raise ConflictError(
                    "The course, the list or your choices have changed since the preview. "
                    "Nothing was saved: look at a new preview."
                )
            returning = [each.member.user_id for each in plan.added if each.member]
            for change in plan.added + plan.updated:
                _write(session, actor, course_id, change)
            for member in plan.dropped:
                member.role = access.DROPPED
                detail = "Dropped: not on the class list."
                audit.record(session, actor.id, course, "drop", detail, member.user_id)
            _note_return(session, actor, course, returning)
            session.flush()
            dealing.deal(session, course_id)
            return Counts(
                len(plan.added), len(plan.updated), len(plan.unchanged), len(plan.dropped)
            )
    except IntegrityError as error:
        raise ConflictError(
            "Another class list was making the same accounts. Nothing was saved: send it again."
        ) from error
