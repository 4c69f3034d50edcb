"""Private servers on free loopback ports: PostgreSQL, Redis, and the service itself."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest
import requests


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.1)
    return result


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running(command, **options):
    process = subprocess.Popen([str(word) for word in command], **options)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _postgres_programs():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    initdb = debian[-1] if debian else shutil.which("initdb")
    if not initdb:
        pytest.skip("PostgreSQL is not installed (no initdb)")
    return Path(initdb).resolve().parent


@contextmanager
def postgres():
    """Yields a function that makes an empty database and returns its URL."""
    programs, port = _postgres_programs(), free_port()
    with tempfile.TemporaryDirectory() as folder:
        options = {"check": True, "capture_output": True, "cwd": folder}
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            shutil.chown(folder, "nobody")
            options["user"] = "nobody"
        data = Path(folder) / "data"
        initdb = [programs / "initdb", "-D", data, "-U", "grader", "-A", "trust", "-E", "UTF8"]
        subprocess.run([*initdb, "--no-sync", "--no-locale"], **options)
        control = [programs / "pg_ctl", "-D", data, "-l", data / "log", "-w"]
        flags = f"-p {port} -h 127.0.0.1 -k {folder} -F"
        subprocess.run([*control, "-o", flags, "start"], **options)
        server = f"postgresql://grader@127.0.0.1:{port}"

        def new_database(template="template1"):
            name = f"test_{uuid.uuid4().hex}"
            with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
                connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
            return f"{server}/{name}"

        try:
            yield new_database
        finally:
            subprocess.run([*control, "-m", "immediate", "stop"], **options)


def require_redis():
    if not shutil.which("redis-server"):
        pytest.skip("Redis is not installed (no redis-server)")


@contextmanager
def redis(port, folder):
    require_redis()
    command = ["redis-server", "--port", port, "--bind", "127.0.0.1", "--save", "", "--dir", folder]
    with running(command, stdout=subprocess.DEVNULL) as process:
        wait_for(lambda: listening(port), "Redis")
        yield process


class Installation:
    """The `grader` command with a data folder of its own, run from outside the checkout."""

    def __init__(self, folder, program=(sys.executable, "-m", "grader.cli"), **variables):
        self.folder, self.program = folder, list(program)
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("GRADER_") and name != "PYTHONPATH"
        }
        own = {"GRADER_DATA": folder / "data", **variables}
        self.env = inherited | {name: str(value) for name, value in own.items()}

    def run(self, *arguments):
        command = [*self.program, *map(str, arguments)]
        return subprocess.run(
            command, env=self.env, cwd=self.folder, capture_output=True, text=True, timeout=120
        )

    def output(self, *arguments):
        done = self.run(*arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def start(self, *arguments, **options):
        return running([*self.program, *arguments], env=self.env, cwd=self.folder, **options)

    @contextmanager
    def serving(self, command="serve"):
        """Yields the address; `process` and `printed` are then the server's."""
        port = free_port()
        self.printed = self.folder / "printed.txt"
        with (
            self.printed.open("w") as out,
            self.start(command, "--port", port, stdout=out) as self.process,
        ):
            wait_for(lambda: self.process.poll() is not None or listening(port), "the server")
            address = f"http://127.0.0.1:{port}"
            assert requests.get(f"{address}/healthz", timeout=60).status_code == 200
            yield address

    def instructor_token(self, email="teacher@example.edu"):
        self.output("user", "add", email, "--role", "instructor")
        return self.output("token", email)
