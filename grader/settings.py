"""The server settings, read from `GRADER_*` variables, and the files in the data folder."""

import difflib
import logging
import os
import re
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

import click
from pydantic import Field, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from grader.errors import InvalidError

DEFAULT_PORT = 8000

_PREFIX = "GRADER_"
# Only docker-compose.yml reads this variable, but it is in the same file as our settings.
_FOR_COMPOSE = "GRADER_LISTEN"

_log = logging.getLogger(__name__)


def _has_valid_host(url: str) -> bool:
    """Whether the host and port can be read. Hides the parser's error: it may show a password."""
    try:
        return urlsplit(url).port != 0
    except ValueError:
        return False


def _write_secret(path: Path) -> None:
    with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
        draft.write(secrets.token_urlsafe(48))
        draft.flush()
        os.fsync(draft.fileno())
    try:
        os.link(draft.name, path)
    except FileExistsError:
        pass
    except OSError:  # The file system has no hard links.
        Path(draft.name).replace(path)
    Path(draft.name).unlink(missing_ok=True)


class Settings(BaseSettings):
    """Everything an operator can set."""

    model_config = SettingsConfigDict(
        env_prefix=_PREFIX, env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    data: Path = Field(default_factory=lambda: Path(click.get_app_dir("structural-grader")))
    database_url: str | None = Field(default=None, repr=False)
    database_password: str | None = Field(default=None, repr=False)
    database_seconds: float = Field(default=30.0, gt=0, le=3600)
    broker_url: str | None = Field(default=None, repr=False)
    url: str | None = None
    smtp_url: str | None = Field(default=None, repr=False)
    mail_from: str | None = None
    plugin_seconds: float = Field(default=15.0, gt=0, le=600)
    secret_key: str | None = Field(default=None, min_length=32, repr=False)
    proxies: int = Field(default=0, ge=0, le=10)
    log_format: Literal["text", "json"] = "text"
    metrics_token: str | None = Field(default=None, min_length=16, repr=False)

    @field_validator("data")
    @classmethod
    def _absolute(cls, data: Path) -> Path:
        return Path(os.path.expanduser(data)).absolute()  # noqa: PTH111 - it never raises

    @field_validator("url")
    @classmethod
    def _check_url(cls, url: str | None) -> str | None:
        if url is None or (re.fullmatch(r"https?://[^/\s?#]+/?", url) and _has_valid_host(url)):
            return url
        raise ValueError("It should be like https://grader.example.edu, without a path")

    @field_validator("broker_url")
    @classmethod
    def _check_broker_url(cls, url: str | None) -> str | None:
        # Celery accepts several URLs, separated by semicolons. If one fails, it tries the next.
        form = r"rediss?://[^/?#]*/*\d*(\?.*)?"
        each = filter(None, (url or "").split(";"))
        if all(re.fullmatch(form, one) and _has_valid_host(one) for one in each):
            return url
        raise ValueError("It should be like redis://HOST:6379/0, with any password percent-encoded")

    @field_validator("smtp_url")
    @classmethod
    def _check_smtp_url(cls, url: str | None) -> str | None:
        if url is None or re.match(r"smtps?(\+plain)?://", url):
            return url
        raise ValueError("It should start with smtp://, smtps:// or smtp+plain://")

    @contextmanager
    def _using_folder(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InvalidError(
                f"Cannot use {self.data} as the data folder, GRADER_DATA: {error}"
            ) from error

    def folder(self) -> Path:
        """Return the data folder, and create it if necessary."""
        with self._using_folder():
            self.data.mkdir(mode=0o700, parents=True, exist_ok=True)
        return self.data

    def secret(self, name: str = "secret") -> str:
        """Return a random text kept in the data folder. Processes that start together share it."""
        if name == "secret" and self.secret_key:
            return self.secret_key
        path = self.folder() / name
        with self._using_folder():
            if not path.exists():
                _write_secret(path)
            if secret := path.read_text().strip():
                return secret
        raise InvalidError(f"{path} is empty. Delete it, and a new one will be created.")

    def remember_address(self, address: str) -> None:
        """Store the server's address. Commands use it in links when GRADER_URL is not set."""
        with suppress(InvalidError) if self.url else nullcontext(), self._using_folder():
            (self.folder() / "address").write_text(address)

    def address(self) -> str:
        """Where users reach the service."""
        if self.url:
            return self.url.rstrip("/")
        with suppress(OSError):
            return (self.data / "address").read_text()
        return f"http://127.0.0.1:{DEFAULT_PORT}"

    def environment(self) -> dict[str, str]:
        """The environment in which a child process reads these same settings."""
        others = {k: v for k, v in os.environ.items() if not k.startswith(_PREFIX)}
        return others | {_variable(k): str(v or "") for k, v in self.model_dump().items()}

    def warnings(self) -> Iterator[str]:
        """Warn about settings that are allowed, but usually mean that another was forgotten."""
        if self.database_password and not self.database_url:
            yield "GRADER_DATABASE_PASSWORD is set without GRADER_DATABASE_URL, so SQLite is used."
        if self.smtp_url and not self.mail_from:
            yield "GRADER_SMTP_URL is set without GRADER_MAIL_FROM, so every mail will fail."
        if self.smtp_url and not self.url:
            yield f"GRADER_URL is not set, so mailed links will lead to {self.address()}."

    def web_warnings(self) -> Iterator[str]:
        """Like `warnings`, for the settings that only a web server uses."""
        if self.proxies and not self.url:
            yield f"GRADER_PROXIES is set without GRADER_URL, so links lead to {self.address()}."
        if (self.url or "").startswith("https:") and not self.proxies:
            yield "GRADER_PROXIES is 0, so users behind the HTTPS proxy share one sign-in limit."


def _variable(field: object) -> str:
    return f"{_PREFIX}{field}".upper()


def _warn_of_unknown() -> None:
    for name in sorted(os.environ):
        field = name.removeprefix(_PREFIX).lower()
        if name.startswith(_PREFIX) and name != _FOR_COMPOSE and field not in Settings.model_fields:
            near = difflib.get_close_matches(field, Settings.model_fields, 1, 0.75)
            hint = f" Did you mean {_variable(near[0])}?" if near else ""
            _log.warning("%s is not a setting, and is ignored.%s", name, hint)


def from_environment() -> Settings:
    """Read the settings. Report each variable that is wrong or unknown."""
    _warn_of_unknown()
    try:
        return Settings()
    except ValidationError as error:
        causes = {_variable(each["loc"][0]): each["msg"] for each in error.errors()}
        lines = [f"{k} is not valid. {v.removeprefix('Value error, ')}." for k, v in causes.items()]
        raise InvalidError("\n".join(lines)) from error
