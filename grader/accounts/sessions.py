"""What a signed-in browser holds.

A session's times travel in its signed cookie, so keeping it alive writes nothing. The database
holds only those that were signed out.
"""

import re
import secrets
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from time import time

from sqlalchemy import bindparam, exists, select, update

from grader.accounts import rate_limits
from grader.site import Site
from grader.store.tables import User
from grader.store.tables.accounts import EndedSession

IDLE_LIFE = timedelta(days=7)
WHOLE_LIFE = timedelta(days=30)
RENEW_AFTER = timedelta(minutes=10)
MAX_BROWSER_IDS = 20

_TEXT = re.compile(r"(\d{1,10}):(\w+):(\w+):(\d{1,11}):(\d{1,11})", re.ASCII)
_BROWSER_ID = re.compile(r"[0-9a-f]{16}-[0-9a-f]{32}")
_HOLDER = select(User).where(
    User.id == bindparam("user"), ~exists().where(EndedSession.key == bindparam("key"))
)


@dataclass(frozen=True)
class Ticket:
    user_id: int
    account_key: str
    key: str
    began: int
    seen: int

    def __str__(self) -> str:
        return f"{self.user_id}:{self.account_key}:{self.key}:{self.began}:{self.seen}"


def _read(text: str) -> Ticket | None:
    found = _TEXT.fullmatch(text)
    return found and Ticket(int(found[1]), found[2], found[3], int(found[4]), int(found[5]))


def new(user: User) -> str:
    return str(Ticket(user.id, user.session_key, secrets.token_hex(16), int(time()), int(time())))


def begin(site: Site, user: User) -> str:
    if not user.has_signed_in:
        with site.db.write() as session:
            session.execute(update(User).where(User.id == user.id).values(has_signed_in=True))
    return new(user)


def resume(site: Site, text: str) -> tuple[User, str] | None:
    """A live session's account, and the text that its cookie should hold from now on."""
    if (ticket := _read(text)) is None:
        return None
    idle, age = timedelta(seconds=time() - ticket.seen), timedelta(seconds=time() - ticket.began)
    if idle > IDLE_LIFE or age > WHOLE_LIFE:
        return None
    with site.db.quick_read() as session:
        user = session.scalar(_HOLDER, {"user": ticket.user_id, "key": ticket.key})
    if user is None or not secrets.compare_digest(user.session_key, ticket.account_key):
        return None
    return user, str(replace(ticket, seen=int(time()))) if idle > RENEW_AFTER else text


def end(site: Site, text: str) -> None:
    """End a session, in every copy of its cookie."""
    if ticket := _read(text):
        until = datetime.fromtimestamp(ticket.began, UTC) + WHOLE_LIFE + timedelta(days=1)
        with site.db.write() as session:
            ended = rate_limits.insert(session, EndedSession).values(key=ticket.key, until=until)
            session.execute(ended.on_conflict_do_nothing())
            rate_limits.prune(session, EndedSession, datetime.fromtimestamp(time(), UTC))


def end_all(site: Site, actor: User) -> None:
    with site.db.write() as session:
        session.get_one(User, actor.id).session_key = secrets.token_hex(16)


def _signed_id(site: Site, user: User, prefix: str) -> str:
    signature = rate_limits.signature(site, "browser", prefix, user.id, user.session_key)
    return f"{prefix}-{signature[:32]}"


def browser_id(site: Site, user: User, cookie: str) -> str | None:
    """Find the id in a browser's cookie that proves that it has signed in to this account."""
    for each in _BROWSER_ID.findall(cookie)[:MAX_BROWSER_IDS]:
        if secrets.compare_digest(each, _signed_id(site, user, each[:16])):
            return each
    return None


def remember_browser(site: Site, user: User, cookie: str) -> str:
    """Put this account's id first in the cookie. The ids give no access, and outlast sign-out."""
    first = browser_id(site, user, cookie) or _signed_id(site, user, secrets.token_hex(8))
    ids = dict.fromkeys([first, *_BROWSER_ID.findall(cookie)[:MAX_BROWSER_IDS]])
    return ".".join(list(ids)[:MAX_BROWSER_IDS])
