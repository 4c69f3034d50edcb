"""The list of a course's people as staff see it, and their set-password links."""

from dataclasses import dataclass

from sqlalchemy.orm import Session

from grader.accounts import link_permissions, mail_queue, roles
from grader.accounts.credentials import issue_link, prune_links
from grader.courses import access, audit, members
from grader.errors import ConflictError, ForbiddenError
from grader.site import Site
from grader.store.tables import Course, Enrolment, User
from grader.store.tables.accounts import Mail


def _can_get_link(member: Enrolment) -> bool:
    return member.role in (roles.STUDENT, roles.ASSISTANT) and bool(member.user.sign_in_name)


def cannot_sign_in(member: Enrolment) -> bool:
    """Whether a member has a login, but no password and no sign-in through an LMS."""
    return _can_get_link(member) and not member.user.claimed


@dataclass(frozen=True)
class People:
    """A course's members. `linkable` holds user ids; `mail` is each user id's latest mail."""

    course: Course
    teaches: bool
    everyone: list[Enrolment]
    linkable: set[int]
    mail: dict[int, Mail]

    def having(self, *roles: str) -> list[Enrolment]:
        return [member for member in self.everyone if member.role in roles]

    @property
    def sections(self) -> list[str]:
        return sorted({m.section for m in self.everyone if m.section}, key=members.sort_key)

    @property
    def outside(self) -> list[Enrolment]:
        return list(filter(cannot_sign_in, self.everyone))

    @property
    def dropped(self) -> list[Enrolment]:
        """Dropped members, without unused accounts whose logins moved to a student's own."""
        dropped = self.having(roles.DROPPED)
        return [m for m in dropped if m.user.sign_in_name or not m.user.created_by]

    @property
    def unconfirmed(self) -> list[Enrolment]:
        return [m for m in self.having(roles.STUDENT, roles.ASSISTANT) if m.user.chosen_login]

    @property
    def unmailed(self) -> list[Enrolment]:
        """Members whose latest mail failed, even if it will be tried again."""
        failed = {user_id for user_id, last in self.mail.items() if last.error}
        return [m for m in self.everyone if m.user_id in failed and m.role != roles.DROPPED]

    @property
    def twins(self) -> dict[int, Enrolment]:
        """For each user id with an unconfirmed login, the member who already owns that login."""
        owners = {
            login: m for m in self.everyone for login in (m.user.email, m.user.username) if login
        }
        chosen = ((m.user_id, m.user.chosen_login) for m in self.unconfirmed)
        return {user_id: owners[login] for user_id, login in chosen if login and login in owners}


def people(site: Site, actor: User, course_id: int, user_id: int | None = None) -> People:
    """Everyone in a course, or one of them."""
    with site.db.read() as session:
        view = access.course(session, actor, course_id)
        view.require_staff()
        if user_id:
            everyone = [members.get(session, course_id, user_id)]
        else:
            everyone = members.with_roles(session, course_id, *roles.EVERY_ROLE)
        candidates = filter(_can_get_link, everyone) if view.teaches else ()
        linkable = link_permissions.allowed_among(session, actor, course_id, candidates)
        mail = mail_queue.latest(session, course_id)
        return People(view.course, view.teaches, everyone, linkable, mail)


def _recipients(session: Session, course_id: int, user_id: int | None) -> list[Enrolment]:
    if user_id is None:
        everyone = members.with_roles(session, course_id, *roles.EVERY_ROLE)
        return list(filter(cannot_sign_in, everyone))
    if not _can_get_link(member := members.get(session, course_id, user_id)):
        raise ForbiddenError("Links are for students and assistants who have an email or username.")
    return [member]


def issue_links(
    site: Site, actor: User, course_id: int, user_id: int | None = None
) -> list[tuple[Enrolment, str]]:
    """Create a set-password path for one person, or for all who cannot sign in yet."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        recipients = _recipients(session, course_id, user_id)
        allowed = link_permissions.allowed_among(session, actor, course_id, recipients)
        if user_id and not allowed:
            raise ForbiddenError(
                "That account has access outside your courses. Its link must come by mail, or "
                "from the operator of this service."
            )
        if user_id and recipients[0].user.claimed:
            detail = "Made a set-password link for an account that is in use."
            audit.record(session, actor.id, course, "link", detail, user_id)
        prune_links(session)
        return [
            (each, issue_link(session, each.user_id, issued_by=actor.id))
            for each in recipients
            if each.user_id in allowed
        ]


def mail_links(site: Site, actor: User, course_id: int, user_id: int | None = None) -> int:
    """Mail a link to one person, or to all who cannot sign in yet. Return how many were queued.

    The instructor never sees these links, so they may go to accounts that are in other courses too.
    """
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        recipients = [m.user_id for m in _recipients(session, course_id, user_id) if m.user.email]
        mail_queue.require_set_up(site)
        if user_id and not recipients:
            raise ConflictError("That account has no confirmed email. Make a link instead.")
        latest = mail_queue.latest(session, course_id)
        skip = {each for each, mail in latest.items() if mail_queue.is_waiting_or_just_sent(mail)}
        due = [each for each in recipients if each not in skip]
        mail_queue.queue(session, mail_queue.INVITATION, due, course_id)
        return len(due)
