"""Settings, read from `GRADER_*` environment variables, and the files of the data folder."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Literal

import click
from pydantic import Field, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from grader.errors import InvalidError, explain

DEFAULT_PORT = 8000


class Settings(BaseSettings):
    """Everything an operator can set."""

    model_config = SettingsConfigDict(
        env_prefix="GRADER_", env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    data: Path = Field(default_factory=lambda: Path(click.get_app_dir("structural-grader")))
    database_url: str | None = Field(default=None, repr=False)
    database_password: str | None = Field(default=None, repr=False)
    database_seconds: float = Field(default=30.0, gt=0, le=3600)
    broker_url: str | None = Field(default=None, pattern=r"^rediss?://", repr=False)
    url: str | None = Field(default=None, pattern=r"^https?://[^/\s]+/?$")
    smtp_url: str | None = Field(default=None, pattern=r"^smtps?(\+plain)?://", repr=False)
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

    def folder(self) -> Path:
        """The data folder, made on first use."""
        try:
            self.data.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InvalidError(f"Cannot use {self.data} as the data folder: {error}") from error
        return self.data

    def secret(self, name: str = "secret") -> str:
        """A random text kept in the data folder. Processes that start together get the same."""
        if name == "secret" and self.secret_key:
            return self.secret_key
        path = self.folder() / name
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=self.data, delete=False) as draft:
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
        return path.read_text().strip()

    def remember_address(self, address: str) -> None:
        """Note where the server listens, for the links that commands print."""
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
        own = self.model_dump()
        return dict(os.environ) | {f"GRADER_{k.upper()}": str(v or "") for k, v in own.items()}


def from_environment() -> Settings:
    """Read the settings, naming the variable that is wrong."""
    try:
        return Settings()
    except ValidationError as error:
        variable = f"GRADER_{str(error.errors()[0]['loc'][0]).upper()}"
        raise InvalidError(f"{variable} is not valid ({explain(error)}).") from error
