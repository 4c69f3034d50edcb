"""Importing a class list into a course: first a preview, and then saving the same changes."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from grader.accounts import mail_queue, roles
from grader.accounts.credentials import revoke
from grader.accounts.users import locked, new_user
from grader.assignments import instances
from grader.courses import access, audit
from grader.enrolment import class_list_plan
from grader.enrolment.class_list_file import Person
from grader.enrolment.class_list_plan import Change, Plan
from grader.errors import ConflictError
from grader.grading import passback
from grader.site import Site
from grader.store.tables import Course, Enrolment, User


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
        return class_list_plan.plan(session, actor, course_id, people, drop=drop)


def _set_logins(session: Session, actor: User, course: Course, user: User, change: Change) -> None:
    user = locked(session, user.id)
    if class_list_plan.clashes(change.person, user):
        if user.claimed:
            raise ConflictError(f"Someone has just signed in as {user.login}. Nothing was saved.")
        revoke(session, user.id, "link")  # It may have gone to the wrong address.
        mail_queue.forget(session, user.id)
    logins: dict[str, object] = {"email": change.after.email, "username": change.after.username}
    detail = f"Changed by a class list. {'; '.join(audit.set_and_describe(user, logins, course))}."
    audit.record(session, actor.id, course, "details", detail, user.id)


def write(session: Session, actor: User, course: Course, change: Change) -> Enrolment:
    """Apply a row, except for its role. The caller adds a new enrolment to the session."""
    before, after = change.before, change.after
    if change.user and (before.email, before.username) != (after.email, after.username):
        _set_logins(session, actor, course, change.user, change)
    user = change.user or new_user(after.email, after.username, actor)
    member = change.member or Enrolment(course_id=course.id, user=user)
    member.given, member.family = after.given, after.family
    member.student_id, member.section = after.student_id, after.section
    return member


def send_scores(session: Session, course: Course) -> None:
    """Queue passback for restored students, whose scores may have changed while they were away."""
    for each in access.assignments(session, course.id, drafts=True):
        passback.queue(session, each)


def enrol(
    site: Site,
    actor: User,
    course_id: int,
    people: Sequence[Person],
    *,
    drop: bool = False,
    previewed: str | None = None,
) -> Counts:
    """Import a class list: all of it, or nothing. New students get every published assignment.

    With `drop`, students who are not on the list are dropped. If `previewed` is a preview's
    fingerprint, the import makes exactly the changes of that preview, or is refused.
    """
    clash = ConflictError(
        "Another class list was creating the same accounts. Nothing was saved: send it again."
    )
    with site.db.write(if_duplicate=clash) as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        plan = class_list_plan.plan(session, actor, course_id, people, drop=drop)
        if previewed is not None and previewed != plan.fingerprint:
            raise ConflictError(
                "The course, the list or your choices have changed since the preview. "
                "Nothing was saved: look at a new preview."
            )
        returning = [each.member.user_id for each in plan.added if each.member]
        for change in plan.updated:
            write(session, actor, course, change)
        for change in plan.added:
            member = write(session, actor, course, change)
            member.role = roles.STUDENT
            session.add(member)
        for member in plan.dropped:
            member.role = roles.DROPPED
            detail = "Dropped: not on the class list."
            audit.record(session, actor.id, course, "drop", detail, member.user_id)
        for user_id in returning:
            detail = "Restored by a class list."
            audit.record(session, actor.id, course, "role", detail, user_id)
        if returning:
            send_scores(session, course)
        session.flush()
        instances.add_missing(session, course_id)
    return Counts(len(plan.added), len(plan.updated), len(plan.unchanged), len(plan.dropped))
