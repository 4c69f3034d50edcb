"""Copying a live database to a backup, and a backup to an empty database of either kind.

Tables are read from the database and not from the code, so both work at any known revision.
"""

import base64
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import IO, Any

import sqlalchemy as sa
from sqlalchemy.exc import DBAPIError, StatementError

from grader.errors import ConflictError, InvalidError
from grader.store import backup_file, schema
from grader.store.backup_file import DAMAGED
from grader.store.database import Database

BATCH = 200

# How the values that JSON lacks are written, and read.
_CODECS: dict[type, tuple[Callable[[Any], str], Callable[[str], Any]]] = {
    sa.DateTime: (datetime.isoformat, datetime.fromisoformat),
    sa.Date: (date.isoformat, date.fromisoformat),
    sa.LargeBinary: (lambda data: base64.b64encode(data).decode(), base64.b64decode),
}
_WRITE, _READ = 0, 1


def _is_sqlite(connection: sa.Connection) -> bool:
    return connection.dialect.name == "sqlite"


def _tables(connection: sa.Connection, revision: str) -> dict[str, sa.Table]:
    found, ours = sa.MetaData(), schema.table_names(revision)
    found.reflect(connection, only=lambda name, _: name in ours)
    if missing := set(ours) - set(found.tables):
        raise InvalidError(f"The table {min(missing)} is missing from the database.")
    return {name: found.tables[name] for name in ours}


def _converter(columns: list[sa.Column[Any]], way: int) -> Callable[[Any], list[Any]]:
    coded = [
        (place, codec[way])
        for place, column in enumerate(columns)
        for kind, codec in _CODECS.items()
        if isinstance(column.type, kind)
    ]

    def convert(row: Any) -> list[Any]:
        values = list(row)
        for place, code in coded:
            if values[place] is not None:
                values[place] = code(values[place])
        return values

    return convert


def _counter(connection: sa.Connection, table: sa.Table) -> str | None:
    """The name of the sequence that numbers a table's rows, if it has one."""
    if _is_sqlite(connection):
        query = "SELECT name FROM sqlite_master WHERE name = :name AND sql LIKE '%AUTOINCREMENT%'"
    elif "id" in table.c:
        query = "SELECT pg_get_serial_sequence(quote_ident(:name), 'id')"
    else:
        return None
    name: str | None = connection.scalar(sa.text(query), {"name": table.name})
    return name


def _last_id(connection: sa.Connection, table: sa.Table) -> int:
    """The highest id ever used, even by a deleted row. An old link must not lead to a new row."""
    if not (name := _counter(connection, table)):
        return 0
    query = (
        "SELECT seq FROM sqlite_sequence WHERE name = :name"
        if _is_sqlite(connection)
        else "SELECT pg_sequence_last_value(CAST(:name AS regclass))"
    )
    return int(connection.scalar(sa.text(query), {"name": name}) or 0)


def _set_last_id(connection: sa.Connection, table: sa.Table, last_id: int) -> None:
    if not (name := _counter(connection, table)):
        return
    last = max(last_id, connection.scalar(sa.select(sa.func.max(table.c.id))) or 0)
    values = {"name": name, "last": last}
    if _is_sqlite(connection):
        connection.execute(sa.text("DELETE FROM sqlite_sequence WHERE name = :name"), values)
        connection.execute(sa.text("INSERT INTO sqlite_sequence VALUES (:name, :last)"), values)
    elif last:
        connection.execute(sa.text("SELECT setval(CAST(:name AS regclass), :last)"), values)


def _lines(connection: sa.Connection, revision: str) -> Iterator[Any]:
    for name, table in _tables(connection, revision).items():
        yield {"table": name, "columns": table.c.keys(), "last_id": _last_id(connection, table)}
        as_stored = (sa.cast(c, sa.Text) if isinstance(c.type, sa.JSON) else c for c in table.c)
        query = sa.select(*as_stored).order_by(*table.primary_key)
        with connection.execute(query.execution_options(yield_per=BATCH)) as rows:
            yield from map(_converter(list(table.c), _WRITE), rows)


def write(database: Database, out: IO[bytes]) -> int:
    """Write a snapshot of the database without blocking anyone. Returns the number of rows."""
    url, nothing = database.engine.url, f"There is nothing to back up in {database.name}."
    if url.get_backend_name() == "sqlite" and not Path(url.database or "").exists():
        raise InvalidError(nothing)
    try:
        with database.engine.connect() as connection:
            if not _is_sqlite(connection):  # In SQLite, every transaction is a snapshot.
                connection.execution_options(isolation_level="REPEATABLE READ")
            if (revision := database.known_revision(connection)) is None:
                raise InvalidError(nothing)
            return backup_file.write(out, revision, _lines(connection, revision))
    except DBAPIError as error:
        raise InvalidError(f"Cannot read {database.name}: {error.orig}") from error


def _clear(database: Database, connection: sa.Connection) -> None:
    """Drop the tables of a database that has been migrated and never used."""
    if (revision := database.known_revision(connection)) is None:
        return
    tables = _tables(connection, revision)
    quoted = [connection.dialect.identifier_preparer.quote(name) for name in tables]

    def refuse_if_used() -> None:
        for name, table in tables.items():
            if connection.scalar(sa.select(sa.exists().select_from(table))):
                raise ConflictError(
                    f"{database.name} is not empty: it has {name}. Restore into a new database."
                )

    refuse_if_used()
    if _is_sqlite(connection):
        for name in (*quoted, schema.VERSION_TABLE):
            connection.exec_driver_sql(f"DROP TABLE {name}")
    else:  # Locked only now, so that a mistaken restore does not halt a service in use.
        connection.exec_driver_sql(f"LOCK TABLE {', '.join(quoted)}")
        refuse_if_used()
        connection.exec_driver_sql(f"DROP TABLE {', '.join(quoted)}, {schema.VERSION_TABLE}")


@contextmanager
def _references_checked_last(
    connection: sa.Connection, tables: dict[str, sa.Table]
) -> Iterator[None]:
    """Check foreign keys only at the end, so that rows may be loaded in any order."""
    if _is_sqlite(connection):
        yield
        if broken := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            raise InvalidError(f"A row of {broken[0]} refers to a missing row of {broken[2]}.")
        return
    references = [each for table in tables.values() for each in table.foreign_key_constraints]
    for reference in references:
        connection.execute(sa.schema.DropConstraint(reference))
    yield
    for reference in references:
        connection.execute(sa.schema.AddConstraint(reference))


def _load_table(
    connection: sa.Connection, table: sa.Table, head: dict[str, Any], lines: Iterator[Any]
) -> tuple[int, Any]:
    """Load one table. Returns the number of rows, and the line that follows them."""
    names = head["columns"]
    if sorted(names) != sorted(table.c.keys()):
        raise InvalidError(f"The backup's table {table.name} has the wrong columns.")
    columns = [table.c[name] for name in names]
    # With no type, a JSON column's text goes in as it is.
    typed = (sa.column(c.name, None if isinstance(c.type, sa.JSON) else c.type) for c in columns)
    insert, convert = sa.table(table.name, *typed).insert(), _converter(columns, _READ)
    connection.execute(table.delete())  # Whatever a migration put there is in the backup too.
    count, line = 0, next(lines, None)
    while isinstance(line, list):
        batch: list[dict[str, Any]] = []
        while isinstance(line, list) and len(batch) < BATCH:
            batch.append(dict(zip(names, convert(line), strict=True)))
            line = next(lines, None)
        connection.execute(insert, batch)
        count += len(batch)
    _set_last_id(connection, table, head["last_id"])
    return count, line


def _load(connection: sa.Connection, revision: str, lines: Iterator[Any]) -> int:
    tables, total = _tables(connection, revision), 0
    with _references_checked_last(connection, tables):
        head = next(lines, None)
        while head is not None:
            try:
                count, head = _load_table(connection, tables.pop(head["table"]), head, lines)
            except DBAPIError as error:
                raise InvalidError(f"Cannot restore {head['table']}: {error.orig}") from error
            except (LookupError, TypeError, ValueError, OverflowError, StatementError) as error:
                raise InvalidError(DAMAGED) from error
            total += count
        if tables:
            raise InvalidError(DAMAGED)
    return total


def restore(database: Database, source: IO[bytes]) -> int:
    """Fill an empty database and migrate it, in one transaction. Returns the rows restored."""
    revision, lines = backup_file.read(source)
    if revision not in schema.revisions():
        raise InvalidError("The backup was written by a newer release; upgrade this one.")
    try:
        with database.altering() as connection:
            _clear(database, connection)
            schema.upgrade(connection, revision)
            rows = _load(connection, revision, lines)
            schema.upgrade(connection, "head")
            if not _is_sqlite(connection):  # Without statistics, it plans for empty tables.
                connection.exec_driver_sql("ANALYZE")
    except DBAPIError as error:
        raise InvalidError(f"Cannot restore into {database.name}: {error.orig}") from error
    return rows
