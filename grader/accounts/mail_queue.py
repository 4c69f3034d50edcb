"""Queueing mail. Each mail is a row and a job; `mail_sending` writes and sends it."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Final

from sqlalchemy import delete, insert, select
from sqlalchemy.orm import Session

from grader.accounts import rate_limits
from grader.accounts.credentials import prune_links
from grader.accounts.rate_limits import HOUR, Limit
from grader.accounts.users import MAX_LOGIN_LENGTH, find, is_email, normal_login
from grader.errors import ConflictError, InvalidError
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Enrolment, User, now
from grader.store.tables.accounts import Mail

SEND = "send-mail"
INVITATION: Final = "invitation"
RESET: Final = "reset"
CONFIRMATION: Final = "confirmation"
LINK_USED: Final = "link used"

# Longer than TO_ONE_LOGIN's period, so if a stranger uses up your resets, you have a valid link.
RESET_LIFETIME = timedelta(hours=2)
NOT_AGAIN_WITHIN = timedelta(minutes=10)
SHOWN_FOR = timedelta(days=3)  # How long staff see a mail to someone who has a password.
TO_ONE_LOGIN = Limit("mail to login", 3, HOUR)
FROM_ONE_ADDRESS = Limit("resets from address", 500, HOUR)


def is_set_up(site: Site) -> bool:
    return bool(site.settings.smtp_url)


def require_set_up(site: Site) -> None:
    if not is_set_up(site):
        raise ConflictError("This service sends no mail. Its operator can set GRADER_SMTP_URL.")


def unconfirmed_address(user: User) -> str | None:
    if user.chosen_login and is_email(user.chosen_login):
        return user.chosen_login
    return user.email if user.email_amended else None


def queue(
    session: Session, kind: str, user_ids: Sequence[int], course_id: int | None = None
) -> None:
    """Queue a mail to each user. It replaces their last mail of that kind, sent or not."""
    if not user_ids:
        return
    same = delete(Mail).filter_by(kind=kind, course_id=course_id)
    session.connection().execute(same.where(Mail.user_id.in_(user_ids)))
    rows = [{"user_id": each, "course_id": course_id, "kind": kind} for each in user_ids]
    ids = session.scalars(insert(Mail).returning(Mail.id), rows)
    rank = jobs.Rank.AWAITED if len(rows) == 1 else jobs.Rank.NORMAL
    jobs.add(session, SEND, sorted(ids), rank)
    prune_links(session)


def forget(session: Session, user_id: int) -> None:
    """Delete an account's mail, sent or not, since it tells nothing about a new address."""
    session.execute(delete(Mail).filter_by(user_id=user_id))


def latest(session: Session, course_id: int) -> dict[int, Mail]:
    """Each member's latest mail, by user id. Warnings and other courses' mail are left out."""
    everyone = select(Enrolment.user_id).where(Enrolment.course_id == course_id)
    ours = (Mail.course_id == course_id) | Mail.course_id.is_(None)
    shown = User.password_hash.is_(None) | (Mail.created_at > now() - SHOWN_FOR)
    query = select(Mail).join(User).where(Mail.user_id.in_(everyone), ours, shown)
    query = query.where(Mail.kind != LINK_USED)
    return {mail.user_id: mail for mail in session.scalars(query.order_by(Mail.id))}


def is_waiting_or_just_sent(mail: Mail) -> bool:
    """If so, a second click should not send a second mail."""
    recent = mail.created_at > now() - NOT_AGAIN_WITHIN
    return not mail.error and (recent or mail.status == "waiting")


def ask_reset(site: Site, login: str, address: str | None) -> None:
    """Queue a reset mail. The reply and the limits do not reveal whether the account exists."""
    require_set_up(site)
    if not (login := normal_login(login[: 4 * MAX_LOGIN_LENGTH])):
        raise InvalidError("Give your email or username.")
    quotas = (TO_ONE_LOGIN, (RESET, login)), (FROM_ONE_ADDRESS, rate_limits.network(address))
    # The commit takes most of the time and happens in both cases, so timing reveals little.
    with site.db.write() as session:
        rate_limits.count(site, session, *quotas)
        if (user := find(session, login)) and user.email:
            queue(session, RESET, [user.id])
