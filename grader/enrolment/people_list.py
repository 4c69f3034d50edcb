"""The list of a course's people as staff see it, and their set-password links."""

from dataclasses import dataclass

from sqlalchemy.orm import Session

from grader.accounts import link_permissions, mail_queue, roles
from grader.accounts.credentials import issue_link, prune_links
from grader.accounts.roles import EVERY_ROLE
from grader.courses import access, audit
from grader.courses.members import get, with_roles
from grader.errors import ConflictError, ForbiddenError
from grader.site import Site
from grader.store.tables import Course, Enrolment, User
from grader.store.tables.accounts import Mail


def _takes_links(member: Enrolment) -> bool:
    return member.role in (roles.STUDENT, roles.ASSISTANT) and bool(member.user.sign_in_name)


def cannot_sign_in(member: Enrolment) -> bool:
    """They have a login to set a password for, and have not come in by an LMS instead."""
    return _takes_links(member) and not member.user.claimed


@dataclass(frozen=True)
class People:
    """`linkable` and `letters`, each member's latest, go by user id."""

    course: Course
    teaches: bool
    everyone: list[Enrolment]
    linkable: set[int]
    mail: dict[int, Mail]

    def having(self, *roles: str) -> list[Enrolment]:
        return [member for member in self.everyone if member.role in roles]

    @property
    def sections(self) -> list[str]:
        return sorted({m.section for m in self.everyone if m.section}, key=str.casefold)

    @property
    def outside(self) -> list[Enrolment]:
        return list(filter(cannot_sign_in, self.everyone))

    @property
    def dropped(self) -> list[Enrolment]:
        """Without the entries of a class list whose logins have gone to the student's own."""
        return [
            m for m in self.having(roles.DROPPED) if m.user.sign_in_name or not m.user.created_by
        ]

    @property
    def unconfirmed(self) -> list[Enrolment]:
        return [m for m in self.having(roles.STUDENT, roles.ASSISTANT) if m.user.chosen_login]

    @property
    def unmailed(self) -> list[Enrolment]:
        """Those whose mail has failed, for good or for now."""
        failed = {user_id for user_id, last in self.mail.items() if last.error}
        return [m for m in self.everyone if m.user_id in failed and m.role != roles.DROPPED]

    @property
    def twins(self) -> dict[int, Enrolment]:
        """By user id, the member who has the login that another has only chosen."""
        owners = {
            login: m for m in self.everyone for login in (m.user.email, m.user.username) if login
        }
        chosen = ((m.user_id, m.user.chosen_login) for m in self.unconfirmed)
        return {user_id: owners[login] for user_id, login in chosen if login and login in owners}


def people(site: Site, actor: User, course_id: int, user_id: int | None = None) -> People:
    """Everyone in a course, or one of them."""
    with site.db.read() as session:
        seen = access.course(session, actor, course_id)
        seen.require_staff()
        if user_id:
            everyone = [get(session, course_id, user_id)]
        else:
            everyone = with_roles(session, course_id, *EVERY_ROLE)
        linkable = link_permissions.allowed_among(
            session, actor, course_id, filter(_takes_links, everyone)
        )
        mail = mail_queue.latest(session, course_id)
        return People(
            seen.course, seen.teaches, everyone, linkable if seen.teaches else set(), mail
        )


def _wanted(session: Session, course_id: int, user_id: int | None) -> list[Enrolment]:
    if user_id is None:
        return list(filter(cannot_sign_in, with_roles(session, course_id, *EVERY_ROLE)))
    if not _takes_links(one := get(session, course_id, user_id)):
        raise ForbiddenError("Links are for students and assistants who have an email or username.")
    return [one]


def issue_links(
    site: Site, actor: User, course_id: int, user_id: int | None = None
) -> list[tuple[Enrolment, str]]:
    """A set-password path for one person, or for all who have yet to get in."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        wanted = _wanted(session, course_id, user_id)
        allowed = link_permissions.allowed_among(session, actor, course_id, wanted)
        if user_id and not allowed:
            raise ForbiddenError(
                "That account is not your student's alone. Its link must come by mail, or from "
                "whoever runs this service."
            )
        if user_id and wanted[0].user.claimed:
            detail = "Made a set-password link for an account that is in use."
            audit.record(session, actor.id, course, "link", detail, user_id)
        prune_links(session)
        return [
            (each, issue_link(session, each.user_id, issued_by=actor.id))
            for each in wanted
            if each.user_id in allowed
        ]


def mail_links(site: Site, actor: User, course_id: int, user_id: int | None = None) -> int:
    """Mail a link to one person, or to all who have yet to get in. Counts the mails queued.

    The instructor never sees these links, so they may go to accounts that other courses share.
    """
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        wanted = [m.user_id for m in _wanted(session, course_id, user_id) if m.user.email]
        mail_queue.require_set_up(site)
        if user_id and not wanted:
            raise ConflictError("That account has no confirmed email. Make a link instead.")
        mail = mail_queue.latest(session, course_id)
        due = [
            each
            for each in wanted
            if not (each in mail and mail_queue.is_waiting_or_just_sent(mail[each]))
        ]
        mail_queue.queue(session, mail_queue.INVITATION, due, course_id)
        return len(due)
