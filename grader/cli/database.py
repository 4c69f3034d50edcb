"""`grader migrate`, `grader backup` and `grader restore`."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import click

from grader import settings
from grader.errors import InvalidError
from grader.store import backup_file, backups
from grader.store.database import Database


@contextmanager
def _database() -> Iterator[Database]:
    """Open the database without migrating it, so a backup before an upgrade changes nothing."""
    database = Database(settings.from_environment())
    before = signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # Removes unfinished files.
    try:
        yield database
    finally:
        signal.signal(signal.SIGTERM, before)
        database.engine.dispose()


@click.command()
def migrate() -> None:
    """Bring the database's schema up to date."""
    with _database() as database:
        database.migrate()
        click.echo(f"{database.name} is up to date.")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, allow_dash=True))
def backup(file: str) -> None:
    """Copy the database to FILE. Use - for standard output. The service can keep running."""
    if file == "-" and sys.stdout.isatty():
        raise InvalidError("A backup is not text. Send it to a file or a pipe.")
    with _database() as database:
        try:
            if file == "-":
                rows = backups.write(database, sys.stdout.buffer)
                sys.stdout.buffer.flush()
            else:
                with backup_file.replacing(Path(file)) as out:
                    rows = backups.write(database, out)
        except OSError as error:
            raise InvalidError(f"Cannot write {file}: {error.strerror}.") from error
        click.echo(f"Backed up {rows:,} rows of {database.name}.", err=True)


@click.command()
@click.argument("file", type=click.File("rb"))
def restore(file: BinaryIO) -> None:
    """Fill an empty database, SQLite or PostgreSQL, from FILE. Use - for standard input."""
    with _database() as database:
        try:
            rows = backups.restore(database, file)
        except OSError as error:
            raise InvalidError(f"Cannot read {file.name}: {error.strerror}.") from error
        click.echo(f"Restored {rows:,} rows into {database.name}.")
