from contextlib import closing, nullcontext

import pytest
from click.testing import CliRunner

from grader.cli import main, problems
from grader.plugin.sandbox import Sandbox


@pytest.fixture(scope="session")
def files():
    """One child process for all of these tests."""
    with closing(Sandbox(60)) as sandbox:
        yield sandbox


@pytest.fixture
def grader(files, monkeypatch):
    """The command, run in this process with that child."""
    monkeypatch.setattr(problems, "_sandbox", lambda: nullcontext(files))
    return lambda *arguments: CliRunner().invoke(main, [str(each) for each in arguments])
