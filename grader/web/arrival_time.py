"""The time at which the whole request had arrived, which decides whether an answer is late.

Waiting for a thread does not count against a student, but sending the body slowly does. Each
server puts what it knows in the request's environment. Without that, the time is now.
"""

import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from flask import g, request

from grader.store.tables import now

# The seconds that the request waited for a thread.
QUEUED = "grader.queued"
# Present if the server starts the application before the body has come.
STREAMED = "grader.streamed"


class _Body:
    """A request body that adds the time spent waiting for it to the arrival time."""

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


def record() -> None:
    g.received = now()
    environ = request.environ
    if queued := environ.get(QUEUED):
        g.received -= timedelta(seconds=queued)
    if STREAMED in environ:
        environ["wsgi.input"] = _Body(environ["wsgi.input"])
