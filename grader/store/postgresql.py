"""Connections to PostgreSQL that time out if the server stops replying."""

import time
from typing import Any

import psycopg
from sqlalchemy import URL, Engine, create_engine, event
from sqlalchemy.exc import InvalidatePoolError

CONNECT_SECONDS = 10
# No server restarts this quickly, so a connection used this recently needs no test.
FRESH_SECONDS = 0.1

# The default method takes most of the server's time in storing a problem. Not every server has lz4.
_QUICK_COMPRESSION = (
    "SELECT set_config(name, 'lz4', false) FROM pg_settings "
    "WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"
)


class _Connection(psycopg.Connection[Any]):
    """A connection with its own time-out. TCP cannot notice a frozen server: its kernel replies."""

    seconds: float | None = None
    heard_at = 0.0

    def wait(self, gen: Any, *args: Any, **options: Any) -> Any:
        options.setdefault("timeout", self.seconds)
        started = time.monotonic()
        try:
            result = super().wait(gen, *args, **options)
        except psycopg.OperationalError:
            if self.seconds and time.monotonic() - started >= self.seconds:
                self.pgconn.finish()  # A late reply would be taken for the next statement's.
            raise
        self.heard_at = time.monotonic()
        return result


def engine(url: URL, seconds: float, **options: Any) -> Engine:
    """An engine that waits at most `seconds` for each reply."""
    made = create_engine(url, **options)

    @event.listens_for(made, "do_connect")
    def connect(_dialect: Any, _record: Any, args: Any, params: dict[str, Any]) -> _Connection:
        defaults: dict[str, Any] = {"connect_timeout": int(min(seconds, CONNECT_SECONDS)) + 1}
        connection = _Connection.connect(*args, **defaults | params)
        connection.seconds = seconds
        # If the client has gone, the server must stop waiting for locks and release its own.
        connection.execute(
            f"SET lock_timeout = {int(900 * seconds) + 1};"
            "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 5;" + _QUICK_COMPRESSION
        )
        connection.commit()
        return connection

    @event.listens_for(made, "checkout")
    def test(connection: Any, _record: Any, _proxy: Any) -> None:
        if time.monotonic() - connection.heard_at > FRESH_SECONDS:
            try:
                made.dialect.do_ping(connection)
            except psycopg.Error as error:  # The pool then replaces all its connections.
                raise InvalidatePoolError from error

    return made
