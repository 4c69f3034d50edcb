"""The conformance kit for a plugin's own tests."""

from collections.abc import Mapping
from typing import Any

from grader.plugin import conformance

__all__ = ["assert_conforms"]

# Generous, since test machines are often busy.
_SECONDS = 60


def assert_conforms(
    name: str,
    *,
    seeds: int = conformance.DEFAULT_SEEDS,
    options: Mapping[str, Any] | None = None,
    conventions: Mapping[str, Any] | None = None,
) -> None:
    """Fail as `grader plugin check` would, and list the errors in the installed type."""
    __tracebackhide__ = True
    if errors := conformance.check(name, seeds, options or {}, _SECONDS, conventions or {}).errors:
        raise AssertionError("\n".join([f"{name} does not conform:", *errors]))
