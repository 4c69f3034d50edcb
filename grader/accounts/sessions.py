"""The cookies of a browser: its session, and ids that show where it has signed in before.

A session's times are in its signed cookie, so renewing it writes nothing to the database. The
database stores only the sessions that were signed out.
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
_USER_IF_NOT_ENDED = select(User).where(
    User.id == bindparam("user"), ~exists().where(EndedSession.key == bindparam("key"))
)


@dataclass(frozen=True)
class _Cookie:
    user_id: int
    account_key: str
    key: str
    began: int
    last_used: int

    def __str__(self) -> str:
        return f"{self.user_id}:{self.account_key}:{self.key}:{self.began}:{self.last_used}"


def _parse(text: str) -> _Cookie | None:
    found = _TEXT.fullmatch(text)
    return found and _Cookie(int(found[1]), found[2], found[3], int(found[4]), int(found[5]))


def new(user: User) -> str:
    """The cookie text of a new session."""
    return str(_Cookie(user.id, user.session_key, secrets.token_hex(16), int(time()), int(time())))


def begin(site: Site, user: User) -> str:
    if not user.has_signed_in:
        with site.db.write() as session:
            session.execute(update(User).where(User.id == user.id).values(has_signed_in=True))
    return new(user)


def resume(site: Site, text: str) -> tuple[User, str] | None:
    """Return a valid session's account and its renewed cookie text."""
    if (cookie := _parse(text)) is None:
        return None
    idle = timedelta(seconds=time() - cookie.last_used)
    if idle > IDLE_LIFE or timedelta(seconds=time() - cookie.began) > WHOLE_LIFE:
        return None
    with site.db.quick_read() as session:
        user = session.scalar(_USER_IF_NOT_ENDED, {"user": cookie.user_id, "key": cookie.key})
    if user is None or not secrets.compare_digest(user.session_key, cookie.account_key):
        return None
    return user, str(replace(cookie, last_used=int(time()))) if idle > RENEW_AFTER else text


def end(site: Site, text: str) -> None:
    """End a session, so that no copy of its cookie works."""
    if cookie := _parse(text):
        until = datetime.fromtimestamp(cookie.began, UTC) + WHOLE_LIFE + timedelta(days=1)
        with site.db.write() as session:
            ended = rate_limits.insert(session, EndedSession).values(key=cookie.key, until=until)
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
            return str(each)
    return None


def remember_browser(site: Site, user: User, cookie: str) -> str:
    """Put this account's id first in the cookie. The ids give no access, and outlast sign-out."""
    first = browser_id(site, user, cookie) or _signed_id(site, user, secrets.token_hex(8))
    ids = dict.fromkeys([first, *_BROWSER_ID.findall(cookie)[:MAX_BROWSER_IDS]])
    return ".".join(list(ids)[:MAX_BROWSER_IDS])
