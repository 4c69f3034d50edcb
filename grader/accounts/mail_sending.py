"""Writing and sending a mail. Its link is created just before sending, and never stored."""

import re
from dataclasses import dataclass

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from grader.accounts import link_permissions, mail_queue, roles, smtp
from grader.accounts.credentials import LINK_LIFETIME, digest, issue, issue_link
from grader.accounts.smtp import MailError
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Course, Credential, Enrolment, Job, User, now
from grader.store.tables.accounts import LinkUse, Mail

MAX_REASON_LENGTH = 300
USES_LISTED = 10

_INVITATION = """You are in the course "{title}" at Structural Grader.

Set your password here:

{link}

The link works once, for {days} days. After that, sign in as {to} at {address}
"""
_RESET = """Someone asked to set a new password for {to} at Structural Grader.

If that was you, set it here:

{link}

The link works once, for {hours} hours. If it was not you, do nothing: your password stays as it is.
"""
_CONFIRMATION = """An account at Structural Grader has given {to} as its address.

If that account is yours, sign in to it and confirm the address here:

{link}

The link works once, for {days} days. If it is not yours, do nothing and pass this link to nobody.
"""
_LINK_USED = """This has happened to your account {to} at Structural Grader:

{uses}

If that was you, do nothing.

If it was not, someone else may be able to sign in as you. Set a new password here, and tell the
operator of the service or another instructor:

{address}/reset-password
"""
_TEXTS = {
    mail_queue.INVITATION: ("Set your password for {title}", _INVITATION),
    mail_queue.RESET: ("Set a new password for Structural Grader", _RESET),
    mail_queue.CONFIRMATION: ("Confirm your email for Structural Grader", _CONFIRMATION),
}


@dataclass(frozen=True)
class _Draft:
    to: str
    subject: str
    text: str
    secret: str


def _password_link(session: Session, mail: Mail, user: User) -> str:
    """If the account's creator added the email later, the mailbox may be the creator's own."""
    creator = session.get(User, user.created_by or 0) if user.email_amended else None
    if user.email_amended and not (creator and link_permissions.allowed(session, creator, user)):
        raise MailError(
            "This email was added to the account later, and its owner has not confirmed it.",
            permanent=True,
        )
    expires = now() + mail_queue.RESET_LIFETIME if mail.kind == mail_queue.RESET else None
    return issue_link(
        session, user.id, sent_to=user.email, issued_by=creator and creator.id, expires_at=expires
    )


def _warning(site: Site, session: Session, user: User, to: str) -> _Draft:
    """It lists earlier uses too, because it replaces any warning that was not yet sent."""
    latest = select(LinkUse).filter_by(user_id=user.id).order_by(LinkUse.id.desc())
    uses = session.scalars(latest.limit(USES_LISTED))
    lines = "\n".join(f"{use.at:%Y-%m-%d %H:%M} UTC: {use.description}" for use in uses)
    text = _LINK_USED.format(to=to, uses=lines, address=site.settings.address())
    return _Draft(to, "Was this you? A link to your account was opened", text, "")


def _write(site: Site, session: Session, mail: Mail) -> _Draft | None:
    """Write the mail, or return None if it is no longer needed."""
    user, title = session.get_one(User, mail.user_id), ""
    if mail.course_id:
        role = select(Enrolment.role).filter_by(course_id=mail.course_id, user_id=user.id)
        if session.scalars(role).one() == roles.DROPPED:
            return None
        title = session.get_one(Course, mail.course_id).title
    confirming = mail.kind == mail_queue.CONFIRMATION
    to = mail_queue.unconfirmed_address(user) if confirming else user.email
    if to is None:
        return None
    if mail.kind == mail_queue.LINK_USED:
        return _warning(site, session, user, to)
    if confirming:
        path = f"/confirm-email/{issue(session, user.id, 'confirm', sent_to=to)}"
    else:
        path = _password_link(session, mail, user)
    fields = {
        "title": title,
        "to": to,
        "address": site.settings.address(),
        "link": site.settings.address() + path,
        "days": LINK_LIFETIME.days,
        "hours": mail_queue.RESET_LIFETIME.seconds // 3600,
    }
    subject, text = (each.format(**fields) for each in _TEXTS[mail.kind])
    return _Draft(to, subject, text, path.rpartition("/")[2])


def _set_status(session: Session, job: Job, status: str, error: str | None) -> None:
    session.execute(update(Mail).where(Mail.id == job.target_id).values(status=status, error=error))


def give_up(session: Session, job: Job, reason: str) -> None:
    _set_status(session, job, "failed", reason[:MAX_REASON_LENGTH])


def _without_secrets(error: MailError) -> str:
    """The error's text, safe to store. A spam filter's reply may quote the link."""
    reason = re.sub(r"[0-9a-fA-F=]{16,}", "…", str(error))
    return "".join(filter(str.isprintable, reason))[:MAX_REASON_LENGTH]


def send(site: Site, job: Job) -> str | None:
    """Send a job's mail and end the job, or return why it should be tried again."""
    draft = None
    try:
        with site.db.write() as session:
            mail = session.get(Mail, job.target_id)
            if not (mail and mail.status != "sent" and (draft := _write(site, session, mail))):
                session.execute(delete(Mail).filter_by(id=job.target_id, status="waiting"))
                jobs.end(session, job.id)
                return None
        smtp.send(site.settings, draft.to, draft.subject, draft.text)
    except MailError as error:
        reason = _without_secrets(error)
        with site.db.write() as session:
            if draft:
                session.execute(delete(Credential).filter_by(digest=digest(draft.secret)))
            if not error.permanent:
                _set_status(session, job, "waiting", reason)
            elif jobs.end(session, job.id, reason):
                give_up(session, job, reason)
        return None if error.permanent else reason
    with site.db.write() as session:
        jobs.end(session, job.id)
        _set_status(session, job, "sent", None)
    return None
