"""Limits on guesses and mail requests. All processes share the counts, through the database.

A try is counted before it is made, so parallel guesses cannot get past a limit. A try that succeeds
is then taken off the count, so only failures add up.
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
from grader.store.tables.accounts import EndedSession, SavedRequest, Tally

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
    """A limit has been reached. `seconds` is how long to wait."""

    def __init__(self, until: datetime) -> None:
        self.seconds = max(1, math.ceil((until - now()).total_seconds()))
        minutes = math.ceil(self.seconds / 60)
        wait = "1 minute" if minutes == 1 else f"{minutes} minutes"
        super().__init__(f"Too many tries. Try again in {wait}.")


def network(address: str | None) -> str:
    """What to count an IP address as. For IPv6 it is the /64, since one user has all of that."""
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
    session: Session, table: type[Tally | EndedSession | SavedRequest]
) -> postgresql.Insert | sqlite.Insert:
    """An insert that can say what to do on a conflict."""
    dialect = session.get_bind().dialect.name
    return sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)


def prune(
    session: Session, table: type[Tally | EndedSession | SavedRequest], time: datetime
) -> None:
    """Delete some expired rows; call it when adding one. It skips locked rows, so never waits."""
    old = select(table.id).where(table.until <= time).limit(_PRUNED_AT_ONCE)
    session.connection().execute(
        delete(table).where(table.id.in_(old.with_for_update(skip_locked=True)))
    )


def _count_one(session: Session, key: str, limit: Limit, time: datetime) -> datetime:
    expired, end = Tally.until <= time, literal(time + limit.period, Tally.until.type)
    again = {
        "count": case((expired, 1), else_=Tally.count + 1),
        "until": case((expired, end), else_=Tally.until),
    }
    first = insert(session, Tally).values(key=key, count=1, until=end)
    upsert = first.on_conflict_do_update(index_elements=["key"], set_=again)
    tries, until = session.execute(upsert.returning(Tally.count, Tally.until)).one()
    if tries > limit.most:
        raise TooManyError(until)
    return until


def _limits_by_key(site: Site, quotas: tuple[Quota, ...]) -> dict[str, Limit]:
    """The keys are digests, because people sometimes type their password as their login."""
    return {signature(site, limit.name, whose): limit for limit, whose in quotas}


def count(site: Site, session: Session, *quotas: Quota) -> dict[str, datetime]:
    """Count a try against all the limits. If this raises, the caller must roll back."""
    limits, time = _limits_by_key(site, quotas), now()
    charged = {key: _count_one(session, key, limits[key], time) for key in sorted(limits)}
    prune(session, Tally, time)
    return charged


def charge(site: Site, *quotas: Quota) -> dict[str, datetime]:
    """Count a try against all the limits, or refuse it and count none."""
    limits = _limits_by_key(site, quotas)
    with site.db.read() as session:  # Read first, so a flood of refusals blocks no submission.
        running = session.scalars(select(Tally).where(Tally.key.in_(limits), Tally.until > now()))
        if full := [each.until for each in running if each.count >= limits[each.key].most]:
            raise TooManyError(max(full))
    with site.db.write() as session:
        return count(site, session, *quotas)


@contextmanager
def guess(site: Site, *quotas: Quota) -> Iterator[None]:
    """Count a try, and take it back unless the block raises."""
    charged = charge(site, *quotas)
    yield
    with site.db.write() as session:
        for key, until in charged.items():
            same_period = update(Tally).where(Tally.key == key, Tally.until == until)
            session.connection().execute(same_period.values(count=Tally.count - 1))
