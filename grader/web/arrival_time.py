"""When a request had arrived whole. Waiting for a thread makes nobody late, nor a slow body early.

Each server says what it knows in the request's environment; without that, receipt is now.
"""

import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from flask import g, request

from grader.web import context

# The seconds that the request waited for a thread.
QUEUED = "grader.queued"
# Present if the server starts the application before the body has come.
STREAMED = "grader.streamed"


class _Body:
    """A body that moves the time of receipt on by however long it keeps us waiting."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def _timed(self, read: Callable[..., bytes], *size: int) -> bytes:
        started = time.monotonic()
        data = read(*size)
        g.received += timedelta(seconds=time.monotonic() - started)
        return data

    def read(self, *size: int) -> bytes:
        return self._timed(self._stream.read, *size)

    def readline(self, *size: int) -> bytes:
        return self._timed(self._stream.readline, *size)


def note() -> None:
    context.note_receipt()
    environ = request.environ
    if queued := environ.get(QUEUED):
        g.received -= timedelta(seconds=queued)
    if STREAMED in environ:
        environ["wsgi.input"] = _Body(environ["wsgi.input"])
