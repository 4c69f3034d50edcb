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
MAX_MARKS = 20

_TEXT = re.compile(r"(\d{1,10}):(\w+):(\w+):(\d{1,11}):(\d{1,11})", re.ASCII)
_MARK = re.compile(r"[0-9a-f]{16}-[0-9a-f]{32}")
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


def _mark(site: Site, user: User, browser: str) -> str:
    return f"{browser}-{rate_limits.seal(site, 'browser', browser, user.id, user.session_key)[:32]}"


def _marks(held: str) -> list[str]:
    return _MARK.findall(held)[:MAX_MARKS]


def own_mark(site: Site, user: User, held: str) -> str | None:
    """Of the marks that a browser holds, the one that says it has signed in to this account."""
    own = (m for m in _marks(held) if secrets.compare_digest(m, _mark(site, user, m[:16])))
    return next(own, None)


def marked(site: Site, user: User, held: str) -> str:
    """A browser's marks, with this account's first. They open nothing, and outlive sign-out."""
    mark = own_mark(site, user, held) or _mark(site, user, secrets.token_hex(8))
    return ".".join(list(dict.fromkeys([mark, *_marks(held)]))[:MAX_MARKS])
