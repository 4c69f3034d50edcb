"""Private servers to measure, and a light client that loads them on loopback."""

import asyncio
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from grader.settings import Settings
from grader.site import Site, open_site
from grader.web.server import THREADS
from tests.support import servers

DATABASES = ("sqlite", "postgresql")
ROOT = Path(__file__).parents[1]


class Rig:
    """SQLite is served by `grader serve`, and PostgreSQL by gunicorn. Both flush each commit."""

    def __init__(self, stack: ExitStack, database: str) -> None:
        self._stack, self._postgres = stack, None
        if database == "postgresql":
            self._postgres = stack.enter_context(servers.postgres_server("-c fsync=on"))

    def install(self, **variables: object) -> tuple[Site, servers.Installation]:
        """An empty site, and the commands that work on it."""
        folder = Path(self._stack.enter_context(tempfile.TemporaryDirectory()))
        url = self._postgres and self._postgres.new_database()
        site = open_site(Settings(data=folder / "data", database_url=url))
        self._stack.enter_context(closing(site))
        own = {"GRADER_DATABASE_URL": url or "", "PYTHONPATH": ROOT, **variables}
        return site, servers.Installation(folder, **own)

    def serve(self, installed: servers.Installation, *, bare: bool = False) -> tuple[int, int]:
        """Start the service, or the bare endpoint under the same server: its port and process."""
        port = servers.free_port()
        if self._postgres:
            command = ["gunicorn", "--config", "python:grader.web.gunicorn", "--log-level", "error"]
            command += ["--bind", f"127.0.0.1:{port}"]
            if bare:
                command.append("benchmarks.bare:create()")
        elif bare:
            command = ["waitress", f"--listen=127.0.0.1:{port}", f"--threads={THREADS}"]
            command += ["--asyncore-use-poll", "--call", "benchmarks.bare:create"]
        else:
            command = ["grader.cli", "serve", "--port", str(port)]
        log = self._stack.enter_context((installed.folder / "log").open("w"))
        process = self._stack.enter_context(
            servers.running(
                [sys.executable, "-m", *command], env=installed.env, stdout=log, stderr=log
            )
        )
        servers.wait_for(lambda: servers.listening(port), "the server")
        return port, process.pid


@contextmanager
def rig(database: str) -> Iterator[Rig]:
    with ExitStack() as stack:
        yield Rig(stack, database)


class Client:
    """One kept-alive connection. It shares the processors with the server, so it does little."""

    def __init__(self, port: int) -> None:
        self._port = port
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None
        self.seconds: list[float] = []

    async def send(
        self, method: str, path: str, headers: Mapping[str, str], body: bytes = b""
    ) -> tuple[int, bytes]:
        started = time.perf_counter()
        self._streams = self._streams or await asyncio.open_connection("127.0.0.1", self._port)
        reader, writer = self._streams
        lines = [f"{method} {path} HTTP/1.1", f"Host: 127.0.0.1:{self._port}"]
        lines += [f"{name}: {value}" for name, value in headers.items()]
        writer.write("\r\n".join([*lines, f"Content-Length: {len(body)}", "", ""]).encode() + body)
        head = (await asyncio.wait_for(reader.readuntil(b"\r\n\r\n"), 60)).lower()
        length = head.partition(b"content-length:")[2].partition(b"\r")[0]
        reply = await reader.readexactly(int(length or 0))
        if b"connection: close" in head:
            self.close()
        self.seconds.append(time.perf_counter() - started)
        return int(head[9:12]), reply

    def close(self) -> None:
        if self._streams:
            self._streams[1].close()
        self._streams = None


def percentiles(seconds: list[float]) -> str:
    ordered = sorted(seconds)
    return " / ".join(f"{1000 * ordered[len(ordered) * p // 100]:.0f}" for p in (50, 95, 99))


def peak_megabytes(pid: int) -> float:
    """The most memory that any one of a process and its descendants has held. Linux only."""
    try:
        status = Path(f"/proc/{pid}/status").read_text()
        tasks = Path(f"/proc/{pid}/task").glob("*/children")
        children = [int(child) for task in tasks for child in task.read_text().split()]
    except OSError:  # It has just ended.
        return 0.0
    own = int(status.partition("VmHWM:")[2].partition("kB")[0] or 0) / 1024
    return max([own, *map(peak_megabytes, children)])
