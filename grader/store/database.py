"""Connections, transactions and migrations, on SQLite and PostgreSQL."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session

from grader.errors import InvalidError
from grader.settings import Settings

BUSY_SECONDS = 30
_MIGRATION_LOCK = 0x67726164


def _url(settings: Settings) -> URL:
    if not settings.database_url:
        return URL.create("sqlite", database=str(settings.folder() / "grader.sqlite3"))
    try:
        url = make_url(settings.database_url)
    except (ArgumentError, ValueError) as error:
        raise InvalidError("GRADER_DATABASE_URL is not a database URL.") from error
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(drivername="sqlite", query={})
    raise InvalidError("GRADER_DATABASE_URL must be postgresql://... or sqlite:///FILE.")


def _prepare_sqlite(connection: sqlite3.Connection, _record: Any) -> None:
    connection.isolation_level = None
    # Changing the journal mode ignores the busy time-out, so two first starts must take turns.
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            break
        except sqlite3.OperationalError as error:
            if "locked" not in str(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
    connection.execute("PRAGMA synchronous=FULL")
    connection.execute("PRAGMA foreign_keys=ON")


def _begin_sqlite(connection: Connection) -> None:
    # A transaction that reads and then writes fails as locked unless it takes the lock first.
    writes = connection.get_execution_options().get("writes")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")


def _engine(url: URL) -> Engine:
    pool = {"pool_size": 8, "max_overflow": 16}
    if url.get_backend_name() != "sqlite":
        return create_engine(url, pool_pre_ping=True, connect_args={"connect_timeout": 10}, **pool)
    engine = create_engine(url, connect_args={"timeout": BUSY_SECONDS}, **pool)
    event.listen(engine, "connect", _prepare_sqlite)
    event.listen(engine, "begin", _begin_sqlite)
    return engine


class Database:
    """Rows stay readable after their transaction, as plain snapshots."""

    def __init__(self, settings: Settings) -> None:
        self.engine = _engine(_url(settings))
        self._writer = self.engine.execution_options(writes=True)

    def read(self) -> Session:
        """A transaction that only reads; use it in a `with`."""
        return Session(self.engine)

    @contextmanager
    def write(self) -> Iterator[Session]:
        """A transaction that commits whole or not at all. On SQLite it is the only writer."""
        with Session(self._writer, expire_on_commit=False) as session, session.begin():
            yield session

    @contextmanager
    def _migrating(self) -> Iterator[Connection]:
        with self._writer.connect() as connection:
            if connection.dialect.name == "sqlite":
                # Altering a table may copy and drop it, which its references would forbid.
                connection.detach()
                connection.connection.cursor().execute("PRAGMA foreign_keys=OFF")
            with connection.begin():
                if connection.dialect.name == "postgresql":
                    connection.execute(text(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"))
                yield connection

    def migrate(self, revision: str = "head") -> None:
        """Bring the schema up to date. Processes that start together take turns."""
        from alembic import command, util
        from alembic.config import Config

        config = Config()
        config.set_main_option("script_location", "grader_migrations:")
        try:
            with self._migrating() as connection:
                config.attributes["connection"] = connection
                command.upgrade(config, revision)
        except DBAPIError as error:
            raise InvalidError(f"Cannot open {self.engine.url}: {error.orig}") from error
        except util.CommandError as error:
            raise InvalidError(
                f"{self.engine.url} was written by a newer release; upgrade this one ({error})."
            ) from error
