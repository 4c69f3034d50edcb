"""An operator's slips in the settings and the data folder."""

import os

import pytest

from grader import logs, settings
from grader.errors import InvalidError
from grader.settings import Settings
from grader.store.database import Database


@pytest.fixture(autouse=True)
def read(monkeypatch, tmp_path):
    for name in [name for name in os.environ if name.startswith("GRADER_")]:
        monkeypatch.delenv(name)

    def read(**variables):
        for name, value in ({"DATA": tmp_path} | variables).items():
            monkeypatch.setenv(f"GRADER_{name}", str(value))
        return settings.from_environment()

    return read


@pytest.mark.parametrize(
    ("name", "value", "advice"),
    [
        ("URL", "grader.example.edu", "like https://"),
        ("URL", "https://example.edu/grader", "without a path"),
        ("URL", "https://example.edu:port", "like https://"),
        ("URL", "https://example.edu?x", "like https://"),
        ("BROKER_URL", "cache:6379", "like redis://"),
        ("BROKER_URL", "redis://cache:port/0", "like redis://"),
        ("BROKER_URL", "redis://cache/zero", "like redis://"),
        ("BROKER_URL", "redis://:hush/hush@cache/0", "percent-encoded"),
        ("SMTP_URL", "me:hush@mail:587", "start with smtp://"),
    ],
)
def test_a_wrong_address_is_told_its_form_and_not_quoted(read, name, value, advice):
    with pytest.raises(InvalidError, match=f"^GRADER_{name} is not valid.*{advice}") as refused:
        read(**{name: value})
    assert "hush" not in str(refused.value)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("URL", "https://example.edu/"),
        ("URL", "http://[::1]:8000"),
        ("BROKER_URL", "redis://"),
        ("BROKER_URL", "redis://cache"),
        ("BROKER_URL", "rediss://me:p%2Fw@cache:6380/12?ssl_cert_reqs=required"),
        ("BROKER_URL", "redis://one/0;redis://two/0"),
    ],
)
def test_sound_addresses_are_taken(read, name, value):
    assert getattr(read(**{name: value}), name.lower()) == value


def test_each_wrong_variable_is_named(read):
    with pytest.raises(InvalidError) as refused:
        read(PROXIES="yes", LOG_FORMAT="xml", URL="")
    named = [line.split()[0] for line in str(refused.value).splitlines()]
    assert named == ["GRADER_PROXIES", "GRADER_LOG_FORMAT"]


def test_an_unknown_variable_is_named_once(read, caplog):
    chosen = read(DATABSE_URL="hush", PORT=1, LISTEN="127.0.0.1:1")
    assert caplog.messages == [
        "GRADER_DATABSE_URL is not a setting, and is ignored. Did you mean GRADER_DATABASE_URL?",
        "GRADER_PORT is not a setting, and is ignored.",
    ]
    assert "GRADER_PORT" not in chosen.environment()


@pytest.mark.parametrize(
    ("variables", "forgotten"),
    [
        ({}, None),
        ({"DATABASE_PASSWORD": "x"}, "GRADER_DATABASE_URL"),
        ({"SMTP_URL": "smtp://mail", "URL": "http://example.edu"}, "GRADER_MAIL_FROM"),
        ({"SMTP_URL": "smtp://mail", "MAIL_FROM": "a@example.edu"}, "GRADER_URL"),
        ({"PROXIES": 1}, "GRADER_URL"),
        ({"URL": "https://example.edu"}, "GRADER_PROXIES"),
        ({"URL": "https://example.edu", "PROXIES": 1}, None),
    ],
)
def test_a_setting_that_needs_another_warns_at_the_start(read, caplog, variables, forgotten):
    chosen = read(**variables)
    logs.started(chosen, "sqlite:///sample", *chosen.web_warnings())
    assert [forgotten in each for each in caplog.messages[1:]] == ([True] if forgotten else [])


def test_the_broker_is_named_without_its_password(read, caplog):
    logs.started(read(BROKER_URL="redis://:hush@hush@cache/0?password=hush"), "sqlite:///sample")
    assert caplog.messages[0].endswith(" redis://cache/0")


def test_a_folder_that_cannot_be_used_is_named(read, tmp_path):
    for name in ("secret", "address"):  # Unlike a file's mode, this stops root too.
        (tmp_path / name).mkdir()
    for use in (read().secret, lambda: read().remember_address("http://127.0.0.1:1")):
        with pytest.raises(InvalidError, match="GRADER_DATA"):
            use()
    read(URL="https://example.edu").remember_address("http://127.0.0.1:1")


def test_an_empty_secret_is_refused(read, tmp_path):
    (tmp_path / "secret").touch()
    with pytest.raises(InvalidError, match="is empty"):
        read().secret()


def test_the_secret_key_needs_no_folder(tmp_path):
    assert Settings(data=tmp_path / "none", secret_key="k" * 32).secret() == "k" * 32
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("password", ["hush@hush", "hush@hush/hush", "hush@hush:hush"])
def test_a_password_that_breaks_its_url_is_refused_unquoted(password, monkeypatch):
    monkeypatch.setenv("GRADER_DATABASE_URL", f"postgresql://me:{password}@127.0.0.1/grader")
    with pytest.raises(InvalidError, match="GRADER_DATABASE_PASSWORD") as refused:
        Database(settings.from_environment())
    assert "hush" not in str(refused.value)
