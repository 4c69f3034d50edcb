"""A new plugin package, written from the files in `starter/`."""

import os
import re
from importlib.resources import files
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory

from grader.errors import ConflictError, InvalidError
from grader.plugin import registry

LONGEST_NAME = 40

_NAME = re.compile(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*")
# With `grader_` in front, these are packages of the service itself.
_OWN_PACKAGES = ("structures", "worker", "migrations", "examples")
_FILES = {
    "pyproject.toml": "pyproject.toml.in",
    "README.md": "README.md.in",
    "src/$package/__init__.py": "problem.py.in",
    "tests/test_$module.py": "test.py.in",
}


def write_package(name: str, parent: Path) -> None:
    """Make the folder `name`, with a type of that name. A failure leaves nothing behind."""
    if len(name) > LONGEST_NAME or not _NAME.fullmatch(name):
        raise InvalidError(
            f"A plugin's name is up to {LONGEST_NAME} lower-case letters, digits and single "
            f"hyphens, and starts with a letter, like ohms-law. {name[:100]!r} is not."
        )
    if name in (registry.FILE, *registry.names(), *_OWN_PACKAGES):
        raise ConflictError(f"The name {name} is taken. Choose another.")
    if os.path.lexists(parent / name):
        raise ConflictError(f"{parent / name} exists already. Choose another name, or move it.")
    module = name.replace("-", "_")
    words = {"name": name, "module": module, "package": f"grader_{module}"}
    try:
        with TemporaryDirectory(dir=parent, prefix=".plugin-") as scratch:
            draft = Path(scratch, name)
            for target, source in _FILES.items():
                text = files("grader.plugin").joinpath("starter", source).read_text("utf-8")
                path = draft / Template(target).substitute(words)
                path.parent.mkdir(parents=True, exist_ok=True)
                # The dollars of the maths stay as they are.
                path.write_text(Template(text).safe_substitute(words), "utf-8")
            draft.rename(parent / name)
    except OSError as error:
        raise InvalidError(f"{parent / name} cannot be written: {error.strerror}") from None
