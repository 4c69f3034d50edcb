"""How far an instructor's say over an account goes, in two queries for any number of accounts."""

from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.store.tables import Enrolment, User


def _taught_by(actor: User) -> Select[int]:
    return select(Enrolment.course_id).filter_by(user_id=actor.id, role=roles.INSTRUCTOR)


def _within(
    session: Session, actor: User, users: Iterable[User], ids: Select[int] | list[int]
) -> set[int]:
    places = select(Enrolment.user_id, Enrolment.course_id, Enrolment.role)
    courses, staffed = defaultdict(set), defaultdict(set)
    for user_id, course_id, role in session.execute(places.where(Enrolment.user_id.in_(ids))):
        courses[user_id].add(course_id)
        if role in roles.STAFF:
            staffed[user_id].add(course_id)
    taught = set(session.scalars(_taught_by(actor)))
    return {
        user.id
        for user in users
        if may_issue_link(actor, user, courses[user.id], taught, staffed[user.id])
    }


def allowed_among(
    session: Session, actor: User, course_id: int, members: Iterable[Enrolment]
) -> set[int]:
    """The user ids of those of a course's members whose accounts the actor may open."""
    everyone = select(Enrolment.user_id).where(Enrolment.course_id == course_id)
    return _within(session, actor, (member.user for member in members), everyone)


def allowed(session: Session, actor: User, account: User) -> bool:
    return bool(_within(session, actor, [account], [account.id]))


def is_shared(session: Session, actor: User, account: User) -> bool:
    """Whether the account takes part in a course that the actor does not teach."""
    theirs = select(Enrolment.course_id).where(
        Enrolment.user_id == account.id, Enrolment.role != roles.DROPPED
    )
    return not set(session.scalars(theirs)) <= set(session.scalars(_taught_by(actor)))


def may_issue_link(
    actor: User, account: User, course_ids: set[int], taught: set[int], staffed: set[int]
) -> bool:
    """Whether an instructor may make a set-password link for an account in `course_ids`.

    A link is the account, and anyone can be put on a class list. So it must open nothing that the
    instructor could not see already, unless they made the account, still teach it, and nobody has
    claimed it. Even then it must not open another's course in which the account is `staffed`.
    """
    if account.is_instructor or account.is_admin or not staffed <= taught:
        return False
    unclaimed = account.created_by == actor.id and not account.claimed
    return course_ids <= taught or (unclaimed and bool(course_ids & taught))
