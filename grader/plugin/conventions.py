"""The conventions that the installed types declare, and checking a choice among them."""

import json
from collections.abc import Mapping
from typing import Any

from grader.plugin.records import OptionsError, TypeInfo
from grader.plugin.sandbox import Sandbox


def declaring(sandbox: Sandbox) -> list[TypeInfo]:
    """One type for each different set of conventions. A plugin's types mostly share one."""
    types, _ = sandbox.catalogue()
    return list({json.dumps(each.conventions): each for each in types if _fields(each)}.values())


def _fields(info: TypeInfo) -> dict[str, Any]:
    return dict(info.conventions.get("properties", {}))


def fields(sandbox: Sandbox) -> dict[str, Any]:
    """Each convention's JSON schema, by name. It holds a `title` and a `default`."""
    return {name: field for each in declaring(sandbox) for name, field in _fields(each).items()}


def with_defaults(sandbox: Sandbox, choices: Mapping[str, Any]) -> dict[str, Any]:
    """The value of every convention that an installed type has."""
    return {name: choices.get(name, field["default"]) for name, field in fields(sandbox).items()}


def checked(sandbox: Sandbox, choices: Mapping[str, Any]) -> dict[str, Any]:
    """The choices as the types read them. Every type that has a name must accept its value."""
    if not choices:
        return {}
    known = fields(sandbox)
    if unknown := sorted(choices.keys() - known.keys()):
        raise OptionsError(
            f"There is no convention {unknown[0][:100]!r}. "
            f"The installed types have: {', '.join(known) or 'none'}."
        )
    read: dict[str, Any] = {}
    for info in declaring(sandbox):
        read |= sandbox.under(choices).conventions_of(info.name)
    return {name: read[name] for name in choices}
