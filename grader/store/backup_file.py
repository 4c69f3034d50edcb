"""The backup file: lines of JSON, gzipped. Later releases must read every version of it.

Version 1 has a head `{"format", "version", "revision", "created_at"}`; then for each table
`{"table", "columns", "last_id"}` and a list for each row; then `{"rows": COUNT}`. Times are ISO
text in UTC, bytes are base 64, and a JSON column is its text, so either database can take it.
"""

import gzip
import json
import os
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from grader.errors import InvalidError
from grader.store.tables import now

FORMAT = "structural-grader backup"
VERSION = 1
MAX_LINE_BYTES = 256 * 2**20

DAMAGED = "The backup is cut short or damaged."
_NOT_A_BACKUP = "This is not a file that `grader backup` wrote."
_MAX_HEAD_BYTES = 4096
_UNREADABLE = (gzip.BadGzipFile, EOFError, zlib.error, ValueError, RecursionError)


def write(out: IO[bytes], revision: str, lines: Iterable[Any]) -> int:
    """Write the first line, the given lines and the row count. Returns the number of rows."""
    rows = 0
    with gzip.GzipFile("", "wb", compresslevel=3, fileobj=out) as packed:

        def put(line: Any) -> None:
            packed.write(json.dumps(line, separators=(",", ":")).encode() + b"\n")

        head = {"format": FORMAT, "version": VERSION, "revision": revision}
        put(head | {"created_at": now().isoformat()})
        for line in lines:
            put(line)
            rows += isinstance(line, list)
        put({"rows": rows})
    return rows


def _head(packed: gzip.GzipFile) -> dict[str, Any] | None:
    with suppress(*_UNREADABLE):
        head = json.loads(packed.readline(_MAX_HEAD_BYTES))
        if isinstance(head, dict) and head.get("format") == FORMAT:
            return head
    return None


def _body(packed: gzip.GzipFile) -> Iterator[Any]:
    rows = 0
    try:
        while (line := json.loads(packed.readline(MAX_LINE_BYTES))) != {"rows": rows}:
            rows += isinstance(line, list)
            yield line
        if packed.read(1):  # Reading to the end is what checks the checksum.
            raise InvalidError(DAMAGED)
    except _UNREADABLE as error:
        raise InvalidError(DAMAGED) from error


def read(source: IO[bytes]) -> tuple[str, Iterator[Any]]:
    """The schema's revision and the lines of data. Damage is found only as the lines are read."""
    packed = gzip.GzipFile("", "rb", fileobj=source)
    if (head := _head(packed)) is None:
        raise InvalidError(_NOT_A_BACKUP)
    if head.get("version") != VERSION:
        raise InvalidError("The backup was written by a newer release; upgrade this one.")
    return str(head.get("revision")), _body(packed)


def _may_replace(path: Path) -> bool:
    if not path.is_file():
        return False
    with gzip.GzipFile(path) as packed:
        return path.stat().st_size == 0 or _head(packed) is not None


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Write a file that only its owner can read. It gets its name once it is complete on disk."""
    if path.exists() and not _may_replace(path):
        raise InvalidError(f"{path} exists and is not a backup, so it was not replaced.")
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".backup-", suffix=".partial")
    try:
        with os.fdopen(descriptor, "wb") as out:
            yield out
            out.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    with suppress(OSError):  # Windows cannot open a folder.
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
