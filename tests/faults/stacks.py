"""The service in each of its two modes, as processes that a test may stop, freeze and kill."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from datetime import timedelta
from email import message_from_bytes, policy
from pathlib import Path

import pytest
import requests
import yaml
from aiosmtpd.controller import Controller
from sqlalchemy import select, update

from grader.accounts.tokens import new_token
from grader.accounts.users import add_user
from grader.settings import Settings
from grader.site import Site
from grader.store.tables import Job, now
from tests.support import plugins, servers
from tests.support.api import Api
from tests.support.servers import free_port, listening, wait_for

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
PLUGIN_SECONDS = 5
METRICS_TOKEN = "a-sample-token-for-metrics"
DATABASE_PASSWORD = "sample p@ss/w:rd?#%41$"
TYPES = plugins.SAMPLE_TYPES | {"steered": "sample_types:Steered", "nosy": "sample_types:Nosy"}


def children(pid):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            if int(stat.read_text().rpartition(")")[2].split()[1]) == pid:
                found.append(int(stat.parent.name))
    return found


@contextmanager
def frozen(pid):
    """Stop one of our servers, and its children, for the length of the block."""
    os.kill(pid, signal.SIGSTOP)
    family = children(pid)
    try:
        for each in family:
            with suppress(ProcessLookupError):
                os.kill(each, signal.SIGSTOP)
        yield
    finally:
        for each in [*family, pid]:
            with suppress(ProcessLookupError):
                os.kill(each, signal.SIGCONT)


class Mailbox:
    """A mail server on loopback, which keeps what it is sent."""

    def __init__(self, exits):
        self.messages = []
        server = Controller(self, "127.0.0.1", free_port(), server_hostname="localhost")
        server.start()
        exits.callback(server.stop)
        self.url = f"smtp+plain://127.0.0.1:{server.port}"

    async def handle_DATA(self, _server, _session, envelope):
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


class Stack:
    """Each service is a process group with a log of its own, as a container is."""

    def __init__(self, folder, exits):
        if sys.platform != "linux":
            pytest.skip("The fault tests find their processes in /proc")
        self.folder, self.exits, self.processes = plugins.install(folder, TYPES), exits, {}
        self.env = servers.Installation(folder, PYTHONPATH=folder).env
        programs = [Path(sys.executable).parent, os.environ["PATH"], "/usr/sbin"]
        self.env["PATH"] = os.pathsep.join(map(str, programs))
        self.port = self.web_port = free_port()  # They differ where a proxy is in front.
        self.address = f"http://127.0.0.1:{self.port}"

    def start(self, name):
        with self.log(name).open("a") as log:
            self.processes[name] = subprocess.Popen(
                self.command(name),
                env=self.environment(name),
                cwd=self.folder,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def kill(self, name):
        if process := self.processes.pop(name, None):
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def kill_all(self):
        for name in list(self.processes):
            self.kill(name)

    def log(self, name):
        return self.folder / f"{name}.log"

    def ready(self):
        with suppress(requests.ConnectionError):
            return requests.get(f"{self.address}/readyz", timeout=60).ok

    def open(self, **database):
        """Once it serves: a view of its database, and an instructor."""
        wait_for(self.ready, "the web server")
        self.site = Site(Settings(data=self.folder / "data", **database))
        self.exits.callback(self.site.close)
        add_user(self.site, "teacher@example.edu", instructor=True)
        self.token = new_token(self.site, "teacher@example.edu")
        self.api = Api(self.address, self.token)

    def problems(self, type_name="sum", **terms):
        return self.api.settled(self.api.publish([type_name], **terms)[1])

    def rows(self, query):
        with self.site.db.read() as session:
            return session.execute(query).all()

    def skip_waiting(self):
        """As if every lease and pause had run out, and every message were overdue."""
        with self.site.db.write() as session:
            waiting = select(Job.id).where(Job.status == "open").with_for_update(skip_locked=True)
            past = now() - timedelta(hours=1)
            aged = update(Job).where(Job.id.in_(waiting)).values(available_at=past)
            session.execute(aged.values(sent_at=past))

    def wait_for_jobs(self):
        wait_for(lambda: not self.rows(select(Job.id).where(Job.status == "open")), "jobs to end")

    @contextmanager
    def steering(self, step, how):
        """Make a step of the type `steered` hold, or be broken, for the length of the block."""
        flag, held = self.folder / f"{step}.{how}", self.folder / f"{step}.held"
        held.unlink(missing_ok=True)
        flag.touch()
        try:
            yield lambda: wait_for(held.exists, f"{step} to begin")
        finally:
            flag.unlink()


class Embedded(Stack):
    """`grader serve` on SQLite, with its runner."""

    def __init__(self, folder, exits):
        super().__init__(folder, exits)
        exits.callback(self.kill_all)
        self.start("web")
        self.open()

    def command(self, name):
        return ["grader", "serve", "--port", str(self.port)]

    def environment(self, name):
        return self.env | {
            "GRADER_PLUGIN_SECONDS": str(PLUGIN_SECONDS),
            "GRADER_PROXIES": "1",
            "GRADER_LOG_FORMAT": "json",
            "GRADER_METRICS_TOKEN": METRICS_TOKEN,
        }

    def kill_job_runners(self):
        for pid in children(self.processes["web"].pid):
            if b"grader_worker.runner" in Path(f"/proc/{pid}/cmdline").read_bytes():
                return os.kill(pid, signal.SIGKILL)
        raise AssertionError("There is no runner")

    @contextmanager
    def refusing_writes(self):
        """As on a full disk: the web process can no longer write to any file."""
        import resource

        pid = self.processes["web"].pid
        limits = resource.prlimit(pid, resource.RLIMIT_FSIZE)
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, limits[1]))
        try:
            yield
        finally:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, limits)


class Composed(Stack):
    """What docker-compose.yml names, with its hosts, ports and paths mapped to private ones."""

    def __init__(self, folder, exits):
        super().__init__(folder, exits)
        for program in ("redis-server", "nginx", "wget"):
            if not shutil.which(program, path=self.env["PATH"]):
                pytest.skip(f"{program} is not installed")
        self.mailbox = Mailbox(exits)
        self.dotenv = {
            "GRADER_SMTP_URL": self.mailbox.url,
            "GRADER_MAIL_FROM": "Sample <grader@example.edu>",
            "GRADER_URL": self.address,
            "GRADER_SECRET_KEY": "a sample key that signs the sessions",
            "GRADER_DATABASE_PASSWORD": DATABASE_PASSWORD,
            "GRADER_METRICS_TOKEN": METRICS_TOKEN,
            "GRADER_PLUGIN_SECONDS": str(PLUGIN_SECONDS),
        }
        self._start_postgres()
        self.web_port, self.redis_port = free_port(), free_port()
        self.places = {
            "postgres:5432": f"127.0.0.1:{self.postgres.port}",
            "5432": str(self.postgres.port),
            "redis:6379": f"127.0.0.1:{self.redis_port}",
            "6379": str(self.redis_port),
            "listen 8080": f"listen 127.0.0.1:{self.port}",
            "127.0.0.1:8080": f"127.0.0.1:{self.port}",
            "127.0.0.11": "127.0.0.1",
            "/etc/nginx/grader.conf": str(folder / "nginx.conf"),
        } | {f"{h}:8000": f"127.0.0.1:{self.web_port}" for h in ("0.0.0.0", "127.0.0.1", "web")}
        (source, _, _) = SERVICES["proxy"]["volumes"][0].split(":")
        as_root = "user root;\n" if os.geteuid() == 0 else ""  # Else it cannot enter our folder.
        (folder / "nginx.conf").write_text(
            as_root + self._mapped("proxy", (ROOT / source).read_text())
        )
        exits.callback(self.kill_all)
        self.start("migrate")
        assert self.processes["migrate"].wait(120) == 0, self.log("migrate").read_text()
        for name in SERVICES.keys() - {"migrate", "postgres"}:
            self.start(name)
        self.open(database_url=self.postgres.url("grader"), database_password=DATABASE_PASSWORD)

    def _start_postgres(self):
        own = SERVICES["postgres"]["environment"]
        flags = shlex.join(SERVICES["postgres"]["command"][1:])
        password = self._filled(own["POSTGRES_PASSWORD"])
        self.postgres = self.exits.enter_context(servers.postgres_server(flags, password))
        self.postgres.execute(f"CREATE DATABASE {own['POSTGRES_DB']} OWNER {own['POSTGRES_USER']}")
        self.env["PATH"] += f"{os.pathsep}{self.postgres.programs}"

    def _filled(self, text):
        def value(found):
            name, kind, rest = found.groups()
            return self.dotenv[name] if kind == "?" else self.dotenv.get(name, rest)

        return re.sub(r"\$\{(\w+):([?-])(.*?)\}", value, text)

    def _mapped(self, name, text):
        (self.folder / name).mkdir(exist_ok=True)
        places = self.places | {"/tmp/": f"{self.folder / name}/"}
        return re.sub("|".join(map(re.escape, places)), lambda found: places[found[0]], text)

    def command(self, name):
        words = [self._mapped(name, word) for word in SERVICES[name]["command"]]
        return [*words, "--bind", "127.0.0.1"] if name == "redis" else words

    def environment(self, name):
        own = SERVICES[name].get("environment", {})
        filled = {key: self._filled(self._mapped(name, text)) for key, text in own.items()}
        # No two containers share a folder.
        private = self._mapped(name, "/tmp/")
        return self.env | filled | {"GRADER_DATA": f"{private}data", "TMPDIR": private}

    def healthy(self, name):
        how, *words = (self._mapped(name, word) for word in SERVICES[name]["healthcheck"]["test"])
        command = ["sh", "-c", *words] if how == "CMD-SHELL" else words
        return not subprocess.run(command, env=self.env, capture_output=True, timeout=60).returncode

    def kill_job_runners(self):
        """Celery replaces the processes of its pool, as `grader serve` does its runner."""
        for pid in children(self.processes["worker"].pid):
            os.kill(pid, signal.SIGKILL)

    def start_redis(self):
        self.start("redis")
        wait_for(lambda: listening(self.redis_port), "Redis")

    @contextmanager
    def refusing_writes(self):
        """As after failing over to a replica."""
        drop = (
            "SELECT pg_terminate_backend(pid, 30000) FROM pg_stat_activity WHERE datname = 'grader'"
        )
        self.postgres.execute("ALTER DATABASE grader SET default_transaction_read_only = on", drop)
        try:
            yield
        finally:
            self.postgres.execute("ALTER DATABASE grader RESET ALL", drop)
