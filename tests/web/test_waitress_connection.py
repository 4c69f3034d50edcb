import socket
import threading
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from random import Random

import pytest
from waitress.server import create_server

from grader.web.waitress_connection import Channel

PIECE = 2**16


@contextmanager
def served(pieces, channel=Channel, **options):
    """A connection to a server whose one reply is those pieces, through a narrow socket."""

    def application(_environ, start_response):
        start_response("200 OK", [("Content-Length", str(sum(map(len, pieces))))])
        return pieces

    listener = socket.create_server(("127.0.0.1", 0))
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, PIECE)
    # The loop never wakes by itself, so a reply that fails to wake it never arrives.
    server = create_server(application, sockets=[listener], asyncore_loop_timeout=3600, **options)
    server.channel_class = channel
    loop = threading.Thread(target=server.run, daemon=True)
    loop.start()
    try:
        with closing(HTTPConnection(*listener.getsockname(), timeout=30)) as connection:
            yield connection
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: server.asyncore.close_all(server._map))
        loop.join(30)


def fetch(connection):
    connection.request("GET", "/")
    return connection.getresponse().read()


def test_the_loop_leaves_alone_what_a_thread_is_sending():
    wanted = []

    class Watched(Channel):
        def send(self, data, **options):
            wanted.append(bool(self.writable()))
            return super().send(data, **options)

    with served([b"small"], Watched) as connection:
        assert fetch(connection) == b"small"
    assert set(wanted) == {False}


@pytest.mark.slow
@pytest.mark.parametrize("watermark", [PIECE, 4 * PIECE, 1000 * PIECE])
@pytest.mark.parametrize("size", [PIECE, 64 * PIECE])
def test_a_reply_that_outruns_its_reader_arrives_whole(size, watermark):
    whole = Random(1).randbytes(64 * PIECE)
    pieces = [whole[start : start + size] for start in range(0, len(whole), size)]
    with served(pieces, outbuf_high_watermark=watermark) as connection:
        assert [fetch(connection) == whole for _ in range(3)] == [True] * 3
