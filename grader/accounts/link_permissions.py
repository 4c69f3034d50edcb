"""For which accounts an instructor may create a set-password link.

A link gives full control of an account, and an instructor can put anyone on a class list. So the
instructor must teach all of the account's courses. One course is enough if they created the account
and nobody has used it yet. They must always teach every course in which the account is staff.
"""

from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.store.tables import Enrolment, User


def _taught_by(actor: User) -> Select[int]:
    return select(Enrolment.course_id).filter_by(user_id=actor.id, role=roles.INSTRUCTOR)


def _allowed_ids(
    session: Session, actor: User, users: Iterable[User], ids: Select[int] | list[int]
) -> set[int]:
    """This takes two queries, however many accounts there are."""
    enrolments = select(Enrolment.user_id, Enrolment.course_id, Enrolment.role)
    courses, staffed = defaultdict(set), defaultdict(set)
    for user_id, course_id, role in session.execute(enrolments.where(Enrolment.user_id.in_(ids))):
        courses[user_id].add(course_id)
        if role in roles.STAFF:
            staffed[user_id].add(course_id)
    taught, found = set(session.scalars(_taught_by(actor))), set()
    for user in users:
        if user.is_instructor or user.is_admin or not staffed[user.id] <= taught:
            continue
        unused = user.created_by == actor.id and not user.claimed
        if courses[user.id] <= taught or (unused and courses[user.id] & taught):
            found.add(user.id)
    return found


def allowed_among(
    session: Session, actor: User, course_id: int, members: Iterable[Enrolment]
) -> set[int]:
    """The user ids of the `members` for whom the actor may create a link."""
    everyone = select(Enrolment.user_id).where(Enrolment.course_id == course_id)
    return _allowed_ids(session, actor, (member.user for member in members), everyone)


def allowed(session: Session, actor: User, account: User) -> bool:
    return bool(_allowed_ids(session, actor, [account], [account.id]))


def is_shared(session: Session, actor: User, account: User) -> bool:
    """Whether the account takes part in a course that the actor does not teach."""
    theirs = select(Enrolment.course_id).where(
        Enrolment.user_id == account.id, Enrolment.role != roles.DROPPED
    )
    return not set(session.scalars(theirs)) <= set(session.scalars(_taught_by(actor)))
