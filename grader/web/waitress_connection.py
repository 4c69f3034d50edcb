"""The waitress connection class that `grader serve` uses."""

import time
from typing import Any

from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import WSGITask

from grader.web import arrival_time


class _Parser(HTTPRequestParser):
    def received(self, data: bytes) -> int:
        self.last_byte_at = time.monotonic()
        return super().received(data)


class _Task(WSGITask):
    def get_environment(self) -> Any:
        environ: Any = super().get_environment()
        request: Any = self.request
        environ.setdefault(arrival_time.QUEUED, time.monotonic() - request.last_byte_at)
        return environ


class Channel(HTTPChannel):
    """Tells the application how long each request waited for its thread.

    It also stops the main loop from spinning over every connection while a thread sends output.
    """

    parser_class = _Parser
    task_class = _Task
    _sending = False

    def write_soon(self, data: Any) -> int:
        self._sending = True
        try:
            return super().write_soon(data)
        finally:
            self._sending = False
            if self.total_outbufs_len or self.will_close:
                self.server.pull_trigger()

    def writable(self) -> bool:
        # From the watermark up, the thread may be waiting for the loop to send.
        if self._sending and self.total_outbufs_len < self.adj.outbuf_high_watermark:
            return self.will_close
        return super().writable()
