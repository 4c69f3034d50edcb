"""Logging to standard error: warnings as text, or every request and job as a line of JSON."""

import json
import logging
import re
from contextvars import ContextVar
from datetime import UTC, datetime

from grader.settings import Settings

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

# We log routes, never URLs. Libraries may log anything, so we remove secrets from their lines.
_SECRETS = re.compile(
    r"(/(?:set-password|confirm-email|register)/|Bearer |[?&]password=)[^\s'\"]+"
    r"|(://[^\s/:@]*:)\S+(?=@)"
)
_events = logging.getLogger("grader.events")
_start = logging.getLogger("grader.start")
_start.setLevel(logging.INFO)


def event(name: str, **fields: object) -> None:
    """Log a routine event. Its fields must never hold text from a user."""
    _events.info(name, extra={"fields": fields})


def started(settings: Settings, database: str, *warnings: str) -> None:
    """Log this process's database and broker, so that a process with other settings is noticed."""
    if settings.broker_url:
        broker = re.sub(r"(?<=//)[^;]*@|\?[^;]*", "", settings.broker_url)
        _start.info("The database is %s, and jobs go to `grader worker` by %s", database, broker)
    else:
        _start.info("The database is %s", database)
    for warning in (*settings.warnings(), *warnings):
        _start.warning(warning)


def _redact(text: str) -> str:
    return _SECRETS.sub(r"\1\2***", text)


class _Text(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _redact(super().format(record))


class _Json(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "pid": record.process,
        }
        if record.name == _events.name:
            line |= {"event": record.msg, **record.__dict__["fields"]}
        else:
            line |= {"event": "log", "logger": record.name, "message": _redact(record.getMessage())}
        if record.exc_info:
            line["exception"] = _redact(self.formatException(record.exc_info))
        if current := request_id.get():
            line["request_id"] = current
        return json.dumps(line, default=str)


def configure(settings: Settings) -> None:
    """Set up logging. Call this once, at the start of each server or worker process."""
    as_json = settings.log_format == "json"
    handler = logging.StreamHandler()
    handler.setFormatter(
        _Json() if as_json else _Text("%(asctime)s %(levelname)s %(name)s: %(message)s")
    )
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    _events.setLevel(logging.INFO if as_json else logging.WARNING)
