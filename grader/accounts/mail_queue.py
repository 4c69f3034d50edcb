"""Asking for mail. A mail is a row and a job; `mailing` writes and sends it."""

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

# Longer than the limit's period: whoever uses up another's resets leaves them live links.
RESET_LIFETIME = timedelta(hours=2)
NOT_AGAIN_WITHIN = timedelta(minutes=10)
SHOWN_FOR = timedelta(days=3)  # Of mail to someone who has a password.
TO_ONE_LOGIN = Limit("mail to login", 3, HOUR)
FROM_ONE_ADDRESS = Limit("resets from address", 500, HOUR)


def is_set_up(site: Site) -> bool:
    return bool(site.settings.smtp_url)


def require_set_up(site: Site) -> None:
    if not is_set_up(site):
        raise ConflictError("This service sends no mail. Whoever runs it can set GRADER_SMTP_URL.")


def unconfirmed_address(user: User) -> str | None:
    if user.chosen_login and is_email(user.chosen_login):
        return user.chosen_login
    return user.email if user.email_amended else None


def queue(
    session: Session, kind: str, user_ids: Sequence[int], course_id: int | None = None
) -> None:
    """Each mail takes the place of its account's last one of that kind, sent or not."""
    if not user_ids:
        return
    same = delete(Mail).filter_by(kind=kind, course_id=course_id)
    session.connection().execute(same.where(Mail.user_id.in_(user_ids)))
    rows = [{"user_id": each, "course_id": course_id, "kind": kind} for each in user_ids]
    made = session.scalars(insert(Mail).returning(Mail.id), rows)
    rank = jobs.Rank.AWAITED if len(rows) == 1 else jobs.Rank.NORMAL
    jobs.add(session, SEND, sorted(made), rank)
    prune_links(session)


def forget(session: Session, user_id: int) -> None:
    """An account's letters, sent or not, say nothing of its new address."""
    session.execute(delete(Mail).filter_by(user_id=user_id))


def latest(session: Session, course_id: int) -> dict[int, Mail]:
    """By user id, each member's last mail, other courses' aside."""
    everyone = select(Enrolment.user_id).where(Enrolment.course_id == course_id)
    ours = (Mail.course_id == course_id) | Mail.course_id.is_(None)
    matters = User.password_hash.is_(None) | (Mail.created_at > now() - SHOWN_FOR)
    query = select(Mail).join(User).where(Mail.user_id.in_(everyone), ours, matters)
    return {mail.user_id: mail for mail in session.scalars(query.order_by(Mail.id))}


def is_waiting_or_just_sent(mail: Mail) -> bool:
    """On its way, or just sent: a second click should not send a second one."""
    recent = mail.created_at > now() - NOT_AGAIN_WITHIN
    return not mail.error and (recent or mail.status == "waiting")


def ask_reset(site: Site, login: str, address: str | None) -> None:
    """The reply and the limits are the same whether or not there is such an account."""
    require_set_up(site)
    if not (login := normal_login(login[: 4 * MAX_LOGIN_LENGTH])):
        raise InvalidError("Give your email or username.")
    counts = (TO_ONE_LOGIN, (RESET, login)), (FROM_ONE_ADDRESS, rate_limits.network(address))
    with site.db.write() as session:  # One commit either way, which is most of the time taken.
        rate_limits.count(site, session, *counts)
        if (user := find(session, login)) and user.email:
            queue(session, RESET, [user.id])
