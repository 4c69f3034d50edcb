"""Limits on guessing, and on asking for mail. They are counted in the database, so that every
process shares them.

A try is counted before it is made, and given back if it proves right. Parallel guesses therefore
cannot slip past, and only failures add up.
"""

import hmac
import ipaddress
import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import case, delete, literal, select, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from grader.errors import RefusedError
from grader.site import Site
from grader.store.tables import now
from grader.store.tables.accounts import EndedSession, Tally

QUARTER_HOUR = timedelta(minutes=15)
HOUR = timedelta(hours=1)

_PRUNED_AT_ONCE = 100


class Limit(NamedTuple):
    name: str
    most: int
    period: timedelta


# A limit, and whose tries it counts.
Quota = tuple[Limit, object]


class TooManyError(RefusedError):
    """A limit has been reached, and lifts in so many seconds."""

    def __init__(self, until: datetime) -> None:
        self.seconds = max(1, math.ceil((until - now()).total_seconds()))
        minutes = math.ceil(self.seconds / 60)
        super().__init__(f"Too many tries. Try again in {minutes} minute{'s' * (minutes > 1)}.")


def network(address: str | None) -> str:
    """Whoever has one IPv6 address has its whole /64."""
    try:
        parsed = ipaddress.ip_address(address or "")
    except ValueError:
        return "unknown"
    if isinstance(parsed, ipaddress.IPv6Address):
        return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
    return str(parsed)


def signature(site: Site, *parts: object) -> str:
    """A digest that only this site can make."""
    return hmac.digest(site.settings.secret().encode(), ascii(parts).encode(), "sha256").hex()


def insert(
    session: Session, table: type[Tally | EndedSession]
) -> postgresql.Insert | sqlite.Insert:
    """An insert that can say what to do on a conflict."""
    dialect = session.get_bind().dialect.name
    return sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)


def prune(session: Session, table: type[Tally | EndedSession], time: datetime) -> None:
    """Whatever adds a row deletes some old ones. It skips those that are held, and never waits."""
    old = select(table.id).where(table.until <= time).limit(_PRUNED_AT_ONCE)
    session.connection().execute(
        delete(table).where(table.id.in_(old.with_for_update(skip_locked=True)))
    )


def _count(session: Session, key: str, limit: Limit, time: datetime) -> datetime:
    over, end = Tally.until <= time, literal(time + limit.period, Tally.until.type)
    again = {
        "count": case((over, 1), else_=Tally.count + 1),
        "until": case((over, end), else_=Tally.until),
    }
    first = insert(session, Tally).values(key=key, count=1, until=end)
    either = first.on_conflict_do_update(index_elements=["key"], set_=again)
    tries, until = session.execute(either.returning(Tally.count, Tally.until)).one()
    if tries > limit.most:
        raise TooManyError(until)
    ends: datetime = until
    return ends


def _keyed(site: Site, counts: tuple[Quota, ...]) -> dict[str, Limit]:
    """Sealed, since people type their password into the box for their name."""
    return {signature(site, limit.name, whose): limit for limit, whose in counts}


def count(site: Site, session: Session, *counts: Quota) -> dict[str, datetime]:
    """Count a try against all the limits. A refusal must undo the transaction."""
    limits, time = _keyed(site, counts), now()
    charged = {key: _count(session, key, limits[key], time) for key in sorted(limits)}
    prune(session, Tally, time)
    return charged


def charge(site: Site, *counts: Quota) -> dict[str, datetime]:
    """Count a try against all the limits, or refuse it and count none."""
    limits = _keyed(site, counts)
    with site.db.read() as session:  # A flood of refusals takes no lock from the submissions.
        running = session.scalars(select(Tally).where(Tally.key.in_(limits), Tally.until > now()))
        if full := [each.until for each in running if each.count >= limits[each.key].most]:
            raise TooManyError(max(full))
    with site.db.write() as session:
        return count(site, session, *counts)


@contextmanager
def guess(site: Site, *counts: Quota) -> Iterator[None]:
    """A try that counts only if its block raises."""
    charged = charge(site, *counts)
    yield
    with site.db.write() as session:
        for key, until in charged.items():
            same_period = update(Tally).where(Tally.key == key, Tally.until == until)
            session.connection().execute(same_period.values(count=Tally.count - 1))
