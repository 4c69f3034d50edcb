"""Confirming the login that a student chose when they joined by code.

It becomes the account's email or username, so class lists and new staff roles that name it lead to
this account. That needs proof by mail, or an instructor's confirmation. An instructor is trusted
because they could have created an account with that login anyway.
"""

from collections.abc import Iterable

from sqlalchemy import exists, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.accounts import mail_queue, rate_limits, roles
from grader.accounts.credentials import expired_link, revoke, valid_link
from grader.accounts.users import find, is_email, locked, revoke_all_access
from grader.courses import access, audit, members
from grader.errors import ConflictError, NotFoundError
from grader.grading.submissions import has_work
from grader.site import Site
from grader.store.tables import Enrolment, User
from grader.store.tables.lti import Identity


def _set_logins(session: Session, user: User, email: str | None, username: str | None) -> None:
    user.email, user.username, user.chosen_login = email, username, None
    user.email_amended = False
    revoke(session, user.id, "confirm")
    try:
        session.flush()
    except IntegrityError as error:
        raise ConflictError("Another account has just got that login. Try again.") from error


def ask(site: Site, actor: User) -> None:
    """Mail the actor a link that confirms their address."""
    mail_queue.require_set_up(site)
    if (address := mail_queue.unconfirmed_address(actor)) is None:
        raise ConflictError("Your account has no email to confirm.")
    rate_limits.charge(site, (mail_queue.TO_ONE_LOGIN, (mail_queue.CONFIRMATION, address)))
    with site.db.write() as session:
        mail_queue.queue(session, mail_queue.CONFIRMATION, [actor.id])


def _address(session: Session, user: User, secret: str) -> str:
    link = valid_link(session, "confirm", secret)
    if link.user_id != user.id:
        raise NotFoundError("This link is for another account. Sign in to that account first.")
    if not link.sent_to or link.sent_to != mail_queue.unconfirmed_address(user):
        raise expired_link()
    return link.sent_to


def address(site: Site, actor: User, secret: str) -> str:
    with site.db.read() as session:
        return _address(session, actor, secret)


def by_mail(site: Site, actor: User, secret: str) -> None:
    """Confirm an email. It needs the link and a sign-in, so a stranger's click does nothing."""
    with site.db.write() as session:
        user = locked(session, actor.id)
        email = _address(session, user, secret)
        if find(session, email) not in (None, user):
            raise ConflictError(
                "A class list has since made another account for that address. Ask your "
                "instructor to confirm you under People, so that your account replaces it."
            )
        _set_logins(session, user, email, user.username)


def _unused_entry(session: Session, member: Enrolment, listed: User) -> Enrolment:
    """The enrolment of an unused account from this course's class list. Refuses any other."""
    listed = locked(session, listed.id)
    enrolments = session.scalars(select(Enrolment).where(Enrolment.user_id == listed.id)).all()
    places = [(each.course_id, each.role in roles.STAFF) for each in enrolments]
    used = listed.claimed or listed.is_instructor or has_work(session, listed.id)
    in_lms = session.scalar(select(exists().where(Identity.user_id == listed.id)))
    if used or in_lms or places != [(member.course_id, False)]:
        raise ConflictError(
            f"{member.name} chose {member.user.chosen_login}, which belongs to an account that is "
            "in use or in another course. Nothing was saved. If it is theirs, add that account "
            "and drop this one."
        )
    return enrolments[0]


def _confirm(session: Session, member: Enrolment, login: str) -> str:
    if (listed := find(session, login)) is None:
        logins = (login, None) if is_email(login) else (None, login)
        _set_logins(session, member.user, *logins)
        return f"Confirmed as {login}."
    entry = _unused_entry(session, member, listed)
    email, username, listed.email, listed.username = listed.email, listed.username, None, None
    revoke_all_access(session, listed)
    session.flush()
    _set_logins(session, member.user, email, username)
    member.user.email_amended = email not in (None, login)
    if entry.given or entry.family:
        member.given, member.family = entry.given, entry.family
    member.section = entry.section or member.section
    if entry.role != roles.DROPPED:  # A dropped student's ID may be someone else's by now.
        member.student_id = entry.student_id or member.student_id
    entry.role, entry.student_id = roles.DROPPED, None
    return f"Confirmed as {login}, in place of the class list's unused account."


def by_instructor(site: Site, actor: User, course_id: int, user_ids: Iterable[int]) -> int:
    """Confirm these members' logins, all or none. Return how many were not yet confirmed."""
    count = 0
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        for user_id in sorted(set(user_ids)):
            member = members.get(session, course_id, user_id)
            if member.role == roles.DROPPED:
                raise ConflictError(f"{member.name} has been dropped. Nothing was saved.")
            if login := locked(session, user_id).chosen_login:
                detail = _confirm(session, member, login)
                audit.record(session, actor.id, course, "confirm", detail, user_id)
                count += 1
    return count
